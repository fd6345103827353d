//! `include path;`, which reads the items of a piece as if they stood in its place.
//!
//! Only the caller can find the piece that a path names: the macro has the compiler do it, and the
//! command looks through the crate. So reading stops at the first `include` that it has no piece for,
//! and starts again when the caller has that too.

use std::rc::Rc;

use parsegen_core::diagnostic::{Diagnostic, Place, Severity};
use parsegen_core::util::{Map, Set};
use parsegen_core::written::{self, Name};
use proc_macro2::{Group, Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Result, braced};

use crate::attributes::Attributes;
use crate::module::end_item;
use crate::reader::{Reader, verbatim};
use crate::{Module, Unit};

/// Tells pieces apart, whatever paths lead to them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PieceId(pub u64);

#[derive(Clone)]
pub struct Piece {
    pub id: PieceId,
    /// All that stands in its `grammar!`. It may be left out where the piece comes a second time.
    pub text: TokenStream,
    /// One for each of its own `include`s.
    pub includes: Rc<[Piece]>,
}

/// How far the reader has got with the pieces.
pub struct Inclusion<'p> {
    /// Those that are left for the text that is being read.
    unread: &'p [Piece],
    seen: Set<PieceId>,
    depth: usize,
}

impl<'p> Inclusion<'p> {
    pub fn new(pieces: &'p [Piece]) -> Self {
        Self { unread: pieces, seen: Set::default(), depth: 0 }
    }
}

impl<'p> Reader<'p> {
    pub fn is_in_own_text(&self) -> bool {
        self.inclusion.depth == 0
    }

    pub fn include(&mut self, input: ParseStream, attributes: Attributes) -> Result<()> {
        let span = input.span();
        let expected = "expected the path of a piece, as in `include crate::common::tokens;`";
        let (_, path) = verbatim(input, syn::Path::parse_mod_style)
            .map_err(|error| syn::Error::new(error.span(), expected))?;
        self.finish(attributes, "`include`");
        end_item(input)?;
        let Some(piece) = self.inclusion.unread.split_off_first() else {
            self.error(span, "this piece has not been found");
            self.module.wanted = Some(path);
            return Ok(());
        };
        if self.is_in_own_text() {
            self.module.includes.push(path);
        }
        if self.inclusion.seen.insert(piece.id) {
            self.read_piece(piece, span);
        }
        Ok(())
    }

    /// `from` is the path of the `include`.
    fn read_piece(&mut self, piece: &'p Piece, from: Span) {
        let parameter = self.module.header.as_ref().and_then(|header| header.parameters.first());
        let text = adopted(piece.text.clone(), parameter.map_or(from, |it| it.name.span()));
        let outer = std::mem::replace(&mut self.inclusion.unread, &piece.includes);
        self.inclusion.depth += 1;
        let outcome = (|input: ParseStream| self.piece(input, from)).parse2(text);
        outcome.err().inspect(|error| self.report(error));
        self.module.piece_ids.resize(self.module.grammar.pieces.len(), piece.id);
        self.inclusion.depth -= 1;
        self.inclusion.unread = outer;
    }

    fn piece(&mut self, input: ParseStream, from: Span) -> Result<()> {
        let (first, first_rule) =
            (self.module.source.next_place(), self.module.grammar.rules.len());
        let mut attributes = Attributes::read(input)?;
        let (allows_unused, lints) = (attributes.allows_unused(), attributes.lints());
        let (header, content);
        header = self.head(input, attributes)?;
        braced!(content in input);
        syn::Attribute::parse_inner(&content)?;
        self.items(&content);

        let Module { grammar, source, .. } = &mut self.module;
        let alternatives = grammar.rules[first_rule..].iter().flat_map(|rule| &rule.alternatives);
        alternatives.for_each(|it| source.add_lints(it.action, &lints));
        if allows_unused {
            source.allow_since(first);
        }
        let name = header.name.to_string();
        grammar.pieces.push(written::Piece { name, places: first..source.next_place() });
        for wanted in &header.parameters {
            let mut given = self.module.header.iter().flat_map(|it| &it.parameters);
            if !given.any(|it| it.name == wanted.name) {
                let (piece, wanted) = (&header.name, &wanted.name);
                self.error(
                    from,
                    format!("the piece `{piece}` needs a parameter named `{wanted}` here too"),
                );
            }
        }
        Ok(())
    }

    /// Reports the names that two pieces define, or a piece and the grammar.
    pub fn check_pieces_apart(&mut self) {
        let Module { header, grammar, source, diagnostics, .. } = &mut self.module;
        let own_piece =
            header.as_ref().filter(|it| it.unit == Unit::Piece).map(|it| it.name.to_string());
        if grammar.pieces.is_empty() {
            return;
        }
        let mut all = definitions(grammar);
        all.sort_by_key(|it| it.1);
        let mut first_places = Map::default();
        for (key @ Defined { name, .. }, place) in all {
            let first = *first_places.entry(key).or_insert(place);
            if grammar.piece_at(first) == grammar.piece_at(place) {
                continue;
            }
            let [earlier, later] = [first, place].map(|place| {
                let owner = grammar.piece_at(place).map(|piece| &grammar.pieces[piece].name);
                let owner = owner
                    .or(own_piece.as_ref())
                    .map_or("this grammar".into(), |it| format!("the piece `{it}`"));
                format!("{owner} (line {})", source.line(place))
            });
            let title = format!("`{name}` is defined both in {earlier} and in {later}");
            let help = "a grammar and its pieces share their names; rename one, or move it to a piece that both include";
            diagnostics.push(Diagnostic::error(place, title).help(help));
        }
    }

    /// A piece's Rust is compiled in each grammar that includes it, where `super` is another module.
    pub fn check_paths(&mut self) {
        let Module { source, error_type, location_type, token_type, .. } = &self.module;
        let types = [error_type, location_type, token_type].into_iter().flatten();
        let found: Vec<Span> =
            source.all_code().iter().chain(types).filter_map(relative_path).collect();
        for span in found {
            self.error(span, "in a piece, a path cannot start with `super` or `self`; start it with `crate`, or bring the name in with `use`");
        }
    }
}

impl Module {
    /// What to report of a finding about the whole grammar. If it lies in a piece, it says which grammar
    /// it is about, since the piece alone may be right.
    pub fn reported(&self, diagnostic: Diagnostic) -> Option<Diagnostic> {
        let Some((piece, header)) =
            self.grammar.piece_at(diagnostic.place).zip(self.header.as_ref())
        else {
            return Some(diagnostic);
        };
        let (piece, grammar) = (&self.grammar.pieces[piece].name, &header.name);
        let note =
            format!("This is in the piece `{piece}`, as the grammar `{grammar}` includes it.");
        (diagnostic.severity != Severity::Unused).then(|| diagnostic.note(note))
    }
}

/// Two definitions clash if they are equal in this.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Defined<'w> {
    name: &'w str,
    among: Among<'w>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Among<'w> {
    /// Rules, and the tokens of a mode. A token may be declared once in each.
    Symbols(Option<&'w str>),
    Patterns,
    Modes,
    Flags,
}

fn definitions<'w>(grammar: &'w written::Grammar) -> Vec<(Defined<'w>, Place)> {
    let named = |among| move |name: &'w Name| (Defined { name: &name.text, among }, name.place);
    let tokens = grammar.tokens.iter().filter_map(|token| {
        let among = Among::Symbols(token.lexing.mode.as_deref());
        Some((Defined { name: token.name.as_ref()?, among }, token.place))
    });
    tokens
        .chain(grammar.rules.iter().map(|it| &it.name).map(named(Among::Symbols(None))))
        .chain(grammar.patterns.iter().map(|it| &it.name).map(named(Among::Patterns)))
        .chain(grammar.modes.iter().map(|it| &it.name).map(named(Among::Modes)))
        .chain(grammar.flags.iter().map(named(Among::Flags)))
        .collect()
}

fn relative_path(code: &TokenStream) -> Option<Span> {
    let mut tokens = code.clone().into_iter().peekable();
    while let Some(token) = tokens.next() {
        let goes_on = matches!(tokens.peek(), Some(TokenTree::Punct(it)) if it.as_char() == ':' && it.spacing() == proc_macro2::Spacing::Joint);
        let found = match token {
            TokenTree::Ident(word) if goes_on && (word == "super" || word == "self") => {
                Some(word.span())
            }
            TokenTree::Group(group) => relative_path(&group.stream()),
            _ => None,
        };
        if found.is_some() {
            return found;
        }
    }
    None
}

/// Gives a piece's tokens the hygiene of the grammar. Its actions then see the grammar's parameters, and
/// the compiler's messages point at the piece's text, even in another crate. `$crate` keeps its own.
fn adopted(text: TokenStream, grammar: Span) -> TokenStream {
    let adopt = |token: TokenTree| {
        let span = token.span().resolved_at(grammar);
        let mut token = match token {
            TokenTree::Ident(ref word) if word == "$crate" => return token,
            TokenTree::Group(it) => {
                Group::new(it.delimiter(), adopted(it.stream(), grammar)).into()
            }
            other => other,
        };
        token.set_span(span);
        token
    };
    text.into_iter().map(adopt).collect()
}
