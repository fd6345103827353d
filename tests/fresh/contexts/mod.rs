//! Holds the lexer that follows the parser against a naive one, on seeded random grammars with
//! contextual tokens, `newline` and `adjacent`.

mod naive;

use std::collections::BTreeSet;
use std::fmt::Write;
use std::sync::LazyLock;

use fastrand::Rng;
use naive::{ADJACENT, END, Language, Lexeme, NEWLINE, Outcome, Symbol};
use parsegen_compile::run::{Move, Parser};
use parsegen_compile::{Compiled, check, compile};
use parsegen_core::diagnostic::Diagnostics;
use parsegen_core::grammar::TokenId;
use parsegen_core::method::Method;
use parsegen_core::written;
use regex::Regex;

use crate::{effort, trees};

const RULES: [Symbol; 3] = ["r0", "r1", "r2"];
/// A grammar has the last, and one of the others. The lexer has other code for each.
const SKIPS: [&str; 4] = [r"[ \n]+", r"[ \n]", r"\s+", r"#[^\n]*"];

/// Each token with its pattern and some of its texts. They overlap in every way.
const TOKENS: [(Symbol, &str, &[&str]); 8] = [
    ("ID", "[ab]+", &["a", "b", "ab", "ba"]),
    ("HEX", "[a1]+", &["a", "1", "a1"]),
    ("REST", r"[^ \n#][^\n]*", &["a", "ab", "> b", "1 #"]),
    ("ANGLED", r">[^>\n]+>", &[">a>", "> 1 >"]),
    ("\">\"", ">", &[">"]),
    ("\">>\"", ">>", &[">>"]),
    ("\"ab\"", "ab", &["ab"]),
    ("\"1\"", "1", &["1"]),
];

/// Regular expressions are slow to build, so all grammars share these.
static REGEXES: LazyLock<Vec<Regex>> = LazyLock::new(|| {
    let patterns = SKIPS.into_iter().chain(TOKENS.map(|it| it.1));
    patterns.map(|pattern| Regex::new(&format!("^(?:{pattern})$")).unwrap()).collect()
});

struct Case {
    language: Language,
    /// A module whose rules give their tokens, as [`shown`] does.
    source: String,
    written: written::Grammar,
    compiled: Compiled,
}

/// The first random grammar that builds and has no idle rule.
fn case(rng: &mut Rng, method: Method, name: usize) -> Case {
    loop {
        let mut tokens: Vec<Symbol> = rng.choose_multiple(TOKENS.map(|it| it.0), 4);
        tokens.extend([NEWLINE, ADJACENT].into_iter().filter(|_| rng.u8(..3) > 0));
        let mut productions = Vec::new();
        for rule in RULES {
            for _ in 0..rng.usize(1..4) {
                let length = rng.usize(..5);
                let symbol = |_| {
                    if rng.u8(..4) == 0 {
                        RULES[rng.usize(..3)]
                    } else {
                        tokens[rng.usize(..tokens.len())]
                    }
                };
                productions.push((rule, (0..length).map(symbol).collect::<Vec<_>>()));
            }
        }
        let mut source =
            format!("#[algorithm({})] #[allow(unused)] mod g{name} {{", method.keyword());
        let lexemes = declare(rng, &productions, &mut source);
        write_rules(&productions, &mut source);
        let written = parsegen_syntax::read(source.parse().unwrap()).grammar;
        let Some(compiled) = compile(&written, &mut Diagnostics::default()) else { continue };
        let (grammar, table) = (&compiled.analysis.grammar, &compiled.analysis.table);
        let has = |rule: &Symbol| grammar.rules.iter().any(|it| it.name == *rule);
        if table.is_usable(<_>::default()) && RULES.iter().all(has) && productions.len() > 4 {
            return Case { language: Language { productions, lexemes }, source, written, compiled };
        }
    }
}

fn declare(
    rng: &mut Rng,
    productions: &[(Symbol, Vec<Symbol>)],
    source: &mut String,
) -> Vec<Lexeme> {
    let plain = |token, index: usize| Lexeme {
        token,
        regex: REGEXES[index].clone(),
        rank: (token.is_some_and(|it: Symbol| it.starts_with('"')), 0),
        is_contextual: false,
        is_line_start: false,
        not_before: None,
    };
    let mut lexemes = Vec::new();
    for index in [rng.usize(..3), 3] {
        write!(source, "skip r\"{}\";", SKIPS[index]).unwrap();
        lexemes.push(plain(None, index));
    }
    for (index, (token, pattern, _)) in TOKENS.into_iter().enumerate() {
        if !productions.iter().any(|it| it.1.contains(&token)) {
            continue;
        }
        let mut lexeme = plain(Some(token), SKIPS.len() + index);
        lexeme.rank.1 = rng.usize(..3);
        (lexeme.is_contextual, lexeme.is_line_start) = (rng.bool(), rng.u8(..12) == 0);
        lexeme.not_before = (rng.u8(..8) == 0).then(|| rng.choice(['>', '1', ' ']).unwrap());
        write!(source, "#[priority({})]", lexeme.rank.1).unwrap();
        source.extend(lexeme.is_contextual.then_some("#[contextual]"));
        source.extend(lexeme.is_line_start.then_some("#[line_start]"));
        source.extend(lexeme.not_before.map(|c| format!("#[not_before(r\"{c}\")]")));
        let matcher = if lexeme.rank.0 { String::new() } else { format!(" = r\"{pattern}\"") };
        write!(source, "token {token}{matcher};").unwrap();
        lexemes.push(lexeme);
    }
    lexemes
}

fn write_rules(productions: &[(Symbol, Vec<Symbol>)], source: &mut String) {
    for rule in RULES {
        write!(source, "{} rule {rule}: String {{", if rule == "r0" { "pub" } else { "" }).unwrap();
        for (_, symbols) in productions.iter().filter(|it| it.0 == rule) {
            let mut format = String::new();
            source.extend(symbols.is_empty().then_some("()"));
            for (index, symbol) in symbols.iter().enumerate() {
                write!(source, "v{index}:{symbol} ").unwrap();
                format += &match symbol.starts_with('r') {
                    true => format!("{{v{index}}}"),
                    false => format!("{symbol}={{v{index}:?}} "),
                };
            }
            write!(source, "=> format!({format:?}),").unwrap();
        }
        source.push('}');
    }
    source.push('}');
}

fn shown(tokens: &[(Symbol, String)]) -> String {
    tokens.iter().map(|(token, text)| format!("{token}={text:?} ")).collect()
}

/// Mostly a sentence, spaced at random.
fn text(language: &Language, rng: &mut Rng) -> String {
    let (mut text, mut pending, mut gap) = (String::new(), vec!["r0"], "");
    for _ in 0..24 {
        let Some(symbol) = pending.pop() else { break };
        match symbol {
            NEWLINE => gap = ["\n", " \n ", "# c\n"][rng.usize(..3)],
            ADJACENT => gap = "",
            _ if symbol.starts_with('r') => {
                let own = language.productions.iter().filter(|it| it.0 == symbol);
                pending.extend(rng.choice(own.collect::<Vec<_>>()).unwrap().1.iter().rev());
            }
            _ => {
                let token = TOKENS.iter().find(|it| it.0 == symbol || rng.u8(..80) == 0).unwrap();
                text = text + gap + token.2[rng.usize(..token.2.len())];
                gap = ["", " ", " ", "  ", "\n", "\n"][rng.usize(..6)];
            }
        }
    }
    text + gap
}

fn texts(language: &Language, rng: &mut Rng, count: usize) -> BTreeSet<String> {
    (0..count).map(|_| text(language, rng)).collect()
}

/// What the runtime makes of a text, in the terms of the naive parser.
fn interpret(case: &Case, parser: &Parser, text: &str) -> Outcome {
    let all = || TOKENS.map(|it| it.0).into_iter().chain([NEWLINE, ADJACENT, END]);
    let (symbol, mut read) = (|name: &str| all().find(|it| *it == name).unwrap(), Vec::new());
    let outcome = parser.parse_text(0, text.as_bytes(), |step| {
        if let Move::Shift { token, span, .. } = step {
            read.push((
                symbol(&case.compiled.analysis.grammar.tokens[token].name),
                text[span].to_owned(),
            ));
        }
    });
    read.retain(|it| it.0 != END);
    let Err(error) = outcome else { return Outcome::Accepted(read) };
    let name = |it: parsegen::TokenKind| match it.literal() {
        _ if it.is_end() => END,
        Some(literal) => symbol(&format!("{literal:?}")),
        None => symbol(it.name()),
    };
    Outcome::Refused {
        offset: Some(error.span().start),
        expected: error.expected().map(name).collect(),
    }
}

#[test]
fn the_runtime_lexes_as_a_naive_lexer_that_asks_a_naive_parser() {
    let (rng, mut accepted, mut refused) = (&mut Rng::with_seed(1), 0, 0);
    for &method in Method::DETERMINISTIC.iter().cycle().take(8 * 16 * effort()) {
        let case = case(rng, method, 0);
        let parser =
            Parser::new(&case.written, &case.compiled.analysis, case.compiled.lexer.as_ref());
        for text in texts(&case.language, rng, 16) {
            let (found, mut wanted) =
                (interpret(&case, &parser, &text), case.language.parse(&text));
            *if matches!(wanted, Outcome::Accepted(_)) { &mut accepted } else { &mut refused } += 1;
            if let (Outcome::Refused { offset, .. }, Outcome::Refused { offset: start, .. }) =
                (&found, &mut wanted)
            {
                // The runtime blames the byte at which a match broke off, and the end of the last token for the end.
                if start.is_none_or(|it| it == text.len()) {
                    *start = *offset;
                }
            }
            assert_eq!(found, wanted, "{text:?} in {}", case.source);
        }
    }
    assert!(accepted > 400 && refused > 400, "{accepted} and {refused}");
}

/// `tree`, `recover` and both ways to feed the push parser must agree with `parse`.
const SUPPORT: &str = r#"
macro_rules! all_ways {
    ($g:ident, $texts:expr) => { for text in $texts {
        let (parser, parsed) = ($g::R0Parser::new(), $g::r0(text).ok());
        show($g::r0(text), parser.trace(text, drop));
        let recovered = parser.recover(text);
        assert_eq!(recovered.value.filter(|_| recovered.errors.is_empty()), parsed, "{text:?}");
        if let Some(tree) = parser.recover_tree(text).value {
            assert_eq!(tree.root().leaves().map(|leaf| &text[leaf.span()]).collect::<String>(), text);
        }
        let mut push = parser.push_parser();
        let fed = text.split_inclusive('\n').try_for_each(|line| push.feed_text(line));
        assert_eq!(fed.and_then(|()| push.finish()).ok(), parsed, "{text:?} in {}", stringify!($g));
        let mut push = parser.push_parser();
        let fed = parser.tokens(text).try_for_each(|token| push.feed(token?));
        assert_eq!(fed.and_then(|()| push.finish()).ok(), parsed, "{text:?} in {}", stringify!($g));
    } };
}
"#;

#[test]
#[ignore = "takes long to build"]
fn compiled_parsers_lex_that_way_too() {
    let rng = &mut Rng::with_seed(2);
    let (mut sources, mut calls, mut wanted) = (Vec::new(), String::new(), Vec::new());
    for (number, &method) in
        Method::DETERMINISTIC.iter().flat_map(|method| vec![method; 4 * effort()]).enumerate()
    {
        let Case { language, source, .. } = case(rng, method, number);
        let texts = texts(&language, rng, 120);
        writeln!(calls, "all_ways!(g{number}, {:?});", Vec::from_iter(&texts)).unwrap();
        for text in texts {
            let tree = match language.parse(&text) {
                Outcome::Accepted(tokens) => shown(&tokens),
                Outcome::Refused { .. } => "error".into(),
            };
            wanted.push((number, text, tree));
        }
        sources.push(source);
    }
    trees::check("contexts", &sources, SUPPORT, &calls, &wanted);
}

#[test]
fn each_lost_text_is_a_sentence_and_is_refused() {
    let (rng, mut count) = (&mut Rng::with_seed(3), 0);
    for &method in Method::DETERMINISTIC.iter().cycle().take(8 * 25 * effort()) {
        let Case { language, source, written, compiled } = case(rng, method, 0);
        for loss in check::losses(&written, &compiled) {
            let all = || TOKENS.map(|it| it.0).into_iter().chain([NEWLINE, ADJACENT]);
            let symbol = |&token: &TokenId| {
                all().find(|it| *it == compiled.analysis.grammar.tokens[token].name).unwrap()
            };
            let tokens: Vec<Symbol> = loss.sentence.tokens.iter().map(symbol).collect();
            let text = String::from_utf8(loss.text).unwrap();
            assert!(language.next(&tokens).contains(END), "{tokens:?} in {source}");
            assert!(language.spells(&tokens, &text), "{tokens:?} as {text:?} in {source}");
            assert!(
                matches!(language.parse(&text), Outcome::Refused { .. }),
                "{text:?} in {source}"
            );
            count += 1;
        }
    }
    assert!(count > 40, "{count}");
}
