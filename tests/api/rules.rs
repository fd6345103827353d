//! What the forms of rules mean.

use parsegen::Span;

use crate::{message, span};

case!(the_calculator under [lalr slr lr1 ielr operator rewrite] {
    mod g {
        skip r"[ \t\r\n]+";
        token NUM: f64 = r"[0-9]+(\.[0-9]+)?" => |text| text.parse::<f64>()?;
        left "+" "-";
        left "*" "/";
        precedence NEG;
        right "^";
        pub rule expr: f64 {
            a:expr "+" b:expr => a + b,
            a:expr "-" b:expr => a - b,
            a:expr "*" b:expr => a * b,
            a:expr "/" b:expr => a / b,
            a:expr "^" b:expr => a.powf(b),
            #[prec(NEG)] "-" a:expr => -a,
            "(" expr ")",
            NUM,
        }
    }
} {
    let cases = [("1 + 2 * 3", 7.0), ("8 - 3 - 2", 3.0), ("2^3^2", 512.0), ("2^-3*4", 0.5), ("-2^2", -4.0), ("(1+2)*3", 9.0)];
    for (text, value) in cases {
        assert_eq!(g::expr(text).unwrap(), value, "{text}");
    }
    assert_eq!(message(g::expr("1 +")), "1:4: expected `(`, `-` or NUM, found end of input");
});

case!(lr0_takes_what_needs_no_lookahead under [lr0] {
    mod g { pub rule s: u32 { "(" n:s ")" => n + 1, "x" => 0 } }
} {
    assert_eq!(g::s("((x))").unwrap(), 2);
    assert_eq!(message(g::s("(x))")), "1:4: expected end of input, found `)`");
});

case!(sugar_yields_options_vectors_and_tuples under [lalr slr lr1 ielr ll1 rewrite] {
    mod g {
        skip " ";
        token ID = r"[a-z]+";
        token N: u32 = r"[0-9]+" => |text| text.parse()?;
        pub rule repeats: (Option<&'input str>, Vec<u32>, Vec<&'input str>) { "!"? N* ID+ }
        pub rule lists: (Vec<u32>, Vec<u32>, Vec<u32>) { list<N, ","> ";" list1<N, ","> ";" trailing<N, ","> }
        pub rule groups: Vec<(&'input str, u32, &'input str)> { (ID "=" (N | "(" N ")") ("+" | "-"))* }
        pub rule patterns: u32 { (_, mut n):pair<ID, N> => { n += 1; n } }
        pub rule unused_values_need_not_agree { (N | ID | "!" N N)* }
        rule pair<K, V>: (K, V) { K ":" V }
    }
} {
    assert_eq!(g::repeats("! 1 2 a").unwrap(), (Some("!"), vec![1, 2], vec!["a"]));
    assert_eq!(g::repeats("a b").unwrap(), (None, vec![], vec!["a", "b"]));
    assert_eq!(g::lists(";1;").unwrap(), (vec![], vec![1], vec![]));
    assert_eq!(g::lists("1,2;3,4;5,6,").unwrap(), (vec![1, 2], vec![3, 4], vec![5, 6]));
    assert_eq!(g::lists(";1;5,6").unwrap().2, [5, 6]);
    for bad in ["1,;1;", ";;", ";1;,", ";1;1,,"] {
        assert!(g::lists(bad).is_err(), "{bad}");
    }
    assert_eq!(g::groups("a=1+ b=(2)-").unwrap(), [("a", 1, "+"), ("b", 2, "-")]);
    assert_eq!(g::patterns("a:1").unwrap(), 2);
    assert!(g::unused_values_need_not_agree("1 a ! 2 3").is_ok());
});

case!(repetitions_are_independent under [lalr slr lr1 ielr ll1 rewrite] {
    mod g { token N = r"[0-9]"; pub rule s: (usize, usize) { a:N* ":" b:N*=> (a.len(), b.len()) } }
} {
    assert_eq!((g::s("1:").unwrap(), g::s(":1").unwrap()), ((1, 0), (0, 1)));
});

case!(an_option_forces_no_early_decision under [lalr slr lr1 ielr operator rewrite] {
    mod g {
        skip " ";
        token ID = r"[a-z]+";
        pub rule s: u8 { p:"pub"? "fn" ID => 1 + u8::from(p.is_some()), "fn" "(" ")" => 0 }
    }
} {
    assert_eq!(["fn ()", "fn a", "pub fn a"].map(|text| g::s(text).unwrap()), [0, 1, 2]);
});

case!(many_options_do_not_multiply under [lalr ielr ll1] {
    mod g {
        pub rule s: (bool, bool, bool, Span) {
            at:span a:"a"? "b"? "c"? "d"? "e"? "f"? "g"? "h"? "i"? "j"? "k"? "l"? "m"? n:"n"? "o"?
            "p"? "q"? "r"? "s"? "t"? "u"? "v"? "w"? "x"? "y"? "z"? "0"? "1"? "2"? z:"3"?
                => (a.is_some(), n.is_some(), z.is_some(), at),
        }
    }
} {
    assert_eq!(g::s("").unwrap(), (false, false, false, span(0, 0)));
    assert_eq!(g::s("cn3").unwrap(), (false, true, true, span(0, 3)));
    assert_eq!(g::s("abcdefghijklmopqrstuvwxyz012").unwrap(), (true, false, false, span(0, 28)));
    assert!(g::s("ba").is_err());
});

case!(spans_run_from_token_to_token under [lalr slr lr1 ielr ll1 rewrite] {
    mod g {
        skip " ";
        token ID = r"[a-z]+";
        pub rule s: (Span, Span) { (_, outer):spanned<(nothing d nothing)> ";" inner:d => (outer, inner) }
        rule d: Span { at:span ID (":" ID)? => at }
        rule nothing { () }
        pub rule empty: Span { ";" (_, at):spanned<ID*> ";" => at }
    }
} {
    assert_eq!(g::s("  ab ; c : d ").unwrap(), (span(2, 4), span(7, 12)));
    assert_eq!(g::empty(";  ;").unwrap(), span(1, 1));
    assert_eq!(g::empty("; a b ;").unwrap(), span(2, 5));
});

case!(actions_run_children_first under [lalr slr lr1 ielr ll1 rewrite] {
    mod g(log: &mut Vec<String>) {
        token N: u8 = r"[0-9]" => |text| { log.push(text.to_owned()); 0 };
        pub rule s { item sign? item* nothing => log.push("s".into()) }
        rule item { N => log.push("item".into()) }
        rule nothing { () => log.push("nothing".into()) }
        #[inline]
        rule sign { "+" => log.push("plus".into()), "-" => log.push("minus".into()) }
    }
} {
    let mut log = Vec::new();
    g::s("1-23", &mut log).unwrap();
    assert_eq!(log.join(" "), "1 item 2 item 3 item nothing minus s");
});

case!(precedence_passes_through_an_inlined_rule under [lalr slr lr1 ielr operator rewrite] {
    mod g {
        token N = r"[0-9]";
        left "+";
        left "*";
        pub rule e: String { a:e op:op b:e => format!("({a}{op}{b})"), n:N => n.into() }
        #[inline] rule op: &'input str { "+", "*" }
    }
} {
    assert_eq!(g::e("1+2*3+4").unwrap(), "((1+(2*3))+4)");
});

case!(nonassoc_survives_packing under [lalr slr lr1 ielr operator rewrite] {
    mod g { token N = r"[0-9]"; nonassoc "<"; pub rule e { e "<" e, N } }
} {
    assert!(g::e("1<2").is_ok());
    assert_eq!(message(g::e("1<2<3")), "1:4: expected end of input, found `<`");
});

case!(shift_gives_else_to_the_nearest_if under [lalr slr lr1 ielr ll1 rewrite] {
    mod g {
        pub rule s: String {
            #[shift("e")] "i" a:s b:("e" s)? => format!("[{a}{}]", b.unwrap_or_default()),
            "x" => "x".into(),
        }
    }
} {
    assert_eq!(g::s("iixex").unwrap(), "[[xx]]");
});

case!(allowed_conflicts_go_as_in_yacc under [lalr] {
    #[conflicts(shift_reduce = 1, reduce_reduce = 1)]
    #[allow(unused)]
    mod g {
        pub rule s: i32 { a:s "-" b:s => a - b, "1" => 1, "(" first ")" => 10, "(" second ")" => 20 }
        rule first { "x" }
        rule second { "x" }
    }
} {
    assert_eq!((g::s("1-1-1").unwrap(), g::s("(x)").unwrap()), (1, 10));
});

case!(a_failed_action_is_reported_at_its_alternative under [lalr slr lr1 ielr ll1 rewrite] {
    mod g {
        skip " ";
        token N: u8 = r"[0-9]+" => |text| text.parse()?;
        pub rule s: u8 { "[" checked "]", "<" inlined "." ">", "?" => return Ok(7) }
        rule checked: u8 { a:N "-" b:N => a.checked_sub(b).ok_or("negative")? }
        #[inline] rule inlined: u8 { N "!" => return Err("refused".into()) }
    }
} {
    let failure = |text| g::s(text).map_err(|error| (error.span(), error.to_string())).unwrap_err();
    assert_eq!(failure("[ 1 - 2 ]"), (span(2, 7), "1:3: negative".into()));
    assert_eq!(failure("< 1 ! . >"), (span(2, 5), "1:3: refused".into()));
    assert_eq!(failure("[1 - 300]").0, span(5, 8));
    assert!(g::s("[1 - 300]").unwrap_err().action_error().unwrap().is::<std::num::ParseIntError>());
    assert_eq!(g::s("?").unwrap(), 7);
});

#[derive(Debug, PartialEq)]
struct Odd(u32);

case!(the_error_type_is_the_users under all {
    mod g {
        type Error = Odd;
        pub rule s: u32 { "1" => Err(Odd(1))?, "2" => 2 }
    }
} {
    assert_eq!(g::s("1").unwrap_err().into_action_error(), Some(Odd(1)));
    assert_eq!(g::s("3").unwrap_err().action_error(), None);
    assert_eq!(g::s("2"), Ok(2));
});

pub trait Build {
    type Out;
    fn leaf(&mut self, text: &str) -> Self::Out;
}

impl Build for usize {
    type Out = usize;

    fn leaf(&mut self, text: &str) -> usize {
        *self += text.len();
        *self
    }
}

case!(generics_keep_their_bounds under all {
    mod g<'a, 'input, T: Build, const N: usize>(builder: &mut T, names: &'a [String; N], skip: usize, f: &dyn Fn(&str) -> &str)
    where
        T::Out: Clone,
    {
        token ID = r"[a-z]+";
        pub rule s: (T::Out, T::Out, &'a str) { "." leaf:leaf => (leaf.clone(), leaf, &names[skip]) }
        rule leaf: T::Out { name:ID => builder.leaf(f(name)) }
    }
} {
    let names = ["a".to_owned(), "b".to_owned()];
    assert_eq!(g::s(".abc", &mut 10, &names, 1, &|name| &name[1..]).unwrap(), (12, 12, "b"));
});

#[test]
fn a_grammar_works_inside_a_function() {
    parsegen::grammar! {
        mod local { pub rule s: Span { "a" at:span "b" => at } }
    }
    assert_eq!(local::s("ab").unwrap(), span(0, 2));
}

#[test]
fn fragments_from_macro_rules_work() {
    macro_rules! counter {
        ($name:ident, $literal:literal, $pattern:expr, $ty:ty, $all:ident => $action:expr, $extra:block) => {
            parsegen::grammar! {
                mod $name {
                    skip $pattern;
                    pub rule $name: $ty { $all:$literal*=> $action, "!" => $extra "?" => 0 }
                }
            }
        };
    }
    counter!(count, "a", r"\s+", usize, all => all.len() + 1, { 9 });
    assert_eq!(["a a", "!", "?"].map(|text| count::count(text).unwrap()), [3, 9, 0]);
}

case!(precedence_holds_among_many_options under [lalr ielr] {
    mod g {
        left "+" "a" "b" "c" "d" "e" "f" "g";
        left "*";
        pub rule s: String {
            a:s op:("+" | "*") "a"? "b"? "c"? "d"? "e"? "f"? "g"? b:s => format!("({a}{op}{b})"),
            "1" => "1".into(),
        }
    }
} {
    assert_eq!(g::s("1+1*1+1").unwrap(), "((1+(1*1))+1)");
    assert_eq!(g::s("1*g1*1").unwrap(), "(1*(1*1))");
});

case!(an_inlined_action_may_follow_many_options under [lalr ll1] {
    mod g {
        pub rule s: (bool, u8) {
            a:"a"? "b"? "c"? "d"? "e"? "f"? "g"? "h"? "i"? "j"? "k"? "l"? "m"? "n"? "o"? "p"? last:last => (a.is_some(), last),
        }
        #[inline] rule last: u8 { "!" => 7 }
    }
} {
    assert_eq!((g::s("ap!").unwrap(), g::s("!").unwrap()), ((true, 7), (false, 7)));
});

case!(a_separator_may_be_anything under [lalr ll1 rewrite] {
    mod g { pub rule s { trailing<"a", ("," | ";")> "|" trailing<"b"i, "-"+> ("." "B"i)? } }
} {
    let parser = g::SParser::new();
    assert!(["a,a;|b--B-.b", "a|b", "|"].iter().all(|text| parser.tree(text).is_ok()));
    assert!(parser.tree("a,,|").is_err());
});

case!(types_may_leave_things_out under [lalr] {
    mod g(out: &mut impl std::fmt::Write, f: impl Fn(&str) -> usize + Copy) {
        token ID = r"[a-z]+";
        pub rule s: (&str, std::borrow::Cow<'_, str>) {
            #[allow(unused_variables)]
            name:ID spare:"!" mut all:each<ID> => { write!(out, "{}", f(name))?; (name, all.next().ok_or("a\nb")?.into()) }
        }
        rule each<Item>: Box<dyn Iterator<Item = Item> + '_> { all:("," Item)* => Box::new(all.into_iter()) }
    }
} {
    let mut out = String::new();
    assert_eq!(g::s("ab!,c", &mut out, str::len).unwrap(), ("ab", "c".into()));
    assert_eq!(out, "2");
    assert_eq!(message(g::s("a!", &mut out, str::len)), "1:1: a b");
});

parsegen::grammar! {
    mod imports<'t, const BASE: usize, T,>(digits: &'t [T; BASE]) where T: Copy + Into<usize> {
        use std::cmp::{self, max as first, min};

        pub rule first: usize { "a" => first(BASE, 1) }
        pub rule min: usize { "b" => min(digits[0].into(), cmp::max(BASE, 1)) }
    }
}

#[test]
fn imports_may_be_named_like_entries() {
    assert_eq!(imports::first("a", &[7_u8, 8, 9]).unwrap(), 3);
    assert_eq!(imports::min("b", &[2_u8, 8, 9]).unwrap(), 2);
}
