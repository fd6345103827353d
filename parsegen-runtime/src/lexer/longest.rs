//! Scans one lexeme by the tables: complete, and slower than the generated code.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::Scanned;
use crate::tables::Dfa;
use crate::tables::format::MAX_OVERRUN;

/// A doomed scan may run this far before the memo stops it.
const STRIDE: usize = MAX_OVERRUN;

/// The longest match at `start`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn longest_match(
    dfa: &Dfa,
    bytes: &[u8],
    mode: u32,
    start: usize,
    memo: &mut Option<Box<Memo>>,
) -> Option<Scanned> {
    if dfa.needs_memo && memo.as_ref().is_some_and(|memo| start >= memo.until) {
        *memo = None;
    }
    let (mut state, mut at) = (dfa.starts.get(mode), start);
    let mut best = (state, start);
    while let Some((next, after)) = dfa.step(state, bytes, at) {
        let is_checkpoint = dfa.needs_memo && after / STRIDE != at / STRIDE;
        if is_checkpoint && memo.as_ref().is_some_and(|memo| memo.is_doomed(after, next)) {
            break;
        }
        (state, at) = (next, after);
        if dfa.outcomes.get(state) != 0 {
            best = (state, at);
        }
    }
    if dfa.needs_memo && at - best.1 > MAX_OVERRUN {
        let fresh = || Box::new(Memo { doomed: Vec::new(), first: start / STRIDE, until: 0 });
        remember(dfa, bytes, best, at, memo.get_or_insert_with(fresh));
    }
    let (state, end) = Some(best).filter(|best| best.1 > start)?;
    let outcome = match dfa.hosts.get(state) {
        0 => dfa.outcomes.get(state),
        host => dfa.keywords.find(bytes, start, end, host).unwrap_or(dfa.outcomes.get(state)),
    };
    Some(Scanned { outcome, start, end })
}

/// Notes that the scan from the last match up to `until` led nowhere.
#[cold]
fn remember(
    dfa: &Dfa,
    bytes: &[u8],
    (mut state, mut at): (u32, usize),
    until: usize,
    memo: &mut Memo,
) {
    while let Some((next, after)) = dfa.step(state, bytes, at).filter(|_| at < until) {
        if after / STRIDE != at / STRIDE {
            memo.doom(after, next);
        }
        (state, at) = (next, after);
    }
    memo.until = memo.until.max(until);
}

/// Pairs of offset and state from which no match can be reached.
///
/// Without it, the tokens `[0-9]` and `[0-9]+%` take quadratic time on a row of digits. This is
/// Reps' "'Maximal-munch' tokenization in linear time" (1998), with one entry every [`STRIDE`] bytes.
pub struct Memo {
    /// For each stretch of that many bytes from `first` on, the doomed states on entering it.
    doomed: Vec<Vec<u32>>,
    first: usize,
    until: usize,
}

impl Memo {
    fn is_doomed(&self, at: usize, state: u32) -> bool {
        self.doomed.get(at / STRIDE - self.first).is_some_and(|states| states.contains(&state))
    }

    fn doom(&mut self, at: usize, state: u32) {
        let index = at / STRIDE - self.first;
        while self.doomed.len() <= index {
            self.doomed.push(Vec::new());
        }
        if !self.is_doomed(at, state) {
            self.doomed[index].push(state);
        }
    }
}
