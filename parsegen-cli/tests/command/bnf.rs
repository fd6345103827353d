//! The BNF reader.

use parsegen_cli::read::{self, Options, Symbols};

use crate::{piped, rules};

#[track_caller]
fn reads(text: &str, expected: &str) {
    assert_eq!(rules(&read::bnf(text).unwrap()), expected);
}

#[track_caller]
fn refuses(text: &str, place: &str, message: &str) {
    let error = read::bnf(text).unwrap_err().to_string();
    assert!(error.contains(&format!("grammar.bnf:{place}")) && error.contains(message), "{error}");
}

#[test]
fn arrows_and_empty_alternatives() {
    for arrow in ["->", "→", "::=", ":", "=", "-->", "=>"] {
        for empty in ["ε", "epsilon", "", "''", "λ"] {
            reads(&format!("S {arrow} a S | {empty}\nT {arrow} {empty}"), "S: a S | (); T: ()");
        }
    }
}

#[test]
fn names() {
    reads("E -> T E′\nE’ -> + E' | x", "E: T E'; E': + E' | x");
    reads("<if stmt> ::= if <if stmt><x> | a < b > c", "<if stmt>: if <if stmt> <x> | a < b > c");
    reads("S -> '|' \"'\" '+' + 'S' 'a b' “x”", "S: | ' + + 'S' 'a b' x");
    reads("if-stmt -> else-part if-stmt | error", "if-stmt: else-part if-stmt | error");
}

#[test]
fn lines() {
    reads("S -> a\n  | b\n| c |\nd\n    e\nS -> f", "S: a | b | c | d e | f");
    reads("# one\n// two\n1. S -> a /* three */ # b  # four words\n(2) T -> b", "S: a # b; T: b");
    reads("S -> a T ;\nT -> b | c;", "S: a T; T: b | c");
    reads("S -> E $\nE -> E -> id | id = id", "S: E; E: E -> id | id = id");
}

#[test]
fn missing_spaces() {
    reads("S->aABe\nA->Abc|b\nB->d", "S: a A B e; A: A b c | b; B: d");
    reads("E->TE'\nE'->+TE'|ε\nT->(E)|id", "E: T E'; E': + T E' | (); T: ( E ) | id");
    reads("S -> 0S1 | 01", "S: 0 S 1 | 0 1");
    reads("S->A|ba\nA->ab", "S: A | b a; A: a b");
    reads("E -> E + T | E-T\nT -> (E) | id | ELSE", "E: E + T | E - T; T: ( E ) | id | ELSE");
    reads("expr -> expr+term | term\nterm -> num", "expr: expr + term | term; term: num");
    reads("S -> yes | no", "S: yes | no");
    assert!(read::bnf("S->aSb|c").unwrap().warnings[0].title.contains("`a S b`"));
}

#[test]
fn doubtful_spacing_names_the_flag() {
    let text = "S -> a S | Sab";
    refuses(text, "1:12", "--symbols letters");
    for (symbols, expected) in
        [(Symbols::Words, "S: a S | Sab"), (Symbols::Letters, "S: a S | S a b")]
    {
        let options = Options { symbols: Some(symbols), ..Options::default() };
        assert_eq!(rules(&read::read("g.bnf", text.as_bytes(), &options).unwrap()), expected);
    }
}

#[test]
fn precedence() {
    let text = "%left -\n%precedence NEG\nE -> E - E | - E %prec NEG | id";
    assert_eq!(piped(&["check", "-", "--json"], text).fine().json()["shift_reduce"], 0);
}

#[test]
fn broken_files() {
    refuses("", "1:1", "no rule");
    refuses("S -> a\nT b", "2:1", "expected a rule");
    refuses("  S -> a\n  T b", "2:3", "expected a rule");
    refuses("S -> é 'a", "1:8", "not closed");
    refuses("S -> A, A -> a", "1:11", "a line of its own");
    assert!(read::bnf("<expr> ::= <exrp>").unwrap().warnings[0].message().contains("`expr`"));
}

#[test]
fn encodings_change_nothing() {
    let text = "# café\r\nS → ( S )\r\n  | ε\r\n";
    let utf16 = |unit: fn(u16) -> [u8; 2], text: &str| text.encode_utf16().flat_map(unit).collect();
    let marked = format!("\u{FEFF}{text}");
    let files: [Vec<u8>; 6] = [
        marked.clone().into(),
        text.replace("\r\n", "\r").into(),
        utf16(u16::to_le_bytes, &marked),
        utf16(u16::to_be_bytes, &marked),
        utf16(u16::to_le_bytes, text),
        b"# caf\xE9\nS -> ( S ) |\n".to_vec(),
    ];
    for bytes in files {
        assert_eq!(rules(&read::read("-", &bytes, &Options::default()).unwrap()), "S: ( S ) | ()");
    }
}

#[test]
fn a_guessed_encoding_is_reported_outside_comments() {
    assert_eq!(piped(&["sets", "-"], b"# caf\xE9\nS -> a").fine().err, "");
    // This is `ε` in the Greek code page.
    piped(&["sets", "-"], b"S -> a S | \xE5").fails(0, "not UTF-8");
}
