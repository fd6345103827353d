//! Push parsing, and traces.

use std::cell::RefCell;

use parsegen::{ErrorKind, MoveKind, Span};

use crate::limits::{allocated, retained};
use crate::span;

case!(tokens_are_fed_one_at_a_time under all {
    mod g {
        skip " ";
        token N: u8 = r"[0-9]+" => |text| text.parse()?;
        pub rule s: Vec<u8> { "[" list<N, ","> "]" }
        pub rule many { "["* }
    }
} {
    let parser = g::SParser::new();
    let token = |text| parser.tokens(text).next().unwrap().unwrap();
    let next = |push: &g::SPush| push.expected().map(|kind| kind.to_string()).collect::<Vec<_>>().join(" ");
    let mut push = parser.push_parser();
    push.feed(token("[")).unwrap();
    assert_eq!(next(&push), "`]` N");
    push.feed(token("1")).unwrap();
    assert_eq!(push.feed(token("2")).unwrap_err().kind(), ErrorKind::UnexpectedToken);
    assert_eq!(push.expected().filter_map(|kind| kind.literal()).collect::<Vec<_>>(), [",", "]"]);
    let mut push = std::thread::spawn(|| push).join().unwrap();
    push.feed(token("]")).unwrap();
    assert_eq!(next(&push), "end of input");
    assert_eq!(push.finish().unwrap(), [1]);

    assert!(parser.push_parser().finish().unwrap_err().is_incomplete());
    let mut push = parser.push_parser();
    push.feed(token("[")).unwrap();
    assert_eq!(push.feed(token("999")).unwrap_err().kind(), ErrorKind::Action);
    assert_eq!(push.feed(token("]")).unwrap_err().kind(), ErrorKind::Abandoned);
    assert_eq!(push.finish().unwrap_err().kind(), ErrorKind::Abandoned);

    let mut push = g::ManyParser::new().push_parser();
    assert!(allocated(|| (0..10_000).for_each(|_| push.feed(token("[")).unwrap())) < 1_000);
});

case!(copies_of_lines_last_as_long_as_they_are_needed under [lalr ll1] {
    mod g(lengths: &mut usize) {
        skip r"\s+";
        token NAME = r"[a-z]+";
        pub rule s: String { title:NAME item* "." all:names => format!("{title}: {}", all.concat()) }
        rule item { key:NAME "=" value:NAME newline => *lengths += usize::from(key == "key") + value.len() }
        rule names: Vec<&str> { NAME* }
    }
} {
    let (mut lengths, mut line) = (0, String::new());
    let mut push = g::SParser::new().push_parser(&mut lengths);
    let mut feed = |text: &str| {
        line.clear();
        line.push_str(text);
        push.feed_copy(&line).unwrap();
    };
    feed("title\n");
    assert!(retained(|| (0..2_000).for_each(|_| ["key\n", "", "= ab\n"].into_iter().for_each(&mut feed))) < 4_000);
    ["."].into_iter().chain(["x ", "\n", "y "].repeat(50)).for_each(feed);
    assert_eq!(push.finish().unwrap(), format!("title: {}", "xy".repeat(50)));
    assert_eq!(lengths, 6_000);
});

case!(a_finished_construct_waits_for_no_token under all {
    mod g(out: &RefCell<Vec<u8>>) {
        token N: u8 = r"[0-9]" => |text| text.parse()?;
        pub rule s { list1<statement, ","> }
        rule statement { a:N "+" b:N ";" => out.borrow_mut().push(a + b), "-" statement => out.borrow_mut().push(0) }
    }
} {
    let (parser, out) = (g::SParser::new(), &RefCell::new(Vec::new()));
    let mut push = parser.push_parser(out);
    for (line, answers) in [("1+2", &[][..]), (";", &[3]), (",--3+4;", &[7, 0, 0])] {
        parser.tokens(line, out).for_each(|token| push.feed(token.unwrap()).unwrap());
        assert_eq!(out.take(), answers);
    }
    push.finish().unwrap();
});

case!(nor_does_one_that_precedence_ends under [lalr slr ielr operator rewrite] {
    mod g(runs: &RefCell<u8>) {
        left "+";
        precedence NEG;
        pub rule e { e "+" e, #[prec(NEG)] "-" e => *runs.borrow_mut() += 1, "1" }
    }
} {
    let (parser, runs) = (g::EParser::new(), &RefCell::new(0));
    let mut push = parser.push_parser(runs);
    parser.tokens("-1", runs).for_each(|token| push.feed(token.unwrap()).unwrap());
    assert_eq!(*runs.borrow(), 1);
});

case!(an_empty_rule_waits_for_none_either under [lalr slr lr1 ielr ll1 rewrite] {
    mod g(spans: &RefCell<Vec<Span>>) {
        skip " ";
        pub rule s { "<" statement sign }
        rule statement { at:span nothing nothing "a" ";" nothing => spans.borrow_mut().push(at) }
        rule nothing { at:span () => spans.borrow_mut().push(at) }
        #[display("a sign")]
        rule sign { ("+" | "-" | "*") "!" }
    }
} {
    let (parser, spans, text) = (g::SParser::new(), &RefCell::new(Vec::new()), "<  a ; ");
    let error = parser.parse(&(text.to_owned() + "a"), spans).unwrap_err();
    assert_eq!(error.message(), "expected a sign, found `a`");
    spans.take();
    parser.parse(&(text.to_owned() + "+!"), spans).unwrap();
    let wanted = spans.take();
    assert_eq!(wanted, [span(1, 1), span(1, 1), span(6, 6), span(3, 6)]);

    let mut push = parser.push_parser(spans);
    for token in parser.tokens(text, spans) {
        let refused = push.feed(parser.tokens("!", spans).next().unwrap().unwrap());
        assert_eq!(refused.unwrap_err().kind(), ErrorKind::UnexpectedToken);
        push.feed(token.unwrap()).unwrap();
    }
    assert_eq!(spans.take(), wanted);
    assert_eq!(push.finish().unwrap_err().message(), "expected a sign, found end of input");
});

parsegen::grammar! { mod up { token N = r"[0-9]"; pub rule sum: u8 { n:sum "+" N => n + 1, N => 1 } } }
parsegen::grammar! { #[algorithm(ll1)] mod down { pub rule s { "a" s, () } } }

#[test]
fn a_token_of_another_grammar_is_refused() {
    let token = up::SumParser::new().tokens("1").next().unwrap().unwrap();
    assert_eq!(
        down::SParser::new().push_parser().feed(token).unwrap_err().kind(),
        ErrorKind::InvalidToken
    );
}

#[test]
fn a_trace_tells_each_move() {
    let mut moves = Vec::new();
    assert_eq!(up::SumParser::new().trace("1+2", |step| moves.push(step)).unwrap(), 2);
    let lines = [
        "shift N at 0..1",
        "reduce sum → N at 0..1",
        "shift \"+\" at 1..2",
        "shift N at 2..3",
        "reduce sum → sum \"+\" N at 0..3",
    ];
    assert_eq!(moves.iter().map(ToString::to_string).collect::<Vec<_>>(), lines);
    assert_eq!((moves[4].kind(), moves[4].name()), (MoveKind::Reduce, "sum"));

    let mut lines = Vec::new();
    down::SParser::new().trace("a", |step| lines.push(step.to_string())).unwrap();
    assert_eq!(
        lines[..3],
        ["predict s → \"a\" s at 0..0", "shift \"a\" at 0..1", "predict s → () at 1..1"]
    );
}
