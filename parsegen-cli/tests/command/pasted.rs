//! BNF as it comes from slides, PDFs and specifications, and files in other notations.

use parsegen_cli::read::{self, Options};

use crate::{piped, rules};

/// Each text has this reading, and gets no message.
#[track_caller]
fn reads(texts: &[&str], expected: &str) {
    for text in texts {
        let document = read::bnf(text).unwrap();
        assert_eq!(
            (rules(&document).as_str(), &document.warnings[..]),
            (expected, &[][..]),
            "{text}"
        );
    }
}

#[track_caller]
fn warns(text: &str, expected: &str, message: &str) {
    let document = read::bnf(text).unwrap();
    assert_eq!(rules(&document), expected);
    assert!(
        document.warnings.iter().any(|it| it.message().contains(message)),
        "{text}: {:?}",
        document.warnings
    );
}

const SUM: &str = "E: E + T | T; T: id";

#[test]
fn titles_labels_and_numbers_are_dropped() {
    let texts = [
        "Grammar:\nE -> E + T | T\nT -> id",
        "Grammar:\nE : E + T | T\nT : id",
        "G = (V, T, P, S)\nT = {id, +}\nP = {\n  E -> E + T | T,\n  T -> id\n}",
        "G1: E -> E + T | T\nTerms:\n-----\nT -> id",
        "1: E -> E + T\n2: E -> T\n3: T -> id",
        "Rule 1: E -> E + T | T\nRule 2: T -> id",
        "1 E → E + T\n2 | T\n3 T → id",
        "a) E = E + T | T\nb) T = id",
        "• E → E + T | T\n- T → id",
        "E -> E + T   (1)\nE -> T   (2)\nT -> id   (3)",
    ];
    reads(&texts, SUM);
    warns("Sums of names\nE -> E + T | T\nT -> id", SUM, "left out");
    warns("S -> a (1)", "S: a ( 1 )", "numbers the rule");
    let grammar = read::bnf("Start symbol: E\nT -> id\nE -> T").unwrap().grammar;
    assert!(grammar.rules[1].is_entry && !grammar.rules[0].is_entry);
}

#[test]
fn layouts_arrows_and_terminators() {
    let texts = [
        "E -> E + T\n  -> T\nT -> id",
        "E −> E + T | T\nT \u{F0AE} id",
        "E -> E + T | T.\nT -> id.",
        "E : E + T\n  | T\n;\nT : id\n;",
        "E\n  : E '+' T\n  | T\n  ;\nT\n  : id\n  ;",
        "E:\n    E + T\n    T\nT:\n    id",
    ];
    reads(&texts, SUM);
    reads(&["E : E '+' id | id ;"], "E: E + id | id");
    reads(&["S:\n  a E\nE:\n  ;\nT:\n  x <- y"], "S: a E; E: ;; T: x <- y");
    reads(&["Op: one of\n  + -\n  *"], "Op: + | - | *");
    reads(&["⟨a b⟩ ::= x ⟨a b ⟩ | y"], "<a b>: x <a b> | y");
    warns("S -> a S | b ;", "S: a S | b ;", "ends the rule");
    warns("S ->\n  a\n  b", "S: a b", "another alternative");
}

#[test]
fn comments() {
    let texts = [
        "E -> E + T  // add\n | T\nT -> id  // id",
        "E -> E + T   -- addition\n | T (* alone *)\nT -> id //name",
    ];
    reads(&texts, SUM);
    reads(&["E -> E // T | T  // floor division\nT -> id"], "E: E // T | T; T: id");
    warns("S -> a S // more\n | id // id", "S: a S | id // id", "starts no comment");
    warns("S -> a // id", "S: a // id", "starts no comment");
    warns("S -> a   (base case)", "S: a ( base case )", "a remark");
}

#[test]
fn empty_alternatives() {
    for empty in ["Є", "∈", "∊", "λ", "𝜖"] {
        reads(&[&format!("S -> a S b | {empty}")], "S: a S b | ()");
    }
    reads(&["E -> x ∈ E | λ x . E | 'λ' y"], "E: x ∈ E | λ x . E | λ y");
    reads(&["op -> + | ^"], "op: + | ^");
    for word in ["^", "lambda", "empty", "e"] {
        warns(&format!("S -> a S | {word}"), &format!("S: a S | {word}"), "write `ε`");
    }
    warns("S -> a ε b", "S: a b", "stands for nothing");
}

#[test]
fn other_bars_and_second_rules() {
    warns("E -> E || id | id", "E: E || id | id", "one token");
    warns("S -> + S / ∈", "S: + S | ()", "is read as `|`");
    warns("S -> d / m", "S: d / m", "is read as a token");
    warns("S : A ; A : a ;", "S: A ; A : a", "a line of its own");
    piped(&["check", "-"], "S -> A B A -> a B -> b").fails(2, "a line of its own");
    reads(&["T : T -> T | int"], "T: T -> T | int");
}

#[test]
fn the_marks_of_ebnf_stay_tokens() {
    let bodies =
        ["S ( + | - ) a | a", "<a> *", "a { + a }", "a [ else S ]", "digit+", "a ( , a ) *"];
    for body in bodies {
        warns(&format!("S -> {}", body.replace(" *", "*")), &format!("S: {body}"), "--format ebnf");
    }
    reads(&["B -> { L }\nL -> L s | ε"], "B: { L }; L: L s | ()");
    reads(&["E -> id [ E ] | E*E | ( E )"], "E: id [ E ] | E * E | ( E )");
    reads(&["P -> ( | )"], "P: ( | )");
}

#[test]
fn other_notations_are_named() {
    let cases = [
        ("ABNF", "value = yes / no\nyes = \"y\"\nno = \"n\""),
        ("ABNF", "number = 1*DIGIT"),
        ("pest", "list = { item ~ (\",\" ~ item)* }\nitem = { \"x\" | \"y\" }"),
        ("Lark", "start: sum\nsum: atom\n   | sum \"+\" atom -> add"),
        ("Lark", "sum: NUMBER\nNUMBER: /[0-9]+/"),
        ("Lemon", "%left PLUS.\nprog ::= e.\ne ::= N."),
        ("Lemon", "e(A) ::= e(B) PLUS e(C). { A = B + C; }"),
        ("ANTLR", "grammar Sum;\nsum : INT ;"),
        ("PEG", "Sum <- Term ('+' Term)*"),
    ];
    for (notation, text) in cases {
        for name in ["-", "g.y", "g.ebnf"] {
            let error = read::read(name, text.as_bytes(), &Options::default()).unwrap_err();
            assert!(error.to_string().contains(&format!("notation of {notation}")), "{error}");
        }
    }
    let plain = read::read("g.lark", b"start: a", &Options::default()).unwrap();
    assert!(plain.warnings[0].title.contains("Lark"));
    piped(&["sets", "-", "--format", "bnf"], "number = 1*DIGIT").fine();
}
