//! Short, plain texts that match a pattern.

use fastrand::Rng;
use regex_syntax::hir::{Class, Hir, HirKind};

/// From the most to the least readable. The last is all of Unicode.
const TIERS: [&[(u32, u32)]; 4] = [
    &[(0x30, 0x39), (0x61, 0x7A)],
    &[(0x21, 0x7E)],
    &[(0x20, 0x20), (0x0A, 0x0A)],
    &[(0, 0x10_FFFF)],
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Boldness {
    /// For a token whose conversion may refuse a long number or an odd escape.
    Timid,
    Modest,
    /// For when modest texts are all taken by other tokens.
    Bold,
}

pub fn sample(hir: &Hir, boldness: Boldness, rng: &mut Rng) -> Vec<u8> {
    let mut sampler = Sampler { boldness, rng, text: Vec::new(), loops: 0 };
    sampler.add(hir);
    sampler.text
}

struct Sampler<'r> {
    boldness: Boldness,
    rng: &'r mut Rng,
    text: Vec<u8>,
    /// How many endless repetitions are open.
    loops: usize,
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
                // Inside a loop, the longer branches are the escapes of a string.
                let length = |branch: &Hir| branch.properties().minimum_len().unwrap_or(usize::MAX);
                let shortest = branches.iter().map(length).min().unwrap_or(0);
                let is_open = self.boldness != Boldness::Timid || self.loops == 0;
                let allowed = branches.iter().filter(|it| is_open || length(it) == shortest);
                if let Some(branch) = self.rng.choice(allowed.collect::<Vec<_>>()) {
                    self.add(branch);
                }
            }
            HirKind::Repetition(repetition) => {
                let more = match self.boldness {
                    _ if self.text.len() > 40 => 0,
                    Boldness::Timid => 1,
                    Boldness::Modest => 2,
                    Boldness::Bold => 6,
                };
                let most =
                    repetition.max.unwrap_or(u32::MAX).min(repetition.min.saturating_add(more));
                let is_loop = usize::from(repetition.max.is_none());
                self.loops += is_loop;
                (0..self.rng.u32(repetition.min..=most)).for_each(|_| self.add(&repetition.sub));
                self.loops -= is_loop;
            }
        }
    }

    /// A member of the ranges, from the most readable tier that has one.
    fn pick(&mut self, ranges: &[(u32, u32)]) -> Option<u32> {
        let skipped =
            if self.boldness == Boldness::Bold { self.rng.usize(..TIERS.len()) } else { 0 };
        let shared = |tier: &&[(u32, u32)]| {
            let pairs =
                tier.iter().flat_map(|a| ranges.iter().map(|b| (a.0.max(b.0), a.1.min(b.1))));
            Some(pairs.filter(|(low, high)| low <= high).collect::<Vec<_>>())
                .filter(|it| !it.is_empty())
        };
        let shared = TIERS[skipped..].iter().find_map(shared)?;
        let (low, high) = self.rng.choice(shared)?;
        Some(self.rng.u32(low..=high))
    }
}
