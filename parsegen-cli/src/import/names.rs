//! Finds a Rust spelling for each name of an imported grammar.

use heck::{ToSnakeCase, ToUpperCamelCase};
use parsegen_core::util::{Map, Set};
use parsegen_core::written::{self, Dialect};
use unicode_ident::{is_xid_continue, is_xid_start};

use crate::read::Document;

/// Rust's keywords, and the words that mean something in a `grammar!`.
const RESERVED: &str = "_ Self abstract as async await become box break const continue crate do dyn \
    else enum extern false final fn for gen if impl in let loop macro match mod move mut override \
    priv pub ref return self static struct super trait true try type typeof unsafe unsized use \
    virtual where while yield \
    error left list list1 mode nonassoc precedence right rule skip soft span spanned token trailing";

const MARKS: &str = "+Plus -Minus *Star /Slash %Percent ^Caret &Amp |Pipe ~Tilde !Bang ?Question \
    =Eq <Lt >Gt (LParen )RParen [LBracket ]RBracket {LBrace }RBrace ,Comma ;Semicolon :Colon .Dot \
    @At #Hash $Dollar \\Backslash 'Quote \"DoubleQuote `Backtick _Underscore \nNewline \tTab";

pub struct Names {
    /// How each rule and token is written in the `grammar!`, by its name in the original.
    pub symbols: Map<String, String>,
    /// Each token's variant of the enum.
    pub variants: Map<String, String>,
    pub token_enum: &'static str,
}

impl Names {
    pub fn new(Document { grammar, source, .. }: &Document) -> Self {
        // The Rust of a grmtools file may have a `Token` of its own.
        let rust = source.grmtools.types.values().chain([&source.grmtools.items]);
        let is_taken =
            rust.flat_map(|it| it.split(|c| !is_xid_continue(c))).any(|it| it == "Token");
        let token_enum = if is_taken { "ParserToken" } else { "Token" };
        let mut names = Self { symbols: Map::default(), variants: Map::default(), token_enum };
        let (mut taken, mut variants) = (Set::default(), Set::default());
        let mut wanted: Vec<(&str, String)> = Vec::new();
        for token in &grammar.tokens {
            let name = token.name.as_deref().unwrap_or_default();
            match literal(grammar.dialect, token).map(|text| format!("{text:?}")) {
                Some(quoted) if taken.insert(quoted.clone()) => {
                    names.symbols.insert(name.to_owned(), quoted);
                }
                _ => wanted.push((name, identifier(name))),
            }
            let text = token.literal().filter(|_| name.starts_with(['\'', '"']));
            let variant = variant(text.map_or(name, |literal| &literal.text));
            names.variants.insert(name.to_owned(), unique(variant, "", &mut variants));
        }
        let rules = grammar.rules.iter().map(|rule| rule.name.text.as_str());
        wanted.extend(rules.map(|name| (name, identifier(name))));
        wanted.push(("$", "YYEOF".to_owned()));
        names.variants.insert("$".to_owned(), unique("Eof".to_owned(), "", &mut variants));
        // A name that needs no change keeps its spelling.
        wanted.sort_by_key(|(name, spelling)| name != spelling);
        for (name, spelling) in wanted {
            names.symbols.insert(name.to_owned(), unique(spelling, "_", &mut taken));
        }
        names
    }
}

/// The name of the module for a file.
pub fn module(file: &str) -> String {
    let stem = std::path::Path::new(file).file_stem().unwrap_or_default().to_string_lossy();
    match identifier(&stem.to_snake_case()) {
        name if ["stdin", "parsegen", "std", "core"].contains(&name.as_str()) => {
            "parser".to_owned()
        }
        name => name.to_ascii_lowercase(),
    }
}

/// The text of a token that is best written as a literal.
fn literal(dialect: Dialect, token: &written::Token) -> Option<&str> {
    let name = token.name.as_deref()?;
    let text = match token.literal() {
        // An alias such as "number" describes the token, and one such as "<=" spells it.
        Some(alias) if name.starts_with(['\'', '"']) => &alias.text,
        Some(alias) if !alias.text.contains(char::is_alphanumeric) => &alias.text,
        None if dialect == Dialect::Bnf && !name.starts_with(char::is_uppercase) => name,
        _ => "",
    };
    Some(text).filter(|text| !text.is_empty())
}

fn identifier(name: &str) -> String {
    let inside = name.trim_matches(['<', '>']).replace("$@", "action_");
    let mut identifier: String = match name.starts_with(['\'', '"']) {
        true => variant(name.get(1..name.len() - 1).unwrap_or(name)),
        // What EBNF has in place of a name: `[^a]`, `#x20` or `? any character ?`.
        false if name.starts_with(['[', '#', '?']) => variant(name),
        false => inside.replace('\'', "_prime").replace(|c| !is_xid_continue(c), "_"),
    };
    if !identifier.starts_with(|c| is_xid_start(c) || c == '_') {
        identifier.insert(0, '_');
    }
    if RESERVED.split(' ').any(|word| word == identifier) {
        identifier.push('_');
    }
    identifier
}

/// `LEFT_PAREN` gives `LeftParen`, and `<=` gives `LtEq`.
fn variant(text: &str) -> String {
    let mark = |c: char| match MARKS.split(' ').find_map(|mark| mark.strip_prefix(c)) {
        Some(name) => name.to_owned(),
        None => format!("U{:04X}", u32::from(c)),
    };
    let mut variant = text.to_upper_camel_case();
    variant.retain(|c| c.is_ascii_alphanumeric());
    if variant.is_empty() {
        variant = text.chars().map(mark).collect();
    }
    if !variant.starts_with(char::is_alphabetic) || variant == "Self" {
        variant.insert_str(0, "Token");
    }
    variant
}

/// `wanted`, with a number after it if it is taken.
fn unique(wanted: String, joint: &str, taken: &mut Set<String>) -> String {
    let (mut name, mut number) = (wanted.clone(), 1);
    while !taken.insert(name.clone()) {
        number += 1;
        name = format!("{wanted}{joint}{number}");
    }
    name
}
