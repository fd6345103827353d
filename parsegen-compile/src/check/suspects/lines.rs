//! A `newline` that the rules need where the lexer gives none.

use parsegen_core::grammar::{Textless, TokenId};
use parsegen_core::util::Id;

use super::{Progress, Suspects, pursue};
use crate::check::checker::Checker;
use crate::check::loss::{Cause, Loss};
use crate::check::remedy::Remedy;
use crate::check::search::{Catch, Outcome, Trap, TrapState};

pub fn find(checker: &Checker, losses: &mut Vec<Loss>) {
    let Checker { grammar, lexer, compiled, is_allowed, .. } = checker;
    let newline = grammar.built_in(&Textless::Newline);
    let Some(newline) = newline.filter(|&it| !is_allowed(grammar.tokens[it].place)) else { return };
    let (dfa, mut firsts) = (&lexer.dfa, Vec::new());
    let skips = |text: &[u8], start| {
        dfa.states[dfa.walk(start, text)]
            .matches
            .iter()
            .any(|&it| lexer.lexemes[it].token.is_none())
    };
    if !dfa.starts.iter().any(|&start| skips(b"\n", start) || skips(b"\r\n", start)) {
        firsts.push(newline);
    }
    let changes = [Textless::Indent, Textless::Dedent].map(|it| grammar.built_in(&it));
    let is_too_early =
        |&it: &TokenId| compiled.analysis.sets.after_token(grammar, it).contains(newline);
    firsts.extend(changes.into_iter().flatten().filter(is_too_early));
    if !firsts.is_empty() {
        pursue(
            checker,
            &mut Pairs { checker, newline, firsts },
            None,
            &mut checker.steps(),
            losses,
        );
    }
}

/// Catches text after `newline`, and `newline` after `indent` or `dedent`. State *n* + 1 is that after
/// the *n*th of `firsts`.
struct Pairs<'a> {
    checker: &'a Checker<'a>,
    newline: TokenId,
    firsts: Vec<TokenId>,
}

impl Trap for Pairs<'_> {
    fn step(&mut self, state: TrapState, token: TokenId, outcomes: &mut Vec<Outcome>) {
        let is_caught =
            state.index().checked_sub(1).is_some_and(|index| match self.firsts[index] {
                first if first == self.newline => !self.checker.writer.lexemes[token].is_empty(),
                _ => token == self.newline,
            });
        let next = self.firsts.iter().position(|&it| it == token).map_or(0, |index| index + 1);
        outcomes.push(if is_caught {
            Outcome::Caught(state)
        } else {
            Outcome::GoesOn(TrapState::new(next))
        });
    }
}

impl Suspects for Pairs<'_> {
    fn is_over(&self, progress: Progress) -> bool {
        progress.closed == self.firsts.len()
    }

    fn judge(&mut self, catch: &Catch, steps: &mut usize) -> Option<(Vec<u8>, Cause)> {
        let Checker { grammar, writer, .. } = self.checker;
        let draft = writer.write(&catch.sentence.tokens);
        let next_word = draft.words.iter().map(|word| word.index).find(|&it| it >= catch.index);
        if self.checker.confirm(&catch.sentence, &draft, steps)?
            != next_word.unwrap_or(catch.sentence.tokens.len())
        {
            return None;
        }
        let place = grammar.tokens[self.newline].place;
        let cause = match self.firsts[catch.state.index() - 1] {
            first if first == self.newline => Cause {
                place,
                title: "`newline` is given only at the end of the input, since no skip takes a line break".to_owned(),
                reason: "`newline` stands for a line break in the text that is skipped".to_owned(),
                remedies: vec![Remedy::AddSkip(r"\r?\n")],
                advice: "let a skip take line breaks, or use the token for them in place of `newline`",
            },
            first => Cause {
                place,
                title: format!("a rule needs `newline` after `{}`, but it comes before", grammar.tokens[first].name),
                reason: "a line ends once, and that is before its block opens or closes".to_owned(),
                remedies: Vec::new(),
                advice: "write `newline` only after what does not end in a block: `simple newline`, and `compound` alone",
            },
        };
        Some((draft.text(), cause))
    }
}
