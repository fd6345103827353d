//! Attributes. Each part of the language takes out those that it knows; the rest are errors.

use parsegen_core::diagnostic::{Diagnostic, Place};
use parsegen_core::util::text::listing;
use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::parse::ParseStream;
use syn::{Attribute, LitInt, LitStr, Meta, Result};

use crate::reader::{Reader, is_punct, verbatim};

pub struct Attributes {
    /// Those that nothing has taken yet, each with its tokens.
    rest: Vec<(Attribute, TokenStream)>,
    /// The names that were asked for, to list after an unknown one.
    known: Vec<&'static str>,
}

impl Attributes {
    pub fn read(input: ParseStream) -> Result<Self> {
        let mut rest = Vec::new();
        if is_punct(input.cursor(), '#') {
            let (parsed, tokens) = verbatim(input, Attribute::parse_outer)?;
            // Each is a `#` and a group.
            let mut tokens = tokens.into_iter();
            rest.extend(parsed.into_iter().map(|it| (it, tokens.by_ref().take(2).collect())));
        }
        Ok(Self { rest, known: Vec::new() })
    }

    pub fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    pub fn has_docs(&self) -> bool {
        self.rest.iter().any(|it| it.0.path().is_ident("doc"))
    }

    pub fn docs(&self) -> TokenStream {
        self.rest.iter().filter(|it| it.0.path().is_ident("doc")).map(|it| it.1.clone()).collect()
    }

    /// Takes out the lint levels, which are for the actions that they stand over.
    pub fn lints(&mut self) -> TokenStream {
        self.extract(&["allow", "warn", "deny"]).into_iter().map(|it| it.1).collect()
    }

    pub fn into_rest(self) -> TokenStream {
        self.rest.into_iter().map(|it| it.1).collect()
    }

    /// Whether there is an `#[allow(unused)]`, which turns parsegen's warnings off.
    pub fn allows_unused(&self) -> bool {
        self.rest.iter().any(|it| is_allow_unused(&it.0))
    }

    fn take(&mut self, name: &'static str) -> Vec<Attribute> {
        self.known.push(name);
        self.extract(&[name]).into_iter().map(|it| it.0).collect()
    }

    fn extract(&mut self, names: &[&str]) -> Vec<(Attribute, TokenStream)> {
        self.rest.extract_if(.., |it| names.iter().any(|name| it.0.path().is_ident(name))).collect()
    }
}

fn is_allow_unused(attribute: &Attribute) -> bool {
    let Meta::List(list) = &attribute.meta else { return false };
    let is_unused =
        |it| matches!(it, TokenTree::Ident(lint) if lint == "unused" || lint == "dead_code");
    list.path.is_ident("allow") && list.tokens.clone().into_iter().any(is_unused)
}

impl Reader<'_> {
    /// Reads the arguments of `#[name(…)]`, if it is there.
    pub fn arguments<T>(
        &mut self,
        attributes: &mut Attributes,
        name: &'static str,
        read: impl FnOnce(&mut Self, ParseStream) -> Result<T>,
    ) -> Option<T> {
        let attribute = self.only(attributes, name)?;
        let outcome = attribute.parse_args_with(|input: ParseStream| read(self, input));
        outcome.map_err(|error| self.report(&error)).ok()
    }

    /// Reads the arguments of every `#[name(…)]`.
    pub fn each_arguments(
        &mut self,
        attributes: &mut Attributes,
        name: &'static str,
        mut read: impl FnMut(&mut Self, ParseStream) -> Result<()>,
    ) {
        for attribute in attributes.take(name) {
            if let Err(error) = attribute.parse_args_with(|input: ParseStream| read(self, input)) {
                self.report(&error);
            }
        }
    }

    /// Whether `#[name]` is there.
    pub fn flag(&mut self, attributes: &mut Attributes, name: &'static str) -> bool {
        let Some(attribute) = self.only(attributes, name) else { return false };
        if !matches!(attribute.meta, Meta::Path(_)) {
            self.error(name_of(&attribute).span(), format!("`#[{name}]` takes no arguments"));
        }
        true
    }

    /// The weight of `#[prefer]` or `#[prefer(2)]`.
    pub fn preference(&mut self, attributes: &mut Attributes) -> Option<u16> {
        let attribute = self.only(attributes, "prefer")?;
        if matches!(attribute.meta, Meta::Path(_)) {
            return Some(1);
        }
        let weight = attribute.parse_args::<LitInt>().and_then(|it| it.base10_parse());
        let message = format!("a weight is a number from 0 to {}, as in `#[prefer(2)]`", u16::MAX);
        weight.map_err(|error| self.error(error.span(), message)).ok()
    }

    /// `#[display("…")]`.
    pub fn display(&mut self, attributes: &mut Attributes) -> Option<String> {
        self.arguments(attributes, "display", |_, input| Ok(input.parse::<LitStr>()?.value()))
    }

    /// Keeps the doc comment of the name that is defined at this place, for editors.
    pub fn document(&mut self, place: Place, attributes: &Attributes) {
        if attributes.has_docs() {
            self.module.source.add_docs(place, attributes.docs());
        }
    }

    /// Takes out the attributes of these names, and reports each with a reason.
    pub fn refuse(&mut self, attributes: &mut Attributes, names: &[&str], reason: &str) {
        for (attribute, _) in attributes.extract(names) {
            let name = name_of(&attribute);
            self.error(name.span(), format!("`#[{name}]` {reason}"));
        }
    }

    /// Reports the attributes that nothing took. `what` is the thing that they stand on.
    pub fn finish(&mut self, mut attributes: Attributes, what: &str) {
        attributes.extract(&["doc"]);
        for (attribute, _) in attributes.rest.iter().filter(|it| !is_allow_unused(&it.0)) {
            let path = attribute.path().segments.iter().map(|segment| segment.ident.to_string());
            let name = path.collect::<Vec<_>>().join("::");
            let place = self.place(name_of(attribute).span());
            let known = attributes.known.iter().map(|it| format!("`{it}`")).collect::<Vec<_>>();
            let mut error = Diagnostic::error(place, format!("`#[{name}]` cannot stand on {what}"))
                .suggest(&name, attributes.known.iter().copied());
            if name == "allow" {
                error.title = format!(
                    "only `#[allow(unused)]` can stand on {what}; put others on the module"
                );
            } else if error.helps.is_empty() && !known.is_empty() {
                error = error.help(format!("{what} takes {}", listing(&known, "and")));
            }
            self.module.diagnostics.push(error);
        }
    }

    fn only(&mut self, attributes: &mut Attributes, name: &'static str) -> Option<Attribute> {
        let mut all = attributes.take(name).into_iter();
        let first = all.next();
        if let Some(again) = all.next() {
            self.error(name_of(&again).span(), format!("`#[{name}]` is given twice"));
        }
        first
    }
}

fn name_of(attribute: &Attribute) -> &Ident {
    &attribute.path().segments[0].ident
}
