//! What a source can say of text that is no token.

use alloc::boxed::Box;
use alloc::string::String;

use crate::text::Span;

/// What `?` in an action converts to, unless the grammar has a `type Error`.
pub type BoxError = Box<dyn core::error::Error + Send + Sync>;

/// Why some text is no token.
#[derive(Default)]
pub enum Fault {
    #[default]
    Unknown,
    /// The user's lexer said so.
    Described(String),
    /// A line's indentation is wrong, in this way.
    Indentation(&'static str),
    /// A lexeme with this name began, and a line or the input ended first.
    Unterminated { name: &'static str, token: Option<u32>, at_end: bool },
    /// The input ended in a mode without tokens, which a lexeme with this name entered at `start`.
    OpenMode { name: &'static str, start: usize },
    /// A lexeme with this name would have matched, but for one character.
    Flawed { name: &'static str, token: Option<u32>, flaw: Span },
}

impl Fault {
    /// The same, in a text that has this many bytes more in front.
    pub fn moved(self, by: usize) -> Self {
        match self {
            Self::Flawed { name, token, flaw } => Self::Flawed {
                name,
                token,
                flaw: Span { start: flaw.start + by, end: flaw.end + by },
            },
            other => other,
        }
    }

    /// The token that the text was meant to be.
    pub fn intended(&self) -> Option<u32> {
        match *self {
            Self::Unterminated { token, .. } | Self::Flawed { token, .. } => token,
            _ => None,
        }
    }
}
