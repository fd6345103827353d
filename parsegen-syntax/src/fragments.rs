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
                let (content, wrap) = (fragment.stream(), |content| parentheses(content, fragment));
                let is_needed = match (before, after) {
                    ([], []) => !is_valid(content.clone()),
                    _ => may_come_apart(&content, before, depth),
                };
                if !is_needed || !is_valid(wrap(content.clone()).into()) {
                    // Its own tokens are looked at next.
                    tokens.splice(index..=index, content);
                    continue;
                }
                tokens[index] = rewrite_within(content, &wrap, depth, &is_valid);
            }
            TokenTree::Group(outer) if depth == Depth::Everywhere => {
                let wrap = |content| group(outer.delimiter(), content, outer.span());
                tokens[index] = match is_macro_call(before) {
                    true => in_arguments(token).unwrap_or_else(|| token.clone()),
                    false => rewrite_within(outer.stream(), &wrap, depth, &is_valid),
                };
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

/// In a macro's arguments there is nothing to try, so only what has an operator gets parentheses.
/// `None` if there is no such fragment.
fn in_arguments(token: &TokenTree) -> Option<TokenTree> {
    let TokenTree::Group(outer) = token else { return None };
    let old: Vec<TokenTree> = outer.stream().into_iter().collect();
    let new: Vec<Option<TokenTree>> = old.iter().map(in_arguments).collect();
    let is_changed = new.iter().any(Option::is_some);
    let content = new.into_iter().zip(old).map(|(new, old)| new.unwrap_or(old)).collect();
    if outer.delimiter() == Delimiter::None && has_operator(outer.stream()) {
        return Some(parentheses(content, outer));
    }
    is_changed.then(|| group(outer.delimiter(), content, outer.span()))
}

fn has_operator(content: TokenStream) -> bool {
    use syn::Expr::{Binary, Cast, Lit, Range, Unary};
    match syn::parse2(content.clone()) {
        // A macro may want `-1` as a literal.
        Ok(Unary(unary)) => !matches!(*unary.expr, Lit(_)),
        Ok(Range(range)) => range.start.is_some() || range.end.is_some(),
        Ok(expr) => matches!(expr, Binary(_) | Cast(_)),
        Err(_) => matches!(syn::parse2(content), Ok(syn::Type::TraitObject(_))),
    }
}

/// With this span, lints know that the user did not write them.
fn parentheses(content: TokenStream, fragment: &Group) -> TokenTree {
    group(Delimiter::Parenthesis, content, Span::mixed_site().located_at(fragment.span()))
}

fn group(delimiter: Delimiter, content: TokenStream, span: Span) -> TokenTree {
    let mut group = Group::new(delimiter, content);
    group.set_span(span);
    group.into()
}

/// Whether a fragment could be read otherwise than as one thing, among other tokens.
fn may_come_apart(content: &TokenStream, before: &[TokenTree], depth: Depth) -> bool {
    match &content.clone().into_iter().collect::<Vec<_>>()[..] {
        // A block that comes first would be a statement.
        [TokenTree::Group(block)] if block.delimiter() == Delimiter::Brace => before.is_empty(),
        [] | [_] => false,
        [TokenTree::Punct(first), _] if first.as_char() == '\'' => false,
        // The patterns `..` and `rest @ ..` stand for several things.
        _ if depth == Depth::Everywhere => {
            let text = content.to_string();
            text != ".." && !text.ends_with("@ ..")
        }
        _ => true,
    }
}

/// Whether a group after these tokens holds a macro's arguments, which need not be Rust.
fn is_macro_call(before: &[TokenTree]) -> bool {
    matches!(before, [.., TokenTree::Ident(_), TokenTree::Punct(bang)] if bang.as_char() == '!')
}
