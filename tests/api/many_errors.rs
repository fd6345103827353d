//! Ten times the errors take about ten times the work, however deep the stack is.

use crate::growth::parser;

/// `text` makes a text with about that many errors.
fn assert_linear(items: &str, text: impl Fn(usize) -> String) {
    for algorithm in ["lalr", "ll1, rewrite"] {
        let parser = parser(algorithm, items);
        let [small, large] = [100, 1_000].map(|count| {
            let (errors, steps) = parser.recover_text(0, text(count).as_bytes());
            assert!((count..=count + 1).contains(&errors.len()), "{algorithm}: {}", errors.len());
            steps
        });
        assert!(large < 12 * small, "{algorithm}: {small} steps, then {large}");
    }
}

const CHAIN: &str = r#"right "^"; #[display("an operand")] pub rule e { e "^" e, "(" e ")", "a" }"#;

#[test]
fn in_a_chain_that_groups_to_the_right() {
    assert_linear(CHAIN, |count| "a^a^a^a^^".repeat(count) + "a");
    assert_linear(CHAIN, |count| "(".to_owned() + &"a^a^a^aa^".repeat(count) + "a");
    assert_linear(CHAIN, |count| "a^a^a^a)^".repeat(count) + "a");
}

#[test]
fn that_only_skipping_gets_past() {
    assert_linear(CHAIN, |count| {
        ("a^".repeat(50) + "a" + &"?".repeat(30) + "^").repeat(count) + "a"
    });
}

#[test]
fn among_closed_brackets() {
    let items = r#"pub rule s { "i" "(" "a" ")" s, "x" }"#;
    assert_linear(items, |count| "i(a)i(a)i(a))".repeat(count) + "x");
    let unpaired = r#"pub rule s { "{" cases "}" } rule cases { "a" ")" ";" cases, "." }"#;
    assert_linear(unpaired, |count| format!("{{{}.}}", ("a);".repeat(20) + ";").repeat(count)));
}

#[test]
fn with_an_alternative_to_take_them() {
    let near = r#"pub rule s { item s, "." } rule item { "a" ";", error ";" }"#;
    assert_linear(near, |count| "a;a;a;aa;".repeat(count) + ".");
    let far = r#"pub rule s { "a" ";" s, "." , error "!" }"#;
    assert_linear(far, |count| "a;a;a;a;;".repeat(count) + ".");
}
