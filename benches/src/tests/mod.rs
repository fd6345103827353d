//! Tests of the harness and of the peers. None of them times anything.

mod lua_trees;
mod real_size;

use std::hint::black_box;
use std::{env, fs, path::Path};

use inputs::lua::luac::{self, Verdict};
use inputs::{Edges, Input, arithmetic, json, lua};
use model::json::Value;
use model::{BY_HAND, Contender, Family};
use peers::lua::lrpar::Outcome;

use crate::allocator::{self, Usage};
use crate::timing::{Race, Time};
use crate::{check, contenders, report};

#[test]
fn json_parsers_agree() {
    let parsers = contenders::json();
    check::edges(&parsers, &json::EDGES).unwrap();
    check::agree(&parsers, &json::generated(20_000)).unwrap();
    let expected = Value::Object(vec![("a", Value::Array(vec![Value::Number(12.0)]))]);
    assert_eq!(parsers[0].run(json::ten_bytes().text), Some(expected));
}

#[test]
fn serde_json_agrees_within_its_limits() {
    let pair = [contenders::json().remove(0), contenders::serde_json()];
    let good = &[
        r#"{"\"": "\\", "a": ["\\\"", "", "\u00e9\"\"", "b"], "\n\\": {"\/": "é\ud83d\ude00"}}"#,
        "[-0, 1E+2, -1.25e-2, 9007199254740993, 18446744073709551616, -65.613616999999977]",
    ];
    check::edges(&pair, &Edges { good, bad: json::EDGES.bad }).unwrap();
    check::agree(&pair, &json::generated(20_000)).unwrap();
    for past_limits in ["1e999", r#""\uD83D""#] {
        assert_eq!(pair[1].run(past_limits), None);
    }
}

#[test]
#[ignore = "needs PARSEGEN_CORPUS"]
fn json_parsers_conform() {
    let mut parsers = contenders::json();
    parsers.push(contenders::serde_json());
    let corpus = env::var("PARSEGEN_CORPUS").unwrap();
    let mut checked = 0;
    for entry in fs::read_dir(Path::new(&corpus).join("json-conformance")).unwrap() {
        // What is not UTF-8, or nests too deep, never reaches a contender.
        let Ok(input) = json::read(&entry.unwrap().path()) else {
            continue;
        };
        if input.name.starts_with("y_") {
            check::agree(&parsers, &input).unwrap();
            checked += 1;
        } else if input.name.starts_with("n_") {
            for parser in &parsers {
                assert_eq!(parser.run(input.text), None, "{} on {}", parser.name, input.name);
            }
        }
    }
    assert!(checked > 0);
}

#[test]
fn calculators_agree() {
    let calculators = contenders::arithmetic();
    check::edges(&calculators, &arithmetic::EDGES).unwrap();
    check::agree(&calculators, &arithmetic::random(20_000)).unwrap();
    let expected = (12 + 345) * 6 - 7890 / -(4 - 1) + 1;
    assert_eq!(calculators[0].run(arithmetic::regular(1).text), Some(expected));
}

#[test]
fn a_wrong_contender_is_named() {
    let pair = [Contender::written("one", |_| Some(1)), Contender::written("two", |_| Some(2))];
    let error = check::agree(&pair, &Input::new("x", "")).unwrap_err();
    assert_eq!(error.to_string(), "one and two disagree on x");
    let error = check::edges(&pair[..1], &arithmetic::EDGES).unwrap_err();
    assert_eq!(error.to_string(), "one accepts \"\"");
}

#[test]
fn ratios_are_against_peers_only() {
    let time = |name: &'static str, family, seconds| Time {
        name,
        family,
        is_parsegen: name.starts_with("parsegen"),
        seconds,
    };
    let race = |name, by_hand, peg| Race {
        input: Input::new(name, ""),
        times: vec![
            time("parsegen", Family::Generator, 1.0),
            time("parsegen too", Family::Generator, 0.1),
            time(BY_HAND, Family::Written, by_hand),
            time("peg", Family::Generator, peg),
        ],
    };
    let table = report::ratios("parsegen", &[race("a", 2.0, 9.0), race("b", 8.0, 4.0)]);
    let expected = "\
## parsegen, times as fast as

|                      |        a |        b | geometric mean |
| -------------------- | -------: | -------: | -------------: |
| By hand + logos      |     2.00 |     8.00 |           4.00 |
| Best other generator |     9.00 |     4.00 |           6.00 |
| Best peer            |     2.00 |     4.00 |           2.83 |

";
    assert_eq!(table.to_string(), expected);
}

#[test]
fn the_allocator_tells_scratch_from_result() {
    let (_, usage) = allocator::measure(|| {
        drop(black_box(vec![0_u8; 100]));
        let mut result = black_box(Vec::<u8>::with_capacity(10));
        result.reserve_exact(30);
        black_box(result)
    });
    assert_eq!(usage, Usage { allocations: 2, frees: 1, held_bytes: 30, peak_bytes: 100 });
}

const LUA_CORNERS: &str = r#"#!/usr/bin/lua
local a <const>, b <close> = 0x.8p-1, 3. // .5e+1 --[==[ ]] ]=] ]==] --[= short
::top:: a.b:c "\z
   \x41\u{e9}\065\
é" [=[ ]] ]=] { 1; [2] = ~3 << 4, }
(b)(2 ^ -3 .. 'x') goto top --"#;

#[test]
fn lua_lexer_knows_long_brackets_and_escapes() {
    let lexer = peers::lua::logos::lexer(LUA_CORNERS.as_bytes()).spanned();
    let tokens: Vec<_> =
        lexer.map(|(token, span)| token.map(|_| &LUA_CORNERS[span]).unwrap()).collect();
    let expected = "local a < const > , b < close > = 0x.8p-1 , 3. // .5e+1 :: top :: a . b : c \
        \"\\z\n   \\x41\\u{e9}\\065\\\né\" [=[ ]] ]=] { 1 ; [ 2 ] = ~ 3 << 4 , } \
        ( b ) ( 2 ^ - 3 .. 'x' ) goto top";
    assert_eq!((tokens.join(" ").as_str(), tokens.len()), (expected, 52));
    for bad in ["[=[ ]]", "--[[", "'a\nb'", r"'\q'", "$"] {
        assert_eq!(peers::lua::logos::tally(bad.as_bytes()), None, "{bad}");
    }
}

#[test]
#[ignore = "needs Debian's lua5.4, lua-penlight and luarocks"]
fn lua_peers_accept_real_files() {
    let lrpar = peers::lua::lrpar::parser();
    let mut files = lua::files().unwrap();
    assert!(files.len() > 100);
    files.push(Input::new("corners", LUA_CORNERS));
    for Input { name, text } in files {
        assert_eq!(luac::verdict(text).unwrap(), Verdict::Valid, "{name}");
        assert!(peers::lua::logos::tally(text.as_bytes()).is_some(), "{name}");
        assert!(peers::lua::full_moon::parse(text).is_some(), "{name}");
        assert_eq!(lrpar(text), Outcome { has_value: true, errors: 0 }, "{name}");
    }
}

#[test]
#[ignore = "needs Debian's lua5.4, lua-penlight and luarocks"]
fn lrpar_finds_an_error_in_every_mutant() {
    assert_eq!(luac::verdict("break").unwrap(), Verdict::OtherError);
    assert_eq!(luac::verdict("do\nx()").unwrap(), Verdict::SyntaxError);
    let lrpar = peers::lua::lrpar::parser();
    let files = lua::files().unwrap();
    let mutants = lua::mutants(&files, 30, 1).unwrap();
    assert_eq!(mutants, lua::mutants(&files, 30, 1).unwrap());
    for mutant in mutants {
        assert!(lrpar(&mutant.text).errors > 0, "{} at {}", mutant.source, mutant.at);
    }
}
