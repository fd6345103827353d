//! The second byte string of a parser.

use super::format::Insertion;
use super::{Array, Lists, Reader};

/// What only trees, traces and recovery need. A program that uses none of them does not hold it.
pub struct Details {
    /// The names of the tokens and then the rules, as the grammar spells them.
    pub(crate) names: Lists,
    /// For each rule: whether it stands for sugar, and so has no node in a tree.
    pub(crate) helpers: Array,
    /// For each production, its symbols as indices into `names`.
    pub(crate) symbols: Lists,
    /// For each token: how readily it is inserted, and with what text.
    insertions: Array,
    pub(crate) samples: Lists,
    /// For each symbol, the fewest tokens that it can be made of.
    pub(crate) costs: Array,
    /// For each rule its cheapest production, or under LL for each decision its cheapest branch.
    pub(crate) cheapest: Array,
    /// LR: for each state, the production and dot of each kernel item.
    pub(crate) kernels: Lists,
    /// LL: for each decision, its rule.
    pub(crate) decisions: Array,
    /// For each state, whether what comes next there can start with `error`.
    pub(crate) catches: Array,
    pub(crate) uses_error: bool,
    /// For each outcome past the tokens: its name if it is a skip that has one, and its mode.
    pub(crate) skip_names: Lists,
    pub(crate) lexeme_modes: Array,
    /// In a grammar with views, for each production: the number of its alternative, and for each
    /// symbol the part of that which it spells, from 1.
    pub(crate) alternatives: Array,
    pub(crate) parts: Lists,
}

impl Details {
    #[inline]
    pub const fn new(bytes: &'static [u8]) -> Self {
        let reader = &mut Reader(bytes);
        Self {
            names: reader.lists(),
            helpers: reader.array(),
            symbols: reader.lists(),
            insertions: reader.array(),
            samples: reader.lists(),
            costs: reader.array(),
            cheapest: reader.array(),
            kernels: reader.lists(),
            decisions: reader.array(),
            catches: reader.array(),
            uses_error: reader.number() != 0,
            skip_names: reader.lists(),
            lexeme_modes: reader.array(),
            alternatives: reader.array(),
            parts: reader.lists(),
        }
    }

    pub(crate) fn insertion(&self, token: u32) -> Insertion {
        Insertion::decode(self.insertions.get(token))
    }

    pub(crate) fn rule_name(&self, rule: u32) -> &'static str {
        self.names.text(self.insertions.len() + rule)
    }
}
