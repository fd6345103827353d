//! The tables of a lexer that looks at more than the text of a token: at what the parser can take,
//! at the text around a match, or at the gaps between tokens. Other grammars have none.

use super::format::{BuiltIn, Role};
use super::{Array, Lists, Reader};

pub struct Context {
    pub(crate) has_contextual: bool,
    pub(crate) has_layout: bool,

    /// For each [`BuiltIn`], its token, or zero if no rule uses it. These are fields, so that they are constants
    /// also where the bytes of the tables are not, as in another crate.
    built_ins: [u32; 5],
    /// The implied tokens. For each: whether a line break implies it, and the tokens that do.
    pub(crate) implied: Array,
    pub(crate) implied_by_newline: Array,
    pub(crate) implied_by: Lists,
    /// For each token: its [`Role`], and the tokens that guards may turn it into.
    roles: Array,
    pub(crate) picks: Lists,

    /// The [alarms](super::format::alarms) of each of the parser's states, and of each byte in each mode.
    pub(crate) state_alarms: Array,
    byte_alarms: Array,
    /// For each token, the near alarms of the states in which it may follow `adjacent` or `same_line`.
    pub(crate) token_alarms: Array,
    /// The alarms of the rivals that win if they match, provided that both the state and the first byte
    /// say so.
    pub(crate) state_leads: Array,
    pub(crate) byte_leads: Array,
    /// See [`Self::ends_line`].
    state_line_ends: Array,
    byte_line_ends: Array,
    /// The row of the fits that stands for any state after `newline`.
    pub(crate) after_newline: u32,

    /// For each rival: its mode, its token if it is contextual, whether it needs the first column,
    /// and the automaton of what must not follow it, or zero. Its own automata follow the modes'.
    pub(crate) rival_modes: Array,
    pub(crate) rival_tokens: Array,
    pub(crate) rival_line_starts: Array,
    pub(crate) rival_vetoes: Array,
    /// For each outcome: of two matches of one length, that with the higher rank wins.
    pub(crate) ranks: Array,
    /// For each state of the lexer, the outcomes of all that match there. And the highest rank of any
    /// that is not the first choice.
    pub(crate) matches: Lists,
    pub(crate) highest_runner_up: u32,
    /// For each outcome of a skip, its [`LineEnd`](super::format::LineEnd).
    pub(crate) line_ends: Array,
    /// For each outcome, whether it is a skip without attributes for line ends, modes or a hook.
    pub(crate) plain_skips: Array,
}

impl Context {
    #[inline]
    pub const fn new(bytes: &'static [u8]) -> Self {
        let reader = &mut Reader(bytes);
        Self {
            has_contextual: reader.number() != 0,
            has_layout: reader.number() != 0,
            built_ins: {
                let all = reader.array();
                [all.get(0), all.get(1), all.get(2), all.get(3), all.get(4)]
            },
            implied: reader.array(),
            implied_by_newline: reader.array(),
            implied_by: reader.lists(),
            roles: reader.array(),
            picks: reader.lists(),
            state_alarms: reader.array(),
            byte_alarms: reader.array(),
            token_alarms: reader.array(),
            state_leads: reader.array(),
            byte_leads: reader.array(),
            state_line_ends: reader.array(),
            byte_line_ends: reader.array(),
            after_newline: reader.number(),
            rival_modes: reader.array(),
            rival_tokens: reader.array(),
            rival_line_starts: reader.array(),
            rival_vetoes: reader.array(),
            ranks: reader.array(),
            matches: reader.lists(),
            highest_runner_up: reader.number(),
            line_ends: reader.array(),
            plain_skips: reader.array(),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn token(&self, built_in: BuiltIn) -> Option<u32> {
        Some(self.built_ins[built_in as usize]).filter(|&token| token != 0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is(&self, token: u32, built_in: BuiltIn) -> bool {
        self.token(built_in) == Some(token)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn role(&self, token: u32) -> Role {
        Role::decode(self.roles.get(token))
    }

    /// The alarms that a byte sets off in a mode.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn set_off(&self, mode: u32, byte: u8) -> u32 {
        let row = if self.byte_alarms.len() > 256 { mode } else { 0 };
        self.byte_alarms.get(row * 256 + u32::from(byte))
    }

    /// How many brackets are open after a token. It is asked for each, and takes no branch.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn brackets_after(&self, token: u32, open: usize) -> usize {
        (open + (self.roles.get(token) & 3) as usize).saturating_sub(1)
    }

    /// Whether `parse` may give a `newline` untried, and hold its mark. Under `layout` it has no choice.
    #[inline(always)]
    pub(crate) fn may_hold(&self) -> bool {
        !self.has_layout && self.token(BuiltIn::Newline).is_some()
    }

    /// Whether the token can follow neither `adjacent` nor `same_line`, in a state with these alarms.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_loose(&self, token: u32, heard: u32) -> bool {
        self.token_alarms.get(token) & heard == 0
    }

    /// Whether some token is implied in front of this one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn implies(&self, token: u32) -> bool {
        (0..self.implied.len()).any(|index| self.implied_by.get(index).iter().any(|it| it == token))
    }

    /// Whether a line that starts with this byte can only go on after `newline`, if at all, or else surely can.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn ends_line(&self, state: u32, byte: u8) -> bool {
        self.state_line_ends.get(state) & self.byte_line_ends.get(byte.into()) != 0
    }

    /// A grammar seldom has more than one such token, so comparing is quicker than [`Self::role`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_textless(&self, token: u32) -> bool {
        use BuiltIn::{Adjacent, Dedent, Indent, Newline, SameLine};
        self.is(token, Newline)
            || self.is(token, Adjacent)
            || self.is(token, SameLine)
            || self.is(token, Indent)
            || self.is(token, Dedent)
            || self.implied.len() > 0 && self.role(token) == Role::Textless
    }
}
