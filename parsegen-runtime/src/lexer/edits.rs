//! What recovery does to the built-in lexer. Afterwards that is in the state that the repaired text would
//! have put it in.

use super::between::Unwound;
use super::modes::Mark;
use super::{CutOff, Found, Lexer, Lexicon};
use crate::tables::{Details, Tables};
use crate::text::Span;

/// The lexer right after a token. Unlike a bookmark it takes no allocation, and holds only until the parser
/// has got the next token.
#[derive(Clone, Copy)]
pub struct Rest {
    modes: Mark,
    pub offset: usize,
}

impl<'i, G: Lexicon<'i>> Lexer<'i, G> {
    #[inline]
    pub(crate) fn rest(&mut self, tables: &Tables) -> Option<Rest> {
        let is_at_rest = tables.context.is_none() || self.between.is_at_rest();
        is_at_rest.then(|| Rest { modes: self.modes.mark(), offset: self.between.at })
    }

    #[inline]
    pub(crate) fn go_back(&mut self, Rest { modes, offset }: Rest) {
        self.modes.go_to(modes);
        self.between.restart(offset);
    }

    /// What the lexer would have found, had this token stood in that span.
    #[inline]
    pub(crate) fn made_up(
        &self,
        tables: &Tables,
        details: &Details,
        kind: u32,
        span: Span,
    ) -> Found {
        let is_it = |&lexeme: &u32| {
            tables.dfa.token(lexeme) == Some(kind)
                && details.lexeme_modes.get(lexeme) == self.modes.current()
        };
        let lexeme = (1..details.lexeme_modes.len()).find(is_it);
        Found { kind, span, outcome: lexeme.map_or(kind, |it| tables.invalid + it) }
    }

    /// The parser has got a token that the text lacks, in front of what is left of the gap.
    #[inline]
    pub(crate) fn insert(&mut self, tables: &Tables, details: &Details, kind: u32) {
        let Found { outcome, span, .. } =
            self.made_up(tables, details, kind, Span::at(self.between.at));
        self.change_mode(tables, outcome, span.start);
        if let Some(context) = tables.context {
            self.between.insert(context, kind);
        }
    }

    #[inline]
    pub(crate) fn unwind(&mut self, unwound: Unwound) {
        self.between.unwind(unwound);
    }

    #[inline]
    pub(crate) fn leave_modes_since(&mut self, offset: usize) {
        self.modes.leave_since(offset);
    }

    /// A trial puts this back, since it has lexed a text that is not the user's.
    #[inline]
    pub(crate) fn cut_off(&mut self) -> &mut Option<CutOff> {
        &mut self.cut_off
    }

    /// A lexer at the same place, for a twin of the grammar. It borrows the memo until [`Self::rejoin`].
    #[inline]
    pub(crate) fn split<Twin: Lexicon<'i, Text = G::Text>>(
        &mut self,
        twin: &Twin,
    ) -> Lexer<'i, Twin> {
        let mut lexer = Lexer::new(twin, self.text);
        (lexer.modes, lexer.between) = (self.modes.copy(), self.between.clone());
        (lexer.memo, lexer.cut_off) = (self.memo.take(), self.cut_off);
        lexer.hide_while_memo_lasts();
        lexer
    }

    #[inline]
    pub(crate) fn rejoin<Twin: Lexicon<'i, Text = G::Text>>(&mut self, twin: Lexer<'i, Twin>) {
        self.memo = twin.memo;
        self.hide_while_memo_lasts();
    }
}
