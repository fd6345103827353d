//! What all commands share: exit statuses, files, pipes and colour; and grammars that could hang.

use std::fs;
use std::process::{Command, Stdio};

use crate::{grammar, piped, run, text};

#[test]
fn wrong_calls() {
    run(&["check", "missing.y"]).fails(2, "cannot read missing.y");
    run(&["check", "."]).fails(2, "cannot read .");
    run(&["check", "expr.bnf", "--algorithm", "peg"]).fails(2, "ll1-rewrite");
    run(&["states", "expr.bnf", "--state", "12"]).fails(2, "the last is 11");
    run(&["states", "predictive.bnf", "-a", "ll1"]).fails(2, "has no states");
    run(&["parse", "expr.bnf", "-i", "id", "--start", "T"]).fails(2, "starts from E");
    run(&["import", "script.rs"]).fails(2, "already");
    run(&["parse", "expr.bnf"]).fails(2, "nothing to parse");
    piped(&["parse", "-"], "S -> a").fails(2, "nothing to parse");
}

#[test]
fn allowed_conflicts_decide_the_status() {
    let status =
        |count| piped(&["check", "-"], format!("%expect {count}\n%%\ne: e '+' e | 'n';")).status;
    assert_eq!([0, 1, 2].map(status), [1, 0, 1]);
    run(&["check", "predictive.bnf", "-a", "operator"]).fails(1, "error");
}

#[test]
fn a_failed_command_keeps_the_output_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out");
    fs::write(&path, "S -> old").unwrap();
    piped(&["report", "-", "-o", text(&path)], "S -> 'a").fails(2, "not closed");
    run(&["parse", "expr.bnf", "-i", "id id", "--trace", "-o", text(&path)]).fails(1, "expected");
    run(&["sets", text(&path), "-o", text(&path)]).fails(2, "would replace");
    run(&["sets", "expr.bnf", "-o", text(&path.join("below"))]).fails(2, "cannot write");
    assert_eq!(fs::read_to_string(&path).unwrap(), "S -> old");

    run(&["sets", "expr.bnf", "-o", text(&path)]).fine();
    assert_eq!(fs::read_to_string(&path).unwrap(), run(&["sets", "expr.bnf"]).out);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_closed_pipe_is_no_error() {
    let expr = grammar("expr.bnf");
    for call in [&["generate", text(&expr), "-n", "99999999"][..], &["completions", "zsh"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = Command::new(env!("CARGO_BIN_EXE_parsegen"));
        let output = command.args(call).stdout(writer).stderr(Stdio::piped()).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    }
}

#[test]
fn colour_is_for_terminals() {
    assert!(!run(&["check", "dangling.bnf"]).out.contains('\x1B'));
    assert!(run(&["check", "dangling.bnf", "--color", "always"]).out.contains('\x1B'));
    assert!(!piped(&["sets", "-"], "S -> \x1B[2J").fine().out.contains('\x1B'));
}

#[test]
fn every_command_has_examples_and_completions() {
    let script = run(&["completions", "bash"]).fine().out;
    for name in "check classify sets states table parse transform import report generate".split(' ')
    {
        assert!(run(&[name, "--help"]).fine().out.contains(&format!("  parsegen {name} ")));
        assert!(script.contains(name));
    }
}

/// Random grammars are full of cycles and conflicts.
#[test]
fn no_grammar_makes_a_command_hang_or_panic() {
    let mut rng = fastrand::Rng::with_seed(4);
    let mut grammars = vec!["A -> A A | a | ε".to_owned(), "S -> B S a | a\nB -> B | ε".to_owned()];
    for _ in 0..6 {
        let mut row = || {
            (0..rng.usize(..4))
                .map(|_| rng.choice(["S ", "A ", "a ", "b "]).unwrap())
                .collect::<String>()
        };
        grammars.push(format!("S -> {} | {} | a\nA -> {} | {} | b", row(), row(), row(), row()));
    }
    for grammar in &grammars {
        for method in ["lalr", "lr0", "ll1", "ll1-rewrite", "operator"] {
            for call in [
                &["parse", "-i", "a a", "--trace"][..],
                &["generate", "-n", "2"],
                &["generate", "--cover"],
            ] {
                let run = piped(&[call, &["-", "-a", method]].concat(), grammar.as_str());
                assert!(run.status <= 1, "{grammar} {method}: {run:?}");
            }
        }
    }
}

#[test]
fn a_deep_tree_is_printed() {
    let input = "(".repeat(5_000) + "id" + &")".repeat(5_000);
    assert_eq!(piped(&["parse", "expr.bnf"], input.as_str()).fine().out.lines().count(), 25_004);
    assert_eq!(
        piped(&["parse", "expr.bnf", "--json"], input).fine().out.matches("]}").count(),
        15_003
    );
}
