//! Tokens that match only on a condition. `tests/fresh/contexts` tries random grammars.

use super::{expected, message};

case!(a_token_is_matched_only_where_it_fits under [lalr operator rewrite] {
    mod g {
        skip " ";
        token ID = r"[A-Za-z]+";
        #[contextual] token REGEX = r"/[^/\n]+/";
        #[contextual] token ">>";
        left "/" ">>";
        pub rule s: String { "let" ty "=" e:e => e }
        rule ty { ID ("<" ty ">")? }
        rule e: String { a:e op:("/" | ">>") b:e => format!("({a}{op}{b})"), text:(REGEX | ID) => text.into() }
    }
} {
    assert_eq!(g::s("let A<B<C>> = a / b / /c/ >> d").unwrap(), "(((a/b)//c/)>>d)");
    assert_eq!(message(g::s("let A >> B")), "1:7: expected `<` or `=`, found `>>`");
    assert_eq!(message(g::s("let A = /a")), "1:9: expected ID or REGEX, found `/`; is there an unterminated REGEX?");
    let (parser, text) = (g::SParser::new(), "let A<B<C>> = /a/ / b / c");
    let tokens: Vec<_> = parser.tokens(text).map(|token| token.unwrap().text()).collect();
    assert_eq!(tokens.join(" "), "let A < B < C > > = /a/ / b / c");

    // What follows a repair is lexed for the repaired text.
    let recovered = parser.recover("let A<B<C>> /a/ / b / c");
    assert_eq!((recovered.value.unwrap(), recovered.errors.len()), ("((/a//b)/c)".into(), 1));
});

// LALR gives the state after `x` the lookaheads of both places.
case!(merged_states_do_not_make_a_token_fit under [lalr slr ll1] {
    mod g {
        #[contextual] token LETTERS = r"[a-c]+";
        #[contextual] token HEX = r"[0-9a-f]+";
        pub rule s: &'static str { "(" x LETTERS "1" => "letters", "[" x HEX => "hex" }
        rule x { "x" }
    }
} {
    assert_eq!(["(xab1", "[xab1"].map(|text| g::s(text).unwrap()), ["letters", "hex"]);
});

case!(conditions_on_the_text_around under [lalr] {
    mod g {
        skip r"[ \n]";
        #[line_start] skip r"#[^\n]*";
        pattern DIGITS = r"[0-9](_?[0-9])*";
        token INT = r"(?&DIGITS)";
        #[not_before(r"[.a-z]")] token FLOAT = r"(?&DIGITS)\.(?&DIGITS)?";
        token ID = r"[a-z]+";
        #[allow(unused)]
        pub rule all: Vec<&'input str> { (INT | FLOAT | ID | ".." | "." | "#")* }
    }
} {
    assert_eq!(g::all("1_0.5 1. 1..2 1.max").unwrap(), ["1_0.5", "1.", "1", "..", "2", "1", ".", "max"]);
    // No shorter match is tried.
    assert_eq!(g::all("1.25x").unwrap(), ["1", ".", "25", "x"]);
    assert_eq!(g::all("\u{feff}# note\na # b\n# note").unwrap(), ["a", "#", "b"]);
});

case!(hooks_and_guards_see_both_sides under [lalr] {
    mod g {
        skip r"\s";
        token WORD = r"[a-z]+";
        #[scan(|before, _, after| Some(if before.ends_with(' ') { after.len() } else { 0 }))] token "!";
        token OPEN = "*" if |before, _, after| !before.ends_with(char::is_alphabetic) && !after.starts_with(' ');
        pub rule all: String { all:part* => all.concat() }
        rule part: String { OPEN => "<".into(), "*" => ">".into(), text:(WORD | "!") => text.into() }
    }
} {
    assert_eq!(g::all("*a* * b! c ! *d").unwrap(), "<a>>b!c! *d");
    let (parser, text) = (g::AllParser::new(), "*a* b");
    let mut push = parser.push_parser();
    parser.tokens(text).for_each(|token| push.feed(token.unwrap()).unwrap());
    assert_eq!(push.finish().unwrap(), "<a>b");
});

case!(a_mode_extends_another under [lalr] {
    mod g {
        skip " ";
        token ID = r"[a-z]+";
        #[switch(after)] #[push(inner)] token "(";
        mode inner: main { skip "\n"; token ID = r"[A-Z]+"; #[pop] token ")"; }
        mode after { token REST = r".+"; }
        pub rule s: (Vec<&'input str>, &'input str) { ID "(" all:list<ID, ","> ")" rest:REST => (all, rest) }
    }
} {
    assert_eq!(g::s("f(A ,\nB) a (").unwrap(), (vec!["A", "B"], " a ("));
    assert!(g::s("f(a)x").is_err() && g::s("f\n(A)x").is_err());
});

enum Tok<'a> {
    Word(&'a str),
    Let,
}

case!(extern_keywords_can_be_soft under [lalr] {
    mod g {
        extern Tok<'input> { "get" = Tok::Word("get"), "let" = Tok::Let, ID: &'input str = Tok::Word(_) }
        soft "get" "let" as ID;
        pub rule s: Vec<&'input str> { "let" "get" ID* }
    }
} {
    let tokens = [Tok::Let, Tok::Word("get"), Tok::Word("get"), Tok::Let, Tok::Word("a")];
    assert_eq!(g::s(tokens).unwrap(), ["get", "let", "a"]);
});

case!(errors_that_would_puzzle under [lalr] {
    #[allow(unused)]
    mod g {
        token ARROW = "->";
        #[push(inner)] token "(";
        mode inner { token ID = r"[a-z]+"; #[pop] token ")"; }
        pub rule s { ARROW "(" ID "," ID ")", "get"i, "put" "get" }
    }
} {
    assert_eq!(expected(g::s("")), ["`->`", "`get`", "`put`"]);
    assert_eq!(message(g::s("->->")), "1:3: expected `(`, found `->`");
    assert!(message(g::s("-> (")).ends_with("the grammar has no `skip`, so white space is not allowed"));
    for text in ["->(a,b)", "get"] {
        assert!(message(g::s(text)).contains("looks right, but the lexer"), "{}", message(g::s(text)));
    }
});

// Each of these would scan to the end of the text at every token, which would take many minutes.
case!(failed_rivals_take_linear_time under [lalr] {
    #[allow(unused)]
    mod g {
        #[contextual] token REGEX = r"/[^;]*;";
        #[not_before(r"[^;]*;")] token FAR = r"<<";
        #[not_before(r"!")] token RUN = r"aa+";
        pub rule all: usize { all:(REGEX | FAR | RUN | "/" | "<" | "a" | "!")* => all.len() }
    }
} {
    let count = 50_000;
    assert_eq!(g::all(&"/".repeat(count)).unwrap(), count);
    assert_eq!(g::all(&"<<".repeat(count)).unwrap(), count);
    assert_eq!(g::all(&("a".repeat(count) + "!")).unwrap(), count + 1);
});
