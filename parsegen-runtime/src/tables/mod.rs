//! A parser's tables. The generator packs them into byte strings, which cost the compiler one token
//! each; the fields here are read in the order in which it writes them.

mod array;
mod context;
mod details;
mod dfa;
#[allow(unsafe_code, reason = "its reads are unchecked")]
mod express;
pub mod format;
pub mod keywords;

use core::ops::Range;

pub use array::{Array, Lists, Matrix, Reader};
pub use context::Context;
pub use details::Details;
pub use dfa::{DEAD, Dfa};
pub use express::{Cell, Express};
use format::{Action, Driver, Fit, Need, Step, shape, traits};

use crate::text::TokenKind;

/// What every way of parsing needs, with each move that the grammar calls for.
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
    /// For each state, its [`Need`].
    needs: Array,
    /// A [`Fit`] for each state and soft keyword, or with a [`Context`] for each state and token.
    fits: Matrix,
    /// For each production: its [`shape`], and its rule.
    shapes: Array,
    pub(crate) rules: Array,
    /// Whether a cell or a soft keyword forks. Then the actions of each such cell, and each production's weight.
    pub(crate) has_forks: bool,
    pub(crate) forks: Lists,
    pub(crate) weights: Array,

    /// For each token: what errors call it, its traits, and for a soft keyword its fallback. If some
    /// literals have names, the names of all tokens follow the displays.
    pub(crate) displays: Lists,
    pub(crate) traits: Array,
    fallbacks: Array,
    /// The least range that holds all soft keywords and guarded tokens.
    classified: Range<u32>,
    pub(crate) has_guards: bool,
    /// The tokens in the order that errors list them.
    pub(crate) listing: Array,
    /// Whether a message may name fewer things than there are expected tokens.
    pub(crate) folds: bool,
    hints: u32,
    /// For each rule with a display name, widest first: that name, its FIRST set, and the states
    /// in which it can begin.
    pub(crate) phrases: Lists,
    pub(crate) phrase_tokens: Lists,
    pub(crate) phrase_states: Lists,

    pub(crate) dfa: Dfa,
    pub(crate) context: Option<&'static Context>,
}

impl Tables {
    /// Generated code calls this at compile time. Without `#[inline]` it would also be optimised in
    /// every release build, for half a minute.
    #[inline]
    pub const fn new(bytes: &'static [u8], context: Option<&'static Context>) -> Self {
        let reader = &mut Reader(bytes);
        Self {
            driver: Driver::decode(reader.number()),
            invalid: reader.number(),
            starts: reader.array(),
            choices: reader.matrix(),
            gotos: reader.matrix(),
            program: reader.array(),
            needs: reader.array(),
            fits: reader.matrix(),
            shapes: reader.array(),
            rules: reader.array(),
            has_forks: reader.number() != 0,
            forks: reader.lists(),
            weights: reader.array(),
            displays: reader.lists(),
            traits: reader.array(),
            fallbacks: reader.array(),
            classified: reader.number()..reader.number(),
            has_guards: reader.number() != 0,
            listing: reader.array(),
            folds: reader.number() != 0,
            hints: reader.number(),
            phrases: reader.lists(),
            phrase_tokens: reader.lists(),
            phrase_states: reader.lists(),
            dfa: Dfa::new(reader),
            context,
        }
    }

    /// What a shift-reduce parser does next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn action(&self, state: u32, token: u32) -> Action {
        Action::decode(self.choices.get(state, token))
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
    pub fn length(&self, production: u32) -> usize {
        (self.shapes.get(production) >> shape::LENGTH_SHIFT) as usize
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn passes_through(&self, production: u32) -> bool {
        self.shapes.get(production) & shape::PASSES_THROUGH != 0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn has_action(&self, production: u32) -> bool {
        self.shapes.get(production) & shape::HAS_ACTION != 0
    }

    /// Whether the move in this state is one that needs no token, nor where the next one starts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_finishing(&self, state: u32) -> bool {
        self.needs.get(state) == Need::Nothing as u32
    }

    /// Whether the move in this state is the same for every token, and reads none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_forced(&self, state: u32) -> bool {
        self.needs.get(state) != Need::Kind as u32
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fit(&self, state: u32, token: u32) -> Fit {
        let first = if self.context.is_some() { 0 } else { self.classified.start };
        Fit::decode(self.fits.get(state, token - first))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn kind(&self, token: u32) -> TokenKind {
        let display = self.displays.text(token);
        let has_names = self.displays.len() > self.invalid;
        let name = if has_names { self.displays.text(self.invalid + token) } else { display };
        TokenKind::new(token, name, display, self.has_trait(token, traits::LITERAL))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn has_hint(&self, bit: u32) -> bool {
        self.hints & bit != 0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_textless(&self, token: u32) -> bool {
        match self.context {
            Some(context) => context.is_textless(token),
            None => false,
        }
    }

    /// The number of a kind, if it belongs to these tables.
    pub(crate) fn number_of(&self, kind: TokenKind) -> Option<u32> {
        (kind.id < self.invalid && self.kind(kind.id) == kind).then_some(kind.id)
    }

    /// The kind of bracket that a token or a slot's tag stands for, from 1, or else 0.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn bracket(&self, tag: u32) -> u32 {
        // Rules have no traits, and neither has text that is no token.
        self.traits.get(tag.min(self.invalid)) >> traits::BRACKET_SHIFT
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_closing(&self, tag: u32) -> bool {
        self.has_trait(tag.min(self.invalid), traits::CLOSES)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn has_trait(&self, token: u32, bit: u32) -> bool {
        self.traits.get(token) & bit != 0
    }

    /// What the token is wherever the parser cannot take it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fallback(&self, token: u32) -> Option<u32> {
        if self.classified.contains(&token) {
            Some(self.fallbacks.get(token)).filter(|&it| it != 0)
        } else {
            None
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_guarded(&self, token: u32) -> bool {
        self.has_guards && self.has_trait(token, traits::GUARDED)
    }

    /// Whether the token is a soft keyword that forks.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_forking(&self, token: u32) -> bool {
        self.has_forks && self.has_trait(token, traits::FORKS)
    }

    /// Whether the token is a soft keyword, or has a guard.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_classified(&self, token: u32) -> bool {
        self.fallback(token).is_some() || self.is_guarded(token)
    }
}
