//! Random grammars with precedence, given to Bison and to parsegen.

use std::fmt::Write;
use std::process::Command;

use fastrand::Rng;
use parsegen_cli::read;
use parsegen_core::method::Method;
use parsegen_core::written::{Dialect, Grammar};

use crate::{Figures, analysis};

#[test]
#[ignore = "needs bison"]
fn random_grammars() {
    let (mut compared, mut clean, mut split) = (0, 0, 0);
    for seed in 0..600 {
        let text = random_grammar(&mut Rng::with_seed(seed));
        let written = read::yacc(&text).unwrap().grammar;
        if analysis(&written, Method::Lalr).is_err() {
            assert!(bison(&text, "lalr").is_err(), "{text}");
            continue;
        }
        let compare = |method, kind| {
            let (ours, theirs) = (Figures::of(&written, method), bison(&text, kind).expect(&text));
            assert!(ours.agree_with(theirs, method), "{kind}: {ours:?}, not {theirs:?}\n{text}");
            ours
        };
        let lalr = compare(Method::Lalr, "lalr");
        // Under the other two, Bison 3.8.2 can miscount or abort if a rule is cyclic or useless:
        // taking an unused rule out changes its number of canonical states.
        let strict =
            analysis(&Grammar { dialect: Dialect::Macro, ..written.clone() }, Method::Lalr);
        if strict.is_ok_and(|strict| strict.grammar.rules.len() > written.rules.len()) {
            compare(Method::Lr1, "canonical-lr");
            split += usize::from(compare(Method::Ielr, "ielr").states > lalr.states);
            clean += usize::from(!lalr.has_conflicts());
            compared += 1;
        }
    }
    assert!(compared >= 200 && clean >= 35 && split >= 50, "{compared} {clean} {split}");
}

#[test]
#[ignore = "needs bison"]
fn rare_spellings() {
    // Bison has one more state for each of several starts, and one before them all.
    let cases = [
        ("%left END 0\n%%\ns: 'a' END | 'a';", 0),
        ("%%\ns: \"\\n\" 'a' | \"\\012\" 'a';", 0),
        ("%%\ns: 'a' { $$ = '{ '; } | 'b' { $$ = ' }'; } | 'c' { f('//'); }\n| 'd';", 0),
        ("%start a b\n%%\na: 'x' b | 'y'; b: 'z' a | 'w';", 2),
    ];
    for (text, extra) in cases {
        let ours = Figures::of(&read::yacc(text).unwrap().grammar, Method::Lalr);
        assert_eq!(
            Ok(Figures { states: ours.states + extra, ..ours }),
            bison(text, "lalr"),
            "{text}"
        );
    }
}

fn random_grammar(rng: &mut Rng) -> String {
    let mut tokens = ["'a'", "'b'", "'c'", "'d'", "'e'"];
    rng.shuffle(&mut tokens);
    let mut text = String::new();
    for level in tokens[rng.usize(..2)..].chunks(rng.usize(1..=2)) {
        let kind = ["left", "left", "right", "right", "nonassoc", "precedence"][rng.usize(..6)];
        writeln!(text, "%{kind} {}", level.join(" ")).unwrap();
    }
    text += "%%\n";
    let rules = &["s", "x", "y", "z"][..rng.usize(1..=4)];
    for rule in rules {
        let count = rng.usize(2..=4);
        let alternative = |_| {
            let symbol = |rng: &mut Rng| {
                *rng.choice([rules, &tokens]).and_then(|all| rng.choice(all)).unwrap()
            };
            let mut row: Vec<_> = (0..rng.usize(..=4)).map(|_| symbol(rng)).collect();
            if rng.u8(..5) == 0 {
                row.extend(["%prec", tokens[rng.usize(2..5)]]);
            }
            row.join(" ")
        };
        let alternatives: Vec<_> = (0..count).map(alternative).collect();
        writeln!(text, "{rule}: {} ;", alternatives.join(" | ")).unwrap();
    }
    text
}

fn bison(text: &str, kind: &str) -> Result<Figures, String> {
    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join("g.y"), text).unwrap();
    // The report is all that is wanted, and an empty skeleton saves most of Bison's time.
    std::fs::write(directory.path().join("empty.m4"), "").unwrap();
    let mut bison = Command::new("bison");
    bison.current_dir(&directory).env("LC_ALL", "C").arg(format!("-Dlr.type={kind}"));
    bison.args(["-Dlr.keep-unreachable-state=true", "--report=state", "-S", "./empty.m4", "g.y"]);
    let output = bison.output().expect("bison is installed");
    if !output.status.success() {
        return Err(format!("{}: {}", output.status, String::from_utf8_lossy(&output.stderr)));
    }

    let report = std::fs::read_to_string(directory.path().join("g.output")).unwrap();
    let (mut states, mut shift_reduce, mut reduce_reduce) = (0, 0, 0);
    for line in report.lines().filter(|line| line.starts_with("State ")) {
        let words: Vec<_> = line.split([' ', ',']).collect();
        states += usize::from(words.len() == 2);
        for pair in words.windows(2) {
            match pair[1] {
                "shift/reduce" => shift_reduce += pair[0].parse::<usize>().unwrap(),
                "reduce/reduce" => reduce_reduce += pair[0].parse::<usize>().unwrap(),
                _ => {}
            }
        }
    }
    // Bison has a state after the end of the input.
    Ok(Figures { states: states - 1, shift_reduce, reduce_reduce })
}
