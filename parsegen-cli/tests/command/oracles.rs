//! The readers for LALRPOP and grmtools, beside those tools themselves and on published grammars.

use std::fs;
use std::path::{Path, PathBuf};

use assert_cmd::Command;
use serde_json::Value;

use crate::import::imported;
use crate::{grammar, run, text, workspace};

/// A file of a published package, which is fetched without its dependencies.
fn published(package: &str, version: &str, file: &str) -> PathBuf {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(std::env::temp_dir()).args(["info", &format!("{package}@{version}")]);
    cargo.assert().success();
    let home = std::env::var_os("CARGO_HOME").map(PathBuf::from);
    let home = home.unwrap_or_else(|| std::env::home_dir().unwrap().join(".cargo"));
    let registries = fs::read_dir(home.join("registry/src")).unwrap();
    let mut paths =
        registries.map(|it| it.unwrap().path().join(format!("{package}-{version}/{file}")));
    paths.find(|it| it.exists()).unwrap()
}

/// What a new crate prints. It has the versions of the benchmarks, which depend on both tools.
fn run_oracle(
    name: &str,
    dependencies: &str,
    files: &[(String, String)],
    argument: &str,
) -> Vec<u8> {
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("fresh");
    let folder = root.join(name);
    fs::create_dir_all(folder.join("src")).unwrap();
    let manifest = format!(
        "[package]\nname = '{name}'\nedition = '2024'\n[workspace]\n[dependencies]\n{dependencies}"
    );
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(workspace().join("benches/Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    files.iter().for_each(|(file, contents)| fs::write(folder.join(file), contents).unwrap());
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(&folder).env("CARGO_TARGET_DIR", root.join("target"));
    cargo.args(["run", "--quiet", "--", argument]).assert().success().get_output().stdout.clone()
}

#[test]
#[ignore = "fetches packages"]
fn published_lalrpop_grammars_import_without_conflicts() {
    for (package, version, file) in [
        ("rustpython-parser", "0.4.0", "src/python.lalrpop"),
        ("solang-parser", "0.3.5", "src/solidity.lalrpop"),
        ("cedar-policy-core", "4.16.0", "src/parser/grammar.lalrpop"),
        ("cedar-policy-core", "4.16.0", "src/validator/cedar_schema/grammar.lalrpop"),
        ("lalrpop", "0.23.2", "src/parser/lrgrammar.lalrpop"),
    ] {
        let path = published(package, version, file);
        let counts = run(&["check", text(&path), "--brief", "--json"]).fine().json();
        assert!(counts["shift_reduce"] == 0 && counts["reduce_reduce"] == 0, "{package}: {counts}");
        imported(&path);
    }
}

#[test]
#[ignore = "builds LALRPOP"]
fn imports_parse_as_lalrpop_does() {
    let dependencies = format!(
        "parsegen-grammar = {{ path = '{}' }}
        fastrand = '2'
        lalrpop-util = {{ version = '0.23', features = ['lexer', 'unicode'] }}
        [build-dependencies]
        lalrpop = {{ version = '0.23', default-features = false, features = ['lexer', 'unicode'] }}",
        workspace().display()
    );
    let read = |name: &str| fs::read_to_string(grammar("lalrpop").join(name)).unwrap();
    let script = "fn main() { lalrpop::process_src().unwrap() }";
    let mut files =
        vec![("build.rs".into(), script.into()), ("src/main.rs".into(), read("compare.rs"))];
    for name in ["sheet", "places", "goals", "tokens"] {
        let file = format!("{name}.lalrpop");
        files.push((format!("src/{name}.rs"), imported(&grammar("lalrpop").join(&file))));
        files.push((format!("src/{file}"), read(&file)));
    }
    run_oracle("beside_lalrpop", &dependencies, &files, "");
}

const LRTABLE: &str = r#"use cfgrammar::yacc::{YaccGrammar, YaccKind};
fn main() {
    let text = std::fs::read_to_string(std::env::args().nth(1).unwrap()).unwrap();
    let grammar = YaccGrammar::<u32>::new(YaccKind::Grmtools, &text).unwrap();
    let (graph, table) = lrtable::from_yacc(&grammar, lrtable::Minimiser::Pager).unwrap();
    let (shifts, reduces) = table.conflicts().map_or((0, 0), |it| (it.sr_len(), it.rr_len()));
    println!("[{}, {shifts}, {reduces}]", usize::from(graph.all_states_len()));
}"#;

#[test]
#[ignore = "fetches packages, and builds grmtools"]
fn promql_has_the_counts_of_lrtable() {
    let path = published("promql-parser", "0.11.2", "src/parser/promql.y");
    let ours = run(&["check", text(&path), "--brief", "--json"]).fine().json();
    let ours =
        Value::from_iter(["states", "shift_reduce", "reduce_reduce"].map(|key| ours[key].clone()));
    let files = [("src/main.rs".into(), LRTABLE.into())];
    let theirs =
        run_oracle("beside_lrtable", "cfgrammar = '0.15'\nlrtable = '0.15'", &files, text(&path));
    assert_eq!(ours, serde_json::from_slice::<Value>(&theirs).unwrap());
    assert!(imported(&path).contains("rule expr: Result<Expr, String> {"));
}
