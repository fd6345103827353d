//! Proposes precedence levels for operators that have none, in the order that most languages use.

use super::proposals::Series;
use crate::Edit;
use crate::group::Group;
use crate::operators::Operators;
use crate::words::Words;
use parsegen_core::analysis::Analysis;
use parsegen_core::grammar::{
    Grammar, Production, ProductionId, RuleId, RuleKind, Symbol, TokenId,
};

use parsegen_core::util::{Id, Map, Set};
use parsegen_core::written::Associativity::{self, Left, Right, Unspecified};
use parsegen_core::written::Expr;

/// The customary levels, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Rank {
    /// `let … in e`, which takes all that it can.
    Keyword,
    Sequence,
    Assignment,
    Condition,
    Or,
    And,
    Not,
    Equality,
    Comparison,
    BitOr,
    BitAnd,
    Shift,
    Unknown,
    Sum,
    Product,
    Prefix,
    Power,
    /// `f x`.
    Application,
    Postfix,
}

const CUSTOM: [(Rank, &str); 14] = [
    (Rank::Sequence, ", ; comma semicolon"),
    (Rank::Assignment, "= := += -= *= /= %= -> => <- assign arrow"),
    (Rank::Condition, "? question"),
    (Rank::Or, "|| ∨ or oror"),
    (Rank::And, "&& ∧ and andand"),
    (Rank::Not, "not ¬"),
    (Rank::Equality, "== != ~= <> === !== eq ne neq eqeq"),
    (Rank::Comparison, "< > <= >= lt gt le ge"),
    (Rank::BitOr, "| pipe"),
    (Rank::BitAnd, "& amp"),
    (Rank::Shift, "<< >> shl shr"),
    (Rank::Sum, "+ - − plus minus add sub"),
    (Rank::Product, "* / % // × ÷ times star mul mult slash div divide mod percent"),
    (Rank::Power, "^ ** ↑ pow power caret"),
];

pub fn proposals(words: Words, analysis: &Analysis, group: &Group, operand: RuleId) -> Series {
    let grammar = words.grammar;
    let operators = Operators::new(grammar, &analysis.sets);
    let mut plan = Plan { words, tokens: Map::default(), names: Map::default(), edits: Vec::new() };
    let tokens = group.tokens();
    let culprits: Set<_> = group.clashes.iter().map(|clash| clash.culprit()).collect();
    for &token in &tokens {
        let carries_on = |id| {
            operators.first_operand(id) == Some(operand)
                && grammar.productions[id].symbols[1] == Symbol::Token(token)
        };
        let is_open = |id: ProductionId| {
            grammar.productions[id].symbols.last().is_some_and(|it| it.rule().is_some())
        };
        let rank = match grammar.production_ids().find(|&id| carries_on(id)) {
            _ if analysis.sets.first[operand].contains(token)
                && custom(grammar, token).is_none() =>
            {
                if grammar.production_ids().any(carries_on) {
                    Rank::Postfix
                } else {
                    Rank::Application
                }
            }
            Some(id) if !is_open(id) => Rank::Postfix,
            _ => custom(grammar, token).unwrap_or(Rank::Unknown),
        };
        plan.tokens.insert(token, rank);
    }
    for &id in &culprits {
        plan.rank_production(&grammar.productions[id], operators.first_operand(id).is_some());
    }
    vec![plan.into_edits()]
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

struct Plan<'a> {
    words: Words<'a>,
    tokens: Map<TokenId, Rank>,
    /// The levels that only `#[prec]` names.
    names: Map<Rank, Expr>,
    edits: Vec<Edit>,
}

impl Plan<'_> {
    /// Sees to it that a production which ends with an operand has a level.
    fn rank_production(&mut self, production: &Production, is_infix: bool) {
        let grammar = self.words.grammar;
        if let Some(level) = production.level {
            let is_tied = self.tokens.keys().any(|&it| grammar.tokens[it].level == Some(level));
            let is_new =
                |edit: &Edit| !matches!(*edit, Edit::Associate(at, _) if at == level.index());
            if is_tied && grammar.levels[level] == Unspecified && self.edits.iter().all(is_new) {
                self.edits.push(Edit::Associate(level.index(), Left));
            }
            return;
        }
        let mut tokens = production.symbols.iter().filter_map(|symbol| symbol.token());
        let (first, last) = (tokens.clone().next(), tokens.next_back());
        let is_bracket = |token| text(grammar, token).ends_with([')', ']', '}']);
        let rank = match (first, &production.symbols[..]) {
            (None, [_, Symbol::Rule(between), _]) if self.inline(*between) => return,
            (None, [_, _]) => Rank::Application,
            (None, _) => Rank::Unknown,
            (Some(first), _) if is_infix => {
                self.tokens.get(&first).copied().unwrap_or(Rank::Unknown)
            }
            (Some(first), _) if custom(grammar, first) == Some(Rank::Not) => Rank::Not,
            (_, [_, _, _, ..]) if !last.is_some_and(is_bracket) => Rank::Keyword,
            _ => Rank::Prefix,
        };
        if let Some(last) = last.filter(|&last| !is_bracket(last))
            && *self.tokens.entry(last).or_insert(rank) == rank
        {
            return;
        }
        let name = match rank {
            Rank::Application => "APPLY",
            Rank::Prefix if first.is_some_and(|it| text(grammar, it) == "-") => "NEG",
            Rank::Prefix | Rank::Not => "PREFIX",
            Rank::Keyword => "LOOSEST",
            _ => "INFIX",
        };
        let name = self.names.entry(rank).or_insert_with(|| fresh_name(self.words, name)).clone();
        let id = production.alternative;
        if !self.edits.iter().any(|edit| matches!(*edit, Edit::Prec(other, _) if other == id)) {
            self.edits.push(Edit::Prec(id, name));
        }
    }

    /// In `e op e`, the operators' levels count only if `op` is inlined.
    fn inline(&mut self, rule: RuleId) -> bool {
        let grammar = self.words.grammar;
        let RuleKind::Written(index) = grammar.rules[rule].kind else { return false };
        let mut rows = grammar.rules[rule].productions.iter().map(|&id| &grammar.productions[id]);
        let is_operators = rows.all(|row| matches!(row.symbols[..], [Symbol::Token(_)]));
        let is_done =
            self.edits.iter().any(|edit| matches!(*edit, Edit::Inline(it) if it == index));
        if is_operators && !is_done && !grammar.rules[rule].is_substituted {
            self.edits.push(Edit::Inline(index));
        }
        is_operators
    }

    /// Fits the new levels in among those that the grammar has.
    fn into_edits(self) -> Vec<Edit> {
        let Self { words, tokens, names, edits } = self;
        let grammar = words.grammar;
        let mut known = vec![None; grammar.levels.len()];
        for token in grammar.token_ids() {
            if let Some(level) = grammar.tokens[token].level {
                known[level] = known[level].or(custom(grammar, token));
            }
        }
        let mut members: Map<Rank, Vec<Expr>> = Map::default();
        let bare = tokens.into_iter().filter(|&(token, _)| grammar.tokens[token].level.is_none());
        bare.for_each(|(token, rank)| members.entry(rank).or_default().push(words.mention(token)));
        names.into_iter().for_each(|(rank, name)| members.entry(rank).or_default().push(name));
        let mut members = members.into_iter().collect::<Vec<_>>();
        members.sort_by_key(|level| level.0);
        let levels = members.into_iter().map(|(rank, members)| {
            let same = known.iter().position(|&it| it == Some(rank));
            let tighter = known.iter().position(|it| it.is_some_and(|it| it > rank));
            match same.filter(|&index| grammar.levels[index] != Unspecified) {
                Some(index) => Edit::JoinLevel(index, members),
                None if rank == Rank::Keyword => Edit::AddLevel(0, associativity(rank), members),
                None => {
                    Edit::AddLevel(tighter.unwrap_or(known.len()), associativity(rank), members)
                }
            }
        });
        levels.chain(edits).collect()
    }
}

fn associativity(rank: Rank) -> Associativity {
    match rank {
        Rank::Keyword | Rank::Not | Rank::Prefix | Rank::Postfix => Unspecified,
        Rank::Assignment | Rank::Condition | Rank::Power => Right,
        _ => Left,
    }
}

fn custom(grammar: &Grammar, token: TokenId) -> Option<Rank> {
    let text = text(grammar, token);
    CUSTOM.iter().find(|(_, texts)| texts.split(' ').any(|it| it == text)).map(|&(rank, _)| rank)
}

fn text(grammar: &Grammar, token: TokenId) -> String {
    crate::word(grammar, token).to_lowercase()
}
