//! The suites. Each measures one thing, and prints its tables.

mod build;
mod context;
mod javascript;
mod lex;
mod lua;
mod memory;
mod parse;
mod python;
mod recovery;
mod scaling;
mod tiny;
mod trees;

use anyhow::Result;
use inputs::Input;

use crate::Options;

/// The size of a generated text.
pub const INPUT_BYTES: usize = 1_500_000;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Suite {
    /// JSON and arithmetic to a value
    Parse,
    /// Lexing alone
    Lex,
    /// Contextual tokens and `newline`, beside a grammar without them
    Context,
    /// Inputs of ten bytes
    Tiny,
    /// The time for ten times the input, and ten times the errors
    Scaling,
    /// What a parser allocates beside its value
    Memory,
    /// Real Lua files; needs Debian's lua5.4, lua-penlight and luarocks
    Lua,
    /// Recovery in broken Lua, JavaScript and Python files; needs the same, npm and python3
    Recovery,
    /// Trees of those languages, and `recover` on valid text; needs the same
    Trees,
    /// jQuery, three.js and the TypeScript compiler; needs npm
    Javascript,
    /// Python's standard library, to Ruff's tree; needs python3
    Python,
    /// Instructions for each token of the same; needs valgrind too
    PythonInstructions,
    /// One pass of each contender over those files, for valgrind to watch
    #[value(hide = true)]
    PythonOnce,
    /// Build time and binary size for small grammars
    Build,
    /// Build time for Java and PostgreSQL; needs Bison and PARSEGEN_CORPUS
    BuildLarge,
    /// Build time for Python, beside LALRPOP's for RustPython's grammar
    BuildPython,
    /// RustPython's parser before and after `parsegen import`: tests, trees, speed and build time; needs python3
    Port,
}

impl Suite {
    /// The quick ones that need nothing installed.
    pub const DEFAULT: &[Self] =
        &[Self::Parse, Self::Lex, Self::Context, Self::Tiny, Self::Scaling, Self::Memory];

    pub fn run(self, options: &Options, json: &[Input]) -> Result<()> {
        match self {
            Self::Parse => parse::run(options, json),
            Self::Lex => lex::run(options, json),
            Self::Context => context::run(options),
            Self::Tiny => tiny::run(options),
            Self::Scaling => scaling::run(options),
            Self::Memory => memory::run(options),
            Self::Lua => lua::run(options),
            Self::Recovery => recovery::run(),
            Self::Trees => trees::run(options),
            Self::Javascript => javascript::run(options),
            Self::Python => python::run(options),
            Self::PythonInstructions => python::count_instructions(options),
            Self::PythonOnce => python::run_once(options),
            Self::Build => build::small_grammars(),
            Self::BuildLarge => build::large_grammars(),
            Self::BuildPython => build::python::run(),
            Self::Port => build::port::run(),
        }
    }
}
