//! Finds the open bracket that an error may be the fault of.

use crate::tables::Tables;
use crate::tables::format::END;
use crate::text::{Span, TokenKind};

#[derive(Clone, Copy)]
pub struct Opener {
    pub span: Span,
    pub kind: TokenKind,
    /// Recovery finds it for all its errors in one pass. Otherwise it is 0 until it is drawn.
    pub line: usize,
}

/// The line follows from the span, whether or not it is known yet.
impl PartialEq for Opener {
    fn eq(&self, other: &Self) -> bool {
        (self.span, self.kind) == (other.span, other.kind)
    }
}

impl Eq for Opener {}

/// The innermost open bracket, if the error looks like its fault: the input or some other bracket
/// ends here, or this one could be closed here.
/// `symbols` are the tags and spans of what has been read, last first.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn opener(
    tables: &Tables,
    symbols: &mut dyn Iterator<Item = (u32, Span)>,
    token: u32,
    expected: &[TokenKind],
) -> Option<Opener> {
    let mut closed = [0_usize; 4];
    for (tag, span) in symbols {
        let bracket = tables.bracket(tag);
        let count = &mut closed[bracket as usize % 4];
        if tables.is_closing(tag) {
            *count += 1;
        } else if *count > 0 {
            *count -= 1;
        } else if bracket != 0 {
            let is_closer = |id: u32| tables.is_closing(id) && tables.bracket(id) == bracket;
            let could_close = expected.iter().any(|kind| is_closer(kind.id));
            let is_suspect = token == END
                || could_close && token != tables.invalid
                || tables.is_closing(token) && !is_closer(token);
            let kind = tables.kind(tag);
            return is_suspect.then_some(Opener { span, kind, line: 0 });
        }
    }
    None
}
