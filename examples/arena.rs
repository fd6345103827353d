//! Tokens from a logos lexer, and a tree in an arena: `cargo run --example arena -- "f(x, 1) + 2"`.

use bumpalo::Bump;
use logos::Logos;

#[derive(Logos)]
#[logos(skip r"\s+")]
enum Tok<'input> {
    #[token("+")]
    Plus,
    #[token("*")]
    Star,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token(",")]
    Comma,
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(i64),
    #[regex("[a-z]+")]
    Name(&'input str),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Expr<'a> {
    Number(i64),
    Name(&'a str),
    Add(&'a Expr<'a>, &'a Expr<'a>),
    Multiply(&'a Expr<'a>, &'a Expr<'a>),
    Call(&'a str, &'a [Expr<'a>]),
}

parsegen::grammar! {
    mod formula<'a>(arena: &'a Bump) where 'input: 'a {
        extern Tok<'input> {
            "+" = Tok::Plus,
            "*" = Tok::Star,
            "(" = Tok::Open,
            ")" = Tok::Close,
            "," = Tok::Comma,
            NUMBER: i64 = Tok::Number(_),
            NAME: &'input str = Tok::Name(_),
        }

        left "+";
        left "*";

        pub rule expr: Expr<'a> {
            a:expr "+" b:expr => Expr::Add(arena.alloc(a), arena.alloc(b)),
            a:expr "*" b:expr => Expr::Multiply(arena.alloc(a), arena.alloc(b)),
            name:NAME "(" arguments:list<expr, ","> ")" => Expr::Call(name, arena.alloc_slice_copy(&arguments)),
            name:NAME => Expr::Name(name),
            n:NUMBER => Expr::Number(n),
            "(" expr ")",
        }
    }
}

fn main() {
    let text = std::env::args().nth(1).unwrap_or("f(x, 1) + 2".into());
    let arena = Bump::new();
    match formula::expr(Tok::lexer(&text).spanned(), &arena) {
        Ok(tree) => println!("{tree:?}"),
        Err(error) => {
            eprintln!("{}", error.render(&text));
            std::process::exit(1);
        }
    }
}

#[test]
fn the_tree_lives_in_the_arena_and_errors_can_be_located() {
    let arena = Bump::new();
    let parse = |text| {
        formula::expr(Tok::lexer(text).spanned(), &arena).map_err(|error| error.locate(text))
    };
    assert_eq!(
        parse("f(x) * 2").unwrap(),
        Expr::Multiply(&Expr::Call("f", &[Expr::Name("x")]), &Expr::Number(2))
    );
    assert_eq!(
        parse("1 +\n?").unwrap_err().to_string(),
        "2:1: expected `(`, NAME or NUMBER, found an invalid token"
    );
}
