//! Runs the generators that work from a build script: LALRPOP, grmtools, and Bison with re2c.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use lrlex::{CTLexerBuilder, DefaultLexerTypes};
use lrpar::{CTParserBuilder, RecoveryKind};

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result {
    println!("cargo::rerun-if-changed=grammars");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    for language in ["json", "arithmetic"] {
        lalrpop(language, &out)?;
        lrpar(language, &out)?;
    }
    lrpar_lua(&out)?;
    bison(&out)
}

/// Makes three parsers. The two over logos share a grammar, and differ in one attribute.
fn lalrpop(language: &str, out: &Path) -> Result {
    let own = fs::read_to_string(format!("grammars/{language}_own.lalrpop"))?;
    let logos = fs::read_to_string(format!("grammars/{language}_logos.lalrpop"))?;
    let ascent = logos.replacen("#[table_driven]", "#[recursive_ascent]", 1);
    assert_ne!(ascent, logos, "the grammar must be marked #[table_driven]");
    for (form, grammar) in [("own", own), ("logos", logos), ("ascent", ascent)] {
        let path = out.join(format!("{language}_{form}.lalrpop"));
        fs::write(&path, grammar)?;
        lalrpop::Configuration::new().set_out_dir(out).process_file(path)?;
    }
    Ok(())
}

fn lrpar(language: &str, out: &Path) -> Result {
    let parser = CTParserBuilder::<DefaultLexerTypes>::new()
        .grammar_path(format!("grammars/{language}.y"))
        .output_path(out.join(format!("{language}.y.rs")))
        .recoverer(RecoveryKind::None)
        .build()?;
    CTLexerBuilder::new()
        .rule_ids_map(parser.token_map())
        .lexer_path(format!("grammars/{language}.l"))
        .output_path(out.join(format!("{language}.l.rs")))
        .build()?;
    Ok(())
}

/// Makes the Lua parser, and a list of its tokens' names and ids for the lexer that feeds it.
fn lrpar_lua(out: &Path) -> Result {
    let parser = CTParserBuilder::<DefaultLexerTypes>::new()
        .grammar_path("grammars/lua.y")
        .output_path(out.join("lua.y.rs"))
        .recoverer(RecoveryKind::CPCTPlus)
        .build()?;
    let mut tokens: Vec<_> = parser.token_map().iter().collect();
    tokens.sort();
    Ok(fs::write(out.join("lua_tokens.rs"), format!("&{tokens:?}"))?)
}

/// Sets `cfg(bison)` if both tools are installed.
fn bison(out: &Path) -> Result {
    println!("cargo::rustc-check-cfg=cfg(bison)");
    let steps = [
        ("bison", "grammars/arithmetic_bison.y", "parser.c"),
        ("re2c", "grammars/arithmetic_re2c.re", "lexer.c"),
    ];
    for (tool, source, target) in steps {
        match Command::new(tool).arg("-o").arg(out.join(target)).arg(source).status() {
            Ok(status) if status.success() => {}
            Ok(status) => return Err(format!("{tool} failed on {source}: {status}").into()),
            Err(error) => {
                println!("cargo::warning=leaving out Bison + re2c: cannot run {tool}: {error}");
                return Ok(());
            }
        }
    }
    cc::Build::new().file(out.join("parser.c")).try_compile("arithmetic")?;
    println!("cargo::rustc-cfg=bison");
    Ok(())
}
