//! Where the scan of a lexer with a context gives up, so that the runtime can ask the parser.
//!
//! `__heard` has the alarms that the parser's state listens for. Only the branches of the first bytes
//! that can set one off test it, so other tokens pay nothing. Any gap but one space is an alarm.

use parsegen_compile::lexer::{Lexer, StateId};
use parsegen_compile::pack::{FirstByte, FirstBytes};
use parsegen_core::written::LineEnd;
use parsegen_runtime::__private::format::alarms::{GAP, NEAR};
use proc_macro2::TokenStream;

use super::bytes::{Ranges, each_byte, group, pattern};
use super::{Edge, edges};

/// Those of one mode. There are none without a context.
#[derive(Default)]
pub struct Alarms {
    of_bytes: Vec<u32>,
    /// If one space is skipped: the bytes with which it is the start of something longer.
    after_space: Option<Ranges>,
}

impl Alarms {
    /// Adds the rivals that need no alarm to the `first` edges.
    pub(super) fn new(
        lexer: &Lexer,
        mode: usize,
        first_bytes: &FirstBytes,
        first: &mut [Edge<StateId>],
    ) -> Self {
        let Some(first_bytes) = first_bytes.get(mode) else { return Self::default() };
        let (dfa, start) = (&lexer.dfa, lexer.dfa.starts[mode]);
        let mut of_bytes: Vec<u32> = first_bytes.iter().map(|it| it.alarms).collect();
        // With a pattern such as `a*b`, the start is also the middle of a token.
        if dfa.states.iter().any(|state| state.next.contains(&start)) {
            return Self { of_bytes, after_space: None };
        }
        for (byte, FirstByte { sole_rival, .. }) in first_bytes.iter().enumerate().take(0x80) {
            if let Some(rival) = sole_rival
                .filter(|it| first[byte] == Edge::Dead && lexer.lexemes[it.lexeme].mode == mode)
            {
                first[byte] = edges(lexer, dfa.starts[rival.automaton])[byte];
                of_bytes[byte] &= NEAR;
            }
        }
        // `-` is mostly no comment, so such a skip sets off its alarm only once it has matched.
        for lexeme in lexer.lexemes.iter().filter(|it| it.mode == mode && it.token.is_some()) {
            lexeme.first_bytes().into_iter().for_each(|byte| of_bytes[usize::from(byte)] &= !GAP);
        }
        let goes_on =
            |state: StateId| Vec::from_iter(edges(lexer, state).iter().map(|&it| it != Edge::Dead));
        let after_space = lexer
            .skip_of(mode, b" ")
            .filter(|&it| lexer.lexemes[it].line_end != LineEnd::Always)
            .map(|_| {
                group(&goes_on(dfa.step(start, b' '.into()))).swap_remove(&true).unwrap_or_default()
            });
        Self { of_bytes, after_space }
    }

    pub fn is_silent(&self, byte: u8) -> bool {
        self.of_bytes.get(usize::from(byte)).is_none_or(|&set_off| set_off == 0)
    }

    /// Gives up if `__byte`, which is one of these, sets off an alarm that is heard.
    pub fn test(&self, bytes: &Ranges) -> TokenStream {
        if self.of_bytes.is_empty() {
            return TokenStream::new();
        }
        let mut own = vec![None; self.of_bytes.len()];
        for byte in bytes.iter().flat_map(|&(low, high)| low..=high).map(usize::from) {
            own[byte] = Some(self.of_bytes[byte]);
        }
        let groups = group(&own);
        let is_uniform = groups.keys().flatten().count() == 1;
        let tests = groups.iter().filter_map(|(set_off, bytes)| {
            let (set_off, pattern) = (set_off.filter(|&it| it != 0)?, pattern(bytes));
            let test = code!(if __heard & #set_off != 0 { break 'give_up; });
            Some(if is_uniform { test } else { code!(if let #pattern = __byte { #test }) })
        });
        tests.collect()
    }

    /// Gives up if a gap is heard. A state that listens for anything listens for that.
    pub fn after_skip(&self) -> Option<TokenStream> {
        (!self.of_bytes.is_empty()).then(|| {
            code!(if __heard != 0 {
                break 'give_up;
            })
        })
    }

    /// Passes over one space, and then gives up if there are more `blanks` and that is heard.
    pub fn before_blanks(&self, blanks: Option<&Ranges>) -> TokenStream {
        let has_space = blanks.is_some_and(|it| it.iter().any(|it| (it.0..=it.1).contains(&b' ')));
        let space = self.after_space.as_ref().map(|longer| {
            let rivals = self.of_bytes[usize::from(b' ')] & !(GAP | NEAR);
            let is_whole = (!has_space && !longer.is_empty()).then(|| pattern(longer));
            let is_whole = is_whole.map(|longer| code!(if !::core::matches!(__next, #longer)));
            let pass = code!(#is_whole { __at += 1; __start = __at; __byte = __next; });
            code! {
                if __byte == b' ' && __heard & #rivals == 0 {
                    if let __pg::Some(&__next) = __bytes.get(__at + 1) { #pass }
                }
            }
        });
        let more = blanks.zip(self.after_skip()).map(|(blanks, test)| {
            let pattern = each_byte(blanks);
            code!(if let #pattern = __byte { #test })
        });
        code!(#space #more)
    }
}
