//! Every driver, as code and as tables, gives the same value or the same error.

#![no_main]

use parsegen::ErrorKind;
use parsegen_fuzz::{agree, language};

language!(lalr, (lalr), {} {});
language!(lr1, (lr1), {} {});
language!(ll1, (ll1), {} {});
language!(rewrite, (ll1, rewrite), {} {});
language!(operator, (operator), {} {});
language!(soft_lalr, (lalr), { soft "let" as ID; } {});
language!(soft_ll1, (ll1), { soft "let" as ID; } {});

libfuzzer_sys::fuzz_target!(|text: &str| {
    let traced = lalr::AllParser::new().trace(text, drop);
    agree(&[
        lalr::all(text),
        lr1::all(text),
        ll1::all(text),
        rewrite::all(text),
        operator::all(text),
        traced,
    ]);
    agree(&[soft_lalr::all(text), soft_ll1::all(text)]);
    drop(lalr::AllParser::new().max_depth(text.len() % 50).parse(text));
    drop(ll1::AllParser::new().max_depth(text.len() % 50).parse(text));

    let parser = ll1::AllParser::new();
    let mut push = parser.push_parser();
    for token in parser.tokens(text).flatten() {
        let is_expected = push.expected().any(|kind| kind == token.kind());
        match push.feed(token).map_err(|error| error.kind()) {
            Ok(()) | Err(ErrorKind::Action) => assert!(is_expected),
            Err(_) => assert!(!is_expected),
        }
    }
    drop(push.finish());
});
