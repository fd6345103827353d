//! Names, spelled so that the BNF reader takes each as one symbol.

use parsegen_core::written::Dialect;

use super::empty;
use super::heads::{angled, is_name_part};

/// `stmt*` gives `stmt_list`, `$@1` gives `action_1`, and `<a>'` gives `<a'>`.
pub fn rule(name: &str) -> String {
    if name.chars().all(is_name_part) {
        return name.to_owned();
    }
    if let Some(length) = angled(name) {
        return format!("{}{}>", &name[..length - 1], &name[length..]);
    }
    let name = name.replace("$@", "action ").replace(['*', '+'], " list");
    let words = name.split(|c| !is_name_part(c) || c == '-').filter(|word| !word.is_empty());
    let name = words.collect::<Vec<_>>().join("_");
    if name.starts_with(char::is_alphabetic) { name } else { format!("rule{name}") }
}

pub fn token(name: &str, dialect: Dialect) -> String {
    let is_quoted = name.len() > 2 && name.starts_with(['\'', '"']);
    let inside = match name.strip_suffix('i') {
        Some(caseless) if is_quoted => &caseless[1..caseless.len() - 1],
        _ if is_quoted => &name[1..name.len() - 1],
        _ => name,
    };
    let is_word = name.chars().all(is_name_part) && !empty::is_word(name);
    let is_operator = name.len() <= 2
        && !name.contains(['|', '#', '\'', '"', ';'])
        && !["->", "//", "/*", "(*", "."].contains(&name)
        && !empty::is_word(name);
    match () {
        () if !is_quoted && (is_word && name != "'" || is_operator && dialect == Dialect::Bnf) => {
            name.to_owned()
        }
        () if inside.contains('\'') => format!("\"{inside}\""),
        () => format!("'{inside}'"),
    }
}
