//! `parsegen generate`.

use crate::{Run, grammar, piped, run, run_fresh_crate, text, workspace};

fn sentences(run: Run) -> Vec<String> {
    serde_json::from_value(run.fine().json()).unwrap()
}

#[test]
fn sentences_have_the_size_and_follow_the_seed() {
    let with_seed = |seed| run(&["generate", "calc.y", "--size", "300", "--seed", seed]).fine().out;
    assert_eq!(with_seed("1"), with_seed("1"));
    assert_ne!(with_seed("1"), with_seed("2"));
    for line in with_seed("1").lines() {
        assert!((250..=300).contains(&line.split(' ').count()), "{line}");
        run(&["parse", "calc.y", "--input", line]).fine();
    }
}

#[test]
fn a_cover_uses_every_production() {
    let cover = sentences(run(&["generate", "calc.y", "--cover", "--json"]));
    let trace = |sentence: &String| run(&["parse", "calc.y", "--trace", "-i", sentence]).fine().out;
    let traces: String = cover.iter().map(trace).collect();
    let table = run(&["table", "calc.y", "--json"]).json();
    let productions =
        table["productions"].as_array().unwrap().iter().map(|it| it.as_str().unwrap());
    let unused: Vec<_> =
        productions.filter(|it| !traces.contains(&format!("reduce {it}\n"))).collect();
    assert_eq!(unused, [r"line → error '\n'"]);
    assert!(cover.len() <= 6, "{cover:?}");
}

#[test]
fn what_cannot_be_written_is_reported() {
    run(&["generate", "script.rs", "--cover"]).fails(0, "no sentence covers expr → RAW");
    piped(&["generate", "-", "--cover"], "S -> A | B\nA -> x\nB -> x").fails(0, "covers B → x");
    let glued = r#"grammar! { mod g { token A = r"a+"; pub rule s { A A } } }"#;
    piped(&["generate", "-"], glued).fails(1, "found no sentence");
    let guarded =
        r#"grammar! { mod g { token A = r"a"; token B = A if |_| true; pub rule s { B } } }"#;
    piped(&["generate", "-"], guarded).fails(0, "a hook or a guard");
    let doubling: String = (0..70).map(|n| format!("r{n} -> r{0} r{0}\n", n + 1)).collect();
    piped(&["generate", "-"], doubling).fails(1, "no sentence is under");
}

#[test]
fn only_skipped_text_parts_tokens() {
    let grammar = r#"grammar! { mod g { skip "_"; token A = r"a+"; pub rule s { A A "." } } }"#;
    for sentence in sentences(piped(&["generate", "-", "--json"], grammar)) {
        assert!(sentence.contains("a_a") && !sentence.contains(' '), "{sentence}");
    }
}

/// Random sentences, and a cover.
fn samples(file: &str) -> Vec<String> {
    let random = sentences(run(&["generate", file, "-n", "200", "--size", "60", "--json"]));
    [random, sentences(run(&["generate", file, "--cover", "--json"]))].concat()
}

fn example(name: &str) -> String {
    text(&workspace().join("examples").join(name)).to_owned()
}

#[test]
fn json_sentences_are_json() {
    for sentence in samples(&example("json/grammar.rs")) {
        serde_json::from_str::<serde_json::Value>(&sentence).expect(&sentence);
    }
}

#[test]
#[ignore = "builds a crate"]
fn generated_parsers_accept_the_sentences() {
    let module = |name: &str, path: &str| format!("#[path = {path:?}] pub mod {name};\n");
    let mut main = "#![allow(dead_code)]\n".to_owned();
    main += &module("script", text(&grammar("script.rs")));
    main += &module("json", &example("json/grammar.rs"));
    for name in ["ast", "grammar", "literals"] {
        main += &module(name, &example(&format!("lua/{name}.rs")));
    }
    main += &format!(
        "fn main() {{
            for text in {:?} {{ script::script::program(text).expect(text); }}
            for text in {:?} {{ json::json::value(text).expect(text); }}
            for text in {:?} {{ grammar::lua::block(text.as_bytes()).expect(text); }}
        }}",
        samples("script.rs"),
        samples(&example("json/grammar.rs")),
        samples(&example("lua/grammar.rs")),
    );
    run_fresh_crate("sentences", &[("main.rs".into(), main)]);
}

#[test]
#[ignore = "needs Debian's lua5.4"]
fn lua_finds_no_syntax_error() {
    let beyond_syntax = [
        "break outside",
        "no visible label",
        "outside a vararg",
        "unknown attribute",
        "already defined",
    ];
    let (sentences, mut compiled) = (samples(&example("lua/grammar.rs")), 0);
    for sentence in &sentences {
        let mut luac = assert_cmd::Command::new("luac5.4");
        let output = luac.args(["-p", "-"]).write_stdin(sentence.as_str()).output().unwrap();
        let error = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.success() || beyond_syntax.iter().any(|it| error.contains(it)),
            "{sentence}: {error}"
        );
        compiled += usize::from(output.status.success());
    }
    assert!(compiled > sentences.len() / 4, "{compiled}");
}
