//! Actions that steer the lexer run at the same point, however the text is parsed.

use std::cell::{Cell, RefCell};

pub enum Tok {
    Mark(char),
    Word,
    Raw,
}

fn lex<'a>(text: &'a str, is_raw: &'a Cell<bool>) -> impl Iterator<Item = Tok> + 'a {
    text.chars().map(|c| match c {
        'a' if is_raw.get() => Tok::Raw,
        'a' => Tok::Word,
        _ => Tok::Mark(c),
    })
}

case!(an_action_switches_the_users_lexer under all {
    mod g(is_raw: &Cell<bool>) {
        extern Tok { "!" = Tok::Mark('!'), "-" = Tok::Mark('-'), "." = Tok::Mark('.'), "," = Tok::Mark(','), WORD = Tok::Word, RAW = Tok::Raw }
        pub rule s: usize { all:list1<item, ","> => all.iter().sum() }
        rule item: usize { WORD => 1, on RAW off => 10 }
        // However many dashes end here, the action comes before the next token.
        rule on { dashes => is_raw.set(true) }
        rule dashes { "!", "-" dashes }
        rule off { "." => is_raw.set(false) }
    }
} {
    let (parser, is_raw) = (g::SParser::new(), &Cell::new(false));
    let text = "a,!a.,a,---------!a.,".repeat(40) + "a";
    assert_eq!(parser.parse(lex(&text, is_raw), is_raw).unwrap(), 881);
    assert_eq!(parser.trace(lex(&text, is_raw), is_raw, drop).unwrap(), 881);
    let recovered = parser.recover(lex(&text, is_raw), is_raw);
    assert_eq!((recovered.value, recovered.errors.len()), (Some(881), 0));
    let mut push = parser.push_parser(is_raw);
    lex(&text, is_raw).for_each(|token| push.feed(token).unwrap());
    assert_eq!(push.finish().unwrap(), 881);

    // A repair reads only a few tokens ahead of the actions.
    let broken = "a".to_owned() + &"a,".repeat(10) + &text;
    let recovered = parser.recover(lex(&broken, is_raw), is_raw);
    assert_eq!((recovered.value, recovered.errors.len()), (Some(892), 1));
});

case!(tokens_and_actions_come_in_one_order under [lalr slr lr1 ielr ll1 rewrite] {
    mod g(log: &RefCell<String>) {
        extern char { "a" = 'a', "b" = 'b', "(" = '(', ")" = ')', ";" = ';' }
        pub rule s { statement* => log.borrow_mut().push('S') }
        rule statement { "(" nothing s ")" => log.borrow_mut().push('P'), word ";" => log.borrow_mut().push('T') }
        rule word { "a" "b"? => log.borrow_mut().push('W') }
        rule nothing { () => log.borrow_mut().push('N') }
    }
} {
    let (parser, log) = (g::SParser::new(), &RefCell::new(String::new()));
    let tokens = || "a;(ab;)".chars().inspect(|&c| log.borrow_mut().push(c));
    // An action waits only if it takes the next token to choose it, or to place an empty rule.
    let order = "a;WT(aNbW;T)SPS";
    parser.parse(tokens(), log).unwrap();
    assert_eq!(log.take(), order);
    parser.trace(tokens(), log, drop).unwrap();
    assert_eq!(log.take(), order);
    assert!(parser.recover(tokens(), log).errors.is_empty());
    assert_eq!(log.take(), order);
});

case!(a_repair_reaches_back_to_the_last_action_and_no_further under [lalr ll1] {
    mod g(runs: &mut u32) {
        extern char { "a" = 'a', "b" = 'b', "c" = 'c', "d" = 'd', "x" = 'x', "y" = 'y' }
        pub rule s { "a" "x" "x" "x" "x", "b" "y" "y" "y" "y", acts "x" "x" "x" "x", "d" "y" "y" "y" "y" "y" }
        rule acts { "c" => *runs += 1 }
    }
} {
    let recover = |text: &str| {
        let mut runs = 0;
        let recovered = g::SParser::new().recover(text.chars(), &mut runs);
        (recovered.errors[0].repairs()[0].span().start, runs)
    };
    assert_eq!(recover("ayyyy"), (0, 0));
    assert_eq!(recover("cyyyyy"), (1, 1));
});

case!(hooks_are_steered_too under [lalr ielr ll1 rewrite] {
    mod g(width: &mut usize) {
        #[scan(|_, _| Some(*width))]
        token FIELD = r":";
        token WIDTH: usize = r"[0-9]" => |text| { *width = text.parse()?; *width };
        pub rule s: Vec<&'input str> { field* }
        rule field: &'input str { WIDTH text:FIELD => text, double text:FIELD => text }
        rule double { "*" => *width *= 2 }
    }
} {
    let (text, fields) = ("1:a*:bc3:def*:ghijkl", [":a", ":bc", ":def", ":ghijkl"]);
    assert_eq!(g::s(text, &mut 0).unwrap(), fields);
    assert_eq!(g::SParser::new().recover(text, &mut 0).value.unwrap(), fields);
});

case!(a_soft_keyword_may_be_a_token_that_steers under [lalr ll1] {
    mod g(width: &mut usize) {
        #[scan(|_, _| Some(*width))]
        token FIELD = r":";
        token NAME: usize = r"[a-z]+" => |text| { *width = text.len(); *width };
        soft "as" as NAME;
        pub rule s: &'input str { NAME text:FIELD => text, "!" "as" => "" }
    }
} {
    assert_eq!(g::SParser::new().recover("as:12", &mut 0).value, Some(":12"));
});
