//! Finds a sentence in which two tokens stand in a given operator-precedence relation.
//!
//! The handle automaton is an LR automaton whose states know the topmost token, so the LR searches
//! can find the way to a state with the left token on top and the right one next.

use super::lr_machine::{Reducer, Rules};
use super::lr_splits::{Choice, Roads};
use super::machine::Machine;
use super::{Declarations, finish};
use crate::Parse;
use crate::clash::Side;
use crate::outline::Outline;
use parsegen_core::grammar::{Grammar, ProductionId};
use parsegen_core::lr::{self, StateId};
use parsegen_core::operator::{self, Relation, written_out};

/// How many states are tried for one relation.
const ATTEMPTS: usize = 16;

/// The handle automaton with the rows of its LR table.
pub fn as_lr(table: &operator::Table) -> lr::Table {
    let (automaton, cores) = (table.handles.automaton.clone(), &table.handles.cores);
    let rows = cores.iter().map(|&core| table.lr.rows[core].clone()).collect::<Vec<_>>();
    lr::Table { automaton, rows, conflicts: Vec::new(), forks: Vec::new(), settlements: Vec::new() }
}

pub fn roads<'a>(grammar: &'a Grammar, handles: &'a lr::Table) -> [Roads<'a>; 2] {
    [Declarations::Obeyed, Declarations::Ignored]
        .map(|it| Roads::new(Rules::new(grammar, handles, it)))
}

pub fn sentence(
    roads: &Roads,
    table: &operator::Table,
    clash: &operator::Clash,
    relation: Relation,
    steps: &mut usize,
) -> Option<Parse> {
    let (grammar, token) = (roads.rules.grammar, table.roles.all[clash.right].token);
    let ends_handle = |id: ProductionId| {
        let production = &grammar.productions[id];
        !grammar.rules[production.rule].is_substituted
            && written_out(grammar, &production.symbols).iter().any(|it| it.token().is_some())
    };
    let side = |state: StateId| -> Option<Side> {
        let row = &roads.rules.rows[state];
        if relation != Relation::Takes {
            return row.reads.contains(token).then_some(None);
        }
        let reductions = row.reductions.iter().filter(|it| it.lookahead.contains(token));
        reductions.map(|it| it.production).find(|&id| ends_handle(id)).map(Some)
    };
    let states =
        roads.rules.automaton.state_ids().filter(|&it| table.handles.tops[it] == clash.left);
    let mut machine = Reducer::new(&roads.rules);
    let found =
        states.filter_map(|it| Some((it, side(it)?))).take(ATTEMPTS).find_map(|(state, side)| {
            let splits =
                roads.splits(&mut machine, Choice { state, token, sides: [side; 2] }, 1)?;
            let parse = finish(grammar, &mut machine, &splits[0][0])?;
            let is_equal = Outline::new(grammar, &parse).continues_handle();
            (side.is_some() || is_equal == (relation == Relation::Equal)).then_some(parse)
        });
    *steps += machine.tape().steps;
    found
}
