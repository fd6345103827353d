//! Writes a sentence down as plainly as it can be: short tokens, with a space between them where that
//! is skipped.

use parsegen_core::grammar::{Grammar, Textless, TokenId};
use parsegen_runtime::__private::format::ModeChange;

use crate::lexer::{LexemeId, Lexer, Spacing, modes};

/// Skips are not followed into modes that are nested deeper than this.
pub const MAX_MODE_DEPTH: usize = 4;

pub struct Writer<'a> {
    grammar: &'a Grammar,
    lexer: &'a Lexer,
    /// For each token, one for each mode that has it.
    pub lexemes: Vec<Vec<LexemeId>>,
    pub samples: Vec<Vec<u8>>,
    skips: Vec<LexemeId>,
    /// A line break is then no mere separator.
    has_blocks: bool,
}

/// A way through the modes, up to some token.
#[derive(Clone)]
pub struct Route {
    /// The current one is last.
    pub modes: Vec<usize>,
    legs: Vec<Leg>,
}

/// How a token with text is reached.
#[derive(Clone)]
struct Leg {
    /// Those that change the mode in front of it.
    skips: Vec<LexemeId>,
    /// The mode before those.
    mode: usize,
    lexeme: LexemeId,
}

#[derive(Clone)]
pub struct Draft {
    pub words: Vec<Word>,
}

/// A token with text, and the gap before it.
#[derive(Clone)]
pub struct Word {
    /// In the sentence.
    pub index: usize,
    pub gap: Vec<u8>,
    /// Whether the gap may be of any length.
    pub is_gap_free: bool,
    pub text: Vec<u8>,
    /// The mode that it is written in, if that lacks its token.
    pub lacking_mode: Option<usize>,
}

impl<'a> Writer<'a> {
    pub fn new(grammar: &'a Grammar, lexer: &'a Lexer) -> Self {
        let (lexemes, skips) = lexer.by_token(grammar);
        let has_blocks = grammar.built_in(&Textless::Indent).is_some();
        Self { grammar, lexer, lexemes, samples: lexer.samples(), skips, has_blocks }
    }

    /// A token that no mode in reach has is written all the same.
    pub fn write(&self, tokens: &[TokenId]) -> Draft {
        let has_text = |&index: &usize| !self.lexemes[tokens[index]].is_empty();
        let indices: Vec<usize> = (0..tokens.len()).filter(has_text).collect();
        let mut routes = vec![Route::new(vec![self.lexer.start_mode])];
        for token in indices.iter().map(|&index| tokens[index]) {
            let next = self.advance(&routes, token);
            if next.is_empty() {
                routes.truncate(1);
                let (mode, lexeme) = (routes[0].mode(), self.lexemes[token][0]);
                routes[0].legs.push(Leg { skips: Vec::new(), mode, lexeme });
            } else {
                routes = next;
            }
        }
        let (mut words, mut spacing) = (Vec::<Word>::new(), Spacing::default());
        let legs = &routes[0].legs;
        for (number, (&index, leg)) in indices.iter().zip(legs).enumerate() {
            let textless = &tokens[words.last().map_or(0, |last| last.index + 1)..index];
            let lexeme = &self.lexer.lexemes[leg.lexeme];
            let fixed = match spacing.gap(self.grammar, textless) {
                _ if !leg.skips.is_empty() => {
                    Some(leg.skips.iter().flat_map(|&it| self.samples[it].clone()).collect())
                }
                None if number == 0 => Some(Vec::new()),
                None if lexeme.is_line_start => Some(b"\n".to_vec()),
                gap => gap,
            };
            words.push(Word {
                index,
                is_gap_free: fixed.is_none(),
                gap: fixed.unwrap_or_else(|| self.separator(legs[number - 1].lexeme, leg.mode)),
                text: self.samples[leg.lexeme].clone(),
                lacking_mode: (leg.skips.is_empty() && lexeme.mode != leg.mode).then_some(leg.mode),
            });
        }
        Draft { words }
    }

    /// The routes that go on with the token, one for each stack of modes that it can leave.
    pub fn advance(&self, routes: &[Route], token: TokenId) -> Vec<Route> {
        let mut next: Vec<Route> = Vec::new();
        for route in routes {
            for (mut modes, skips) in self.within_reach(&route.modes) {
                let is_here = |&&id: &&LexemeId| Some(&self.lexer.lexemes[id].mode) == modes.last();
                let Some(&lexeme) = self.lexemes[token].iter().find(is_here) else { continue };
                modes::apply(self.lexer.lexemes[lexeme].change, &mut modes);
                if next.iter().all(|it| it.modes != modes) {
                    let leg = Leg { skips, mode: route.mode(), lexeme };
                    next.push(Route { modes, legs: [&route.legs[..], &[leg]].concat() });
                }
            }
        }
        next.truncate(4 * MAX_MODE_DEPTH);
        next
    }

    /// The stacks of modes that skips lead to, nearest first, each with those skips.
    fn within_reach(&self, start: &[usize]) -> Vec<(Vec<usize>, Vec<LexemeId>)> {
        let (mut reached, mut done) = (vec![(start.to_vec(), Vec::new())], 0);
        while let Some((from, skips)) = reached.get(done).filter(|_| done < 64).cloned() {
            done += 1;
            for &id in &self.skips {
                let skip = &self.lexer.lexemes[id];
                if skip.change == ModeChange::Stay || Some(&skip.mode) != from.last() {
                    continue;
                }
                let mut modes = from.clone();
                modes::apply(skip.change, &mut modes);
                if modes.len() < start.len() + MAX_MODE_DEPTH
                    && reached.iter().all(|it| it.0 != modes)
                {
                    reached.push((modes, [&skips[..], &[id]].concat()));
                }
            }
        }
        reached
    }

    /// What to put after a lexeme, in the mode that follows it: the plainest text that is skipped, and
    /// that the lexeme does not take for more of itself. There may be none.
    pub fn separator(&self, after: LexemeId, mode: usize) -> Vec<u8> {
        let dfa = &self.lexer.dfa;
        let end = dfa.walk(self.lexer.start_of(after), &self.samples[after]);
        let ends_it = |text: &&[u8]| {
            self.lexer.skip_of(mode, text).is_some()
                && !(self.has_blocks && text.contains(&b'\n'))
                && !dfa.states[dfa.walk(end, text)].matches.contains(&after)
        };
        let others = self.skips.iter().map(|&skip| &self.samples[skip][..]);
        let blanks = others.filter(|text| text.iter().all(u8::is_ascii_whitespace));
        [&b" "[..], b"\n"].into_iter().chain(blanks).find(ends_it).unwrap_or_default().to_vec()
    }
}

impl Route {
    pub fn new(modes: Vec<usize>) -> Self {
        Self { modes, legs: Vec::new() }
    }

    fn mode(&self) -> usize {
        self.modes[self.modes.len() - 1]
    }
}

impl Draft {
    pub fn text(&self) -> Vec<u8> {
        self.words.iter().flat_map(|word| [&word.gap[..], &word.text].concat()).collect()
    }

    /// With another text for the token at this index of the sentence.
    pub fn respelled(mut self, index: usize, text: &[u8]) -> Self {
        for word in self.words.iter_mut().filter(|word| word.index == index) {
            word.text = text.to_vec();
        }
        self
    }

    /// Other ways to space the tokens on their line, from this index on.
    pub fn respacings(&self, from: usize) -> Vec<Self> {
        let (mut all, mut tight) = (Vec::new(), self.clone());
        for (number, word) in self.words.iter().enumerate() {
            if word.index >= from && word.is_gap_free && !word.gap.is_empty() && all.len() < 12 {
                tight.words[number].gap.clear();
                for gap in [Vec::new(), word.gap.repeat(2)] {
                    let mut other = self.clone();
                    other.words[number].gap = gap;
                    all.push(other);
                }
            }
        }
        all.push(tight);
        all
    }
}
