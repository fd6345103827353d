//! Proposes levels for the operators that lack them.
//!
//! What the grammar says comes first: a token goes on the level that its own alternative has, and an
//! alternative on that of its operator. The rest are fitted in where most languages have them.

use super::proposals::Series;
use super::ranks::{self, Rank};
use crate::Edit;
use crate::gaps::{Contest, Gaps, operator_level};
use crate::operators::{Operators, last_token};
use crate::words::Words;
use parsegen_core::grammar::{LevelId, Production, ProductionId, TokenId};
use parsegen_core::util::{Id, Map, Set};
use parsegen_core::written::Associativity::{Left, Unspecified};
use parsegen_core::written::{AlternativeId, Expr};

pub fn proposals(words: Words, gaps: &Gaps) -> Series {
    let operators = gaps.operators();
    let (tokens, productions, names, marked) = Default::default();
    let known = known_ranks(&operators, gaps);
    let mut plan = Plan { words, gaps, operators, known, tokens, productions, names, marked };
    gaps.contests.iter().for_each(|&contest| plan.place_token(contest));
    gaps.contests.iter().for_each(|contest| plan.place_production(contest.production));
    // An alternative cannot take a second `#[prec]`.
    let is_possible =
        plan.marked.keys().all(|&id| words.written.alternative(id).precedence.is_none());
    let edits = [plan.levels(), plan.associativities(), plan.marks(), gaps.inlinings.clone()];
    Vec::from_iter(Some(edits.concat()).filter(|edits| is_possible && !edits.is_empty()))
}

/// A name that no rule, token or level has.
pub fn fresh_name(words: Words, wanted: &str) -> Expr {
    let written = words.written;
    let members = written.levels.iter().flat_map(|level| &level.members).map(Expr::to_string);
    let taken: Set<String> = (written.rules.iter().map(|rule| rule.name.text.clone()))
        .chain(written.tokens.iter().filter_map(|token| token.name.clone()))
        .chain(members)
        .collect();
    let mut name = wanted.to_owned();
    while taken.contains(&name) {
        name.push('_');
    }
    Expr::name(written.place, name)
}

/// The level that something is to stand on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Slot {
    Old(LevelId),
    New(Rank),
}

struct Plan<'a> {
    words: Words<'a>,
    gaps: &'a Gaps,
    operators: Operators<'a>,
    /// For each level of the grammar, the rank of its operators.
    known: Vec<Option<Rank>>,
    tokens: Map<TokenId, Slot>,
    productions: Map<ProductionId, Slot>,
    /// The new names for `#[prec]`, and the alternatives that get one.
    names: Map<Slot, Expr>,
    marked: Map<AlternativeId, Expr>,
}

impl Plan<'_> {
    fn place_token(&mut self, contest: Contest) {
        let Contest { operand, token, .. } = contest;
        if self.tokens.contains_key(&token) {
            return;
        }
        let own = self.gaps.grammar.tokens[token].level;
        let slot = match own.or_else(|| operator_level(&self.operators, contest)) {
            Some(level) => Slot::Old(level),
            None => self.slot_for(ranks::of_token(&self.operators, operand, token)),
        };
        self.tokens.insert(token, slot);
    }

    /// Gives the production a level through its last token, or else by `#[prec]`.
    fn place_production(&mut self, id: ProductionId) {
        let grammar = &self.gaps.grammar;
        let production = &grammar.productions[id];
        if self.productions.contains_key(&id) {
            return;
        }
        if let Some(level) = production.level {
            self.productions.insert(id, Slot::Old(level));
            return;
        }
        let rank =
            ranks::of_production(&self.operators, id).into_iter().map(|(_, rank)| rank).max();
        let rank = rank.unwrap_or(Rank::Unknown);
        let slot = self.slot_of_operator(id).unwrap_or_else(|| self.slot_for(rank));
        self.productions.insert(id, slot);
        if let Some(last) = last_token(grammar, production)
            && grammar.tokens[last].level.is_none()
            && !ranks::is_bracket(grammar, last)
            && *self.tokens.entry(last).or_insert(slot) == slot
        {
            return;
        }
        let first = production.symbols.iter().find_map(|symbol| symbol.token());
        let name = match rank {
            Rank::Application => "APPLY",
            Rank::Prefix if first.is_some_and(|it| crate::word(grammar, it) == "-") => "NEG",
            Rank::Prefix | Rank::Not => "PREFIX",
            Rank::Keyword => "LOOSEST",
            _ => "INFIX",
        };
        let name = self.name_for(slot, name);
        self.marked.entry(self.bearer(production)).or_insert(name);
    }

    /// The slot of the `"?"` in `e "?" e ":" e`.
    fn slot_of_operator(&self, id: ProductionId) -> Option<Slot> {
        let first = &self.operators.suffix(id)?.first;
        let token = first.iter().next().filter(|_| first.len() == 1)?;
        let own = self.gaps.grammar.tokens[token].level;
        own.map(Slot::Old).or(self.tokens.get(&token).copied())
    }

    fn slot_for(&self, rank: Rank) -> Slot {
        let same = self.known.iter().position(|&known| known == Some(rank));
        same.map_or(Slot::New(rank), |index| Slot::Old(LevelId::new(index)))
    }

    fn name_for(&mut self, slot: Slot, wanted: &str) -> Expr {
        let is_taken =
            |name: &Expr| self.names.values().any(|it| it.to_string() == name.to_string());
        let mut name = fresh_name(self.words, wanted);
        while is_taken(&name) {
            name = fresh_name(self.words, &format!("{name}_"));
        }
        self.names.entry(slot).or_insert(name).clone()
    }

    /// The alternative whose `#[prec]` would give the production its level. For an inlined operator
    /// that is the operator's own, so that the others keep theirs, unless it is used twice.
    fn bearer(&self, production: &Production) -> AlternativeId {
        if self.gaps.inlinings.is_empty() {
            return production.alternative;
        }
        let before = &self.words.grammar.productions;
        let last = last_token(&self.gaps.grammar, production);
        let uses = self.gaps.hidden.iter().flat_map(|(&user, hidden)| {
            hidden.operators.iter().map(move |&operator| (&before[user], &before[operator]))
        });
        let own = uses.clone().find(|(user, operator)| {
            user.place == production.place && last_token(self.words.grammar, operator) == last
        });
        let is_shared =
            |place| uses.clone().any(|it| it.1.place == place && it.0.place != production.place);
        match own {
            Some((_, operator)) if !is_shared(operator.place) => operator.alternative,
            _ => production.alternative,
        }
    }

    /// Fits the new levels and members in among those that the grammar has.
    fn levels(&self) -> Vec<Edit> {
        let mut members: Map<Slot, Vec<Expr>> = Map::default();
        for (&token, &slot) in &self.tokens {
            if self.gaps.grammar.tokens[token].level.is_none() {
                members.entry(slot).or_default().push(self.words.mention(token));
            }
        }
        for (&slot, name) in &self.names {
            members.entry(slot).or_default().push(name.clone());
        }
        members.sort_keys();
        let edit = |(slot, members)| match slot {
            Slot::Old(level) => Edit::JoinLevel(LevelId::index(level), members),
            Slot::New(Rank::Keyword) => Edit::AddLevel(0, Unspecified, members),
            Slot::New(rank) => Edit::AddLevel(self.position(rank), rank.associativity(), members),
        };
        members.into_iter().map(edit).collect()
    }

    /// Just before the first tighter level that comes after all the looser ones.
    fn position(&self, rank: Rank) -> usize {
        let looser = self.known.iter().rposition(|it| it.is_some_and(|it| it < rank));
        let mut rest = looser.map_or(0, |index| index + 1)..self.known.len();
        rest.find(|&index| self.known[index].is_some()).unwrap_or(self.known.len())
    }

    /// A `precedence` line needs an associativity once both sides of a conflict stand on it.
    fn associativities(&self) -> Vec<Edit> {
        let mut tied: Map<LevelId, Rank> = Map::default();
        for &Contest { production, operand, token } in &self.gaps.contests {
            if let Slot::Old(level) = self.tokens[&token]
                && self.productions[&production] == Slot::Old(level)
                && self.gaps.grammar.levels[level] == Unspecified
            {
                tied.entry(level)
                    .or_insert_with(|| ranks::of_token(&self.operators, operand, token));
            }
        }
        let edit = |(level, rank): (LevelId, Rank)| match rank.associativity() {
            Unspecified => Edit::Associate(level.index(), Left),
            usual => Edit::Associate(level.index(), usual),
        };
        tied.into_iter().map(edit).collect()
    }

    fn marks(&self) -> Vec<Edit> {
        self.marked.iter().map(|(&id, name)| Edit::Prec(id, name.clone())).collect()
    }
}

/// For each level, the rank of the operators on it. Infix and postfix ones come first, since `- e`
/// merely borrows the level of `e - e`. Last come tokens that are no operators here.
fn known_ranks(operators: &Operators, gaps: &Gaps) -> Vec<Option<Rank>> {
    let grammar = &gaps.grammar;
    let operands: Set<_> = gaps.contests.iter().map(|contest| contest.operand).collect();
    let mut found: Vec<(Option<LevelId>, Rank)> = Vec::new();
    for &operand in &operands {
        for token in operators.continuations(operand) {
            let level =
                grammar.tokens[token].level.or_else(|| operators.started_by(operand, token)?.level);
            found.push((level, ranks::of_token(operators, operand, token)));
        }
    }
    for id in grammar.production_ids() {
        if operators.last_operand(id).is_some_and(|operand| operands.contains(&operand)) {
            let ranks = ranks::of_production(operators, id).into_iter();
            found.extend(ranks.map(|(_, rank)| (grammar.productions[id].level, rank)));
        }
    }
    for token in grammar.token_ids() {
        found.extend(ranks::custom(grammar, token).map(|rank| (grammar.tokens[token].level, rank)));
    }
    let mut known = vec![None; grammar.levels.len()];
    for (level, rank) in found {
        if let Some(level) = level.filter(|_| rank != Rank::Unknown) {
            known[level].get_or_insert(rank);
        }
    }
    known
}
