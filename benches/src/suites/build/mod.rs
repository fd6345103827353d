//! What a parser costs to build, in time and in bytes. Rebuilds take turns, and the best of
//! [`ROUNDS`] counts.

mod first;
mod package;
pub mod port;
pub mod python;
mod translate;

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use package::{LALRPOP, LALRPOP_SCRIPT, PARSEGEN, Package, Profile, ROOT, seconds};
use translate::Yacc;

use crate::report::Table;

const ROUNDS: usize = 3;

pub fn large_grammars() -> Result<()> {
    let corpus = std::env::var_os("PARSEGEN_CORPUS")
        .context("PARSEGEN_CORPUS must name a folder with yacc/java7.y and yacc/postgres.y")?;
    let folder = PathBuf::from(corpus).join("yacc");
    let java = Yacc::read(&folder.join("java7.y"))?;
    let packages = [
        ("parsegen", java.for_parsegen()?),
        ("pomelo", java.for_pomelo()?),
        ("LALRPOP", java.for_lalrpop()?),
    ];
    let mut table = Table::new("Rebuilding java7.y");
    for (name, profile) in [("debug", Profile::Debug), ("release", Profile::Release)] {
        let best = best(packages.len(), |index| packages[index].1.rebuild(profile))?;
        for ((row, _), seconds) in packages.iter().zip(&best) {
            table.set(row, &format!("{name}, s"), format_args!("{seconds:.2}"));
            table.set(
                row,
                &format!("{name}, times ours"),
                format_args!("{:.1}", seconds / best[0]),
            );
        }
    }
    print!("{table}");
    postgres(&folder.join("postgres.y"))
}

fn postgres(path: &Path) -> Result<()> {
    let (package, output) = (Yacc::read(path)?.for_parsegen()?, tempfile::NamedTempFile::new()?);
    let best = best(3, |index| match index {
        0 => seconds(Command::new("bison").arg(path).arg("-o").arg(output.path())),
        _ => package.rebuild(if index == 1 { Profile::Debug } else { Profile::Release }),
    })?;
    let mut table = Table::new("Rebuilding postgres.y");
    for (row, seconds) in
        ["Bison, to C only", "parsegen, debug", "parsegen, release"].into_iter().zip(&best)
    {
        table.set(row, "s", format_args!("{seconds:.2}"));
        table.set(row, "times Bison's", format_args!("{:.1}", seconds / best[0]));
    }
    table.set("parsegen, debug", "compiler's memory, MB", package.passes()?.2);
    print!("{table}");
    Ok(())
}

pub fn small_grammars() -> Result<()> {
    lua_example()?;
    first::calculator()?;
    size()
}

fn source(path: &str) -> Result<String> {
    std::fs::read_to_string(Path::new(ROOT).join(path))
        .with_context(|| format!("cannot read {path}"))
}

fn lua_example() -> Result<()> {
    let lua = |name| source(&format!("examples/lua/{name}.rs"));
    let main = lua("main")?.replace("../files/mod.rs", "files.rs");
    let (grammar, ast, literals, files) =
        (lua("grammar")?, lua("ast")?, lua("literals")?, lua("../files/mod")?);
    let files = [
        ("src/grammar.rs", &*grammar),
        ("src/main.rs", &main),
        ("src/ast.rs", &ast),
        ("src/literals.rs", &literals),
        ("src/files.rs", &files),
    ];
    let package = Package::new("lua_example", PARSEGEN, &files)?;
    let release = best(1, |_| package.rebuild(Profile::Release))?;
    let best = best(2, |index| package.passes().map(|passes| [passes.0, passes.1][index]))?;
    let mut table = Table::new("Rebuilding the Lua example, debug");
    table.set("parsegen", "macros, s", format_args!("{:.2}", best[0]));
    table.set("parsegen", "in all, s", format_args!("{:.2}", best[1]));
    table.set("parsegen", "share", format_args!("{:.0}%", 100.0 * best[0] / best[1]));
    print!("{table}");

    let mut table = Table::new("Rebuilding the Lua example, release");
    table.set("parsegen", "s", format_args!("{:.2}", release[0]));
    print!("{table}");
    Ok(())
}

const MODEL: &str = "model = { path = 'ROOT/benches/model' }\n";

/// Each program reads a text, and prints its value or its error.
fn size() -> Result<()> {
    let main = |items: &str, parse: &str, error: &str| {
        format!(
            r#"{items} fn main() {{
                let text = &std::io::read_to_string(std::io::stdin()).unwrap();
                match {parse} {{ Ok(value) => println!("{{value:?}}"), Err(error) => println!("{error}") }}
            }}"#
        )
    };
    let bare = main("", "text.parse().map(model::json::Value::Number)", "{error}");
    let bare =
        Package::new("size_bare", &format!("[dependencies]\n{MODEL}"), &[("src/main.rs", &bare)])?;

    let grammar = source("benches/ours/src/json.rs")?;
    let grammar = grammar.split("json!(ll1,").next().unwrap_or_default();
    let ours = Package::new(
        "size_parsegen",
        &format!("{PARSEGEN}{MODEL}"),
        &[("src/main.rs", &main(grammar, "lalr::value(text)", "{error}"))],
    )?;

    let lexer = source("benches/peers/src/json/logos.rs")?;
    let lexer = lexer.split("pub fn tally").next().unwrap_or_default();
    let items =
        format!("lalrpop_util::lalrpop_mod!(g); mod json {{ pub mod logos {{ {lexer} }} }}");
    let tokens = "<json::logos::Token as logos::Logos>::lexer(text).spanned().map(|(token, at)| Ok((at.start, token?, at.end)))";
    let program = main(&items, &format!("g::JsonParser::new().parse({tokens})"), "{error:?}");
    let grammar = source("benches/peers/grammars/json_logos.lalrpop")?;
    let files =
        [("src/g.lalrpop", &*grammar), ("src/main.rs", &program), ("build.rs", LALRPOP_SCRIPT)];
    let theirs =
        Package::new("size_lalrpop", &format!("{LALRPOP}{MODEL}logos = '0.16'\n"), &files)?;

    let (mut table, bare) =
        (Table::new("What a JSON parser adds to a stripped binary"), bare.size()?);
    table.set("parsegen", "bytes", ours.size()? - bare);
    table.set("LALRPOP + logos", "bytes", theirs.size()? - bare);
    print!("{table}");
    Ok(())
}

/// The least that `measure` gives for each index. The first round also builds the dependencies.
fn best(count: usize, measure: impl Fn(usize) -> Result<f64>) -> Result<Vec<f64>> {
    let mut best = vec![f64::INFINITY; count];
    for index in (0..count).cycle().take(count * ROUNDS) {
        best[index] = best[index].min(measure(index)?);
    }
    Ok(best)
}
