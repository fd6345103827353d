//! When an action's error is reported.

use parsegen::{ErrorKind, ParseError};

use crate::message;

case!(an_error_gives_way_to_a_token_that_does_not_fit under all {
    mod g {
        skip " ";
        token N = r"[0-9]";
        pub rule point { "(" pair ")", "<" closed "." ">" }
        rule pair { all:list1<N, ","> => if all.len() != 2 { Err("not a pair")? } }
        rule closed { "[" N "]" => Err("closed")? }
    }
} {
    let cases = [
        ("(1 2)", "1:4: expected `)` or `,`, found N `2`"),
        ("(1", "1:3: expected `)` or `,`, found end of input"),
        ("(1?", "1:3: expected `)` or `,`, found `?`"),
        ("(1)", "1:2: not a pair"),
        ("(1))", "1:2: not a pair"),
        ("<[1]>", "1:5: expected `.`, found `>`"),
        ("<[1] ?", "1:6: expected `.`, found `?`"),
        ("<[1]", "1:5: expected `.`, found end of input"),
        ("<[1] .", "1:2: closed"),
    ];
    let parser = g::PointParser::new();
    for (text, wanted) in cases {
        assert_eq!(message(parser.parse(text)), wanted);
        assert_eq!(message(parser.trace(text, drop)), wanted);
        let first = parser.recover(text).errors.remove(0).to_string();
        assert!(first.starts_with(wanted), "{text}: {first}");
    }

    let mut push = parser.push_parser();
    let outcomes: Vec<_> = parser.tokens("<[1]").map(|token| push.feed(token.unwrap())).collect();
    assert_eq!(outcomes.iter().position(Result::is_err), Some(3));
    assert_eq!(outcomes[3].as_ref().unwrap_err().message(), "closed");
});

case!(an_error_stays_if_a_repair_drops_the_token_that_fits under [lalr ll1] {
    mod g {
        pub rule s { statement* }
        rule statement { "a" ";" => Err("fails")?, "b" "b" "b" ";" }
    }
} {
    let errors = g::SParser::new().recover("a;b").errors;
    assert_eq!(errors.iter().map(ParseError::kind).collect::<Vec<_>>(), [ErrorKind::Action, ErrorKind::UnexpectedEnd]);
    assert_eq!(errors[1].repairs()[0].to_string(), "extra `b`");
});

case!(the_next_token_is_classified_first under [lalr ielr ll1 rewrite] {
    mod g(_steering: ()) {
        skip " ";
        #[scan(|_, _| Some(0))] skip "#";
        token ID = r"[a-z]+";
        token LONG = ID if |name| name.len() > 3;
        soft "as" as ID;
        pub rule s { "1" fails LONG, "2" fails ID, "3" fails "as" }
        rule fails { "!" => Err("fails")? }
    }
} {
    let fits = [("1! long", true), ("1! x", false), ("2! long", false), ("2! as", true), ("3! as", true), ("1! as", false)];
    for (text, fits) in fits {
        let error = g::s(text, ()).unwrap_err();
        assert_eq!(error.kind() == ErrorKind::Action, fits, "{text}");
        assert_eq!(message(g::SParser::new().trace(text, (), drop)), error.to_string());
    }
});

/// A digit says which action fails on it.
fn check(digits: String, fatal: char) -> Result<String, String> {
    if digits.contains(fatal) { Err(format!("{fatal} in {digits}")) } else { Ok(digits) }
}

macro_rules! failing {
    ($($name:ident $algorithm:tt)*) => {
        $(parsegen::grammar! {
            #[algorithm $algorithm]
            mod $name {
                token N: String = r"[0-6]" => |text| check(text.into(), '1')?;
                pub rule s: String { all:list1<sum, ";"> => check(all.concat(), '2')? }
                rule sum: String { all:list1<atom, "+"> => check(all.concat(), '3')? }
                #[display("an operand")]
                rule atom: String {
                    N,
                    "-" inner:atom => check(inner, '4')?,
                    "(" inner:sum ")" => check(inner, '5')?,
                    "[" inner:named "]" => inner,
                }
                #[display("a sign")]
                rule named: String { ("<" | ">" | "=") inner:N => check(inner, '6')? }
            }
        })*
        const PARSERS: &[fn(&str) -> Result<String, ParseError>] =
            &[$($name::s, |text| $name::SParser::new().trace(text, drop)),*];
    };
}

failing!(lalr(lalr) slr(slr) lr1(lr1) operator(operator) ll1(ll1) rewrite(ll1, rewrite));

#[test]
fn a_text_gives_one_error_under_every_algorithm() {
    let pieces = [
        "0", "0", "1", "2", "3", "4", "5", "-", "-4", "+", ";", "(", "(5)", ")", "[", "[<6", "]",
        "?",
    ];
    let (mut rng, mut failed_actions) = (fastrand::Rng::with_seed(4), 0);
    for _ in 0..5_000 {
        let text: String = (0..rng.usize(1..6)).map(|_| rng.choice(pieces).unwrap()).collect();
        let outcome = PARSERS[0](&text);
        let show = |outcome: &Result<_, ParseError>| {
            format!("{outcome:?} {:?}", outcome.as_ref().err().map(|it| it.render(&text)))
        };
        for (index, parse) in PARSERS.iter().enumerate() {
            assert_eq!(show(&parse(&text)), show(&outcome), "{text} by parser {index}");
        }

        // `tree` runs no action, so it shows where the first token is that does not fit.
        let misfit = lalr::SParser::new().tree(&text).err();
        match outcome {
            Err(error) if error.kind() == ErrorKind::Action => {
                let is_conversion = error.message() == "1 in 1";
                let next = error.span().end - usize::from(is_conversion);
                assert!(misfit.is_none_or(|misfit| misfit.span().start > next), "{text}");
                failed_actions += 1;
            }
            _ => {
                assert_eq!(outcome.err().map(|it| it.to_string()), misfit.map(|it| it.to_string()))
            }
        }
    }
    assert!((500..2_500).contains(&failed_actions), "{failed_actions}");
}
