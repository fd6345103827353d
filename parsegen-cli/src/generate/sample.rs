//! Short, plain texts that match a pattern.

use fastrand::Rng;
use regex_syntax::hir::{Class, Hir, HirKind};

/// From the most to the least readable. The last is all of Unicode.
const TIERS: [&[(u32, u32)]; 5] = [
    &[(0x30, 0x39)],
    &[(0x30, 0x39), (0x61, 0x7A)],
    &[(0x21, 0x7E)],
    &[(0x20, 0x20), (0x0A, 0x0A)],
    &[(0, 0x10_FFFF)],
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Boldness {
    /// For a token with a conversion, which may refuse much that its pattern lets through: a long
    /// number, an odd suffix or escape. The text is in the shortest form, with no optional part.
    Timid,
    Modest,
    /// For when modest texts are all taken by other tokens.
    Bold,
}

pub fn sample(hir: &Hir, boldness: Boldness, rng: &mut Rng) -> Vec<u8> {
    let mut sampler = Sampler { boldness, rng, text: Vec::new() };
    sampler.add(hir);
    sampler.text
}

struct Sampler<'r> {
    boldness: Boldness,
    rng: &'r mut Rng,
    text: Vec<u8>,
}

impl Sampler<'_> {
    fn add(&mut self, hir: &Hir) {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(literal) => self.text.extend(&literal.0),
            HirKind::Class(Class::Unicode(class)) => {
                let ranges = class.iter().map(|range| (range.start().into(), range.end().into()));
                let found = self.pick(&ranges.collect::<Vec<_>>()).and_then(char::from_u32);
                self.text.extend(found.map(String::from).unwrap_or_default().bytes());
            }
            HirKind::Class(Class::Bytes(class)) => {
                let ranges = class.iter().map(|range| (range.start().into(), range.end().into()));
                let found = self.pick(&ranges.collect::<Vec<_>>());
                self.text.extend(found.map(|byte| byte as u8));
            }
            HirKind::Capture(capture) => self.add(&capture.sub),
            HirKind::Concat(parts) => parts.iter().for_each(|part| self.add(part)),
            HirKind::Alternation(branches) => {
                let length = |branch: &Hir| branch.properties().minimum_len().unwrap_or(usize::MAX);
                let shortest = branches.iter().map(length).min().unwrap_or(0);
                let is_open =
                    self.boldness != Boldness::Timid || hir.properties().is_alternation_literal();
                let allowed = branches.iter().filter(|it| is_open || length(it) == shortest);
                if let Some(branch) = self.rng.choice(allowed.collect::<Vec<_>>()) {
                    self.add(branch);
                }
            }
            HirKind::Repetition(repetition) => {
                let (min, max) = (repetition.min, repetition.max.unwrap_or(u32::MAX));
                let (least, more) = match self.boldness {
                    _ if self.text.len() > 40 => (min, 0),
                    Boldness::Timid if repetition.max.is_some() => (min, 0),
                    Boldness::Timid => (min.max(1), 1),
                    Boldness::Modest => (min, 2),
                    Boldness::Bold => (min, 6),
                };
                let count = self.rng.u32(least..=max.min(min.saturating_add(more)));
                (0..count).for_each(|_| self.add(&repetition.sub));
            }
        }
    }

    /// A member of the ranges, from the most readable tier that has one.
    fn pick(&mut self, ranges: &[(u32, u32)]) -> Option<u32> {
        // What starts as a number goes on as one.
        let first = match self.boldness {
            Boldness::Timid if self.text.last().is_some_and(u8::is_ascii_digit) => 0,
            Boldness::Bold => self.rng.usize(..TIERS.len()),
            _ => 1,
        };
        let shared = |tier: &&[(u32, u32)]| {
            let pairs =
                tier.iter().flat_map(|a| ranges.iter().map(|b| (a.0.max(b.0), a.1.min(b.1))));
            Some(pairs.filter(|(low, high)| low <= high).collect::<Vec<_>>())
                .filter(|it| !it.is_empty())
        };
        let shared = TIERS[first..].iter().find_map(shared)?;
        let (low, high) = self.rng.choice(shared)?;
        Some(self.rng.u32(low..=high))
    }
}
