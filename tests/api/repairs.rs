//! Repairs that heed lines, indentation and modes, and errors that more text would do away with.

use parsegen::{NodeKind, Tree};

fn texts_of<'t>(rule: &'static str, tree: &Tree, text: &'t str) -> Vec<&'t str> {
    let nodes = tree.root().descendants().filter(|node| node.kind() == NodeKind::Rule(rule));
    nodes.map(|node| &text[node.span()]).collect()
}

case!(the_layout_says_what_was_meant under [lalr ll1] {
    mod g {
        skip r"\s+";
        token ID = r"[a-z]+";
        pub rule s { function* }
        rule function { "fn" ID block }
        rule block { "{" statement* "}" }
        rule statement { "let" ID "=" e ";", "if" e block, e ";" }
        rule e { ID ("." ID | "(" list<e, ","> ")")* ("=" e)? }
    }
} {
    let recover = |text: &str| {
        let recovered = g::SParser::new().recover_tree(text);
        assert_eq!(recovered.errors.len(), 1, "{text}");
        (recovered.value.unwrap(), recovered.errors.into_iter().next().unwrap())
    };
    for line in ["let x = p . q ( a , b ( c ) ) ;", "x . y = f ( a ) ;", "if a . b ( c ) { }"] {
        for (end, _) in line.match_indices(' ') {
            for next in ["let y = z;", "if y { z; }", "y.z(w);"] {
                let text = format!("fn f {{\n    {}\n    {next}\n    done;\n}}\n", &line[..end]);
                // Otherwise the two lines are one good statement.
                if g::s(&text).is_err() {
                    let (tree, error) = recover(&text);
                    assert!(texts_of("statement", &tree, &text).contains(&next), "{text}{error}");
                }
            }
        }
    }

    let text = format!("fn f {{\n    if a {{\n        b;\n{}}}\nfn g {{}}\n", "    c;\n".repeat(300));
    let (tree, error) = recover(&text);
    assert!(error.to_string().ends_with("missing `}` at the end of line 3"), "{error}");
    assert_eq!(error.opener().unwrap().start, text.find("{\n        b").unwrap());
    assert_eq!(texts_of("statement", &tree, &text)[0], "if a {\n        b;");

    let text = "fn f {\n    if a\n        b;\n        c;\n    }\n    d;\n}\n";
    assert_eq!(texts_of("statement", &recover(text).0, text)[1..], ["b;", "c;", "d;"]);
});

case!(an_error_spares_the_next_line under [lalr] {
    mod g {
        skip r"\s+";
        token ID = r"[a-z]+";
        pub rule ended: Vec<&str> { (statement | broken ";")* }
        pub rule alone: Vec<&str> { (statement | broken)* }
        rule statement: &str { "let" name:ID "=" ID ("." ID)* ";" => name }
        rule broken: &str { error => "!" }
    }
} {
    let text = "let a = p.\nlet b = q;\nlet c d;\nlet e\n    f g;";
    assert_eq!(g::EndedParser::new().recover(text).value.unwrap(), ["a", "b", "!", "!"]);
    assert_eq!(g::AloneParser::new().recover(text).value.unwrap(), ["!", "b", "!", "!"]);
});

case!(a_repair_changes_the_mode under [lalr ll1] {
    mod g {
        skip r"\s+";
        token ID = r"[a-z]+";
        #[push(string)] token "'";
        mode string { token TEXT = r"[^'\n]+"; #[pop] token "'"; }
        pub rule s: Vec<&str> { statement* }
        rule statement: &str { name:ID "=" "'" TEXT? "'" ";" => name }
        pub rule caught: Vec<&str> { (statement | broken)* }
        rule broken: &str { error ";" => "!" }
    }
} {
    for first in ["a = 'x;", "a = x';", "a = '", "a ' = 'x';"] {
        let text = format!("{first}\n{}", "b = 'y';\n".repeat(50));
        let repaired = g::SParser::new().recover(&text);
        assert_eq!((repaired.errors.len(), &repaired.value.unwrap()[1..]), (1, &["b"; 50][..]), "{first}");
        let caught = g::CaughtParser::new().recover(&text);
        assert!(caught.errors.len() == 1 && caught.value.unwrap().ends_with(&["b"; 49]), "{first}");
    }
});

case!(an_error_leaves_the_bracket_around_it under [lalr ll1] {
    mod g {
        skip r"\s+";
        token ID = r"[a-z]+";
        pub rule s: String { all:statement* => all.join(" ") }
        rule statement: String {
            name:ID ";" => name.into(),
            "if" ID "{" body:s "}" => format!("if({body})"),
            error ";" => "!".into(),
        }
    }
} {
    for (text, value) in [("if a { b; c } d; e;", "if(b c) d e"), ("if a { b c { d } e; } f;", "if(!) f")] {
        let recovered = g::SParser::new().recover(text);
        assert_eq!((recovered.value.unwrap().as_str(), recovered.errors.len()), (value, 1));
    }
});

case!(each_start_of_a_valid_text_is_incomplete under [lalr rewrite] {
    mod g {
        skip r"\s+";
        skip r"(?s)/\*.*?\*/";
        token ID = r"[a-z]+";
        token STRING = r#""[^"]*""#;
        token LONG = r#"(?s)""".*?""""#;
        left "/" "*" "-";
        pub rule s { e ("->" "done")? }
        rule e { e "/" e, e "*" e, e "-" e, ID, STRING, LONG }
    }
} {
    let text = "a /* one\n* two */ / \"\"\"say \"hi\" and\n\"\"\" - \"b\" -> done";
    for start in (0..text.len()).map(|end| &text[..end]) {
        assert!(g::s(start).err().is_none_or(|error| error.is_incomplete()), "{start}");
        let errors = g::SParser::new().recover(start).errors;
        assert!(errors.first().is_none_or(|error| error.is_incomplete()), "{start}");
    }
    for text in ["a /* b */ c", "a b /* c", "a * * ", "a -> x"] {
        assert!(!g::s(text).unwrap_err().is_incomplete(), "{text}");
    }
});

case!(a_soft_keyword_is_not_inserted_for_a_name under [lalr] {
    mod g {
        skip " ";
        token ID = r"[a-z]+";
        soft "as" as ID;
        pub rule s: &str { "(" name:ID ("as" ID)? ")" => name }
    }
} {
    assert_eq!(g::SParser::new().recover("( )").value, Some("x"));
});

case!(failed_conversions_count_against_the_limit under [lalr] {
    mod g {
        skip " ";
        #[stand_in(0)] token N: u8 = r"[0-9]+" => |text| text.parse()?;
        pub rule s: Vec<u8> { N* }
    }
} {
    let recovered = g::SParser::new().recover("1 300 2 400");
    let columns = Vec::from_iter(recovered.errors.iter().map(|it| it.column()));
    assert_eq!((recovered.value, columns), (Some(vec![1, 0, 2, 0]), vec![3, 9]));
    let capped = g::SParser::new().max_errors(1).recover("1 300 2 400 500");
    assert_eq!((capped.value, capped.errors.len()), (None, 2));
});
