//! The lines that books and slides put around the rules, such as `Grammar:` or `G = (V, T, P, S)`.

use parsegen_core::util::Set;

use super::heads::{self, Arrow, is_name_part, is_prose};

const HEADINGS: &str = "grammar example exercise figure terminal terminals nonterminal nonterminals \
    non-terminal non-terminals variables tokens alphabet production productions rules where";

pub enum Title<'t> {
    /// It says nothing that the rules do not.
    Idle,
    /// `Start symbol: S`.
    Start(&'t str),
    /// It may have been meant as a rule.
    Doubtful,
}

/// What is known of the file around a line.
pub struct Surroundings<'s> {
    /// The names of the rules.
    pub names: &'s Set<String>,
    pub has_strong_rules: bool,
    /// Whether the next line starts a rule.
    pub is_before_rule: bool,
}

/// The title that `line` is, given that it is not surely a rule.
pub fn title<'t>(line: &'t str, around: &Surroundings) -> Option<Title<'t>> {
    let line = line.trim_end();
    if line.starts_with("```") || line.chars().all(|c| "-=_*~{}─—".contains(c)) {
        return Some(Title::Idle);
    }
    let is_arrow = |at| heads::arrow(&line[at..]).is_some_and(|it| it.0 == Arrow::Strong);
    if line.contains('|') || line.char_indices().any(|(at, _)| is_arrow(at)) {
        return None;
    }
    let Some((heading, body)) = line.split_once([':', '=']) else {
        return is_prose(line).then_some(Title::Doubtful);
    };
    let (heading, body) = (heading.trim_end(), body.trim_start());
    if !is_prose(heading) {
        return None;
    }
    let is_set = body.starts_with('{') || body.starts_with(['(', '<', '⟨']) && body.contains(',');
    // If rules have colons or equals signs, most lines of this shape are rules.
    if !around.has_strong_rules && !heading.contains(' ') {
        let is_grammar = heading.trim_end_matches(|c: char| c.is_numeric() || c == '\'') == "G";
        return (body.is_empty() && around.is_before_rule || is_set && is_grammar)
            .then_some(Title::Idle);
    }
    let lowered = heading.to_lowercase();
    let says = |words: &str| lowered.split(' ').any(|it| words.split(' ').any(|word| word == it));
    let is_name = |word: &str| around.names.contains(&heads::plain_name(word));
    let mut words = body.split(|c| !is_name_part(c) && c != '<' && c != '>');
    match () {
        () if says("start axiom goal") && is_name(body) => Some(Title::Start(body)),
        () if body.is_empty() || is_set || says(HEADINGS) => Some(Title::Idle),
        () if heading.contains(' ') || !words.any(is_name) => Some(Title::Doubtful),
        () => None,
    }
}
