//! The methods that lead each token to its column.

use parsegen_core::grammar::TokenId;
use parsegen_core::lexer::Lexer;
use parsegen_core::util::Id;
use proc_macro2::TokenStream;

use super::Columns;
use crate::{inline_when_optimised, label, scan};

/// The method of `Grammar`, for tokens that come from elsewhere.
pub fn advance(columns: &Columns) -> TokenStream {
    let (inline, arms) =
        (inline_when_optimised(), columns.by_token.iter().map(|(token, column)| (token.0, column)));
    let arms = arms.map(|(token, column)| code!(#token => { #column }));
    let body =
        with_tails(code!(match __token.kind { #(#arms)* _ => return __cursor.reject() }), columns);
    code! {
        #inline
        fn advance(__cursor: &mut __pg::Cursor<'_, Self>, __token: &mut __pg::Lookahead<Self::Payload>) -> __pg::Result<(), __pg::Stop> {
            let mut __state = __pg::Cursor::state(__cursor);
            unsafe { #body }
        }
    }
}

/// The method of `Lexicon`, in which the lexer jumps straight to each token's column.
pub fn step(columns: &Columns, lexer: &Lexer) -> TokenStream {
    let label = |token: TokenId| label("take", token.index());
    let scan = scan::body(lexer, &|outcome| match outcome {
        scan::Outcome::Token(token) => {
            let label = label(token);
            code!(break #label;)
        }
        scan::Outcome::Other(scanned) => code!(break 'scan #scanned;),
    });
    let jumps = columns.by_token.iter().map(|&(token, _)| {
        let (kind, label) = (token.0, label(token));
        code!(#kind => break #label,)
    });
    let mut body = code! {
        loop {
            let (__bytes, __mode) = __pg::Lexer::input(__lexer);
            let __scanned = 'scan: { #scan };
            let __kind;
            (__kind, __at) = __lexer.resolve(__cursor, __scanned);
            let __pg::Some(__kind) = __kind else { continue };
            match __kind { #(#jumps)* _ => {} }
            *__token = __pg::Lexer::token(__lexer, __kind, __start, __at);
            return __cursor.reject();
        }
    };
    for (token, column) in &columns.by_token {
        let (kind, label) = (token.0, label(*token));
        body = code!(#label: { #body } *__token = __pg::Lexer::token(__lexer, #kind, __start, __at); #column);
    }
    let (body, inline) = (with_tails(body, columns), inline_when_optimised());
    code! {
        #inline
        fn step(
            __cursor: &mut __pg::Cursor<'_, Self>,
            __lexer: &mut __pg::Lexer<'input, Self::Text>,
            __token: &mut __pg::Lookahead<Self::Payload>,
        ) -> __pg::Result<(), __pg::Stop> {
            let (mut __state, mut __at, mut __start) = (__pg::Cursor::state(__cursor), __token.span.end, 0);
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
