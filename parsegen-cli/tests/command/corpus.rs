//! The command on other people's grammars.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::import::imported;
use crate::{corpus, run, text};

/// The files under `folder` that have one of these extensions.
fn files(folder: &Path, extensions: &[&str]) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            found.extend(files(&path, extensions));
        } else if extensions.iter().any(|&wanted| path.extension() == Some(wanted.as_ref())) {
            found.push(path);
        }
    }
    found
}

#[test]
#[ignore = "needs the corpus"]
fn textbook_grammars() {
    let expected: Value =
        serde_json::from_slice(&fs::read(corpus("textbook/expected.json")).unwrap()).unwrap();
    for (name, expected) in expected.as_object().unwrap() {
        let path = corpus(&format!("textbook/{name}.bnf"));
        assert_eq!(run(&["sets", text(&path), "--json"]).json(), expected["sets"], "{name}");
        let classes = run(&["classify", text(&path), "--json"]).json();
        assert_eq!(classes["ll1"], expected["ll1"], "{name}");
        for method in ["lr0", "slr", "lalr", "lr1"] {
            let counts = run(&["check", text(&path), "--brief", "--json", "-a", method]).json();
            assert_eq!(counts, expected[method], "{name} {method}");
            assert_eq!(
                classes[method],
                counts["shift_reduce"] == 0 && counts["reduce_reduce"] == 0
            );
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn imports_keep_the_automaton() {
    let paths = [files(&corpus("yacc"), &["y"]), files(&corpus("textbook"), &["bnf"])].concat();
    assert_eq!(paths.len(), 29);
    paths.iter().filter(|path| !path.ends_with("cyclic.bnf")).for_each(|path| _ = imported(path));
}

#[test]
#[ignore = "needs Debian's bison"]
fn the_examples_of_bison() {
    let (paths, folder) = (
        files("/usr/share/doc/bison/examples".as_ref(), &["y", "yy"]),
        tempfile::tempdir().unwrap(),
    );
    assert!(paths.len() > 10);
    for path in paths {
        let mut bison = assert_cmd::Command::new("bison");
        bison.current_dir(&folder).args([
            "-Dlr.keep-unreachable-state=true",
            "-v",
            "--report-file=states",
        ]);
        // Some examples want more flags for their code, but Bison writes the report regardless.
        bison.args(["-o", "parser.c", text(&path)]).output().unwrap();
        let report = fs::read_to_string(folder.path().join("states")).unwrap();
        fs::remove_file(folder.path().join("states")).unwrap();
        let states =
            report.lines().filter(|line| line.starts_with("State ") && !line.contains(':'));
        let counts = run(&["check", text(&path), "--brief", "--json"]).fine().json();
        assert_eq!(counts["states"], states.count() - 1, "{path:?}");
        if fs::read_to_string(&path).unwrap().lines().any(|line| line.starts_with("%glr-parser")) {
            let rust = run(&["import", text(&path)]).fine().out;
            assert!(
                rust.contains("#[algorithm(glr)]") && !rust.contains("#[conflicts"),
                "{path:?}"
            );
        } else {
            imported(&path);
        }
    }
}
