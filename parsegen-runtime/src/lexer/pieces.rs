//! Lexing a text that comes in pieces, each of which ends between two lexemes.

use super::between::Between;
use super::modes::{Modes, Opening};
use super::{Bookmark, Fault, Gap, Lexer, Lexicon};
use crate::tables::{Context, Tables};
use crate::text::Text;

/// Where a lexer's text stands among the pieces.
#[derive(Clone, Copy, Default)]
pub struct Piece {
    pub origin: usize,
    pub starts_line: bool,
}

/// What a push parser keeps of the lexer from one piece of text to the next.
pub struct Pieces {
    modes: Modes,
    between: Between,
    /// The length of the pieces so far, and whether they end a line.
    length: usize,
    ends_line: bool,
}

impl Pieces {
    #[inline]
    pub fn length(&self) -> usize {
        self.length
    }

    #[inline]
    pub fn gap(&self, context: &Context) -> Gap {
        self.between.gap(context).unwrap_or_default()
    }

    #[inline]
    pub fn go_to(&mut self, Bookmark { modes, between }: Bookmark) {
        self.modes.go_to(modes);
        self.between = between;
    }

    /// The fault, if the text may not end here.
    #[inline]
    pub fn end(&mut self, tables: &Tables) -> Option<Fault> {
        let Opening { outcome, start } = self.modes.end(&tables.dfa)?;
        Some(Fault::OpenMode { name: tables.dfa.identify(tables, outcome).0, start })
    }
}

impl Bookmark {
    /// Makes one that stands at the end of a piece stand at the start of the next.
    #[inline]
    pub fn turn_page(&mut self) {
        self.between.at = 0;
    }
}

impl<'i, G: Lexicon<'i>> Lexer<'i, G> {
    /// A lexer for a text that goes on from some pieces, and after which more may come.
    pub(crate) fn of_piece(grammar: &G, text: &'i G::Text, before: Option<Pieces>) -> Self {
        let mut lexer = Self::new(grammar, text);
        lexer.piece = Some(Piece { origin: 0, starts_line: true });
        if let Some(Pieces { modes, between, length, ends_line }) =
            before.filter(|it| it.length > 0)
        {
            (lexer.modes, lexer.between) = (modes, between);
            lexer.between.at = 0;
            lexer.piece = Some(Piece { origin: length, starts_line: ends_line });
        }
        lexer
    }

    #[inline]
    pub(crate) fn is_in_piece(&self) -> bool {
        self.piece.is_some()
    }

    pub(crate) fn into_pieces(self) -> Pieces {
        let (bytes, Piece { origin, starts_line }) =
            (self.text.bytes(), self.piece.unwrap_or_default());
        let ends_line = bytes.last().map_or(starts_line, |&last| last == b'\n');
        Pieces { modes: self.modes, between: self.between, length: origin + bytes.len(), ends_line }
    }
}
