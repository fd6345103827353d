//! The encodings that the generator, which writes the tables, shares with the runtime.

pub use crate::text::END;

/// yacc's `error` token.
pub const ERROR: u32 = 1;
/// The columns in one chunk of a matrix.
pub const CHUNK: u32 = 16;
/// A scan may run this far past its match before it is worth noting that it led nowhere.
pub const MAX_OVERRUN: usize = 32;
/// Two modes fit in one [`ModeChange`].
pub const MAX_MODES: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Driver {
    /// Also for operator precedence, whose relations the generator has applied to the table.
    Lr,
    Predictive,
}

impl Driver {
    pub const fn decode(code: u32) -> Self {
        if code == 0 { Self::Lr } else { Self::Predictive }
    }
}

/// A cell of the LR table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Shift(u32),
    Reduce(u32),
    Accept,
    Error,
    /// Several of the others, by the index of their list.
    Fork(u32),
}

impl Action {
    /// Never zero, which stands for a row's default.
    #[inline]
    pub const fn encode(self) -> u32 {
        match self {
            Self::Shift(state) => state << 2 | 1,
            Self::Reduce(production) => production << 2 | 2,
            Self::Accept => 3,
            Self::Error => 4,
            Self::Fork(index) => (index + 2) << 2,
        }
    }

    #[inline(always)]
    pub const fn decode(code: u32) -> Self {
        match code & 3 {
            1 => Self::Shift(code >> 2),
            2 => Self::Reduce(code >> 2),
            3 => Self::Accept,
            _ if code > 4 => Self::Fork((code >> 2) - 2),
            _ => Self::Error,
        }
    }
}

/// What the move in a state needs to know of the next token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    Kind,
    /// It reduces an empty production, whose span starts where the token does.
    Start,
    Nothing,
}

/// Whether the parser can take a token, as far as its state alone says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    Never,
    Always,
    /// On the states below.
    Depends,
}

impl Fit {
    #[inline(always)]
    pub const fn decode(code: u32) -> Self {
        match code {
            0 => Self::Never,
            1 => Self::Always,
            _ => Self::Depends,
        }
    }
}

/// A step of a predictive parser's program, whose states are positions in that program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Read(u32),
    /// Takes the branch of this decision that the lookahead predicts, and comes back.
    Call(u32),
    /// The same, and does not come back.
    Jump(u32),
    Reduce(u32),
    Return,
    Accept,
    Error,
}

impl Step {
    pub const fn encode(self) -> u32 {
        match self {
            Self::Read(token) => token << 3,
            Self::Call(decision) => decision << 3 | 1,
            Self::Jump(decision) => decision << 3 | 2,
            Self::Reduce(production) => production << 3 | 3,
            Self::Return => 4,
            Self::Accept => 5,
            Self::Error => 6,
        }
    }

    #[inline(always)]
    pub const fn decode(code: u32) -> Self {
        match code & 7 {
            0 => Self::Read(code >> 3),
            1 => Self::Call(code >> 3),
            2 => Self::Jump(code >> 3),
            3 => Self::Reduce(code >> 3),
            4 => Self::Return,
            5 => Self::Accept,
            _ => Self::Error,
        }
    }
}

/// What a lexeme does to the lexer's mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ModeChange {
    Stay,
    Push(u32),
    Switch(u32),
    SwitchAndPush(u32, u32),
    Pop,
}

impl ModeChange {
    pub const fn encode(self) -> u32 {
        match self {
            Self::Stay => 0,
            Self::Push(mode) => mode << 2 | 1,
            Self::Switch(mode) => mode << 2 | 2,
            Self::SwitchAndPush(mode, pushed) => (mode + 1) << 16 | pushed << 2 | 1,
            Self::Pop => 3,
        }
    }

    #[inline]
    pub const fn decode(code: u32) -> Self {
        match code & 3 {
            0 => Self::Stay,
            1 if code >> 16 != 0 => Self::SwitchAndPush((code >> 16) - 1, (code & 0xffff) >> 2),
            1 => Self::Push(code >> 2),
            2 => Self::Switch(code >> 2),
            _ => Self::Pop,
        }
    }
}

/// Bits that describe a token.
pub mod traits {
    /// Its name is its text.
    pub const LITERAL: u32 = 1;
    /// A guard may turn it into another token.
    pub const GUARDED: u32 = 2;
    /// The user's code makes its value.
    pub const CONVERTED: u32 = 4;
    /// It closes its kind of bracket.
    pub const CLOSES: u32 = 8;
    /// It is a literal that ignores case.
    pub const CASELESS: u32 = 16;
    /// It is a soft keyword that forks.
    pub const FORKS: u32 = 32;
    /// The bits from here up hold 0, or 1 to 3 for the kind of bracket.
    pub const BRACKET_SHIFT: u32 = 6;
}

/// Bits for what an error may have to explain.
pub mod hints {
    /// The built-in lexer skips nothing.
    pub const NO_SKIP: u32 = 1;
    /// Some text looks like a token, and is not always read as that.
    pub const LOOKALIKES: u32 = 2;
}

/// Bits that a byte sets off, and that a state listens for. If the two share one, the next token is
/// not left to the plain scan.
pub mod alarms {
    /// Some text may be skipped here.
    pub const GAP: u32 = 1;
    /// A token may start here that can have a textless one before it on the same line. Which
    /// tokens can depends on the state, so there are several of these.
    pub const NEAR: u32 = ((1 << NEAR_BITS) - 1) << 1;
    pub const NEAR_BITS: u32 = 7;
    /// The bits from here up are for rivals that may start here. Past this many, rivals share them.
    pub const RIVAL_SHIFT: u32 = 1 + NEAR_BITS;
    pub const RIVAL_BITS: u32 = u32::BITS - RIVAL_SHIFT;
    /// A state that listens for this does not try the plain scan at all.
    pub const ALL: u32 = u32::MAX;

    pub const fn near(index: u32) -> u32 {
        2 << index
    }

    pub const fn rival(index: u32) -> u32 {
        1 << (RIVAL_SHIFT + index % RIVAL_BITS)
    }
}

/// The textless built-ins, in the order in which the tables list their tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BuiltIn {
    Newline,
    Adjacent,
    SameLine,
    Indent,
    Dedent,
}

/// Whether a skip ends a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineEnd {
    ByText,
    Never,
    Always,
}

impl LineEnd {
    #[inline(always)]
    pub const fn decode(code: u32) -> Self {
        match code {
            0 => Self::ByText,
            1 => Self::Never,
            _ => Self::Always,
        }
    }
}

/// What a token means for the gaps around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    // The two low bits are one more than what it adds to the open brackets.
    None = 1,
    Textless = 4 | 1,
    /// It opens or closes a bracket, inside which lines do not count.
    Opens = 2,
    Closes = 0,
}

impl Role {
    #[inline(always)]
    pub const fn decode(code: u32) -> Self {
        match code {
            0 => Self::Closes,
            1 => Self::None,
            2 => Self::Opens,
            _ => Self::Textless,
        }
    }
}

/// Bits that describe a production.
pub mod shape {
    /// Its value is that of its only symbol.
    pub const PASSES_THROUGH: u32 = 1;
    /// It runs the user's code.
    pub const HAS_ACTION: u32 = 2;
    /// The bits from here up hold its length.
    pub const LENGTH_SHIFT: u32 = 2;
}

/// How readily recovery inserts a token. Lower is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Insertion {
    /// What people tend to forget: `,` and `;`, and then `:` and closing brackets.
    Separator,
    Likely,
    Punctuation,
    Word,
    /// It has no value to insert.
    Never,
}

impl Insertion {
    pub const fn decode(code: u32) -> Self {
        [Self::Separator, Self::Likely, Self::Punctuation, Self::Word, Self::Never][code as usize]
    }
}

/// The length of a completion that cannot be made of insertable tokens.
pub const UNREACHABLE: u32 = u16::MAX as u32;
