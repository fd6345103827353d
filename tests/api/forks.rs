//! Forks, with all else that a grammar can have.

use std::cell::{Cell, RefCell};

use parsegen::ErrorKind;

use crate::growth::parser;
use crate::{expected, message, span};

case!(arrows_stand_beside_tuples under [lalr glr] {
    mod g {
        skip " ";
        token ID = r"[a-z]+";
        precedence "=>";
        left "+";
        pub rule e: String {
            "(" names:list<parameter, ","> ")" "=>" body:e => format!("fn[{}]{body}", names.join(" ")),
            "(" items:list<e, ","> ")" => format!("tuple[{}]", items.join(" ")),
            a:e "+" b:e => format!("({a}+{b})"),
            name:ID => name.into(),
        }
        #[fork] rule parameter: String { name:ID ("=" e)? => name.into() }
    }
} {
    assert_eq!(g::e("(a, b = (c, d)) => a + b").unwrap(), "fn[a b](a+b)");
    assert_eq!(g::e("(a, b) + (c, (d) => d)").unwrap(), "(tuple[a b]+tuple[c fn[d]d])");
    assert_eq!(g::e("(a, b + c) => a").unwrap_err().span().start, 11);
    assert_eq!(expected(g::e("(a, b) c")), ["`+`", "`=>`", "end of input"]);
    assert!(g::e("(a, b").unwrap_err().is_incomplete());
    assert!(g::e("(a, (b").unwrap_err().render("(a, (b").contains("|     - ^"));

    let parser = g::EParser::new();
    let tree = parser.tree("(a) => (b)").unwrap();
    assert_eq!(tree.root().descendants().filter(|it| it.kind() == parsegen::NodeKind::Rule("parameter")).count(), 1);
    let recovered = parser.recover("(a b) => (c d e = f) + (g, ) => h");
    assert_eq!(recovered.errors[0].span(), span(3, 4));
    assert!(recovered.value.unwrap().starts_with("fn[a"));
    let recovered = parser.recover("(a, b, , c) => a");
    assert_eq!((recovered.value.unwrap().as_str(), recovered.errors.len()), ("fn[a b c]a", 1));
});

case!(a_soft_keyword_may_turn_out_to_be_a_name under [lalr] {
    mod g {
        skip " ";
        token ID = r"[a-z]+";
        #[fork] soft "match" as ID;
        pub rule statement: &'static str { "match" e ":" => "match", ID "=" e => "assignment", e => "expression" }
        rule e { ID, "(" e ")", e "(" e ")" }
    }
} {
    let parser = g::StatementParser::new();
    for (text, kind) in [("match (a):", "match"), ("match (a)", "expression"), ("match = match", "assignment"), ("match match(a):", "match")] {
        assert_eq!(g::statement(text).unwrap(), kind);
        assert_eq!(parser.recover(text).value, Some(kind));
        let mut push = parser.push_parser();
        parser.tokens(text).for_each(|token| push.feed(token.unwrap()).unwrap());
        assert_eq!(push.finish().unwrap(), kind);
    }
    assert_eq!(expected(g::statement("match (a) b")), ["`(`", "`:`", "end of input"]);
});

case!(the_heavier_reading_wins under [glr] {
    mod g {
        skip " ";
        token ID = r"[a-z]+";
        left "*";
        pub rule statement: &'static str { #[prefer] ty "*" ID ";" => "pointer", e ";" => "product" }
        rule ty { ID }
        rule e { e "*" e, ID }
    }
} {
    assert_eq!(g::statement("a * b;").unwrap(), "pointer");
    assert_eq!(g::statement("a * b * c;").unwrap(), "product");
});

case!(a_tie_names_both_readings under [glr] {
    mod g {
        pub rule s { "<" whole ">" }
        rule whole { #[prefer] left "!", right "!" }
        rule left { "a" "b"* }
        rule right { first, first "b" second }
        rule first { "a" }
        rule second { "b"+, #[prefer] "b" "b" "b" }
    }
} {
    assert!(g::s("<abbb!>").is_ok());
    let error = g::s("<abbbb!>").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Ambiguous, span(1, 7)));
    assert_eq!(error.message(), r#"this is ambiguous: it can be `whole → left "!"` or `whole → right "!"`"#);
    assert_eq!(g::s("<abbbb!").unwrap_err().kind(), ErrorKind::UnexpectedEnd);
    assert_eq!(g::SParser::new().recover("<abbbb!>").errors.len(), 1);
});

case!(readings_cut_the_text_in_their_own_ways under [lalr] {
    mod g {
        skip " ";
        token ID = r"[a-z]+";
        #[contextual] token ">>";
        left "<" ">>";
        pub rule e: String {
            a:e op:("<" | ">>") b:e => format!("({a}{op}{b})"),
            name:ID => name.into(),
            #[fork] ty:generic "(" ")" => format!("call {ty}"),
        }
        rule ty: String { name:ID => name.into(), generic }
        rule generic: String { name:callee "<" inner:ty ">" => format!("{name}[{inner}]") }
        #[fork] rule callee: &str { ID }
    }
} {
    let parser = g::EParser::new();
    for (text, tree) in [("f<a<b>>()", "call f[a[b]]"), ("f<a<b>>c", "(((f<a)<b)>>c)"), ("f<g<a>()", "(f<call g[a])")] {
        assert_eq!(g::e(text).unwrap(), tree);
        assert_eq!(parser.recover(text).value.unwrap(), tree);
        let mut push = parser.push_parser();
        push.feed_text(text).unwrap();
        assert_eq!(push.finish().unwrap(), tree);
        let mut push = parser.push_parser();
        parser.tokens(text).for_each(|token| push.feed(token.unwrap()).unwrap());
        assert_eq!(push.finish().unwrap(), tree);
    }
    assert_eq!(parser.push_parser().feed_text("f<a> >>").unwrap_err().message(), g::e("f<a> >>").unwrap_err().message());
    assert_eq!(message(g::e("f<a<b>>)")), "1:8: expected `(` or ID, found `)`");
});

case!(each_reading_has_its_modes_and_line_breaks under [glr] {
    mod g {
        skip r"[ \n]+";
        token ID = r"[a-z]+";
        #[contextual] #[push(raw)] token "<|";
        mode raw { token TEXT = r"[^|]+"; #[pop] token "|>"; }
        pub rule s: String {
            quoter "." "<|" text:TEXT "|>" newline => format!("raw {text}"),
            operand "." "<" "|" names:ID* "|" ">" "!" => format!("names {}", names.len()),
        }
        rule quoter { ID }
        rule operand { ID }
    }
} {
    assert_eq!(g::s("q.<|a\nb|>\n").unwrap(), "raw a\nb");
    assert_eq!(g::s("q.<|a\nb|>\n!").unwrap(), "names 2");
    assert_eq!(g::s("q.<|a?|>").unwrap(), "raw a?");
});

case!(hooks_and_guards_see_the_parameters_as_at_the_fork under [glr] {
    mod g(count: &Cell<usize>, seen: &RefCell<Vec<usize>>) {
        skip " ";
        token ID = r"[a-z]+";
        token TYPE = ID if |text| { seen.borrow_mut().push(count.get()); text == "int" };
        #[scan(|_, rest| rest.find('\'').map(|end| end + 1))] token QUOTE = "'";
        pub rule s: &'static str { first QUOTE TYPE "!" => "first", second QUOTE (TYPE | ID) "?" => "second" }
        rule first { "+" => count.set(1) }
        rule second { "+" => count.set(2) }
    }
} {
    let (count, seen) = (&Cell::new(0), &RefCell::new(Vec::new()));
    assert_eq!(g::s("+ '!?' int ?", count, seen).unwrap(), "second");
    assert_eq!((seen.borrow().first(), seen.borrow().last()), (Some(&0), Some(&2)));
    assert_eq!(g::s("+ '' int !", count, seen).unwrap(), "first");
    assert_eq!(expected(g::s("+ '' a !", count, seen)), ["`?`"]);
    assert!(message(g::s("+ 'a", count, seen)).contains("unterminated"));
});

case!(an_open_fork_holds_tokens_and_actions_back under [lalr] {
    mod g(log: &RefCell<String>) {
        extern char { "a" = 'a', "," = ',', "=" = '=', ";" = ';' }
        pub rule s { (statement ";")* }
        rule statement { list1<name, ","> "=" value, list1<value, ","> }
        #[fork] rule name { "a" => log.borrow_mut().push('N') }
        rule value { "a" => log.borrow_mut().push('V') }
    }
} {
    let (parser, log) = (g::SParser::new(), &RefCell::new(String::new()));
    parser.parse("a,a=a;a,a;".chars().inspect(|&c| log.borrow_mut().push(c)), log).unwrap();
    assert_eq!(log.take(), "a,a=NNaV;a,a;VV");

    let mut push = parser.push_parser(log);
    "a,a,a".chars().for_each(|token| push.feed(token).unwrap());
    assert_eq!(push.expected().filter_map(|it| it.literal()).collect::<String>(), ",;=");
    assert_eq!(push.feed('a').unwrap_err().kind(), ErrorKind::UnexpectedToken);
    assert_eq!(log.take(), "");
    push.feed('=').unwrap();
    assert_eq!(log.take(), "NNN");
    "a;".chars().for_each(|token| push.feed(token).unwrap());
    push.finish().unwrap();

    assert_eq!(parser.parse("a,a,?".chars(), log).unwrap_err().span(), span(4, 5));
    let recovered = parser.recover("a,aa=a;a,,a;".chars(), log);
    assert_eq!((recovered.value, recovered.errors.len()), (Some(()), 2));
});

case!(an_error_alternative_catches_what_no_reading_takes under [lalr] {
    mod g {
        pub rule s: Vec<char> { (statement ";")* }
        rule statement: char { list1<name, ","> "=" => 'd', list1<value, ","> => 'e', error => '?' }
        #[fork] rule name { "a" }
        rule value { "a" }
    }
} {
    let recovered = g::SParser::new().recover("a,a=;a,a,,,,,,==a;a,a;");
    assert_eq!((recovered.value.unwrap(), recovered.errors.len()), (vec!['d', '?', 'e'], 1));
});

case!(hidden_left_recursion_ends under [glr] {
    mod g {
        pub rule s: usize { nothing inner:s "b" => inner + 1, "a" => 0 }
        rule nothing { () }
    }
} {
    assert_eq!(g::s("a").unwrap(), 0);
    assert_eq!(g::s(&format!("a{}", "b".repeat(2_000))).unwrap(), 2_000);
    assert_eq!(expected(g::s("b")), ["`a`"]);
});

#[test]
fn too_many_readings_are_an_error() {
    let parser = parser("glr", r#"pub rule s { s s s, s s, "a" }"#);
    let error = |count| parser.parse_text(0, "a".repeat(count).as_bytes(), drop).unwrap_err();
    assert_eq!(error(10).kind(), ErrorKind::Ambiguous);
    let error = error(1_000_000);
    assert_eq!(error.kind(), ErrorKind::TooManyReadings);
    assert!(error.span().start < 100);
}

#[test]
fn nested_forks_take_linear_time() {
    let rules = r#"pub rule e { "(" list<parameter, ","> ")" "=>" e, "(" list<assignment, ","> ")", "a" }
        rule assignment { e, "a" "=" e } #[fork] rule parameter { "a" ("=" e)? }"#;
    let parser = parser("lalr", rules);
    for close in [")", ")=>a", ",a)=>(a)"] {
        let [small, large] = [100, 1_000].map(|depth| {
            let text = "(a=".repeat(depth) + "a" + &close.repeat(depth);
            let (errors, steps) = parser.recover_text(0, text.as_bytes());
            assert!(errors.is_empty(), "{}", errors[0]);
            steps
        });
        assert!(small > 300 && large < 11 * small, "{small} steps, then {large}");
    }
}
