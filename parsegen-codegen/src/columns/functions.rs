//! The functions that lead each token to its column.

use parsegen_compile::lexer::Lexer;
use parsegen_compile::pack::FirstBytes;
use parsegen_core::grammar::TokenId;
use proc_macro2::TokenStream;

use super::Columns;
use crate::{inline_when_optimised, label, scan};

/// `Grammar::advance`, for tokens that come from elsewhere. It is sound only for its own grammar.
pub fn advance(columns: &Columns) -> TokenStream {
    let arms = columns.by_family.iter().map(|(family, column)| {
        let kinds = family.iter().map(|token| token.0);
        code!(#(#kinds)|* => { #column })
    });
    let inline = inline_when_optimised();
    let body =
        with_tails(code!(match __token.kind { #(#arms)* _ => return __cursor.reject() }), columns);
    code! {
        #inline
        pub unsafe fn advance<G: __pg::Grammar>(__cursor: &mut __pg::Cursor<'_, G>, __token: &mut __pg::Lookahead<G::Payload>) -> __pg::Result<(), __pg::Stop> {
            let mut __state = __pg::Cursor::state(__cursor);
            unsafe { #body }
        }
    }
}

/// `ParsesText::step`, in which the lexer jumps straight to each token's column. The same holds for it.
pub fn step(columns: &Columns, lexer: &Lexer, first_bytes: &FirstBytes) -> TokenStream {
    let families = columns.by_family.iter().map(|it| &it.0[..]).collect::<Vec<_>>();
    let label = |token| {
        label("take", families.iter().position(|it| it.contains(&token)).unwrap_or_default())
    };
    let scan = scan::body(lexer, first_bytes, &families, &|outcome| match outcome {
        scan::Outcome::Token { like, kind } if columns.classified.contains(&like) => {
            code!(break 'scan __pg::Scanned { outcome: #kind, start: __start, end: __at };)
        }
        scan::Outcome::Token { like, kind } => {
            let label = label(like);
            code!(__kind = #kind; break #label;)
        }
        scan::Outcome::Other(scanned) => code!(break 'scan #scanned;),
    });
    let jumps = families.iter().map(|family| {
        let (kinds, label) = (family.iter().map(|token| token.0), label(family[0]));
        code!(#(#kinds)|* => break #label,)
    });
    let classified = columns.classified.iter().map(|token| token.0);
    let kind = match columns.classified.is_empty() {
        true => code!(__found),
        false => code! {
            if let #(#classified)|* = __found {
                *__token = __pg::Lexer::token(__lexer, __found, __start, __at);
                __cursor.classify(__token, &mut ())?;
                __state = __pg::Cursor::state(__cursor);
                __token.kind
            } else {
                __found
            }
        },
    };
    let (listen, hurry, follow) = match first_bytes.is_empty() {
        true => (code!(), code!(), code!()),
        false => (
            code!(let mut __heard = __cursor.listen(__lexer, __token);),
            code!(if __heard == __pg::format::alarms::ALL {
                break 'scan __pg::Scanned::give_up(__at);
            }),
            code! {
                match __cursor.follow(__lexer, __token, __heard, __scanned) {
                    __pg::None => {}
                    __pg::Some(__pg::Lexed::Plainly(__from)) => { (__at, __heard) = (__from, 0); continue; }
                    __pg::Some(__pg::Lexed::As { kind: __found, start: __from, end: __to }) => {
                        (__start, __at) = (__from, __to);
                        break 'found __found;
                    }
                }
            },
        ),
    };
    let mut body = code! {
        {
            let __found = 'found: {
                #listen
                loop {
                    let (__bytes, __mode) = __pg::Lexer::input(__lexer);
                    let __scanned = 'scan: { #hurry #scan };
                    #follow
                    let __found;
                    (__found, __at) = __lexer.resolve(__cursor.grammar(), __scanned);
                    if let __pg::Some(__found) = __found { break 'found __found; }
                }
            };
            __kind = #kind;
            match __kind { #(#jumps)* _ => {} }
            *__token = __pg::Lexer::token(__lexer, __kind, __start, __at);
            return __cursor.reject();
        }
    };
    for (family, column) in &columns.by_family {
        let (TokenId(first), label) = (family[0], label(family[0]));
        let kind = if family.len() == 1 { code!(#first) } else { code!(__kind) };
        body = code!(#label: { #body } *__token = __pg::Lexer::token(__lexer, #kind, __start, __at); #column);
    }
    let (body, inline) = (with_tails(body, columns), inline_when_optimised());
    code! {
        #inline
        pub unsafe fn step<'input, G: __pg::ParsesText<'input>>(
            __cursor: &mut __pg::Cursor<'_, G>,
            __lexer: &mut __pg::Lexer<'input, G>,
            __token: &mut __pg::Lookahead<G::Payload>,
        ) -> __pg::Result<(), __pg::Stop> {
            __cursor.keep_pace()?;
            let (mut __state, mut __at, mut __start) = (__pg::Cursor::state(__cursor), __token.span.end, 0);
            let __kind: __pg::u32;
            unsafe { #body }
        }
    }
}

fn with_tails(body: TokenStream, columns: &Columns) -> TokenStream {
    columns.tails.iter().enumerate().fold(body, |body, (index, tail)| {
        let label = label("tail", index);
        code!(#label: { #body } #tail)
    })
}
