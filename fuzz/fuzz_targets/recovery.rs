//! Recovery ends on any text, agrees with `parse`, and gives a tree that spells the text.

#![no_main]

use parsegen_fuzz::language;

language!(lalr, (lalr), { soft "let" as ID; } {});
language!(ll1, (ll1), { token LONG = ID if |name| name.len() > 3; } { name:LONG => name.to_owned() });
language!(operator, (operator), {} {});
language!(catching_lalr, (lalr), {} { "{" atom "}", at:span error => format!("{at:?}") });
language!(catching_ll1, (ll1), {} { "{" atom "}", e:error => e.to_string() });
language!(catching_rewrite, (ll1, rewrite), {} { "{" atom "}", "{" e:error "}" => e.to_string() });

macro_rules! check {
    ($name:ident, $text:ident, $call:expr) => {{
        let parser = $name::AllParser::new().max_errors(4);
        match $call {
            0 => {
                let recovered = parser.recover($text);
                match parser.parse($text) {
                    Ok(value) => {
                        assert_eq!((recovered.value, recovered.errors.len()), (Some(value), 0))
                    }
                    Err(_) => assert!((1..=5).contains(&recovered.errors.len())),
                }
                assert!(recovered.errors.iter().all(|error| error.render($text).contains('^')));
            }
            1 => {
                if let Some(tree) = parser.recover_tree($text).value {
                    let leaves = tree.root().leaves().map(|leaf| &$text[leaf.span()]);
                    assert_eq!(leaves.collect::<String>(), $text);
                }
            }
            _ => drop(parser.max_depth($text.len() % 20).recover($text)),
        }
    }};
}

// A search for repairs is slow under the sanitizer, so the first byte picks one grammar and one call.
libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, bytes)) = data.split_first() else { return };
    let (text, call) = (&*String::from_utf8_lossy(bytes), choice / 6 % 3);
    match choice % 6 {
        0 => check!(lalr, text, call),
        1 => check!(ll1, text, call),
        2 => check!(operator, text, call),
        3 => check!(catching_lalr, text, call),
        4 => check!(catching_ll1, text, call),
        _ => check!(catching_rewrite, text, call),
    }
});
