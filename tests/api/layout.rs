//! Indentation.

use super::message;

case!(blocks_open_and_close under [lalr ll1] {
    mod g {
        layout outside "(" ")";
        skip r"\s+";
        skip r"#[^\n]*";
        #[continuation] skip "\\\n";
        token ID = r"[a-z]";
        pub rule all: String { all:statement* => all.join(" ") }
        rule statement: String {
            words:word+ newline => words.concat(),
            "if" ":" newline indent body:statement+ dedent other:("else" ":" newline indent all dedent)?
                => format!("{{{}|{}}}", body.join(" "), other.unwrap_or_default()),
        }
        rule word: String { name:ID => name.into(), "(" words:word* ")" => words.concat() }
    }
} {
    let text = "# top\nif:\n  a (b\nc)\n\n      # odd\n  if:\r\n  \td \\\ne\nelse:\n f\ng\nif:\n h\n  ";
    let wanted = "{abc {de|}|f} g {h|}";
    let parser = g::AllParser::new();
    assert_eq!(g::all(text).unwrap(), wanted);
    assert_eq!(parser.trace(text, drop).unwrap(), wanted);
    let leaves = parser.tree(text).unwrap().root().leaves().map(|it| &text[it.span()]).collect::<String>();
    assert_eq!(leaves, text);
    let mut push = parser.push_parser();
    parser.tokens(text).for_each(|token| push.feed(token.unwrap()).unwrap());
    assert_eq!(push.finish().unwrap(), wanted);
    let mut push = parser.push_parser();
    text.split_inclusive('\n').for_each(|line| push.feed_text(line).unwrap());
    assert_eq!(push.finish().unwrap(), wanted);

    let faults = [
        ("if:\n    a\n  b\nc", "3:3: this line's indentation matches no outer block"),
        ("if:\n\ta\n  b\nc", "3:3: this line's indentation has other tabs and spaces than that of its block"),
        ("a\n  b\nc", "2:3: unexpected indentation"),
        (" a\nc", "1:2: unexpected indentation"),
        ("if:\na\nc", "2:1: expected indent, found ID `a`"),
        ("if\n  a\nc", "1:3: expected `:`, found newline"),
    ];
    for (text, wanted) in faults {
        assert_eq!(message(g::all(text)), wanted);
        let recovered = parser.recover(text);
        assert_eq!(recovered.errors.iter().map(|it| it.span()).collect::<Vec<_>>(), [g::all(text).unwrap_err().span()]);
        assert!(recovered.value.unwrap().ends_with('c'), "{text:?}");
    }
    // More input could complete the first three, but not the line that has ended.
    let is_incomplete = ["if:\n", "if", "(a\n", "if\n"].map(|text| g::all(text).unwrap_err().is_incomplete());
    assert_eq!(is_incomplete, [true, true, true, false]);
    assert_eq!(g::all("if:\n  a\n  \\\n  b").unwrap(), "{a b|}");

    let mut push = parser.push_parser();
    push.feed_text("if:\n").unwrap();
    assert_eq!(push.expected().map(|it| it.to_string()).collect::<Vec<_>>(), ["indent"]);
});

/// The depth of each line, by a stack of margins as texts.
fn naive_depths<'a>(margins: &'a [String]) -> Option<Vec<usize>> {
    let mut open = vec![""];
    let depth = |margin: &'a str| {
        let innermost = *open.last()?;
        if margin != innermost && margin.starts_with(innermost) {
            open.push(margin);
        }
        open.truncate(open.iter().position(|it| *it == margin)? + 1);
        Some(open.len() - 1)
    };
    margins.iter().map(String::as_str).map(depth).collect()
}

case!(random_margins_nest_as_a_naive_stack_says under [lalr ll1] {
    mod g {
        layout outside "(" ")";
        skip r"\s+";
        skip r"#[^\n]*";
        // The first kind of line has `newline` in front of `indent`, and the second has none.
        pub rule all: Vec<usize> { lines:line* => lines.concat() }
        rule line: Vec<usize> {
            "a" ("(" "a" ")")? newline inner:block? => [vec![0], inner.unwrap_or_default()].concat(),
            "b" inner:ending => [vec![0], inner].concat(),
        }
        rule ending: Vec<usize> { newline => Vec::new(), block }
        rule block: Vec<usize> { indent lines:line+ dedent => lines.concat().iter().map(|it| it + 1).collect() }
    }
} {
    let (mut rng, mut accepted) = (fastrand::Rng::with_seed(1), 0);
    let steps = [" ", "  ", "\t", " \t", "                 "];
    for _ in 0..400 {
        let (mut open, mut margins, mut text) = (Vec::new(), Vec::new(), String::new());
        for _ in 0..rng.usize(1..10) {
            margins.push(open.concat());
            text.extend(open.iter().copied().chain(rng.choice(["a", "b", "a(\n a\n)"])));
            text += rng.choice(["\n", "\n", "\r\n", " \n\n", "  # c\n   #\n", "\n\t\n"]).unwrap();
            open.truncate(rng.usize(..open.len() + 4));
            open.extend(rng.choice(steps).filter(|_| rng.bool()));
        }
        let (parsed, traced) = (g::all(&text), g::AllParser::new().trace(&text, drop));
        assert_eq!(parsed.as_ref().ok(), naive_depths(&margins).as_ref(), "{text:?}");
        accepted += usize::from(parsed.is_ok());
        assert_eq!(parsed.map_err(|it| it.to_string()), traced.map_err(|it| it.to_string()), "{text:?}");
    }
    assert!((150..380).contains(&accepted), "{accepted}");
});
