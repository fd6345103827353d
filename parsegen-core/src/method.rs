//! The parsing methods, and the one entry point that builds a table by any of them.

use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::lower::Sugar;
use crate::sets::Sets;
use crate::{ll, lr, operator};

/// Builds the table, conflicts and all. An error means that no table can be had.
///
/// The grammar must have been lowered with [`Method::sugar`]. No rewriting removes an LR conflict,
/// so for a grammar that has one, [`Method::Ll1Rewrite`] gives the LR table that shows it.
pub fn build(grammar: &Grammar, sets: &Sets, method: Method) -> Result<Table, Vec<Diagnostic>> {
    let automaton = match method {
        Method::Ll1 => return Ok(Table::Ll(ll::Table::new(grammar, ll::Plan::new(grammar)))),
        Method::Ll1Rewrite => {
            let guide = lr::Table::new(grammar, lr::ielr(grammar, sets)?);
            if !guide.conflicts.is_empty() {
                return Ok(Table::Lr(guide));
            }
            return ll::rewrite(grammar, &guide).map(Table::Ll);
        }
        Method::Operator => return operator::Table::new(grammar, sets).map(Table::Operator),
        Method::Lr0 => lr::lr0(grammar)?,
        Method::Slr => lr::slr(grammar, sets)?,
        Method::Lalr => lr::lalr(grammar, sets)?,
        Method::Ielr => lr::ielr(grammar, sets)?,
        Method::Lr1 => lr::lr1(grammar, sets)?,
        Method::Glr => {
            let automaton = lr::glr(grammar, sets)?;
            return Ok(Table::Lr(lr::Table::with_forks(
                grammar,
                automaton,
                lr::Forking::Everywhere,
            )));
        }
    };
    Ok(Table::Lr(lr::Table::new(grammar, automaton)))
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Method {
    Ll1,
    Ll1Rewrite,
    Lr0,
    Slr,
    #[default]
    Lalr,
    Ielr,
    Lr1,
    Operator,
    /// IELR, with a fork at every conflict.
    Glr,
}

impl Method {
    /// Those that a grammar can be too hard for.
    pub const DETERMINISTIC: &[Self] = &[
        Self::Ll1,
        Self::Ll1Rewrite,
        Self::Lr0,
        Self::Slr,
        Self::Lalr,
        Self::Ielr,
        Self::Lr1,
        Self::Operator,
    ];

    pub fn all() -> impl Iterator<Item = Self> {
        Self::DETERMINISTIC.iter().copied().chain([Self::Glr])
    }

    pub fn can_fork(self) -> bool {
        !matches!(self, Self::Ll1 | Self::Ll1Rewrite | Self::Operator)
    }

    /// What stands in `#[algorithm(…)]`.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Ll1 => "ll1",
            Self::Ll1Rewrite => "ll1, rewrite",
            Self::Lr0 => "lr0",
            Self::Slr => "slr",
            Self::Lalr => "lalr",
            Self::Ielr => "ielr",
            Self::Lr1 => "lr1",
            Self::Operator => "operator",
            Self::Glr => "glr",
        }
    }

    /// The name in prose.
    pub fn title(self) -> &'static str {
        match self {
            Self::Ll1 => "LL(1)",
            Self::Ll1Rewrite => "LL(1) with rewriting",
            Self::Lr0 => "LR(0)",
            Self::Slr => "SLR(1)",
            Self::Lalr => "LALR(1)",
            Self::Ielr => "IELR(1)",
            Self::Lr1 => "LR(1)",
            Self::Operator => "operator precedence",
            Self::Glr => "GLR",
        }
    }

    pub fn from_keyword(keyword: &str) -> Option<Self> {
        Self::all().find(|method| method.keyword() == keyword)
    }

    pub fn sugar(self) -> Sugar {
        match self {
            Self::Ll1 => Sugar::Helpers,
            Self::Operator => Sugar::Substituted,
            _ => Sugar::SpelledOut,
        }
    }
}

#[derive(Debug)]
#[expect(clippy::large_enum_variant, reason = "there is one table for each grammar")]
pub enum Table {
    Lr(lr::Table),
    Ll(ll::Table),
    Operator(operator::Table),
}

impl Table {
    /// The conflicts that no declaration settles.
    pub fn counts(&self) -> Counts {
        match self {
            Self::Lr(table) => table.counts(),
            Self::Ll(table) => table.counts(),
            Self::Operator(table) => table.counts(),
        }
    }

    pub fn forks(&self) -> &[lr::Conflict] {
        match self {
            Self::Lr(table) => &table.forks,
            Self::Ll(_) | Self::Operator(_) => &[],
        }
    }

    /// Whether a parser can be made from the table, if these conflicts are allowed.
    pub fn is_usable(&self, allowed: Counts) -> bool {
        self.counts() == allowed
            && match self {
                Self::Lr(_) => true,
                Self::Ll(table) => table.left_recursions.is_empty(),
                Self::Operator(table) => !table.clashes.iter().any(|clash| clash.is_forced),
            }
    }
}

/// Numbers of conflicts. Under LL(1), a choice between reading a token and matching nothing counts
/// as shift/reduce, and any other as reduce/reduce.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
}
