//! Finds a `grammar!` among the tokens of a Rust file, and reads it as the macro does.

mod chains;
mod modules;
mod pieces;

use std::path::Path;

use parsegen_core::diagnostic::Diagnostics;
use parsegen_core::util::{ids, text::listing};
use parsegen_core::written;
use parsegen_syntax::Module;
use proc_macro2::{Group, TokenStream, TokenTree};

use self::chains::STACK_SIZE;
pub use self::chains::too_long_to_parse;
use self::pieces::Pieces;
use super::{Outcome, Source};

pub fn read(
    text: &str,
    module: Option<&str>,
    source: &mut Source,
    out: &mut Diagnostics,
) -> Outcome<written::Grammar> {
    on_large_stack(source, |source| read_here(text, module, source, out))
}

/// For whatever parses Rust. See [`chains`].
pub fn on_large_stack<T: Send>(
    source: &mut Source,
    work: impl FnOnce(&mut Source) -> Outcome<T> + Send,
) -> Outcome<T> {
    let outcome = std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(STACK_SIZE);
        let thread = builder.spawn_scoped(scope, || work(source));
        thread.map(|it| it.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    });
    outcome
        .unwrap_or_else(|error| Err(source.error(0..0, format!("cannot start a thread: {error}"))))
}

pub fn read_here(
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
    let call = choose(calls(tokens.clone()), module, source)?;
    let path = Path::new(&source.name).to_owned();
    let mut pieces = Pieces::new(&path, tokens, source);
    let (module, offset) = pieces.read_grammar(&call)?;
    copy_places(&module, &call, offset, &pieces.into_offsets(), source);
    out.extend(module.diagnostics.into_sorted());
    Ok(module.grammar)
}

/// `own` is where the module's file starts in the source, and `of_pieces` has the same for each piece's id.
fn copy_places(
    module: &Module,
    call: &Group,
    own: usize,
    of_pieces: &[usize],
    source: &mut Source,
) {
    // Both tables start with the default place, so the others keep their numbers.
    for place in ids(module.source.place_count()).skip(1) {
        let (first, last) = module.source.spans(place);
        let (first, last) = (first.byte_range(), last.byte_range());
        let piece = module.grammar.piece_at(place).map(|piece| module.piece_ids[piece]);
        let offset = piece.map_or(own, |id| of_pieces[id.0 as usize]);
        let is_nowhere = first.end == 0;
        let range = offset + first.start..offset + last.end.max(first.end);
        source.place(if is_nowhere { call.span_close().byte_range() } else { range });
        source.allowed.extend(module.source.allows_unused(place).then_some(place));
        source.in_pieces.extend(piece.map(|_| place));
    }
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
    let (pieces, calls): (Vec<_>, Vec<_>) =
        calls.into_iter().partition(|it| piece_name(it).is_some());
    if let ([piece, ..], []) = (&pieces[..], &calls[..]) {
        let title = "this is only a piece; name the file of a grammar that includes it";
        return Err(source.error(piece.span_open().byte_range(), title));
    }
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
    name_after("mod", call).unwrap_or_default()
}

fn piece_name(call: &Group) -> Option<String> {
    name_after("piece", call)
}

/// The name in the header, if it follows this keyword.
fn name_after(keyword: &str, call: &Group) -> Option<String> {
    let mut words =
        call.stream().into_iter().filter_map(|token| word(&token)).skip_while(|it| it == "pub");
    words.next().filter(|first| first == keyword).and(words.next())
}

fn word(token: &TokenTree) -> Option<String> {
    let TokenTree::Ident(word) = token else { return None };
    Some(word.to_string().trim_start_matches("r#").to_owned())
}

fn is_punct(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == wanted)
}
