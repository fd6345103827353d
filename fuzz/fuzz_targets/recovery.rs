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
    ($text:ident: $($name:ident)*) => {$(
        let parser = $name::AllParser::new().max_errors(20);
        let recovered = parser.recover($text);
        match parser.parse($text) {
            Ok(value) => assert_eq!((recovered.value, recovered.errors.len()), (Some(value), 0)),
            Err(_) => assert!((1..=21).contains(&recovered.errors.len())),
        }
        recovered.errors.iter().for_each(|error| assert!(error.render($text).contains('^')));
        if let Some(tree) = parser.recover_tree($text).value {
            assert_eq!(tree.root().leaves().map(|leaf| &$text[leaf.span()]).collect::<String>(), $text);
        }
        drop(parser.max_depth($text.len() % 20).recover($text));
    )*};
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    check!(text: lalr ll1 operator catching_lalr catching_ll1 catching_rewrite);
});
