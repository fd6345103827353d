//! No name of ours meets one of the user's.

#![allow(dead_code, non_camel_case_types, non_upper_case_globals)]

struct Result;
struct Vec;
struct Option;
struct Box;
struct Some;
struct Ok;
struct Err;
struct None;
struct Span;
struct ParseError;
struct u32;
struct str;
struct usize;
#[derive(Debug, PartialEq)]
pub struct ExprParser(i32);

fn expr(n: i32) -> i32 {
    n * 2
}

mod helpers {
    pub fn term(n: i32) -> i32 {
        n + 1
    }
}

enum Outer {
    Same,
}

enum Inner {
    Same = 5,
}

#[allow(unused_imports)]
use Outer::*;

const LIMIT: i32 = 100;

parsegen::grammar! {
    mod g(input: i32, grammar: i32, source: &mut i32) {
        use super::helpers::term;
        use Inner::*;

        token N: i32 = r"[0-9]" => |text| text.parse::<i32>()? + input;
        pub rule expr: ExprParser { stack:term state:("+" term)* => ExprParser(expr(stack) + state.len() as i32) }
        pub rule term: i32 { token:N handle:"!"? => term(token) + grammar + *source + super::LIMIT * i32::from(handle.is_some()) }
        pub rule type: i32 { list span => Same as i32 }
        pub rule type_push { list }
        rule list { "l" }
        rule span { "s" }
    }
}

#[test]
fn the_users_names_win() {
    assert_eq!(g::expr("1+1+1", 1, 0, &mut 0).unwrap(), ExprParser(8));
    assert_eq!(g::TermParser::new().parse("1!", 0, 10, &mut 20).unwrap(), 132);
    assert_eq!(g::r#type("ls", 0, 0, &mut 0).unwrap(), 5);
}

/// Method syntax would prefer these to the runtime's own methods.
mod blanket {
    #[allow(dead_code)]
    trait Everywhere: Sized {
        fn state(&self) -> u32 {
            3
        }
        fn state_below(&self) {}
        fn input(&self) {}
        fn token(self) {}
    }

    impl<T> Everywhere for T {}

    parsegen::grammar! {
        mod g {
            token N = r"[0-9]";
            pub rule s: String { "a" t, "b" t last:t => last }
            rule t: String { n:N => n.to_owned() }
        }
    }

    #[test]
    fn a_trait_of_the_user_hides_no_method_of_ours() {
        assert_eq!(g::s("b12").unwrap(), "2");
    }
}

/// Items have no hygiene, so these could stand in for ours.
mod internals {
    mod __pg {
        pub type ManuallyDrop<T> = core::marker::PhantomData<T>;
        pub const SIZE: usize = 8;
    }
    mod __rt {}
    mod __engine {}
    struct __Grammar;
    struct __Value(usize);
    struct Type4;
    const TABLES: usize = 1;
    // As patterns, these would make a `let` or an `if let` compare rather than bind.
    const __byte: u8 = 0;
    const __next: u8 = 0;
    const __state: u32 = 0;
    const __found: u32 = 0;

    /// Its items are seen by the whole block that it stands in.
    macro_rules! with_items {
        ($value:expr) => {
            fn __handle() {}
            fn __value() {}
            fn __0() {}
            mod __pg {}
            type Wide = u8;
            $value
        };
    }

    type Wide = [usize; 64];

    parsegen::grammar! {
        mod g {
            skip " ";
            token WORD = r"[a-zé]+";
            pub rule s: Vec<Wide> { item* }
            rule item: Wide {
                word:WORD => [word.len() + __pg::SIZE + __Value(TABLES).0; 64],
                "(" inner:item ")" => with_items! { inner },
            }
        }
    }

    #[test]
    fn the_users_items_change_nothing() {
        assert_eq!(g::s("é  (abc)").unwrap(), [[11; 64], [12; 64]]);
    }
}

mod syntax {
    #[derive(Debug, PartialEq)]
    pub struct Program(pub usize);
}

case!(an_entry_may_be_named_like_its_imported_type under [lalr] {
    mod g {
        use syntax::Program;
        pub rule Program: Program { all:"a"* => Program(all.len()) }
    }
} {
    assert_eq!(g::Program("aa").unwrap(), syntax::Program(2));
});
