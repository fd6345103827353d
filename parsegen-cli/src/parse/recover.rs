//! Parses an input with recovery.

use std::ops::Range;

use parsegen_compile::run::{self, Node, NodeKind, ParseError, Span};
use parsegen_core::grammar::TokenId;
use parsegen_core::util::Set;

use super::outline::{Item, Line, Outline};
use super::{Parser, Problem, range, render};
use crate::failure::Outcome;

pub struct Recovery {
    pub mistakes: Vec<Mistake>,
    /// The mistakes with their lines, for standard error.
    pub rendered: String,
    /// There is none if recovery gave up.
    pub outline: Option<Outline>,
}

pub struct Mistake {
    pub problem: Problem,
    pub repairs: Vec<Repair>,
}

pub struct Repair {
    pub message: String,
    /// The text that was dropped, and the token that was put there.
    pub range: Range<usize>,
    pub inserted: Option<String>,
}

/// The input, and what the runtime's spans mean in it.
struct Input<'i> {
    text: &'i [u8],
    /// The bytes of each token, if spans count those.
    words: Option<Vec<Range<usize>>>,
    /// The names of the tokens that are literals.
    literals: Set<&'i str>,
}

impl Parser<'_> {
    /// `name` is what an error calls the input.
    pub fn recover(&self, entry: usize, name: &str, input: &[u8]) -> Outcome<Recovery> {
        let text = &*self.text(entry, name, input)?;
        let (recovered, words) = if self.subject.lexer.is_some() {
            (self.runtime.recover_tree_of_text(entry, text), None)
        } else {
            let words = String::from_utf8_lossy(text);
            let lexed = self.vocabulary.read(&words);
            if let Some(problem) = self.unknown_word(&words, &lexed) {
                return Ok(Recovery::new(
                    vec![Mistake { problem, repairs: Vec::new() }],
                    None,
                    name,
                    text,
                ));
            }
            let tokens: Vec<TokenId> = lexed.iter().filter_map(|word| word.0).collect();
            let words = lexed.into_iter().map(|word| word.1).collect();
            (self.runtime.recover_tree_of_tokens(entry, &tokens), Some(words))
        };
        let tokens = self.subject.analysis.grammar.tokens.iter();
        let literals =
            tokens.filter(|it| it.literal.is_some()).map(|it| it.name.as_str()).collect();
        let input = Input { text, words, literals };
        let mistakes = recovered.errors.iter().map(|error| input.mistake(error)).collect();
        Ok(Recovery::new(mistakes, recovered.value.map(|tree| input.outline(&tree)), name, text))
    }
}

impl Recovery {
    fn new(mistakes: Vec<Mistake>, outline: Option<Outline>, name: &str, text: &[u8]) -> Self {
        let problems: Vec<&Problem> = mistakes.iter().map(|it| &it.problem).collect();
        Self { rendered: render(&problems, name, text), mistakes, outline }
    }
}

impl Input<'_> {
    fn range(&self, span: Span) -> Range<usize> {
        let Some(words) = &self.words else { return range(span) };
        let end = span.end.min(words.len()).checked_sub(1).map_or(0, |last| words[last].end);
        words.get(span.start).map_or(end, |word| word.start.min(end))..end
    }

    fn mistake(&self, error: &ParseError) -> Mistake {
        let repairs = error.repairs().iter().map(|repair| Repair {
            message: repair.to_string(),
            range: self.range(repair.span()),
            inserted: repair.inserted().map(|token| token.to_string()),
        });
        Mistake {
            problem: Problem::of(error, self.range(error.span())),
            repairs: repairs.collect(),
        }
    }

    /// Skipped text is left out, as it is without recovery.
    fn outline(&self, tree: &run::Tree) -> Outline {
        let shown = |node: &Node| node.kind() != NodeKind::Skipped;
        let (mut lines, mut pending) = (Vec::<Line>::new(), vec![(tree.root(), None, true)]);
        while let Some((node, parent, is_last)) = pending.pop() {
            let id = lines.len();
            let depth = parent.map_or(0, |parent: usize| {
                lines[parent].children.push(id);
                lines[parent].depth + 1
            });
            let children: Vec<Node> = node.children().filter(shown).collect();
            pending.extend(
                children
                    .into_iter()
                    .rev()
                    .enumerate()
                    .map(|(from_end, it)| (it, Some(id), from_end == 0)),
            );
            lines.push(Line { id, children: Vec::new(), depth, is_last, item: self.item(node) });
        }
        Outline(lines)
    }

    fn item(&self, node: Node) -> Item {
        let range = self.range(node.span());
        let text = || String::from_utf8_lossy(&self.text[range.clone()]).into_owned();
        match node.kind() {
            NodeKind::Rule(name) => Item::Rule(name.to_owned()),
            NodeKind::Token(name) => {
                let is_pattern = self.words.is_none() && !self.literals.contains(name);
                let label = if is_pattern { format!("{name} {:?}", text()) } else { text() };
                Item::Token { name: name.to_owned(), label, text: is_pattern.then(text), range }
            }
            NodeKind::Missing(name) => Item::Missing { name: name.to_owned(), offset: range.start },
            NodeKind::Error => Item::Error,
            _ => Item::Unexpected { text: text(), range },
        }
    }
}
