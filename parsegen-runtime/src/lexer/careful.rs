//! The built-in lexer one lexeme at a time, for when more than the text decides what comes next.
//!
//! [`Lexer::look`] passes over skips and finds the next token, but stays in front of it. The caller
//! then says what became of that token. At each offset where a token may start, a *judge* has the
//! last word. This layer knows no parser, so the judges that ask one are in `drivers/follow`.

use super::between::Between;
use super::longest::{Purpose, expire, longest_match};
use super::modes::{Mark, Opening};
use super::{Fault, Gap, Lexer, Lexicon, Lookahead, Scanned};
use crate::tables::format::{END, LineEnd};
use crate::tables::{Context, Tables};
use crate::text::{Span, Text, text_start};

pub enum Verdict {
    /// This token comes first.
    Textless(u32),
    /// `None` if nothing matches.
    Lexeme(Option<Scanned>),
}

/// Text that was skipped.
#[derive(Clone, Copy)]
pub struct Skip {
    /// Its outcome, less the number of tokens. A byte-order mark has zero.
    pub lexeme: u32,
    pub span: Span,
}

/// A token that the lexer has found and not moved past. Its text is empty if it is textless.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Found {
    pub kind: u32,
    pub span: Span,
    /// Its lexeme's, or else its kind.
    pub(super) outcome: u32,
}

impl Found {
    /// A token that changes no mode.
    #[inline(always)]
    pub fn new(kind: u32, span: Span) -> Self {
        Self { kind, span, outcome: kind }
    }
}

/// All that the lexer knows of the text behind it.
#[derive(Clone, PartialEq, Eq)]
pub struct Bookmark {
    pub(super) modes: Mark,
    pub(super) between: Between,
}

impl Bookmark {
    #[inline]
    pub fn offset(&self) -> usize {
        self.between.at
    }

    #[inline]
    pub fn is_untouched(&self) -> bool {
        self.between.is_untouched()
    }

    #[inline]
    pub fn gap(&self, context: &Context) -> Gap {
        self.between.gap(context).unwrap_or_default()
    }
}

impl<'i, G: Lexicon<'i>> Lexer<'i, G> {
    /// The judge gets the longest match among the ordinary lexemes, or `END`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn look(
        &mut self,
        grammar: &mut G,
        on_skip: &mut (impl FnMut(&mut G, Skip) + ?Sized),
        mut judge: impl FnMut(&mut Self, Option<Scanned>) -> Verdict,
    ) -> Found {
        let tables = grammar.tables();
        let (dfa, invalid) = (&tables.dfa, tables.invalid);
        let is_skip =
            |it: Option<Scanned>| it.is_some_and(|it| dfa.token_of(tables, it.outcome).is_none());
        loop {
            let start = self.between.at;
            let found = |kind, end| Found::new(kind, Span { start, end });
            let mut lexeme = if start < self.text.bytes().len() {
                if self.memo.is_some() {
                    expire(dfa, &mut self.memo, start);
                    self.hide_while_memo_lasts();
                }
                let mode = self.modes.current();
                self.complete(tables, mode, G::scan_mode(self.visible, mode, start))
            } else if self.piece.is_some() {
                return found(END, start);
            } else if self.is_left_open(tables) {
                return found(invalid, start);
            } else {
                self.between.reach_end();
                Some(Scanned { outcome: END, start, end: start })
            };
            if let Some(context) = tables.context
                && (!is_skip(lexeme) || self.rival_alarms(context) != 0)
            {
                match judge(self, lexeme) {
                    Verdict::Textless(kind) => return found(kind, start),
                    Verdict::Lexeme(chosen) => lexeme = chosen,
                }
                if let (false, Err(fault)) = (is_skip(lexeme), self.between.gap(context)) {
                    self.fault = Fault::Indentation(fault);
                    return found(invalid, start);
                }
            }
            let Some(scanned @ Scanned { outcome, .. }) = lexeme else {
                return found(invalid, self.diagnose(tables));
            };
            if outcome < invalid {
                return found(outcome, scanned.end);
            }
            let end = match self.run_hook(grammar, scanned) {
                Ok(end) => end,
                Err(end) => return found(invalid, end),
            };
            if let Some(kind) = dfa.token_of(tables, outcome) {
                return Found { outcome, ..found(kind, end) };
            }
            on_skip(grammar, Skip { lexeme: outcome - invalid, span: Span { start, end } });
            self.change_mode(tables, outcome, start);
            let so_far = &self.text.bytes()[..end];
            match tables.context.map(|it| (it, LineEnd::decode(it.line_ends.get(outcome)))) {
                Some((context, LineEnd::ByText)) => self.between.skip(context, so_far),
                Some((context, LineEnd::Always)) => self.between.skip_line_break(context, so_far),
                Some((_, LineEnd::Never)) | None => self.between.skip_continuation(end - start),
            }
        }
    }

    /// The longest match of an automaton, from what its code has made of the text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn complete(
        &mut self,
        tables: &Tables,
        automaton: u32,
        scanned: Scanned,
    ) -> Option<Scanned> {
        match scanned.outcome {
            Scanned::GAVE_UP => self.match_by_tables(tables, automaton, scanned.start),
            Scanned::NO_MATCH => None,
            _ => Some(scanned),
        }
    }

    #[cold]
    #[inline(never)]
    fn match_by_tables(
        &mut self,
        tables: &Tables,
        automaton: u32,
        start: usize,
    ) -> Option<Scanned> {
        let (bytes, from) = (self.text.bytes(), (automaton, start));
        let purpose = Purpose::Taking(&mut self.cut_off);
        let found = longest_match(&tables.dfa, bytes, from, purpose, &mut self.memo);
        self.hide_while_memo_lasts();
        found
    }

    /// Whether the text ends in a mode that it may not end in. That is then the fault.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_left_open(&mut self, tables: &Tables) -> bool {
        let mark = self.modes.mark();
        let opening = self.modes.end(&tables.dfa);
        self.modes.go_to(mark);
        let Some(opening) = opening else { return false };
        let name = tables.dfa.identify(tables, opening.outcome).0;
        self.fault = Fault::OpenMode { name, start: opening.start };
        true
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn change_mode(&mut self, tables: &Tables, outcome: u32, start: usize) {
        if let Some(lexeme) = outcome.checked_sub(tables.invalid) {
            let opening = Opening { outcome, start: self.piece.map_or(0, |it| it.origin) + start };
            self.modes.change(&tables.dfa, tables.dfa.mode_change(lexeme), opening);
        }
    }

    #[inline(always)]
    pub(super) fn is_in_first_column(&self) -> bool {
        let (bytes, at) = (self.text.bytes(), self.between.at);
        match self.piece {
            Some(piece) if piece.origin > 0 && at == 0 => piece.starts_line,
            _ => at == text_start(bytes) || bytes.get(at.wrapping_sub(1)) == Some(&b'\n'),
        }
    }

    /// What is due in front of the token that was found.
    #[inline(always)]
    pub(crate) fn gap(&self, context: &Context) -> Gap {
        self.between.gap(context).unwrap_or_default()
    }

    #[inline(always)]
    pub(crate) fn lookahead(&self, Found { kind, span, .. }: Found) -> Lookahead<&'i G::Text> {
        Lookahead { kind, span, payload: self.text.part(span.start, span.end) }
    }

    /// The token as an error should name it, now that it is known not to fit.
    #[cold]
    pub(crate) fn rename(&mut self, tables: &Tables, found: Found) -> Found {
        if tables.is_textless(found.kind) {
            return found;
        }
        let Some(Scanned { outcome, start, end }) =
            self.misplaced(tables, found.kind, found.span.end)
        else {
            return found;
        };
        let kind = tables.dfa.token_of(tables, outcome).unwrap_or(found.kind);
        Found::new(kind, Span { start, end })
    }

    /// The parser has taken the token that was found, as this kind.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn take(&mut self, tables: &Tables, found: Found, kind: u32) {
        self.change_mode(tables, found.outcome, found.span.start);
        match tables.context {
            Some(context) if context.is_textless(kind) => self.between.give(context, kind),
            Some(context) => self.between.take(context, kind, found.span.end),
            None => self.between.restart(found.span.end),
        }
    }

    /// The token that was found is dropped. It still changes the mode.
    #[inline]
    pub(crate) fn drop_token(&mut self, tables: &Tables, found: Found) {
        self.change_mode(tables, found.outcome, found.span.start);
        if found.kind == tables.invalid && found.span.start == self.text.bytes().len() {
            self.modes.end(&tables.dfa);
        }
        match tables.context {
            Some(context) => self.between.drop(context, found.kind, found.span.end),
            None => self.between.restart(found.span.end),
        }
    }

    /// For a trial or a race, from which the lexer goes back to where it was.
    #[inline]
    pub(crate) fn bookmark(&mut self) -> Bookmark {
        Bookmark { modes: self.modes.mark(), between: self.between.clone() }
    }

    /// Returns where it was.
    #[inline]
    pub(crate) fn go_to(&mut self, mut bookmark: Bookmark) -> Bookmark {
        self.swap(&mut bookmark);
        bookmark
    }

    /// Works at a bookmark, which moves on with the lexer, and comes back.
    #[inline(always)]
    pub(crate) fn visit<T>(
        &mut self,
        bookmark: &mut Bookmark,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.swap(bookmark);
        let result = work(self);
        self.swap(bookmark);
        result
    }

    #[inline(always)]
    fn swap(&mut self, bookmark: &mut Bookmark) {
        let own = self.modes.mark();
        self.modes.go_to(core::mem::replace(&mut bookmark.modes, own));
        core::mem::swap(&mut self.between, &mut bookmark.between);
    }

    /// The lexer will go to none of them again.
    #[inline]
    pub(crate) fn forget_bookmarks(&mut self) {
        self.modes.forget_marks();
    }

    #[inline]
    pub(crate) fn are_same(&self, first: &Bookmark, second: &Bookmark) -> bool {
        first.between == second.between && self.modes.are_same(first.modes, second.modes)
    }
}
