//! A parser's tables. The generator packs them into byte strings, which cost the compiler one token
//! each; the fields here are read in the order in which it writes them.

mod array;
pub mod format;

pub use array::{Array, Lists, Matrix, Reader};
use format::{Action, Driver, Insertion, Step, traits};

use crate::drivers::operator;
use crate::lexer::Dfa;

/// What `parse` needs.
pub struct Tables {
    pub(crate) driver: Driver,
    /// The number of tokens, which is also the kind of text that is no token.
    pub(crate) invalid: u32,
    /// The state in which each entry starts.
    pub(crate) starts: Array,
    /// LR: an action for each state and token. LL: a position for each decision and token.
    pub(crate) choices: Matrix,
    /// LR: a state for each rule and state.
    pub(crate) gotos: Matrix,
    /// LL: a step for each position.
    pub(crate) program: Array,
    /// Operator precedence: for each state the role of the topmost token, and a relation for each
    /// pair of roles. The other tables are those of LR.
    pub(crate) tops: Array,
    pub(crate) relations: Matrix,
    /// For each production: twice its length, plus one if it only passes a value on.
    lengths: Array,
    pub(crate) rules: Array,

    /// For each token: what errors call it, its traits, and for a soft keyword its fallback.
    pub(crate) displays: Lists,
    pub(crate) traits: Array,
    /// Empty unless the grammar has a soft keyword or a guard.
    pub(crate) fallbacks: Array,
    /// The tokens in the order that errors list them.
    pub(crate) listing: Array,
    /// Whether a message may name fewer things than there are expected tokens.
    pub(crate) folds: bool,
    /// For each rule with a display name, widest first: that name, its FIRST set, and the states
    /// in which it can begin.
    pub(crate) phrases: Lists,
    pub(crate) phrase_tokens: Lists,
    pub(crate) phrase_states: Lists,

    pub(crate) dfa: Dfa,
}

impl Tables {
    pub const fn new(bytes: &'static [u8]) -> Self {
        let reader = &mut Reader(bytes);
        Self {
            driver: Driver::decode(reader.number()),
            invalid: reader.number(),
            starts: reader.array(),
            choices: reader.matrix(),
            gotos: reader.matrix(),
            program: reader.array(),
            tops: reader.array(),
            relations: reader.matrix(),
            lengths: reader.array(),
            rules: reader.array(),
            displays: reader.lists(),
            traits: reader.array(),
            fallbacks: reader.array(),
            listing: reader.array(),
            folds: reader.number() != 0,
            phrases: reader.lists(),
            phrase_tokens: reader.lists(),
            phrase_states: reader.lists(),
            dfa: Dfa::new(reader),
        }
    }

    /// What a shift-reduce parser does next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn action(&self, state: u32, token: u32) -> Action {
        match self.driver {
            Driver::Operator => operator::action(self, state, token),
            _ => Action::decode(self.choices.get(state, token)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn goto(&self, below: u32, production: u32) -> u32 {
        self.gotos.get(self.rules.get(production), below)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn step(&self, position: u32) -> Step {
        Step::decode(self.program.get(position))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn length(&self, production: u32) -> usize {
        self.lengths.get(production) as usize / 2
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn passes_through(&self, production: u32) -> bool {
        self.lengths.get(production) % 2 == 1
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn has_trait(&self, token: u32, bit: u32) -> bool {
        self.traits.get(token) & bit != 0
    }

    /// What the token is wherever the parser cannot take it.
    #[inline]
    pub(crate) fn fallback(&self, token: u32) -> Option<u32> {
        if self.fallbacks.len() == 0 {
            None
        } else {
            Some(self.fallbacks.get(token)).filter(|&it| it != 0)
        }
    }

    /// Whether what the token is depends on the parse so far.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_contextual(&self, token: u32) -> bool {
        self.fallbacks.len() != 0
            && (self.fallbacks.get(token) != 0 || self.has_trait(token, traits::GUARDED))
    }
}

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
    /// LL: for each position, whether its step can start with `error`.
    pub(crate) catches: Array,
    pub(crate) uses_error: bool,
}

impl Details {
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
        }
    }

    pub(crate) fn insertion(&self, token: u32) -> Insertion {
        Insertion::decode(self.insertions.get(token))
    }

    pub(crate) fn rule_name(&self, rule: u32) -> &'static str {
        self.names.text(self.insertions.len() + rule)
    }
}
