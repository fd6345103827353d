//! The lexer's automaton as code.
//!
//! Each state is written once, and each transition is a direct jump: forward to the end of a
//! labelled block, or back to the head of a loop. The nesting follows the dominator tree, as in
//! Ramsey's "Beyond Relooper" (2022). Whatever does not fit gives up, and the runtime scans that
//! token from its tables: a state past the [budget](nodes), a class that
//! splits the characters past ASCII, and a match that would have to go back. In a lexer with a context,
//! it also gives up at an [alarm](alarms).

mod alarms;
mod bytes;
mod graph;
mod nodes;
mod singles;

use std::ops::Range;

use graph::Graph;
use nodes::{Edge, edges};
use parsegen_compile::lexer::Lexer;
use parsegen_compile::pack::FirstBytes;
use parsegen_core::grammar::TokenId;
use proc_macro2::TokenStream;
pub use singles::singles;

use super::{ident, inline_when_optimised, number};

/// The compiler tells this many modes apart by comparisons.
const MAX_COMPARED_MODES: usize = 3;

/// How a scan ends.
pub enum Outcome {
    /// In a plain token, from `__start` to `__at`. It is `like`, or one of its family.
    Token { like: TokenId, kind: TokenStream },
    /// In this `Scanned`.
    Other(TokenStream),
}

/// How much a scan reads.
#[derive(Clone, Copy)]
enum Reach<'a> {
    /// Plain skips, and then a lexeme. It minds the alarms of these bytes, which may be none.
    Token(&'a FirstBytes),
    /// The same without a context, but it stops after a skip if anything is heard.
    TokenOrSkip,
    Lexeme,
    /// A lexeme, if a skip can start with its first byte.
    Skip,
}

/// `Lexicon::scan`.
pub fn function(lexer: &Lexer, first_bytes: &FirstBytes) -> TokenStream {
    let reach = if first_bytes.is_empty() { Reach::TokenOrSkip } else { Reach::Token(first_bytes) };
    let body = token_loop(lexer, reach, &[], &return_it);
    let inline = inline_when_optimised();
    code! {
        #inline
        pub fn scan(__bytes: &[__pg::u8], __mode: __pg::u32, mut __at: __pg::usize, __heard: __pg::u32) -> __pg::Scanned {
            let mut __start;
            #body
        }
    }
}

/// `Lexicon::scan_mode`, `Lexicon::scan_skip` and `Lexicon::scan_rival`.
pub fn one_lexeme(lexer: &Lexer) -> TokenStream {
    let dfa = &lexer.dfa;
    let function = |name: &str, automata: Range<usize>, reach| {
        let name = ident(name);
        // The whole of a mode is needed in several places, which would each have a copy.
        let is_whole_mode = matches!(reach, Reach::Lexeme) && automata.start == 0;
        let inline = if is_whole_mode { code!(#[inline]) } else { inline_when_optimised() };
        let body =
            (!automata.is_empty()).then(|| dispatch(lexer, automata, reach, &[], &return_it));
        code! {
            #inline
            #[allow(unused_labels, unused_mut)]
            pub fn #name(__bytes: &[__pg::u8], __mode: __pg::u32, __start: __pg::usize) -> __pg::Scanned {
                let mut __at = __start;
                // The runtime hides the text while only the tables keep the time linear.
                if __at < __bytes.len() { #body }
                __pg::Scanned::give_up(__start)
            }
        }
    };
    let modes = function("scan_mode", 0..dfa.mode_count, Reach::Lexeme);
    let skips = function("scan_skip", 0..dfa.mode_count, Reach::Skip);
    let rivals =
        function("scan_rival", dfa.mode_count..dfa.mode_count + dfa.rivals.len(), Reach::Lexeme);
    code!(#modes #skips #rivals)
}

fn return_it(outcome: Outcome) -> TokenStream {
    match outcome {
        Outcome::Token { kind, .. } => {
            code!(return __pg::Scanned { outcome: #kind, start: __start, end: __at };)
        }
        Outcome::Other(scanned) => code!(return #scanned;),
    }
}

/// Passes over plain skips and scans one lexeme. `leave` writes the code that jumps out with it.
/// Tokens of one byte that are in one of the `families` are told apart without a branch.
pub fn body(
    lexer: &Lexer,
    first_bytes: &FirstBytes,
    families: &[&[TokenId]],
    leave: &dyn Fn(Outcome) -> TokenStream,
) -> TokenStream {
    token_loop(lexer, Reach::Token(first_bytes), families, leave)
}

fn token_loop(
    lexer: &Lexer,
    reach: Reach,
    families: &[&[TokenId]],
    leave: &dyn Fn(Outcome) -> TokenStream,
) -> TokenStream {
    let scan = dispatch(lexer, 0..lexer.dfa.mode_count, reach, families, leave);
    let give_up = leave(Outcome::Other(code!(__pg::Scanned::give_up(__start))));
    code! {
        'token: loop {
            __start = __at;
            #scan
            #give_up
        }
    }
}

/// Runs the automaton that `__mode` picks. If that gives up, the code after this runs.
fn dispatch(
    lexer: &Lexer,
    automata: Range<usize>,
    reach: Reach,
    families: &[&[TokenId]],
    leave: &dyn Fn(Outcome) -> TokenStream,
) -> TokenStream {
    let is_coded = nodes::coded_states(lexer);
    let arms = automata.clone().map(|index| {
        let body = Graph::new(lexer, reach, families, (index, &is_coded), leave).state(0);
        let label = number(index);
        // The first mode then gets a comparison, where all would share a jump table.
        let is_rare = automata.len() > MAX_COMPARED_MODES
            && automata.contains(&lexer.start_mode)
            && index != lexer.start_mode;
        let hint = is_rare.then(|| code!(__pg::run::rarely();));
        if index + 1 == automata.end {
            code!(_ => { #hint #body })
        } else {
            code!(#label => { #hint #body })
        }
    });
    code!('give_up: { match __mode { #(#arms)* } })
}
