//! Allowed conflicts, the limit on errors, and the warnings.

use crate::{Explained, module};

const DANGLING: &str = r#"pub rule s { "if" s, "if" s "else" s, ID }"#;

fn titles(explained: &Explained) -> Vec<String> {
    explained.diagnostics().into_iter().map(|diagnostic| diagnostic.title).collect()
}

#[test]
fn allowed_conflicts_are_silent_but_still_explained() {
    let explained = module("#[conflicts(shift_reduce = 1)]", DANGLING);
    assert_eq!(titles(&explained), [""; 0]);
    assert!(explained.explanations[0].conflicts[0].is_ambiguous());
}

#[test]
fn a_count_that_is_too_high_is_the_only_error() {
    let explained = module("#[conflicts(shift_reduce = 2)]", DANGLING);
    let title = "expected 2 shift/reduce conflicts, but the grammar has 1 shift/reduce conflict";
    assert_eq!(titles(&explained), [title]);
    let clean = module("#[conflicts(reduce_reduce = 1)]", "pub rule s { ID }");
    assert_eq!(
        titles(&clean),
        ["expected 1 reduce/reduce conflict, but the grammar has no conflicts"]
    );
}

#[test]
fn a_count_that_is_too_low_shows_the_conflicts() {
    let titles = titles(&module("#[conflicts(reduce_reduce = 1)]", DANGLING));
    assert!(
        titles[0].contains("shift/reduce conflict on \"else\"")
            && titles[1].starts_with("expected")
    );
}

#[test]
fn left_recursion_cannot_be_allowed() {
    let explained =
        module("#[algorithm(ll1)] #[conflicts(reduce_reduce = 1)]", "pub rule s { s N, ID }");
    assert_eq!(titles(&explained), ["left recursion in `s` (LL(1))"]);
}

#[test]
fn the_macro_shows_a_handful() {
    let rows: String = (0..8).map(|n| format!(r#""k{n}", "k{n}","#)).collect();
    let explained = module("", &format!("pub rule s {{ {rows} }}"));
    let diagnostics = explained.diagnostics();
    assert_eq!((explained.explanations.len(), diagnostics.len()), (8, 6));
    assert_eq!(diagnostics[5].title, "not shown: 3 more errors, with 3 conflicts");
    assert!(diagnostics[5].helps[0].contains("parsegen check FILE"));
}

#[test]
fn a_level_that_settles_nothing_is_a_warning_under_lr_only() {
    let items = r#"left "+"; pub rule e { N ("+" N)* }"#;
    assert_eq!(titles(&module("", items)), ["this precedence declaration settles no conflict"]);
    assert_eq!(titles(&module("#[algorithm(ll1)]", items)), [""; 0]);
    assert_eq!(titles(&module("", r#"left "+"; pub rule e { e "+" e, N }"#)), [""; 0]);
}

#[test]
fn an_alternative_that_always_loses_is_a_warning() {
    let cases = [
        ("#[conflicts(reduce_reduce = 1)]", "pub rule s { ID,\n ID }"),
        ("#[algorithm(ll1)] #[conflicts(reduce_reduce = 1)]", "pub rule s { ID,\n ID N }"),
        ("", "left ID \"!\"; pub rule s { t \"!\",\n ID \"!\" N } rule t { ID }"),
    ];
    for (attributes, items) in cases {
        let explained = module(attributes, items);
        assert_eq!(titles(&explained), ["this alternative can never match"]);
        assert_eq!(explained.document.source.line(explained.diagnostics()[0].place), 2);
    }
}
