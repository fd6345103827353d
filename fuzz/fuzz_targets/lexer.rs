//! The lexer as code, which `tokens` runs, cuts every text as the lexer's tables do, which `tree` runs.

#![no_main]

use parsegen::{NodeKind, Span};

macro_rules! lexer {
    ($name:ident, $input:ident) => {
        parsegen::grammar! {
            #[input($input)]
            mod $name {
                skip r"\s+";
                skip r"(?s)/\*.*?\*/";
                token DIGIT = r"[0-9]";
                token PERCENT = r"[0-9]+(\.[0-9]+)?%";
                token WORD = r"(?u)[\p{Greek}a-zA-Z_]+";
                token STRING = r#""([^"\\\n]|\\[n"]|\\u[0-9a-f]{4})*""#;
                #[scan(|_, rest| (rest.len() > 2).then_some(2))] token HOOKED = r"@+";
                #[push(raw)] token "`";
                mode raw { token RAW = r"[^`]+"; #[pop] token "`"; }

                pub rule all {
                    (DIGIT | PERCENT | WORD | STRING | HOOKED | RAW | "`" | "/" | "..." | "." | "if" | "Else"i | "€")*
                }
            }
        }
    };
}

lexer!(text, str);
lexer!(bytes, bytes);

macro_rules! compare {
    ($name:ident, $input:expr) => {{
        let parser = $name::AllParser::new();
        let tokens: Result<Vec<Span>, _> =
            parser.tokens($input).map(|token| token.map(|it| it.span())).collect();
        let leaves = parser.tree($input).map(|tree| {
            tree.root()
                .leaves()
                .filter(|leaf| leaf.kind() != NodeKind::Skipped)
                .map(|leaf| leaf.span())
                .collect()
        });
        let place = |error: parsegen::ParseError| (error.span(), error.render($input).is_empty());
        assert_eq!(tokens.map_err(place), leaves.map_err(place));
        assert!(parser.tokens($input).count() <= $input.len());
    }};
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    compare!(bytes, data);
    compare!(text, &*String::from_utf8_lossy(data));
});
