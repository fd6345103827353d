//! The built-in lexer.

use parsegen::{ErrorKind, Span};

use crate::{message, span};

case!(a_failed_longer_match_goes_back_in_linear_time under all {
    mod g {
        token D = r"[0-9]";
        token P = r"[0-9]+%";
        pub rule s: (usize, usize) { digits:D* "." percents:P* => (digits.len(), percents.len()) }
    }
} {
    assert_eq!(g::s("407.12%3%").unwrap(), (3, 2));
    // Quadratic time would be 20,000,000,000 steps.
    assert_eq!(g::s(&("7".repeat(200_000) + ".1%")).unwrap(), (200_000, 1));
});

case!(matches_are_ranked_and_not_patterns under all {
    mod g {
        skip " ";
        token A = r"<|between";
        token WORD = r"[c-zA-Z]+";
        #[priority(1)] token SHOUT = r"[A-Z]+";
        pub rule s: Vec<u8> { list<t, ","> }
        rule t: u8 { A => 0, "<=" => 1, WORD => 2, SHOUT => 3, "if"i => 4, "If" => 5, "DO" => 6, "ünd"i => 7 }
    }
} {
    assert_eq!(g::s("<=, <, between, iffy, IFFY, if, IF, If, DO, Do, ÜnD").unwrap(), [1, 0, 0, 2, 3, 4, 4, 5, 6, 2, 7]);
});

case!(characters_are_not_bytes under [lalr ll1] {
    mod g {
        token ANY = r"(?s).";
        pub rule s: Vec<(&'input str, Span)> { spanned<ANY>* }
    }
} {
    assert_eq!(g::s("é€").unwrap(), [("é", span(0, 2)), ("€", span(2, 5))]);
    assert_eq!(g::s("\u{feff}a").unwrap(), [("a", span(3, 4))]);
    assert_eq!(g::s("\u{feff}\u{feff}").unwrap().len(), 1);
});

case!(unicode_classes_and_lazy_repetition under all {
    mod g {
        skip r"\s+";
        skip r"<!.*?!>";
        skip r"#.*";
        token ID = r"\p{XID_Start}\p{XID_Continue}*";
        pub rule s: Vec<&'input str> { ID* }
    }
} {
    assert_eq!(g::s("größe2\u{2003}名前").unwrap(), ["größe2", "名前"]);
    assert_eq!(g::s("<!a!> x <!b!>").unwrap(), ["x"]);
    assert_eq!(g::s(&("# note\n".repeat(1_000_000) + "a")).unwrap(), ["a"]);
    assert_eq!(message(g::s("a\r\nb\r\n?")), "3:1: expected ID or end of input, found `?`");
    assert_eq!(message(g::s("\u{feff}äö ?")), "1:4: expected ID or end of input, found `?`");
});

case!(bytes_need_not_be_utf8 under all {
    #[input(bytes)]
    mod g {
        token QUOTED = r"'[^']*'";
        token GREEK = r"(?u)\p{Greek}+";
        pub rule s: Vec<&'input [u8]> { (QUOTED | GREEK | "é" | "up"i)* }
    }
} {
    let parts: [&[u8]; 4] = [b"'\xff\x00'", "αβ".as_bytes(), "é".as_bytes(), b"uP"];
    assert_eq!(g::s(&parts.concat()).unwrap(), parts);
    assert!(message(g::s(b"''\xfe")).starts_with("1:3: expected"));
    assert!(message(g::s(b"\xfe")).ends_with("found `\\xfe`"));
});

fn nested_comment(_: &str, rest: &str) -> Option<usize> {
    let (mut depth, mut at) = (1, 0);
    while depth > 0 {
        (depth, at) = match rest.as_bytes().get(at..at + 2)? {
            b"/*" => (depth + 1, at + 2),
            b"*/" => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    Some(at)
}

case!(hooks_scan_on under all {
    mod g(heredocs: &mut usize) {
        skip r"\s+";
        #[scan(nested_comment)] skip "/*";
        #[scan(|opener, rest| { *heredocs += 1; Some(rest.find(&opener[2..])? + opener.len() - 2) })]
        token HEREDOC = r"<<[A-Z]+";
        #[scan(|_, _| Some(1))] token "@";
        pub rule s: Vec<&'input str> { (HEREDOC | "@")* }
    }
} {
    let mut count = 0;
    assert_eq!(g::s("/* a /* b */ c */ <<END x /* END @!", &mut count).unwrap(), ["<<END x /* END", "@!"]);
    assert_eq!(count, 1);
    let error = g::s("  /* /* */", &mut count).unwrap_err();
    assert_eq!((error.to_string().as_str(), error.is_incomplete()), ("1:3: unterminated comment", true));
    for cut in ["@é", "@"] {
        assert_eq!(g::s(cut, &mut count).unwrap_err().kind(), ErrorKind::InvalidToken);
    }
});

case!(modes_have_a_stack under [lalr slr lr1 ielr ll1 rewrite] {
    mod g {
        skip " ";
        token ID = r"[a-z]+";
        #[push(string)] token "'";
        #[push(main)] token "{";
        #[pop] token "}";
        mode string {
            token TEXT = r"[^'{]+";
            #[push(main)] token "{";
            #[pop] token "'";
        }
        pub rule s: String {
            name:ID => name.to_uppercase(),
            "{" s "}",
            "'" parts:part* "'" => parts.concat(),
        }
        rule part: String { text:TEXT => text.into(), "{" s "}" }
    }
} {
    assert_eq!(g::s("'a } { { 'b {c}' } } d'").unwrap(), "a } b C d");
    assert!(g::s("}").is_err());
});

case!(soft_keywords_are_names_elsewhere under [lalr slr lr1 ielr ll1 rewrite] {
    mod g {
        skip " ";
        token ID: String = r"[a-z]+" => |text| text.to_uppercase();
        #[allow(unused)] soft "get" "as" as ID;
        pub rule s: String {
            "get" name:name => format!("get {name}"),
            name:name alias:("as" name)? => format!("{name}/{}", alias.unwrap_or_default()),
            // Under SLR and LALR this puts "get" among the lookaheads of `name` everywhere.
            "!" name "get" => String::new(),
        }
        rule name: String { ID }
    }
} {
    assert_eq!(["get get", "as as as", "as"].map(|text| g::s(text).unwrap()), ["get GET", "AS/AS", "AS/"]);
    assert!(g::s("a get").is_err());
});

case!(a_guard_sees_the_declaration_just_before_it under [lalr slr lr1 ielr ll1 rewrite] {
    mod g(types: &mut Vec<String>) {
        skip " ";
        token ID = r"[a-zA-Z]+";
        token TYPE = ID if |name| types.iter().any(|known| known == name);
        pub rule s: Vec<&'static str> { statement* }
        rule statement: &'static str {
            "typedef" name:ID ";" => { types.push(name.into()); "typedef" }
            TYPE "*" ID ";" => "declaration",
            ID "*" ID ";" => "product",
        }
    }
} {
    let (text, kinds) = ("T * a; typedef T; T * a; b * c;", ["product", "typedef", "declaration", "product"]);
    assert_eq!(g::s(text, &mut Vec::new()).unwrap(), kinds);
    assert_eq!(g::SParser::new().recover(text, &mut Vec::new()).value.unwrap(), kinds);
    let recovered = g::SParser::new().recover("typedef T T * a;", &mut Vec::new());
    assert_eq!((recovered.value.is_some(), recovered.errors.len()), (true, 1));
});

case!(unused_tokens_do_not_reach_the_lexer under [lalr] {
    mod g {
        token ID = r"[a-z]+";
        #[allow(unused)] token ALSO_ID = r"[a-z]+";
        #[allow(unused)] rule old { "word" }
        pub rule s: &'input str { ID }
    }
} {
    assert_eq!(g::s("word").unwrap(), "word");
});

case!(tokens_can_be_had_alone under [lalr] {
    mod g { skip " "; token ID = r"[a-z]+"; pub rule s { ID "=" "if" } }
} {
    let show = |token: Result<parsegen::Token, _>| match token {
        Ok(token) => format!("{} {}", token.kind(), token.text()),
        Err(error) => format!("{error}"),
    };
    let tokens: Vec<_> = g::SParser::new().tokens("if ? ab=").map(show).collect();
    assert_eq!(tokens, ["`if` if", "1:4: unexpected `?`", "ID ab", "`=` ="]);
});
