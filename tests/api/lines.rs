//! `newline`, `adjacent`, `same_line` and implied tokens.

use super::growth::parser;
use super::{Span, expected, message, span};

case!(a_line_ends_a_statement_if_the_next_can_start_one under [lalr rewrite] {
    mod g {
        skip r"\s+";
        skip r"#[^\n]*";
        token ID = r"[a-z]+";
        left "+";
        precedence ".";
        pub rule file: Vec<(String, Span)> { statement* }
        rule statement: (String, Span) { at:span value:e (";" | newline) => (value, at) }
        rule e: String {
            a:e "+" b:e => format!("({a}+{b})"),
            a:e "." b:ID => format!("{a}.{b}"),
            "(" e ")",
            name:ID => name.into(),
        }
    }
} {
    let values = |text| g::file(text).unwrap().into_iter().map(|it| it.0).collect::<Vec<_>>();
    assert_eq!(values("\na \r\n\r\nb # note\nc; d"), ["a", "b", "c", "d"]);
    assert_eq!(values("a +\n b\n(\nc\n)\n  .d\n"), ["(a+b)", "c.d"]);
    assert_eq!(g::file(" a \n b ").unwrap(), [("a".into(), span(1, 2)), ("b".into(), span(5, 6))]);
    assert_eq!(expected(g::file("a b")), ["`+`", "`.`", "`;`", "newline"]);
    assert_eq!(expected(g::file("a\n)")), ["`(`", "`+`", "`.`", "`;`", "ID", "end of input"]);

    let (parser, text) = (g::FileParser::new(), "a\nb");
    let leaves = parser.tree(text).unwrap().root().leaves().map(|it| &text[it.span()]).collect::<Vec<_>>();
    assert_eq!(leaves, ["a", "\n", "b"]);

    let recovered = parser.recover("a b\nc + + d\n(e\nf\n");
    assert_eq!((recovered.value.is_some(), recovered.errors.len()), (true, 3));

    let mut push = parser.push_parser();
    push.feed_text("a +\n").unwrap();
    assert!(!push.expected().any(|token| token.is_end()));
    push.feed_text("b\n").unwrap();
    assert!(push.expected().any(|token| token.is_end()));
    assert_eq!(push.feed_text(")").unwrap_err().span(), span(6, 7));
    push.feed_text("c").unwrap();
    assert_eq!(push.finish().unwrap(), [("(a+b)".into(), span(0, 5)), ("c".into(), span(7, 8))]);
});

case!(a_level_may_name_one under [lalr] {
    mod g {
        skip " ";
        token ID = r"[a-z]";
        left "-";
        left adjacent;
        pub rule e: String {
            a:e "-" b:e => format!("({a}-{b})"),
            f:e adjacent "(" a:e ")" => format!("{f}[{a}]"),
            name:ID => name.into(),
        }
    }
} {
    assert_eq!(g::e("a - f(b) - c").unwrap(), "((a-f[b])-c)");
    assert_eq!(message(g::e("f (b)")), "1:3: unexpected space before `(`");
});

case!(a_semicolon_is_implied_only_if_nothing_else_fits under [lalr ll1] {
    mod g {
        skip r"\s+";
        token ID = r"[a-z]";
        token END = implied(newline, "}");
        pub rule all: String { all:statement* => all.join(";") }
        rule statement: String {
            value:e (";" | END) => value,
            "return" value:(same_line e)? (";" | END) => format!("return{}", value.unwrap_or_default()),
            "throw" same_line value:e (";" | END) => format!("throw{value}"),
            "{" all:all "}" => format!("{{{all}}}"),
        }
        rule e: String { name:ID calls:("(" e ")")* => format!("{name}{}", calls.len()) }
    }
} {
    assert_eq!(g::all("f\n(x)\ng { h } i").unwrap_err().span(), span(8, 9));
    assert_eq!(g::all("f\n(x)\ng\n{ h } return\ni; return j").unwrap(), "f1;g0;{h0};return;i0;returnj0");
    assert_eq!(g::all("f\n;").unwrap(), "f0");
    assert_eq!(message(g::all("throw\nx")), "2:1: unexpected line break before ID `x`");
});

case!(the_users_own_names_come_first under [lalr] {
    #[allow(unused)]
    mod g {
        token newline = r"\n";
        token layout = r"l";
        left layout pattern "!";
        pub rule s: (&'input str, u8) { newline adjacent }
        rule adjacent: u8 { layout => 1, #[prec(pattern)] n:adjacent "!" adjacent => n, n:adjacent layout => n }
    }
} {
    assert_eq!(g::s("\nl").unwrap(), ("\n", 1));
});

/// Only the bottom of the stack says that no `newline` fits.
#[test]
fn line_breaks_on_a_deep_stack_take_linear_time() {
    let items = r#"skip r"\s"; pub rule s { "(" e ")", "[" e newline "]" } rule e { "a" e? }"#;
    let parser = parser("lalr", items);
    for open in ["(", "["] {
        let [small, large] = [100, 1_000].map(|count| {
            let close = if open == "(" { ")" } else { "]" };
            let (errors, steps) =
                parser.recover_text(0, [open, &"a\n".repeat(count), close].concat().as_bytes());
            assert!(errors.is_empty());
            steps
        });
        assert!(large < 12 * small, "{open}: {small} steps, then {large}");
    }
}

case!(a_skip_can_count_as_a_line_break under [lalr ll1] {
    mod g {
        skip r"[ \n]+";
        #[line_break] skip r"[\r\u2028]";
        token ID = r"[a-z]+";
        pub rule all: Vec<Vec<&'input str>> { (ID+ newline)* }
    }
} {
    assert_eq!(g::all("a b\rc\u{2028}d \r\n e").unwrap(), [vec!["a", "b"], vec!["c"], vec!["d"], vec!["e"]]);
});
