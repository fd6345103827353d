//! The reader of Rust files, and all readers on damaged files.

use parsegen_cli::read::{self, Colour, Options};
use parsegen_core::analysis::analyze;

use crate::{Run, grammar, piped, rules, run};

#[test]
fn a_grammar_is_found_by_its_tokens() {
    let text = r#"// grammar! { no }
        const S: &str = "grammar! { no }";
        fn f() { mod m { ::parsegen::grammar!(mod g { pub rule s { "a"+ } }); } }"#;
    assert_eq!(rules(&read::rust(text).unwrap()), r#"s: "a"+"#);
}

#[test]
fn one_of_several_is_chosen_by_name() {
    let text = r#"grammar! { mod a { pub rule x { "x" } } } grammar! { pub mod b { pub rule y { "y" } } }"#;
    piped(&["sets", "-"], text).fails(2, "`a` and `b`; choose one with `--module NAME`");
    piped(&["sets", "-", "--module", "c"], text).fails(2, "this file has `a` and `b`");
    assert_eq!(
        piped(&["sets", "-", "--module", "b", "--json"], text).json()["y"]["first"][0],
        "\"y\""
    );
}

#[test]
fn mistakes_have_their_place() {
    piped(&["check", "-"], "/* é */ grammar! { mod g {\n pub rule s { \"é\" t } } }")
        .fails(2, "<stdin>:2:19");
    piped(&["check", "-"], "grammar! { mod g { pub rule s { (").fails(2, "not Rust");
    piped(&["check", "-"], "grammar! { mod g { token A = r\"(\"; pub rule s { A } } }")
        .fails(2, "pattern");
    piped(&["check", "-", "--format", "rust"], "fn main() {}").fails(2, "no `grammar!`");
}

#[test]
fn deep_rust_does_not_overflow_the_stack() {
    let with_action =
        |action: String| format!("grammar! {{ mod g {{ pub rule s {{ \"a\" => {action} }} }} }}");
    let brackets = "(".repeat(50_000) + &")".repeat(50_000);
    assert!(read::rust(&(brackets.clone() + &with_action("1".into()))).is_ok());
    assert!(read::rust(&with_action(brackets)).is_err());
    for link in ["-", "x = ", "|a, b| ", "return ", "x as A<B, ", "&"] {
        assert!(read::rust(&with_action(link.repeat(20_000) + "x")).is_err(), "{link}");
    }
    assert!(read::rust(&with_action("-".repeat(3_900) + "x")).is_ok());
}

#[test]
fn damaged_files_never_panic() {
    let mut rng = fastrand::Rng::with_seed(1);
    let scraps =
        ["'", "\"", "\\", "<", "|", "é", "’", "→", "%", "{", "/*", "\n", ";", "\u{0}", "$"];
    for name in ["predictive.bnf", "dangling.bnf", "calc.y", "script.rs"] {
        let original = std::fs::read(grammar(name)).unwrap();
        for _ in 0..300 {
            let mut bytes = original.clone();
            for _ in 0..3 {
                let start = rng.usize(..bytes.len());
                let end = bytes.len().min(start + rng.usize(..4));
                bytes.splice(start..end, rng.choice(scraps).unwrap().bytes());
            }
            match read::read(name, &bytes, &Options::default()) {
                Err(error) => assert!(error.to_string().contains(name)),
                Ok(document) => {
                    let mut found = Default::default();
                    let analysis = analyze(&document.grammar, &mut found);
                    let text = document.source.render_all(&found.into_sorted(), Colour::Off);
                    assert!(analysis.is_some() || text.contains("error"));
                }
            }
        }
    }
}

/// Runs `check` on `src/parser/mod.rs` in a crate with these files.
fn check_in_crate(files: &[(&str, &str)]) -> Run {
    let folder = tempfile::tempdir().unwrap();
    for (path, text) in files.iter().chain(&[("Cargo.toml", "")]) {
        let path = folder.path().join(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    run(&["check", folder.path().join("src/parser/mod.rs").to_str().unwrap()])
}

#[test]
fn pieces_are_found_in_the_crate() {
    let root = r#"mod parser; mod syntax; #[path = "other/sums.rs"] mod arithmetic; pub use syntax::{inner::*, self as s};
        mod decoy { grammar! { pub piece tokens { token N = "?"; token N = "!"; } } }"#;
    let tokens =
        r#"grammar! { pub(crate) piece tokens { token N = r"[0-9]+"; token SPARE = "spare"; } }"#;
    let check = |sums: &str, includes: &str| {
        let sums = format!(
            "use crate::s::inner::tokens as lexical;\n\ngrammar! {{ pub piece sums {{ include lexical; {sums} }} }}"
        );
        let parser =
            format!("mod m {{ grammar! {{ mod g {{ {includes} pub rule s {{ sum }} }} }} }}");
        check_in_crate(&[
            ("src/lib.rs", root),
            ("src/syntax.rs", "pub mod inner;"),
            ("src/syntax/inner.rs", tokens),
            ("src/other/sums.rs", &sums),
            ("src/parser/mod.rs", &parser),
        ])
    };
    let (sums, both) = (
        r#"rule sum { sum "+" N, N }"#,
        "include crate::tokens; include super::super::super::arithmetic::sums;",
    );
    let fine = check(sums, both).fine();
    assert!(fine.out.contains("6 states, no conflicts") && fine.err.is_empty(), "{fine:?}");

    let conflict = check(r#"rule sum { sum "+" sum, N }"#, both);
    assert!(
        conflict.out.contains("sums.rs:3:57")
            && conflict.out.contains("line 3 in the piece `sums`"),
        "{conflict:?}"
    );
    check("rule sum { N ~ N }", both).fails(2, "sums.rs:3:59");
    check("rule N { () }", both)
        .fails(2, "both in the piece `tokens` (line 1) and in the piece `sums` (line 3)");
    check("include sums;", both).fails(2, "in a circle");
    check(sums, "include other::tokens;").fails(2, "this crate has no piece `other::tokens`");
    piped(&["check", "-"], tokens).fails(2, "only a piece");
    piped(
        &["check", "-"],
        format!("{tokens} grammar! {{ mod g {{ include tokens; pub rule s {{ N }} }} }}"),
    )
    .fine();
}
