//! Every driver, as code and as tables, gives the same value or the same error.

#![no_main]

use parsegen::{ErrorKind, ParseError};
use parsegen_fuzz::language;

language!(lalr, (lalr), {} {});
language!(lr1, (lr1), {} {});
language!(ll1, (ll1), {} {});
language!(rewrite, (ll1, rewrite), {} {});
language!(operator, (operator), {} {});
language!(soft_lalr, (lalr), { soft "let" as ID; } {});
language!(soft_ll1, (ll1), { soft "let" as ID; } {});

/// Which actions run before a bad token is noticed may differ, and so may the depth.
fn agree(outcomes: &[Result<Vec<String>, ParseError>]) {
    let is_syntax =
        |error: &ParseError| !matches!(error.kind(), ErrorKind::Action | ErrorKind::TooDeep);
    if outcomes.iter().all(|outcome| outcome.as_ref().err().is_none_or(is_syntax)) {
        let shown: Vec<_> = outcomes.iter().map(|outcome| format!("{outcome:?}")).collect();
        assert!(shown.iter().all(|each| *each == shown[0]), "{shown:#?}");
    } else {
        assert!(outcomes.iter().all(Result::is_err));
    }
}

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
