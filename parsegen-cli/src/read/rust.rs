//! Finds a `grammar!` among the tokens of a Rust file, and reads it as the macro does.

use parsegen_core::diagnostic::{Diagnostic, Diagnostics};
use parsegen_core::util::{ids, text::listing};
use parsegen_core::written;
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

use super::{Outcome, Source};

/// Parsing Rust recurses on chains such as `- - - x`, which no bracket limits. So it runs on a
/// stack of its own, and no expression or type may hold more tokens than that stack can take.
const MAX_CHAIN: usize = 4_000;
const STACK_SIZE: usize = 256 << 20;

pub fn read(
    text: &str,
    module: Option<&str>,
    source: &mut Source,
    out: &mut Diagnostics,
) -> Outcome<written::Grammar> {
    let outcome = std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(STACK_SIZE);
        let thread = builder.spawn_scoped(scope, || read_here(text, module, source, out));
        thread.map(|it| it.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    });
    outcome
        .unwrap_or_else(|error| Err(source.error(0..0, format!("cannot start a thread: {error}"))))
}

fn read_here(
    text: &str,
    module: Option<&str>,
    source: &mut Source,
    out: &mut Diagnostics,
) -> Outcome<written::Grammar> {
    let tokens: TokenStream = text.parse().map_err(|error: proc_macro2::LexError| {
        let title =
            "this is not Rust: a bracket, quote or comment is unmatched, or a character stray";
        source.error(error.span().byte_range(), title)
    })?;
    let call = choose(calls(tokens), module, source)?;
    if let Some(span) = long_chain(call.stream()) {
        let title = format!("this expression or type is more than {MAX_CHAIN} tokens long");
        return Err(source.error(span.byte_range(), title));
    }
    let module = parsegen_syntax::read(call.stream());
    // Both tables start with the default place, so the others keep their numbers.
    for place in ids(module.source.place_count()).skip(1) {
        let (first, last) = module.source.spans(place);
        let (first, last) = (first.byte_range(), last.byte_range());
        let is_nowhere = first.end == 0;
        let range = first.start..last.end.max(first.end);
        source.place(if is_nowhere { call.span_close().byte_range() } else { range });
        if module.source.is_allowed(&Diagnostic::warning(place, "")) {
            source.allowed.push(place);
        }
    }
    out.extend(module.diagnostics.into_sorted());
    Ok(module.grammar)
}

/// The bracketed part of every `grammar! { … }`, at any depth.
fn calls(tokens: TokenStream) -> Vec<Group> {
    let (mut calls, mut open) = (Vec::new(), vec![tokens.into_iter().peekable()]);
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            Some(TokenTree::Ident(word)) if word == "grammar" => {
                if innermost.next_if(|token| is_punct(token, '!')).is_some()
                    && let Some(TokenTree::Group(call)) = innermost.next()
                {
                    calls.push(call);
                }
            }
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter().peekable()),
            Some(_) => {}
            None => drop(open.pop()),
        }
    }
    calls
}

fn choose(calls: Vec<Group>, wanted: Option<&str>, source: &mut Source) -> Outcome<Group> {
    let names: Vec<String> = calls.iter().map(module_name).collect();
    let quoted: Vec<String> = names.iter().map(|name| format!("`{name}`")).collect();
    let all = listing(&quoted, "and");
    let matching: Vec<&Group> = (calls.iter().zip(&names))
        .filter_map(|(call, name)| wanted.is_none_or(|wanted| wanted == name).then_some(call))
        .collect();
    let (shown, title) = match (&matching[..], wanted) {
        ([only], _) => return Ok((*only).clone()),
        _ if calls.is_empty() => return Err(source.error(0..0, "this file has no `grammar!`")),
        ([], Some(name)) => {
            (&calls[0], format!("no grammar is named `{name}`; this file has {all}"))
        }
        (_, Some(name)) => (matching[1], format!("more than one grammar is named `{name}`")),
        (_, None) => (
            &calls[0],
            format!("this file has the grammars {all}; choose one with `--module NAME`"),
        ),
    };
    Err(source.error(shown.span_open().byte_range(), title))
}

fn module_name(call: &Group) -> String {
    let is_mod = |token: &TokenTree| matches!(token, TokenTree::Ident(word) if word == "mod");
    match call.stream().into_iter().skip_while(|token| !is_mod(token)).nth(1) {
        Some(TokenTree::Ident(name)) => name.to_string().trim_start_matches("r#").to_owned(),
        _ => String::new(),
    }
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

fn is_punct(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == wanted)
}
