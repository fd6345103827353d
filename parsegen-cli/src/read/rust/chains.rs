//! Parsing Rust recurses on chains such as `- - - x`, which no bracket limits. So it runs on a stack of
//! its own, and no expression or type may hold more tokens than that stack can take.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

use super::is_punct;

const MAX_CHAIN: usize = 4_000;
pub const STACK_SIZE: usize = 256 << 20;

/// The place and the message, if these tokens must not be parsed.
pub fn too_long_to_parse(tokens: TokenStream) -> Option<(Span, String)> {
    let title = || format!("this expression or type is more than {MAX_CHAIN} tokens long");
    long_chain(tokens).map(|span| (span, title()))
}

/// Where more than [`MAX_CHAIN`] tokens may all belong to unfinished expressions or types.
fn long_chain(tokens: TokenStream) -> Option<Span> {
    let mut pending = vec![(tokens, 0)];
    while let Some((tokens, outer)) = pending.pop() {
        // A comma inside `<…>` or `|…|` ends nothing.
        let (mut length, mut angles, mut in_bars) = (outer, 0_usize, false);
        let mut previous: Option<TokenTree> = None;
        for token in tokens {
            let follows = |c| previous.as_ref().is_some_and(|it| is_punct(it, c));
            let follows_block = matches!(&previous,
                Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace);
            let ends = match &token {
                TokenTree::Punct(punct) => match punct.as_char() {
                    ';' => true,
                    ',' => angles == 0 && !in_bars,
                    '>' if follows('=') => true,
                    other => {
                        angles += usize::from(other == '<');
                        angles = angles.saturating_sub(usize::from(other == '>' && !follows('-')));
                        in_bars ^= other == '|';
                        false
                    }
                },
                TokenTree::Ident(word) => follows_block && word != "else" && word != "as",
                TokenTree::Group(group) => {
                    pending.push((group.stream(), length + 1));
                    false
                }
                TokenTree::Literal(_) => false,
            };
            length += 1;
            if ends {
                (length, angles, in_bars) = (outer, 0, false);
            } else if length > MAX_CHAIN {
                return Some(token.span());
            }
            previous = Some(token);
        }
    }
    None
}
