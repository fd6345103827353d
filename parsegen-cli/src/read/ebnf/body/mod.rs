//! Reads the right side of a rule.

mod sets;

use std::ops::Range;

use parsegen_core::diagnostic::{Diagnostic, Diagnostics};
use parsegen_core::util::Set;
use parsegen_core::written::{Alternative, Expr, ExprKind, Part, Repeat};

use super::class::Class;
use super::outline::{Definition, MAX_WORDS, Outline, joined, word};
use super::scan::{Kind, Piece};
use super::style::Style;
use super::{doubts, literal_name};
use crate::read::bnf;
use crate::read::{Outcome, Source};

/// A `grammar!` allows 64 levels, and a bracket may become two: a repetition of a group.
const MAX_DEPTH: usize = 30;
/// How many symbols all counts and classes of a file may be written out to.
const MAX_WRITTEN_OUT: usize = 1_000_000;

pub enum Body {
    Alternatives(Vec<Alternative>),
    /// The rule describes a token, in a way that only a lexer could follow.
    Token,
}

/// Symbols one after the other. A group of one row is spliced into the row around it.
type Row = Vec<Expr>;

/// One alternative of a rule or a group.
struct Branch {
    row: Row,
    range: Range<usize>,
    precedence: Option<Expr>,
}

pub struct Reader<'r> {
    text: &'r str,
    style: Style<'r>,
    /// Those of the rule that are not yet read.
    pieces: &'r [Piece<'r>],
    /// The last piece that was read.
    last: Range<usize>,
    /// The rule's sets of characters that are no more than a token each.
    opaque: Vec<Range<usize>>,
    /// Whether the rule has a name in it.
    has_names: bool,
    /// Those for the rule. They do not count if it turns out to be a token.
    warnings: Vec<Diagnostic>,
    /// The tokens that have had their warning.
    reported: Set<String>,
    written_out: usize,
    pub source: &'r mut Source,
    out: &'r mut Diagnostics,
}

impl<'r> Reader<'r> {
    pub fn new(
        text: &'r str,
        outline: &'r Outline,
        source: &'r mut Source,
        out: &'r mut Diagnostics,
    ) -> Self {
        let (pieces, last, opaque, has_names, warnings, reported, written_out) = Default::default();
        let style = Style::of(outline);
        Self {
            text,
            style,
            pieces,
            last,
            opaque,
            has_names,
            warnings,
            reported,
            written_out,
            source,
            out,
        }
    }

    pub fn body(&mut self, definition: &'r Definition) -> Outcome<Body> {
        let Definition { name, range, arrow, body, .. } = definition;
        if definition.is_lexical {
            return Ok(Body::Token);
        }
        (self.pieces, self.last, self.has_names) = (body, arrow.range.clone(), false);
        let branches = self.branches(0)?;
        if !self.pieces.is_empty() {
            return Err(self.expected("a symbol, `|` or the end of the rule"));
        }
        let (opaque, warnings) =
            (std::mem::take(&mut self.opaque), std::mem::take(&mut self.warnings));
        // Go defines `newline = /* the code point U+000A */ .`
        let comment = &self.text[arrow.range.end..];
        let is_described = body.is_empty() && arrow.has_comment_after && !says_empty(comment);
        if (is_described || !opaque.is_empty() && !self.has_names) && self.style.may_be_token(name)
        {
            let reason = if is_described {
                "only a comment defines it"
            } else {
                "its characters cannot be listed"
            };
            let warning = self
                .source
                .warning(range.clone(), format!("`{name}` is read as one token, since {reason}"));
            self.out.push(warning.help("remove the rule, or put it after a line `@terminals`"));
            return Ok(Body::Token);
        }
        self.out.extend(warnings);
        opaque.into_iter().for_each(|range| self.warn_of_opaque(range));
        doubts::layout(definition, &self.style, self.source, self.out);
        let alternative = |Branch { row, range, precedence }| {
            let parts = row.into_iter().map(Part::from).collect();
            Alternative { place: self.source.place(range), parts, precedence, ..<_>::default() }
        };
        Ok(Body::Alternatives(branches.into_iter().map(alternative).collect()))
    }

    /// The tokens of a line such as `%left "+" "-"`.
    pub fn members(&mut self, line: &'r [Piece<'r>]) -> Outcome<Vec<Expr>> {
        self.pieces = line;
        line.iter().map(|_| self.token()).collect()
    }

    fn token(&mut self) -> Outcome<Expr> {
        let name = match self.peek() {
            Some(Kind::Word(name)) => name.clone(),
            Some(Kind::Literal(text)) => literal_name(text),
            Some(Kind::Mark(mark)) => literal_name(&mark.to_string()),
            _ => return Err(self.expected("a token")),
        };
        self.skip(1);
        Ok(Expr::name(self.source.place(self.last.clone()), name))
    }

    fn branches(&mut self, depth: usize) -> Outcome<Vec<Branch>> {
        // Some put a bar before the first alternative too, to line them up.
        let is_below = self.pieces.first().is_some_and(|piece| piece.indent.is_some());
        let is_lined_up = depth == 0
            && is_below
            && !says_empty(&self.text[self.last.end..self.pieces[0].range.start]);
        if is_lined_up && self.eat('|') && self.reported.insert("|".to_owned()) {
            let warning = self
                .source
                .warning(self.last.clone(), "a `|` before the first alternative is left out");
            self.out.push(
                warning.help("write `ε` before it if the rule may be empty, and else remove it"),
            );
        }
        let mut branches = Vec::new();
        loop {
            let Branch { row, range, precedence } = self.branch(depth)?;
            match &row[..] {
                // A class that stands alone gives the alternatives.
                [Expr { kind: ExprKind::Group(rows), .. }] if precedence.is_none() => {
                    let branch = |row: &Row| Branch {
                        row: row.clone(),
                        range: range.clone(),
                        precedence: None,
                    };
                    branches.extend(rows.iter().map(branch));
                }
                _ => branches.push(Branch { row, range, precedence }),
            }
            if !self.eat('|') {
                return Ok(branches);
            }
        }
    }

    fn branch(&mut self, depth: usize) -> Outcome<Branch> {
        let (opener, count) = (self.last.clone(), self.pieces.len());
        let start = self.pieces.first().map_or(0, |piece| piece.range.start);
        let mut row = Row::new();
        while !self.is_at_end_of_row() {
            if row.is_empty() || !self.style.has_commas || !self.eat(',') {
                row.extend(self.term(depth)?);
            }
        }
        let range = if self.pieces.len() == count { opener } else { start..self.last.end };
        let mut precedence = None;
        if depth == 0 && self.peek() == Some(&Kind::Directive("prec")) {
            self.skip(1);
            precedence = Some(self.token()?);
        }
        Ok(Branch { row, range, precedence })
    }

    fn is_at_end_of_row(&self) -> bool {
        matches!(
            self.peek(),
            None | Some(Kind::Mark('|' | ')' | ']' | '}') | Kind::Directive("prec"))
        )
    }

    /// An atom, with a count such as `3 *` before it, or marks such as `?` after it.
    fn factor(&mut self, depth: usize) -> Outcome<Row> {
        let start = self.pieces.first().map_or(self.last.end, |piece| piece.range.start);
        let count = match self.pieces {
            [number, Piece { kind: Kind::Mark('*'), .. }, _, ..] => {
                word(number).filter(|it| is_number(it))
            }
            _ => None,
        };
        self.skip(if count.is_some() { 2 } else { 0 });
        let is_braced = self.peek() == Some(&Kind::Mark('{'));
        let mut row = self.atom(depth)?;
        let mut marks = 0;
        while let Some(repeat) = self.repeat_mark() {
            row = match &row[..] {
                // In `{a}+`, the braces only group.
                [Expr { kind: ExprKind::Repeat(inner, _), .. }] if is_braced && marks == 0 => {
                    self.repeated(vec![(**inner).clone()], repeat, start)
                }
                _ => self.repeated(row, repeat, start),
            };
            marks += 1;
        }
        let Some(count) = count else { return Ok(row) };
        let count = count.parse().unwrap_or(usize::MAX);
        self.write_out(size(&row).max(1).saturating_mul(count), start)?;
        // ISO's `3 * [a]` is up to three. As `a? a? a?`, one `a` would have three parses.
        if let [Expr { kind: ExprKind::Repeat(inner, Repeat::Optional), .. }] = &row[..]
            && depth + count <= MAX_DEPTH
            && inner.children().is_empty()
        {
            let nest = |rest: Row, _| {
                self.repeated([vec![(**inner).clone()], rest].concat(), Repeat::Optional, start)
            };
            return Ok((0..count).fold(Row::new(), nest));
        }
        Ok(std::iter::repeat_n(row, count).flatten().collect())
    }

    /// Reads a `?`, `*` or `+`, unless it is a token, as in `E + T` in a file without quotes.
    fn repeat_mark(&mut self) -> Option<Repeat> {
        let (mark, rest) = self.pieces.split_first()?;
        let repeat = match mark.kind {
            Kind::Mark('?') => Repeat::Optional,
            Kind::Mark('*') => Repeat::Star,
            Kind::Mark('+') => Repeat::Plus,
            _ => return None,
        };
        let is_operand = |next: &Piece| matches!(next.kind, Kind::Word(_) | Kind::Mark('('));
        if self.last.end < mark.range.start
            && rest.first().is_some_and(|next| next.indent.is_none() && is_operand(next))
        {
            let reading =
                if self.style.has_quotes { "a mark on the symbol before it" } else { "a token" };
            let title = format!("this `{}` is read as {reading}", &self.text[mark.range.clone()]);
            let help = "quote it if it is a token, and else remove the space before it";
            self.warnings.push(self.source.warning(mark.range.clone(), title).help(help));
            if !self.style.has_quotes {
                return None;
            }
        }
        self.skip(1);
        Some(repeat)
    }

    fn atom(&mut self, depth: usize) -> Outcome<Row> {
        let Some(Piece { kind, range, .. }) = self.pieces.first() else {
            return Err(self.expected("a symbol"));
        };
        if let Some(class) = self.range()? {
            return self.class(&class, range.start);
        }
        let name = match kind {
            Kind::Word(_) => return Ok(self.name()),
            Kind::Mark(opener @ ('(' | '[' | '{')) => return self.bracket(*opener, depth),
            Kind::Bracketed(word) => return self.bracketed(word),
            Kind::Class(_) | Kind::Special => {
                self.skip(1);
                let class = if let Kind::Class(class) = kind { class } else { &Class::Unlisted };
                return self.class(class, range.start);
            }
            Kind::Directive("empty") => None,
            Kind::Literal(text) => (!text.is_empty()).then(|| literal_name(text)),
            Kind::Mark(mark) if bnf::is_empty_word(&mark.to_string()) => None,
            Kind::Mark(_) | Kind::Arrow(_)
                if !self.style.has_quotes && !self.is_at_end_of_row() =>
            {
                return Ok(self.bare_token());
            }
            _ => return Err(self.expected("a symbol")),
        };
        self.skip(1);
        Ok(Vec::from_iter(name.map(|name| Expr::name(self.source.place(range.clone()), name))))
    }

    /// Punctuation in a file without quotes, such as `+` or `<=`.
    fn bare_token(&mut self) -> Row {
        let start = self.pieces[0].range.start;
        self.skip(1);
        let is_part = |piece: &Piece| match piece.kind {
            Kind::Mark(mark) => !"()[]{}|?*+".contains(mark),
            _ => matches!(piece.kind, Kind::Arrow(_)),
        };
        while self.pieces.first().is_some_and(|it| it.range.start == self.last.end && is_part(it)) {
            self.skip(1);
        }
        self.choice(vec![literal_name(&self.text[start..self.last.end])], start)
    }

    /// The longest name that has a rule. Where commas part symbols, all the words up to the next.
    fn name(&mut self) -> Row {
        let pieces = self.pieces;
        let words = pieces.iter().take(MAX_WORDS).take_while(|it| word(it).is_some()).count();
        let has_rule = |words: &[Piece]| self.style.names.contains(joined(words).as_str());
        let known = (1..=words).rev().find(|&count| has_rule(&pieces[..count]));
        let is_one = self.style.has_commas
            && self.style.has_quotes
            && !pieces[..words].chunks(1).any(has_rule);
        self.skip(known.unwrap_or(if is_one { words } else { 1 }));
        let name = joined(&pieces[..pieces.len() - self.pieces.len()]);
        let range = pieces[0].range.start..self.last.end;
        if known.is_none()
            && bnf::is_empty_word(&name)
            && (words == 1 && self.is_at_end_of_row() || name == "ε")
        {
            return Row::new();
        }
        if known.is_none() && is_one && words > 1 && self.reported.insert(name.clone()) {
            let warning = self
                .source
                .warning(range.clone(), format!("`{name}` has no rule, so it is one token"));
            self.warnings.push(warning.help("if it is several, put commas between them"));
        }
        self.has_names = true;
        let name = if known.is_none() && is_number(&name) { literal_name(&name) } else { name };
        vec![Expr::name(self.source.place(range), name)]
    }

    fn bracket(&mut self, opener: char, depth: usize) -> Outcome<Row> {
        self.skip(1);
        let open = self.last.clone();
        let is_number = |piece: &Piece| word(piece).is_some_and(is_number);
        if depth == MAX_DEPTH {
            return Err(self
                .source
                .error(open, format!("brackets may be nested {MAX_DEPTH} deep at most")));
        } else if let ('{', [first, Piece { kind: Kind::Mark(',' | '}'), .. }, ..]) =
            (opener, self.pieces)
            && is_number(first)
        {
            let error = self.source.error(open, "EBNF has no counts in braces");
            return Err(error
                .help("write `3 * x` for three, and quote a number that is a token")
                .into());
        }
        let mut rows: Vec<Row> = self.branches(depth + 1)?.into_iter().map(|it| it.row).collect();
        let (closer, repeat) = match opener {
            '[' => (']', Some(Repeat::Optional)),
            '{' => ('}', Some(Repeat::Star)),
            _ => (')', None),
        };
        if self.pieces.is_empty() {
            return Err(self.source.error(open, format!("this `{opener}` is never closed")));
        } else if !self.eat(closer) {
            return Err(self.expected(&format!("`{closer}`")));
        }
        let is_marked = matches!(self.peek(), Some(Kind::Mark('?' | '*' | '+')));
        let is_idle = rows.len() == 1 && (rows[0].is_empty() || repeat.is_none() && !is_marked);
        if is_idle && !self.style.has_quotes {
            let warning =
                self.source.warning(open.clone(), "these brackets only group, and are no tokens");
            self.warnings.push(
                warning
                    .help(format!("if they are tokens, write `\"{opener}\"` and `\"{closer}\"`")),
            );
        }
        // A group has no empty row: `(a | )` is `a?`.
        let is_optional = rows.iter().any(Vec::is_empty);
        rows.retain(|row| !row.is_empty());
        let mut row = self.group(rows, open.start);
        for repeat in is_optional.then_some(Repeat::Optional).into_iter().chain(repeat) {
            row = self.repeated(row, repeat, open.start);
        }
        Ok(row)
    }

    fn write_out(&mut self, symbols: usize, start: usize) -> Outcome<()> {
        self.written_out = self.written_out.saturating_add(symbols);
        if self.written_out > MAX_WRITTEN_OUT {
            let title =
                format!("with this, counts and classes come to over {MAX_WRITTEN_OUT} symbols");
            return Err(self.source.error(start..self.last.end, title));
        }
        Ok(())
    }

    fn choice(&mut self, names: Vec<String>, start: usize) -> Row {
        let place = self.source.place(start..self.last.end);
        self.group(names.into_iter().map(|name| vec![Expr::name(place, name)]).collect(), start)
    }

    fn group(&mut self, mut rows: Vec<Row>, start: usize) -> Row {
        if rows.len() < 2 {
            return rows.pop().unwrap_or_default();
        }
        vec![Expr { place: self.source.place(start..self.last.end), kind: ExprKind::Group(rows) }]
    }

    /// Two marks become one: `{[a]}` as it stands would have endlessly many parses.
    fn repeated(&mut self, mut row: Row, repeat: Repeat, start: usize) -> Row {
        let place = self.source.place(start..self.last.end);
        let kind = match row.pop() {
            None => return row,
            Some(last) if !row.is_empty() => {
                row.push(last);
                ExprKind::Repeat(Box::new(Expr { place, kind: ExprKind::Group(vec![row]) }), repeat)
            }
            Some(Expr { kind: ExprKind::Repeat(inner, own), .. }) => {
                ExprKind::Repeat(inner, if own == repeat { own } else { Repeat::Star })
            }
            Some(only) => ExprKind::Repeat(Box::new(only), repeat),
        };
        vec![Expr { place, kind }]
    }

    fn peek(&self) -> Option<&'r Kind<'r>> {
        self.pieces.first().map(|piece| &piece.kind)
    }

    fn skip(&mut self, count: usize) {
        let (read, rest) = self.pieces.split_at(count);
        self.pieces = rest;
        self.last = read.last().map_or(self.last.clone(), |piece| piece.range.clone());
    }

    fn eat(&mut self, mark: char) -> bool {
        let found = self.peek() == Some(&Kind::Mark(mark));
        self.skip(usize::from(found));
        found
    }

    fn expected(&mut self, what: &str) -> Box<Diagnostic> {
        let Some(Piece { kind, range, .. }) = self.pieces.first() else {
            return self.source.error(self.last.clone(), format!("expected {what} after this"));
        };
        let found = &self.text[range.clone()];
        let error = self.source.error(range.clone(), format!("expected {what}, found `{found}`"));
        let help = match kind {
            Kind::Mark('/' | '!') => "write `|` between alternatives, and quote what is a token",
            Kind::Mark('.' | ';') => {
                "if this ends the rule, only a comment or another rule may follow on its line; if it is a token, quote it"
            }
            Kind::Directive("prec") => {
                "`%prec` goes at the end of one of the rule's own alternatives"
            }
            _ => "if it is a token, quote it",
        };
        error.help(help).into()
    }
}

fn is_number(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether the text starts with a comment such as `/* empty */`.
fn says_empty(comment: &str) -> bool {
    let comment =
        comment.chars().take(40).take_while(|&c| c != '\n').collect::<String>().to_lowercase();
    ["empty", "nothing", "epsilon", "ε"].iter().any(|word| comment.contains(word))
}

fn size<'e>(exprs: impl IntoIterator<Item = &'e Expr>) -> usize {
    exprs.into_iter().map(|expr| 1 + size(expr.children())).sum()
}
