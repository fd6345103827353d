//! The handle automaton: the LR states, split so that each knows the topmost token of the stack.

use super::roles::{Piece, RoleId, Roles};
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::lr::{self, Automaton, StateId};
use crate::util::{Id, Set, ids};

/// Each table is indexed by [`StateId`]. Entry number *n* starts in state *n*.
#[derive(Clone, Debug)]
pub struct Handles {
    /// It keeps the shifts that precedence rules out: that is for the relations to do.
    pub automaton: Automaton,
    /// The state of the LR table that each is a copy of. Its row has the reductions.
    pub cores: Vec<StateId>,
    /// The role of the topmost token.
    pub tops: Vec<RoleId>,
}

impl Handles {
    pub(super) fn new(
        grammar: &Grammar,
        roles: &Roles,
        table: &lr::Table,
    ) -> Result<Self, Vec<Diagnostic>> {
        let automaton = &table.automaton;
        // For each transition of each core, the last token that it reads, if any.
        let last_tokens = |core: StateId| -> Vec<Option<RoleId>> {
            let before = roles.pieces(grammar, automaton.accessing_symbol(core).as_slice(), false);
            let after_operand = matches!(before.last(), Some(Piece::Operand(_)));
            let last_token = |(symbol, _)| {
                roles
                    .pieces(grammar, &[symbol], after_operand)
                    .into_iter()
                    .rev()
                    .find_map(Piece::role)
            };
            automaton.states[core].transitions().map(last_token).collect::<Vec<_>>()
        };
        let last_tokens = automaton.state_ids().map(last_tokens).collect::<Vec<_>>();

        let starts = ids(grammar.entries.len()).map(|start| (start, RoleId::END));
        let mut found: Set<(StateId, RoleId)> = starts.collect();
        let mut states = Vec::new();
        while let Some(&(core, top)) = found.get_index(states.len()) {
            if found.len() > lr::MAX_STATES {
                return Err(vec![lr::too_large(grammar)]);
            }
            let state = &automaton.states[core];
            let mut targets = state.targets();
            for (target, last) in targets.iter_mut().zip(&last_tokens[core]) {
                *target = StateId::new(found.insert_full((*target, last.unwrap_or(top))).0);
            }
            states.push(state.with_targets(&targets));
        }
        let (cores, tops) = found.into_iter().unzip();
        Ok(Self { automaton: Automaton { items: automaton.items.clone(), states }, cores, tops })
    }
}
