//! Real grammars and classroom ones, from the directory that `PARSEGEN_CORPUS` names.

use std::path::PathBuf;

use parsegen_cli::read;
use parsegen_core::method::{Method, Table};

use crate::{Explained, verify};

fn corpus(path: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("PARSEGEN_CORPUS").expect("PARSEGEN_CORPUS is set")).join(path)
}

#[test]
#[ignore = "needs PARSEGEN_CORPUS"]
fn real_conflicts_have_examples_that_obey_the_declarations() {
    for (name, conflicts, proved) in
        [("lua53", 2, 2), ("c11", 2, 2), ("pic", 2, 0), ("awk", 129, 127)]
    {
        let document = read::load(corpus(&format!("yacc/{name}.y"))).unwrap();
        let explained = Explained::new(document, Method::Lalr).unwrap();
        verify::all(&explained);
        assert_eq!(explained.conflicts().count(), conflicts, "{name}");
        assert!(explained.conflicts().filter(|it| it.is_ambiguous()).count() >= proved, "{name}");
        let Table::Lr(table) = &explained.analysis.table else { unreachable!() };
        for conflict in explained.conflicts() {
            // In awk, `a ~ /b/ | getline` has a conflict one side of which `%nonassoc` forbids later on.
            let token = conflict.token.unwrap();
            let is_doomed =
                name == "awk" && table.rows.iter().any(|row| row.forbidden.contains(token));
            for parse in conflict.example.as_ref().unwrap().parses() {
                let obeys = verify::obeys_declarations(&explained.analysis, table, parse);
                assert!(obeys || is_doomed, "{name}: {}", parse.text(&explained.analysis.grammar));
            }
        }
    }
}

#[test]
#[ignore = "needs PARSEGEN_CORPUS"]
fn classroom_grammars_are_explained_under_every_method() {
    let mut conflicts = 0;
    for entry in std::fs::read_dir(corpus("textbook")).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "bnf") {
            println!("{}", path.display());
            let document = read::load(path).unwrap();
            for explained in
                Method::DETERMINISTIC.iter().filter_map(|&it| Explained::new(document.clone(), it))
            {
                verify::all(&explained);
                conflicts += explained.conflicts().count();
            }
        }
    }
    assert!(conflicts > 100);
}
