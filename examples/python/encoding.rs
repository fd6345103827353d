//! What is checked of a file's bytes, before they are read as UTF-8.

use super::literals::has_no_code;

/// As `LINE:COLUMN: message`.
pub fn problem(bytes: &[u8]) -> Option<String> {
    let text = String::from_utf8_lossy(bytes).replace("\r\n", "\n").replace('\r', "\n");
    let lines = || (1..).zip(text.trim_start_matches('\u{feff}').lines());
    let mut comments = lines().take(2).take_while(|(_, line)| has_no_code(line));
    if let Some((number, name)) =
        comments.find_map(|(number, line)| Some((number, declared(line)?)))
        && !is_utf8(name)
    {
        return Some(format!(
            "{number}:1: this file declares the encoding `{name}`, and only UTF-8 is read"
        ));
    }
    let (number, before) =
        lines().find_map(|(number, line)| Some((number, line.split_once('\0')?.0)))?;
    Some(format!(
        "{number}:{}: Python's source cannot hold a NUL character",
        before.chars().count() + 1
    ))
}

/// The name after `coding:` or `coding=`.
fn declared(comment: &str) -> Option<&str> {
    comment.split("coding").skip(1).find_map(|rest| {
        let rest = rest.strip_prefix([':', '='])?.trim_start_matches([' ', '\t']);
        let name = rest.split(|c: char| !c.is_ascii_alphanumeric() && !"-_.".contains(c)).next()?;
        (!name.is_empty()).then_some(name)
    })
}

fn is_utf8(name: &str) -> bool {
    let name = name.to_ascii_lowercase().replace('_', "-");
    ["utf-8", "utf8", "utf", "u8", "cp65001"].contains(&&*name) || name.starts_with("utf-8-")
}
