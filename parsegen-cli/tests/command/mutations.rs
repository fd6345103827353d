//! Damaged grammar files get a reading or a message, and never a panic.

use fastrand::Rng;
use parsegen_cli::import::{Actions, import};
use parsegen_cli::read::{self, Colour, Options};

use crate::grammar;

const SCRAPS: &str = "( ) [ ] { } | || ; . , : = -> ::= ? * + - / ' \" ` \\ # $ $1 % %% %prec %left %start \
    (* *) /* */ // … ε λ é ’ ⟨a⟩ <a> (1) 2 #x [a-c] [^ @terminals one\tof G: <> => =>? @L ! r\" if \n \n\t \t";

/// `PARSEGEN_SEEDS` asks for more.
#[test]
fn readers_survive_damage() {
    let seeds = std::env::var("PARSEGEN_SEEDS").map_or(150, |seeds| seeds.parse().unwrap());
    let scraps: Vec<&str> = SCRAPS.split(' ').chain([" "; 8]).collect();
    for name in [
        "markup.ebnf",
        "typed.y",
        "calc.y",
        "predictive.bnf",
        "lalrpop/sheet.lalrpop",
        "lalrpop/goals.lalrpop",
    ] {
        let sample: Vec<char> = std::fs::read_to_string(grammar(name)).unwrap().chars().collect();
        let mut readable = 0;
        for seed in 0..seeds {
            let text = damaged(sample.clone(), &scraps, &mut Rng::with_seed(seed));
            let outcome = std::panic::catch_unwind(|| is_read(name, &text));
            readable +=
                u64::from(outcome.unwrap_or_else(|_| panic!("{name}, seed {seed}:\n{text}")));
        }
        assert!(0 < readable && readable < seeds, "{name}: {readable}");
    }
}

fn damaged(mut text: Vec<char>, scraps: &[&str], rng: &mut Rng) -> String {
    for _ in 0..rng.usize(1..5) {
        let start = rng.usize(..=text.len());
        let end = text.len().min(start + [0, 0, 1, 3, 20, 200][rng.usize(..6)]);
        let new: String = (0..rng.usize(..4)).map(|_| scraps[rng.usize(..scraps.len())]).collect();
        text.splice(start..end, new.chars());
    }
    String::from_iter(text)
}

/// Drawing the messages shows that their places are in the text.
fn is_read(name: &str, text: &str) -> bool {
    match read::read(name, text.as_bytes(), &Options::default()) {
        Ok(document) => {
            let found = match &document.source.port {
                Some(port) => port.tasks.clone(),
                None => import(&document, Actions::Comments).map_or_else(|it| it, |it| it.warnings),
            };
            document.source.render_all(&[found, document.warnings.clone()].concat(), Colour::Off);
            true
        }
        Err(error) => {
            assert!(error.to_string().contains("error"));
            false
        }
    }
}
