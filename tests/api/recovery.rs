//! Recovery: automatic, and by `error` alternatives.

use parsegen::{ErrorKind, NodeKind, Recovered, Span};

use crate::span;

fn messages<T>(recovered: &Recovered<T>) -> Vec<String> {
    recovered.errors.iter().map(ToString::to_string).collect()
}

case!(repairs_are_made_and_named under [lalr slr lr1 ielr ll1 rewrite] {
    mod g {
        skip r"\s+";
        token ID = r"[a-z]+";
        token N: u8 = r"[0-9]+" => |text| text.parse()?;
        token STRING = r"'[^'\n]*'";
        pub rule s: String { all:statement* => all.join(" ") }
        rule statement: String { "let" name:ID "=" value:e ";" => format!("{name}={value}") }
        rule e: String {
            n:N => n.to_string(),
            text:STRING => text[1..text.len() - 1].into(),
            "(" all:list1<e, ","> ")" => format!("({})", all.join(",")),
        }
    }
} {
    let recover = |text| {
        let recovered = g::SParser::new().recover(text);
        (recovered.value.clone().unwrap_or("no value".into()), messages(&recovered).join("\n"))
    };
    let cases = [
        ("let a = (1, 2;", "a=(1,2)", "1:14: expected `)` or `,`, found `;`; missing `)`"),
        ("let a = = 1;", "a=1", "1:9: expected `(`, N or STRING, found `=`; extra `=`"),
        ("let a , 1;", "a=1", "1:7: expected `=`, found `,`; `,` should be `=`"),
        ("let a = ;", "a=", "1:9: expected `(`, N or STRING, found `;`; missing STRING"),
        ("let a = 1, 2);", "a=(1,2)", "1:10: expected `;`, found `,`; missing `(` before N `1`"),
        ("let a = $1;", "a=1", "1:9: expected `(`, N or STRING, found `$`"),
        ("let a $ 1;", "a=1", "1:7: expected `=`, found `$`; `$` should be `=`"),
        ("let a = 'b\n;", "a=", "1:9: unterminated STRING"),
        ("let = 1;\nlet b = 2\nlet c = 3;", "x=1 b=2 c=3", "1:5: expected ID, found `=`; missing ID\n3:1: expected `;`, found `let`; missing `;`"),
        ("let a = 300; let b 1;", "no value", "1:9: number too large to fit in target type\n1:20: expected `=`, found N `1`; missing `=`"),
    ];
    for (text, value, errors) in cases {
        assert_eq!(recover(text), (value.into(), errors.into()), "{text}");
    }

    let far_gone = format!("let a = ((((((((1 {} let b = 2;", "= ".repeat(40));
    let (value, errors) = recover(&far_gone);
    assert_eq!(value, "a=((((((((1)))))))) b=2");
    assert!(errors.contains("; skipped 40 tokens, missing `)`") && errors.lines().count() == 1, "{errors}");

    let many = "let a = 1 let b = 2; let c = 3;\n".repeat(30);
    assert_eq!(g::SParser::new().recover(&many).errors.len(), 30);
    assert!(g::SParser::new().max_errors(30).recover(&many).value.is_some());
    let capped = g::SParser::new().max_errors(5).recover(&many);
    assert_eq!((capped.value, capped.errors.len(), capped.errors[5].kind()), (None, 6, ErrorKind::Abandoned));
});

case!(a_converted_token_needs_a_stand_in under all {
    mod g {
        token A: u8 = r"[0-4]" => |text| text.parse()?;
        #[stand_in(99)] token B: u8 = r"[5-9]+" => |text| text.parse()?;
        pub rule a: u8 { "(" A ")" }
        pub rule b: u8 { "(" B ")" }
    }
} {
    let without = g::AParser::new().recover("()");
    assert_eq!((without.value, without.errors.len()), (None, 1));
    assert_eq!(g::BParser::new().recover("()").value, Some(99));
    let overflowed = g::BParser::new().recover("(999)");
    assert_eq!((overflowed.value, overflowed.errors[0].kind()), (Some(99), ErrorKind::Action));
});

case!(an_error_node_covers_what_was_popped under all {
    mod g {
        skip " ";
        token ID = r"[a-z]+";
        token N = r"[0-9]+";
        pub rule s: Option<(Span, String)> { ID "=" N => None, at:span e:error => Some((at, e.to_string())) }
    }
} {
    let recovered = g::SParser::new().recover("a = b");
    assert_eq!(recovered.value, Some(Some((span(0, 5), "1:5: expected N, found ID `b`".into()))));
    assert_eq!(recovered.errors.len(), 1);
    assert_eq!(g::SParser::new().recover("a = 1 2").value.unwrap().unwrap().0, span(0, 7));
    assert_eq!(g::SParser::new().recover("").value.unwrap().unwrap().0, span(0, 0));
    assert_eq!(crate::expected(g::s("?")), ["ID"]);
});

case!(the_innermost_error_alternative_that_can_go_on_takes_over under [lalr slr lr1 ielr ll1 rewrite] {
    mod g(runs: &mut u32) {
        skip " ";
        token ID = r"[a-z]+";
        pub rule s: String { all:statement* => all.join(" ") }
        rule statement: String {
            name:ID "(" all:list<argument, ","> ")" ";" => format!("{name}({})", all.join(",")),
            at:span error ";" => { *runs += 1; format!("<{at:?}>") }
        }
        rule argument: String { name:ID => name.into(), (_, at):spanned<error> => { *runs += 1; format!("<{at:?}>") } }
    }
} {
    let recover = |text| {
        let mut runs = 0;
        let recovered = g::SParser::new().recover(text, &mut runs);
        (recovered.value.unwrap(), recovered.errors.len(), runs)
    };
    assert_eq!(recover("f(a, ? ( ?, b); g();"), ("f(a,<5..10>,b) g()".into(), 1, 1));
    assert_eq!(recover("f(); g g; ) ; h();"), ("f() <5..9> <10..13> h()".into(), 2, 2));
    assert_eq!(recover("f(a ;"), ("<0..5>".into(), 1, 1));
    // No `;` is left to go on at, so the automatic repair has its turn.
    assert_eq!(recover("f(); g()"), ("f() g()".into(), 1, 0));

    let tree = g::SParser::new().recover_tree("f(); g g;", &mut 0).value.unwrap();
    let error = tree.root().descendants().find(|node| node.kind() == NodeKind::Error).unwrap();
    let inside: Vec<_> = error.children().map(|node| node.kind()).collect();
    assert_eq!(inside, [NodeKind::Token("ID"), NodeKind::Skipped, NodeKind::Unexpected]);
});

// Seeded texts, valid and not, hold the ways of parsing against each other.
case!(all_ways_of_parsing_agree under [lalr slr lr1 ielr ll1 rewrite] {
    mod g {
        skip r" +";
        token ID = r"[a-z]+";
        token STRING = r"'[^']*'";
        soft "as" as ID;
        pub rule s: String { all:statement* => all.concat() }
        rule statement: String {
            "if" test:e "{" body:s "}" other:("else" "{" s "}")? => format!("if({test},{body},{other:?})"),
            "!" attributes:attributes e:e alias:("as" ID)? ";" => format!("{attributes}{e}{alias:?};"),
        }
        rule attributes: usize { () => 0, "@" more:attributes => more + 1 }
        rule e: String { all:list1<atom, "+"> => all.join("+") }
        rule atom: String {
            text:(ID | STRING) => text.into(),
            "[" all:trailing<e, ","> "]" => format!("{all:?}"),
            "(" inside ")",
        }
        rule inside: String { e, at:span error => format!("{at:?}") }
    }
} {
    let tokens = ["if", "else", "{", "}", "!", "@", "as", ";", "+", "[", "]", ",", "(", ")", "x", "'é'"];
    let valid = "if x + [ x , [ ] , ] { ! @ @ ( x ) as as ; } else { if 'é' { } } ! x ;";
    let (parser, mut rng, mut failures) = (g::SParser::new(), fastrand::Rng::with_seed(2), 0);
    for _ in 0..150 {
        let mut words: Vec<&str> = valid.split(' ').collect();
        for _ in 0..rng.usize(0..6) {
            let at = rng.usize(..words.len());
            let new = (0..rng.usize(0..3)).map(|_| if rng.u8(..10) == 0 { ["'", "€"][rng.usize(..2)] } else { tokens[rng.usize(..tokens.len())] });
            let new: Vec<_> = new.collect();
            words.splice(at..at + rng.usize(0..2), new);
        }
        let text = words.join(" ");
        let (recovered, tree) = (parser.recover(&text), parser.recover_tree(&text));
        assert!(recovered.value.is_some(), "{text}");
        assert_eq!(messages(&recovered), messages(&tree), "{text}");
        let tree = tree.value.unwrap();
        assert_eq!(tree.root().leaves().map(|leaf| &text[leaf.span()]).collect::<String>(), text);
        for node in tree.root().descendants().skip(1) {
            let parent = node.parent().unwrap().span();
            assert_eq!(parent.join(node.span()), parent, "{text}\n{tree}");
        }

        let error = match parser.parse(&text) {
            Ok(value) => {
                assert_eq!((recovered.value, recovered.errors.len()), (Some(value), 0));
                assert_eq!(parser.tree(&text).unwrap(), tree);
                continue;
            }
            Err(error) => error,
        };
        failures += 1;
        assert_eq!(recovered.errors[0].span(), error.span(), "{text}");
        assert_eq!(parser.tree(&text).unwrap_err().to_string(), error.to_string(), "{text}");

        // A token is expected if and only if the parse gets past it.
        let prefix = &text[..error.span().start];
        let name = |token| match token { "x" => "ID".into(), "'é'" => "STRING".into(), _ => format!("`{token}`") };
        let passes = |token: &&str| parser.parse(&format!("{prefix} {token}")).err().is_none_or(|error| error.kind() == ErrorKind::UnexpectedEnd);
        let mut tried: Vec<String> = tokens.into_iter().filter(passes).map(name).collect();
        tried.extend(parser.parse(prefix).ok().map(|_| "end of input".into()));
        let mut listed: Vec<String> = error.expected().map(|token| token.to_string()).collect();
        // Wherever a name can stand, so can the soft keyword.
        if listed.contains(&"ID".into()) {
            listed.push("`as`".into());
        }
        tried.sort();
        listed.sort();
        assert_eq!(listed, tried, "{text}");
    }
    assert!(failures > 90 && failures < 140, "{failures}");
});

macro_rules! blocks_with_errors {
    ($name:ident, $($contextual:tt)*) => {
        case!($name under [lalr ll1] {
            mod g {
                skip r"\s+";
                $($contextual)* token ID = r"[a-z]";
                pub rule s: String { all:item* => all.join(" ") }
                rule item: String { "fn" body:block => body, error "." => "?".into() }
                rule block: String { "{" all:statement* "}" => format!("[{}]", all.join(" ")) }
                rule statement: String {
                    name:ID ";" => name.into(),
                    "if" body:block => body,
                    "(" name:ID ")" ";" => name.into(),
                    error ";" => "!".into(),
                }
            }
        } {
            let cases = [
                // The brace closes the block around the `error`, so a repair is made, and before the outer `error`.
                ("fn { if { b; c } d; } fn { e; } .", "[[b c] d] [e] ?", 2),
                // These brackets are opened in what is dropped, or close nothing.
                ("fn { a b { c } d; e; }", "[! e]", 1),
                ("fn { (a b) c; e; }", "[! e]", 1),
                ("fn { a ) b; e; }", "[! e]", 1),
            ];
            for (text, value, errors) in cases {
                let recovered = g::SParser::new().recover(text);
                assert_eq!((recovered.value.as_deref(), recovered.errors.len()), (Some(value), errors), "{text}");
            }
            // With no repair in reach, the outer `error` takes it.
            let text = format!("fn {{ a {} }} . fn {{ b; }}", "fn ".repeat(60));
            assert_eq!(g::SParser::new().recover(&text).value.unwrap(), "? [b]");
        });
    };
}

blocks_with_errors!(an_error_keeps_the_brackets_around_it,);
blocks_with_errors!(it_does_so_where_tokens_are_lexed_again, #[contextual]);
