//! What only trees, traces and recovery need.

use parsegen_core::analysis::Analysis;
use parsegen_core::grammar::{Grammar, PartSymbols, RuleId, Symbol, Textless, Token, TokenId};
use parsegen_core::method::Table;
use parsegen_core::util::{Id, graph};
use parsegen_core::{ll, lr, written};
use parsegen_runtime::__private::format::{Insertion, UNREACHABLE};

use super::Program;
use super::writer::Writer;
use crate::lexer::{Lexeme, Lexer};

pub fn pack(written: &written::Grammar, analysis: &Analysis, lexer: Option<&Lexer>) -> Vec<u8> {
    let grammar = &analysis.grammar;
    let mut out = Writer::default();
    out.texts(
        grammar
            .tokens
            .iter()
            .map(|token| &token.name)
            .chain(grammar.rules.iter().map(|rule| &rule.bare_name)),
    );
    out.each(&grammar.rules, |rule| rule.kind.is_helper().into());
    let number = |symbol: &Symbol| match *symbol {
        Symbol::Token(token) => token.0,
        Symbol::Rule(rule) => grammar.tokens.len() as u32 + rule.0,
    };
    out.lists(grammar.productions.iter().map(|production| production.symbols.iter().map(number)));

    let samples = samples(grammar, lexer);
    let insertions = grammar
        .token_ids()
        .map(|id| insertion(written, grammar, id, samples[id].is_some()))
        .collect::<Vec<_>>();
    out.each(&insertions, |&insertion| insertion as u32);
    out.texts(samples.iter().map(|sample| sample.as_deref().unwrap_or_default()));

    let mut costs: Vec<u32> =
        insertions.iter().map(|&it| if it == Insertion::Never { UNREACHABLE } else { 1 }).collect();
    costs[TokenId::END] = 0;
    match &analysis.table {
        Table::Lr(table) => write_lr(&mut out, grammar, &table.automaton, costs),
        Table::Operator(table) => write_lr(&mut out, grammar, &table.handles.automaton, costs),
        Table::Ll(table) => write_ll(&mut out, grammar, table, &costs),
    }
    out.number(grammar.used_tokens().contains(TokenId::ERROR).into());
    write_lexemes(&mut out, written, grammar, lexer);
    write_views(&mut out, written, grammar);
    out.finish()
}

fn write_lexemes(
    out: &mut Writer,
    written: &written::Grammar,
    grammar: &Grammar,
    lexer: Option<&Lexer>,
) {
    let special = lexer.map_or_else(|| vec![None], |lexer| lexer.special_lexemes(grammar));
    let name = |lexeme: &Option<&Lexeme>| written.skips[(*lexeme)?.skip?].name.as_ref();
    out.texts(special.iter().map(|it| name(it).map_or("", |name| &name.text)));
    out.each(&special, |lexeme| lexeme.map_or(0, |it| it.mode as u32));
}

fn write_views(out: &mut Writer, written: &written::Grammar, grammar: &Grammar) {
    let productions = if written.has_views { &grammar.productions[..] } else { &[] };
    let firsts = written.first_alternatives();
    out.each(productions, |it| (firsts[it.alternative.rule] + it.alternative.index) as u32);
    out.lists(productions.iter().map(|production| {
        let mut parts = vec![0; production.symbols.len()];
        for PartSymbols { part, symbols } in &production.parts {
            parts[symbols.clone()].fill(*part as u32 + 1);
        }
        parts
    }));
}

fn write_lr(out: &mut Writer, grammar: &Grammar, automaton: &lr::Automaton, mut costs: Vec<u32>) {
    let rows = |rule: RuleId| {
        grammar.rules[rule].productions.iter().map(|&id| grammar.productions[id].symbols.clone())
    };
    let best = cheapest(
        &costs,
        &grammar.rule_ids().map(|rule| rows(rule).collect::<Vec<_>>()).collect::<Vec<_>>(),
    );
    costs.extend(best.iter().map(|best| best.0));
    out.array(&costs);
    out.each(grammar.rules.iter().zip(best), |(rule, best)| rule.productions[best.1].0);
    let items = &automaton.items;
    let numbers = |&item: &lr::ItemId| [items.production[item].0, items.dot(item) as u32];
    out.lists(automaton.states.iter().map(|state| state.kernel.iter().flat_map(numbers)));
    out.array(&[]);
    out.each(&automaton.states, |state| state.shift(TokenId::ERROR).is_some().into());
}

fn write_ll(out: &mut Writer, grammar: &Grammar, table: &ll::Table, costs: &[u32]) {
    let program = Program::new(grammar, table);
    let decisions = &table.plan.decisions;
    let rows = decisions
        .iter()
        .map(|it| it.branches.iter().map(ll::Branch::symbols).collect::<Vec<_>>())
        .collect::<Vec<_>>();
    out.array(costs);
    out.each(program.branches.iter().zip(cheapest(costs, &rows)), |(positions, (cost, branch))| {
        positions.get(branch).filter(|_| cost < UNREACHABLE).copied().unwrap_or(Program::FAIL)
    });
    out.lists([[]]);
    out.each(decisions, |decision| decision.rule.0);
    let mut catches = vec![0; program.steps.len()];
    for (position, decision) in program.entrances() {
        catches[position as usize] = table.sets.first[decision].contains(TokenId::ERROR).into();
    }
    out.array(&catches);
}

/// For each rule, given as its rows of symbols: the least cost of a text, and the row that has it.
fn cheapest(token_costs: &[u32], rules: &[Vec<Vec<Symbol>>]) -> Vec<(u32, usize)> {
    let uses = |rows: &Vec<Vec<Symbol>>| {
        rows.iter().flatten().filter_map(|it| it.rule()).map(Id::index).collect::<Vec<_>>()
    };
    let mut best = vec![(UNREACHABLE, 0); rules.len()];
    for component in graph::components(&rules.iter().map(uses).collect::<Vec<_>>()) {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &rule in component.iter().rev() {
                for (index, row) in rules[rule].iter().enumerate() {
                    let mut cost = 0;
                    for &symbol in row {
                        cost += match symbol {
                            Symbol::Token(token) => token_costs[token],
                            Symbol::Rule(inner) => best[inner].0,
                        };
                        if cost >= best[rule].0 {
                            break;
                        }
                    }
                    if cost < best[rule].0 {
                        (best[rule], has_changed) = ((cost, index), true);
                    }
                }
            }
        }
    }
    best
}

/// For each token, a text that matches it. An action that relies on the pattern, say to cut quotes
/// off, can then take an inserted token like any other.
fn samples(grammar: &Grammar, lexer: Option<&Lexer>) -> Vec<Option<Vec<u8>>> {
    let Some(lexer) = lexer else { return vec![Some(Vec::new()); grammar.tokens.len()] };
    let empty = |token: &Token| token.textless.as_ref().map(|_| Vec::new());
    let mut samples: Vec<_> = grammar.tokens.iter().map(empty).collect();
    for (lexeme, sample) in lexer.lexemes.iter().zip(lexer.samples()) {
        // What a hook scans is not known here.
        if let Some(token) =
            lexeme.token.filter(|&token| lexeme.hook.is_none() && samples[token].is_none())
        {
            samples[token] = Some(sample);
        }
    }
    samples
}

fn insertion(
    written: &written::Grammar,
    grammar: &Grammar,
    id: TokenId,
    has_sample: bool,
) -> Insertion {
    let Token { declarations, literal, base, textless, .. } = &grammar.tokens[id];
    let declared = declarations.first().map(|&index| &written.tokens[index]);
    let has_stand_in = declared.is_some_and(|token| token.stand_in.is_some());
    let needs_stand_in = !has_sample
        || base.is_some()
        || declared.is_some_and(|token| {
            token.conversion.is_some() || token.variant.and(token.ty).is_some()
        });
    match literal.as_ref().map(|literal| literal.text.as_str()) {
        _ if id <= TokenId::ERROR || needs_stand_in && !has_stand_in => Insertion::Never,
        Some("," | ";") => Insertion::Separator,
        Some(":" | ")" | "]" | "}") => Insertion::Likely,
        None if matches!(textless, Some(Textless::Indent | Textless::Dedent)) => {
            Insertion::Punctuation
        }
        None if textless.is_some() => Insertion::Likely,
        Some(text) if !text.starts_with(char::is_alphabetic) => Insertion::Punctuation,
        _ => Insertion::Word,
    }
}
