//! What the declarations forbid, said of trees rather than of states.
//!
//! If `+` is reduced before `-`, no `e - e` may be the start of `+`'s right operand. If `*` is
//! shifted after `e + e`, no `e + e` may be the end of what stands before `*`.

use super::Error;
use crate::grammar::{Grammar, ProductionId, Symbol, TokenId};
use crate::lr::{self, Verdict};
use crate::sets::Sets;
use crate::util::{BitSet, Id, Map, Set, graph};

pub type Productions = BitSet<ProductionId>;

pub struct Bans {
    /// For each production, those that its last symbol may not start with.
    pub starts: Vec<Productions>,
    /// For each token, the productions that may not end just before it.
    pub ends: Vec<Productions>,
    /// For each rule, the productions that can start it, and that can end it.
    pub can_start: Vec<Productions>,
    pub can_end: Vec<Productions>,
}

impl Bans {
    pub fn new(grammar: &Grammar, sets: &Sets, table: &lr::Table) -> Result<Self, Error> {
        let none = Productions::new(grammar.productions.len());
        let mut bans = Self {
            starts: vec![none.clone(); grammar.productions.len()],
            ends: vec![none; grammar.tokens.len()],
            can_start: spines(grammar, <[Symbol]>::first),
            can_end: spines(grammar, <[Symbol]>::last),
        };
        let (automaton, predecessors) = (&table.automaton, table.automaton.predecessors());
        for &lr::Settlement { state, token, production, verdict } in &table.settlements {
            if verdict != Verdict::Reduce {
                bans.ends[token].insert(production);
            }
            if verdict == Verdict::Shift {
                continue;
            }
            let fail = || inexpressible(grammar, production, token);
            // Another production that is under way here would lose the token too.
            let shares_the_operand = |&item: &lr::ItemId| {
                matches!(automaton.items.split(grammar, item).1, [Symbol::Rule(_), ..])
                    && item.advanced() != automaton.last_item(grammar, production)
            };
            let earlier = predecessors[state].iter().map(|&id| &automaton.states[id]);
            if grammar.productions[production].symbols.len() < 2
                || earlier.flat_map(|state| &state.kernel).any(shares_the_operand)
            {
                return Err(fail());
            }
            let target = automaton.states[state].shift(token).ok_or_else(fail)?;
            for &item in &automaton.states[target].kernel {
                let ([Symbol::Rule(_), _], _) = automaton.items.split(grammar, item) else {
                    return Err(fail());
                };
                bans.starts[production].insert(automaton.items.production[item]);
            }
        }
        bans.check_contexts(grammar, table)?;
        bans.check_ends(grammar, sets)?;
        Ok(bans)
    }

    /// A ban holds everywhere, so the conflict that it comes from must arise everywhere too.
    fn check_contexts(&self, grammar: &Grammar, table: &lr::Table) -> Result<(), Error> {
        let mut verdicts: Map<ProductionId, Map<TokenId, Verdict>> = Map::default();
        let mut settled = Set::default();
        for each in &table.settlements {
            verdicts.entry(each.production).or_default().insert(each.token, each.verdict);
            settled.insert((each.state, each.production, each.token));
        }
        for id in table.automaton.state_ids() {
            let state = &table.automaton.states[id];
            for lr::Reduction { production, lookahead } in &state.reductions {
                for (&token, &verdict) in verdicts.get(production).into_iter().flatten() {
                    let is_banned = verdict != Verdict::Reduce && lookahead.contains(token)
                        || verdict != Verdict::Shift && state.shift(token).is_some();
                    if is_banned && !settled.contains(&(id, *production, token)) {
                        return Err(inexpressible(grammar, *production, token));
                    }
                }
            }
        }
        Ok(())
    }

    /// A ban on an end is applied where the token itself stands next, or else at the row's end.
    fn check_ends(&self, grammar: &Grammar, sets: &Sets) -> Result<(), Error> {
        for production in &grammar.productions {
            for at in 0..production.symbols.len() {
                let [Symbol::Rule(rule), Symbol::Rule(_), ..] = production.symbols[at..] else {
                    continue;
                };
                let mut next = grammar.no_tokens();
                if sets.add_first(&production.symbols[at + 1..], &mut next) {
                    next.union_with(&sets.follow[production.rule]);
                }
                for token in &next {
                    let banned = self.ends[token].intersection(&self.can_end[rule]);
                    if let Some(banned) = banned.iter().next() {
                        return Err(inexpressible(grammar, banned, token));
                    }
                }
            }
        }
        Ok(())
    }
}

fn inexpressible(grammar: &Grammar, production: ProductionId, token: TokenId) -> Error {
    let (production, token) = (grammar.show(production), &grammar.tokens[token].name);
    Error::NotLevels(format!("between `{production}` and {token} it does more than rank operators"))
}

/// For each rule, the productions that can stand at one end of it.
fn spines(grammar: &Grammar, end: fn(&[Symbol]) -> Option<&Symbol>) -> Vec<Productions> {
    let mut spines = vec![Productions::new(grammar.productions.len()); grammar.rules.len()];
    let mut edges = vec![Vec::new(); grammar.rules.len()];
    for id in grammar.production_ids() {
        let production = &grammar.productions[id];
        spines[production.rule].insert(id);
        edges[production.rule]
            .extend(end(&production.symbols).and_then(|it| it.rule()).map(Id::index));
    }
    graph::close(&mut spines, &edges);
    spines
}
