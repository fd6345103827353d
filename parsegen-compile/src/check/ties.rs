//! Finds the lexemes that match one text, with nothing to say which of them wins.

use parsegen_core::diagnostic::Diagnostic;
use parsegen_core::grammar::TokenId;
use parsegen_core::util::{Set, ids};

use super::checker::Checker;
use super::remedy::{Remedy, Trials};
use super::search::Sentence;
use super::{quoted, suspects};
use crate::lexer::{Lexeme, LexemeId, State, StateId};

pub struct Tie {
    lexemes: [LexemeId; 2],
    text: Vec<u8>,
    /// For contextual tokens: what the parser has read when it can take both.
    start: Option<Sentence>,
}

pub fn find(checker: &Checker) -> Vec<Tie> {
    let (lexemes, dfa) = (&checker.lexer.lexemes, &checker.lexer.dfa);
    let (mut ties, mut seen) = (Vec::new(), Set::default());
    // A mode has copies of the lexemes of one that it extends.
    let mut is_new =
        |pair: [LexemeId; 2]| seen.insert(pair.map(|it| (lexemes[it].place, lexemes[it].token)));
    for (id, state) in ids::<StateId>(dfa.states.len()).zip(&dfa.states) {
        if let (Some(first), Some(second)) = (state.accepts, state.tie)
            && is_new([first, second])
        {
            ties.push(Tie { lexemes: [first, second], text: dfa.text_to(id), start: None });
        }
    }
    for (index, rival) in dfa.rivals.iter().enumerate() {
        let own = &lexemes[rival.lexeme];
        let earlier = dfa.rivals[..index].iter().filter(|it| may_tie(own, &lexemes[it.lexeme]));
        let ordinary = (!own.is_contextual).then_some(own.mode);
        for automaton in earlier.map(|it| it.automaton).chain(ordinary) {
            let ties_with =
                |state: &State| state.accepts.is_some_and(|it| may_tie(own, &lexemes[it]));
            let starts = [dfa.starts[rival.automaton], dfa.starts[automaton]];
            let is_tied =
                |first: &State, second: &State| first.accepts.is_some() && ties_with(second);
            let found = dfa.text_for_both(starts, &|it| it != StateId::DEAD, &is_tied);
            let Some((text, [_, state])) = found else { continue };
            let pair = [dfa.states[state].accepts.unwrap_or(rival.lexeme), rival.lexeme];
            let start = own.is_contextual.then(|| meeting(checker, pair));
            if !matches!(start, Some(None)) && is_new(pair) {
                ties.push(Tie { lexemes: pair, text, start: start.flatten() });
            }
        }
    }
    ties
}

/// Skips may tie with each other, and a tie goes to a contextual token.
fn may_tie(first: &Lexeme, second: &Lexeme) -> bool {
    (first.mode, first.rank(), first.is_contextual)
        == (second.mode, second.rank(), second.is_contextual)
        && first.token.or(second.token).is_some()
}

/// The start of a sentence after which the parser can take both lexemes' tokens.
fn meeting(checker: &Checker, pair: [LexemeId; 2]) -> Option<Sentence> {
    let [first, second] = pair.map(|it| checker.lexer.lexemes[it].token);
    checker.meeting([first?, second?])
}

impl Tie {
    pub fn error(&self, checker: &Checker, all: &[Self], trials: &mut Trials) -> Diagnostic {
        let [first, second] = self.lexemes.map(|it| &checker.lexer.lexemes[it]);
        let title = format!("{} and {} both match {}", first.name, second.name, quoted(&self.text));
        let mut error = Diagnostic::error(first.place.max(second.place), title);
        if let Some(start) = &self.start {
            let place = match checker.writer.write(&start.tokens).text() {
                text if text.is_empty() => "at the start of the text".to_owned(),
                text => format!("after {}", quoted(&text)),
            };
            error = error
                .note(format!("Both are `#[contextual]`, but the parser can take either {place}."));
        }
        match self.remedy(checker, all, trials) {
            Some(remedy) => error.help(remedy.help(checker)).help(
                "or make them differ, or put `#[priority(1)]` before one; the other then never gets that text",
            ),
            None => error.help("make them differ, or put `#[priority(1)]` before the one that should win"),
        }
    }

    /// The tokens to make contextual, so that the tie is gone and neither loses a text.
    fn remedy(&self, checker: &Checker, all: &[Self], trials: &mut Trials) -> Option<Remedy> {
        let tokens = |tie: &Self| -> Vec<TokenId> {
            let lexemes = tie.lexemes.iter().map(|&it| &checker.lexer.lexemes[it]);
            lexemes.filter(|it| !it.is_contextual).filter_map(|it| it.token).collect()
        };
        // Where both fit, `#[contextual]` would be no better than a priority.
        if meeting(checker, self.lexemes).is_some() {
            return None;
        }
        let own = tokens(self);
        let singles = own.iter().rev().map(|&token| vec![token]);
        let mut choices = singles.chain((own.len() > 1).then(|| own.clone()));
        let works = |chosen: &Vec<TokenId>| {
            // The other ties must be out of the way for the trial.
            let is_open = |pair: &Vec<TokenId>| !pair.iter().any(|it| chosen.contains(it));
            let others =
                all.iter().map(tokens).filter(is_open).filter_map(|pair| pair.last().copied());
            let remedy = Remedy::Contextual(others.chain(chosen.clone()).collect());
            let places = self.lexemes.map(|it| checker.lexer.lexemes[it].place);
            let is_harmless = |edited: &Checker| {
                suspects::losses(edited).iter().all(|it| !places.contains(&it.cause.place))
            };
            trials.run(checker, &remedy, &is_harmless)
        };
        choices.find(works).map(Remedy::Contextual)
    }
}
