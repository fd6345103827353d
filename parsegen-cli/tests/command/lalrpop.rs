//! The LALRPOP reader. `oracles` runs its results beside LALRPOP's.

use crate::import::imported;
use crate::{Run, grammar, piped, run};

fn import(items: &str) -> Run {
    piped(&["import", "-"], format!("grammar;\n{items}"))
}

#[test]
fn actions_types_and_comments_are_kept() {
    insta::assert_snapshot!(imported(&grammar("lalrpop/sheet.lalrpop")));
}

#[test]
fn other_commands_read_it_and_point_into_it() {
    run(&["parse", "lalrpop/sheet.lalrpop", "--input", "1 + f(2,)"]).fine();
    run(&["parse", "lalrpop/sheet.lalrpop", "--input", "goto(1)"]).fails(1, "goto");
    let ambiguous = "grammar;\n\npub E: () = {\n    \"n\",\n    E \"+\" E,\n};";
    let check = piped(&["check", "-", "--json"], ambiguous);
    assert_eq!((check.status, check.json()["conflicts"][0]["line"].as_u64()), (1, Some(5)));
    piped(&["import", "-"], ambiguous).fails(0, "does not build yet");
}

#[test]
fn features_choose_among_alternatives() {
    let parse = ["parse", "lalrpop/goals.lalrpop", "--input", "loop { }"];
    run(&parse).fails(1, "`#[cfg]`");
    run(&[&parse[..], &["--features", "loops"]].concat()).fine();
}

#[test]
fn what_needs_a_person_is_a_warning_at_its_line() {
    let cases = [
        (r#"pub S: () = "a" => lalrpop_util::f();"#, "names `lalrpop_util`"),
        (r#"pub S: () = { "a", ! };"#, "only under `recover`"),
        (r#"extern { enum T { "a" => T::A, "a" => T::B } } pub S = "a";"#, "given again"),
        (r#"pub S: usize = "a" => input.len();"#, "`input` has become a parameter"),
        (r#"pub S: String = "a" => "<>".into();"#, "stays as it is"),
        (r#"pub S = "a" E <@R>; E = ();"#, "has matched nothing"),
        (r#"pub S = "a" B? "d"? <@R> "c"; B = "b";"#, "matches nothing"),
    ];
    for (items, message) in cases {
        let run = import(items);
        run.fails(0, message);
        run.fails(0, "<stdin>:2:");
    }
    assert_eq!(import(r#"pub S = <@L> "a" "b"? <@R>;"#).fine().err, "");
}

#[test]
fn broken_files_get_the_place_and_the_cause() {
    let cases = [
        (r#"pub S = T;"#, "`T`"),
        (r#"pub S: () = "a" => f(;"#, "never closed"),
        (r#"pub S = "a" => 1;"#, "type"),
        (r#"pub S: u8 = "a" => 1 +;"#, "not Rust"),
        (r#"pub S = r"[a";"#, "class"),
        (r#"pub S = M<"a", "b">; M<T> = T;"#, "`M`"),
        (r#"pub S = "a"; S = "b";"#, "`S`"),
    ];
    for (items, message) in cases {
        let run = import(items);
        run.fails(2, message);
        run.fails(2, "<stdin>:2:");
    }
}
