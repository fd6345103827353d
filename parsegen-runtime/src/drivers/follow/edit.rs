//! The built-in lexer as recovery sees it.

use super::Follow;
use crate::drivers::Grammar;
use crate::lexer::{Bookmark, CutOff, Found, Gap, Lexer, Lexicon, Rest, Source, Unwound};
use crate::text::Span;

/// The methods are the lexer's own.
pub trait Edit<G: Grammar>: Follow<G> {
    fn text(&self) -> &[u8];
    fn gap(&self, grammar: &G) -> Gap;

    fn made_up(&self, grammar: &G, kind: u32, span: Span) -> Found;
    fn insert(&mut self, grammar: &G, kind: u32);
    fn drop_token(&mut self, grammar: &G, found: Found);
    fn unwind(&mut self, unwound: Unwound);
    fn leave_modes_since(&mut self, offset: usize);

    fn rest(&mut self, grammar: &G) -> Option<Rest>;
    fn go_back(&mut self, rest: Rest);
    fn bookmark(&mut self) -> Bookmark;
    fn go_to(&mut self, bookmark: Bookmark) -> Bookmark;
    fn are_same(&self, first: &Bookmark, second: &Bookmark) -> bool;
    fn forget_bookmarks(&mut self);
    fn cut_off(&mut self) -> &mut Option<CutOff>;
}

impl<'i, G: Grammar + Lexicon<'i>> Edit<G> for Lexer<'i, G> {
    fn text(&self) -> &[u8] {
        Source::text(self).unwrap_or_default()
    }

    fn gap(&self, grammar: &G) -> Gap {
        grammar.tables().context.map_or_else(Gap::default, |context| self.gap(context))
    }

    fn made_up(&self, grammar: &G, kind: u32, span: Span) -> Found {
        self.made_up(grammar.tables(), grammar.details(), kind, span)
    }

    fn insert(&mut self, grammar: &G, kind: u32) {
        self.insert(grammar.tables(), grammar.details(), kind);
    }

    fn drop_token(&mut self, grammar: &G, found: Found) {
        self.drop_token(grammar.tables(), found);
    }

    fn unwind(&mut self, unwound: Unwound) {
        self.unwind(unwound);
    }

    fn leave_modes_since(&mut self, offset: usize) {
        self.leave_modes_since(offset);
    }

    fn rest(&mut self, grammar: &G) -> Option<Rest> {
        self.rest(grammar.tables())
    }

    fn go_back(&mut self, rest: Rest) {
        self.go_back(rest);
    }

    fn bookmark(&mut self) -> Bookmark {
        self.bookmark()
    }

    fn go_to(&mut self, bookmark: Bookmark) -> Bookmark {
        self.go_to(bookmark)
    }

    fn are_same(&self, first: &Bookmark, second: &Bookmark) -> bool {
        self.are_same(first, second)
    }

    fn forget_bookmarks(&mut self) {
        self.forget_bookmarks();
    }

    fn cut_off(&mut self) -> &mut Option<CutOff> {
        self.cut_off()
    }
}
