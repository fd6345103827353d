//! Holds the example against Python's own `ast.parse`, and tries the forms that are hard.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use crate::ast::StmtKind;
use crate::files::Problems;
use crate::grammar::python;

/// How many texts Python accepts and refuses, and those on which the example differs.
fn judged(arguments: &[&str]) -> ([usize; 2], Vec<String>) {
    let mut judge = Command::new("python3");
    judge.args(["-c", include_str!("judge.py")]).args(arguments).stdout(Stdio::piped());
    let (mut judge, mut counts, mut differences) = (judge.spawn().unwrap(), [0; 2], Vec::new());
    for line in BufReader::new(judge.stdout.take().unwrap()).lines() {
        let (name, text, is_valid): (String, String, bool) =
            serde_json::from_str(&line.unwrap()).unwrap();
        counts[usize::from(!is_valid)] += 1;
        assert_eq!(crate::encoding::problem(text.as_bytes()), None, "{name}");
        match python::module(&text, &text) {
            Ok(_) if !is_valid => differences.push(format!("{name} is accepted:\n{text:.2000}")),
            Err(error) if is_valid => differences.push(format!("{name}:{}", error.render(&text))),
            _ => {}
        }
    }
    assert!(judge.wait().unwrap().success());
    (counts, differences)
}

#[test]
#[ignore = "needs Python 3.10 to 3.12"]
fn the_standard_library_is_judged_as_python_does() {
    let ([accepted, _], differences) = judged(&["files"]);
    assert!(accepted > 500 && differences.is_empty(), "{}", differences.join("\n"));
}

#[test]
#[ignore = "needs Python 3.10 to 3.12"]
fn mutants_are_judged_as_python_does() {
    let (counts @ [accepted, refused], differences) = judged(&["mutants", "3000"]);
    println!("{counts:?}, and {} differ:\n{}", differences.len(), differences.join("\n"));
    assert!(accepted > 100 && refused > 2000 && differences.len() <= 30);
}

#[test]
fn the_hard_forms_are_accepted() {
    let text = include_str!("hard_forms.py");
    for text in [
        text.to_owned(),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.replace("    ", "\t"),
    ] {
        assert_eq!(crate::errors(&text).first().map(|error| error.render(&text)), None);
    }
}

#[test]
fn readings_part_where_the_reference_says() {
    let reading = |text| match python::module(text, text).unwrap().remove(0).kind {
        StmtKind::With { items, .. } => format!("with {}", items.len()),
        other => format!("{other:?}").split([' ', '(']).next().unwrap().into(),
    };
    let readings = [
        ("with (a, b): pass", "with 2"),
        ("with (a, b) as c: pass", "with 1"),
        ("with (a, *b): pass", "with 1"),
        ("with (a), (b), c: pass", "with 3"),
        ("match (x):\n case _: pass", "Match"),
        ("match (x)", "Expression"),
        ("match [x]: int", "Annotated"),
        ("type type[T] = T", "TypeAlias"),
        ("type[T] = T", "Assignment"),
    ];
    for (text, wanted) in readings {
        assert_eq!(reading(text), wanted, "{text}");
    }
}

#[test]
fn errors_name_their_cause() {
    let errors: [(&[u8], &str); 12] = [
        (
            b"#!/bin/python\n# -*- coding: latin-1 -*-\n'\xe9'",
            "2:1: this file declares the encoding `latin-1`",
        ),
        (b"x = 1\n# coding: latin-1\n'\xe9'", "3:2: the text is not valid UTF-8"),
        (b"x = '\0'", "1:6: Python's source cannot hold a NUL"),
        (b"x = \"\"\"a\"\n", "1:5: this string is never closed"),
        (b"f() = 1", "1:1: only names, attributes"),
        (b"a, b += 1", "1:1: this statement needs one name"),
        (b"def f(a=1, b): pass", "1:6: a parameter without a default"),
        (b"f(**a, *b)", "1:3: an argument with `*` cannot follow"),
        (b"'\\x1'", "1:1: an escape has too few"),
        (b"b'\xc3\xa9'", "1:1: a bytes literal can hold only ASCII"),
        (b"f'{a:'}'", "1:1: the f-string ends inside a format"),
        (b"if a:\n    b\n  c", "3:3: this line's indentation matches no outer block"),
    ];
    for (bytes, wanted) in errors {
        let message = match crate::problems(bytes) {
            Problems::Encoding(message) => message,
            Problems::Syntax(errors) => errors[0].to_string(),
        };
        assert!(message.starts_with(wanted), "{message}");
    }
}

#[test]
fn recovery_copes_with_any_cut_of_an_f_string() {
    let text = r#"f"é{a = !r:é{b}}" rf'{c}é'"#;
    for (at, removed) in text.char_indices() {
        let damaged = [&text[..at], &text[at + removed.len_utf8()..]].concat();
        for text in [&text[..at], &damaged] {
            assert_eq!(crate::errors(text).is_empty(), python::module(text, text).is_ok());
        }
    }
}

#[test]
fn a_long_chain_needs_no_stack() {
    assert!(crate::errors(&("a".to_owned() + &".b() + c".repeat(20_000))).is_empty());
}
