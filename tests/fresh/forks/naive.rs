//! A parser that tries every way to cut a text, and keeps the heaviest.

use std::collections::BTreeSet;

use parsegen_core::util::Map;

/// A digit is a rule, and a letter a token. The entry is `0`.
pub type Symbol = u8;
pub const TOKENS: &[Symbol] = b"abc";

pub struct Production {
    pub rule: Symbol,
    pub symbols: Vec<Symbol>,
    pub weight: usize,
}

impl Production {
    /// A lone rule has no action, so that the parser may climb past it.
    pub fn has_action(&self) -> bool {
        !matches!(self.symbols[..], [b'0'..=b'9'])
    }
}

#[derive(Clone, Default)]
struct Best {
    weight: usize,
    is_tied: bool,
    /// Its tokens and productions, in the order of their actions.
    moves: String,
}

type Chart = Map<(Symbol, usize, usize), Best>;

/// The moves of the best tree, or else what the error says.
pub fn outcome(productions: &[Production], text: &[u8]) -> String {
    let whole = &chart(productions, text);
    match whole.get(&(b'0', 0, text.len())) {
        Some(Best { is_tied: true, .. }) => return "ambiguous".into(),
        Some(best) => return best.moves.clone(),
        None => {}
    }
    let offset = (1..=text.len()).take_while(|&end| is_prefix(productions, whole, end)).count();
    let fits = |&&token: &&u8| {
        is_prefix(
            productions,
            &chart(productions, &[&text[..offset], &[token]].concat()),
            offset + 1,
        )
    };
    let tokens: String = TOKENS.iter().filter(fits).map(|&it| it as char).collect();
    let end = if whole.contains_key(&(b'0', 0, offset)) { "$" } else { "" };
    format!("error at {offset}: {end}{tokens}")
}

fn chart(productions: &[Production], text: &[u8]) -> Chart {
    let token = |(at, &it): (usize, &u8)| {
        ((it, at, at + 1), Best { moves: format!("{} ", it as char), ..Best::default() })
    };
    let mut chart: Chart = text.iter().enumerate().map(token).collect();
    let rules: BTreeSet<Symbol> = productions.iter().map(|it| it.rule).collect();
    for length in 0..=text.len() {
        for (start, end) in (0..).zip(length..=text.len()) {
            // One rule may be another as a whole, but never itself.
            for &rule in rules.iter().cycle().take(rules.len() * rules.len()) {
                let own = productions.iter().enumerate().filter(|it| it.1.rule == rule);
                let trees = own.filter_map(|(index, it)| {
                    let moves = it.has_action().then(|| format!("{index}@{start}..{end} "));
                    let last = Best {
                        weight: it.weight,
                        is_tied: false,
                        moves: moves.unwrap_or_default(),
                    };
                    Some(join(&row(&chart, &it.symbols, start, end)?, &last))
                });
                let best = trees.reduce(better);
                chart.extend(best.map(|best| ((rule, start, end), best)));
            }
        }
    }
    chart
}

fn row(chart: &Chart, symbols: &[Symbol], start: usize, end: usize) -> Option<Best> {
    let [first, rest @ ..] = symbols else { return (start == end).then(Best::default) };
    let cut = |at| Some(join(chart.get(&(*first, start, at))?, &row(chart, rest, at, end)?));
    (start..=end).filter_map(cut).reduce(better)
}

fn join(a: &Best, b: &Best) -> Best {
    Best {
        weight: a.weight + b.weight,
        is_tied: a.is_tied || b.is_tied,
        moves: a.moves.clone() + &b.moves,
    }
}

fn better(a: Best, b: Best) -> Best {
    let is_tied = a.weight == b.weight;
    let best = if a.weight < b.weight { b } else { a };
    Best { is_tied: is_tied || best.is_tied, ..best }
}

/// Whether some sentence starts with the chart's text up to `end`. Every rule must match something.
fn is_prefix(productions: &[Production], chart: &Chart, end: usize) -> bool {
    // The symbols that can match all from an offset on, and perhaps more.
    let mut open: BTreeSet<(Symbol, usize)> =
        chart.keys().filter(|it| it.2 == end).map(|it| (it.0, it.1)).collect();
    loop {
        let count = open.len();
        for (Production { rule, symbols, .. }, start) in
            productions.iter().flat_map(|it| (0..end).map(move |start| (it, start)))
        {
            let mut cuts =
                (0..symbols.len()).flat_map(|index| (start..end).map(move |at| (index, at)));
            if cuts.any(|(index, at)| {
                open.contains(&(symbols[index], at))
                    && row(chart, &symbols[..index], start, at).is_some()
            }) {
                open.insert((*rule, start));
            }
        }
        if open.len() == count {
            return open.contains(&(b'0', 0));
        }
    }
}
