//! Tokens of one byte, which need no automaton.

use parsegen_compile::lexer::{Lexer, StateId};
use parsegen_core::grammar::TokenId;
use proc_macro2::{Literal, TokenStream};

use super::{Edge, Outcome, edges};

/// The bytes that are a plain token whatever follows them, in the mode that starts at `start`.
pub fn singles(lexer: &Lexer, start: StateId) -> Vec<(u8, TokenId)> {
    let single = |(byte, edge): (u8, Edge<StateId>)| {
        let Edge::To(state) = edge else { return None };
        let (state, keywords) = (&lexer.dfa.states[state], &lexer.keywords);
        let lexeme =
            &lexer.lexemes[state.accepts.filter(|&id| keywords.host_number(id).is_none())?];
        let is_whole = state.next.iter().all(|&next| next == StateId::DEAD);
        Some((byte, lexeme.token.filter(|token| is_whole && token.0 == lexeme.outcome)?))
    };
    (0..0x80).zip(edges(lexer, start)).filter_map(single).collect()
}

/// If several of a family are among the singles: their bytes, and one test of `__byte` for them all.
pub(super) fn family_test(
    singles: &[(u8, TokenId)],
    family: &[TokenId],
    leave: &dyn Fn(Outcome) -> TokenStream,
) -> Option<(Vec<u8>, TokenStream)> {
    let (mut bytes, mut kinds) = (Vec::new(), [0; 256]);
    for &(byte, token) in
        singles.iter().filter(|single| family.len() > 1 && family.contains(&single.1))
    {
        kinds[usize::from(byte)] = u8::try_from(token.0).ok()?;
        bytes.push(byte);
    }
    let (kinds, kind) = (Literal::byte_string(&kinds), code!(__member as __pg::u32));
    let leave = leave(Outcome::Token { like: family[0], kind });
    let test = code!(let __member = __pg::run::look_up(#kinds, __byte); if __member != 0 { __at += 1; #leave });
    (bytes.len() > 1).then_some((bytes, test))
}
