//! A textless token that the rules need where the lexer never gives it.

use parsegen_core::grammar::{Textless, TokenId};
use parsegen_core::util::Id;

use super::{Progress, Suspects, pursue};
use crate::check::checker::Checker;
use crate::check::loss::{Cause, Loss};
use crate::check::remedy::Remedy;
use crate::check::search::{Catch, Outcome, Trap, TrapState};

pub fn find(checker: &Checker, losses: &mut Vec<Loss>) {
    let kinds = [never_skipped, before_the_first_token, after_a_block];
    let mut all: Vec<Pair> = kinds.into_iter().flat_map(|kind| kind(checker)).collect();
    all.retain(|it| !(checker.is_allowed)(it.cause.place));
    if !all.is_empty() {
        pursue(checker, &mut Pairs { checker, all }, None, &mut checker.steps(), losses);
    }
}

/// Two things that cannot stand side by side.
struct Pair {
    first: Side,
    second: Side,
    cause: Cause,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Start,
    Text,
    Textless(TokenId),
}

/// Catches each pair in the state that is its index. Its own state is the last side.
struct Pairs<'a> {
    checker: &'a Checker<'a>,
    all: Vec<Pair>,
}

impl Side {
    fn state(self) -> TrapState {
        TrapState::new(match self {
            Self::Start => 0,
            Self::Text => 1,
            Self::Textless(token) => 2 + token.index(),
        })
    }
}

impl Trap for Pairs<'_> {
    fn step(&mut self, state: TrapState, token: TokenId) -> Vec<Outcome> {
        let grammar = self.checker.grammar;
        let textless = grammar.tokens[token].textless.as_ref();
        let side = if textless.is_some() { Side::Textless(token) } else { Side::Text };
        // An empty block cannot be written either, and would be a poor example.
        let is_empty_block = textless == Some(&Textless::Dedent)
            && grammar
                .built_in(&Textless::Indent)
                .is_some_and(|it| Side::Textless(it).state() == state);
        if token == TokenId::END || is_empty_block {
            return Vec::new();
        }
        match self.all.iter().position(|it| (it.first.state(), it.second) == (state, side)) {
            Some(index) => vec![Outcome::Caught(TrapState::new(index))],
            None => vec![Outcome::GoesOn(side.state())],
        }
    }
}

impl Suspects for Pairs<'_> {
    fn is_over(&self, progress: Progress) -> bool {
        progress.closed == self.all.len()
    }

    fn judge(
        &mut self,
        Catch { sentence, index, state }: &Catch,
        steps: &mut usize,
    ) -> Option<(Vec<u8>, Cause)> {
        let draft = self.checker.writer.write(&sentence.tokens);
        let next_word = draft.words.iter().map(|word| word.index).find(|it| it >= index);
        let misread = self.checker.confirm(sentence, &draft, steps)?;
        (misread == next_word.unwrap_or(sentence.tokens.len()))
            .then(|| (draft.text(), self.all[state.index()].cause.clone()))
    }
}

/// `newline` and `indent` stand for text that some skip must take.
fn never_skipped(Checker { grammar, lexer, .. }: &Checker) -> Vec<Pair> {
    let dfa = &lexer.dfa;
    let is_skipped = |text: &&str| {
        let states = dfa.starts.iter().map(|&start| &dfa.states[dfa.walk(start, text.as_bytes())]);
        states.flat_map(|state| &state.matches).any(|&it| lexer.lexemes[it].token.is_none())
    };
    let needs = [
        (Textless::Newline, &["\n", "\r\n"][..], "a line break", r"\r?\n"),
        (Textless::Indent, &[" ", "\t", "\n ", "\n\t"], "blanks", r"[ \t]+"),
    ];
    let pair = |(textless, texts, what, pattern): (Textless, &[&str], &str, &'static str)| {
        let token = grammar.built_in(&textless).filter(|_| !texts.iter().any(is_skipped))?;
        let name = &grammar.tokens[token].name;
        let cause = Cause {
            place: grammar.tokens[token].place,
            title: format!(
                "`{name}` is never given between two tokens, since no skip takes {what}"
            ),
            reason: format!("`{name}` stands for {what} in the text that is skipped"),
            remedies: vec![Remedy::AddSkip(pattern)],
            advice: "let a skip take that text, or write a token for it in the rules",
        };
        Some(Pair { first: Side::Textless(token), second: Side::Text, cause })
    };
    needs.into_iter().filter_map(pair).collect()
}

fn before_the_first_token(Checker { grammar, analysis, .. }: &Checker) -> Vec<Pair> {
    let is_first = |&token: &TokenId| {
        grammar.entries.iter().any(|it| analysis.sets.first[it.rule].contains(token))
    };
    let pair = |token: TokenId| {
        let name = &grammar.tokens[token].name;
        let cause = Cause {
            place: grammar.tokens[token].place,
            title: format!(
                "a rule needs `{name}` in front of the first token, where none is given"
            ),
            reason: format!("`{name}` stands between two tokens"),
            remedies: Vec::new(),
            advice: "write it after each part, and not before",
        };
        Pair { first: Side::Start, second: Side::Textless(token), cause }
    };
    let built_ins = [Textless::Newline, Textless::Adjacent, Textless::SameLine];
    built_ins.iter().filter_map(|it| grammar.built_in(it)).filter(is_first).map(pair).collect()
}

fn after_a_block(Checker { grammar, analysis, .. }: &Checker) -> Vec<Pair> {
    let Some(newline) = grammar.built_in(&Textless::Newline) else { return Vec::new() };
    let is_before_newline =
        |&it: &TokenId| analysis.sets.after_token(grammar, it).contains(newline);
    let pair = |token: TokenId| {
        let cause = Cause {
            place: grammar.tokens[token].place,
            title: format!(
                "a rule needs `newline` after `{}`, but it comes before",
                grammar.tokens[token].name
            ),
            reason: "a line ends once, and that is before its block opens or closes".to_owned(),
            remedies: Vec::new(),
            advice: "write `newline` only after what does not end in a block: `simple newline`, and `compound` alone",
        };
        Pair { first: Side::Textless(token), second: Side::Textless(newline), cause }
    };
    let changes = [Textless::Indent, Textless::Dedent];
    changes
        .iter()
        .filter_map(|it| grammar.built_in(it))
        .filter(is_before_newline)
        .map(pair)
        .collect()
}
