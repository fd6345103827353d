//! The terminals of an `extern` block.

use std::ops::Range;

use parsegen_core::util::Map;

use super::{Terminals, Token};
use crate::lalrpop::scan;
use crate::lalrpop::syntax::{Extern, File, Item, SymbolKind, Terminal};
use crate::lalrpop::types::tuple;
use crate::lalrpop::{Outcome, Problem};

/// Of two patterns for one terminal, LALRPOP takes the later.
pub fn drop_repeats(file: &mut File, doubts: &mut Vec<Problem>) {
    for item in &mut file.items {
        let Item::Extern(Extern { tokens: Some((_, block)), .. }) = &mut item.it else { continue };
        let last: Map<Terminal, usize> =
            block.all.iter().map(|entry| (entry.it.0.clone(), entry.range.start)).collect();
        for entry in block.all.extract_if(.., |entry| last[&entry.it.0] != entry.range.start) {
            let title = format!("{} is given again below, so this pattern is left out", entry.it.0);
            doubts.push(Problem::new(&entry.range, title).help("LALRPOP does not use it either"));
        }
    }
}

pub fn declare(file: &File, terminals: &mut Terminals) -> Outcome<()> {
    if let Some(item) = file.items.iter().find(|item| matches!(item.it, Item::Match(_))) {
        return Err(Problem::new(
            &item.range,
            "a grammar has either `match` or an `enum` of tokens, and not both",
        ));
    }
    for (token_type, block) in file.externs().flat_map(|block| &block.tokens) {
        for (terminal, pattern) in block.iter() {
            let spelling = match terminal {
                Terminal::Literal(text) if !text.is_empty() => terminal.to_string(),
                _ => terminals.invent_name(terminal, None),
            };
            let types =
                fields(pattern).into_iter().map(|it| pattern[it.start + 1..it.end - 1].to_owned());
            let types: Vec<String> = types.collect();
            let ty = if types.is_empty() { token_type.clone() } else { tuple(&types) };
            terminals.all.insert(terminal.clone(), Token { spelling, literal: None, ty });
        }
    }
    let quoted = file
        .rules()
        .flat_map(|it| it.1.symbols())
        .filter(|it| matches!(it.kind, SymbolKind::Quoted(_)));
    match quoted.into_iter().find(|symbol| terminals.get(symbol).is_none()) {
        Some(symbol) => {
            Err(Problem::new(&symbol.range, format!("{symbol} is not in the `extern` block")))
        }
        None => Ok(()),
    }
}

/// The line for a token. One without fields has the whole token as its value, if anything reads that.
pub fn declaration(token: &Token, pattern: &str, is_read: bool) -> String {
    let (Token { spelling, ty, .. }, fields) = (token, fields(pattern));
    if fields.is_empty() && !is_read {
        return format!("{spelling} = {pattern},");
    }
    // With a type, each `_` would be a part of the value.
    let is_blank = |it: &&scan::Token| {
        it.text == "_" && !fields.iter().any(|field| field.contains(&it.range.start))
    };
    let tokens = scan::code(pattern);
    let ignored = tokens
        .iter()
        .filter(is_blank)
        .zip(1..)
        .map(|(it, number)| (it.range.clone(), format!("ref _ignored{number}")));
    let edits = fields.iter().map(|field| (field.clone(), "_".to_owned())).chain(ignored).collect();
    format!("{spelling}: {ty} = {},", scan::edited(pattern, edits))
}

/// Where a pattern has `<Type>`.
fn fields(pattern: &str) -> Vec<Range<usize>> {
    let (mut fields, mut open) = (Vec::new(), Vec::new());
    for scan::Token { text, range, .. } in scan::code(pattern) {
        if text == "<" {
            open.push(range.start);
        } else if text == ">" && !pattern[..range.start].ends_with('-') {
            fields.extend(open.pop().filter(|_| open.is_empty()).map(|start| start..range.end));
        }
    }
    fields
}
