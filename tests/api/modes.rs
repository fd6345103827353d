//! In which modes a text may end.

use parsegen::ErrorKind;

use crate::{message, span};

case!(a_text_cannot_end_in_a_mode_without_tokens under all {
    mod g {
        skip r"\s+";
        token ID = r"[a-z]+";
        #[push(comment)] skip "/*";
        #[push(line)] skip "#";
        #[switch(block)] #[display("a block")] skip "{-";
        #[push(note)] token "@";
        #[push(string)] token "'";

        mode comment { #[push(comment)] skip "/*"; #[pop] skip "*/"; #[push(line)] skip "#"; skip r"(?s)."; }
        mode line { #[pop] skip r"\r?\n"; #[push(comment)] skip "/*"; skip r"[^\n]"; }
        mode block { #[switch(main)] skip "-}"; #[switch(margin)] skip "\n"; skip r"."; }
        mode margin { #[switch(block)] skip r"(?s)."; }
        mode note { #[pop] skip "@"; skip r"[^@]"; }
        mode string { #[allow(unused)] token TEXT = r"[^'(]+"; #[pop] token "'"; #[push(comment)] skip "("; }

        pub rule s: Vec<&'input str> { (ID | "@" | "'" | TEXT)* }
    }
} {
    for text in ["a /* /* x */ */", "a # x", "a #", "a # /* x\n */ y", "a {- x\n -}", "a /* # */\n */"] {
        assert_eq!(g::s(text).unwrap(), ["a"], "{text}");
    }
    assert_eq!(g::s("a 'open").unwrap(), ["a", "'", "open"]);

    let unterminated = [
        ("a /* /* x */ b c d", "1:3: unterminated comment"),
        ("a\n/*", "2:1: unterminated comment"),
        ("/* */ a /* # x", "1:9: unterminated comment"),
        ("a # /* x", "1:3: unterminated comment"),
        ("a {- x\n", "1:3: unterminated block"),
        ("a @ x", "1:3: unterminated @"),
        ("'b( x", "1:3: unterminated comment"),
    ];
    let parser = g::SParser::new();
    for (text, wanted) in unterminated {
        let error = g::s(text).unwrap_err();
        assert_eq!((error.kind(), error.is_incomplete()), (ErrorKind::UnterminatedToken, true));
        assert_eq!((error.to_string().as_str(), error.span().end), (wanted, text.len()));
        assert_eq!(message(parser.tree(text)), wanted);
        assert_eq!(message(parser.tokens(text).last().unwrap()), wanted);

        let recovered = parser.recover_tree(text);
        assert_eq!(recovered.errors.iter().map(ToString::to_string).collect::<Vec<_>>(), [wanted]);
        let tree = recovered.value.unwrap();
        assert_eq!(tree.root().leaves().map(|leaf| &text[leaf.span()]).collect::<String>(), text);
    }
    let recovered = parser.recover("a /* b");
    let repair = &recovered.errors[0].repairs()[0];
    assert_eq!((repair.span(), repair.to_string()), (span(2, 6), "extra `/* b`".into()));
    assert_eq!(recovered.value.unwrap(), ["a"]);
});

case!(a_literal_skip_leaves_a_mode_before_a_pattern_takes_its_text under [lalr] {
    mod g {
        token ID = r"[a-z]+";
        #[push(comment)] skip "#";
        mode comment { skip r"(?s)."; #[pop] skip "\n"; }
        pub rule s: Vec<&'input str> { ID* }
    }
} {
    assert_eq!(g::s("a#x\nb#y").unwrap(), ["a", "b"]);
});

case!(a_text_may_end_in_the_mode_that_it_starts_in under [lalr ll1] {
    mod g {
        token ID = r"[a-z]+";
        #[switch(prose)] skip ">";
        #[start] mode prose { #[switch(main)] skip "<"; skip r"[^<]+"; }
        pub rule s: Vec<&'input str> { ID* }
    }
} {
    assert_eq!(g::s("only prose").unwrap(), [""; 0]);
    assert_eq!(g::s("some <a> and <b> more").unwrap(), ["a", "b"]);
});

case!(each_mode_has_its_own_keywords_and_alarms under [lalr ll1] {
    mod g {
        skip r"\s+";
        token NAME = r"[a-z]+";
        #[push(same)] token "(";
        #[push(more)] token "[";
        #[push(comment)] skip "/*";
        mode same: main { #[pop] token ")"; }
        mode more: main { #[pop] token "]"; token "end"; #[contextual] token HEX = r"[0-9a-f]+"; }
        mode comment { #[pop] skip "*/"; skip r"(?s)."; }

        pub rule lines: Vec<String> { (line newline)* }
        rule line: String { "let" value:value => value }
        rule value: String {
            name:NAME => name.into(),
            "(" line ")",
            "[" "end" digits:HEX "]" => digits.to_uppercase(),
        }
    }
} {
    let text = "let end /* \n */ let (let end)\nlet [end abe]\nlet abe";
    assert_eq!(g::lines(text).unwrap(), ["end", "end", "ABE", "abe"]);
    assert_eq!(g::LinesParser::new().trace(text, drop).unwrap(), g::lines(text).unwrap());
    assert!(g::lines("let (let let)").is_err());
});

case!(a_token_may_be_another_keyword_in_each_mode under [lalr] {
    mod g {
        token END = r"!+";
        #[push(a)] token "<";
        #[push(b)] token "[";
        #[push(c)] token "(";
        mode a { skip " "; token NAME = r"[a-zA-Z]+"; token END = "end"; #[pop] token ">"; }
        mode b { skip " "; token NAME = r"[a-zA-Z]+"; token END = "done"; #[pop] token "]"; }
        mode c { skip " "; token NAME = r"[a-zA-Z]+"; token END = "end"i; #[pop] token ")"; }
        pub rule all { END, "<" NAME END ">", "[" NAME END "]", "(" NAME END ")" }
    }
} {
    let texts = ["<done end>", "[end done]", "(done END)", "<a done>", "[a end]", "<a END>"];
    assert_eq!(texts.map(|text| g::all(text).is_ok()), [true, true, true, false, false, false]);
});
