//! Grammars whose lexer follows the parser, or should.

use crate::{piped, run};

#[test]
fn check_notes_the_tokens_that_need_a_space() {
    let grammar = |attribute: &str| {
        format!(
            r#"grammar! {{ mod g {{ skip " "; skip r"--.*"; token ID = r"[a-z]+"; {attribute} token ">>";
                pub rule s {{ "let" ty "=" ID ">>" "-" "-" ID }} rule ty {{ ID ("<" ty ">")? }} }} }}"#
        )
    };
    let (angles, dashes) = ("note: `>` `>` need a space between them", "note: `-` `-` need");
    let plain = piped(&["check", "-"], grammar("")).fine();
    assert!(plain.out.contains(angles) && plain.out.contains(dashes), "{plain:?}");
    assert_eq!((plain.out.lines().count(), &*plain.err), (3, ""));
    assert!(!piped(&["check", "-"], grammar("#[contextual]")).fine().out.contains(angles));
}

#[test]
fn lost_texts_are_warnings_unless_allowed() {
    let grammar = |attribute: &str| {
        format!(
            r#"grammar! {{ mod g {{ skip " "; token ID = r"[a-z]+"; {attribute} token REGEX = r"/[^/]+/";
                left "/"; pub rule e {{ e "/" e, ID, REGEX }} }} }}"#
        )
    };
    piped(&["check", "-"], grammar("")).fails(0, "The rules allow `x / x / x`");
    for attribute in ["#[contextual]", "#[allow(unused)]"] {
        assert_eq!(piped(&["check", "-"], grammar(attribute)).fine().err, "");
    }
}

#[test]
fn textless_tokens_are_in_a_trace_and_not_in_a_tree() {
    let parse = |flag| run(&["parse", "blocks.rs", flag, "-i", "a:\n  b / /c/\nd(e)"]).fine().out;
    let trace = parse("--trace");
    assert!(
        ["a : newline indent b / /c/", "dedent d adjacent ( e )"]
            .iter()
            .all(|it| trace.contains(it))
    );
    assert!(!parse("--json").contains("newline"));
    run(&["parse", "blocks.rs", "-i", "a:\n  b\n c"]).fails(1, "matches no outer block");
}

#[test]
fn generated_texts_have_their_lines_and_spaces() {
    for flags in [&["--cover"][..], &["--size", "100"]] {
        let generated = run(&[&["generate", "blocks.rs", "--json"], flags].concat()).fine();
        assert_eq!(generated.err, "");
        let sentences: Vec<String> = serde_json::from_value(generated.json()).unwrap();
        assert!(sentences.concat().contains(":\n  "));
        for sentence in sentences {
            piped(&["parse", "blocks.rs", "--input-file", "-"], sentence).fine();
        }
    }
}

/// Its parser would take 2^60 moves between the two tokens, so the check must not run it.
#[test]
fn the_check_ends_on_a_rule_that_is_endlessly_empty() {
    let rules: String = (0..60).map(|n| format!("rule r{n} {{ r{0} r{0} }}", n + 1)).collect();
    let grammar = format!(
        r#"grammar! {{ mod g {{ token A = r"a+"; pub rule s {{ A r0 A }} {rules} rule r60 {{ () }} }} }}"#
    );
    assert!(piped(&["check", "-"], grammar).fine().out.contains("no conflicts"));
}

#[test]
fn an_input_may_be_utf16() {
    let folder = tempfile::tempdir().unwrap();
    let parse = |attribute: &str, pattern: &str, input: Vec<u8>| {
        let path = folder.path().join("g.rs");
        let rules = format!("token W = r\"{pattern}\"; pub rule all {{ W }}");
        std::fs::write(&path, format!("grammar! {{ {attribute} mod g {{ {rules} }} }}")).unwrap();
        piped(&["parse", crate::text(&path), "--json"], input).fine()
    };
    let wide = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let end = |run: &crate::Run| run.json()["tree"]["children"][0]["end"].clone();
    for unit in [u16::to_le_bytes, u16::to_be_bytes] {
        assert_eq!(end(&parse("", r"\pL+", wide("\u{FEFF}café", unit))), 5);
        assert_eq!(end(&parse("", r"\pL+", wide("café", unit))), 5);
        let bytes = parse("#[input(bytes)]", "[a-z]+", wide("\u{FEFF}tea", unit));
        assert!(end(&bytes) == 3 && bytes.err.contains("UTF-16"));
    }
    // What the parser takes as it is stays so.
    assert_eq!(end(&parse("", r"[a\x00]+", b"a\0a\0".into())), 4);
    assert_eq!(end(&parse("#[input(bytes)]", r"[\x00-\xFF]+", b"\xFF\xFEa\0".into())), 4);
}
