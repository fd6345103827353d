//! Grammars that include pieces. `tests/fresh/pieces.rs` has those of other crates.

mod common {
    pub fn double(number: i32) -> i32 {
        2 * number
    }

    parsegen::grammar! {
        pub piece lexical {
            use std::num::NonZeroU8;

            skip " ";
            pattern DIGITS = r"[0-9]+";
            token N: i32 = r"(?&DIGITS)" => |text| text.parse::<NonZeroU8>()?.get().into();
            token NAME = r"[a-z]+";
            soft "unused" as NAME;
        }
    }

    parsegen::grammar! {
        pub(super) piece arithmetic(log: &mut Vec<String>) {
            use std::num::NonZeroU8;
            include lexical;

            left "+";
            left "*";
            rule expr: i32 {
                a:expr "+" b:expr => a + b,
                a:expr "*" b:expr => { log.push(format!("{a} * {b} after {log:?}")); a * b }
                "twice" a:operand => {
                    macro_rules! call { ($($f:ident)*) => { $($f(a))* } }
                    call!(double)
                }
                operand,
            }
            rule commas<X>: Vec<X> { list1<X, ","> }
            rule spare: NonZeroU8 { "?" => NonZeroU8::MIN }
        }
    }
}

parsegen::grammar! {
    mod numbers(log: &mut Vec<String>) {
        include common::lexical;
        include super::common::arithmetic;

        pub rule all: Vec<i32> { commas<expr> }
        rule operand: i32 { N, "(" a:expr "|" b:expr ")" => a | b }
    }
}

parsegen::grammar! {
    mod lengths(log: &mut Vec<String>) {
        include common::arithmetic;

        pub rule one: i32 { expr }
        rule operand: i32 { name:NAME => name.len().try_into()? }
    }
}

#[test]
fn a_piece_is_read_as_if_it_stood_there() {
    let log = &mut Vec::new();
    assert_eq!(numbers::all("1 + 2 * 3, twice (1 | 4)", log).unwrap(), [7, 10]);
    assert_eq!(lengths::one("ab * cde + f", log).unwrap(), 7);
    assert_eq!(log, &["2 * 3 after []", r#"2 * 3 after ["2 * 3 after []"]"#]);
    assert!(numbers::all("0", log).unwrap_err().action_error().is_some());
    assert!(numbers::all("ab", log).is_err() && lengths::one("1", log).is_err());
}
