//! The edits that are worth trying for each cause.

use super::{forks, levels};
use crate::group::Key;
use crate::outline::Outline;
use crate::words::{Words, is_midrule};
use crate::{Case, Edit, Kind};
use parsegen_core::analysis::Analysis;
use parsegen_core::grammar::{Grammar, Production, RuleId, RuleKind, TokenId};
use parsegen_core::method::{Method, Table};
use parsegen_core::util::{Map, Set};
use parsegen_core::written::{AlternativeId, Associativity, Dialect};

/// Ways to do much the same thing, the mildest first. Only the first that works is offered.
pub type Series = Vec<Vec<Edit>>;

/// Canonical LR(1) is too slow to try on a grammar with more productions.
const SMALL: usize = 200;

pub fn proposals(words: Words, analysis: &Analysis, case: Case) -> Vec<Series> {
    let mut all = by_cause(words, analysis, case);
    // grmtools has no `%precedence`. Where nothing ties, `%nonassoc` does the same.
    if words.written.dialect == Dialect::Grmtools {
        for edit in all.iter_mut().flatten().flatten() {
            if let Edit::AddLevel(_, associativity @ Associativity::Unspecified, _) = edit {
                *associativity = Associativity::Nonassoc;
            }
        }
    }
    all
}

fn by_cause(words: Words, analysis: &Analysis, case: Case) -> Vec<Series> {
    if let Some(gaps) = case.gaps {
        return vec![levels::proposals(words, gaps)];
    }
    let is_lr = !matches!(analysis.table, Table::Ll(_));
    let is_ambiguous = case.conflict.is_ambiguous();
    let mut all = match case.group.key {
        Key::Spurious(_) | Key::Relations => return vec![stronger(words)],
        _ if !is_lr && (!is_ambiguous || !words.written.levels.is_empty()) => {
            vec![vec![vec![Edit::Method(Method::Ll1Rewrite)]], stronger(words)]
        }
        _ if is_ambiguous => vec![duplicate(words, case)],
        _ => vec![inlinings(words, case)],
    };
    if words.is_macro() || words.grammar.productions.len() <= SMALL {
        all.extend(forks::proposals(words, analysis, case));
    }
    if matches!(case.conflict.kind, Kind::ShiftReduce | Kind::FirstFollow) {
        all.push(
            shift(words, case)
                .filter(|_| is_lr || words.is_macro())
                .into_iter()
                .collect::<Vec<_>>(),
        );
    }
    all
}

/// The LR methods that are stronger than the grammar's own, the weakest first.
fn stronger(words: Words) -> Series {
    let ladder = [Method::Lr0, Method::Slr, Method::Lalr, Method::Ielr, Method::Lr1];
    let own = ladder.iter().position(|&method| method == words.written.method);
    let is_small = words.grammar.productions.len() <= SMALL;
    let methods = ladder.into_iter().skip(own.map_or(0, |index| index + 1));
    let is_worth = |method: &Method| match method {
        // LR(0) is for the classroom: a program's grammar outgrows it with the next alternative.
        Method::Lr0 => is_small && !words.is_macro(),
        // Only among the LR methods can this mend a conflict that IELR leaves.
        Method::Lr1 => is_small && own.is_some(),
        _ => true,
    };
    methods.filter(is_worth).map(|method| vec![Edit::Method(method)]).collect()
}

/// Lets the token be read wherever the group's alternative could end.
fn shift(words: Words, Case { group, .. }: Case) -> Option<Vec<Edit>> {
    let Words { grammar, written, .. } = words;
    let tokens = group.tokens();
    if tokens.contains(&TokenId::END) {
        return None;
    }
    let production = &grammar.productions[group.clashes[0].culprit()];
    if is_midrule(&grammar.rules[production.rule].name) {
        return None;
    }
    let mentions =
        |tokens: Vec<TokenId>| tokens.into_iter().map(|it| words.mention(it)).collect::<Vec<_>>();
    if words.is_macro() {
        let mut wanted: Map<AlternativeId, Set<TokenId>> = Map::default();
        for clash in &group.clashes {
            let id = grammar.productions[clash.culprit()].alternative;
            wanted.entry(id).or_default().extend(clash.token);
        }
        let edit = |(id, tokens)| Edit::Shift(id, mentions(Vec::from_iter::<Set<_>>(tokens)));
        return Some(wanted.into_iter().map(edit).collect());
    }
    let mut edits = Vec::new();
    if production.level.is_none() {
        let token = identifier(&grammar.tokens[tokens[0]].name).filter(|_| tokens.len() == 1);
        let name = token
            .map(|token| format!("LOWER_THAN_{token}"))
            .or_else(|| {
                Some(format!("END_OF_{}", identifier(&grammar.rules[production.rule].name)?))
            })
            .unwrap_or_else(|| "LOOSEST".to_owned());
        let level = levels::fresh_name(words, &name);
        edits.push(Edit::AddLevel(0, Associativity::Unspecified, vec![level.clone()]));
        edits.push(Edit::Prec(production.alternative, level));
    }
    let bare =
        tokens.into_iter().filter(|&it| grammar.tokens[it].level.is_none()).collect::<Vec<_>>();
    if !bare.is_empty() {
        let index =
            production.level.map_or(0, |level| level.0 as usize + 1).min(written.levels.len());
        edits.push(Edit::AddLevel(index, Associativity::Unspecified, mentions(bare)));
    }
    Some(edits).filter(|edits| !edits.is_empty())
}

/// The name in capitals, if it is a word.
fn identifier(name: &str) -> Option<String> {
    let name = name.trim_matches(['"', '\'']);
    let is_word = !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    is_word.then(|| name.to_uppercase())
}

/// Removes the second of two alternatives that are written alike.
fn duplicate(words: Words, case: Case) -> Series {
    let [Some(first), Some(second)] = case.group.clashes[0].sides else { return Vec::new() };
    let [first, second] = [first, second].map(|id| words.grammar.productions[id].alternative);
    let text = |id: AlternativeId| words.written.alternative(id).to_string();
    let is_repeat = first != second && first.rule == second.rule && text(first) == text(second);
    is_repeat.then(|| vec![Edit::Remove(second)]).into_iter().collect()
}

/// An inlined rule need not be ended at all, which puts the choice off. If that only moves the
/// conflict to the rules around it that end at the same point, those are inlined too.
fn inlinings(words: Words, case: Case) -> Series {
    let (grammar, clash) = (words.grammar, &case.group.clashes[0]);
    let parses = case.conflict.example.iter().flat_map(|example| example.parses());
    let mut chains: Vec<Vec<RuleId>> = Vec::new();
    for (side, parse) in parses.enumerate().filter(|&(side, _)| clash.sides[side].is_some()) {
        let outline = Outline::new(grammar, parse);
        let around = outline.chosen(clash, side).into_iter().flat_map(|it| outline.ancestors(it));
        let ending = around.take_while(|node| node.end == parse.point).take(4);
        chains
            .push(ending.map(|node| grammar.productions[node.production].rule).collect::<Vec<_>>());
    }
    let deepest = chains.iter().map(Vec::len).max().unwrap_or(0);
    let upto = |depth| {
        let layer = |index: usize| chains.iter().filter_map(move |chain| chain.get(index).copied());
        (0..depth).flat_map(layer).collect::<Set<_>>()
    };
    let edit = |&rule: &RuleId| match grammar.rules[rule].kind {
        RuleKind::Written(index) if !is_midrule(&grammar.rules[rule].name) => {
            Some(Edit::Inline(index))
        }
        _ => None,
    };
    let sets = (1..=deepest).map(upto).filter(|rules| stays_small(grammar, rules));
    sets.filter_map(|rules| rules.iter().map(edit).collect()).collect()
}

/// Whether inlining the rules, inner ones first, would at most double the grammar.
fn stays_small(grammar: &Grammar, rules: &Set<RuleId>) -> bool {
    let mut spellings: Map<RuleId, usize> = Map::default();
    let count = |spellings: &Map<RuleId, usize>, production: &Production| {
        let inlined = production.symbols.iter().filter_map(|it| spellings.get(&it.rule()?));
        inlined.fold(1_usize, |product, &count| product.saturating_mul(count).min(1 << 20))
    };
    for &rule in rules {
        let productions =
            grammar.rules[rule].productions.iter().map(|&id| &grammar.productions[id]);
        spellings.insert(rule, productions.map(|it| count(&spellings, it)).sum());
    }
    let total: usize = grammar.productions.iter().map(|it| count(&spellings, it)).sum();
    total <= 2 * grammar.productions.len() + 100
}
