//! Text and places in it, and the words for them. This layer knows nothing of grammars.

#[allow(unsafe_code, reason = "a token's text is cut out unchecked")]
mod input;
#[warn(missing_docs)]
mod kind;
#[warn(missing_docs)]
mod line_index;
mod locate;
#[warn(missing_docs)]
mod span;
mod words;

pub use input::{Text, around, decode_wide, offset_in, text_start};
pub use kind::{END, TokenKind};
pub use line_index::{Columns, LineBreaks, LineIndex, Position};
pub use locate::{Characters, Locator, line_breaks};
pub use span::Span;
pub use words::{Words, is_invisible};
