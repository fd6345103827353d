//! The reader's state, and the small steps that all parts of the language share.

use parsegen_core::diagnostic::{Diagnostic, Place};
use parsegen_core::written::{Case, CodeId, Expr, ExprKind, Literal, Name};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use syn::buffer::Cursor;
use syn::ext::IdentExt;
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::{LitStr, Result};

use crate::fragments::{self, Depth};
use crate::pieces::{Inclusion, Piece};
use crate::{Module, slips, types};

/// Brackets may nest this deep. Reading Rust recurses, and must not overflow the stack.
const MAX_NESTING: usize = 128;

pub struct Reader<'p> {
    pub module: Module,
    /// The `mode` block being read.
    pub mode: Option<String>,
    pub inclusion: Inclusion<'p>,
}

pub fn read(input: TokenStream, pieces: &[Piece]) -> Module {
    let mut reader =
        Reader { module: Module::default(), mode: None, inclusion: Inclusion::new(pieces) };
    let outcome = match too_deep(&input) {
        Some(span) => {
            Err(syn::Error::new(span, format!("brackets nest more than {MAX_NESTING} deep")))
        }
        None => (|input: ParseStream| reader.module(input)).parse2(input),
    };
    if let Err(error) = outcome {
        reader.report(&error);
    }
    reader.module
}

fn too_deep(input: &TokenStream) -> Option<Span> {
    let mut open = vec![input.clone().into_iter()];
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) if open.len() > MAX_NESTING => {
                return Some(group.span_open());
            }
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            Some(_) => {}
            None => drop(open.pop()),
        }
    }
    None
}

/// A string in the grammar.
pub enum Quoted {
    Literal(Literal),
    Pattern(String),
}

impl Reader<'_> {
    pub fn report(&mut self, error: &syn::Error) {
        self.error(error.span(), error.to_string());
    }

    pub fn error(&mut self, span: Span, title: impl Into<String>) {
        let place = self.place(span);
        self.module.diagnostics.push(Diagnostic::error(place, title));
    }

    /// Runs `read`. If that fails, reports why and drops tokens up to where `resume` says.
    pub fn attempt<T>(
        &mut self,
        input: ParseStream,
        read: impl FnOnce(&mut Self, ParseStream) -> Result<T>,
        resume: fn(&TokenTree, Cursor) -> bool,
    ) -> Option<T> {
        let fork = input.fork();
        let error = match read(self, &fork) {
            Ok(value) => {
                input.advance_to(&fork);
                return Some(value);
            }
            Err(error) => error,
        };
        self.report(&error);
        while let Ok(dropped) = input.parse::<TokenTree>() {
            if input.cursor() >= fork.cursor() && resume(&dropped, input.cursor()) {
                break;
            }
        }
        None
    }

    pub fn place(&mut self, span: Span) -> Place {
        self.module.source.add_place(span, span)
    }

    /// From `first` to the last token read.
    pub fn place_since(&mut self, first: Span, input: ParseStream) -> Place {
        self.module.source.add_place(first, input.cursor().prev_span())
    }

    /// Any identifier: `type` and `match` make good names for rules.
    pub fn name(&mut self, input: ParseStream, what: &str) -> Result<(Name, Ident)> {
        let ident = Ident::parse_any(input).map_err(|_| input.error(format!("expected {what}")))?;
        Ok((Name { text: ident.unraw().to_string(), place: self.place(ident.span()) }, ident))
    }

    /// A literal or a name.
    pub fn token_name(&mut self, input: ParseStream) -> Result<Expr> {
        if input.cursor().literal().is_none() {
            let (name, _) = self.name(input, "a token: a name or a \"literal\"")?;
            return Ok(Expr::name(name.place, name.text));
        }
        let span = input.span();
        match quoted(input)? {
            Quoted::Literal(literal) => {
                Ok(Expr { place: self.place(span), kind: ExprKind::Literal(literal) })
            }
            Quoted::Pattern(_) => {
                let message = "a pattern needs a name: declare `token NAME = r\"…\";` and use that";
                Err(syn::Error::new(span, message))
            }
        }
    }

    /// Keeps the Rust that `parse` reads.
    pub fn code<T>(
        &mut self,
        input: ParseStream,
        parse: fn(ParseStream) -> Result<T>,
    ) -> Result<CodeId> {
        Ok(self.module.source.add_code(verbatim(input, parse)?.1))
    }

    /// Reads an expression. If it is broken, as it is while someone types it, its tokens are kept all
    /// the same, for editors. They then reach to `end`, or are the block that they start with.
    pub fn expression_until(
        &mut self,
        input: ParseStream,
        parse: fn(ParseStream) -> Result<syn::Expr>,
        end: char,
    ) -> (CodeId, Result<syn::Expr>) {
        let fork = input.fork();
        let (outcome, tokens) = match verbatim(&fork, parse) {
            Ok((parsed, tokens)) => {
                input.advance_to(&fork);
                (Ok(parsed), tokens)
            }
            Err(error) => {
                let is_block = input.cursor().group(Delimiter::Brace).is_some();
                let is_inside = || {
                    input.cursor() < fork.cursor() || !is_block && !is_punct(input.cursor(), end)
                };
                let next = || input.parse::<TokenTree>().ok();
                let tokens: TokenStream = std::iter::from_fn(|| is_inside().then(next)?).collect();
                (Err(slips::in_code(&tokens).unwrap_or(error)), tokens)
            }
        };
        (self.module.source.add_code(tokens), outcome)
    }

    /// `: Type`, if that comes next.
    pub fn annotation(&mut self, input: ParseStream) -> Result<Option<CodeId>> {
        if !eat(input, ':') {
            return Ok(None);
        }
        let (ty, tokens) = template(input, |input| input.parse::<syn::Type>())?;
        let tokens = types::of_value(tokens)?;
        let is_unit = matches!(&ty, syn::Type::Tuple(tuple) if tuple.elems.is_empty());
        Ok((!is_unit).then(|| self.module.source.add_type(tokens)))
    }
}

/// What `parse` reads, and the very tokens that it read.
pub fn verbatim<T>(
    input: ParseStream,
    parse: fn(ParseStream) -> Result<T>,
) -> Result<(T, TokenStream)> {
    read_rust(input, parse, Depth::OutsideBrackets)
}

/// The same, for a type or a pattern whose blanks are yet to be filled in.
pub fn template<T>(
    input: ParseStream,
    parse: fn(ParseStream) -> Result<T>,
) -> Result<(T, TokenStream)> {
    read_rust(input, parse, Depth::Everywhere)
}

fn read_rust<T>(
    input: ParseStream,
    parse: fn(ParseStream) -> Result<T>,
    depth: Depth,
) -> Result<(T, TokenStream)> {
    let mut cursor = input.cursor();
    let parsed = parse(input)?;
    let mut tokens = Vec::new();
    while let Some((token, next)) = cursor.token_tree().filter(|_| cursor < input.cursor()) {
        tokens.push(token);
        cursor = next;
    }
    Ok((parsed, fragments::parenthesize(tokens, depth, parse)))
}

pub fn quoted(input: ParseStream) -> Result<Quoted> {
    let expected = "expected a \"literal\" or an r\"pattern\", in double quotes";
    if let Some(slip) = slips::in_place_of_string(input.cursor()) {
        return Err(input.error(slip));
    }
    let string: LitStr = input.parse().map_err(|error| syn::Error::new(error.span(), expected))?;
    let error = |message| Err(syn::Error::new(string.span(), message));
    let (text, is_raw) = (string.value(), string.token().to_string().starts_with('r'));
    match (string.suffix(), is_raw) {
        ("", true) => Ok(Quoted::Pattern(text)),
        ("i", true) => Ok(Quoted::Pattern(format!("(?i){text}"))),
        ("" | "i", false) if text.is_empty() => {
            error("a literal cannot be empty; write `()` to match nothing")
        }
        ("", false) => Ok(Quoted::Literal(Literal { text, case: Case::Exact })),
        ("i", false) => Ok(Quoted::Literal(Literal { text, case: Case::Ignored })),
        _ => error("the only suffix is `i`, to ignore case; is a space missing?"),
    }
}

pub fn is_punct(cursor: Cursor, wanted: char) -> bool {
    cursor.punct().is_some_and(|(punct, _)| punct.as_char() == wanted)
}

/// Reads `wanted` if it comes next, even as part of `>>` or `*=`.
pub fn eat(input: ParseStream, wanted: char) -> bool {
    is_punct(input.cursor(), wanted) && input.parse::<proc_macro2::Punct>().is_ok()
}

pub fn expect(input: ParseStream, wanted: char) -> Result<()> {
    if eat(input, wanted) { Ok(()) } else { Err(input.error(format!("expected `{wanted}`"))) }
}

/// Spacing is ignored, because `x*=>` loses it on the way through `macro_rules!`.
pub fn is_arrow(cursor: Cursor) -> bool {
    cursor.punct().is_some_and(|(punct, next)| punct.as_char() == '=' && is_punct(next, '>'))
}

pub fn eat_arrow(input: ParseStream) -> bool {
    is_arrow(input.cursor()) && eat(input, '=') && eat(input, '>')
}

pub fn eat_word(input: ParseStream, wanted: &str) -> bool {
    input.cursor().ident().is_some_and(|(word, _)| word == wanted)
        && Ident::parse_any(input).is_ok()
}

/// Reads the items of a comma-separated list, which may end in a comma, to the end of `input`.
pub fn commas(input: ParseStream, mut item: impl FnMut() -> Result<()>) -> Result<()> {
    while !input.is_empty() {
        item()?;
        if !input.is_empty() {
            expect(input, ',')?;
        }
    }
    Ok(())
}
