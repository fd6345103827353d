//! Whether a repair was right: every statement that the damage does not touch or enclose has its old subtree.
//!
//! Each parser is held to its own tree of the whole file, and to its own idea of a statement. A file counts only
//! if both parsers take it whole, and damage only if it makes the text invalid.

use std::collections::HashSet;
use std::time::Instant;

use anyhow::{Result, ensure};
use fastrand::Rng;
use inputs::Input;
use inputs::damage::{Damage, Damaged};
use model::outline::{Outline, Statement};
use parsegen::{Recovered, Tree};
use peers::tree_sitter;

use crate::report::Table;
use crate::timing::quantile;

/// For each language and kind of damage.
const CASES: usize = 1_000;
const SEED: u64 = 2;

struct Language {
    name: &'static str,
    files: Vec<Input>,
    ours: fn(&str) -> Recovered<Tree>,
    statements: &'static [&'static str],
    theirs: tree_sitter::Parser,
}

/// What one parser has made of the cases of one kind.
#[derive(Default)]
struct Score {
    right: usize,
    one_error: usize,
    milliseconds: Vec<f64>,
}

pub fn run() -> Result<()> {
    let languages = [
        Language {
            name: "Lua",
            files: inputs::lua::files()?.iter().map(inputs::lua::as_chunk).collect(),
            ours: ours::lua::recover_tree,
            statements: &["stat", "return_stat"],
            theirs: tree_sitter::lua(),
        },
        Language {
            name: "JavaScript",
            files: inputs::javascript::sources()?,
            ours: ours::javascript::recover_tree,
            statements: &["statement", "declaration", "module_item"],
            theirs: tree_sitter::javascript(),
        },
        Language {
            name: "Python",
            files: inputs::python::library()?,
            ours: python::recover_tree,
            statements: &["simple_statement", "compound_statement"],
            theirs: tree_sitter::python(),
        },
    ];
    let mut right = Table::new(format!(
        "Files that keep all other statements, of {CASES} for each kind of damage"
    ));
    let mut single = Table::new("Those with exactly one error");
    let mut times = Table::new("The time for a damaged file in ms: the median, and the longest");
    for mut language in languages {
        for (damage, column) in Damage::ALL {
            for (parser, mut score) in
                ["parsegen", "tree-sitter"].into_iter().zip(language.scores(damage)?)
            {
                let row = format!("{}, {parser}", language.name);
                let percent = |count: usize| format!("{:.1}%", 100.0 * count as f64 / CASES as f64);
                right.set(&row, column, percent(score.right));
                single.set(&row, column, percent(score.one_error));
                let [median, longest] = [0.5, 1.0].map(|it| quantile(&mut score.milliseconds, it));
                times.set(&row, column, format_args!("{median:.1}, {longest:.0}"));
            }
        }
    }
    print!("{right}{single}{times}");
    Ok(())
}

impl Language {
    fn scores(&mut self, damage: Damage) -> Result<[Score; 2]> {
        let (mut rng, mut scores) = (Rng::with_seed(SEED), <[Score; 2]>::default());
        for _ in 0..100 * CASES {
            let text = self.files[rng.usize(..self.files.len())].text;
            let whole = self.outlines(text).map(|it| it.0);
            let tokens = whole[0].tokens();
            let is_invalid = |it: &Damaged| !(self.ours)(&it.text).errors.is_empty();
            let damaged = (0..200)
                .filter_map(|_| damage.inflict(text, &tokens, &mut rng))
                .take(10)
                .find(is_invalid);
            let Some(damaged) = damaged.filter(|_| whole.iter().all(|it| it.errors == 0)) else {
                continue;
            };
            for ((score, whole), (outline, milliseconds)) in
                scores.iter_mut().zip(whole).zip(self.outlines(&damaged.text))
            {
                score.right +=
                    usize::from(are_kept(&whole.statements(), &damaged, &outline.statements()));
                score.one_error += usize::from(outline.errors == 1);
                score.milliseconds.push(milliseconds);
            }
            if scores[0].milliseconds.len() == CASES {
                break;
            }
        }
        ensure!(
            scores[0].milliseconds.len() == CASES,
            "too few {} files can be damaged",
            self.name
        );
        Ok(scores)
    }

    /// Ours and theirs, each with the milliseconds that its parse took.
    fn outlines(&mut self, text: &str) -> [(Outline, f64); 2] {
        let start = Instant::now();
        let (ours, middle) = ((self.ours)(text), Instant::now());
        let (theirs, end) = (self.theirs.parse(text, None), Instant::now());
        [
            (ours::outline::outline(&ours, self.statements), (middle - start).as_secs_f64() * 1e3),
            (
                theirs.as_ref().map(tree_sitter::outline).unwrap_or_default(),
                (end - middle).as_secs_f64() * 1e3,
            ),
        ]
    }
}

fn are_kept(old: &HashSet<Statement>, damaged: &Damaged, new: &HashSet<Statement>) -> bool {
    old.iter().filter_map(|it| it.after(&damaged.range, damaged.length)).all(|it| new.contains(&it))
}
