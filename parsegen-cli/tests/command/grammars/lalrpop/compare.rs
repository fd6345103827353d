//! Gives random texts to LALRPOP's parsers and to the imported ones.

mod old {
    use crate::values;

    lalrpop_util::lalrpop_mod!(pub sheet);
    lalrpop_util::lalrpop_mod!(pub places);
    lalrpop_util::lalrpop_mod!(pub goals);
    lalrpop_util::lalrpop_mod!(pub tokens);
}

mod sheet;
mod places;
mod goals;
mod tokens;

use lalrpop_util::ParseError;
use values::{Place, Token};

/// The grammars must not see this.
#[allow(dead_code)]
struct Vec<T, U>(T, U);

#[allow(dead_code, reason = "they are compared as printed")]
mod values {
    #[derive(Debug)]
    pub struct Cell<'a> {
        pub column: &'a str,
        pub row: Option<u8>,
    }

    #[derive(Debug)]
    pub struct Call<'a> {
        pub name: &'a str,
        pub arguments: Vec<String>,
    }

    #[derive(Clone, Debug)]
    pub enum Token<'a> {
        Sign(char),
        Word { length: usize, text: &'a str },
        End,
    }

    #[derive(Clone, Copy, Debug, Default)]
    pub struct Place(pub usize, pub char);
}

fn main() {
    compare(
        "1 2 13 300 tRue true goto pi f ( ) ( ) [ ] : , ^ + - - < $ #x\n",
        |text| of_old(old::sheet::FormulaParser::new().parse(text)),
        |text| of_new(sheet::FormulaParser::new().parse(text)),
    );
    compare(
        "a b c d ; e f x 1 2 3 4 5 ( ) [ ] !",
        |text| of_old(old::places::ItemsParser::new().parse(text)),
        |text| of_new(places::ItemsParser::new().parse(text, text)),
    );
    compare(
        "if x y z w { } ( ) + ; ! < > loop",
        |text| of_old(old::goals::StatementParser::new().parse(text)),
        |text| of_new(goals::StatementParser::new().parse(text)),
    );
    compare(
        "+ + - ab c .",
        |text| {
            let mut log = vec![];
            let line = old::tokens::LineParser::new().parse(&7, &mut log, lex(text));
            of_old(line.map(|it| (it, log)).map_err(|it| it.map_location(|it| it.0)))
        },
        |text| {
            let (mut log, mut places) = (vec![], vec![]);
            let line = tokens::LineParser::new().parse(lex(text), &7, &mut log, &mut places);
            match of_new(line.map(|it| (it, log))) {
                Outcome::Unexpected(index) => Outcome::Unexpected(places[index].0),
                other => other,
            }
        },
    );
}

fn lex(text: &str) -> impl Iterator<Item = Result<(Place, Token<'_>, Place), String>> {
    text.split_whitespace().enumerate().map(|(index, text)| {
        let token = match text {
            "+" | "-" => Token::Sign(text.parse().unwrap()),
            "." => Token::End,
            _ => Token::Word { text, length: text.len() },
        };
        Ok((Place(index, '<'), token, Place(index, '>')))
    })
}

#[derive(Debug, PartialEq)]
enum Outcome {
    Value(String),
    Unfinished,
    Unexpected(usize),
    Failed(String),
}

fn of_old<T: std::fmt::Debug, K, E: ToString>(it: Result<T, ParseError<usize, K, E>>) -> Outcome {
    match it {
        Ok(value) => Outcome::Value(format!("{value:?}")),
        Err(ParseError::UnrecognizedEof { .. }) => Outcome::Unfinished,
        Err(ParseError::User { error }) => Outcome::Failed(error.to_string()),
        Err(ParseError::InvalidToken { location: at }
        | ParseError::ExtraToken { token: (at, ..) }
        | ParseError::UnrecognizedToken { token: (at, ..), .. }) => Outcome::Unexpected(at),
    }
}

fn of_new<T: std::fmt::Debug, E: ToString>(it: Result<T, parsegen::ParseError<E>>) -> Outcome {
    match it {
        Ok(value) => Outcome::Value(format!("{value:?}")),
        Err(error) => match error.action_error() {
            Some(error) => Outcome::Failed(error.to_string()),
            None if error.kind() == parsegen::ErrorKind::UnexpectedEnd => Outcome::Unfinished,
            None => Outcome::Unexpected(error.span().start),
        },
    }
}

/// Adds word after word, and keeps those that LALRPOP's parser can go on from.
fn compare(words: &str, old: impl Fn(&str) -> Outcome, new: impl Fn(&str) -> Outcome) {
    let (words, mut random) = (std::vec::Vec::from_iter(words.split(' ')), fastrand::Rng::with_seed(1));
    let mut valid = 0;
    for _ in 0..40 {
        let mut text = String::new();
        for _ in 0..60 {
            let space = " ".repeat(random.usize(1..4));
            let longer = format!("{text}{space}{}", random.choice(&words).unwrap());
            let (old, new) = (old(&longer), new(&longer));
            // Whether an action runs before a wrong token is seen depends on the tables.
            let is_raced = [(&old, &new), (&new, &old)].iter().any(|pair| {
                matches!(pair, (Outcome::Unexpected(_) | Outcome::Unfinished, Outcome::Failed(_)))
            });
            assert!(old == new || is_raced, "{longer:?}\nLALRPOP:  {old:?}\nparsegen: {new:?}");
            valid += usize::from(matches!(old, Outcome::Value(_)));
            if matches!(old, Outcome::Value(_) | Outcome::Unfinished) {
                text = longer;
            }
        }
    }
    assert!(valid > 20, "only {valid} valid texts of {words:?}");
}
