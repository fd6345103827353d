//! Lays the gotos of the express table into one array, so that each takes one load.
//!
//! A *lane* is an offset in it. The state to go to is at the lane plus the state that one comes from.
//! No parse asks a lane about a state that it does not list, so those places are left to other lanes.
//! This is Tarjan and Yao's row displacement ("Storing a sparse table", 1979), without the check.

use parsegen_core::lr::StateId;
use parsegen_core::util::Id;

/// For some states in order, where each leads.
pub type Gotos = Vec<(StateId, StateId)>;

/// No goto leads to the first start state.
const VACANT: u32 = 0;

#[derive(Default)]
pub struct Lanes {
    pub targets: Vec<u32>,
    /// A bit for each target that is not vacant, so that 64 offsets can be tried at once.
    is_taken: Vec<u64>,
}

impl Lanes {
    /// Gives the gotos the first lane with room for them.
    pub fn add(&mut self, gotos: &Gotos) -> u32 {
        let mut lane = 0;
        loop {
            let mut blocked = 0;
            for &(from, _) in gotos {
                blocked |= self.taken_from(lane + from.index());
                if blocked == u64::MAX {
                    break;
                }
            }
            if blocked != u64::MAX {
                let lane = lane as u32 + blocked.trailing_ones();
                self.fill(lane, gotos);
                return lane;
            }
            lane += 64;
        }
    }

    /// Adds the gotos to a lane that has others, unless they contradict those.
    pub fn try_share(&mut self, lane: u32, gotos: &Gotos) -> bool {
        let agrees = |&(from, to): &(StateId, StateId)| {
            self.targets
                .get(lane as usize + from.index())
                .is_none_or(|&it| it == VACANT || it == to.0)
        };
        let can_share = gotos.iter().all(agrees);
        if can_share {
            self.fill(lane, gotos);
        }
        can_share
    }

    fn fill(&mut self, lane: u32, gotos: &Gotos) {
        let end = gotos.last().map_or(0, |last| lane as usize + last.0.index() + 1);
        self.targets.resize(self.targets.len().max(end), VACANT);
        self.is_taken.resize(self.targets.len().div_ceil(64), 0);
        for &(from, to) in gotos {
            let place = lane as usize + from.index();
            self.targets[place] = to.0;
            self.is_taken[place / 64] |= 1 << (place % 64);
        }
    }

    /// The bits of the 64 places from this one on.
    fn taken_from(&self, place: usize) -> u64 {
        let (words, index) = (&self.is_taken[..], place / 64);
        let low = if index < words.len() { words[index] } else { 0 };
        let high = if index + 1 < words.len() { words[index + 1] } else { 0 };
        ((u128::from(high) << 64 | u128::from(low)) >> (place % 64)) as u64
    }
}
