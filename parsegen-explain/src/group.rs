//! Gathers the conflicts that have one cause.

use super::clash::{self, Clash, Site};
use super::hidden::hidden;
use super::ladders;
use super::operators::Operators;
use super::search::{Aim, Searcher};
use super::{Cause, Example, Kind, Parse, Standing, outline};
use parsegen_core::analysis::Analysis;
use parsegen_core::diagnostic::Place;
use parsegen_core::grammar::{Grammar, ProductionId, RuleId, TokenId};
use parsegen_core::ll::{self, DecisionId};
use parsegen_core::lr::{self, Automaton};
use parsegen_core::method::{Method, Table};
use parsegen_core::util::{Map, Set};
use parsegen_core::written::{self, Input};

/// The steps for all the searches that tell which group a conflict belongs to.
const STEPS: usize = 500_000;

pub struct Group {
    pub key: Key,
    /// Never empty.
    pub clashes: Vec<Clash>,
    /// If they are forks: the two best readings of a text, which part at the first.
    pub tie: Option<[Parse; 2]>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Key {
    /// Canonical LR(1) would not have these conflicts.
    Spurious(Cause),
    /// Operator relations clash where an LR parser would have no conflict.
    Relations,
    /// Operators whose operands are this rule, and those that hide behind the same rules.
    Operators(RuleId),
    /// This alternative could end, or a token be read.
    Ending(Place),
    /// Statements whose `";"` is optional could end, or go on.
    OptionalEnd,
    /// At each level of operator rules, of which this is one, the rule could end or go on.
    Ladder(RuleId),
    /// Either of these alternatives could end, or could be the one in use.
    Endings([Option<Place>; 2]),
    /// The left recursion through this decision, and the conflicts that it brings.
    Cycle(DecisionId),
    /// Branches that start like the one with this index.
    Prefix(DecisionId, usize),
    /// This alternative, or a part of it, could match nothing, or read the token.
    Optional(Place),
}

/// In source order.
pub fn groups(
    written: &written::Grammar,
    analysis: &Analysis,
    searcher: &mut Searcher,
) -> Vec<Group> {
    let (method, grammar) = (written.method, &analysis.grammar);
    let mut clashes = clash::clashes(analysis);
    if clashes.is_empty() {
        return Vec::new();
    }
    sort(grammar, &mut clashes);
    let operators = Operators::new(grammar, &analysis.sets);
    let is_coarse = matches!(method, Method::Lr0 | Method::Slr);
    let lalr = is_coarse.then(|| lr::lalr(grammar, &analysis.sets).ok()).flatten();
    let mut groups: Map<Key, Vec<Clash>> = Map::default();
    for clash in clashes {
        let key = match &analysis.table {
            Table::Ll(table) => predictive_key(grammar, table, &clash),
            _ if clash.kind == Kind::Relations => Key::Relations,
            _ => match artefact(method, lalr.as_ref(), searcher, &clash) {
                Some(_) if method == Method::Lr0 => Key::Spurious(Cause::NoLookahead),
                Some(cause) => Key::Spurious(cause),
                None if clash.kind == Kind::ShiftReduce
                    && has_optional_end(written, grammar, clash.culprit()) =>
                {
                    Key::OptionalEnd
                }
                None => shifting_key(grammar, &operators, &clash),
            },
        };
        groups.entry(key).or_default().push(clash);
    }
    merge_overlaps(grammar, merge_operators(&operators, groups), searcher)
}

/// The same for the forks.
pub fn of_forks(analysis: &Analysis) -> Vec<Group> {
    let (mut clashes, grammar) = (clash::of_forks(analysis), &analysis.grammar);
    sort(grammar, &mut clashes);
    let (operators, mut groups) = (Operators::new(grammar, &analysis.sets), Map::default());
    for clash in clashes {
        let key = shifting_key(grammar, &operators, &clash);
        groups.entry(key).or_insert_with(Vec::new).push(clash);
    }
    merge_operators(&operators, groups)
}

/// A message reads best if its example has a token that can be seen and typed, and no optional part.
fn sort(grammar: &Grammar, clashes: &mut [Clash]) {
    clashes.sort_by_key(|it| {
        let is_odd = it.token.is_some_and(|token| token <= TokenId::ERROR);
        let culprit = &grammar.productions[it.culprit()];
        let spelling = (culprit.rule, culprit.alternative, culprit.symbols.len());
        (it.token.is_some(), is_odd, spelling, it.sides[1], it.token)
    });
}

fn merge_operators(operators: &Operators, groups: Map<Key, Vec<Clash>>) -> Vec<Group> {
    let mut groups: Vec<_> = groups.into_iter().map(Group::new).collect();
    groups.sort_by_key(|group| group.place(operators.grammar));
    ladders::rekey(operators, &mut groups);
    merge_hidden(operators, groups)
}

/// One rule can hide the operators of several kinds of expression. Those groups are one.
fn merge_hidden(operators: &Operators, groups: Vec<Group>) -> Vec<Group> {
    let mut keys: Map<usize, Key> = Map::default();
    let mut merged: Map<Key, Vec<Clash>> = Map::default();
    for Group { mut key, mut clashes, .. } in groups {
        if matches!(key, Key::Operators(_)) {
            let culprits: Set<_> = clashes.iter().map(Clash::culprit).collect();
            let found = culprits.into_iter().filter_map(|id| hidden(operators, id));
            let rules = found.flat_map(|hidden| hidden.rules).collect::<Vec<_>>();
            key = rules.iter().find_map(|rule| keys.get(rule).copied()).unwrap_or(key);
            keys.extend(rules.into_iter().map(|rule| (rule, key)));
        }
        merged.entry(key).or_default().append(&mut clashes);
    }
    merged.into_iter().map(Group::new).collect()
}

/// Two alternatives that overlap cause a reduce/reduce conflict in each rule below them that they
/// share. Those groups are one.
fn merge_overlaps(grammar: &Grammar, groups: Vec<Group>, searcher: &mut Searcher) -> Vec<Group> {
    let is_endings = |group: &Group| matches!(group.key, Key::Endings(_));
    if groups.iter().filter(|group| is_endings(group)).count() < 2 {
        return groups;
    }
    let mut merged: Map<Key, Vec<Clash>> = Map::default();
    for mut group in groups {
        if is_endings(&group)
            && searcher.steps < STEPS
            && let Some(Example::Ambiguous(parses)) =
                searcher.example(&group.clashes[0], Aim::QuickProof)
            && let [a, b] = outline::parting(&parses).map(|id| grammar.productions[id].place)
            && a != b
        {
            group.key = Key::Endings([Some(a.min(b)), Some(a.max(b))]);
        }
        merged.entry(group.key).or_default().append(&mut group.clashes);
    }
    merged.into_iter().map(Group::new).collect()
}

impl Group {
    fn new((key, clashes): (Key, Vec<Clash>)) -> Self {
        Self { key, clashes, tie: None }
    }

    pub fn standing(&self) -> Standing {
        if self.tie.is_some() { Standing::Tied } else { Standing::Counted }
    }

    pub fn place(&self, grammar: &Grammar) -> Place {
        grammar.productions[self.clashes[0].culprit()].place
    }

    /// Each once, in order.
    pub fn tokens(&self) -> Vec<TokenId> {
        let tokens: Set<_> = self.clashes.iter().filter_map(|it| it.token).collect();
        tokens.into_iter().collect()
    }
}

/// The shortcut of the method that is to blame, if one is. `lalr` has the same states as the table.
fn artefact(
    method: Method,
    lalr: Option<&Automaton>,
    searcher: &mut Searcher,
    clash: &Clash,
) -> Option<Cause> {
    let (&Site::State(state), Some(token)) = (&clash.site, clash.token) else { return None };
    let mut reductions = lalr.iter().flat_map(|lalr| &lalr.states[state].reductions);
    if reductions
        .any(|it| clash.sides.contains(&Some(it.production)) && !it.lookahead.contains(token))
    {
        return Some(Cause::FollowSets);
    }
    // Merging states never makes a shift/reduce conflict.
    let may_be =
        clash.kind == Kind::ReduceReduce && method != Method::Lr1 && searcher.steps < STEPS;
    (may_be && searcher.is_spurious(clash)).then_some(Cause::MergedStates)
}

/// Whether the production's alternative ends with `";"?`, in a grammar that can see line breaks.
pub fn has_optional_end(written: &written::Grammar, grammar: &Grammar, id: ProductionId) -> bool {
    let last = written.alternative(grammar.productions[id].alternative).parts.last();
    written.input != Input::Tokens && last.is_some_and(|part| part.expr.to_string() == r#"";"?"#)
}

fn shifting_key(grammar: &Grammar, operators: &Operators, clash: &Clash) -> Key {
    if clash.kind == Kind::ReduceReduce {
        return Key::Endings(clash.signature(grammar).2);
    }
    let operand = operators.last_operand(clash.culprit());
    match operand
        .filter(|&rule| clash.token.is_some_and(|it| operators.continuations(rule).contains(it)))
    {
        Some(rule) => Key::Operators(rule),
        None => Key::Ending(grammar.productions[clash.culprit()].place),
    }
}

fn predictive_key(grammar: &Grammar, table: &ll::Table, clash: &Clash) -> Key {
    let (decision, winner) = match &clash.site {
        &Site::Decision(decision, [winner, _]) => (decision, winner),
        Site::Cycle(cycle) => return Key::Cycle(cycle[0]),
        Site::State(_) | Site::Relations => unreachable!("a predictive table has no states"),
    };

    if let Some(cycle) = table.left_recursions.iter().find(|cycle| cycle.contains(&decision)) {
        Key::Cycle(cycle[0])
    } else if clash.kind == Kind::FirstFirst {
        Key::Prefix(decision, winner)
    } else {
        Key::Optional(grammar.productions[clash.culprit()].place)
    }
}
