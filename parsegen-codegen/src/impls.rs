//! The impls of the runtime's traits, which join the user's code to the engine module.

use parsegen_compile::Compiled;
use proc_macro2::{Span, TokenStream};

use super::context::{Context, Steering};
use super::types::Types;
use super::{Moves, dispatch, ident, inline_when_optimised, number, tokens};

pub fn items(context: &Context, compiled: &Compiled, types: &Types, moves: &Moves) -> TokenStream {
    let Context {
        module,
        generics,
        arguments,
        bounds,
        error,
        text,
        has_lexer_context,
        has_forks,
        ..
    } = context;
    let grammar = &compiled.analysis.grammar;
    let (stores, drop_value) = (types.impls(), types.drop_value());
    let borrows = module.token_type.is_none().then(|| types.borrows());
    let tokens::Code { shifting, lexing, helpers: token_helpers } =
        tokens::code(context, compiled, types);
    let dispatch::Code { reduce, helpers } = dispatch::code(context, grammar, types, moves);
    let express = match moves {
        Moves::Code(_) => code!(self::__pg::None),
        Moves::Express(..) => code!(self::__pg::Some(self::__engine::EXPRESS)),
    };
    let has_code = matches!(moves, Moves::Code(_));
    let can_steer = context.steering(compiled.lexer.as_ref()) == Steering::Possible;

    let room = if *has_forks { code!(self::__pg::RoomFor<__Held>) } else { code!(()) };

    let (payload, source, advance) = match &module.token_type {
        None => (code!(&'input #text), lexicon(context, &lexing, moves), None),
        Some(token) => (
            code!(self::__pg::Option<#token>),
            classify(context, token, &lexing),
            has_code.then(advance),
        ),
    };
    let starts = grammar.entries.iter().enumerate().map(|(index, entry)| {
        let (index, output) = (number(index), types.get(grammar.rules[entry.rule].ty));
        code!(unsafe impl #generics self::__pg::Start<#index> for self::__Grammar #arguments #bounds { type Output = #output; })
    });
    code! {
        #stores
        #borrows

        unsafe impl #generics self::__pg::Values for self::__Grammar #arguments #bounds {
            type Value = self::__Value #arguments;
            #drop_value
        }

        unsafe impl #generics self::__pg::Vocabulary for self::__Grammar #arguments #bounds {
            type Payload = #payload;
            type Error = #error;

            const MAY_HAVE_CONTEXT: self::__pg::bool = #has_lexer_context;

            #[inline(always)]
            fn tables(&self) -> &'static self::__pg::Tables {
                self::__engine::TABLES
            }
        }

        unsafe impl #generics self::__pg::Grammar for self::__Grammar #arguments #bounds {
            const CAN_STEER: self::__pg::bool = #can_steer;
            const EXPRESS: self::__pg::Option<&'static self::__pg::Express> = #express;
            const HAS_CODE: self::__pg::bool = #has_code;
            const TABLES: self::__pg::Option<&'static self::__pg::Tables> = self::__pg::Some(self::__engine::TABLES);
            const MAY_FORK: self::__pg::bool = #has_forks;

            type Room<__Held> = #room;

            #[inline]
            fn details(&self) -> &'static self::__pg::Details {
                &self::__engine::DETAILS
            }

            #shifting
            #reduce
            #advance
        }

        #source
        #(#starts)*

        impl #generics self::__Grammar #arguments #bounds {
            #token_helpers
            #helpers
        }
    }
}

fn lexicon(context: &Context, hook: &TokenStream, moves: &Moves) -> TokenStream {
    let (Context { generics, arguments, bounds, text, .. }, inline) =
        (context, inline_when_optimised());
    let step = matches!(moves, Moves::Code(_)).then(|| {
        code! {
            #inline
            unsafe fn step<__Twin: self::__pg::ParsesText<'input>>(
                __cursor: &mut self::__pg::Cursor<'_, __Twin>,
                __lexer: &mut self::__pg::Lexer<'input, __Twin>,
                __token: &mut self::__pg::Lookahead<__Twin::Payload>,
            ) -> self::__pg::Result<(), self::__pg::Stop> {
                unsafe { self::__engine::step(__cursor, __lexer, __token) }
            }
        }
    });
    let scan = |name: &str| {
        let name = ident(name);
        code! {
            #inline
            fn #name(__bytes: &[self::__pg::u8], __mode: self::__pg::u32, __at: self::__pg::usize) -> self::__pg::Scanned {
                self::__engine::#name(__bytes, __mode, __at)
            }
        }
    };
    let careful =
        ["scan_mode", "scan_skip", "scan_rival"].into_iter().filter(|_| context.has_lexer_context);
    let scans = careful.map(scan);
    let show = context.holds_text.then(
        || code!(#[inline] fn show(&mut self, __text: &'input #text) { self.__whole = __text; }),
    );
    code! {
        unsafe impl #generics self::__pg::Lexicon<'input> for self::__Grammar #arguments #bounds {
            type Text = #text;

            #inline
            fn scan(__bytes: &[self::__pg::u8], __mode: self::__pg::u32, __at: self::__pg::usize, __heard: self::__pg::u32) -> self::__pg::Scanned {
                self::__engine::scan(__bytes, __mode, __at, __heard)
            }
            #(#scans)*
            #show
            #hook
        }

        unsafe impl #generics self::__pg::ParsesText<'input> for self::__Grammar #arguments #bounds { #step }
    }
}

fn classify(context: &Context, token: &TokenStream, method: &TokenStream) -> TokenStream {
    let (Context { module, generics, arguments, bounds, location, .. }, policy) =
        (context, context.policy());
    let span = match &module.location_list {
        Some(list) => code!(self::__pg::locations::to_indices(self.#list, __range)),
        None => {
            let here =
                location.clone().into_iter().last().map_or(Span::mixed_site(), |it| it.span());
            quote::quote_spanned!(Span::mixed_site().located_at(here)=> self::__pg::locations::to_offsets(__range))
        }
    };
    code! {
        unsafe impl #generics self::__pg::Classify for self::__Grammar #arguments #bounds {
            type Token = #token;
            type Policy = #policy;
            #method

            #[inline(always)]
            fn span(&mut self, __range: self::__pg::Range<#location>) -> self::__pg::Option<self::__rt::Span> {
                #span
            }
        }
    }
}

fn advance() -> TokenStream {
    let inline = inline_when_optimised();
    code! {
        #inline
        fn advance(
            __cursor: &mut self::__pg::Cursor<'_, Self>,
            __token: &mut self::__pg::Lookahead<Self::Payload>,
        ) -> self::__pg::Result<(), self::__pg::Stop> {
            unsafe { self::__engine::advance(__cursor, __token) }
        }
    }
}
