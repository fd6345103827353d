//! The public items of each entry. They are all `#[inline]` or generic, so that no machine code is
//! made for those that a program does not call.

use parsegen_syntax::Entry;
use proc_macro2::{Ident, Span, TokenStream};

use super::context::Context;
use super::replace::replace;
use super::{ident, imports, number};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bodies {
    Real,
    /// The grammar has errors, so this code never runs.
    StandIn,
    /// The same, and since not all of it could be read, its kind of input is not known.
    Unread,
}

pub fn items(context: &Context, bodies: Bodies) -> TokenStream {
    let entries = context.module.entries.iter().enumerate();
    entries.map(|(index, entry)| Api::new(context, entry, index, bodies).items()).collect()
}

/// Whether one of the entry's items has this name.
pub fn is_generated(entry: &Entry, name: &Ident) -> bool {
    [entry.name.clone(), type_name(entry, "Parser"), type_name(entry, "Push")].contains(name)
}

/// The pieces that one entry's items are made of.
struct Api<'c> {
    context: &'c Context<'c>,
    entry: &'c Entry,
    bodies: Bodies,
    index: proc_macro2::Literal,
    parser: Ident,
    push_parser: Ident,
    output: TokenStream,
    /// `ParseError<E>`.
    error: TokenStream,
    /// `input: &'input str`.
    input: TokenStream,
    /// The grammar's parameters, declared.
    parameters: TokenStream,
}

impl<'c> Api<'c> {
    fn new(context: &'c Context, entry: &'c Entry, index: usize, bodies: Bodies) -> Self {
        let Context { module, text, error, .. } = context;
        // A type of the user's may be named like one of ours.
        let unhidden = |ident: &Ident, _| {
            let is_ours = |entry: &Entry| entry.name != *ident && is_generated(entry, ident);
            let imported = imports::other_name(context, ident).map(|name| code!(#name));
            imported.or_else(|| module.entries.iter().any(is_ours).then(|| code!(super::#ident)))
        };
        let input = match &module.token_type {
            _ if bodies == Bodies::Unread => code!(input: impl ::core::marker::Sized),
            None => code!(input: &'input #text),
            Some(token) => {
                let policy = context.policy();
                code!(input: impl ::core::iter::IntoIterator<Item = impl __rt::TokenItem<#token, #policy>>)
            }
        };
        Self {
            context,
            entry,
            bodies,
            index: number(index),
            parser: type_name(entry, "Parser"),
            push_parser: type_name(entry, "Push"),
            output: entry
                .ty
                .map_or_else(|| code!(()), |ty| replace(context.code(ty).clone(), &unhidden)),
            error: code!(__rt::ParseError<#error>),
            input,
            parameters: context.parameters.iter().map(|(name, ty)| code!(#name: #ty,)).collect(),
        }
    }

    fn items(&self) -> TokenStream {
        let (function, parser, push_parser) = (self.function(), self.parser(), self.push_parser());
        code!(#function #parser #push_parser)
    }

    fn function(&self) -> TokenStream {
        let Self { index, output, error, input, parameters, parser, .. } = self;
        let (Context { generics, bounds, .. }, Entry { docs, visibility, .. }) =
            (self.context, self.entry);
        // The very token of the rule's name, so that an editor can rename the two as one.
        let name = &self.entry.name;
        let summary = docs
            .is_empty()
            .then(|| format!("Parses the input as `{}`.", self.entry.rule))
            .into_iter();
        let more = format!(
            "The first error in the input. [`{parser}`] can go on after errors, and has options."
        );
        let options = code!(__pg::Options::DEFAULT);
        let body = self.run(&options, &code!(__pg::parse::<#index, _>(grammar, source, #options)));
        let lints = self.lints();
        code! {
            #docs
            #(#[doc = #summary])*
            #[doc = "\n# Errors\n"]
            #[doc = #more]
            #lints
            #[allow(non_snake_case)]
            #[inline]
            #visibility fn #name #generics(#input, #parameters) -> __pg::Result<#output, #error> #bounds { #body }
        }
    }

    fn parser(&self) -> TokenStream {
        let Self { index, output, error, input, parameters, parser, push_parser, .. } = self;
        let (Context { generics, arguments, bounds, error: cause, .. }, visibility) =
            (self.context, &self.entry.visibility);
        let summary = format!("A parser for `{}`, with options.", self.entry.rule);
        let options = code!(self.0);
        let parse = self.run(&options, &code!(__pg::parse::<#index, _>(grammar, source, self.0)));
        let [recover, tree, recover_tree] =
            ["recover", "tree", "recover_tree"].map(|name| self.hand_over(name));
        let trace =
            self.run(&options, &code!(__pg::trace::<#index, _>(grammar, source, self.0, report)));
        let grammar = self.grammar(&code!(__pg::Text::EMPTY));
        let push = self.body(&code!(#push_parser(__pg::Push::new(#grammar, self.0))));
        let (by_kind_of_input, lints) = (self.by_kind_of_input(), self.lints());
        code! {
            #[doc = #summary]
            #[derive(Clone, Debug)]
            #lints
            #visibility struct #parser(__pg::Options);

            impl ::core::default::Default for #parser {
                #[inline]
                fn default() -> Self {
                    Self::new()
                }
            }

            #lints
            impl #parser {
                /// A parser with the default limits.
                #[must_use]
                #[inline]
                pub const fn new() -> Self {
                    Self(__pg::Options::DEFAULT)
                }

                /// Limits the parser's stack, and so the nesting of the input. The default is 10,000 entries.
                #[must_use]
                #[inline]
                pub const fn max_depth(mut self, entries: __pg::usize) -> Self {
                    self.0.max_depth = entries;
                    self
                }

                /// Makes recovery give up after this many errors. The default is 1,000.
                #[must_use]
                #[inline]
                pub const fn max_errors(mut self, errors: __pg::usize) -> Self {
                    self.0.max_errors = errors;
                    self
                }

                /// Parses the input to its value.
                ///
                /// # Errors
                /// The first error in the input.
                #[inline]
                pub fn parse #generics(&self, #input, #parameters) -> __pg::Result<#output, #error> #bounds { #parse }

                /// Parses the input, repairs what is wrong with it, and returns a value and all the errors.
                #[must_use]
                #[inline]
                pub fn recover #generics(&self, #input, #parameters) -> __rt::Recovered<#output, #cause> #bounds { #recover }

                /// Parses the input to a lossless tree. No action runs.
                ///
                /// # Errors
                /// The first error in the input.
                #[inline]
                pub fn tree #generics(&self, #input, #parameters) -> __pg::Result<__rt::Tree, #error> #bounds { #tree }

                /// Like `tree`, and goes on after errors as `recover` does.
                #[must_use]
                #[inline]
                pub fn recover_tree #generics(&self, #input, #parameters) -> __rt::Recovered<__rt::Tree, #cause> #bounds { #recover_tree }

                /// Like `parse`, and calls `report` for each move of the parser.
                ///
                /// # Errors
                /// The first error in the input.
                #[inline]
                pub fn trace #generics(&self, #input, #parameters report: impl ::core::ops::FnMut(__rt::Move)) -> __pg::Result<#output, #error> #bounds { #trace }

                /// Starts a parse that is fed one token at a time.
                #[must_use]
                #[inline]
                pub fn push_parser #generics(&self, #parameters) -> #push_parser #arguments #bounds { #push }

                #by_kind_of_input
            }
        }
    }

    /// The parser's methods for a text, or else those for `extern` tokens.
    fn by_kind_of_input(&self) -> TokenStream {
        let Self { index, output, error, input, parameters, .. } = self;
        let Context { module, generics, arguments, bounds, text, .. } = self.context;
        let grammar = self.grammar(&code!(input));
        if let Some(token) = &module.token_type {
            let body =
                self.body(&code!(__pg::parse_keeping_token::<#index, _>(#grammar, input, self.0)));
            return code! {
                /// Like `parse`, and gives back the token that did not fit.
                ///
                /// # Errors
                /// The first error in the input, with the token if it is one that is at fault.
                #[inline]
                pub fn parse_keeping_token #generics(&self, #input, #parameters)
                    -> __pg::Result<#output, (#error, __pg::Option<#token>)> #bounds { #body }
            };
        }
        let prefix = self.body(&code!(__pg::parse_prefix::<#index, _>(#grammar, input, self.0)));
        let tokens = match self.bodies {
            Bodies::Real if self.context.has_lexer_context => {
                code!(__pg::tokens_in_context::<#index, _>(#grammar, input, self.0))
            }
            Bodies::Real => code!(__pg::tokens(#grammar, input, self.0)),
            Bodies::StandIn | Bodies::Unread => code!(::core::iter::empty()),
        };
        code! {
            /// Reads only this range of the input. Spans, lines and columns are those of the whole input.
            #[must_use]
            #[inline]
            pub fn range(self, range: impl ::core::ops::RangeBounds<__pg::usize>) -> Self {
                Self(self.0.with_range(range))
            }

            /// Parses up to the first token that cannot come next. Returns the value, and the text after
            /// its last token.
            ///
            /// # Errors
            /// If the input cannot end there, or an action fails.
            #[inline]
            pub fn parse_prefix #generics(&self, input: &'input #text, #parameters)
                -> __pg::Result<(#output, &'input #text), #error> #bounds { #prefix }

            /// The tokens of the input, without skips and textless tokens. It goes on after an invalid one.
            #[inline]
            pub fn tokens #generics(&self, input: &'input #text, #parameters)
                -> impl ::core::iter::Iterator<Item = __pg::Result<__rt::Token<'input, #text>, #error>> + use #arguments
                #bounds { #tokens }
        }
    }

    fn push_parser(&self) -> TokenStream {
        let Self { index, output, error, parser, push_parser, .. } = self;
        let (Context { module, generics, arguments, bounds, text, .. }, visibility) =
            (self.context, &self.entry.visibility);
        let summary = format!(
            "A parse that is fed one token at a time. [`{parser}::push_parser`] starts one."
        );
        let (token, feed) = match &module.token_type {
            None => (code!(__rt::Token<'input, #text>), code!(self.0.feed_token(token))),
            Some(token) => {
                let policy = self.context.policy();
                (code!(impl __rt::TokenItem<#token, #policy>), code!(self.0.feed_item(token)))
            }
        };
        let (state, expected) = match self.bodies {
            Bodies::Real => {
                (code!(__pg::Push<__Grammar #arguments, #index>), code!(self.0.expected()))
            }
            Bodies::StandIn | Bodies::Unread => {
                (code!(__Grammar #arguments), code!(::core::iter::empty()))
            }
        };
        let feed_text = module.token_type.is_none().then(|| self.feed_text());
        let (feed, finish, lints) =
            (self.body(&feed), self.body(&code!(self.0.finish())), self.lints());
        code! {
            #[doc = #summary]
            #lints
            #visibility struct #push_parser #generics(#state) #bounds;

            impl #generics ::core::fmt::Debug for #push_parser #arguments #bounds {
                #[inline]
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    f.debug_struct(::core::stringify!(#push_parser)).finish_non_exhaustive()
                }
            }

            #lints
            impl #generics #push_parser #arguments #bounds {
                /// Gives the parser the next token.
                ///
                /// # Errors
                /// A token that cannot come next is refused, and the parse can go on with another.
                /// After a failed action or an ambiguity, or past a limit, it cannot.
                #[inline]
                pub fn feed(&mut self, token: #token) -> __pg::Result<(), #error> { #feed }

                #feed_text

                /// Exactly the tokens that can come next, with the end of the input if `finish` would accept.
                #[inline]
                pub fn expected(&self) -> impl ::core::iter::ExactSizeIterator<Item = __rt::TokenKind> + use #arguments { #expected }

                /// Ends the input, and returns the value.
                ///
                /// # Errors
                /// If the input cannot end here, or an action fails.
                #[inline]
                pub fn finish(self) -> __pg::Result<#output, #error> { #finish }
            }
        }
    }

    fn feed_text(&self) -> TokenStream {
        let (Self { index, error, .. }, Context { arguments, arguments_for_any_text, text, .. }) =
            (self, self.context);
        let lend = self.body(&code!(self.0.feed_text(text)));
        let copy = self.body(&code!(unsafe { self.0.feed_copy(text) }));
        let outlives = (self.bodies == Bodies::Real).then(|| code! {
            where for<'__any> __Grammar #arguments: __pg::ValuesOutliveText<__Grammar #arguments_for_any_text, #index>
        });
        code! {
            /// Lexes the next piece of the text, which must end between two tokens, and gives the
            /// parser its tokens. Offsets count from the start of the first piece.
            ///
            /// # Errors
            /// As for `feed`. The rest of the piece is then dropped.
            #[inline]
            pub fn feed_text(&mut self, text: &'input #text) -> __pg::Result<(), #error> { #lend }

            /// Like `feed_text`, for text that need not outlive the call: the parser keeps a copy for as
            /// long as it needs one. The types of the result, the error and the parameters must not have
            /// `'input` in them.
            ///
            /// # Errors
            /// As for `feed_text`.
            #[inline]
            pub fn feed_copy(&mut self, text: &#text) -> __pg::Result<(), #error> #outlives { #copy }
        }
    }

    /// A body that makes `grammar` and `source` for `call`.
    fn run(&self, options: &TokenStream, call: &TokenStream) -> TokenStream {
        let grammar = self.grammar(&code!(input));
        let source = match self.context.module.token_type {
            None => code!(__pg::lexer_for_range(&grammar, input, #options)?),
            Some(_) if self.context.has_forks => {
                code!(__pg::Buffered::new(__pg::Items::new(input)))
            }
            Some(_) => code!(__pg::Items::new(input)),
        };
        self.body(&code!(let grammar = #grammar; let source = #source; #call))
    }

    /// A body for a call that makes its own sources of tokens. The runtime has one for each kind of input.
    fn hand_over(&self, name: &str) -> TokenStream {
        let (grammar, index) = (self.grammar(&code!(input)), &self.index);
        let kind = if self.context.module.token_type.is_some() { "items" } else { "text" };
        let function = ident(&format!("{name}_{kind}"));
        self.body(&code!(__pg::#function::<#index, _>(#grammar, input, self.0)))
    }

    /// A `__Grammar` with the parameters, for this text.
    fn grammar(&self, text: &TokenStream) -> TokenStream {
        let Context { arguments, parameters, holds_text, .. } = self.context;
        let names = parameters.iter().map(|parameter| parameter.0);
        let whole = holds_text.then(|| code!(__whole: #text,));
        code!(__Grammar::#arguments { #(#names,)* #whole __generics: __pg::PhantomData })
    }

    fn body(&self, real: &TokenStream) -> TokenStream {
        if self.bodies == Bodies::Real { real.clone() } else { code!(::core::unreachable!()) }
    }

    /// A program seldom uses all of the API, and its types are often private.
    fn lints(&self) -> TokenStream {
        let unused = (self.bodies != Bodies::Real).then(|| code!(unused_variables,));
        code!(#[allow(#unused dead_code, private_interfaces, private_bounds, clippy::too_many_arguments)])
    }
}

fn type_name(entry: &Entry, suffix: &str) -> Ident {
    Ident::new(
        &format!("{}{suffix}", entry.stem),
        entry.name.span().resolved_at(Span::mixed_site()),
    )
}
