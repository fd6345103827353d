//! Holds parsers with forks against a naive one, on seeded random grammars that have conflicts.

mod naive;

use std::collections::BTreeSet;
use std::fmt::Write;

use fastrand::Rng;
use naive::{Production, TOKENS};
use parsegen::{ErrorKind, ParseError};
use parsegen_compile::run::{Move, Parser};
use parsegen_compile::{Compiled, compile};
use parsegen_core::method::Method;
use parsegen_core::written;

use crate::{effort, trees};

const RULES: &[u8] = b"012";
const METHODS: [Method; 6] =
    [Method::Glr, Method::Lalr, Method::Glr, Method::Slr, Method::Lr1, Method::Lr0];

struct Case {
    productions: Vec<Production>,
    source: String,
    written: written::Grammar,
    compiled: Compiled,
}

/// The first random grammar whose conflicts are all forks, and that has no idle rule.
fn case(rng: &mut Rng, method: Method, name: usize) -> Case {
    loop {
        let (mut productions, heaviest) = (Vec::new(), [0, 1, 3, 50][rng.usize(..4)]);
        for &rule in RULES {
            for _ in 0..rng.usize(1..4) {
                let length = rng.usize(..4);
                let symbols = (0..length).map(|_| b"012aabbc"[rng.usize(..8)]).collect();
                productions.push(Production { rule, symbols, weight: rng.usize(..=heaviest) });
            }
        }
        let source = source(rng, &productions, method, name);
        let written = parsegen_syntax::read(source.parse().unwrap()).grammar;
        let Some(compiled) = compile(&written, &mut <_>::default()) else { continue };
        let (grammar, table) = (&compiled.analysis.grammar, &compiled.analysis.table);
        let is_whole = grammar.productions.len() == productions.len() + 1;
        let has = |token| productions.iter().any(|it| it.symbols.contains(token));
        if table.is_usable(<_>::default())
            && !table.forks().is_empty()
            && is_whole
            && TOKENS.iter().all(has)
        {
            return Case { productions, source, written, compiled };
        }
    }
}

/// Each value holds its moves, as the naive parser writes them.
fn source(rng: &mut Rng, productions: &[Production], method: Method, name: usize) -> String {
    let mut out = format!("#[algorithm({})] #[allow(unused)] mod g{name} {{", method.keyword());
    for token in TOKENS.iter().map(|&it| it as char) {
        write!(out, r#"token {token}: Value = "{token}" => |_| Value::new("{token} ".into());"#)
            .unwrap();
    }
    for &rule in RULES {
        let fork = if method != Method::Glr && rng.bool() { "#[fork]" } else { "" };
        let entry = if rule == RULES[0] { "pub" } else { "" };
        write!(out, "{fork} {entry} rule r{}: Value {{", rule as char).unwrap();
        for (index, it) in productions.iter().enumerate().filter(|it| it.1.rule == rule) {
            out.extend((it.weight > 0).then(|| format!("#[prefer({})]", it.weight)));
            if !it.has_action() {
                write!(out, " r{},", it.symbols[0] as char).unwrap();
                continue;
            }
            out += " at:span ";
            for (at, &symbol) in it.symbols.iter().enumerate() {
                let kind = if symbol.is_ascii_digit() { "r" } else { "" };
                write!(out, "v{at}:{kind}{} ", symbol as char).unwrap();
            }
            let values: String = (0..it.symbols.len()).map(|at| format!("v{at},")).collect();
            write!(out, "=> node({index}, at, vec![{values}]),").unwrap();
        }
        out += "}";
    }
    out + "}"
}

/// Sentences, and texts that nearly are.
fn texts(productions: &[Production], rng: &mut Rng, count: usize) -> BTreeSet<String> {
    let text = |round: usize| {
        let (mut text, mut pending) = (Vec::new(), vec![RULES[0]]);
        for _ in 0..30 {
            let Some(symbol) = pending.pop() else { break };
            let own: Vec<_> = productions.iter().filter(|it| it.rule == symbol).collect();
            match rng.choice(own) {
                Some(production) => pending.extend(production.symbols.iter().rev()),
                None => text.push(symbol),
            }
        }
        text.truncate(6);
        if round.is_multiple_of(3) {
            text.insert(rng.usize(..=text.len()), *rng.choice(TOKENS).unwrap());
        }
        String::from_utf8(text).unwrap()
    };
    (0..count).map(text).collect()
}

/// Defines the function, and keeps its text for the compiled parsers.
macro_rules! shared {
    ($item:item) => {
        $item
        const DESCRIBE: &str = stringify!($item);
    };
}

shared! {
    fn describe(error: ParseError) -> String {
        if error.kind() == ErrorKind::Ambiguous {
            return "ambiguous".into();
        }
        let mut expected: Vec<_> = error.expected().map(|it| it.literal().unwrap_or("$")).collect();
        expected.sort_unstable();
        format!("error at {}: {}", error.span().start, expected.concat())
    }
}

#[test]
fn the_runtime_finds_the_best_tree() {
    let (rng, mut counts) = (&mut Rng::with_seed(1), [0; 3]);
    for &method in METHODS.iter().cycle().take(100 * effort()) {
        let Case { productions, source, written, compiled } = case(rng, method, 0);
        let parser = Parser::new(&written, &compiled.analysis, compiled.lexer.as_ref());
        let grammar = &compiled.analysis.grammar;
        for text in texts(&productions, rng, 10) {
            let mut moves = String::new();
            let outcome = parser.parse_text(0, text.as_bytes(), |step| match step {
                Move::Shift { span, .. } if !span.is_empty() => {
                    write!(moves, "{} ", &text[span]).unwrap()
                }
                Move::Reduce { production, span, .. } => {
                    let id = grammar.productions[production].alternative;
                    let first =
                        productions.iter().position(|it| it.rule == RULES[id.rule]).unwrap();
                    let index = first + id.index;
                    moves.extend(
                        productions[index].has_action().then(|| format!("{index}@{span:?} ")),
                    );
                }
                _ => {}
            });
            let found = outcome.map_or_else(describe, |()| moves);
            assert_eq!(
                found,
                naive::outcome(&productions, text.as_bytes()),
                "{text:?} in {source}"
            );
            counts[usize::from(found == "ambiguous")
                + 2 * usize::from(found.starts_with("error"))] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 30), "{counts:?}");
}

/// All ways to parse must agree, run the actions of the tree in its order, and drop each value once.
const SUPPORT: &str = r#"
use parsegen::{ErrorKind, ParseError};
use std::cell::{Cell, RefCell};

thread_local!(static LIVE: Cell<isize> = Cell::new(0); static ACTIONS: RefCell<String> = RefCell::default());

pub struct Value(String);
impl Value { fn new(moves: String) -> Self { LIVE.set(LIVE.get() + 1); Self(moves) } }
impl Drop for Value { fn drop(&mut self) { LIVE.set(LIVE.get() - 1) } }

fn node(production: usize, at: parsegen::Span, parts: Vec<Value>) -> Value {
    let own = format!("{production}@{at:?} ");
    ACTIONS.with_borrow_mut(|actions| *actions += &own);
    Value::new(parts.iter().map(|part| &*part.0).collect::<String>() + &own)
}

fn settle(outcome: Result<Value, ParseError>) -> String {
    let actions = ACTIONS.take();
    let moves = outcome.map(|value| value.0.clone());
    moves.iter().for_each(|it| assert_eq!(it.split_inclusive(' ').filter(|it| it.contains('@')).collect::<String>(), actions));
    assert_eq!(LIVE.get(), 0);
    moves.unwrap_or_else(describe)
}

macro_rules! all_ways {
    ($g:ident, $texts:expr) => { for text in $texts {
        let (parser, parsed, place) = ($g::R0Parser::new(), settle($g::r0(text)), (text, stringify!($g)));
        show(Ok(parsed.clone()), Ok(settle(parser.trace(text, drop))));
        // These two tell of a tie at once, even if a syntax error follows.
        let agrees = |found: String| found == parsed || found == "ambiguous" && parsed.starts_with("error");
        let parsegen::Recovered { value, errors, .. } = parser.recover(text);
        let recovered = match errors.into_iter().next() { Some(error) => { drop(value); Err(error) } None => Ok(value.unwrap()) };
        assert!(agrees(settle(recovered)), "{place:?}");
        let mut push = parser.push_parser();
        let fed = parser.tokens(text).try_for_each(|token| push.feed(token?));
        let pushed = if fed.is_ok() { push.finish() } else { drop(push); fed.map(|()| unreachable!()) };
        assert!(agrees(settle(pushed)), "{place:?}");
        if let Some(tree) = parser.recover_tree(text).value {
            assert_eq!(tree.root().leaves().map(|leaf| &text[leaf.span()]).collect::<String>(), text);
        }
    } };
}
"#;

#[test]
#[ignore = "takes a minute"]
fn compiled_parsers_find_it_too() {
    let rng = &mut Rng::with_seed(2);
    let (mut sources, mut calls, mut wanted) = (Vec::new(), String::new(), Vec::new());
    for (number, &method) in
        METHODS.iter().flat_map(|method| vec![method; 3 * effort()]).enumerate()
    {
        let builds = |it: &Case| {
            let found = parsegen_explain::diagnostics(&it.written, &it.compiled.analysis, &|_| 1);
            !found.iter().any(|it| it.is_error())
        };
        let with_texts = || {
            let case = case(rng, method, number);
            (texts(&case.productions, rng, 200), case)
        };
        let is_rich = |(texts, case): &(BTreeSet<String>, Case)| {
            let parser =
                Parser::new(&case.written, &case.compiled.analysis, case.compiled.lexer.as_ref());
            texts.iter().filter(|it| parser.parse_text(0, it.as_bytes(), drop).is_ok()).count() > 27
        };
        let (texts, Case { productions, source, .. }) =
            std::iter::repeat_with(with_texts).filter(is_rich).find(|it| builds(&it.1)).unwrap();
        writeln!(calls, "all_ways!(g{number}, {:?});", Vec::from_iter(&texts)).unwrap();
        for text in texts {
            let outcome = naive::outcome(&productions, text.as_bytes());
            wanted.push((number, text, outcome));
        }
        sources.push(source);
    }
    trees::check("forks", &sources, &format!("{SUPPORT}{DESCRIBE}"), &calls, &wanted);
}
