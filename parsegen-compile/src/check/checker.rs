//! What the checks share, most of it made only if a suspect needs it.

use std::cell::OnceCell;

use parsegen_core::analysis::Analysis;
use parsegen_core::grammar::{Grammar, TokenId};
use parsegen_core::sets::shapes;
use parsegen_core::shortest::{FAR, Shortest};
use parsegen_core::written;

use super::IsAllowed;
use super::meetings::{Meetings, Survey};
use super::search::{Search, Sentence};
use super::writer::{Draft, Writer};
use crate::Compiled;
use crate::lexer::{LexemeId, Lexer};
use crate::pack::{Packed, pack};
use crate::run::Parser;

/// What it costs to put one token through the lexer and the parser, in steps of a search.
pub const STEPS_PER_TOKEN: usize = 4;

/// The most reductions that it may take to match no text.
const MAX_EMPTY_MOVES: usize = 10_000;

pub struct Checker<'a> {
    pub written: &'a written::Grammar,
    pub analysis: &'a Analysis,
    pub grammar: &'a Grammar,
    pub lexer: &'a Lexer,
    pub is_allowed: IsAllowed<'a>,
    pub writer: Writer<'a>,
    packed: &'a OnceCell<Packed>,
    shortest: OnceCell<Shortest>,
    survey: OnceCell<Option<Survey>>,
    has_parser: OnceCell<bool>,
    parser: OnceCell<Parser>,
}

impl<'a> Checker<'a> {
    /// `None` if there is no lexer to check.
    pub fn new(
        written: &'a written::Grammar,
        compiled: &'a Compiled,
        is_allowed: IsAllowed<'a>,
    ) -> Option<Self> {
        Some(Self::of_parts(
            written,
            &compiled.analysis,
            compiled.lexer.as_ref()?,
            &compiled.packed,
            is_allowed,
        ))
    }

    pub fn of_parts(
        written: &'a written::Grammar,
        analysis: &'a Analysis,
        lexer: &'a Lexer,
        packed: &'a OnceCell<Packed>,
        is_allowed: IsAllowed<'a>,
    ) -> Self {
        let (grammar, (shortest, survey, has_parser, parser)) =
            (&analysis.grammar, Default::default());
        let writer = Writer::new(grammar, lexer);
        Self {
            written,
            analysis,
            grammar,
            lexer,
            is_allowed,
            writer,
            packed,
            shortest,
            survey,
            has_parser,
            parser,
        }
    }

    /// Whether there is a parser, and one that is sure to get through a short text.
    pub fn has_parser(&self) -> bool {
        let allowed = self.written.allowed_conflicts.unwrap_or_default().0;
        *self.has_parser.get_or_init(|| {
            self.analysis.table.is_usable(allowed) && !has_vast_empty_rule(self.analysis)
        })
    }

    pub fn parser(&self) -> &Parser {
        let Self { written, analysis, lexer, .. } = *self;
        let packed = || self.packed.get_or_init(|| pack(written, analysis, Some(lexer)));
        self.parser.get_or_init(|| Parser::of_packed(packed(), analysis))
    }

    pub fn meetings(&self) -> Option<Meetings<'_>> {
        let analysis = self.analysis;
        Meetings::new(analysis, self.survey.get_or_init(|| Survey::new(analysis)).as_ref()?)
    }

    /// The start of a sentence after which the parser can take either token.
    pub fn meeting(&self, pair: [TokenId; 2]) -> Option<Sentence> {
        let meetings = self.meetings().filter(|_| self.has_parser())?;
        // A tie is an error, so this search must not give up as soon as those for warnings do.
        let (mut found, mut steps) = (None, 100 * self.steps());
        meetings.visit(pair, self.shortest(), &mut steps, &mut |start, steps| {
            *steps = steps.saturating_sub(100);
            let with = |token| Sentence { tokens: [&start.tokens[..], &[token]].concat(), ..start };
            found = pair.iter().all(|&token| self.takes(&with(token))).then_some(start);
            found.is_some()
        });
        found
    }

    /// Of the texts whose lexing is known without running the user's code. Short tokens count for less.
    pub fn shortest(&self) -> &Shortest {
        let Self { grammar, lexer, writer, .. } = self;
        let weight = |token: TokenId| match &writer.lexemes[token][..] {
            _ if token == TokenId::ERROR || grammar.tokens[token].base.is_some() => FAR,
            all if all.iter().any(|&it| lexer.lexemes[it].hook.is_some()) => FAR,
            [first, ..] => 2 + u32::from(writer.samples[*first].len() > 1),
            [] => u32::from(token != TokenId::END),
        };
        let weights = || grammar.token_ids().map(weight).collect();
        self.shortest
            .get_or_init(|| Shortest::weighing(weights(), grammar.rules.len(), &shapes(grammar)))
    }

    /// Whether the user's code has a say in what becomes of the lexeme's matches.
    pub fn is_left_to_code(&self, id: LexemeId) -> bool {
        let lexeme = &self.lexer.lexemes[id];
        lexeme.hook.is_some()
            || lexeme.token.is_some()
                && self.grammar.tokens.iter().any(|it| it.base == lexeme.token)
    }

    pub fn search<'s>(&'s self, start: Option<&'s Sentence>) -> Search<'s> {
        Search::new(self.grammar, self.shortest(), start)
    }

    /// How many steps each kind of suspect may take. It is enough to go through the grammar twice.
    pub fn steps(&self) -> usize {
        let items: usize = self.grammar.productions.iter().map(|it| it.symbols.len() + 1).sum();
        1500 + 2 * items
    }

    /// Whether the parser takes all of the tokens, though more may have to follow.
    pub fn takes(&self, Sentence { entry, tokens }: &Sentence) -> bool {
        let outcome = self.parser().parse_tokens(*entry, tokens, |_| {});
        outcome.err().is_none_or(|error| error.span().start >= tokens.len())
    }

    /// If the draft is a lost text: the index of the first token that the lexer does not read as written.
    pub fn confirm(&self, sentence: &Sentence, draft: &Draft, steps: &mut usize) -> Option<usize> {
        let (parser, Sentence { entry, tokens }) = (self.parser(), sentence);
        let index = self.first_misread(sentence, draft, steps)?;
        *steps = steps.saturating_sub(2 * STEPS_PER_TOKEN * tokens.len());
        let is_lost = parser.parse_text(*entry, &draft.text(), |_| {}).is_err()
            && parser.parse_tokens(*entry, tokens, |_| {}).is_ok();
        is_lost.then_some(index)
    }

    /// A textless token is given only if the next one fits, so it is that one which is misread.
    pub fn first_misread(
        &self,
        sentence: &Sentence,
        draft: &Draft,
        steps: &mut usize,
    ) -> Option<usize> {
        *steps = steps.saturating_sub(STEPS_PER_TOKEN * sentence.tokens.len());
        let lexed = self.parser().lex(sentence.entry, &draft.text());
        let (mut start, mut end) = (0, 0);
        for word in &draft.words {
            end += word.gap.len() + word.text.len();
            let is_read = |index: usize| {
                lexed.get(index).is_some_and(|it| it.0 == Some(sentence.tokens[index]))
            };
            if !(start..=word.index).all(is_read) || lexed[word.index].1.end != end {
                return Some(word.index);
            }
            start = word.index + 1;
        }
        let kinds = lexed[start..].iter().map(|it| it.0);
        (!kinds.eq(sentence.tokens[start..].iter().copied().map(Some)))
            .then_some(sentence.tokens.len())
    }
}

/// Rules that each use the next twice take exponentially many moves to match nothing.
fn has_vast_empty_rule(Analysis { grammar, sets, .. }: &Analysis) -> bool {
    let empty: Vec<_> =
        grammar.productions.iter().filter(|it| sets.is_nullable(&it.symbols)).collect();
    let (mut moves, mut has_changed) = (vec![0; grammar.rules.len()], true);
    while std::mem::take(&mut has_changed) {
        for production in empty.iter().rev() {
            let own = 1 + production
                .symbols
                .iter()
                .filter_map(|it| it.rule())
                .map(|it| moves[it])
                .sum::<usize>();
            if own > MAX_EMPTY_MOVES {
                return true;
            }
            has_changed |= own > moves[production.rule];
            moves[production.rule] = own.max(moves[production.rule]);
        }
    }
    false
}
