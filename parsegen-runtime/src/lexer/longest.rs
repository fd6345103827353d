//! Scans one lexeme by the tables: complete, and slower than the generated code.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::Scanned;
use crate::tables::Dfa;
use crate::tables::format::MAX_OVERRUN;

/// A scan may run this far before the memo stops it.
const STRIDE: usize = MAX_OVERRUN;

/// A state, and the offset at which the automaton is in it.
type Point = (u32, usize);

/// What the lexer will do with a match.
pub enum Purpose<'p> {
    /// It goes on after this match, or after a longer one. It keeps the first scan that was cut off.
    Taking(&'p mut Option<CutOff>),
    /// It may go on from the same start, and so come to the same text again.
    Looking,
}

/// A scan that was on its way to a longer match when the text ended.
#[derive(Clone, Copy)]
pub struct CutOff {
    pub start: usize,
    pub state: u32,
}

/// The longest match of one automaton at `start`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn longest_match(
    dfa: &Dfa,
    bytes: &[u8],
    (automaton, start): (u32, usize),
    purpose: Purpose,
    memo: &mut Option<Box<Memo>>,
) -> Option<Scanned> {
    let first = (dfa.starts.get(automaton), start);
    let ((mut state, mut at), mut best) = (first, first);
    while let Some((next, after)) = dfa.step(state, bytes, at) {
        if dfa.needs_memo
            && after / STRIDE != at / STRIDE
            && let Some(known) = memo.as_ref().and_then(|memo| memo.find((next, after)))
        {
            best = if known.1 >= after { known } else { best };
            break;
        }
        (state, at) = (next, after);
        if dfa.outcomes.get(state) != 0 {
            best = (state, at);
        }
    }
    let wasted_from = match purpose {
        Purpose::Taking(cut_off) => {
            if at == bytes.len() && best.1 < at {
                cut_off.get_or_insert(CutOff { start, state });
            }
            best
        }
        Purpose::Looking => first,
    };
    if dfa.needs_memo && at > wasted_from.1 + MAX_OVERRUN {
        let fresh = || Box::new(Memo { known: Vec::new(), first: start / STRIDE, until: 0 });
        remember(dfa, bytes, (wasted_from, at), best, memo.get_or_insert_with(fresh));
    }
    let (state, end) = Some(best).filter(|best| best.1 > start)?;
    let outcome = match dfa.hosts.get(state) {
        0 => dfa.outcomes.get(state),
        host => dfa.keywords.find(bytes, start, end, host).unwrap_or(dfa.outcomes.get(state)),
    };
    Some(Scanned { outcome, start, end })
}

/// Drops the memo once the lexer is past all that it knows of.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn expire(dfa: &Dfa, memo: &mut Option<Box<Memo>>, at: usize) {
    if dfa.needs_memo && memo.as_ref().is_some_and(|memo| at >= memo.until) {
        *memo = None;
    }
}

/// Notes that a stretch of a scan led to no match past `best`.
#[cold]
fn remember(dfa: &Dfa, bytes: &[u8], (from, until): (Point, usize), best: Point, memo: &mut Memo) {
    let (mut state, mut at) = from;
    while let Some((next, after)) = dfa.step(state, bytes, at).filter(|_| at < until) {
        if after / STRIDE != at / STRIDE {
            memo.add((next, after), best);
        }
        (state, at) = (next, after);
    }
    memo.until = memo.until.max(until);
}

/// Points that a scan has passed in vain, each with the last match of that scan.
///
/// Without it, the tokens `[0-9]` and `[0-9]+%` take quadratic time on a row of digits. This is
/// Reps' "'Maximal-munch' tokenization in linear time" (1998), with one entry every [`STRIDE`] bytes.
/// There every entry is a dead end. Here one may lead to a match, which `#[not_before]` turned down.
pub struct Memo {
    /// For each stretch of that many bytes from `first` on, what is known of states on entering it.
    known: Vec<Vec<(u32, Point)>>,
    first: usize,
    until: usize,
}

impl Memo {
    fn find(&self, (state, at): Point) -> Option<Point> {
        let known = self.known.get((at / STRIDE).wrapping_sub(self.first))?;
        known.iter().find(|it| it.0 == state).map(|it| it.1)
    }

    fn add(&mut self, (state, at): Point, best: Point) {
        // A look past the end of a match may have made the memo. The next scan makes up for this.
        let Some(index) = (at / STRIDE).checked_sub(self.first) else {
            return *self = Self { known: Vec::new(), first: at / STRIDE, until: 0 };
        };
        while self.known.len() <= index {
            self.known.push(Vec::new());
        }
        if self.find((state, at)).is_none() {
            self.known[index].push((state, best));
        }
    }
}
