//! Gives `@L` and `@R` LALRPOP's values where they stand beside each other, or beside an option.
//!
//! LALRPOP writes locations and options out, one kind after another. What is written out as nothing runs from
//! the end of its left neighbour to the start of its right one, among those that are still there. `@L` is the
//! end of that stretch, and `@R` its start. So in `A @L B? C` without a `B`, `@L` is where `A` ends.

use std::ops::Range;

use parsegen_core::util::{Map, Set};
use parsegen_core::written::Side;

use super::Problem;
use super::syntax::{Alternative, Fallback, File, Part, Pick, Rule, Symbol, SymbolKind};

/// Changes the sides of locations, and gives them fallbacks. Returns a warning for each that it cannot settle.
pub fn settle(file: &mut File) -> Vec<Problem> {
    let (inlining, mut tasks) = (Inlining::of(file), Vec::new());
    for rule in file.rules_mut() {
        let parameters = rule.parameters.clone();
        for alternative in rule.alternatives.all.iter_mut().map(|noted| &mut noted.it) {
            for gap in gaps(&alternative.parts, &inlining) {
                tasks.extend(settle_gap(alternative, gap, &parameters, &inlining));
            }
        }
    }
    tasks
}

/// What LALRPOP writes out, each as it is spelled.
struct Inlining {
    order: Set<String>,
    /// The `#[inline]` rules that can be written out as no symbol at all.
    vanishing: Set<String>,
}

impl Inlining {
    /// It goes by their spelling, and takes what one holds before that one.
    fn of(file: &File) -> Self {
        let rules = file.rules().filter(|it| it.0.attribute("inline").is_some());
        let rules: Map<&str, &Rule> = rules.map(|it| (it.1.name.as_str(), it.1)).collect();
        let mut this = Self { order: Set::default(), vanishing: Set::default() };
        while let Some(rule) = rules.values().find(|rule| {
            let is_empty = |it: &Alternative| it.parts.iter().all(|it| this.may_vanish(&it.symbol));
            !this.vanishing.contains(&rule.name) && rule.alternatives.iter().any(is_empty)
        }) {
            this.vanishing.insert(rule.name.clone());
        }
        let mut symbols: Vec<&Symbol> = file.rules().flat_map(|it| it.1.symbols()).collect();
        symbols.sort_by_cached_key(|symbol| symbol.to_string());
        // Each comes off the stack twice: to add what it holds, and to take its place.
        let mut stack: Vec<(&Symbol, bool)> = symbols.iter().rev().map(|&it| (it, false)).collect();
        let mut seen = Set::default();
        while let Some((symbol, is_due)) = stack.pop() {
            if is_due {
                this.order.insert(symbol.to_string());
            } else if seen.insert(symbol.to_string()) {
                stack.push((symbol, true));
                stack.extend(written_out_in(symbol, &rules).into_iter().map(|it| (it, false)));
            }
        }
        this
    }

    fn may_vanish(&self, symbol: &Symbol) -> bool {
        match &symbol.kind {
            SymbolKind::Repeat(_, mark) => *mark != '+',
            SymbolKind::Location(_) => true,
            SymbolKind::Group(parts) => parts.iter().all(|part| self.may_vanish(&part.symbol)),
            SymbolKind::Name { name, .. } => self.vanishing.contains(name),
            SymbolKind::Quoted(_) | SymbolKind::Error => false,
        }
    }

    /// The side that the location at `index` gives, if nothing in `row` has matched a token.
    fn side(&self, row: &[Part], mut index: usize, mut side: Side) -> Side {
        let turn = |index: usize| self.order.get_index_of(&row[index].symbol.to_string());
        loop {
            let is_still_there = |other: &usize| turn(*other) > turn(index);
            let (neighbour, its_side) = match side {
                Side::NextStart => ((index + 1..row.len()).find(is_still_there), Side::LastEnd),
                Side::LastEnd => ((0..index).rfind(is_still_there), Side::NextStart),
            };
            let Some(neighbour) = neighbour else { return side };
            (index, side) = (neighbour, its_side);
        }
    }
}

fn written_out_in<'s>(symbol: &'s Symbol, rules: &Map<&str, &'s Rule>) -> Vec<&'s Symbol> {
    match &symbol.kind {
        SymbolKind::Group(_) | SymbolKind::Repeat(_, '?') => symbol.children(),
        SymbolKind::Name { name, .. } => {
            let alternatives =
                rules.get(name.as_str()).into_iter().flat_map(|it| it.alternatives.iter());
            alternatives.flat_map(|it| &it.parts).map(|it| &it.symbol).collect()
        }
        _ => Vec::new(),
    }
}

/// The longest rows of parts that may all vanish.
fn gaps(parts: &[Part], inlining: &Inlining) -> Vec<Range<usize>> {
    let mut start = 0;
    let rows = parts.split(|part| !inlining.may_vanish(&part.symbol));
    rows.map(|row| {
        let gap = start..start + row.len();
        start = gap.end + 1;
        gap
    })
    .collect()
}

fn settle_gap(
    alternative: &mut Alternative,
    gap: Range<usize>,
    parameters: &[String],
    inlining: &Inlining,
) -> Vec<Problem> {
    let (parts, mut tasks) = (alternative.parts.clone(), Vec::new());
    let side_of = |index: usize| match parts[index].symbol.kind {
        SymbolKind::Location(side) => Some(side),
        _ => None,
    };
    let options: Vec<usize> = gap.clone().filter(|&index| side_of(index).is_none()).collect();
    for (index, own) in gap.clone().filter_map(|index| Some((index, side_of(index)?))) {
        // The side for each row round it that can be empty. At an end of the alternative, both are the same.
        let starts = [gap.start].into_iter().chain(options.iter().map(|it| it + 1));
        let ends = options.iter().copied().chain([gap.end]);
        let ends: Vec<usize> = ends.filter(|&end| index < end && end < parts.len()).collect();
        let rows = starts.filter(|&start| 0 < start && start <= index);
        let rows = rows.flat_map(|start| ends.iter().map(move |&end| start..end));
        let sides =
            rows.map(|row| (inlining.side(&parts[row.clone()], index - row.start, own), row));
        let mut sides: Vec<(Side, Range<usize>)> = sides.take(MAX_ROWS).collect();
        sides.sort_by_key(|it| it.1.len());
        let Some(&(usual, _)) = sides.first() else { continue };
        alternative.parts[index].symbol.kind = SymbolKind::Location(usual);

        let is_unknown = |&option: &usize| {
            let mut inside = Vec::new();
            parts[option].symbol.add_to(&mut inside);
            // Where an argument stands in the order is not known here.
            inside
                .iter()
                .filter_map(|it| it.name())
                .any(|name| parameters.iter().any(|it| it == name))
        };
        let is_known = sides.len() == 1 || !options.iter().any(is_unknown);
        let other = sides.iter().find(|it| it.0 != usual);
        match (other, &options[..]) {
            (None, _) if is_known => {}
            (Some(&(side, _)), &[option]) if is_known && is_repeat(&parts[option]) => {
                alternative.fallbacks.push(Fallback { location: index, option, side });
            }
            _ if parts[index].pick == Pick::None
                && parts.iter().any(|it| it.pick != Pick::None) => {}
            _ => tasks.push(doubt(&parts[index].symbol, usual)),
        }
    }
    tasks
}

/// Enough for eight options on each side of a location.
const MAX_ROWS: usize = 81;

fn is_repeat(part: &Part) -> bool {
    matches!(part.symbol.kind, SymbolKind::Repeat(..))
}

fn doubt(location: &Symbol, side: Side) -> Problem {
    let (ours, theirs) = match side {
        Side::NextStart => ("the next token starts", "the last one ends"),
        Side::LastEnd => ("the last token ends", "the next one starts"),
    };
    let title = format!(
        "this now gives where {ours}; if a part beside it matches nothing, LALRPOP may give where {theirs}"
    );
    let help = "the two differ by the white space between the tokens, so an empty span may be backwards\n\
        to choose in the action, bind both `last_end` and `next_start`";
    Problem::new(&location.range, title).help(help)
}
