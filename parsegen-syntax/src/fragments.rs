//! Keeps the grouping of `macro_rules!` fragments.
//!
//! If `$a` is `1 + 2`, then `$a * 2` reaches us with the sum in an invisible group. The compiler ignores
//! such a group in what a macro returns, and would read `1 + 2 * 2`. So it gets parentheses here.
//! Some places take none, such as the path in `$p { x: 1 }` or the end of a range in `$low..=0`. They
//! are found by trying: the piece of Rust must still read as what it is.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};

/// Which fragments of a piece of Rust need this.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    /// Brackets that go back to the compiler unopened keep all that is in them.
    OutsideBrackets,
    /// Types and patterns are copied token by token, to fill in their blanks.
    Everywhere,
}

/// `parse` reads the kind of Rust that `tokens` are.
pub fn parenthesize<T>(
    tokens: Vec<TokenTree>,
    depth: Depth,
    parse: fn(ParseStream) -> syn::Result<T>,
) -> TokenStream {
    rewrite(tokens, depth, &|tokens| parse.parse2(tokens).is_ok())
}

/// Says whether the whole piece is still valid with these tokens in place of those in hand.
type Test<'t> = &'t dyn Fn(TokenStream) -> bool;

fn rewrite(mut tokens: Vec<TokenTree>, depth: Depth, is_valid: Test) -> TokenStream {
    let mut index = 0;
    while let Some(token) = tokens.get(index) {
        let (before, after) = (&tokens[..index], &tokens[index + 1..]);
        let is_valid = |middle: TokenStream| {
            is_valid(before.iter().cloned().chain(middle).chain(after.iter().cloned()).collect())
        };
        match token {
            TokenTree::Group(fragment) if fragment.delimiter() == Delimiter::None => {
                // With this span, lints know that the user did not write them.
                let span = Span::mixed_site().located_at(fragment.span());
                let wrap = |content| group(Delimiter::Parenthesis, content, span);
                let content = fragment.stream();
                if !may_come_apart(&content, before, after)
                    || !is_valid(wrap(content.clone()).into())
                {
                    // Its own tokens are looked at next.
                    tokens.splice(index..=index, content);
                    continue;
                }
                tokens[index] = rewrite_within(content, &wrap, depth, &is_valid);
            }
            TokenTree::Group(outer) if depth == Depth::Everywhere && !is_macro_call(before) => {
                let wrap = |content| group(outer.delimiter(), content, outer.span());
                tokens[index] = rewrite_within(outer.stream(), &wrap, depth, &is_valid);
            }
            _ => {}
        }
        index += 1;
    }
    tokens.into_iter().collect()
}

/// The same, for what `wrap` puts in a group.
fn rewrite_within(
    content: TokenStream,
    wrap: &dyn Fn(TokenStream) -> TokenTree,
    depth: Depth,
    is_valid: Test,
) -> TokenTree {
    wrap(rewrite(content.into_iter().collect(), depth, &|content| is_valid(wrap(content).into())))
}

fn group(delimiter: Delimiter, content: TokenStream, span: Span) -> TokenTree {
    let mut group = Group::new(delimiter, content);
    group.set_span(span);
    group.into()
}

/// Whether a fragment could be read otherwise than as one thing, between these tokens.
fn may_come_apart(content: &TokenStream, before: &[TokenTree], after: &[TokenTree]) -> bool {
    match &content.clone().into_iter().collect::<Vec<_>>()[..] {
        _ if before.is_empty() && after.is_empty() => false,
        // A block that comes first would be a statement.
        [TokenTree::Group(block)] if block.delimiter() == Delimiter::Brace => before.is_empty(),
        [] | [_] => false,
        [TokenTree::Punct(first), _] => first.as_char() != '\'',
        _ => true,
    }
}

/// Whether a group after these tokens holds a macro's arguments, which need not be Rust.
fn is_macro_call(before: &[TokenTree]) -> bool {
    matches!(before, [.., TokenTree::Ident(_), TokenTree::Punct(bang)] if bang.as_char() == '!')
}
