//! The grammar theory behind parsegen. It knows no Rust syntax, terminal or file.
//!
//! This crate is internal: its API changes in any release. Depend on `parsegen-grammar`.
//!
//! # The pipeline
//!
//! ```text
//! written::Grammar --lower--> Grammar --sets--> Sets --method--> Table
//! ```
//!
//! # Glossary
//!
//! | Word | Meaning |
//! |---|---|
//! | token | A terminal. |
//! | rule | A nonterminal. A *helper* rule stands for sugar such as `x+`. |
//! | symbol | A token or a rule. |
//! | alternative | One right-hand side as the user wrote it, sugar and all. |
//! | spelling | One way to write an alternative out: `a b?` has two. |
//! | production | A rule and a plain row of symbols. It remembers its alternative. |
//! | fork | A conflict that the grammar leaves to run time. |
//! | recipe | How a production's value is made from those of its symbols. |
//! | entry | A rule that a parse can start from. |
//! | level | One line of precedence declarations. |
//! | method | An algorithm, and whether the grammar is rewritten for it. |
//! | item | A production with a dot in it. |
//! | decision, branch | A point where an LL(1) parser chooses, and one of its choices. |
//! | role | A token as the operator relations see it. One that is both prefix and infix has two. |
//! | settled | Said of a conflict that a declaration decides. |
//! | fork | A conflict that the user leaves to run time, where the parser reads on to settle it. |
//! | weight | What `#[prefer]` adds to a reading that uses its alternative. |
//! | flag | A switch that rules hand down to the rules in them, and that alternatives can depend on. |
//! | lexeme | What the lexer matches: a token's literal or pattern, or a skip. |
//! | piece | A named pattern, for use in others. |
//! | gap | What lies between two tokens: skipped text, or nothing. |
//! | textless | Said of a token that stands for a gap, such as `newline`. |
//! | rival | A lexeme that matches only on a condition, such as `#[contextual]`. |
//! | view | The typed form of a tree's node, for its rule or its alternative. |
//! | place | A stretch of the grammar's source. |
//!
//! Cargo runs procedural macros unoptimised, so inner loops here use dense ids, flat vectors and
//! bit sets, and few iterator adaptors.

#![forbid(unsafe_code)]
#![allow(missing_docs, reason = "an internal crate: fields are documented where names do not do")]

pub mod analysis;
pub mod diagnostic;
pub mod grammar;
pub mod ll;
pub mod lower;
pub mod lr;
pub mod method;
pub mod operator;
pub mod recipe;
pub mod sets;
pub mod shortest;
#[cfg(feature = "tools")]
pub mod transform;
pub mod util;
pub mod written;
