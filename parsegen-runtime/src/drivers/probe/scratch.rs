//! The memory of probes.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::any::Any;
use core::panic::{RefUnwindSafe, UnwindSafe};

use super::{Config, Probe};
use crate::drivers::fork::{self, Forks, Loss, Reading, Route};
use crate::drivers::{Grammar, unreachable};
use crate::stack::View;
use crate::tables::Tables;

#[derive(Clone, Copy)]
pub(super) struct Link {
    pub state: u32,
    pub below: u32,
}

type ReadInGraph = fn(&mut Probe, Config, Reading, Option<&mut Vec<u32>>) -> Option<Config>;

/// What lasts from one probe to the next.
pub struct Scratch {
    pub(super) links: Vec<Link>,
    /// The work done in all, for a search to keep its budget by.
    pub steps: usize,
    // A probe knows of forks only through these two, so that a parser without any does not hold their code.
    pub(super) read_in_graph: Option<ReadInGraph>,
    forks: Option<Box<dyn Erased>>,
    /// Whether the graph's configs still hold.
    has_graph: bool,
}

trait Erased: Any + Send + Sync + UnwindSafe + RefUnwindSafe {}

impl Erased for Forks {}

impl Scratch {
    #[inline(always)]
    pub fn new<G: Grammar>() -> Self {
        let read_in_graph = if G::MAY_FORK { Some(fork::read::<G> as ReadInGraph) } else { None };
        Self { links: Vec::new(), steps: 0, read_in_graph, forks: None, has_graph: false }
    }

    /// One in which the configs of this one's graph hold too.
    #[inline]
    pub fn with_graph_of(&self) -> Self {
        let forks = self.forks().map(|forks| Box::new(forks.clone()) as _);
        Self { links: self.links.clone(), forks, ..*self }
    }

    #[inline(always)]
    pub(super) fn clear(&mut self) {
        self.links.clear();
        self.has_graph = false;
    }

    /// If a config of the last probe may be in the graph.
    #[inline]
    pub fn forks(&self) -> Option<&Forks> {
        (self.forks.as_deref().filter(|_| self.has_graph)? as &dyn Any).downcast_ref()
    }

    #[inline]
    pub fn route(&mut self) -> &mut Route {
        &mut made(&mut self.forks).route
    }

    #[inline]
    pub fn take_loss(&mut self) -> Option<Loss> {
        made(&mut self.forks).loss.take()
    }
}

#[inline]
fn made(forks: &mut Option<Box<dyn Erased>>) -> &mut Forks {
    let forks: &mut dyn Any = &mut **forks.get_or_insert_with(|| Box::new(Forks::default()));
    forks.downcast_mut().unwrap_or_else(|| unreachable())
}

/// What the graph stands on: the real stack, and the links above it.
#[derive(Clone, Copy)]
pub struct Ground<'g> {
    pub tables: &'static Tables,
    pub stack: View<'g>,
    links: &'g [Link],
}

impl Ground<'_> {
    /// Pops the top of the stack into the state.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn popped(&self, config: Config) -> Config {
        let depth = config.depth - 1;
        match config.top.checked_sub(1).map(|index| self.links[index as usize]) {
            Some(link) => Config { state: link.state, depth, top: link.below },
            None => Config::on_stack(self.stack.state(depth), depth),
        }
    }

    /// Where the symbol above a config starts, if that is on the real stack.
    #[inline]
    pub fn start_above(&self, config: Config) -> usize {
        if config.depth < self.stack.depth { self.stack.symbol(config.depth).1.start } else { 0 }
    }
}

impl Probe<'_> {
    #[inline(always)]
    pub(super) fn ground(&self) -> Ground<'_> {
        Ground { tables: self.tables, stack: self.stack, links: &self.scratch.links }
    }

    /// Only a grammar with forks may call it.
    #[inline]
    pub fn forks(&mut self) -> (Ground<'_>, &mut Forks) {
        let Scratch { links, forks, has_graph, .. } = self.scratch;
        let forks = made(forks);
        if !core::mem::replace(has_graph, true) {
            forks.graph.clear();
        }
        (Ground { tables: self.tables, stack: self.stack, links }, forks)
    }
}
