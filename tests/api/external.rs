//! Tokens from the user's own lexer.

use parsegen::{ErrorKind, Span};

use crate::{message, span};

#[derive(Debug, Clone, PartialEq)]
pub enum Tok {
    Plus,
    Bang,
    Word(String),
    Number { value: i64 },
}

fn word(text: &str) -> Tok {
    Tok::Word(text.into())
}

case!(every_kind_of_iterator_works under all {
    mod g {
        extern Tok { "+" = Tok::Plus, "zero" = Tok::Number { value: 0 }, WORD: String = Tok::Word(_), N: i64 = Tok::Number { value: _ } }
        pub rule s: (String, (), i64, Span) {
            at:span word:WORD plus:"+" n:N => (word, plus, n, at),
            at:span "zero" => (String::new(), (), 0, at),
        }
    }
} {
    let tokens = || [word("a"), Tok::Plus, Tok::Number { value: 7 }].into_iter().zip([0, 10, 20]);
    assert_eq!(g::s(tokens().map(|it| it.0)).unwrap(), ("a".into(), (), 7, span(0, 3)));
    assert_eq!(g::s(tokens().map(|(token, at)| (Ok::<_, ()>(token), at..at + 2))).unwrap().3, span(0, 22));
    assert_eq!(g::s(tokens().map(|(token, at)| Ok::<_, String>((at, token, at + 1)))).unwrap().3, span(0, 21));
    assert_eq!(g::s(tokens().map(|(token, at)| (at, token, at + 3))).unwrap().3, span(0, 23));
    assert_eq!(g::s([Tok::Number { value: 0 }]).unwrap().3, span(0, 1));

    assert_eq!(message(g::s([word("a"), word("b")])), "offset 1: expected `+`, found WORD");
    assert_eq!(g::s([Tok::Bang]).unwrap_err().kind(), ErrorKind::InvalidToken);
    let error = g::s([Ok((0, word("a"), 2)), Err("stray")]).unwrap_err();
    assert_eq!((error.line(), error.column(), error.span()), (0, 0, span(2, 2)));
    assert_eq!(error.locate("a\n?").to_string(), "2:1: invalid token: \"stray\"");
    let recovered = g::SParser::new().recover([(0, word("a"), 1), (2, Tok::Plus, 3)]).locate("a\n+");
    assert_eq!((recovered.errors[0].line(), recovered.errors[0].column()), (2, 2));
    assert_eq!(g::SParser::new().tree(tokens().map(|it| it.0)).unwrap().to_string(), "s 0..3\n  WORD 0..1\n  \"+\" 1..2\n  N 2..3\n");
});

#[derive(Debug, PartialEq)]
pub struct Mine(u8);

impl From<u8> for Mine {
    fn from(code: u8) -> Self {
        Self(code)
    }
}

case!(lexer_errors_convert_to_the_error_type under [lalr ll1] {
    mod g { type Error = Mine; extern char { "a" = 'a' | 'A' } pub rule s: usize { all:"a"* => all.len() } }
} {
    assert_eq!(g::s("aA".chars()), Ok(2));
    assert_eq!(g::s([Ok((0, 'a', 1)), Err(9_u8)]).unwrap_err().into_action_error(), Some(Mine(9)));
});

case!(guards_and_stand_ins_work_too under [lalr ll1] {
    mod g(special: &str) {
        extern Tok { "+" = Tok::Plus, #[stand_in("?".into())] WORD: String = Tok::Word(_) }
        token SPECIAL = WORD if |token| *token == word(special);
        pub rule s: Vec<String> { list1<item, "+"> }
        rule item: String { WORD, word:SPECIAL => word.to_uppercase() }
    }
} {
    assert_eq!(g::s([word("a"), Tok::Plus, word("b")], "b").unwrap(), ["a", "B"]);
    assert_eq!(g::SParser::new().recover([Tok::Plus], "").value.unwrap(), ["?"]);
});

#[derive(Debug, Clone, PartialEq)]
pub enum Rich {
    Number(i64, char),
    Text { raw: bool, value: String },
    Either(Result<u8, u8>),
    Comma,
    Unused,
}

case!(a_token_has_several_fields_and_any_location under [lalr ll1] {
    mod g {
        type Location = u16;
        extern Rich {
            "," = Rich::Comma,
            N: (i64, char) = Rich::Number(_, _),
            TEXT: (String, bool) = Rich::Text { value: _, raw: _ },
            EITHER: u8 = Rich::Either(Ok(_) | Err(_)),
        }
        pub rule s: String { n:N at:next_start "," text:TEXT either:EITHER => format!("{n:?} {text:?} {either} {}", at.leading_zeros()) }
    }
} {
    let tokens = [Rich::Number(1, 'u'), Rich::Comma, Rich::Text { raw: true, value: "a".into() }, Rich::Either(Err(2))];
    let items = tokens.into_iter().zip(0_u16..).map(|(token, at)| (4 * at, token, 4 * at + 1));
    assert_eq!(g::s(items.clone()).unwrap(), r#"(1, 'u') ("a", true) 2 13"#);
    assert_eq!(g::s(items.take(2).map(|it| (Ok::<_, ()>(it.1), it.0..it.2))).unwrap_err().span(), span(5, 5));
});

case!(an_error_gives_the_token_back under [lalr ll1] {
    mod g {
        type Location = i8;
        extern Rich { "," = Rich::Comma, N: (i64, char) = Rich::Number(_, _) }
        pub rule s { list1<positive, ","> }
        rule positive { (n, _):N => if n < 0 { Err("negative")? } }
    }
} {
    let failure = |tokens: &[Rich]| {
        let items = tokens.iter().map(|token| (0, token.clone(), 1));
        let (error, token) = g::SParser::new().parse_keeping_token(items).unwrap_err();
        (error.kind(), error.found().map(|kind| kind.to_string()), token)
    };
    let [good, bad, other] = [1, -1, 2].map(|n| Rich::Number(n, 'u'));
    for first in [&good, &bad] {
        assert_eq!(failure(&[first.clone(), other.clone()]), (ErrorKind::UnexpectedToken, Some("N".into()), Some(other.clone())));
    }
    assert_eq!(failure(&[good.clone(), Rich::Unused]), (ErrorKind::InvalidToken, None, Some(Rich::Unused)));
    assert_eq!(failure(&[good.clone(), Rich::Comma]), (ErrorKind::UnexpectedEnd, Some("end of input".into()), None));
    assert_eq!(failure(&[bad, Rich::Comma, other]), (ErrorKind::Action, None, None));
    assert_eq!(message(g::s([(-1, good, 0)])), "offset 0: invalid token: its location does not fit in a `usize`");
});

#[cfg(debug_assertions)]
case!(a_fork_gives_the_token_back under [lalr] {
    mod g {
        extern Tok { "+" = Tok::Plus, "!" = Tok::Bang, WORD: String = Tok::Word(_), N: i64 = Tok::Number { value: _ } }
        #[fork] pub rule s { a "+" "+" "!", b "+" "+" N }
        rule a { WORD }
        rule b { WORD }
    }
} {
    for count in 0..3 {
        let tokens = [word("a")].into_iter().chain(vec![Tok::Plus; count]).chain([word("b"), word("c")]);
        assert_eq!(g::SParser::new().parse_keeping_token(tokens).unwrap_err().1, Some(word("b")));
    }
});

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Place(String);

case!(locations_that_are_no_numbers_go_on_a_list under [lalr] {
    mod g(places: &mut Vec<Place>) {
        #[listed_in(places)]
        type Location = Place;
        extern Rich { "," = Rich::Comma, N: Rich = Rich::Number(..) }
        pub rule s: (Place, Vec<Rich>, Place) { start:next_start all:list<N, ","> end:last_end => (start, all, end) }
    }
} {
    let (place, number) = (|name: &str| Place(name.into()), Rich::Number(1, 'u'));
    let items = [("a", number.clone(), "b"), ("c", Rich::Comma, "d"), ("e", number.clone(), "f")];
    let items = items.map(|(start, token, end)| (place(start), token, place(end)));
    let places = &mut Vec::new();
    assert_eq!(g::s(items.clone(), places).unwrap(), (place("a"), vec![number; 2], place("f")));
    let at = g::s(items[1..].to_vec(), places).unwrap_err().span();
    assert_eq!((&places[at.start], &places[at.end]), (&place("c"), &place("d")));
    assert_eq!(g::s(items[..0].to_vec(), &mut Vec::new()).unwrap(), <_>::default());
});
