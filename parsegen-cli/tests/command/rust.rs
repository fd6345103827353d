//! The reader of Rust files, and all readers on damaged files.

use parsegen_cli::read::{self, Colour, Options};
use parsegen_core::analysis::analyze;

use crate::{grammar, piped, rules};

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
