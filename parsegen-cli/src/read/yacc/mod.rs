//! Reads yacc and Bison files as they are found. Code is skipped, but its place is kept.
//!
//! Tokens are named as Bison's reports name them, `NUM`, `'+'` or `"<="`, except that a token with
//! both a name and an alias goes by its name.

mod declarations;
mod glr;
mod resolve;
mod rules;
mod scan;

use parsegen_core::diagnostic::{Diagnostic, Diagnostics, Place};
use parsegen_core::util::Map;
use parsegen_core::written::{self, Associativity, Dialect, Input};

pub use self::glr::Glr;
use self::scan::{Kind, Piece, Spelling};
use super::{Outcome, Source};

pub fn read(text: &str, source: &mut Source, out: &mut Diagnostics) -> Outcome<written::Grammar> {
    let pieces = scan::scan(text, source)?;
    let mut parser = Parser { text, pieces: &pieces, source, out, file: File::default() };
    parser.declarations()?;
    parser.rules()?;
    let grammar = resolve::resolve(parser.file, out);
    Ok(written::Grammar { dialect: Dialect::Yacc, input: Input::Tokens, ..grammar })
}

/// What the file says. An alias may be declared after its use, so symbols are resolved last.
#[derive(Default)]
struct File<'t> {
    /// The place, the method and the allowed conflicts.
    options: written::Grammar,
    tokens: Map<Spelling<'t>, Place>,
    aliases: Map<Spelling<'t>, Spelling<'t>>,
    /// The token with the number 0.
    end: Option<Spelling<'t>>,
    nonterminals: Vec<Mention<'t>>,
    starts: Vec<Mention<'t>>,
    levels: Vec<(Place, Associativity, Vec<Mention<'t>>)>,
    /// `%no-default-prec`.
    needs_prec: bool,
    rules: Map<String, Rule<'t>>,
    midrules: usize,
}

#[derive(Clone)]
struct Mention<'t> {
    spelling: Spelling<'t>,
    place: Place,
}

struct Rule<'t> {
    place: Place,
    alternatives: Vec<Alternative<'t>>,
}

#[derive(Default)]
struct Alternative<'t> {
    place: Place,
    parts: Vec<Part<'t>>,
    precedence: Option<Mention<'t>>,
    dprec: Option<(Place, usize)>,
}

enum Part<'t> {
    Symbol(Mention<'t>),
    /// The empty rule that stands for an action in the middle.
    Midrule(written::Name),
}

struct Parser<'t, 'p> {
    text: &'t str,
    /// Those not yet read. The last, [`Kind::End`], always stays.
    pieces: &'p [Piece<'t>],
    source: &'p mut Source,
    out: &'p mut Diagnostics,
    file: File<'t>,
}

impl<'t, 'p> Parser<'t, 'p> {
    fn peek(&self) -> &'p Kind<'t> {
        &self.pieces[0].kind
    }

    fn next(&mut self) -> &'p Piece<'t> {
        let piece = &self.pieces[0];
        self.pieces = &self.pieces[usize::from(piece.kind != Kind::End)..];
        piece
    }

    fn eat(&mut self, kind: &Kind) -> bool {
        self.peek() == kind && self.next().kind != Kind::End
    }

    fn symbol(&mut self) -> Option<Mention<'t>> {
        let Kind::Symbol(spelling) = self.peek() else { return None };
        let range = self.next().range.clone();
        Some(Mention { spelling: spelling.clone(), place: self.source.place(range) })
    }

    fn number(&mut self) -> Option<usize> {
        let &Kind::Number(number) = self.peek() else { return None };
        self.next();
        Some(number)
    }

    fn expected(&mut self, what: &str) -> Box<Diagnostic> {
        let Piece { kind, range } = &self.pieces[0];
        let (range, found) = match kind {
            Kind::End => (range.clone(), "the end of the grammar".to_owned()),
            Kind::Code | Kind::Prologue => (range.start..range.start + 1, "code".to_owned()),
            Kind::Head(name) => (range.clone(), format!("`{name}:`")),
            _ => (range.clone(), format!("`{}`", &self.text[range.clone()])),
        };
        self.source.error(range, format!("expected {what}, found {found}"))
    }
}
