//! A parser that tries every way to cut the text. It knows no tables, sets or productions.
//!
//! An action's value is its rule's name and its arguments, as in `r0.1(a [b b] None)`, where 1 is
//! the index of the alternative.

use std::collections::HashMap;

use crate::random::{Part, Repeat, Sample};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Parse {
    pub value: String,
    /// The values of the actions, in the order in which they ran.
    pub actions: Vec<String>,
}

/// The parses of `text`, though no more than two. No rule may derive itself.
pub fn parses(sample: &Sample, text: &str) -> Vec<Parse> {
    let mut reference = Reference { sample, known: HashMap::new(), open: Vec::new() };
    let finished = |it: Match| Parse { value: it.values.concat(), actions: it.actions };
    reference.rule(0, text).into_iter().map(finished).collect()
}

#[derive(Clone, Default)]
struct Match {
    values: Vec<String>,
    actions: Vec<String>,
    /// The actions of inlined rules, which run just before their parent's.
    delayed: Vec<String>,
}

impl Match {
    fn then(&self, next: &Self) -> Self {
        Self {
            values: [&self.values[..], &next.values].concat(),
            actions: [&self.actions[..], &next.actions].concat(),
            delayed: [&self.delayed[..], &next.delayed].concat(),
        }
    }

    fn wrapped(self, before: &str, after: &str) -> Self {
        Self { values: vec![format!("{before}{}{after}", self.values.join(" "))], ..self }
    }

    fn caught_up(mut self) -> Self {
        self.actions.append(&mut self.delayed);
        self
    }
}

struct Reference<'a> {
    sample: &'a Sample,
    known: HashMap<(usize, &'a str), Vec<Match>>,
    open: Vec<(usize, &'a str)>,
}

impl<'a> Reference<'a> {
    fn rule(&mut self, index: usize, text: &'a str) -> Vec<Match> {
        if let Some(known) = self.known.get(&(index, text)) {
            return known.clone();
        } else if self.open.contains(&(index, text)) {
            return Vec::new();
        }
        self.open.push((index, text));
        let (rule, mut found) = (&self.sample.rules[index], Vec::new());
        for (number, alternative) in rule.alternatives.iter().enumerate() {
            for each in self.row(&alternative.parts, text) {
                let mut each = each.wrapped(&format!("r{index}.{number}("), ")");
                each.delayed.push(each.values[0].clone());
                found.push(if rule.is_inline { each } else { each.caught_up() });
            }
        }
        self.open.pop();
        found.truncate(2);
        // On an empty text, the result may have been cut short by a rule that is still open.
        if self.open.last().is_none_or(|open| !open.1.is_empty()) {
            self.known.insert((index, text), found.clone());
        }
        found
    }

    fn row(&mut self, parts: &[Part], text: &'a str) -> Vec<Match> {
        let [first, rest @ ..] = parts else { return nothing_if(text.is_empty()) };
        let mut found = Vec::new();
        for cut in 0..=text.len() {
            // A part gets the whole text only if the others can do without, so recursion ends.
            if cut == text.len() && self.row(rest, "").is_empty() {
                continue;
            }
            for head in self.part(first, &text[..cut]) {
                found.extend(self.row(rest, &text[cut..]).iter().map(|tail| head.then(tail)));
            }
        }
        found.truncate(2);
        found
    }

    fn part(&mut self, part: &Part, text: &'a str) -> Vec<Match> {
        let wrapped = |all: Vec<Match>, before, after| -> Vec<Match> {
            all.into_iter().map(|each| each.wrapped(before, after)).collect()
        };
        match part {
            Part::Token(token) => wrapped(nothing_if(text.chars().eq([*token])), text, ""),
            Part::Rule(rule) => self.rule(*rule, text),
            Part::Optional(inner) => {
                let absent = wrapped(nothing_if(text.is_empty()), "None", "");
                [wrapped(self.part(inner, text), "Some(", ")"), absent].concat()
            }
            Part::Choice(one, other) => [self.part(one, text), self.part(other, text)].concat(),
            Part::Repeated(repeat, item) => {
                let mut found = self.rounds(item, repeat.separator(), text);
                if let Repeat::Trailing(separator) = *repeat
                    && let Some(list) = text.strip_suffix(separator)
                {
                    found.extend(self.rounds(item, Some(separator), list));
                }
                let may_be_empty = !matches!(repeat, Repeat::Plus | Repeat::List1(_));
                wrapped([found, nothing_if(may_be_empty && text.is_empty())].concat(), "[", "]")
            }
        }
    }

    /// One or more.
    fn rounds(&mut self, item: &Part, separator: Option<char>, text: &'a str) -> Vec<Match> {
        let mut found: Vec<_> = self.part(item, text).into_iter().map(Match::caught_up).collect();
        for cut in 0..text.len() {
            let rest = match separator {
                Some(separator) => text[cut..].strip_prefix(separator),
                None => Some(&text[cut..]).filter(|_| cut > 0),
            };
            let Some(rest) = rest else { continue };
            for head in self.part(item, &text[..cut]).into_iter().map(Match::caught_up) {
                found.extend(self.rounds(item, separator, rest).iter().map(|tail| head.then(tail)));
            }
        }
        found.truncate(2);
        found
    }
}

fn nothing_if(matches: bool) -> Vec<Match> {
    matches.then(Match::default).into_iter().collect()
}
