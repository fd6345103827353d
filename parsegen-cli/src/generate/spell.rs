//! From a row of tokens to a text that is cut into just those tokens.

use fastrand::Rng;
use parsegen_compile::lexer::{Lexeme, LexemeId, Lexer, Spacing, StateId, modes};
use parsegen_core::grammar::{Grammar, TokenId};
use parsegen_core::written::Input;

use super::sample::{Boldness, sample};
use crate::parse::Parser;
use crate::subject::Subject;

/// Tries for one token, with other texts and separators.
const TRIES: usize = 40;

pub struct Speller<'s> {
    subject: &'s Subject,
    grammar: &'s Grammar,
    parser: &'s Parser<'s>,
    /// For each token, one for each mode that has it.
    lexemes: Vec<Vec<LexemeId>>,
    skips: Vec<LexemeId>,
    /// For each lexeme, a text that it wins if it wins any.
    samples: Vec<Vec<u8>>,
}

/// A text being written.
#[derive(Default)]
struct Draft {
    text: Vec<u8>,
    /// The current one is last.
    modes: Vec<usize>,
    /// Where the last lexeme starts, and which it is.
    last: Option<(usize, LexemeId)>,
    /// What the textless tokens since then ask for.
    gap: Option<Vec<u8>>,
}

impl<'s> Speller<'s> {
    pub fn new(subject: &'s Subject, parser: &'s Parser<'s>) -> Self {
        let grammar = &subject.analysis.grammar;
        let (mut lexemes, mut skips, mut samples) = Default::default();
        if let Some(lexer) = &subject.lexer {
            ((lexemes, skips), samples) = (lexer.by_token(grammar), lexer.samples());
            skips.retain(|&id| lexer.lexemes[id].hook.is_none());
        }
        Self { subject, grammar, parser, lexemes, skips, samples }
    }

    /// Whether only the user's code knows which texts are this token.
    pub fn needs_code(&self, token: TokenId) -> bool {
        let Some(lexer) = &self.subject.lexer else { return false };
        let is_hooked = |&id: &LexemeId| lexer.lexemes[id].hook.is_some();
        self.grammar.tokens[token].base.is_some() || self.lexemes[token].iter().any(is_hooked)
    }

    /// `None` if some token could not be written where it stands.
    pub fn spell(&self, entry: usize, tokens: &[TokenId], rng: &mut Rng) -> Option<Vec<u8>> {
        let Some(lexer) = &self.subject.lexer else {
            let words: Vec<&str> =
                tokens.iter().map(|&it| self.parser.vocabulary.spell(it)).collect();
            return Some(words.join(" ").into_bytes());
        };
        let lexed_as = |&token: &TokenId| self.grammar.tokens[token].base.unwrap_or(token);
        let tokens: Vec<TokenId> = tokens.iter().map(lexed_as).collect();
        let mut draft = Draft { modes: vec![lexer.start_mode], ..Draft::default() };
        let (mut spacing, has_text) =
            (Spacing::default(), |it: &TokenId| self.grammar.tokens[*it].textless.is_none());
        for row in tokens.split_inclusive(has_text) {
            let Some((&token, textless)) = row.split_last().filter(|it| has_text(it.0)) else {
                break;
            };
            draft.gap = spacing.gap(self.grammar, textless);
            if !(0..TRIES).any(|attempt| self.try_token(lexer, &mut draft, token, attempt, rng)) {
                return None;
            }
        }
        // The checks above look only one lexeme back. The real lexer has the last word.
        let lexed = self.parser.lex(entry, &draft.text).into_iter().map(|found| found.0);
        lexed.eq(tokens.into_iter().map(Some)).then_some(draft.text)
    }

    fn try_token(
        &self,
        lexer: &Lexer,
        draft: &mut Draft,
        token: TokenId,
        attempt: usize,
        rng: &mut Rng,
    ) -> bool {
        let mode = draft.modes[draft.modes.len() - 1];
        let is_here = |id: &LexemeId| lexer.lexemes[*id].mode == mode;
        let skips = self.skips.iter().copied().filter(is_here);
        let (plain, changing): (Vec<_>, Vec<_>) =
            skips.partition(|&id| lexer.lexemes[id].is_plain());
        let Some(id) = self.lexemes[token].iter().copied().find(is_here) else {
            // A skip may lead to a mode that has the token.
            if let Some(skip) = rng.choice(changing) {
                self.append(lexer, draft, skip, &self.text_for(lexer, skip, attempt, rng));
            }
            return false;
        };
        let text = self.text_for(lexer, id, attempt, rng);
        let is_literal = lexer.lexemes[id].literal.is_some();
        if !is_literal
            && (self.longest(lexer, lexer.start_of(id), &text) != Some((id, text.len()))
                || is_keyword(lexer, id, &text))
        {
            return false;
        }
        // A space where that is skipped. Failing that nothing, or whatever else is skipped.
        let (mut separator, start) =
            (draft.gap.clone().unwrap_or_default(), lexer.dfa.starts[mode]);
        if draft.last.is_some() && draft.gap.is_none() && lexer.lexemes[id].is_line_start {
            separator.push(b'\n');
        } else if draft.last.is_some() && draft.gap.is_none() {
            let space =
                plain.iter().find(|&&skip| self.longest(lexer, start, b" ") == Some((skip, 1)));
            match (attempt % 3, space, rng.choice(&plain)) {
                (0, Some(_), _) => separator.push(b' '),
                (2, _, Some(&skip)) => separator = self.text_for(lexer, skip, attempt, rng),
                _ => {}
            }
        }
        let both = [&separator[..], &text].concat();
        let is_skipped = |(skip, length)| plain.contains(&skip) && length == separator.len();
        let is_known = separator.is_empty() || draft.gap.is_some();
        if self.runs_on(lexer, draft, &both)
            || !(is_known || self.longest(lexer, start, &both).is_some_and(is_skipped))
        {
            return false;
        }
        draft.text.extend(separator);
        self.append(lexer, draft, id, &text);
        true
    }

    fn text_for(&self, lexer: &Lexer, id: LexemeId, attempt: usize, rng: &mut Rng) -> Vec<u8> {
        let Lexeme { literal, token, hir, .. } = &lexer.lexemes[id];
        let declarations = token.iter().flat_map(|&token| &self.grammar.tokens[token].declarations);
        let mut declared = declarations.map(|&index| &self.subject.document.grammar.tokens[index]);
        match attempt * 4 / TRIES {
            _ if literal.is_some() => self.samples[id].clone(),
            0 if declared.any(|token| token.conversion.is_some()) => {
                sample(hir, Boldness::Timid, rng)
            }
            0 | 1 => sample(hir, Boldness::Modest, rng),
            2 => sample(hir, Boldness::Bold, rng),
            _ => self.samples[id].clone(),
        }
    }

    fn append(&self, lexer: &Lexer, draft: &mut Draft, id: LexemeId, text: &[u8]) {
        draft.last = Some((draft.text.len(), id));
        draft.text.extend(text);
        modes::apply(lexer.lexemes[id].change, &mut draft.modes);
    }

    /// Whether the last lexeme would take some of `next` too.
    fn runs_on(&self, lexer: &Lexer, draft: &Draft, next: &[u8]) -> bool {
        let Some((start, id)) = draft.last else { return false };
        let last = &draft.text[start..];
        let longest = self.longest(lexer, lexer.start_of(id), &[last, next].concat());
        longest.is_some_and(|it| it.1 > last.len())
    }

    /// The longest match at the start of `text`, and its length. A keyword counts as its host.
    fn longest(&self, lexer: &Lexer, start: StateId, text: &[u8]) -> Option<(LexemeId, usize)> {
        let members: Vec<(u32, usize)> = match self.subject.document.grammar.input {
            Input::Bytes => text.iter().map(|&byte| (byte.into(), 1)).collect(),
            _ => String::from_utf8_lossy(text).chars().map(|c| (c.into(), c.len_utf8())).collect(),
        };
        let (mut state, mut length, mut longest) = (start, 0, None);
        for (member, size) in members {
            (state, length) = (lexer.dfa.step(state, member), length + size);
            longest = lexer.dfa.states[state].accepts.map(|id| (id, length)).or(longest);
        }
        longest
    }
}

fn is_keyword(lexer: &Lexer, host: LexemeId, text: &[u8]) -> bool {
    let keywords = lexer.keywords.all.iter().filter(|keyword| keyword.host == host);
    let mut literals =
        keywords.filter_map(|keyword| lexer.lexemes[keyword.lexeme].literal.as_ref());
    literals.any(|literal| literal.text.as_bytes().eq_ignore_ascii_case(text))
}
