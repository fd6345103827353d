//! A `macro_rules!` fragment keeps its grouping, wherever the grammar takes Rust.

use std::fmt::Debug;

#[derive(Debug, PartialEq)]
struct Point {
    x: i32,
}

struct Row<const N: usize>;

impl<const N: usize> Row<N> {
    const LENGTH: usize = N;
}

enum Tok {
    Number(i32),
    Pair(i32, [u8; 6]),
}

macro_rules! expressions {
    ($sum:expr, $negative:literal, $block:block, $point:expr, $convert:expr) => {
        parsegen::grammar! {
            mod expressions {
                token N: i32 = r"[0-9]" => |_| $sum * 2;
                #[stand_in($sum * 2)]
                token M: i32 = r"m" => $convert;
                token ID = r"[x-z]+";
                token LONG = ID if |name| name.len() == $sum * 2;
                #[scan(|_, _| Some($sum * 2))]
                token TAKEN = r"<";

                pub rule s: i32 {
                    "a" => $sum * 2,
                    "b" => { $sum * 2 }
                    "c" => 9 - $sum,
                    "d" => $negative.pow(2) + 2,
                    "e" => if $point == $point { 6 } else { 0 },
                    "f" => if let $negative..=0 = -1 { 6 } else { 0 },
                    "g" => $block * 2,
                    "h" => Row::<{ $sum * 2 }>::LENGTH as i32,
                    "i" => vec![$sum * 2][0],
                    "j" n:shared "?"? => n,
                    N,
                    "(" M ")",
                    ID => 0,
                    LONG => 6,
                    text:TAKEN => text.len() as i32 - 1,
                }
                #[inline]
                rule shared: i32 { "!" => $sum * 2 }
            }
        }
    };
}

macro_rules! with_closure {
    ($sum:expr) => {
        expressions!($sum, -2_i32, { 3 }, Point { x: 1 }, |_| $sum * 2);
    };
}

with_closure!(1 + 2);

#[test]
fn in_expressions() {
    let texts =
        ["a", "b", "c", "d", "e", "f", "g", "h", "i", "j!", "0", "(m)", "xxxxxx", "<123456"];
    for text in texts {
        assert_eq!(expressions::s(text).unwrap(), 6, "{text}");
    }
    assert_eq!(expressions::SParser::new().recover("()").value, Some(6));
}

macro_rules! types_and_patterns {
    ($sum:expr, $object:ty, $unit:ty, $life:lifetime, $either:pat, $low:literal, $both:pat) => {
        parsegen::grammar! {
            mod types<$life>(shown: &$life $object, bytes: &[u8; $sum * 2]) where [u8; $sum * 2]: Copy {
                type Error = [u8; $sum * 2];
                extern Tok {
                    SMALL = Tok::Number($low..=0),
                    ONE = Tok::Number(_n @ $either),
                    PAIR: [u8; $sum * 2] = Tok::Pair(3, _),
                }
                pub rule s: ([u8; $sum * 2], &$life $object, Row<{ $sum * 2 }>) {
                    nothing $both:either => (*bytes, shown, Row),
                    (pair, _):with<PAIR> => (pair, shown, Row),
                }
                rule nothing: $unit { SMALL }
                rule either: Result<u8, u8> { ONE => Ok(1) }
                rule with<X>: (X, [u8; $sum * 2]) { x:X => (x, [0; 6]) }
            }
        }
    };
}

types_and_patterns!(1 + 2, dyn Debug + Send, (), 'a, 1 | 2, -5, Ok(_) | Err(_));

#[test]
fn in_types_and_patterns() {
    let parse = |tokens: Vec<Tok>| {
        types::s(tokens, &"x", &[7; 6]).map(|it| format!("{:?} {:?}", it.0, it.1))
    };
    assert_eq!(parse(vec![Tok::Number(-5), Tok::Number(2)]).unwrap(), "[7, 7, 7, 7, 7, 7] \"x\"");
    assert_eq!(parse(vec![Tok::Pair(3, [1; 6])]).unwrap(), "[1, 1, 1, 1, 1, 1] \"x\"");
    assert!(parse(vec![Tok::Number(-6), Tok::Number(2)]).is_err());
}

macro_rules! array {
    ($item:ty, $length:expr) => {
        [$item; $length]
    };
}

macro_rules! corners {
    ($sum:expr, $statement_like:expr, $unit:ty, $rest:pat) => {
        parsegen::grammar! {
            mod corners {
                token A: $unit = r"a" => |_| ();
                token B = r"b+";
                token LONG = B if |text| $statement_like == text.len();
                pub rule s: usize { A => $statement_like, B => 0, LONG => 1, "c" all:six<B> => all.len() }
                rule six<X>: array!(X, $sum * 2) { x:X => [x; 6] }
            }
        }
        parsegen::grammar! {
            #[allow(clippy::unneeded_wildcard_pattern)]
            mod rest {
                extern Tok { FIRST: i32 = Tok::Pair(_, $rest) }
                pub rule s: i32 { FIRST }
            }
        }
    };
}

corners!(1 + 2, if cfg!(test) { 7 } else { 0 } - 1, (), ..);

#[test]
fn alone_in_a_macro_call_and_as_the_rest_of_a_pattern() {
    assert_eq!(["a", "bb", "bbbbbb", "cb"].map(|text| corners::s(text).unwrap()), [6, 0, 1, 6]);
    assert_eq!(rest::s([Tok::Pair(6, [0; 6])]).unwrap(), 6);
}
