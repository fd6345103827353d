//! What each command prints.

use serde_json::json;

use crate::{piped, run};

/// Each call with its output, as a terminal would show them.
fn transcript(calls: &[&[&str]]) -> String {
    let show = |call: &&[&str]| {
        let run = run(call);
        format!("$ parsegen {}\n{}{}[exit {}]\n\n", call.join(" "), run.out, run.err, run.status)
    };
    calls.iter().map(show).collect()
}

#[test]
fn overviews() {
    let calls = transcript(&[
        &["check", "expr.bnf"],
        &["check", "dangling.bnf", "--brief"],
        &["classify", "expr.bnf"],
        &["sets", "predictive.bnf"],
        &["transform", "expr.bnf", "--left-recursion"],
        &["transform", "dangling.bnf", "--left-factor"],
    ]);
    insta::assert_snapshot!(calls);
}

#[test]
fn states_and_tables() {
    let calls = transcript(&[
        &["states", "predictive.bnf", "--state", "0,2"],
        &["states", "dangling.bnf", "--state", "6", "--algorithm", "slr"],
        &["states", "dangling.bnf", "--state", "1,6", "--dot"],
        &["table", "expr.bnf", "--algorithm", "slr"],
        &["table", "dangling.bnf"],
        &["table", "predictive.bnf", "--algorithm", "ll1"],
        &["table", "expr.bnf", "--algorithm", "operator"],
    ]);
    insta::assert_snapshot!(calls);
}

#[test]
fn parses() {
    let calls = transcript(&[
        &["parse", "predictive.bnf", "--input", "id + id"],
        &["parse", "script.rs", "--input", "in go = f(1, \"a\");"],
        &["parse", "expr.bnf", "--input", "id+id", "--trace", "--derivation", "rightmost"],
        &[
            "parse",
            "predictive.bnf",
            "-a",
            "ll1",
            "-i",
            "id + id",
            "--trace",
            "--derivation",
            "leftmost",
        ],
        &["parse", "expr.bnf", "-a", "operator", "--input", "id * id", "--trace"],
        &["parse", "expr.bnf", "-a", "slr", "--input", "id )", "--trace"],
        &["parse", "expr.bnf", "--input", "id + idd"],
        &["parse", "predictive.bnf", "--input", "id", "--dot"],
    ]);
    insta::assert_snapshot!(calls);
}

#[test]
fn recovers() {
    let calls = transcript(&[
        &["parse", "script.rs", "--recover", "--input", "in a = f(1,\nin b = 2 ? ;"],
        &["parse", "expr.bnf", "--recover", "--input", "( id id + * id"],
        &["parse", "expr.bnf", "--recover", "--input", "id )", "--json"],
        &["parse", "expr.bnf", "--recover", "--input", "( id", "--dot"],
        &["parse", "expr.bnf", "--recover", "--input", "idd", "--json"],
    ]);
    insta::assert_snapshot!(calls);

    for (grammar, input) in [("script.rs", "in go = f(1, \"a\");"), ("predictive.bnf", "id + id")] {
        let call = |flags: &[&str]| run(&[&["parse", grammar, "-i", input], flags].concat()).fine();
        assert_eq!(call(&["--recover"]).out, call(&[]).out);
        assert_eq!(call(&["--recover", "--json"]).json()["tree"], call(&["--json"]).json()["tree"]);
    }
    run(&["parse", "expr.bnf", "-i", "id", "--recover", "--trace"]).fails(2, "cannot be used with");
}

#[test]
fn fixed_json_forms() {
    let brief = run(&["check", "expr.bnf", "--brief", "--json", "--algorithm", "lr0"]);
    assert_eq!(brief.json(), json!({"states": 12, "shift_reduce": 2, "reduce_reduce": 0}));
    assert_eq!(brief.status, 1);

    let conflict = &run(&["check", "dangling.bnf", "--json"]).json()["conflicts"][0];
    assert_eq!(conflict["ambiguous"], true);
    assert_eq!(conflict["example"], "if id then if id then skip • else skip");
    assert!(conflict["fixes"][0].is_string());
    let unproved = run(&["check", "expr.bnf", "--json", "--algorithm", "lr0"]).json();
    assert_eq!(unproved["conflicts"][0].get("ambiguous"), Some(&json!(null)));

    let classes = run(&["classify", "expr.bnf", "--json"]).fine().json();
    let accepted =
        ["ll1", "lr0", "slr", "lalr", "lr1", "operator"].map(|key| classes[key].as_bool());
    assert_eq!(accepted, [false, false, true, true, true, true].map(Some));

    let sets = run(&["sets", "predictive.bnf", "--json"]).json();
    assert_eq!(sets["E'"], json!({"nullable": true, "first": ["+"], "follow": ["$", ")"]}));
    let names = |file| {
        run(&["sets", file, "--json"])
            .json()
            .as_object()
            .unwrap()
            .keys()
            .cloned()
            .collect::<Vec<_>>()
    };
    assert_eq!(names("script.rs"), ["program", "statement", "expr"]);
    assert_eq!(names("calc.y"), ["list", "line", "exp", "self"]);
}

#[test]
fn other_json_forms() {
    let state = &run(&["states", "expr.bnf", "--json"]).json()[2];
    assert_eq!(
        state["items"][0],
        json!({"item": "E → T •", "kernel": true, "lookahead": ["+", ")", "$"]})
    );
    let table = run(&["table", "dangling.bnf", "--json"]).json();
    assert_eq!(table["states"][6]["action"]["else"], json!(["s7", "r1"]));
    let table = run(&["table", "predictive.bnf", "--json", "-a", "ll1"]).json();
    assert_eq!(table["rules"]["E'"]["$"], json!(["E' → ε"]));
    let table = run(&["table", "expr.bnf", "--json", "-a", "operator"]).json();
    assert_eq!(table["relations"]["+"]["*"], json!(["⋖"]));

    let parse = run(&["parse", "predictive.bnf", "-i", "id", "--json", "--trace"]).json();
    let id = json!({"token": "id", "text": null, "start": 0, "end": 2});
    let children = json!([{"rule": "T", "children": [id]}, {"rule": "E'", "children": []}]);
    assert_eq!(parse["tree"], json!({"rule": "E", "children": children}));
    assert_eq!(parse["trace"][1]["handle"], 2);
    let error = &run(&["parse", "expr.bnf", "-i", "id + )", "--json"]).json()["error"];
    assert_eq!((&error["start"], &error["expected"]), (&json!(5), &json!(["`(`", "`id`"])));
}

#[test]
fn every_method_gives_the_same_tree() {
    let tree =
        |method| run(&["parse", "expr.bnf", "-i", "id+id*(id+id)+id", "-a", method]).fine().out;
    for method in ["ll1-rewrite", "slr", "ielr", "lr1", "operator"] {
        assert_eq!(tree(method), tree("lalr"), "{method}");
        let trace = run(&["parse", "expr.bnf", "-i", "(id+id)*id", "-a", method, "--trace"]).fine();
        assert!(trace.out.ends_with("accept\n"), "{trace:?}");
    }
}

#[test]
fn transformed_grammars_can_be_read_back() {
    let rewritten = run(&["transform", "expr.bnf", "--left-recursion"]).fine().out;
    piped(&["check", "-", "--algorithm", "ll1"], rewritten).fine();
    for file in ["calc.y", "script.rs"] {
        let levelled =
            piped(&["check", "-"], run(&["transform", file, "--levels"]).fine().out).fine();
        assert_eq!(levelled.err, "");
    }
}
