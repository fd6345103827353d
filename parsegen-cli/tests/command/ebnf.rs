//! The EBNF reader.

use parsegen_cli::read::{self, Document, Options, Unreadable};

use crate::import::imported;
use crate::{Run, grammar, piped, rules, run};

fn read(text: &str) -> Result<Document, Unreadable> {
    read::read("g.ebnf", text.as_bytes(), &Options::default())
}

#[track_caller]
fn reads(text: &str, expected: &str) {
    let document = read(text).unwrap();
    assert_eq!((rules(&document).as_str(), &document.warnings[..]), (expected, &[][..]));
}

#[track_caller]
fn warns(text: &str, expected: &str, message: &str) {
    let document = read(text).unwrap();
    assert_eq!(rules(&document), expected);
    assert!(
        document.warnings.iter().any(|it| it.message().contains(message)),
        "{:?}",
        document.warnings
    );
}

#[test]
fn the_three_styles_agree() {
    let texts = [
        "[1] list ::= item (',' item)* /* some */\n[2a] item ::= '-'? ('x' | N)\n  | '(' list ')'",
        "(* a (* b *) *) list = item, {',', item}; item = ['-'], ('x' | N) | '(', list, ')';",
        "list = item { \",\" item } . // some\nitem = [ `-` ] ( “x” | N ) | \"(\" list \")\" .",
    ];
    for text in texts {
        reads(text, r#"list: item ("," item)*; item: "-"? ("x" | N) | "(" list ")""#);
    }
}

#[test]
fn the_forms_of_iso() {
    reads("a b = c d, e; c d = 2 * 'x', {e}- | ;", r#"a b: c d e; c d: "x" "x" e+ | ()"#);
    reads("s = 3 * [a], {[b]}, (c | );", "s: (a (a a?)?)? b* c?");
    warns("s = 'a', white space;", r#"s: "a" white space"#, "one token");
}

#[test]
fn quotes_have_no_escapes() {
    reads(r#"s = "\" '"' """ "\"" '' #x41 #x20 ."#, r#"s: "\" '"' '"' '"' "A" #x20"#);
}

#[test]
fn classes_are_told_from_options() {
    reads(
        "s ::= [a-c] [eE] [+-] ['\"] [#x30-#x31]",
        r#"s: ("a" | "b" | "c") ("e" | "E") ("+" | "-") ("'" | '"') ("0" | "1")"#,
    );
    reads("s ::= [if-x] [\"]\"] [a b]\nif-x ::= 'x'", r#"s: if-x? "]"? (a b)?; if-x: "x""#);
    reads("s = [sign] 'a' … 'b' | '0' | ... | '2' .", r#"s: sign? ("a" | "b") | "0" | "1" | "2""#);
    reads("s ::= [a-c] - 'b'", r#"s: "a" | "c""#);
    reads("s = [-] {n} [ 0-1 ] .", r#"s: "-"? n* ("0" | "1")"#);
    warns("s ::= [ab]", r#"s: "a" | "b""#, "read as a class");
}

#[test]
fn what_tokens_cannot_say_is_reported() {
    warns("s ::= Name - 'xml'", "s: Name", "exception is left out");
    warns("s ::= a [^<&]*", "s: a [^<&]*", "one token");
    warns("s = a, ? a tab ?;", "s: a ? a tab ?", "one token");
    warns("s ::= 'a' [ WFC: Unique ]", r#"s: "a""#, "notes");
    warns("s ::= Char+\nChar ::= #x9 | [#x20-#xD7FF]", "s: Char+", "`Char` is read as one token");
    warns("s = newline .\nnewline = /* U+000A */ .", "s: newline", "only a comment");
    reads("s ::= ID+\n@terminals\nID ::= [a-z]+ - 'if'", "s: ID+");
}

#[test]
fn doubts_are_reported() {
    warns("s ::= 'a'\nSome prose\nt ::= 'b'", r#"s: "a" Some prose; t: "b""#, "more of the rule");
    warns("s = tems . terms = 'a' .", r#"s: tems; terms: "a""#, "did you mean `terms`");
    warns("E -> E + T | ( E )", r#"E: E "+" T | E"#, "only group");
    warns("s ::= a , 'b'", r#"s: a "b""#, "comma");
    warns("s ::=\n | 'a'\n | 'b'", r#"s: "a" | "b""#, "before the first");
    reads("s ::= /* empty */\n | 'a'", r#"s: () | "a""#);
}

#[test]
fn the_start_is_the_rule_that_leads_to_the_others() {
    let text = "digit = '0' . number = digit {digit} . sum = number '+' number .";
    let start = |text: &str| read(text).unwrap().grammar.rules.iter().position(|it| it.is_entry);
    assert_eq!(start(text), Some(2));
    assert!(read(text).unwrap().warnings[0].message().contains("%start sum"));
    assert_eq!(start(&format!("%start number\n{text}")), Some(1));
}

#[test]
fn broken_files() {
    let deep = format!("s = {}", "(".repeat(100_000));
    let cases = [
        ("", "1:1", "no rule"),
        ("s = ('a' ;", "1:5", "never closed"),
        ("s = ['a' b) ;", "1:11", "expected `]`"),
        ("s = 'a' (* b", "1:9", "never closed"),
        ("s = 'a' / 'b' ;", "1:9", "write `|`"),
        ("s = 'a'{2,3} ;", "1:8", "no counts"),
        ("s = 'z' … 'a' ;", "1:5", "a range goes"),
        ("s = 'a' ;\nprose", "2:1", "expected a rule"),
        ("s = 9999 * (9999 * 'a') ;", "1:5", "over 1000000"),
        (&deep, "1:35", "30 deep"),
    ];
    for (text, place, message) in cases {
        let error = read(text).unwrap_err().to_string();
        assert!(error.contains(&format!("g.ebnf:{place}")) && error.contains(message), "{error}");
    }
}

#[test]
fn a_suggested_level_can_be_pasted() {
    let text = "e = e '|' e | '-' e | 'n' .";
    let check = |text: &str| piped(&["check", "-", "--format", "ebnf"], text);
    let Run { out, err, .. } = check(text);
    let message = out + &err;
    let levels: Vec<&str> =
        message.lines().map(str::trim).filter(|it| it.starts_with('%')).collect();
    assert!(!message.contains("#["), "{message}");
    check(&format!("{}\n{text}", levels.join("\n"))).fine();
}

#[test]
fn each_command_takes_it() {
    let rust = imported(&grammar("markup.ebnf"));
    assert!(
        rust.contains(r#""<" Name attribute* ("/>" | ">" (element | Text)* "</" Name ">"),"#),
        "{rust}"
    );
    for command in ["sets", "states", "table", "classify", "report"] {
        assert!(!run(&[command, "markup.ebnf"]).fine().out.is_empty());
    }
    let plain = run(&["transform", "markup.ebnf"]).fine().out;
    let counts = piped(&["check", "-", "--brief", "--json"], plain).fine().json();
    assert_eq!(counts, run(&["check", "markup.ebnf", "--brief", "--json"]).json());
    for sentence in run(&["generate", "markup.ebnf", "--cover"]).fine().out.lines() {
        run(&["parse", "markup.ebnf", "--input", sentence]).fine();
    }
}
