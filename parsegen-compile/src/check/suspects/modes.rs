//! A token that is in no mode that can be active where it is needed.

use parsegen_core::grammar::TokenId;
use parsegen_core::util::{Id, Set};
use parsegen_runtime::__private::format::ModeChange;

use super::{Suspects, pursue};
use crate::check::checker::Checker;
use crate::check::loss::{Cause, Loss};
use crate::check::remedy::{Remedy, mode_name};
use crate::check::search::{Catch, Outcome, Trap, TrapState};
use crate::check::writer::{MAX_MODE_DEPTH, Route};
use crate::lexer::Lexeme;

/// A mode that is entered by mistake lacks nearly every token, and a few are enough to show that.
const MAX_LOSSES_IN_A_MODE: usize = 3;

pub fn find(checker: &Checker, losses: &mut Vec<Loss>) {
    let Checker { lexer, writer, .. } = checker;
    // A mode with nothing but skips is for comments, and the lexer comes back from it.
    let modes =
        (0..lexer.dfa.mode_count).filter(|&it| it == lexer.start_mode || !lexer.is_tokenless(it));
    let count = modes.count();
    if writer.lexemes.iter().any(|lexemes| (1..count).contains(&lexemes.len())) {
        let states = [vec![vec![lexer.start_mode]]].into_iter().collect();
        let (gaps, told, counts) = (Set::default(), Set::default(), vec![0; lexer.dfa.mode_count]);
        let mut trap = Modes { checker, states, gaps, told, counts };
        pursue(checker, &mut trap, None, &mut checker.steps(), losses);
    }
}

struct Modes<'a> {
    checker: &'a Checker<'a>,
    /// Each is the stacks of modes that the lexer can be in.
    states: Set<Vec<Vec<usize>>>,
    /// The states that catch: a token, and a mode that lacks it.
    gaps: Set<(TokenId, usize)>,
    /// Those that a remedy has named.
    told: Set<(TokenId, usize)>,
    /// For each mode, how many losses it has had.
    counts: Vec<usize>,
}

impl Modes<'_> {
    fn outcome(&mut self, state: TrapState, token: TokenId) -> Option<Outcome> {
        let (Checker { writer, grammar, is_allowed, .. }, stacks) =
            (self.checker, &self.states[state.index()]);
        if writer.lexemes[token].is_empty() {
            return Some(Outcome::GoesOn(state));
        }
        let routes: Vec<Route> = stacks.iter().cloned().map(Route::new).collect();
        let next: Vec<_> = writer.advance(&routes, token).into_iter().map(|it| it.modes).collect();
        if next.is_empty() {
            let gap = self.gaps.insert_full((token, *stacks[0].last()?)).0;
            return (!is_allowed(grammar.tokens[token].place))
                .then_some(Outcome::Caught(TrapState::new(gap)));
        }
        let is_shallow = next.iter().all(|stack| stack.len() <= MAX_MODE_DEPTH);
        is_shallow.then(|| Outcome::GoesOn(TrapState::new(self.states.insert_full(next).0)))
    }
}

impl Trap for Modes<'_> {
    fn step(&mut self, state: TrapState, token: TokenId) -> Vec<Outcome> {
        Vec::from_iter(self.outcome(state, token))
    }
}

impl Suspects for Modes<'_> {
    fn judge(&mut self, catch: &Catch, steps: &mut usize) -> Option<(Vec<u8>, Cause)> {
        let (checker, gap @ (token, mode)) = (self.checker, self.gaps[catch.state.index()]);
        let (tokens, Checker { written, grammar, writer, .. }) = (&catch.sentence.tokens, checker);
        let draft = writer.write(tokens);
        if self.told.contains(&gap)
            || self.counts[mode] == MAX_LOSSES_IN_A_MODE
            || checker.confirm(&catch.sentence, &draft, steps)? != catch.index
        {
            return None;
        }
        let lacking =
            draft.words.iter().filter_map(|it| Some((tokens[it.index], it.lacking_mode?)));
        let lacking: Set<_> = lacking.collect();
        self.told.extend(&lacking);
        self.counts[mode] += 1;

        let (name, here) =
            (&checker.lexer.lexemes[writer.lexemes[token][0]].name, mode_name(written, mode));
        let reason = match (mode, &grammar.tokens[token].literal) {
            (0, Some(_)) => format!("a literal that a mode declares is no longer in {here}"),
            _ => format!("the lexer is in {here} when it comes to {name}"),
        };
        let extend = written.modes.get(mode.wrapping_sub(1)).filter(|it| it.parent.is_none());
        let declare = Remedy::Declare(lacking.into_iter().collect());
        let push = unpushed_opener(checker, &tokens[..catch.index]);
        let cause = Cause {
            place: grammar.tokens[token].place,
            title: format!("{name} is needed in {here}, which does not have it"),
            reason,
            remedies: [push, Some(declare), extend.map(|_| Remedy::Extend(mode))]
                .into_iter()
                .flatten()
                .collect(),
            advice: "declare it in that mode too, or leave the mode before it with `#[pop]`",
        };
        Some((draft.text(), cause))
    }
}

/// The lexer leaves a mode too early if a bracket pops that never pushed.
fn unpushed_opener(Checker { lexer, writer, .. }: &Checker, tokens: &[TokenId]) -> Option<Remedy> {
    let lexemes =
        || tokens.iter().flat_map(|&token| &writer.lexemes[token]).map(|&it| &lexer.lexemes[it]);
    lexemes().rev().find_map(|opener| {
        let index =
            "([{".find(|c| opener.literal.as_ref().is_some_and(|it| it.text.ends_with(c)))?;
        let closes = |it: &Lexeme| {
            it.literal.as_ref().is_some_and(|it| it.text.starts_with(&")]}"[index..=index]))
        };
        let is_popped = lexemes()
            .any(|it| (it.mode, it.change) == (opener.mode, ModeChange::Pop) && closes(it));
        (opener.is_plain() && is_popped).then_some(Remedy::Push(opener.token?, opener.mode))
    })
}
