//! A yacc grammar as a crate for each generator. Each production's action counts reductions, and
//! each crate exports one function that parses a vector of tokens, so that the parser is compiled.

use std::fmt::Write;
use std::path::Path;

use anyhow::{Context, Result, anyhow};
use parsegen_cli::import::{Actions, import};
use parsegen_cli::read;
use parsegen_core::grammar::{Grammar, Production, RuleKind, Symbol};
use parsegen_core::lower::{Sugar, lower};

use super::package::{LALRPOP, LALRPOP_SCRIPT, PARSEGEN, POMELO, Package};

pub struct Yacc {
    name: String,
    imported: String,
    grammar: Grammar,
}

impl Yacc {
    pub fn read(path: &Path) -> Result<Self> {
        let document = read::load(path).map_err(|error| anyhow!("{}: {error}", path.display()))?;
        let imported =
            import(&document, Actions::Counting).ok().context("cannot import the grammar")?.rust;
        let grammar = lower(&document.grammar, Sugar::SpelledOut, &mut <_>::default())
            .context("a broken grammar")?;
        Ok(Self {
            name: path.file_stem().unwrap_or_default().to_string_lossy().into(),
            imported,
            grammar,
        })
    }

    pub fn for_parsegen(&self) -> Result<Package> {
        let after = |keyword: &str| self.imported.split(keyword).nth(1)?.split([' ', ':']).next();
        let (module, entry) = after("pub mod ").zip(after("pub rule ")).context("no entry")?;
        let source = format!(
            "{}pub fn parse(tokens: Vec<Token>) -> Option<usize> {{ {module}::{entry}(tokens).ok() }}",
            self.imported
        );
        Package::new(&format!("{}_parsegen", self.name), PARSEGEN, &[("src/lib.rs", &source)])
    }

    /// Only for a grammar without precedence.
    pub fn for_lalrpop(&self) -> Result<Package> {
        let tokens = 2..self.grammar.tokens.len();
        let patterns: String =
            tokens.clone().map(|token| format!("T{token} => crate::Token::T{token},\n")).collect();
        let mut grammar = format!(
            "grammar;\nextern {{ type Location = usize; type Error = (); enum crate::Token {{\n{patterns}}} }}\n"
        );
        for (index, rule) in
            self.grammar.rules.iter().enumerate().filter(|(_, rule)| rule.kind != RuleKind::Start)
        {
            writeln!(
                grammar,
                "{}R{index}: usize = {{",
                if index == self.start() { "pub " } else { "" }
            )?;
            for &production in &rule.productions {
                let (symbols, sum) = spell(&self.grammar.productions[production], |rule, at| {
                    format!("<v{at}:R{rule}>")
                });
                writeln!(grammar, "{symbols} => {sum},")?;
            }
            grammar += "};\n";
        }
        let variants: String = tokens.map(|token| format!("T{token},")).collect();
        let source = format!(
            "lalrpop_util::lalrpop_mod!(g);\n#[derive(Clone, Debug)] pub enum Token {{ {variants} }}\n\
             pub fn parse(tokens: Vec<Token>) -> Option<usize> {{ g::R{}Parser::new().parse(tokens.into_iter().map(|token| (0, token, 0))).ok() }}",
            self.start(),
        );
        let files =
            [("src/g.lalrpop", &*grammar), ("src/lib.rs", &source), ("build.rs", LALRPOP_SCRIPT)];
        Package::new(&format!("{}_lalrpop", self.name), LALRPOP, &files)
    }

    /// Only for a grammar without precedence.
    pub fn for_pomelo(&self) -> Result<Package> {
        let mut source = format!(
            "pomelo::pomelo! {{\n%type start usize;\nstart ::= r{}(v) {{ v }}\n",
            self.start()
        );
        for (index, rule) in
            self.grammar.rules.iter().enumerate().filter(|(_, rule)| rule.kind != RuleKind::Start)
        {
            writeln!(source, "%type r{index} usize;")?;
            for &production in &rule.productions {
                let (symbols, sum) = spell(&self.grammar.productions[production], |rule, at| {
                    format!("r{rule}(v{at})")
                });
                writeln!(source, "r{index} ::= {symbols} {{ {sum} }}")?;
            }
        }
        source += "}\npub fn parse(tokens: Vec<parser::Token>) -> Option<usize> {
            let mut parser = parser::Parser::new();
            tokens.into_iter().try_for_each(|token| parser.parse(token)).ok()?;
            parser.end_of_input().ok()
        }";
        Package::new(&format!("{}_pomelo", self.name), POMELO, &[("src/lib.rs", &source)])
    }

    fn start(&self) -> usize {
        self.grammar.entries[0].rule.0 as usize
    }
}

/// The symbols, with each rule as `bound` writes it, and the action.
fn spell(production: &Production, bound: fn(u32, usize) -> String) -> (String, String) {
    let (mut symbols, mut sum) = (Vec::new(), "1".to_owned());
    for (at, symbol) in production.symbols.iter().enumerate() {
        symbols.push(match symbol {
            Symbol::Token(token) => format!("T{}", token.0),
            Symbol::Rule(rule) => {
                sum += &format!(" + v{at}");
                bound(rule.0, at)
            }
        });
    }
    (symbols.join(" "), sum)
}
