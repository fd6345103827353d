//! Lossless trees of valid files beside tree-sitter's, and `recover` beside `parse`.
//!
//! Each file counts with its best time. Dropping the result does not count.

use std::any::Any;
use std::cell::RefCell;
use std::hint::black_box;
use std::time::Instant;

use anyhow::{Result, ensure};
use inputs::Input;
use parsegen::{Recovered, Tree};
use peers::tree_sitter;

use crate::report::Table;
use crate::{Options, allocator, timing};

type Call = fn(&'static str) -> Option<Box<dyn Any>>;

struct Language {
    name: &'static str,
    files: Vec<Input>,
    tree: fn(&str) -> Option<Tree>,
    recover_tree: fn(&str) -> Recovered<Tree>,
    parse: Call,
    recover: Call,
    theirs: fn() -> tree_sitter::Parser,
}

fn boxed<T: 'static>(value: Option<T>) -> Option<Box<dyn Any>> {
    value.map(|value| Box::new(value) as _)
}

pub fn run(options: &Options) -> Result<()> {
    let lua = |name, files| Language {
        name,
        files,
        tree: ours::lua::tree,
        recover_tree: ours::lua::recover_tree,
        parse: |text| boxed(ours::lua::parse(text)),
        recover: |text| boxed(ours::lua::recover(text)),
        theirs: tree_sitter::lua,
    };
    let languages = [
        lua("Lua", inputs::lua::files()?.iter().map(inputs::lua::as_chunk).collect()),
        lua("Lua as one file", vec![inputs::lua::as_one_text()?]),
        Language {
            name: "JavaScript",
            // The third is so long that it would be all that counts.
            files: inputs::javascript::builds()?.into_iter().take(2).collect(),
            tree: ours::javascript::tree,
            recover_tree: ours::javascript::recover_tree,
            parse: |text| boxed(ours::javascript::parse(text)),
            recover: |text| boxed(ours::javascript::recover(text)),
            theirs: tree_sitter::javascript,
        },
        Language {
            name: "Python",
            files: inputs::python::library()?
                .into_iter()
                .step_by(10)
                .filter(|it| python::parse(it.text).is_ok())
                .collect(),
            tree: python::tree,
            recover_tree: python::recover_tree,
            parse: |text| boxed(python::parse(text).ok()),
            recover: |text| boxed(python::recover(text)),
            theirs: tree_sitter::python,
        },
    ];
    let mut table = Table::new("Trees of valid files");
    languages.iter().try_for_each(|language| language.measure(options, &mut table))?;
    print!("{table}");
    Ok(())
}

impl Language {
    fn measure(&self, options: &Options, table: &mut Table) -> Result<()> {
        let theirs = RefCell::new((self.theirs)());
        let calls: [&dyn Fn(&'static str) -> Option<Box<dyn Any>>; 5] = [
            &|text| boxed(theirs.borrow_mut().parse(text, None)),
            &|text| boxed((self.tree)(text)),
            &|text| boxed(Some((self.recover_tree)(text)).filter(|it| it.errors.is_empty())),
            &self.parse,
            &self.recover,
        ];
        let mut best = vec![[f64::INFINITY; 5]; self.files.len()];
        for index in timing::turns(options, calls.len()) {
            for (file, best) in self.files.iter().zip(&mut best) {
                // This makes glibc merge the small blocks that the last result has left.
                drop(black_box(Vec::<u8>::with_capacity(100_000)));
                let start = Instant::now();
                let result = black_box(calls[index](black_box(file.text)));
                best[index] = best[index].min(start.elapsed().as_secs_f64());
                ensure!(result.is_some(), "{} is refused", file.name);
            }
        }
        let [theirs, tree, recover_tree, parse, recover] =
            std::array::from_fn(|index| best.iter().map(|it| it[index]).sum::<f64>());
        let bytes = self.files.iter().map(|file| file.text.len()).sum::<usize>() as f64;
        let usages = Vec::from_iter(
            self.files.iter().map(|it| allocator::measure(|| (self.tree)(it.text)).1),
        );
        let rows = [
            ("MB of text", bytes / 1e6),
            ("tree-sitter, MB/s", bytes / theirs / 1e6),
            ("tree, MB/s", bytes / tree / 1e6),
            ("tree, times as fast as tree-sitter", theirs / tree),
            ("recover_tree, the same", theirs / recover_tree),
            (
                "Bytes of tree for a byte",
                usages.iter().map(|it| it.held_bytes).sum::<isize>() as f64 / bytes,
            ),
            (
                "The same while it is built",
                usages.iter().map(|it| it.peak_bytes).sum::<isize>() as f64 / bytes,
            ),
            ("recover, times as long as parse", recover / parse),
        ];
        rows.iter()
            .for_each(|(row, figure)| table.set(row, self.name, format_args!("{figure:.2}")));
        Ok(())
    }
}
