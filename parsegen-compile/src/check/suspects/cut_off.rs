//! A name that is cut off, because a soft keyword or a contextual token takes its text where both fit.

use parsegen_core::diagnostic::{Diagnostic, Place};
use parsegen_core::grammar::{TokenId, TokenSet};
use parsegen_core::util::Id;
use parsegen_core::written::AlternativeId;

use parsegen_runtime::ErrorKind;

use super::{Progress, Suspects, pursue};
use crate::check::checker::{Checker, STEPS_PER_TOKEN};
use crate::check::loss::{Cause, Loss};
use crate::check::quoted;
use crate::check::remedy::{Remedy, declares};
use crate::check::search::{Catch, Outcome, Sentence, Trap, TrapState};
use crate::lexer::{LexemeId, State};
use crate::run::Move;

/// The places that are looked at for each suspect, and the tokens that may follow the name in each.
const MAX_PLACES: usize = 6;
const MAX_FOLLOWERS: usize = 6;

pub fn find(checker: &Checker, losses: &mut Vec<Loss>) {
    let mut suspects = soft_keywords(checker);
    suspects.extend(contextual_tokens(checker));
    suspects.retain(|it| !it.forks() && !(checker.is_allowed)(it.place));
    search(checker, suspects, losses);
}

/// A keyword that forks cuts nothing off, but a text may have a best reading both ways.
pub fn ambiguities(checker: &Checker) -> Vec<Diagnostic> {
    let mut losses = Vec::new();
    if checker.grammar.tokens.iter().any(|token| token.is_fork) && checker.has_parser() {
        search(
            checker,
            soft_keywords(checker).into_iter().filter(CutOff::forks).collect(),
            &mut losses,
        );
    }
    let error = |Loss { text, cause, .. }| {
        let note = format!("{} has two parses: {}.", quoted(&text), cause.reason);
        Diagnostic::error(cause.place, cause.title).note(note).help(cause.advice)
    };
    losses.into_iter().map(error).collect()
}

fn search(checker: &Checker, suspects: Vec<CutOff>, losses: &mut Vec<Loss>) {
    let mut steps = 2 * checker.steps();
    for suspect in suspects {
        let Some(meetings) = checker.meetings().filter(|_| steps > 0) else { return };
        let after_taker = &checker.analysis.sets.after_token(checker.grammar, suspect.taker);
        let (mut suspect, mut places) = (suspect, 0);
        meetings.visit(
            [suspect.taker, suspect.name],
            checker.shortest(),
            &mut steps,
            &mut |mut start, steps| {
                (places, suspect.is_lost) = (places + 1, false);
                start.tokens.push(suspect.name);
                // What can never follow the keyword is sure to show a loss, however many others come first.
                for spared in [Some(after_taker), None] {
                    suspect.spared = spared;
                    pursue(checker, &mut suspect, Some(&start), steps, losses);
                }
                suspect.is_lost || places == MAX_PLACES
            },
        );
    }
}

/// As a trap it catches whatever follows the name, with a state for each token.
#[derive(Clone, Copy)]
struct CutOff<'a> {
    checker: &'a Checker<'a>,
    place: Place,
    taker: TokenId,
    name: TokenId,
    /// A text of both.
    text: &'a [u8],
    is_lost: bool,
    /// Followers that it does not catch.
    spared: Option<&'a TokenSet>,
}

fn soft_keywords<'a>(checker: &'a Checker<'a>) -> Vec<CutOff<'a>> {
    let Checker { written, grammar, writer, .. } = checker;
    let suspect = |taker: TokenId| {
        let token = &grammar.tokens[taker];
        let declared =
            written.softs.iter().flat_map(|soft| &soft.keywords).find(|it| declares(it, token));
        let text = &writer.samples[*writer.lexemes[taker].first()?];
        Some(CutOff {
            checker,
            place: declared?.place,
            taker,
            name: token.fallback?,
            text,
            is_lost: false,
            spared: None,
        })
    };
    grammar.soft_keywords().iter().filter_map(suspect).collect()
}

/// A contextual literal is like a soft keyword. A contextual pattern is meant to win where it fits, so
/// it is a suspect only if it leaves the other token no text at all.
fn contextual_tokens<'a>(checker: &'a Checker<'a>) -> Vec<CutOff<'a>> {
    let Checker { lexer, writer, .. } = checker;
    let (lexemes, dfa, mut suspects) = (&lexer.lexemes, &lexer.dfa, Vec::new());
    let matches = |id: LexemeId, text: &[u8]| {
        dfa.states[dfa.walk(lexer.start_of(id), text)].matches.contains(&id)
    };
    for rival in dfa.rivals.iter().map(|it| it.lexeme).filter(|&it| lexemes[it].is_contextual) {
        let (own, mut partners) = (&lexemes[rival], None);
        let Some(taker) = own.token else { continue };
        for other in lexer
            .lexeme_ids()
            .filter(|&it| lexemes[it].mode == own.mode && lexemes[it].order() < own.order())
        {
            let text = &writer.samples[if own.literal.is_some() { rival } else { other }];
            let Some(name) =
                lexemes[other].token.filter(|_| matches(other, text) && matches(rival, text))
            else {
                continue;
            };
            let partners =
                partners.get_or_insert_with(|| checker.meetings().map(|it| it.partners(taker)));
            let is_left = |first: &State, second: &State| {
                first.accepts == Some(other) && second.accepts.is_none()
            };
            let starts = [lexer.start_of(other), lexer.start_of(rival)];
            if partners.as_ref().is_some_and(|it| it.contains(name))
                && (own.literal.is_some()
                    || dfa.text_for_both(starts, &|_| true, &is_left).is_none())
            {
                suspects.push(CutOff {
                    checker,
                    place: own.place,
                    taker,
                    name,
                    text,
                    is_lost: false,
                    spared: None,
                });
            }
        }
    }
    suspects
}

impl CutOff<'_> {
    fn forks(&self) -> bool {
        self.checker.grammar.tokens[self.taker].is_fork
    }

    fn names(&self) -> [&str; 2] {
        let Checker { lexer, writer, .. } = self.checker;
        [self.taker, self.name].map(|it| &*lexer.lexemes[writer.lexemes[it][0]].name)
    }

    /// The sentence has the name where the text has the keyword.
    fn ambiguity(&self, Sentence { entry, tokens }: &Sentence, text: &[u8]) -> Option<Cause> {
        let (parser, [keyword, name]) = (self.checker.parser(), self.names());
        let is_tied = parser
            .parse_text(*entry, text, drop)
            .is_err_and(|it| it.kind() == ErrorKind::Ambiguous)
            && parser.parse_tokens(*entry, tokens, drop).is_ok();
        is_tied.then(|| Cause {
            place: self.place,
            title: format!("ambiguous grammar: {keyword} can also be {name} to the end of a text"),
            reason: format!("one with {keyword}, and one with {name} in its place"),
            remedies: Vec::new(),
            advice: "put `#[prefer]` before the alternative that should win",
        })
    }
}

impl Trap for CutOff<'_> {
    fn step(&mut self, _: TrapState, token: TokenId) -> Vec<Outcome> {
        let is_spared = self.spared.is_some_and(|spared| spared.contains(token));
        Vec::from_iter((!is_spared).then(|| Outcome::Caught(TrapState::new(token.index()))))
    }
}

impl Suspects for CutOff<'_> {
    fn is_over(&self, progress: Progress) -> bool {
        self.is_lost || progress.caught > MAX_FOLLOWERS
    }

    fn judge(
        &mut self,
        Catch { sentence, index, .. }: &Catch,
        steps: &mut usize,
    ) -> Option<(Vec<u8>, Cause)> {
        let (Self { checker, place, taker, name, text, .. }, index) = (*self, index - 1);
        let draft = checker.writer.write(&sentence.tokens).respelled(index, text);
        if self.forks() {
            *steps = steps.saturating_sub(STEPS_PER_TOKEN * sentence.tokens.len());
            let cause = self.ambiguity(sentence, &draft.text())?;
            self.is_lost = true;
            return Some((draft.text(), cause));
        }
        let with_taker =
            Sentence { tokens: [&sentence.tokens[..index], &[taker]].concat(), ..*sentence };
        if checker.confirm(sentence, &draft, steps)? != index || !checker.takes(&with_taker) {
            return None;
        }
        self.is_lost = true;
        let alternative = alternative_of(checker, sentence, index);
        let remedy = alternative.map(|alternative| Remedy::AlsoKeyword {
            alternative,
            keyword: taker,
            name,
        });
        let may_fork =
            checker.grammar.tokens[taker].fallback.is_some() && checker.written.method.can_fork();
        let mut remedies = Vec::from_iter(remedy);
        // It mends all places at once, and such a grammar pays for forks anyway.
        let rank = if checker.analysis.has_forks() { 0 } else { remedies.len() };
        remedies.splice(rank..rank, may_fork.then_some(Remedy::Fork(taker)));
        let [taker, name] = self.names();
        let cause = Cause {
            place,
            title: format!("{taker} cuts off {name} where both fit"),
            reason: format!("{} is always read as {taker} there", quoted(text)),
            remedies,
            advice: "the next token does not tell the two apart there; reserve the word, or change the rules so that only one fits",
        };
        Some((draft.text(), cause))
    }
}

/// The alternative that has the token at this index as one of its own parts.
fn alternative_of(checker: &Checker, sentence: &Sentence, index: usize) -> Option<AlternativeId> {
    let (mut stack, mut found) = (Vec::new(), None);
    let outcome =
        checker.parser().parse_tokens(sentence.entry, &sentence.tokens, |step| match step {
            Move::Shift { span, .. } => stack.push(span.start == index),
            Move::Reduce { production, .. } => {
                let production = &checker.grammar.productions[production];
                if stack.drain(stack.len() - production.symbols.len()..).any(|is_it| is_it) {
                    found = Some(production.alternative);
                }
                stack.push(false);
            }
            Move::Predict { .. } => {}
        });
    outcome.ok().and(found)
}
