//! What the whole file says about how to read one of its rules.

use parsegen_core::util::{Map, Set};

use super::outline::{Outline, word};
use super::scan::Kind;
use crate::read::bnf::Arrow;

pub struct Style<'p> {
    /// Those of the rules.
    pub names: Set<&'p str>,
    /// Those that stand in some rule.
    pub words: Set<&'p str>,
    /// If nothing is quoted, punctuation that EBNF has no use for is a token.
    pub has_quotes: bool,
    /// Commas part symbols, as in ISO 14977.
    pub has_commas: bool,
    /// `[word]` is more likely a class than an option, as in the W3C's style.
    pub has_classes: bool,
    /// Most rules end with `;` or `.`.
    pub has_terminators: bool,
    definitions: Map<&'p str, usize>,
}

impl<'p> Style<'p> {
    pub fn of(Outline { definitions: all, .. }: &'p Outline) -> Self {
        let pieces = || all.iter().flat_map(|definition| definition.body);
        let has = |test: fn(&Kind) -> bool| pieces().any(|piece| test(&piece.kind));
        let has_quotes =
            has(|kind| matches!(kind, Kind::Literal(_) | Kind::Class(_) | Kind::Special));
        let is_strong = all.iter().any(|it| it.arrow.kind == Kind::Arrow(Arrow::Strong));
        let has_terminators =
            2 * all.iter().filter(|it| it.terminator.is_some()).count() > all.len();
        let mut definitions = Map::default();
        all.iter().for_each(|it| *definitions.entry(it.name.as_str()).or_default() += 1);
        Self {
            names: definitions.keys().copied().collect(),
            words: pieces().filter_map(word).collect(),
            has_quotes,
            has_commas: has(|kind| *kind == Kind::Mark(','))
                && (has_quotes || has_terminators && !is_strong),
            has_classes: !has(|kind| matches!(kind, Kind::Mark('{' | '[')))
                && (is_strong || has(|kind| matches!(kind, Kind::Class(_)))),
            has_terminators,
            definitions,
        }
    }

    /// Not if it is the only rule, or has another definition.
    pub fn may_be_token(&self, name: &str) -> bool {
        self.definitions.len() > 1 && self.definitions[name] == 1
    }
}
