//! Holds compiled parsers against a naive one, on seeded random grammars. This covers what the tests
//! of the tables cannot: the code of recipes, the express table, and tables that were turned into code.

use std::collections::BTreeSet;
use std::fmt::Write;

use fastrand::Rng;
use parsegen_compile::run::Parser;
use parsegen_core::analysis::analyze;
use parsegen_core::method::Method;

use crate::trees;

const GRAMMARS_PER_METHOD: usize = 16;
const TOKENS: [char; 4] = ['a', 'b', 'c', 'd'];
const C: &str = r#"token C: &'static str = r"[c]" => |_| "c";"#;
const SOFT_C: &str = r#"token C: &'static str = r"[cd]" => |_| "c"; soft "d" as C;"#;
const LONGEST_TEXT: usize = 6;

#[derive(Clone)]
enum Part {
    Token(char),
    Rule(usize),
    Optional(Box<Part>),
    Star(Box<Part>),
}

type Rules = Vec<Vec<Vec<Part>>>;

fn rules(rng: &mut Rng) -> Rules {
    let count = rng.usize(2..5);
    let part = |rng: &mut Rng| {
        let symbol = if rng.u8(..5) < 3 {
            Part::Token(rng.choice(TOKENS).unwrap())
        } else {
            Part::Rule(rng.usize(..count))
        };
        match rng.u8(..10) {
            0 => Part::Optional(symbol.into()),
            1 => Part::Star(symbol.into()),
            _ => symbol,
        }
    };
    let alternative = |rng: &mut Rng| (0..rng.usize(..4)).map(|_| part(rng)).collect();
    (0..count).map(|_| (0..rng.usize(1..4)).map(|_| alternative(rng)).collect()).collect()
}

/// Each rule's value is its tree, with spans, as text. A lone rule passes its value on.
fn grammar(rules: &Rules, method: Method, name: usize) -> String {
    fn spell(part: &Part) -> String {
        match part {
            Part::Token('c') => "C".into(),
            Part::Token(token) => format!("\"{token}\""),
            Part::Rule(rule) => format!("r{rule}"),
            Part::Optional(inner) => spell(inner) + "?",
            Part::Star(inner) => spell(inner) + "*",
        }
    }
    let mut out =
        format!("#[algorithm({})] #[allow(unused)] mod g{name} {{ {C} pub ", method.keyword());
    for (rule, alternatives) in rules.iter().enumerate() {
        write!(out, "rule r{rule}: String {{").unwrap();
        for parts in alternatives {
            if let [Part::Rule(only)] = parts[..] {
                write!(out, "r{only},").unwrap();
                continue;
            }
            let bound: String = parts
                .iter()
                .enumerate()
                .map(|(at, part)| format!("v{at}:{} ", spell(part)))
                .collect();
            let values: String = (0..parts.len()).map(|at| format!("&v{at},")).collect();
            write!(out, "at:span {bound} => node({rule}, at, &[{values}]),").unwrap();
        }
        out += "}";
    }
    out + "}"
}

/// Every way that `part` matches from `start`: where it ends, and its tree. `open` holds the rules
/// that were entered at each offset, to cut left recursion short.
fn matches(
    rules: &Rules,
    part: &Part,
    text: &[u8],
    start: usize,
    open: &mut Vec<(usize, usize)>,
) -> BTreeSet<(usize, String)> {
    let then = |found: BTreeSet<(usize, String)>, part: &Part, open: &mut Vec<_>| {
        let longer = |(end, tree): (usize, String)| {
            matches(rules, part, text, end, open)
                .into_iter()
                .map(move |it| (it.0, tree.clone() + &it.1))
        };
        found.into_iter().flat_map(longer).collect::<BTreeSet<_>>()
    };
    let nothing = || BTreeSet::from([(start, String::new())]);
    match part {
        Part::Token(token) => (text.get(start) == Some(&(*token as u8)))
            .then(|| (start + 1, token.to_string()))
            .into_iter()
            .collect(),
        Part::Optional(inner) => &nothing() | &then(nothing(), inner, open),
        Part::Star(inner) => {
            let (mut all, mut last) = (nothing(), nothing());
            while !last.is_empty() {
                last = then(last, inner, open);
                all.extend(last.clone());
            }
            all
        }
        &Part::Rule(rule)
            if open.iter().filter(|&&it| it == (rule, start)).count() > text.len() - start + 1 =>
        {
            BTreeSet::new()
        }
        &Part::Rule(rule) => {
            open.push((rule, start));
            let mut all = BTreeSet::new();
            for parts in &rules[rule] {
                let found = parts.iter().fold(nothing(), |found, part| then(found, part, open));
                let passes = matches!(parts[..], [Part::Rule(_)]);
                all.extend(found.into_iter().map(|(end, tree)| {
                    (end, if passes { tree } else { format!("r{rule}@{start}..{end}({tree})") })
                }));
            }
            open.pop();
            all
        }
    }
}

fn sentence(rules: &Rules, part: &Part, rng: &mut Rng, fuel: &mut usize) -> String {
    *fuel = fuel.saturating_sub(1);
    match part {
        _ if *fuel == 0 => String::new(),
        Part::Token(token) => token.to_string(),
        Part::Optional(inner) => {
            (0..rng.u8(..2)).map(|_| sentence(rules, inner, rng, fuel)).collect()
        }
        Part::Star(inner) => (0..rng.u8(..3)).map(|_| sentence(rules, inner, rng, fuel)).collect(),
        Part::Rule(rule) => rng
            .choice(&rules[*rule])
            .unwrap()
            .iter()
            .map(|part| sentence(rules, part, rng, fuel))
            .collect(),
    }
}

fn is_worth_testing(source: &str) -> bool {
    let module = parsegen_syntax::read(source.parse().unwrap());
    let analysis = analyze(&module.grammar, &mut <_>::default());
    analysis
        .is_some_and(|it| it.table.is_usable(<_>::default()) && it.grammar.productions.len() > 5)
}

/// The text with a `c` for each `d` that cannot stand where it does, in the grammar without soft keywords.
fn settle_soft_keywords(parser: &Parser, text: &str) -> String {
    let mut settled = String::new();
    for token in text.chars() {
        let longer = format!("{settled}{token}");
        let outcome = parser.parse_text(0, longer.as_bytes(), drop);
        let fits = outcome.err().is_none_or(|error| error.is_incomplete());
        settled.push(if token == 'd' && !fits { 'c' } else { token });
    }
    settled
}

fn interpreter(source: &str) -> Parser {
    let written = parsegen_syntax::read(source.parse().unwrap()).grammar;
    let compiled = parsegen_compile::compile(&written, &mut <_>::default()).unwrap();
    Parser::new(&written, &compiled.analysis, compiled.lexer.as_ref())
}

const SUPPORT: &str = r#"
trait Flat { fn flat(&self) -> String; }
impl Flat for &str { fn flat(&self) -> String { self.to_string() } }
impl Flat for String { fn flat(&self) -> String { self.clone() } }
impl<T: Flat> Flat for Option<T> { fn flat(&self) -> String { self.iter().map(T::flat).collect() } }
impl<T: Flat> Flat for Vec<T> { fn flat(&self) -> String { self.iter().map(T::flat).collect() } }
fn node(rule: u8, at: parsegen::Span, parts: &[&dyn Flat]) -> String {
    format!("r{rule}@{at:?}({})", parts.iter().map(|part| part.flat()).collect::<String>())
}
"#;

#[test]
#[ignore = "takes long to build"]
fn compiled_parsers_agree_with_a_naive_one() {
    let rng = &mut Rng::with_seed(1);
    let (mut sources, mut calls, mut wanted) = (Vec::new(), String::new(), Vec::new());
    for &method in Method::DETERMINISTIC.iter().flat_map(|method| [method; GRAMMARS_PER_METHOD]) {
        let number = sources.len();
        let with_source = |rules| (grammar(&rules, method, number), rules);
        // In half of the grammars, of either form, `d` is a soft keyword.
        let is_soft = number % 4 >= 2;
        let has_both = |source: &str| source.contains(":C") && source.contains("\"d\"");
        let (source, rules) = std::iter::repeat_with(|| rules(rng))
            .map(with_source)
            .find(|it| (!is_soft || has_both(&it.0)) && is_worth_testing(&it.0))
            .unwrap();
        let mut texts = BTreeSet::new();
        for round in 0..60 {
            let mut text = sentence(&rules, &Part::Rule(0), rng, &mut 30);
            text.truncate(LONGEST_TEXT - round % 2);
            if round % 2 == 1 {
                text.insert(rng.usize(..=text.len()), rng.choice(TOKENS).unwrap());
            }
            if is_soft {
                texts.insert(text.replace('c', "d"));
            }
            texts.insert(text);
        }
        let both = format!("g{number}::r0(text), g{number}::R0Parser::new().trace(text, drop)");
        writeln!(calls, "for text in {:?} {{ show({both}) }}", Vec::from_iter(&texts)).unwrap();
        let parser = is_soft.then(|| interpreter(&source));
        for text in texts {
            let settled =
                parser.as_ref().map_or(text.clone(), |it| settle_soft_keywords(it, &text));
            let whole = matches(&rules, &Part::Rule(0), settled.as_bytes(), 0, &mut Vec::new())
                .into_iter()
                .find(|it| it.0 == text.len());
            wanted.push((number, text, whole.map_or("error".into(), |it| it.1)));
        }
        sources.push(if is_soft { source.replace(C, SOFT_C) } else { source });
    }
    trees::check("parsers", &sources, SUPPORT, &calls, &wanted);
}
