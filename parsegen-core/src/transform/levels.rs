//! Writes precedence as rules.
//!
//! A settled conflict forbids some trees. If `+` is reduced before `-`, no `e - e` may be the start
//! of `+`'s right operand; if `*` is shifted after `e + e`, no `e + e` may be the end of what stands
//! before `*`. So each rule gets a variant for each pair of such bans that it meets. Equal variants
//! are merged, and one that has all the rows of another refers to it, which gives the textbook's
//! chain of levels. Unlike that chain, this is also right for a loose prefix operator.

use std::collections::BTreeSet;

use super::{Budget, Error, Plain, Row};
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId};
use crate::lr::{self, Verdict};
use crate::sets::Sets;
use crate::util::{BitSet, Id, Map, Set, graph, ids};

/// A grammar with no declarations that has just the trees that the declarations leave.
pub fn with_levels(grammar: &Grammar) -> Result<Plain, Error> {
    let sets = Sets::new(grammar);
    let automaton = lr::ielr(grammar, &sets).map_err(|_| Error::TooLarge)?;
    let bans = Bans::new(grammar, &sets, &lr::Table::new(grammar, automaton))?;
    let (origins, rows) = variants(grammar, &bans)?;

    let mut plain = Plain::new(grammar);
    let classes = classes(&origins, &rows);
    let mut firsts: Vec<usize> = Vec::new();
    (0..classes.len()).for_each(|at| firsts.extend((classes[at] == firsts.len()).then_some(at)));
    // Looser levels have more rows, and get the lower numbers.
    let is_new = |variant: usize| variant >= plain.rules.len();
    firsts.sort_by_key(|&variant| (is_new(variant), std::cmp::Reverse(rows[variant].len())));
    let mut rule_of = vec![RuleId(0); firsts.len()];
    let mut levels: Map<RuleId, Vec<RuleId>> = Map::default();
    for &variant in &firsts {
        let (origin, known) = (origins[variant], levels.entry(origins[variant]).or_default());
        known.push(match known.len() {
            0 => origin,
            count => plain.add_named(format!("{}{count}", grammar.rules[origin].name), origin),
        });
        rule_of[classes[variant]] = known[known.len() - 1];
    }
    for &variant in &firsts {
        let merged = |it: &Symbol| it.rule().map_or(*it, |it| Symbol::Rule(rule_of[classes[it]]));
        let rows = rows[variant].iter().map(|row| row.iter().map(merged).collect());
        plain.rules[rule_of[classes[variant]]].rows = rows.collect();
    }
    levels.values().for_each(|levels| chain(&mut plain, levels));
    Ok(plain.tidied())
}

type Productions = BitSet<ProductionId>;

struct Bans {
    /// For each production, those that its last symbol may not start with.
    starts: Vec<Productions>,
    /// For each token, the productions that may not end just before it.
    ends: Vec<Productions>,
    /// For each rule, the productions that can start it, and that can end it.
    can_start: Vec<Productions>,
    can_end: Vec<Productions>,
}

impl Bans {
    fn new(grammar: &Grammar, sets: &Sets, table: &lr::Table) -> Result<Self, Error> {
        let none = Productions::new(grammar.productions.len());
        let mut bans = Self {
            starts: vec![none.clone(); grammar.productions.len()],
            ends: vec![none; grammar.tokens.len()],
            can_start: spines(grammar, <[Symbol]>::first),
            can_end: spines(grammar, <[Symbol]>::last),
        };
        let automaton = &table.automaton;
        for &lr::Settlement { state, token, production, verdict } in &table.settlements {
            if verdict != Verdict::Reduce {
                bans.ends[token].insert(production);
            }
            if verdict == Verdict::Shift {
                continue;
            }
            let fail = || inexpressible(grammar, production, token);
            let target = automaton.states[state].shift(token).ok_or_else(fail)?;
            for &item in &automaton.states[target].kernel {
                let ([Symbol::Rule(_), _], _) = automaton.items.split(grammar, item) else {
                    return Err(fail());
                };
                if grammar.productions[production].symbols.is_empty() {
                    return Err(fail());
                }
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

/// The rule and the rows of each variant. The first variants are the rules with no ban.
fn variants(grammar: &Grammar, bans: &Bans) -> Result<(Vec<RuleId>, Vec<Vec<Row>>), Error> {
    let none = Productions::new(grammar.productions.len());
    let rules = ids::<RuleId>(grammar.rules.len() - grammar.entries.len());
    let mut found: Set<_> = rules.map(|rule| (rule, none.clone(), none.clone())).collect();
    let (mut all, mut budget) = (Vec::new(), Budget::default());
    while let Some((rule, start, end)) = found.get_index(all.len()).cloned() {
        let mut rows = Vec::new();
        for &id in &grammar.rules[rule].productions {
            if start.contains(id) || end.contains(id) {
                continue;
            }
            let symbols = &grammar.productions[id].symbols;
            let mut row = budget.join(&[symbols])?;
            for (at, symbol) in row.iter_mut().enumerate() {
                let Symbol::Rule(inner) = *symbol else { continue };
                let mut not_first = if at == 0 { start.clone() } else { none.clone() };
                let not_last = match symbols.get(at + 1) {
                    Some(&Symbol::Token(token)) => &bans.ends[token],
                    Some(Symbol::Rule(_)) => &none,
                    None => {
                        not_first.union_with(&bans.starts[id]);
                        &end
                    }
                };
                not_first.intersect_with(&bans.can_start[inner]);
                let variant = (inner, not_first, not_last.intersection(&bans.can_end[inner]));
                *symbol = Symbol::Rule(RuleId::new(found.insert_full(variant).0));
            }
            rows.push(row);
        }
        all.push(rows);
    }
    Ok((found.iter().map(|variant| variant.0).collect(), all))
}

fn classes(origins: &[RuleId], rows: &[Vec<Row>]) -> Vec<usize> {
    let tokens = |row: &Row| row.iter().map(|symbol| symbol.token()).collect::<Vec<_>>();
    let shapes = rows.iter().map(|rows| rows.iter().map(tokens).collect::<Vec<_>>());
    let used =
        |rows: &Vec<Row>| rows.iter().flatten().filter_map(|it| it.rule()).map(Id::index).collect();
    graph::equivalence(origins.iter().zip(shapes), &rows.iter().map(used).collect::<Vec<_>>())
}

/// Lets each level refer to the largest tighter one whose rows it has.
fn chain(plain: &mut Plain, levels: &[RuleId]) {
    let rows: Vec<BTreeSet<Row>> =
        levels.iter().map(|&level| plain.rules[level].rows.iter().cloned().collect()).collect();
    for (at, &level) in levels.iter().enumerate() {
        let is_part = |&next: &usize| !rows[next].is_empty() && rows[next].is_subset(&rows[at]);
        if let Some(next) = (at + 1..levels.len()).find(is_part) {
            plain.rules[level].rows.retain(|row| !rows[next].contains(row));
            plain.rules[level].rows.push(vec![Symbol::Rule(levels[next])]);
        }
    }
}
