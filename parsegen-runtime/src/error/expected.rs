//! Finds the tokens with which a parse can go on, by trying each.

use alloc::vec::Vec;

use crate::drivers::{Config, Probe, Ways};
use crate::lexer::Gap;
use crate::tables::format::BuiltIn;
use crate::tables::{Context, Tables};
use crate::text::TokenKind;

/// A list of up to this many tokens says more than the name of a rule would.
const MAX_UNFOLDED: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Unexpected,
    Expected,
    Folded,
}

/// Lists the tokens. If a message should name them otherwise, returns what it should name: a rule
/// in place of the tokens that start it, and one of several tokens that share a display name.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn expected(
    probe: &mut Probe,
    config: Config,
    gap: Option<Gap>,
    tokens: &mut Vec<TokenKind>,
) -> Option<Vec<TokenKind>> {
    let (tables, mut states) = (probe.tables, Vec::new());
    if let Some((gap, context)) = gap.zip(tables.context) {
        return Some(expected_after_gap(probe, context, config, gap, tokens));
    }
    for index in 0..tables.listing.len() {
        let (token, known) = (tables.listing.get(index), states.len());
        if probe.read_noting(config, token, tables.folds.then_some(&mut states)).is_some() {
            tokens.push(tables.kind(token));
        } else {
            states.truncate(known);
        }
    }
    if tables.folds { Some(fold(tables, tokens, &states)) } else { None }
}

/// A message never names `adjacent` or `same_line`, but the tokens that can follow them.
#[inline]
fn expected_after_gap(
    probe: &mut Probe,
    context: &'static Context,
    config: Config,
    gap: Gap,
    tokens: &mut Vec<TokenKind>,
) -> Vec<TokenKind> {
    *tokens = past_textless(probe, context, config, gap.unforced()).0;
    let (named, states) = past_textless(probe, context, config, gap.unforced().or_empty());
    fold(probe.tables, &named, &states)
}

/// What fits by any way through the gap, but for the textless tokens that are due in it. Also the
/// states that the parser passes on its way to those.
#[inline]
pub fn past_textless(
    probe: &mut Probe,
    context: &'static Context,
    config: Config,
    gap: Gap,
) -> (Vec<TokenKind>, Vec<u32>) {
    let (tables, mut ways) = (probe.tables, Ways::new(context, config, gap));
    let ways: Vec<_> = core::iter::from_fn(|| ways.next(probe)).collect();
    let is_due = |token| {
        let built_ins = [BuiltIn::Newline, BuiltIn::Adjacent, BuiltIn::SameLine];
        built_ins.into_iter().any(|built_in| gap.due(context, built_in) == Some(token))
            || ways.iter().any(|way| way.first == Some(token) && !way.is_narrow())
    };
    let (mut tokens, mut states) = (Vec::new(), Vec::new());
    for token in tables.listing.iter().filter(|&token| !is_due(token)) {
        let mut fits = false;
        for way in ways.iter().filter(|way| way.is_open_to(context, token)) {
            let known = states.len();
            match probe.read_noting(way.config, token, tables.folds.then_some(&mut states)) {
                Some(_) => fits = true,
                None => states.truncate(known),
            }
        }
        tokens.extend(fits.then(|| tables.kind(token)));
    }
    (tokens, states)
}

/// `states` are those that the parser passes on its way to any of the tokens.
fn fold(tables: &Tables, tokens: &[TokenKind], states: &[u32]) -> Vec<TokenKind> {
    let mut statuses = alloc::vec![Status::Unexpected; tables.invalid as usize];
    tokens.iter().for_each(|token| statuses[token.id as usize] = Status::Expected);
    let mut folded = Vec::new();
    for phrase in (0..tables.phrases.len()).filter(|_| tokens.len() > MAX_UNFOLDED) {
        let first = tables.phrase_tokens.get(phrase);
        let count =
            |status| first.iter().filter(|&token| statuses[token as usize] == status).count();
        if count(Status::Unexpected) == 0
            && count(Status::Expected) > 0
            && tables.phrase_states.get(phrase).iter().any(|state| states.contains(&state))
        {
            first.iter().for_each(|token| statuses[token as usize] = Status::Folded);
            folded.push(TokenKind::phrase(tables.phrases.text(phrase)));
        }
    }
    for &token in tokens.iter().filter(|token| statuses[token.id as usize] == Status::Expected) {
        if !folded
            .iter()
            .any(|other| (other.display, other.literal()) == (token.display, token.literal()))
        {
            folded.push(token);
        }
    }
    folded
}
