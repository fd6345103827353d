//! All that comes before the items: `pub mod name<…>(…)` or `pub piece name`, and its attributes.

use parsegen_core::method::{Counts, Method};
use parsegen_core::util::text::listing;
use parsegen_core::written::Input;
use proc_macro2::{Ident, TokenStream};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Error, Result, parenthesized, token};

use crate::attributes::Attributes;
use crate::reader::{Reader, commas, eat_word, expect, template, verbatim};
use crate::{Generics, Header, Parameter, Unit, types};

const OPTIONS: [&str; 4] = ["algorithm", "conflicts", "input", "views"];

impl Reader<'_> {
    /// Reads up to the braces.
    pub fn head(&mut self, input: ParseStream, mut attributes: Attributes) -> Result<Header> {
        let visibility = visibility(input)?.unwrap_or_default();
        let unit = match () {
            () if eat_word(input, "mod") => Unit::Grammar,
            () if eat_word(input, "piece") => Unit::Piece,
            () => return Err(input.error("expected a module: `pub mod name { … }`")),
        };
        let name: Ident = input.parse()?;
        match unit {
            Unit::Grammar => {
                self.module.grammar.place = self.place(name.span());
                self.options(&mut attributes);
            }
            Unit::Piece => self.refuse(
                &mut attributes,
                &OPTIONS,
                "goes on the grammar that includes this piece",
            ),
        }
        let mut generics = Generics::read(input)?;
        let parameters =
            if input.peek(token::Paren) { parameters(input, &mut generics)? } else { Vec::new() };
        generics.bounds = verbatim(input, |input| input.parse::<Option<syn::WhereClause>>())?.1;
        Ok(Header {
            unit,
            has_docs: attributes.has_docs(),
            attributes: attributes.into_rest(),
            inner_attributes: TokenStream::new(),
            visibility,
            name,
            generics,
            parameters,
        })
    }

    fn options(&mut self, attributes: &mut Attributes) {
        let method = self.arguments(attributes, "algorithm", |_, input| method(input));
        self.module.grammar.method = method.unwrap_or_default();
        self.module.grammar.allowed_conflicts =
            self.arguments(attributes, "conflicts", |reader, input| {
                let first = input.span();
                Ok((counts(input)?, reader.place_since(first, input)))
            });
        let input = self.arguments(attributes, "input", |_, input| match () {
            () if eat_word(input, "str") => Ok(Input::Str),
            () if eat_word(input, "bytes") => Ok(Input::Bytes),
            () => Err(input.error("expected `str` or `bytes`")),
        });
        self.module.grammar.input = input.unwrap_or_default();
        self.module.grammar.has_views = self.flag(attributes, "views");
    }
}

fn method(input: ParseStream) -> Result<Method> {
    let span = input.span();
    let mut words = Vec::new();
    commas(input, || Ident::parse_any(input).map(|word| words.push(word.to_string())))?;
    let keyword = words.join(", ");
    Method::from_keyword(&keyword).ok_or_else(|| {
        let all = Method::all().map(|it| format!("`{}`", it.keyword())).collect::<Vec<_>>();
        Error::new(span, format!("unknown algorithm `{keyword}`; expected {}", listing(&all, "or")))
    })
}

fn counts(input: ParseStream) -> Result<Counts> {
    let mut counts = Counts::default();
    commas(input, || {
        let count = match () {
            () if eat_word(input, "shift_reduce") => &mut counts.shift_reduce,
            () if eat_word(input, "reduce_reduce") => &mut counts.reduce_reduce,
            () => return Err(input.error("expected `shift_reduce` or `reduce_reduce`")),
        };
        expect(input, '=')?;
        *count = input.parse::<syn::LitInt>()?.base10_parse()?;
        Ok(())
    })?;
    Ok(counts)
}

/// `None` for what is private.
pub fn visibility(input: ParseStream) -> Result<Option<TokenStream>> {
    let (parsed, tokens) = verbatim(input, |input| input.parse::<syn::Visibility>())?;
    Ok((!matches!(parsed, syn::Visibility::Inherited)).then_some(tokens))
}

fn parameters(input: ParseStream, generics: &mut Generics) -> Result<Vec<Parameter>> {
    let content;
    parenthesized!(content in input);
    let mut parameters = Vec::new();
    commas(&content, || {
        let name = content.parse()?;
        expect(&content, ':')?;
        let (ty, tokens) = template(&content, |input| input.parse())?;
        let is_unique = is_unique_reference(&ty);
        parameters.push(Parameter { name, ty: types::of_parameter(tokens, generics)?, is_unique });
        Ok(())
    })?;
    Ok(parameters)
}

fn is_unique_reference(ty: &syn::Type) -> bool {
    match ty {
        syn::Type::Reference(reference) => reference.mutability.is_some(),
        syn::Type::Group(group) => is_unique_reference(&group.elem),
        syn::Type::Paren(paren) => is_unique_reference(&paren.elem),
        _ => false,
    }
}
