//! The rows of textless tokens that the parser can take in a gap, best first.

use super::may_take_softly;
use crate::drivers::{Config, Probe};
use crate::lexer::Gap;
use crate::tables::Context;
use crate::tables::format::BuiltIn::{self, Adjacent, Newline, SameLine};

/// Any `indent` or `dedent` follows each of these, and the implied tokens come after them all.
const ROWS: [&[BuiltIn]; 6] =
    [&[Newline], &[Adjacent, SameLine], &[SameLine, Adjacent], &[Adjacent], &[SameLine], &[]];

pub struct Ways {
    context: &'static Context,
    config: Config,
    gap: Gap,
    /// How many rows and implied tokens have been tried.
    tried: usize,
}

pub struct Way {
    /// Its first token, unless it has none.
    pub first: Option<u32>,
    /// Where it leaves the parser.
    pub config: Config,
    /// Whether skipping more text might end its condition.
    pub is_tight: bool,
    /// If it is open only in front of some tokens: the index of the implied token that they imply.
    only_for: Option<u32>,
}

impl Ways {
    #[inline(always)]
    pub fn new(context: &'static Context, config: Config, gap: Gap) -> Self {
        Self { context, config, gap, tried: 0 }
    }

    #[inline]
    pub fn next(&mut self, probe: &mut Probe) -> Option<Way> {
        let Self { context, gap, .. } = *self;
        let has_change = gap.block_change(context).is_some();
        let count = match () {
            () if gap.forced_newline(context).is_some() && !has_change => 1,
            () if gap.may_imply(context) && !has_change => {
                ROWS.len() + context.implied.len() as usize
            }
            () => ROWS.len(),
        };
        while self.tried < count {
            let way = match ROWS.get(self.tried) {
                Some(row) => self.by_row(probe, row),
                None => self.by_implying(probe, (self.tried - ROWS.len()) as u32),
            };
            self.tried += 1;
            if way.is_some() {
                return way;
            }
        }
        None
    }

    #[inline]
    fn by_row(&self, probe: &mut Probe, row: &[BuiltIn]) -> Option<Way> {
        let Self { context, gap, config, .. } = *self;
        if row.iter().any(|&built_in| gap.due(context, built_in).is_none()) {
            return None;
        }
        let is_tight = row.first().is_some_and(|&first| first != Newline);
        let changes = gap.block_change(context).into_iter();
        let changes = changes.flat_map(|(token, count)| core::iter::repeat_n(token, count.into()));
        let mut way = Way { first: None, config, is_tight, only_for: None };
        for token in row.iter().filter_map(|&built_in| context.token(built_in)).chain(changes) {
            way.config = probe.read_if_likely(way.config, token)?;
            way.first = way.first.or(Some(token));
        }
        Some(way)
    }

    #[inline]
    fn by_implying(&self, probe: &mut Probe, index: u32) -> Option<Way> {
        let Self { context, gap, config, .. } = *self;
        let is_open = gap.has_break() && context.implied_by_newline.get(index) != 0;
        let token = context.implied.get(index);
        let config = probe.read_if_likely(config, token)?;
        Some(Way {
            first: Some(token),
            config,
            is_tight: false,
            only_for: (!is_open).then_some(index),
        })
    }
}

impl Way {
    /// Whether the way is open only in front of some tokens.
    #[inline]
    pub fn is_narrow(&self) -> bool {
        self.only_for.is_some()
    }

    #[inline]
    pub fn is_open_to(&self, context: &Context, token: u32) -> bool {
        self.only_for.is_none_or(|index| context.implied_by.get(index).iter().any(|it| it == token))
    }

    /// Whether this token can follow.
    #[inline]
    pub(super) fn leads_to(&self, probe: &mut Probe, token: u32) -> bool {
        probe.tables.context.is_some_and(|context| self.is_open_to(context, token))
            && may_take_softly(probe, self.config, token)
    }
}
