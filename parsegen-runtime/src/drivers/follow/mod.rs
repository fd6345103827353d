//! Lexes by what the parser can take.
//!
//! In front of each token there may be several *ways* to go on: with a `newline`, say, or without.
//! They are tried in order, the token is lexed anew for each, and the first way after which it fits
//! wins. The parser gets that way's first textless token. The rest follows from asking again.
//!
//! | File | Job |
//! |---|---|
//! | `ways` | Lists the ways |
//! | this one | Picks one, with a probe |
//! | `quick` | What `parse` does instead, wherever the state alone is enough |
//! | `edit` | What recovery can do to the lexer besides |

mod edit;
mod quick;
mod ways;

pub use edit::Edit;
pub use quick::cross_plain_gap;
pub use ways::Ways;

use super::{Config, Grammar, Probe};
use crate::lexer::{Fault, Found, Gap, Lexer, Lexicon, Pending, Scanned, Source};
use crate::lexer::{Skip, Verdict};
use crate::tables::Tables;
use crate::tables::format::{BuiltIn, END};

/// The built-in lexer, for those who drive it by hand. The methods are
/// the lexer's own.
pub trait Follow<G: Grammar> {
    /// The next token at `config`, with the name that an error should give it if it does not fit.
    fn peek(
        &mut self,
        grammar: &mut G,
        probe: &mut Probe,
        config: Config,
        on_skip: &mut dyn FnMut(&mut G, Skip),
    ) -> Found;

    /// What was found, with its text, its fault and its gap.
    fn pending(&mut self, tables: &Tables, found: Found) -> Pending<G>;
    fn take(&mut self, tables: &Tables, found: Found, kind: u32);
}

impl<'i, G: Grammar + Lexicon<'i>> Follow<G> for Lexer<'i, G> {
    fn peek(
        &mut self,
        grammar: &mut G,
        probe: &mut Probe,
        config: Config,
        on_skip: &mut dyn FnMut(&mut G, Skip),
    ) -> Found {
        let tables = grammar.tables();
        let found = look(self, grammar, probe, config, on_skip);
        let has_contextual = tables.context.is_some_and(|context| context.has_contextual);
        if has_contextual && !may_take_softly(probe, config, found.kind) {
            self.rename(tables, found)
        } else {
            found
        }
    }

    fn pending(&mut self, tables: &Tables, found: Found) -> Pending<G> {
        let fault = if found.kind == tables.invalid { self.fault().0 } else { Fault::default() };
        let gap = tables.context.map_or_else(Gap::default, |context| self.gap(context));
        Pending { token: self.lookahead(found), fault, cause: None, gap }
    }

    fn take(&mut self, tables: &Tables, found: Found, kind: u32) {
        self.take(tables, found, kind);
    }
}

/// The next token at `config`.
pub fn look<'i, G: Grammar + Lexicon<'i>>(
    lexer: &mut Lexer<'i, G>,
    grammar: &mut G,
    probe: &mut Probe,
    config: Config,
    on_skip: &mut dyn FnMut(&mut G, Skip),
) -> Found {
    let tables = grammar.tables();
    lexer.look(grammar, on_skip, |lexer, ordinary| judge(lexer, tables, probe, config, ordinary))
}

/// Says what comes next at the lexer's offset.
#[cfg_attr(not(debug_assertions), inline(always))]
fn judge<'i, G: Lexicon<'i>>(
    lexer: &mut Lexer<'i, G>,
    tables: &'static Tables,
    probe: &mut Probe,
    config: Config,
    ordinary: Option<Scanned>,
) -> Verdict {
    let Some(context) = tables.context else { return Verdict::Lexeme(ordinary) };
    let gap = lexer.gap(context);
    let state = probe.has_one_state(config).then_some(config.state);
    if state.is_some_and(|state| quick::is_bare(lexer, tables, context, state, gap)) {
        return Verdict::Lexeme(lexer.choose(tables, ordinary, |it| may_take(probe, config, it)));
    }
    let is_near = state.is_none_or(|state| lexer.is_near(context, state));
    let mut ways = Ways::new(context, config, if is_near { gap } else { gap.loosened() });
    while let Some(way) = ways.next(probe) {
        let lexeme = lexer.choose(tables, ordinary, |it| may_take(probe, way.config, it));
        match lexeme.map(|it| tables.dfa.token_of(tables, it.outcome)) {
            Some(None) if !way.is_tight => return Verdict::Lexeme(lexeme),
            Some(Some(kind)) if way.leads_to(probe, kind) => {
                return way.first.map_or(Verdict::Lexeme(lexeme), Verdict::Textless);
            }
            _ => {}
        }
    }
    let lexeme = lexer.choose(tables, ordinary, |_| false);
    match lexeme.map_or(Some(tables.invalid), |it| tables.dfa.token_of(tables, it.outcome)) {
        Some(kind) => {
            forced(probe, config, gap, kind).map_or(Verdict::Lexeme(lexeme), Verdict::Textless)
        }
        None => Verdict::Lexeme(lexeme),
    }
}

/// The textless token that comes next, in front of a token that has been lexed already.
#[inline]
pub fn textless_before(probe: &mut Probe, config: Config, gap: Gap, kind: u32) -> Option<u32> {
    let mut ways = Ways::new(probe.tables.context?, config, gap);
    while let Some(way) = ways.next(probe) {
        if way.leads_to(probe, kind) {
            return way.first;
        }
    }
    forced(probe, config, gap, kind)
}

/// What `layout` gives although no way leads to the token after it. So the error is at the first
/// token that does not fit, with text or without. But a text that more input could complete is told
/// just that it ends early.
#[inline]
fn forced(probe: &mut Probe, config: Config, gap: Gap, next: u32) -> Option<u32> {
    let context = probe.tables.context.filter(|context| context.has_layout)?;
    if next == END {
        let may_come =
            [BuiltIn::Newline, BuiltIn::Indent, BuiltIn::Dedent].map(|it| context.token(it));
        let is_cut_off = gap.is_past_last_line()
            && !may_come.into_iter().flatten().any(|it| probe.takes(config, it));
        return gap.due(context, BuiltIn::Newline).filter(|_| is_cut_off);
    }
    let Some((change, _)) = gap.block_change(context) else { return gap.forced_newline(context) };
    let is_first = |&newline: &u32| probe.takes(config, newline) || !probe.takes(config, change);
    gap.due(context, BuiltIn::Newline).filter(is_first).or(Some(change))
}

/// Whether the parser can take a token, or any that a guard may make of it. The guards themselves are
/// asked later, once the actions before the token have run.
#[inline]
fn may_take(probe: &mut Probe, config: Config, token: u32) -> bool {
    let tables = probe.tables;
    let picks = tables.context.filter(|_| tables.is_guarded(token)).map(|it| it.picks.get(token));
    probe.takes(config, token)
        || picks.is_some_and(|it| it.iter().any(|pick| probe.takes(config, pick)))
}

/// The same, for a token that may be a soft keyword.
#[inline]
pub fn may_take_softly(probe: &mut Probe, config: Config, token: u32) -> bool {
    may_take(probe, config, token)
        || probe.tables.fallback(token).is_some_and(|fallback| may_take(probe, config, fallback))
}
