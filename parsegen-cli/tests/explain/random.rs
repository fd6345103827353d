//! Seeded random grammars, under every method.

use std::collections::HashSet;

use fastrand::Rng;
use parsegen_cli::read::{self, Document};
use parsegen_core::method::Method;

use crate::{Explained, verify};

#[test]
fn plain_grammars_with_precedence() {
    check(40, |rng| {
        let text = yacc(rng);
        (read::yacc(&text).unwrap(), text)
    });
}

#[test]
fn grammars_with_sugar() {
    check(40, |rng| {
        let text = sugared(rng);
        (read::rust(&text).unwrap(), text)
    });
}

/// `PARSEGEN_SEEDS` asks for a longer run.
fn check(seeds: u64, make: impl Fn(&mut Rng) -> (Document, String)) {
    let seeds = std::env::var("PARSEGEN_SEEDS").map_or(seeds, |count| count.parse().unwrap());
    let (mut causes, mut fixes) = (HashSet::new(), 0);
    for seed in 0..seeds {
        let (document, text) = make(&mut Rng::with_seed(seed));
        for &method in Method::DETERMINISTIC {
            // Shown only if the test fails.
            println!("seed {seed}, {}:\n{text}", method.keyword());
            let Some(explained) = Explained::new(document.clone(), method) else { continue };
            verify::all(&explained);
            causes.extend(explained.explanations.iter().map(|it| it.cause));
            fixes += explained.explanations.iter().map(|it| it.fixes.len()).sum::<usize>();
        }
    }
    assert!(causes.len() >= 8 && fixes >= 50, "too tame to show much: {causes:?}, {fixes} fixes");
}

const RULES: [&str; 3] = ["s", "t", "u"];

fn yacc(rng: &mut Rng) -> String {
    let tokens = ["'a'", "'b'", "'c'", "'d'"];
    let mut text = String::new();
    for token in &tokens[..rng.usize(..3)] {
        text += &format!(
            "%{} {token}\n",
            rng.choice(["left", "right", "nonassoc", "precedence"]).unwrap()
        );
    }
    text += "%%\n";
    for rule in RULES {
        let rows = rows(rng, |rng| rng.choice([&tokens[..], &RULES].concat()).unwrap().to_owned());
        text += &format!("{rule}: {};\n", rows.join(" | "));
    }
    text
}

fn sugared(rng: &mut Rng) -> String {
    let atoms = [r#""a""#, r#""b""#, r#""c""#, r#""d""#, r#""e""#, "s", "t", "u"];
    let part = |rng: &mut Rng| {
        let [x, y] = [(); 2].map(|()| rng.choice(atoms).unwrap());
        match rng.usize(..16) {
            0 => format!("{x}?"),
            1 => format!("{x}*"),
            2 => format!("({x} | {y})"),
            3 => format!("{}<{x}, \"e\">", rng.choice(["list", "list1", "trailing"]).unwrap()),
            _ => x.to_owned(),
        }
    };
    let mut text = "grammar! { mod g {\npub ".to_owned();
    for rule in RULES {
        let rows: Vec<_> = rows(rng, part).into_iter().map(|row| format!("{row} ()")).collect();
        text += &format!("rule {rule} {{ {} }}\n", rows.join(", "));
    }
    text + "} }"
}

fn rows(rng: &mut Rng, part: impl Fn(&mut Rng) -> String) -> Vec<String> {
    let row = |rng: &mut Rng| (0..rng.usize(..4)).map(|_| part(rng)).collect::<Vec<_>>().join(" ");
    (0..rng.usize(1..4)).map(|_| row(rng)).collect()
}
