//! The module: its header, and the list of items in it.

use parsegen_core::diagnostic::Place;
use parsegen_core::method::{Counts, Method};
use parsegen_core::util::text::{listing, nearest};
use parsegen_core::written::{Associativity, Input, Level};
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use syn::buffer::Cursor;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Error, Result, Token, braced, parenthesized, token};

use crate::attributes::Attributes;
use crate::reader::{Reader, commas, eat, eat_word, expect, is_punct, template, verbatim};
use crate::{Generics, Header, Parameter, types};

const ITEMS: [&str; 15] = [
    "rule",
    "token",
    "skip",
    "left",
    "right",
    "nonassoc",
    "precedence",
    "soft",
    "mode",
    "pattern",
    "layout",
    "flag",
    "extern",
    "use",
    "type",
];

impl Reader {
    pub fn module(&mut self, input: ParseStream) -> Result<()> {
        let mut attributes = Attributes::read(input)?;
        let visibility = visibility(input)?.unwrap_or_default();
        if !eat_word(input, "mod") {
            return Err(input.error("expected a module: `pub mod name { … }`"));
        }
        let name: Ident = input.parse()?;
        self.module.grammar.place = self.place(name.span());
        self.options(&mut attributes);
        let allows_unused = attributes.allows_unused();
        let mut generics = Generics::read(input)?;
        let parameters =
            if input.peek(token::Paren) { parameters(input, &mut generics)? } else { Vec::new() };
        generics.bounds = verbatim(input, |input| input.parse::<Option<syn::WhereClause>>())?.1;
        let header = self.module.header.insert(Header {
            has_docs: attributes.has_docs(),
            attributes: attributes.into_rest(),
            inner_attributes: TokenStream::new(),
            visibility,
            name,
            generics,
            parameters,
        });

        let content;
        braced!(content in input);
        let (inner, tokens) = verbatim(&content, syn::Attribute::parse_inner)?;
        header.has_docs |= inner.iter().any(|attribute| attribute.path().is_ident("doc"));
        header.inner_attributes = tokens;
        self.items(&content);
        self.complete_tokens();
        if allows_unused {
            self.module.source.allow_since(Place::default());
        }
        if input.is_empty() { Ok(()) } else { Err(input.error("one `grammar!` holds one module")) }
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

    pub fn items(&mut self, input: ParseStream) {
        while !input.is_empty() {
            self.attempt(input, Self::item, ends_item);
        }
    }

    fn item(&mut self, input: ParseStream) -> Result<()> {
        let first_place = self.module.source.next_place();
        let attributes = Attributes::read(input)?;
        let allows_unused = attributes.allows_unused();
        let ahead = input.fork();
        let visibility = visibility(&ahead)?;
        let Ok(keyword) = Ident::parse_any(&ahead) else {
            return Err(input.error("expected an item, such as `rule`, `token` or `skip`"));
        };
        let word = keyword.to_string();
        let error = |message: String| Err(Error::new(keyword.span(), message));
        if !ITEMS.contains(&word.as_str()) {
            return error(match nearest(&word, ITEMS) {
                Some(item) => format!("`{word}` starts no item; did you mean `{item}`?"),
                None if ["fn", "struct", "enum", "const", "impl", "static"].contains(&&*word) => {
                    "Rust items go outside the grammar; its actions can see them there".to_owned()
                }
                None => format!("expected {}", listing(&ITEMS.map(|it| format!("`{it}`")), "or")),
            });
        }
        if self.mode.is_some() && word != "token" && word != "skip" {
            return error("a mode holds only `token` and `skip`".to_owned());
        }
        if word == "use" {
            let (_, item) = verbatim(input, |input| input.parse::<syn::ItemUse>())?;
            self.module.uses.push(TokenStream::from_iter([attributes.into_rest(), item]));
            return Ok(());
        }
        if word != "rule" && visibility.is_some() {
            return error("only a rule can be `pub`".to_owned());
        }
        syn::parse::discouraged::Speculative::advance_to(input, &ahead);
        match word.as_str() {
            "rule" => self.rule(input, attributes, visibility)?,
            "token" => self.token(input, attributes)?,
            "skip" => self.skip(input, attributes)?,
            "soft" => self.soft(input, attributes)?,
            "mode" => self.mode(input, attributes)?,
            "pattern" => self.piece(input, attributes)?,
            "layout" => self.layout(input, attributes)?,
            "flag" => self.flags(input, attributes)?,
            "extern" => self.extern_block(input, attributes)?,
            "type" => self.error_type(input, attributes)?,
            "left" => self.level(input, attributes, Associativity::Left)?,
            "right" => self.level(input, attributes, Associativity::Right)?,
            "nonassoc" => self.level(input, attributes, Associativity::Nonassoc)?,
            _ => self.level(input, attributes, Associativity::Unspecified)?,
        }
        if allows_unused {
            self.module.source.allow_since(first_place);
        }
        Ok(())
    }

    fn error_type(&mut self, input: ParseStream, attributes: Attributes) -> Result<()> {
        let span = input.span();
        if !eat_word(input, "Error") {
            return Err(
                input.error("only `type Error` goes here; other types go outside the grammar")
            );
        }
        expect(input, '=')?;
        let (_, ty) = template(input, |input| input.parse::<syn::Type>())?;
        if self.module.error_type.replace(types::of_value(ty)?).is_some() {
            self.error(span, "`type Error` is given twice");
        }
        self.finish(attributes, "`type Error`");
        end_item(input)
    }

    fn level(
        &mut self,
        input: ParseStream,
        attributes: Attributes,
        associativity: Associativity,
    ) -> Result<()> {
        let first = input.cursor().prev_span();
        let mut members = vec![self.token_name(input)?];
        while !input.is_empty() && !input.peek(Token![;]) && !ends_list(input.cursor()) {
            eat(input, ',');
            members.push(self.token_name(input)?);
        }
        let place = self.place_since(first, input);
        self.module.grammar.levels.push(Level { place, associativity, members });
        self.finish(attributes, "a precedence line");
        end_item(input)
    }
}

/// The `;` that ends an item. If it is missing, the place to look is the token before.
pub fn end_item(input: ParseStream) -> Result<()> {
    match () {
        () if eat(input, ';') => Ok(()),
        () if input.is_empty() || starts_item(input.cursor()) => {
            Err(Error::new(input.cursor().prev_span(), "expected `;` after this"))
        }
        () => Err(input.error("expected `;`")),
    }
}

/// Whether an item surely starts here: a keyword, and a name or a string after it.
fn starts_item(cursor: Cursor) -> bool {
    is_punct(cursor, '#')
        || cursor.ident().is_some_and(|(word, next)| {
            (word == "pub" || ITEMS.iter().any(|item| word == item))
                && (next.ident().is_some() || next.literal().is_some())
        })
}

/// Whether the next item starts, in a list of names that lacks its `;`. Some of the words that start
/// items may be names of tokens or levels too.
pub fn ends_list(cursor: Cursor) -> bool {
    let may_be_name = |word: Ident| ["pattern", "layout", "flag"].iter().any(|it| word == it);
    starts_item(cursor) && cursor.ident().is_none_or(|(word, _)| !may_be_name(word))
}

fn ends_item(dropped: &TokenTree, next: Cursor) -> bool {
    match dropped {
        TokenTree::Punct(punct) => punct.as_char() == ';',
        TokenTree::Ident(word) if word == "pub" => false,
        TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket => false,
        _ => starts_item(next),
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
fn visibility(input: ParseStream) -> Result<Option<TokenStream>> {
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
