//! Habits from other parser generators, each with our way to say it.
//!
//! These are asked only where the text is wrong anyway, so they change what a message says and never
//! what a grammar means.

use parsegen_core::written::Expr;
use proc_macro2::{Delimiter, Literal, TokenStream, TokenTree};
use syn::buffer::Cursor;
use syn::{Error, Lit};

use crate::reader::is_punct;

/// A longer repetition is not written out in a message.
const MAX_WRITTEN_OUT: usize = 8;

pub const ANGLED_BINDING: &str =
    "a binding has no angle brackets: LALRPOP's `<a:X>` is `a:X`, and its `<X>` is just `X`";

const DOLLARS: &str =
    "an action uses names, not yacc's `$1` and `$$`: `a:expr \"+\" b:expr => a + b`";

/// Whether the word before this starts a rule of pest, LALRPOP, yacc or BNF.
pub fn starts_foreign_rule(after_name: Cursor) -> bool {
    is_punct(after_name, '=') || is_punct(after_name, ':')
}

pub fn rule_shape(name: &str) -> String {
    format!(
        "a rule starts with `rule` and has no `=`: `rule {name} {{ … }}`, or `rule {name}: Type {{ … }}`"
    )
}

pub fn in_place_of_part(cursor: Cursor) -> Option<&'static str> {
    if let Some((inside, ..)) = cursor.group(Delimiter::Brace) {
        let has_dollars = has_dollars(&inside.token_stream());
        return Some(if has_dollars { DOLLARS } else { "an action follows `=>`" });
    }
    let (punct, next) = cursor.punct()?;
    Some(match punct.as_char() {
        '|' => "alternatives are separated by `,`; a choice is `(a | b)`",
        ';' => "alternatives are separated by `,`",
        '~' => "parts follow each other with nothing between them: pest's `a ~ b` is `a b`",
        '<' if has_location(next) => LOCATIONS,
        '<' => ANGLED_BINDING,
        '@' => LOCATIONS,
        '=' => "an action follows `=>`, and a part is bound as in `name:part`",
        '!' | '&' => {
            "a rule cannot look ahead; a token can, with `#[not_before(r\"…\")]`. LALRPOP's `!` is `error`"
        }
        '^' => "a literal that ignores case has the suffix `i`: pest's `^\"if\"` is `\"if\"i`",
        '$' => "there is no token for the end: a parser reads to the end of the input by itself",
        _ => return None,
    })
}

const LOCATIONS: &str = "LALRPOP's `@L` is `at:next_start`, and its `@R` is `at:last_end`; `at:span` has both ends of the alternative";

/// Whether this is `name:@L`, or just `@L`.
fn has_location(cursor: Cursor) -> bool {
    let after_binding = cursor.ident().and_then(|(_, next)| next.punct()).map(|it| it.1);
    is_punct(cursor, '@') || after_binding.is_some_and(|next| is_punct(next, '@'))
}

/// `x{2}`, `x{2,}`, `x{,3}` or `x{2,3}`.
pub fn counted_repetition(item: &Expr, cursor: Cursor) -> Option<String> {
    let counts = cursor.group(Delimiter::Brace)?.0.token_stream().to_string().replace(' ', "");
    let number = |digits: &str| digits.parse::<usize>().ok();
    let (least, most) = match counts.split_once(',') {
        None => (number(&counts)?, number(&counts)),
        Some(("", most)) => (0, Some(number(most)?)),
        Some((least, "")) => (number(least)?, None),
        Some((least, most)) => (number(least)?, Some(number(most)?)),
    };
    let repeated = format!("{item}{}", if least == 0 { '*' } else { '+' });
    let by_action = format!("write `all:{repeated}` and check `all.len()` in the action");
    if least.max(most.unwrap_or(0)) > MAX_WRITTEN_OUT || most.is_some_and(|it| it < least.max(1)) {
        return Some(format!("a repetition takes no counts; {by_action}"));
    }
    let rest = match most {
        None => Some(format!("{item}*")),
        Some(most) => (least..most).fold(None, |inner, _| {
            Some(inner.map_or(format!("{item}?"), |inner| format!("({item} {inner})?")))
        }),
    };
    // `x { 1 }` may also be meant as an action.
    let or_action = if counts.contains(',') { "" } else { "; an action follows `=>`" };
    let parts: Vec<String> = std::iter::repeat_n(item.to_string(), least).chain(rest).collect();
    Some(format!(
        "a repetition takes no counts; write `{}`, or {by_action}{or_action}",
        parts.join(" ")
    ))
}

pub fn in_place_of_string(cursor: Cursor) -> Option<String> {
    let (literal, _) = cursor.literal()?;
    let spelling = literal.to_string();
    if !spelling.starts_with(['b', '\'']) {
        return None;
    }
    let bytes = match Lit::new(literal) {
        Lit::Char(it) => {
            let string = Literal::string(&it.value().to_string());
            return Some(format!(
                "a literal is a string: {string}; a range is a pattern: `token DIGIT = r\"[0-9]\";`"
            ));
        }
        Lit::Byte(it) => vec![it.value()],
        Lit::ByteStr(it) => it.value(),
        _ => return None,
    };
    let ours = match String::from_utf8(bytes) {
        _ if spelling.starts_with("br") => format!("write {}", &spelling[1..]),
        Ok(text) => format!("write {}", Literal::string(&text)),
        Err(error) => {
            let escapes = error.as_bytes().iter().map(|byte| format!("\\x{byte:02X}"));
            format!("declare `token NAME = r\"{}\";`", escapes.collect::<String>())
        }
    };
    Some(format!(
        "a grammar has no byte strings; {ours}, and put `#[input(bytes)]` before the module to parse bytes"
    ))
}

/// For an action that is not Rust.
pub fn in_code(code: &TokenStream) -> Option<Error> {
    let first = code.clone().into_iter().next()?;
    let message = match &first {
        TokenTree::Punct(it) if it.as_char() == '?' => {
            "every action may fail, so LALRPOP's `=>?` is `=>`; use `?` or `return Err(…)` in it, and no `Ok`"
        }
        TokenTree::Punct(it) if it.as_char() == '@' => LOCATIONS,
        _ if has_dollars(code) => DOLLARS,
        _ if has_pair(code, &|first, second| is(first, '<') && is(second, '>')) => {
            "an action uses names, not LALRPOP's `<>`: `a:expr => Box::new(a)`"
        }
        _ => return None,
    };
    Some(Error::new(first.span(), message))
}

fn has_dollars(code: &TokenStream) -> bool {
    has_pair(code, &|first, second| {
        is(first, '$') && (is(second, '$') || matches!(second, TokenTree::Literal(_)))
    })
}

fn has_pair(code: &TokenStream, test: &dyn Fn(&TokenTree, &TokenTree) -> bool) -> bool {
    let tokens: Vec<TokenTree> = code.clone().into_iter().collect();
    let is_inside =
        |token: &TokenTree| matches!(token, TokenTree::Group(it) if has_pair(&it.stream(), test));
    tokens.windows(2).any(|pair| test(&pair[0], &pair[1])) || tokens.iter().any(is_inside)
}

fn is(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == wanted)
}
