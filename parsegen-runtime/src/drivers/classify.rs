//! Decides what a soft keyword or a guarded token is.

use alloc::boxed::Box;

use super::{Cursor, Grammar, Observer, Probe, Progress, Shortcuts, Stop, Until};
use crate::lexer::Lookahead;
use crate::stack::Stack;
use crate::tables::format::Fit;

impl<G: Grammar> Cursor<'_, G> {
    /// Settles the token's kind. A guard sees what all actions that need no lookahead have done.
    #[inline(always)]
    pub fn classify(
        &mut self,
        token: &mut Lookahead<G::Payload>,
        observer: &mut impl Observer<G>,
    ) -> Result<(), Stop> {
        self.settle_soft_keyword(token);
        if !self.tables().is_guarded(token.kind) {
            return Ok(());
        }
        self.mark();
        let outcome = super::drive(self, token, observer, Until::Undecided);
        self.ask_guards(token);
        outcome
    }

    /// A soft keyword that the parser cannot take becomes its fallback.
    #[inline(always)]
    pub(super) fn settle_soft_keyword(&mut self, token: &mut Lookahead<G::Payload>) {
        let (tables, state, kind) = (self.tables(), self.state, token.kind);
        let Some(fallback) = tables.fallback(kind) else { return };
        let fits = match tables.fit(state, kind) {
            Fit::Always => true,
            Fit::Never => false,
            Fit::Depends => {
                let (grammar, progress) = (&*self.grammar, &mut *self.progress);
                self.stack.with(|stack| fits_on(stack, grammar, progress, state, kind))
            }
        };
        token.kind = if fits { kind } else { fallback };
    }

    /// This is due after a failed action too, whose error depends on whether the token fits.
    #[inline(always)]
    pub(super) fn ask_guards(&mut self, token: &mut Lookahead<G::Payload>) {
        token.kind = self.grammar.guard(token.kind, &token.payload);
    }
}

/// Whether the parser can take a soft keyword that its state leaves in doubt.
#[cold]
#[inline(never)]
fn fits_on<G: Grammar>(
    stack: &mut Stack<G>,
    grammar: &G,
    Progress { scratch, shortcuts, .. }: &mut Progress<G::Error>,
    state: u32,
    token: u32,
) -> bool {
    let mut probe = Probe::new(grammar.tables(), stack.view(), scratch, None);
    if let Some(fits) = probe.glance(probe.origin(state), token) {
        return fits;
    }
    let shortcuts = shortcuts.get_or_insert_with(|| Box::new(Shortcuts::default()));
    shortcuts.truncate(stack.look());
    let mut probe = Probe::new(grammar.tables(), stack.view(), scratch, Some(&mut **shortcuts));
    probe.read(probe.origin(state), token).is_some()
}
