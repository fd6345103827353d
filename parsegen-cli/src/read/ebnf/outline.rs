//! Finds the rules among the pieces. A rule ends with a `;` or a `.`, or else where the next starts.

use std::ops::Range;

use parsegen_core::written::Associativity;

use super::scan::{Kind, Piece};
use crate::read::bnf::{self, Arrow};
use crate::read::{Outcome, Source};

/// The most words in a name, as in ISO's `syntax rule`.
pub const MAX_WORDS: usize = 8;

#[derive(Default)]
pub struct Outline<'p> {
    pub definitions: Vec<Definition<'p>>,
    pub levels: Vec<(Range<usize>, Associativity, &'p [Piece<'p>])>,
    /// What `%start` names.
    pub start: Option<(String, Range<usize>)>,
}

pub struct Definition<'p> {
    pub name: String,
    pub range: Range<usize>,
    pub arrow: &'p Piece<'p>,
    pub body: &'p [Piece<'p>],
    pub terminator: Option<&'p Piece<'p>>,
    /// How far its first line is indented.
    pub indent: usize,
    /// Whether it comes after a line such as `@terminals`.
    pub is_lexical: bool,
}

pub fn outline<'p>(
    text: &str,
    pieces: &'p [Piece<'p>],
    source: &mut Source,
) -> Outcome<Outline<'p>> {
    // A colon starts rules only if nothing else does, since titles have colons too.
    let is_colon = |piece: &Piece| piece.kind == Kind::Arrow(Arrow::Weak(":"));
    let arrows = || pieces.iter().filter(|piece| matches!(piece.kind, Kind::Arrow(_)));
    let is_strong = |piece: &&Piece| piece.kind == Kind::Arrow(Arrow::Strong);
    let usual = arrows().find(is_strong).or(arrows().find(|it| !is_colon(it))).or(arrows().next());
    let finder = Finder { pieces, arrow: usual.map(|piece| &piece.kind) };

    let (mut outline, mut at, mut is_lexical) = (Outline::default(), 0, false);
    while let Some(piece) = pieces.get(at) {
        if let Some(Head { name, arrow }) = finder.head(at, true) {
            let end = finder.end_of_body(arrow + 1);
            let terminator = pieces.get(end).filter(|piece| is_terminator(piece));
            outline.definitions.push(Definition {
                name: joined(&pieces[name..arrow]),
                range: pieces[name].range.start..pieces[arrow - 1].range.end,
                arrow: &pieces[arrow],
                body: &pieces[arrow + 1..end],
                terminator,
                indent: piece.indent.unwrap_or(0),
                is_lexical,
            });
            at = end + usize::from(terminator.is_some());
            continue;
        }
        let line = &pieces[at + 1..];
        let line = &line[..line.iter().position(|it| it.indent.is_some()).unwrap_or(line.len())];
        let range = piece.range.start..line.last().unwrap_or(piece).range.end;
        let is_title = line.last().is_some_and(is_colon)
            && bnf::is_prose(text[range.clone()].trim_end_matches(':'));
        match piece.kind {
            Kind::LexicalMarker => {
                (is_lexical, at) = (true, at + 1);
                continue;
            }
            Kind::Directive("start") => outline.start = Some((joined(line), range)),
            Kind::Directive(word) if bnf::associativity(word).is_some() => {
                outline
                    .levels
                    .extend(bnf::associativity(word).map(|it| (piece.range.clone(), it, line)));
            }
            _ if is_title => {}
            _ => {
                let error =
                    source.error(range, "expected a rule, such as `list = item { \",\" item } .`");
                return Err(error.help("if this is prose, put it between `(*` and `*)`").into());
            }
        }
        at += 1 + line.len();
    }
    Ok(outline)
}

/// The words among the pieces, as one name.
pub fn joined(pieces: &[Piece]) -> String {
    pieces.iter().filter_map(word).collect::<Vec<_>>().join(" ")
}

pub fn word<'p>(piece: &'p Piece) -> Option<&'p str> {
    if let Kind::Word(word) = &piece.kind { Some(word) } else { None }
}

fn is_terminator(piece: &Piece) -> bool {
    matches!(piece.kind, Kind::Mark(';' | '.'))
}

/// The indices of the first word of a rule's name, and of its arrow.
struct Head {
    name: usize,
    arrow: usize,
}

struct Finder<'p> {
    pieces: &'p [Piece<'p>],
    /// That of the file's rules. Any other is a token.
    arrow: Option<&'p Kind<'p>>,
}

impl Finder<'_> {
    /// The head at `at`. Only one that is `is_fresh`, at the start of a line or after the end of a
    /// rule, may have a number or a name of several words.
    fn head(&self, at: usize, is_fresh: bool) -> Option<Head> {
        let name = at + if is_fresh { self.label(at) } else { 0 };
        let is_part = |&(index, piece): &(usize, &Piece)| {
            word(piece).is_some() && (index == 0 || piece.indent.is_none())
        };
        let words = self.pieces[name..].iter().take(if is_fresh { MAX_WORDS } else { 1 });
        let arrow = name + words.enumerate().take_while(is_part).count();
        (arrow > name && Some(&self.pieces.get(arrow)?.kind) == self.arrow)
            .then_some(Head { name, arrow })
    }

    /// How many pieces the `[1]`, `[4a]`, `(1)`, `1.` or bullet at `at` has.
    fn label(&self, at: usize) -> usize {
        let is_number = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
        let kinds: Vec<&Kind> = self.pieces[at..].iter().take(3).map(|piece| &piece.kind).collect();
        let length = match kinds[..] {
            [Kind::Bracketed(number), ..] if number.contains(|c: char| c.is_ascii_digit()) => 1,
            [Kind::Mark('•' | '◦' | '▪' | '-' | '*'), ..] => 1,
            [Kind::Mark('(' | '['), Kind::Word(number), Kind::Mark(')' | ']')]
                if is_number(number) =>
            {
                3
            }
            [Kind::Word(number), Kind::Mark('.' | ')') | Kind::Arrow(Arrow::Weak(":")), ..]
                if is_number(number) =>
            {
                2
            }
            [Kind::Word(number), Kind::Word(_), ..] if is_number(number) => 1,
            _ => 0,
        };
        // On a line of its own, `[01]` is more likely the end of the rule above.
        if self.pieces.get(at + length).is_some_and(|name| name.indent.is_none()) {
            length
        } else {
            0
        }
    }

    fn end_of_body(&self, start: usize) -> usize {
        let starts_line =
            |at: usize| self.pieces.get(at).is_none_or(|piece| piece.indent.is_some());
        let ends = |&at: &usize| match self.pieces[at].kind {
            Kind::LexicalMarker => true,
            Kind::Directive(word) => word != "prec" && word != "empty",
            _ if is_terminator(&self.pieces[at]) => {
                starts_line(at + 1) || self.head(at + 1, true).is_some()
            }
            _ => self.head(at, starts_line(at)).is_some(),
        };
        (start..self.pieces.len()).find(ends).unwrap_or(self.pieces.len())
    }
}
