//! Says for each state and byte why the plain scan may not do there.

use parsegen_core::grammar::{Grammar, TokenId, TokenSet};
use parsegen_core::util::Map;
use parsegen_core::written;
use parsegen_runtime::__private::format::alarms;

use super::{Fits, Writer, implied, picks};
use crate::lexer::{Lexeme, Lexer, Rival};

/// What the plain scan must know of a byte that may start a token.
#[derive(Clone, Copy, Default)]
pub struct FirstByte {
    pub alarms: u32,
    /// The only rival that can start with it, if that is a plain contextual token. Where nothing else
    /// matches, the scan may take it unasked: if it does not fit, that is an error either way.
    pub sole_rival: Option<Rival>,
}

/// For each mode, one for each byte.
pub type FirstBytes = [Vec<FirstByte>];

/// Returns what it says of each byte in each mode.
pub fn write(
    out: &mut Writer,
    written: &written::Grammar,
    grammar: &Grammar,
    lexer: &Lexer,
    fits: &[Fits],
) -> Box<FirstBytes> {
    let near = Near::new(grammar, fits);
    let mut known: Map<&TokenSet, u32> = Map::default();
    out.each(fits.iter().zip(&near.of_states), |(Fits { possible, .. }, near)| {
        near | *known
            .entry(possible)
            .or_insert_with(|| state_alarms(written, grammar, lexer, possible))
    });
    let of_bytes = byte_alarms(grammar, lexer, &near);
    out.array(&of_bytes.concat());
    out.each(grammar.token_ids(), |token| set_off(grammar, token, &near.after_tight));
    let sole_rival = |set_off: u32| {
        let mut rivals =
            (0..).zip(&lexer.dfa.rivals).filter(|it| set_off & alarms::rival(it.0) != 0);
        let (_, &rival) = rivals.next().filter(|_| rivals.next().is_none())?;
        let token = lexer.lexemes[rival.lexeme].plain_contextual_token()?;
        grammar.tokens[token].fallback.is_none().then_some(rival)
    };
    let first_byte = |&alarms: &u32| FirstByte { alarms, sole_rival: sole_rival(alarms) };
    of_bytes.iter().map(|of_mode| of_mode.iter().map(first_byte).collect()).collect()
}

/// Whether a match of this token may reach the parser as one of those.
pub fn may_become(grammar: &Grammar, token: TokenId, any_of: &TokenSet) -> bool {
    let kinds = [token].into_iter().chain(grammar.tokens[token].fallback);
    kinds.flat_map(|kind| picks(grammar, kind).chain([kind])).any(|kind| any_of.contains(kind))
}

/// The tokens that can have a textless one before them on the same line. States that agree on those share an
/// alarm, and the rarest kinds of state share the last.
struct Near {
    of_states: Vec<u32>,
    /// For each alarm, the tokens that can follow `adjacent` or `same_line`, and those that imply a token.
    after_tight: Vec<TokenSet>,
    implying: Vec<TokenSet>,
}

impl Near {
    fn new(grammar: &Grammar, fits: &[Fits]) -> Self {
        let (implied, mut kinds) = (implied(grammar), Map::<_, Vec<usize>>::default());
        for (state, Fits { possible, near, .. }) in fits.iter().enumerate() {
            let before = implied.iter().filter(|it| possible.contains(it.0)).flat_map(|it| it.2);
            let before = TokenSet::of(grammar.tokens.len(), before.copied());
            if !near.is_empty() || !before.is_empty() {
                kinds.entry((near, before)).or_default().push(state);
            }
        }
        kinds.sort_by(|_, first, _, second| second.len().cmp(&first.len()));
        let none = vec![grammar.no_tokens(); alarms::NEAR_BITS as usize];
        let mut all =
            Self { of_states: vec![0; fits.len()], after_tight: none.clone(), implying: none };
        for (rank, ((near, before), states)) in (0..).zip(kinds) {
            let index = u32::min(rank, alarms::NEAR_BITS - 1);
            all.after_tight[index as usize].union_with(near);
            all.implying[index as usize].union_with(&before);
            states
                .into_iter()
                .for_each(|state| all.of_states[state] = alarms::near(index) | alarms::GAP);
        }
        all
    }
}

/// The near alarms whose sets may have the token.
fn set_off(grammar: &Grammar, token: TokenId, sets: &[TokenSet]) -> u32 {
    let own = (0..).zip(sets).filter(|(_, set)| !set.is_empty() && may_become(grammar, token, set));
    own.fold(0, |bits, (index, _)| bits | alarms::near(index))
}

fn state_alarms(
    written: &written::Grammar,
    grammar: &Grammar,
    lexer: &Lexer,
    possible: &TokenSet,
) -> u32 {
    let mut bits = 0;
    for (index, rival) in (0..).zip(&lexer.dfa.rivals) {
        let Lexeme { token, is_contextual, .. } = lexer.lexemes[rival.lexeme];
        if !is_contextual || token.is_some_and(|token| may_become(grammar, token, possible)) {
            bits |= alarms::rival(index);
        }
    }
    let is_textless = |token: TokenId| grammar.tokens[token].textless.is_some();
    // A rival may start where a skip does, or after one.
    let minds_gaps = bits != 0 || written.layout.is_some() || possible.iter().any(is_textless);
    if minds_gaps { bits | alarms::GAP } else { bits }
}

fn byte_alarms(grammar: &Grammar, lexer: &Lexer, near: &Near) -> Vec<Vec<u32>> {
    let Lexer { lexemes, dfa, .. } = lexer;
    let mut bits = vec![vec![0; 256]; dfa.mode_count];
    let mut mark = |lexeme: &Lexeme, alarm| {
        lexeme.first_bytes().into_iter().for_each(|it| bits[lexeme.mode][usize::from(it)] |= alarm)
    };
    for lexeme in lexemes {
        let of_token =
            |it| set_off(grammar, it, &near.after_tight) | set_off(grammar, it, &near.implying);
        match lexeme.token.map_or(alarms::GAP, of_token) {
            0 => {}
            alarm => mark(lexeme, alarm),
        }
    }
    for (index, rival) in (0..).zip(&dfa.rivals) {
        mark(&lexemes[rival.lexeme], alarms::rival(index));
    }
    bits
}
