//! Parses an input with the runtime's own drivers, and keeps what there is to show of it.

pub mod derivation;
mod outline;
mod recover;
mod trace;
mod tree;
mod words;

use std::borrow::Cow;
use std::ops::Range;

use parsegen_compile::run::{self, Move, ParseError, Span};
use parsegen_core::diagnostic::Diagnostic;
use parsegen_core::grammar::TokenId;
use parsegen_core::method::Table;
use parsegen_core::util::text::visible;
use parsegen_core::written::Input;
use parsegen_explain as explain;

pub use outline::Outline;
pub use recover::{Mistake, Recovery};
pub use trace::{Step, Trace};
pub use tree::Tree;

use self::words::Vocabulary;
use crate::failure::{Failure, Outcome};
use crate::read::{Source, Width, decode};
use crate::subject::Subject;
use crate::{console, verdict};

pub struct Parser<'s> {
    subject: &'s Subject,
    runtime: run::Parser,
    pub vocabulary: Vocabulary<'s>,
}

pub struct Parse {
    pub entry: usize,
    /// The input, and then its end. What is no token is `None`, and nothing follows it.
    pub tokens: Vec<Option<TokenId>>,
    /// How to show each of those.
    pub words: Vec<String>,
    pub moves: Vec<Move>,
    /// After a rejection, its roots are what was on the stack.
    pub tree: Tree,
    pub rejection: Option<Rejection>,
}

pub struct Rejection {
    pub problem: Problem,
    /// With the line of the input, for standard error.
    pub rendered: String,
}

pub struct Problem {
    pub diagnostic: Diagnostic,
    pub range: Range<usize>,
    pub expected: Vec<String>,
}

impl<'s> Parser<'s> {
    /// Conflicts are settled as yacc settles them. Left recursion cannot be.
    pub fn new(subject: &'s Subject) -> Outcome<Self> {
        let Subject { document, analysis, lexer } = subject;
        let is_ll = matches!(analysis.table, Table::Ll(_));
        if !analysis.table.is_usable(analysis.table.counts()) {
            let (title, summary) = (subject.method().title(), verdict::summary(analysis));
            let help = if is_ll { "; try `--algorithm ll1-rewrite`" } else { "" };
            return Err(Failure::refused(format!("there is no {title} parser: {summary}{help}")));
        }
        let runtime = run::Parser::new(&document.grammar, analysis, lexer.as_ref());
        Ok(Self { subject, runtime, vocabulary: Vocabulary::new(&analysis.grammar) })
    }

    /// `name` is what an error calls the input.
    pub fn parse(&self, entry: usize, name: &str, input: &[u8]) -> Outcome<Parse> {
        let text = &*self.text(entry, name, input)?;
        let mut moves = Vec::new();
        let (lexed, error) = if self.subject.lexer.is_some() {
            let error = self.runtime.parse_text(entry, text, |step| moves.push(step)).err();
            (self.lex(entry, text), error.map(|error| Problem::of(&error, range(error.span()))))
        } else {
            self.parse_words(entry, &String::from_utf8_lossy(text), &mut moves)
        };
        let rejection =
            error.map(|problem| Rejection { rendered: render(&[&problem], name, text), problem });
        Ok(self.assemble(entry, text, lexed, moves, rejection))
    }

    /// The input as the parser is to get it. UTF-16 becomes UTF-8, unless the parser takes the bytes
    /// as they are: a binary format may start like a byte-order mark, and text may hold zeros.
    fn text<'i>(&self, entry: usize, name: &str, input: &'i [u8]) -> Outcome<Cow<'i, [u8]>> {
        let is_accepted = || self.runtime.parse_text(entry, input, |_| {}).is_ok();
        let decoded = || Ok(decode(input).into_bytes().into());
        match (self.subject.document.grammar.input, Width::of(input)) {
            (Input::Tokens, _) | (Input::Str, Width::Marked) => decoded(),
            (Input::Str, Width::Likely) if str::from_utf8(input).is_err() || !is_accepted() => {
                decoded()
            }
            (Input::Str, _) => (str::from_utf8(input).map(|_| input.into()))
                .map_err(|error| Failure::refused(format!("{name} is not UTF-8 text: {error}"))),
            (Input::Bytes, Width::Marked) if !is_accepted() => {
                console::warning(&format!(
                    "{name} is UTF-16 or UTF-32, and is parsed as UTF-8; the generated parser would refuse its bytes"
                ));
                decoded()
            }
            (Input::Bytes, _) => Ok(input.into()),
        }
    }

    pub fn lex(&self, entry: usize, text: &[u8]) -> Vec<Lexed> {
        self.runtime
            .lex(entry, text)
            .into_iter()
            .map(|(token, span)| (token, range(span)))
            .collect()
    }

    /// The moves on a row of tokens, if it is accepted.
    pub fn moves(&self, entry: usize, tokens: &[TokenId]) -> Option<Vec<Move>> {
        let mut moves = Vec::new();
        let outcome = self.runtime.parse_tokens(entry, tokens, |step| moves.push(step));
        outcome.ok().map(|()| moves)
    }

    fn parse_words(
        &self,
        entry: usize,
        text: &str,
        moves: &mut Vec<Move>,
    ) -> (Vec<Lexed>, Option<Problem>) {
        let lexed = self.vocabulary.read(text);
        let tokens: Vec<TokenId> = lexed.iter().filter_map(|word| word.0).collect();
        if let Some(problem) = self.unknown_word(text, &lexed) {
            return (lexed, Some(problem));
        }
        let error = self.runtime.parse_tokens(entry, &tokens, |step| moves.push(step)).err();
        let end = text.trim_end().len();
        let range = |at: usize| lexed.get(at).map_or(end..end, |word| word.1.clone());
        let problem = error.map(|error| Problem::of(&error, range(error.span().start)));
        (lexed, problem)
    }

    fn unknown_word(&self, text: &str, lexed: &[Lexed]) -> Option<Problem> {
        let (None, range) = lexed.last()?.clone() else { return None };
        let word = &text[range.clone()];
        let title = format!("`{word}` is not a token of this grammar");
        let diagnostic =
            Diagnostic::error(<_>::default(), title).suggest(word, self.vocabulary.spellings());
        Some(Problem { diagnostic, range, expected: Vec::new() })
    }

    fn assemble(
        &self,
        entry: usize,
        text: &[u8],
        mut lexed: Vec<Lexed>,
        moves: Vec<Move>,
        rejection: Option<Rejection>,
    ) -> Parse {
        let grammar = &self.subject.analysis.grammar;
        if lexed.last().is_none_or(|last| last.0.is_some()) {
            lexed.push((Some(TokenId::END), text.len()..text.len()));
        }
        let source =
            |range: &Range<usize>| String::from_utf8_lossy(&text[range.clone()]).into_owned();
        let (mut tree, mut position) = (Tree::default(), 0);
        for &step in &moves {
            match step {
                Move::Shift { token, .. } => {
                    // The parser may have taken a soft keyword for a name.
                    lexed[position].0 = Some(token);
                    let range = lexed[position].1.clone();
                    let is_pattern =
                        self.subject.lexer.is_some() && grammar.tokens[token].literal.is_none();
                    tree.shift(token, is_pattern.then(|| source(&range)), range);
                    position += usize::from(token != TokenId::END);
                }
                Move::Reduce { production, .. } => tree.reduce(grammar, production),
                Move::Predict { .. } => {}
            }
        }
        let word = |(token, range): &Lexed| match *token {
            Some(token) if self.subject.lexer.is_none() || range.is_empty() => {
                explain::word(grammar, token).to_owned()
            }
            _ => visible(source(range).chars().take(24)),
        };
        let (tokens, words) = lexed.iter().map(|each| (each.0, word(each))).unzip();
        Parse { entry, tokens, words, moves, tree, rejection }
    }
}

/// A token, or `None` for text that is no token, and its bytes in the input.
type Lexed = (Option<TokenId>, Range<usize>);

impl Problem {
    fn of(error: &ParseError, range: Range<usize>) -> Self {
        let expected = error.expected().map(|token| token.to_string()).collect();
        Self { diagnostic: Diagnostic::error(<_>::default(), error.message()), range, expected }
    }
}

/// Draws each problem with its line of the text.
fn render(problems: &[&Problem], name: &str, text: &[u8]) -> String {
    // Bytes that are no text are replaced one for one, so that offsets hold.
    let has_ranges = |text: &String| problems.iter().all(|it| text.get(it.range.clone()).is_some());
    let shown = String::from_utf8(text.to_vec()).ok().filter(has_ranges);
    let ascii =
        || text.iter().map(|&byte| if byte.is_ascii() { byte.into() } else { '?' }).collect();
    let mut source = Source::new(name);
    source.set_text(shown.unwrap_or_else(ascii));
    let placed = |problem: &&Problem| {
        let mut diagnostic = problem.diagnostic.clone();
        diagnostic.place = source.place(problem.range.clone());
        diagnostic
    };
    let diagnostics: Vec<Diagnostic> = problems.iter().map(placed).collect();
    source.render_all(&diagnostics, console::colour())
}

fn range(span: Span) -> Range<usize> {
    span.start..span.end
}
