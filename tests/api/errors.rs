//! What a syntax error says.

use parsegen::{ErrorKind, ParseError};

use crate::{expected, message, span};

case!(impossible_tokens_are_not_expected under all {
    mod g { token N = r"[0-9]"; pub rule s { v ".", "[" v "]" } rule v { N } }
} {
    assert_eq!(expected(g::s("[7")), ["`]`"]);
    assert_eq!(expected(g::s("[7.")), ["`]`"]);
});

case!(possible_tokens_are_not_missed under all {
    mod g { skip " "; token ID = r"[a-z]+"; pub rule s { v ";" } rule v { ID "!"? } }
} {
    assert_eq!(message(g::s("a b")), "1:3: expected `!` or `;`, found ID `b`");
});

case!(empty_rules_do_not_hide_what_was_expected under [lalr slr lr1 ielr ll1 rewrite] {
    mod g {
        pub rule s { a b c ";" }
        rule a { "a" "a" inner }
        rule inner { "i" "j"? }
        rule b { (), "b" }
        rule c { (), "c" }
    }
} {
    assert_eq!(expected(g::s("aai?")), ["`;`", "`b`", "`c`", "`j`"]);
});

parsegen::grammar! {
    mod code {
        skip r"\s+";
        skip r"/\*([^*]|\*+[^*/])*\*+/";
        token ID = r"\pL+";
        #[display("a string")] token STRING = r#""([^"\\\n]|\\[n"\\])*""#;
        left "+";
        pub rule s { (e ";")* }
        #[display("an expression")]
        rule e { e "+" e, ID, STRING, "(" e ")", "[" list<e, ","> "]" }
    }
}

fn rendered(text: &str) -> String {
    code::s(text).unwrap_err().render(text)
}

#[test]
fn a_long_list_folds_into_the_name_of_its_rule() {
    assert_eq!(message(code::s("a + ;")), "1:5: expected an expression, found `;`");
    assert_eq!(message(code::s("[;")), "1:2: expected an expression or `]`, found `;`");
    assert_eq!(expected(code::s("a + ;")), ["`(`", "`[`", "ID", "a string"]);
}

#[test]
fn a_bad_string_is_reported_as_that() {
    let error = code::s("a + \"bc\nd;").unwrap_err();
    assert_eq!(
        (error.to_string().as_str(), error.span()),
        ("1:5: unterminated string", span(4, 7))
    );
    assert_eq!(error.kind(), ErrorKind::UnterminatedToken);
    assert_eq!(message(code::s(r#""ab\q";"#)), "1:5: unexpected `q` in string");
    assert_eq!(message(code::s("a; /* b *")), "1:4: unterminated comment");
}

#[test]
fn a_repl_can_tell_when_to_read_on() {
    for (text, is_incomplete) in [
        ("(a", true),
        ("a", true),
        ("\"a", true),
        ("/* a\n", true),
        ("\"a\n", false),
        ("a a", false),
        ("?", false),
    ] {
        assert_eq!(code::s(text).unwrap_err().is_incomplete(), is_incomplete, "{text}");
    }
}

#[test]
fn an_unclosed_bracket_is_pointed_to() {
    assert_eq!(code::s("[(a), (b + [c];").unwrap_err().opener(), Some(span(6, 7)));
    assert_eq!(code::s("(a + ;").unwrap_err().opener(), None);
    let lines = [
        "3:2: expected `)` or `+`, found `]`",
        "  |",
        "2 | (a +",
        "  | - `(` is still open",
        "3 | b]",
        "  |  ^",
    ];
    assert_eq!(rendered("[\n(a +\nb]"), lines.join("\n"));
}

#[test]
fn the_caret_stands_under_its_place() {
    let picture = |text| rendered(text).lines().skip(2).collect::<Vec<_>>().join("\n");
    assert_eq!(picture("a;\r\n\tb cd;\r\n"), "2 |     b cd;\n  |       ^^");
    assert_eq!(picture("名前 名前"), "1 | 名前 名前\n  |      ^^^^");
    assert_eq!(picture("\u{feff}\"e\u{301}\" \x1b[2J"), "1 | \"e\u{301}\" \u{fffd}[2J\n  |     ^");
    assert_eq!(picture("a +\n"), "2 |\n  | ^");

    let long = "é + ".repeat(50_000) + "; " + &"é".repeat(50_000);
    let picture = picture(&long);
    let [line, carets] = picture.lines().collect::<Vec<_>>()[..] else { panic!("{picture}") };
    assert!(line.starts_with("1 | …") && line.ends_with('…') && line.len() < 200, "{line}");
    assert_eq!(line.chars().position(|c| c == ';'), carets.find('^'));
}

#[test]
fn rendering_with_another_text_does_not_panic() {
    let error = code::s("[a,\n\n  (b ?").unwrap_err();
    for text in ["", "é", "€€€€€", "\r\n", "\u{feff}", &"€".repeat(100)] {
        assert!(error.render(text).contains("found `?`"));
    }
}

#[test]
fn the_error_goes_into_a_box() {
    fn boxed(error: ParseError) -> Box<dyn std::error::Error + Send + Sync + 'static> {
        error.into()
    }
    let error = boxed(code::s("a").unwrap_err());
    assert_eq!(format!("{error:?}"), "ParseError(1:2: expected `+` or `;`, found end of input)");
}
