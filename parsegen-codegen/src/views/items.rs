//! The code of the views. It imports no name of the user's, and a rule may be called `option`, so all paths are ours.

use parsegen_compile::Compiled;
use parsegen_core::written::Grammar;
use proc_macro2::{Ident, TokenStream};

use super::contents::{Contents, Count};
use super::kinds::{Kind, KindId, Kinds};
use super::model::{Field, Payload, RuleView, Variant};
use super::names::identifier;
use crate::number;

pub fn module(
    written: &Grammar,
    kinds: &Kinds,
    rules: &[RuleView],
    compiled: Option<&Compiled>,
) -> TokenStream {
    let writer = Writer { kinds };
    let identify = match compiled {
        Some(_) => code!(__pg::view::identify(node, &super::__engine::DETAILS)),
        None => code!(_ = node; __pg::view::Identity::Other),
    };
    let (kinds, rules) =
        (writer.kinds(written, rules, compiled), rules.iter().map(|rule| writer.rule(rule)));
    code! {
        /// Typed views of this grammar's trees: a type for each rule, and a kind for each node.
        #[allow(dead_code, non_camel_case_types, non_snake_case, unreachable_pub, clippy::all, clippy::pedantic)]
        pub mod view {
            use super::{__pg, __rt};

            #[inline]
            fn identify(node: __rt::Node<'_>) -> __pg::view::Identity { #identify }

            #kinds
            #(#rules)*
        }
    }
}

struct Writer<'w> {
    kinds: &'w Kinds<'w>,
}

impl Writer<'_> {
    fn name(&self, kind: KindId) -> Ident {
        identifier(self.kinds.get(kind).0)
    }

    /// That of a rule. A token has none.
    fn type_of(&self, kind: KindId) -> Option<Ident> {
        matches!(self.kinds.get(kind).1, Kind::Rule(_)).then(|| self.name(kind))
    }

    fn kinds(
        &self,
        written: &Grammar,
        rules: &[RuleView],
        compiled: Option<&Compiled>,
    ) -> TokenStream {
        let variants = self.kinds.all.iter().map(|(name, kind)| {
            let what = match kind {
                Kind::Rule(_) => "rule",
                Kind::Token(_) | Kind::Literal(_) => "token",
                Kind::Skip(_) => "skip",
            };
            let (name, doc) =
                (identifier(name), format!("The {what} {}.", quoted(&kind.to_string())));
            code!(#[doc = #doc] #name,)
        });
        let arm = |class: TokenStream, (index, kind): (usize, Option<KindId>)| {
            let (index, name) = (number(index), self.name(kind?));
            Some(code!(__pg::view::Identity::#class(#index) => Self::#name,))
        };
        let (mut tokens, mut skips) = (Vec::new(), Vec::new());
        if let Some(Compiled { analysis, lexer, .. }) = compiled {
            // The first two are the end of the input and `error`, whatever has their names.
            tokens.extend(analysis.grammar.tokens.iter().enumerate().skip(2).map(
                |(index, token)| {
                    (
                        index,
                        self.kinds
                            .named(&token.name)
                            .or_else(|| self.kinds.of_literal(token.literal.as_ref()?)),
                    )
                },
            ));
            let lexemes = lexer.iter().flat_map(|lexer| lexer.special_lexemes(&analysis.grammar));
            skips.extend(
                lexemes.map(|it| self.kinds.named(&written.skips[it?.skip?].name.as_ref()?.text)),
            );
        }
        let tokens = tokens.into_iter().filter_map(|it| arm(code!(Token), it));
        let skips = skips.into_iter().enumerate().filter_map(|it| arm(code!(Skip), it));
        let rules = rules.iter().map(|rule| {
            let (pattern, name) = (pattern(&rule.variants), self.name(rule.kind));
            code!(#pattern => Self::#name,)
        });
        code! {
            /// What a node is: a rule, a token, or a skip that has a name.
            #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
            pub enum SyntaxKind { #(#variants)* }

            impl SyntaxKind {
                /// There is none for a skip without a name, for what recovery has inserted, dropped or put in an
                /// `error`, and for a node of another grammar.
                #[must_use]
                #[inline]
                pub fn of(node: __rt::Node<'_>) -> __pg::Option<Self> {
                    #[allow(unreachable_code)]
                    __pg::Some(match identify(node) { #(#rules)* #(#tokens)* #(#skips)* _ => return __pg::None })
                }
            }
        }
    }

    fn rule(&self, rule: &RuleView) -> TokenStream {
        let (name, kind) = (self.name(rule.kind), self.kinds.get(rule.kind).1);
        let structs = rule.variants.iter().map(|variant| self.structure(variant));
        if !rule.is_enum {
            return structs.collect();
        }
        let (mut variants, mut casts, mut nodes) = (Vec::new(), Vec::new(), Vec::new());
        for variant in &rule.variants {
            let (own, doc, pattern) =
                (identifier(&variant.name), describe(variant), pattern([variant]));
            let only = code!(__pg::view::only_part(node)?);
            let (ty, cast, node) = match &variant.payload {
                Payload::Struct { name, .. } => {
                    let name = identifier(name);
                    (code!(#name<'t>), code!(#name(node)), code!(it.0))
                }
                &Payload::Only(kind) => match self.type_of(kind) {
                    Some(name) => (
                        code!(#name<'t>),
                        code!(#only.cast()?),
                        code!(__pg::view::whole(__rt::View::node(it))),
                    ),
                    None => (code!(__rt::Node<'t>), only, code!(__pg::view::whole(it))),
                },
            };
            variants.push(code!(#[doc = #doc] #own(#ty),));
            casts.push(code!(#pattern => Self::#own(#cast),));
            nodes.push(code!(Self::#own(it) => #node,));
        }
        let doc = format!("A node of the rule `{kind}`, by its alternative.");
        let view = view(&name, &code!(#(#casts)*), &code!(match self { #(#nodes)* }));
        code! {
            #[doc = #doc]
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            pub enum #name<'t> { #(#variants)* }
            #view
            #(#structs)*
        }
    }

    fn structure(&self, variant: &Variant) -> TokenStream {
        let Payload::Struct { name, fields } = &variant.payload else { return TokenStream::new() };
        let (name, doc, pattern) = (identifier(name), describe(variant), pattern([variant]));
        let accessors = fields.iter().map(|(name, field)| self.accessor(name, field));
        let view = view(&name, &code!(#pattern => Self(node),), &code!(self.0));
        code! {
            #[doc = #doc]
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            pub struct #name<'t>(__rt::Node<'t>);
            #view
            impl<'t> #name<'t> { #(#accessors)* }
        }
    }

    fn accessor(&self, name: &str, Field { parts, contents }: &Field) -> TokenStream {
        let Contents { kept, dropped, count } = contents;
        let typed =
            if kept.len() == 1 { kept[0].and_then(|kind| self.type_of(kind)) } else { None };
        let dropped = Vec::from_iter(
            dropped.iter().filter(|&&it| !kept.contains(&Some(it))).map(|&it| self.name(it)),
        );
        let filter = match typed {
            Some(_) => code!(.filter_map(__rt::Node::cast)),
            None if dropped.is_empty() => code!(),
            None => {
                code!(.filter(|&node| !::core::matches!(SyntaxKind::of(node), __pg::Some(#(SyntaxKind::#dropped)|*))))
            }
        };
        let ty = typed.map_or_else(|| code!(__rt::Node<'t>), |name| code!(#name<'t>));
        let parts = parts.iter().map(|&(alternative, part)| (number(alternative), number(part)));
        let parts = parts.map(|(alternative, part)| code!((#alternative, #part)));
        let all = code!(__pg::view::parts(self.0, &[#(#parts),*]) #filter);
        let (doc, output, body) = match count {
            Count::Many => (
                format!("The nodes of `{name}` that the text has."),
                code!(impl ::core::iter::Iterator<Item = #ty> + ::core::clone::Clone),
                all,
            ),
            _ => (
                format!("The node of `{name}`, if the text has it."),
                code!(__pg::Option<#ty>),
                code!(#all.next()),
            ),
        };
        let name = identifier(name);
        code!(#[doc = #doc] #[inline] pub fn #name(self) -> #output { #body })
    }
}

/// `casts` are the arms for the alternatives that the type has.
fn view(name: &Ident, casts: &TokenStream, node: &TokenStream) -> TokenStream {
    code! {
        impl<'t> __rt::View<'t> for #name<'t> {
            #[inline]
            fn cast(node: __rt::Node<'t>) -> __pg::Option<Self> {
                __pg::Some(match identify(node) { #casts _ => return __pg::None })
            }

            #[inline]
            fn node(self) -> __rt::Node<'t> { #node }
        }
    }
}

fn pattern<'v>(variants: impl IntoIterator<Item = &'v Variant<'v>>) -> TokenStream {
    let numbers = variants.into_iter().flat_map(|it| &it.alternatives).map(|it| number(it.0));
    code!(__pg::view::Identity::Alternative(#(#numbers)|*))
}

fn describe(variant: &Variant) -> String {
    Vec::from_iter(variant.alternatives.iter().map(|it| quoted(&it.1.to_string()))).join(", or ")
}

/// As code in Markdown, whatever backticks it holds.
fn quoted(code: &str) -> String {
    let fence = "`".repeat(1 + code.split(|c| c != '`').map(str::len).max().unwrap_or(0));
    format!("{fence} {code} {fence}")
}
