//! The changes that a repair is made of.

/// A change in front of a token, or of that token.
#[derive(Clone, Copy)]
pub struct Edit {
    /// How many tokens with text come before, counted from where the trial starts.
    pub index: usize,
    pub change: Change,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Change {
    /// Inserts a token right after the last one, and so on its line.
    Append(u32),
    /// Inserts one right in front of the next, after the gap.
    Prepend(u32),
    /// Drops the next token, which may be a textless one that does not fit.
    Delete(Extent),
    Replace(Extent, u32),
}

/// How much of a token is dropped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Whole,
    /// The text from this offset on is lexed again. That is for a string that lacks its closing quote, and has
    /// run on over later lines.
    Until(usize),
}

impl Change {
    #[inline]
    pub fn inserted(self) -> Option<u32> {
        match self {
            Self::Append(kind) | Self::Prepend(kind) | Self::Replace(_, kind) => Some(kind),
            Self::Delete(_) => None,
        }
    }

    #[inline]
    pub fn deleted(self) -> Option<Extent> {
        match self {
            Self::Delete(extent) | Self::Replace(extent, _) => Some(extent),
            Self::Append(_) | Self::Prepend(_) => None,
        }
    }
}

impl Extent {
    /// Where the dropped text ends, if the token does so here.
    #[inline]
    pub fn end(self, of_token: usize) -> usize {
        match self {
            Self::Whole => of_token,
            Self::Until(offset) => offset.min(of_token),
        }
    }
}
