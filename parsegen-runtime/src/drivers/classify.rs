//! Decides what a soft keyword or a guarded token is.

use alloc::boxed::Box;

use super::{Cursor, Grammar, Observer, Probe, Progress, Shortcuts, Stop, Until};
use crate::lexer::Lookahead;
use crate::stack::Stack;
use crate::tables::format::Fit;
use crate::tables::{Express, Tables};

impl<G: Grammar> Cursor<'_, G> {
    /// Settles the token's kind. A guard sees what all actions that need no lookahead have done.
    #[inline(always)]
    pub fn classify(
        &mut self,
        token: &mut Lookahead<G::Payload>,
        observer: &mut impl Observer<G>,
    ) -> Result<(), Stop> {
        self.settle_soft_keyword(token)?;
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
    pub(super) fn settle_soft_keyword(
        &mut self,
        token: &mut Lookahead<G::Payload>,
    ) -> Result<(), Stop> {
        let (tables, state, kind) = (self.tables(), self.state, token.kind);
        let Some(fallback) = tables.fallback(kind) else { return Ok(()) };
        if G::MAY_FORK && tables.is_forking(kind) {
            let (name, progress) =
                (self.grammar.guard(fallback, &token.payload), &mut *self.progress);
            let start = token.span.start;
            let is_keyword = self
                .stack
                .with(|stack| is_keyword(stack, tables, progress, state, [kind, name], start))?;
            token.kind = if is_keyword { kind } else { fallback };
            return Ok(());
        }
        let fits = match tables.fit(state, kind) {
            Fit::Always => true,
            Fit::Never => false,
            Fit::Depends => {
                let progress = &mut *self.progress;
                self.stack
                    .with(|stack| fits_on::<G, ByTables>(stack, tables, progress, state, kind))
            }
        };
        token.kind = if fits { kind } else { fallback };
        Ok(())
    }

    /// This is due after a failed action too, whose error depends on whether the token fits.
    #[inline(always)]
    pub(super) fn ask_guards(&mut self, token: &mut Lookahead<G::Payload>) {
        token.kind = self.grammar.guard(token.kind, &token.payload);
    }
}

/// Settles a soft keyword that forks, unless that takes a race.
#[inline(never)]
fn is_keyword<G: Grammar>(
    stack: &mut Stack<G>,
    tables: &'static Tables,
    progress: &mut Progress<G::Error>,
    state: u32,
    [keyword, name]: [u32; 2],
    start: usize,
) -> Result<bool, Stop> {
    if let Some(is_keyword) = progress.scratch.route().take_keyword(keyword, start) {
        return Ok(is_keyword);
    }
    if !fits::<G, ByTables>(stack, tables, progress, state, keyword) {
        return Ok(false);
    }
    let may_be_name = match tables.context {
        Some(_) => fits::<G, ByTables>(stack, tables, progress, state, name),
        None => {
            let mut probe = deep_probe(stack, tables, progress);
            probe.read(probe.origin(state), name).is_some()
        }
    };
    progress.state = state;
    if may_be_name { Err(Stop::AtKeyword) } else { Ok(true) }
}

/// How a probe gets through a chain of passes. It is a type, so that a program that never calls `parse`
/// does not hold the express table.
pub(super) trait Climbing<G> {
    const EXPRESS: Option<&'static Express>;
}

enum ByTables {}
pub(super) enum ByExpress {}

impl<G> Climbing<G> for ByTables {
    const EXPRESS: Option<&'static Express> = None;
}

impl<G: Grammar> Climbing<G> for ByExpress {
    const EXPRESS: Option<&'static Express> = G::EXPRESS;
}

/// Whether the parser can take a token for which the tables have a [`Fit`].
#[inline(always)]
pub(super) fn fits<G: Grammar, C: Climbing<G>>(
    stack: &mut Stack<G>,
    tables: &'static Tables,
    progress: &mut Progress<G::Error>,
    state: u32,
    token: u32,
) -> bool {
    match tables.fit(state, token) {
        Fit::Always => true,
        Fit::Never => false,
        Fit::Depends => fits_on::<G, C>(stack, tables, progress, state, token),
    }
}

/// The same, where the state leaves it in doubt.
#[cold]
#[inline(never)]
fn fits_on<G: Grammar, C: Climbing<G>>(
    stack: &mut Stack<G>,
    tables: &'static Tables,
    progress: &mut Progress<G::Error>,
    state: u32,
    token: u32,
) -> bool {
    let tables = G::as_constant(tables);
    let mut probe = Probe::new(tables, stack.view(), &mut progress.scratch, None);
    if let Some(fits) = probe.glance(C::EXPRESS, probe.origin(state), token) {
        return fits;
    }
    let mut probe = deep_probe(stack, tables, progress);
    probe.read(probe.origin(state), token).is_some()
}

/// A probe with the shortcuts that still hold.
#[inline(always)]
pub(super) fn deep_probe<'p, G: Grammar>(
    stack: &'p mut Stack<G>,
    tables: &'static Tables,
    Progress { scratch, shortcuts, .. }: &'p mut Progress<G::Error>,
) -> Probe<'p> {
    let shortcuts = shortcuts.get_or_insert_with(|| Box::new(Shortcuts::default()));
    shortcuts.truncate(stack.look());
    Probe::new(tables, stack.view(), scratch, Some(&mut **shortcuts))
}
