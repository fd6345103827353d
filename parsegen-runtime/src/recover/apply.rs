//! Makes the edits that a search has chosen, and words them.

use alloc::format;
use alloc::string::String;

use super::Recovery;
use super::edit::{Change, Edit, Extent};
use super::repair::HORIZON;
use super::search::Plan;
use crate::drivers::{Feed, Grammar, Stop, textless_before};
use crate::error::{self, Opener, ParseError, Repair};
use crate::lexer::{Fault, Found, Gap};
use crate::session::Listener;
use crate::tables::format::BuiltIn;
use crate::text::{Span, TokenKind, line_breaks};

impl<G: Grammar, L: Listener, S: Feed<G>> Recovery<'_, G, L, S> {
    /// Reports the error, and repairs it. It gives the error back if the parser, on its way to the first edit,
    /// reads the text otherwise than the trial did.
    pub(super) fn carry_out(
        &mut self,
        Plan { mut edits, decided, culprit, touches_bracket, .. }: Plan,
        mut error: ParseError<G::Error>,
    ) -> Result<Option<ParseError<G::Error>>, Stop> {
        self.input.to_error = Some(culprit);
        let is_there = self.commit(decided)?;
        edits.iter_mut().for_each(|edit| edit.index -= decided);
        if !is_there || !self.set_route_for(&edits) {
            self.input.to_error = None;
            return Ok(Some(error));
        }
        // If the repair needs no bracket, then none was at fault.
        error.report_mut().opener.take_if(|_| !touches_bracket);
        self.add_syntax_error(error);

        let (mut done, culprit) = (0, culprit - decided);
        for Edit { index, change } in edits {
            if !self.commit(index - done)? {
                return Ok(None);
            }
            done = index + usize::from(change.deleted().is_some());
            match self.apply(change, index < culprit) {
                // The parser has come here by another reading than the trial did.
                Err(Stop::Rejected) if G::MAY_FORK && index > 0 => return Ok(None),
                outcome => outcome?,
            }
        }
        // The search has read on at least this far, so each repair gets somewhere.
        let until = self.errors[self.last_syntax_error].span().start;
        while self.commit(1)? && self.input.to_error.is_some() && self.input.last_end <= until {}
        self.input.to_error = None;
        Ok(None)
    }

    /// Has the parser choose at each fork as the edited text calls for. Returns whether that text fits.
    fn set_route_for(&mut self, edits: &[Edit]) -> bool {
        if !(G::MAY_FORK && self.session.machine.tables().has_forks) {
            return true;
        }
        self.unread();
        let origin = self.session.probe().1;
        let route =
            self.try_ahead(origin, None, HORIZON, |trial, start| trial.rehearse(start, edits));
        route.map(|(config, edited)| self.follow_trial(config, edited)).is_some()
    }

    /// Makes a change at the front of the queue, as [`Trial::edit`](super::trial::Trial::edit) did.
    fn apply(&mut self, change: Change, is_early: bool) -> Result<(), Stop> {
        let tables = self.session.machine.tables();
        if let Change::Append(kind) = change {
            let wording = self.insertion(tables.kind(kind), self.input.last_end, is_early);
            return self.append(kind, wording);
        }
        self.fill(1);
        while tables.is_textless(self.input.queue[0].token.kind) && self.fits()? {
            self.pass()?;
            self.fill(1);
        }
        let (token, inserted) =
            (self.input.here(), change.inserted().map(|kind| tables.kind(kind)));
        let span =
            Span { end: change.deleted().map_or(token.start, |it| it.end(token.end)), ..token };
        let wording = match (change.deleted(), inserted) {
            (None, Some(kind)) => self.insertion(kind, span.start, is_early),
            (Some(Extent::Until(_)), _) => {
                format!("ended the token on line {}", self.line(span.end))
            }
            (_, Some(kind)) => format!("{} should be {kind}", self.next_token()),
            _ if matches!(self.input.queue[0].fault, Fault::Indentation(_)) => {
                "realigned the line".into()
            }
            _ => format!("extra {}", self.next_token()),
        };
        self.note(span, inserted, wording);
        let Some(kind) = change.inserted() else {
            self.delete(span.end);
            return Ok(());
        };
        if change.deleted().is_some() {
            self.discard();
        }
        let gap = self.input.source.editor().map(|lexer| lexer.gap(&self.session.machine.grammar));
        self.give_textless(gap.unwrap_or_default(), kind, span.start, Self::put)?;
        self.insert(kind, span.start)?;
        self.put(kind, span);
        self.input.last_end = span.end;
        Ok(())
    }

    /// Inserts a token right after the last one.
    pub(super) fn append(&mut self, kind: u32, wording: String) -> Result<(), Stop> {
        let offset = self.input.last_end;
        self.unread();
        self.note(Span::at(offset), Some(self.session.machine.tables().kind(kind)), wording);
        self.give_textless(Gap::EMPTY, kind, offset, |_, _, _| {})?;
        self.insert(kind, offset)?;
        if let Some(lexer) = self.input.source.editor() {
            lexer.insert(&self.session.machine.grammar, kind);
        }
        Ok(())
    }

    /// Drops the token at the front of the queue, up to this offset. It changes no mode.
    pub(super) fn delete(&mut self, end: usize) {
        let last_end = self.input.last_end;
        if let Some((found, lexer)) = self.discard().zip(self.input.source.editor()) {
            let span = Span { end, ..found.span };
            lexer.drop_token(&self.session.machine.grammar, Found::new(found.kind, span));
            self.input.last_end = if span.is_empty() { last_end } else { end };
        }
    }

    /// Tells the built-in lexer that the parser has got this token in place of a span.
    fn put(&mut self, kind: u32, span: Span) {
        let grammar = &self.session.machine.grammar;
        if let Some(lexer) = self.input.source.editor() {
            let found = lexer.made_up(grammar, kind, span);
            lexer.take(grammar.tables(), found, kind);
            self.forget_queue();
        }
    }

    /// Gives the parser the textless tokens that a gap calls for, in front of a token that the text lacks.
    fn give_textless(
        &mut self,
        mut gap: Gap,
        before: u32,
        offset: usize,
        tell_lexer: fn(&mut Self, u32, Span),
    ) -> Result<(), Stop> {
        let tables = self.session.machine.tables();
        let Some(context) = tables.context.filter(|_| !tables.is_textless(before)) else {
            return Ok(());
        };
        loop {
            let (mut probe, origin) = self.session.probe();
            let Some(kind) = textless_before(&mut probe, origin, gap, before) else {
                return Ok(());
            };
            self.insert(kind, offset)?;
            tell_lexer(self, kind, Span::at(offset));
            gap = gap.after(context, kind);
        }
    }

    /// The words for a token that is inserted here, which `is_early` if that is before the error's token.
    fn insertion(&mut self, kind: TokenKind, offset: usize, is_early: bool) -> String {
        let missing = self.missing(kind);
        if !is_early {
            return missing;
        }
        self.fill(1);
        let next = self.input.here().start;
        let gap = self.input.source.text().and_then(|text| text.get(offset..next));
        match gap.is_some_and(|gap| line_breaks(gap) > 0) {
            true => format!("{missing} at the end of line {}", self.line(offset)),
            false => format!("{missing} before {}", self.next_token()),
        }
    }

    pub(super) fn missing(&self, kind: TokenKind) -> String {
        match self.session.machine.tables().context {
            Some(context) if context.is(kind.id, BuiltIn::Adjacent) => "extra space".into(),
            Some(context) if context.is(kind.id, BuiltIn::SameLine) => "extra line break".into(),
            _ => format!("missing {kind}"),
        }
    }

    fn next_token(&self) -> error::Found<'_> {
        let token = &self.input.queue[0].token;
        let text = self.input.source.text().and_then(|text| text.get(token.span.range()));
        error::Found::new(self.session.machine.tables(), token.kind, text)
    }

    fn line(&mut self, offset: usize) -> usize {
        self.locator.position(self.input.source.text().unwrap_or_default(), offset).line
    }

    /// Adds a repair to the error, before it is made. The first bracket that one closes is the one at fault.
    pub(super) fn note(&mut self, span: Span, inserted: Option<TokenKind>, wording: String) {
        let tables = self.session.machine.tables();
        let closes = |kind: Option<TokenKind>| kind.filter(|kind| tables.is_closing(kind.id));
        let report = self.errors[self.last_syntax_error].report_mut();
        if let Some(closer) = closes(inserted)
            && report.repairs.iter().all(|earlier| closes(earlier.inserted).is_none())
            && let Some((tag, span)) = self.session.opener_of(closer.id)
        {
            report.opener = Some(Opener { span, kind: tables.kind(tag), line: 0 });
        }
        report.repairs.push(Repair { span, inserted, wording });
    }
}
