//! Depth, length and allocation.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use parsegen::ErrorKind;

thread_local!(static ALLOCATED: Cell<usize> = const { Cell::new(0) });
thread_local!(static FREED: Cell<usize> = const { Cell::new(0) });

struct Counting;

// SAFETY: everything is passed on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATED.set(ALLOCATED.get() + layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        FREED.set(FREED.get() + layout.size());
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// The bytes that `run` allocates.
pub fn allocated(run: impl FnOnce()) -> usize {
    let before = ALLOCATED.get();
    run();
    ALLOCATED.get() - before
}

/// By how many bytes `run` leaves more memory in use.
pub fn retained(run: impl FnOnce()) -> usize {
    let before = FREED.get();
    allocated(run).saturating_sub(FREED.get() - before)
}

case!(deep_nesting_is_an_error_until_the_limit_is_raised under all {
    mod g { pub rule s: u32 { "(" depth:s ")" => depth + 1, "x" => 0 } }
} {
    let nested = |depth| "(".repeat(depth) + "x" + &")".repeat(depth);
    let error = g::s(&nested(100_000)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooDeep);
    assert!(error.to_string().contains("10000 entries; `max_depth`"), "{error}");
    assert_eq!(g::s(&nested(9_990)).unwrap(), 9_990);

    let roomy = g::SParser::new().max_depth(usize::MAX);
    assert_eq!(roomy.parse(&nested(100_000)).unwrap(), 100_000);
    let tree = roomy.tree(&nested(100_000)).unwrap();
    assert_eq!(tree.root().leaves().count(), 200_001);
    assert_eq!(tree.to_string().lines().count(), 300_002);
    assert_eq!(roomy.recover(&nested(20_000)[..20_001]).value, Some(20_000));

    for limit in 0..3 {
        assert_eq!(g::SParser::new().max_depth(limit).parse("((x))").unwrap_err().kind(), ErrorKind::TooDeep);
    }
    assert_eq!(g::SParser::new().recover(&nested(100_000)).errors[0].kind(), ErrorKind::TooDeep);
});

case!(length_is_not_depth_and_takes_no_memory under [lalr slr lr1 ielr ll1 rewrite] {
    mod g { pub rule s { "a"* ";" "b"+ ";" list<"c", ","> ";" trailing<"d", ","> } }
} {
    let text = ["a", ";", "b", ";c", ",c", ";", "d,"].map(|part| part.repeat(if part.contains(';') { 1 } else { 250_000 })).concat();
    assert_eq!(allocated(|| g::s(&text).unwrap()), 0);
});

case!(left_recursion_is_not_depth under [lalr slr lr1 ielr operator rewrite] {
    mod g { pub rule s: u32 { n:s "a" => n + 1, "b" => 0 } }
} {
    assert_eq!(g::s(&("b".to_owned() + &"a".repeat(1_000_000))).unwrap(), 1_000_000);
});

#[derive(Debug, PartialEq)]
#[repr(align(64))]
pub struct Aligned([u8; 4096]);

case!(values_may_be_large_and_aligned under [lalr ll1] {
    mod g { pub rule s: Aligned { "(" s ")", "x" => Aligned([7; 4096]) } }
} {
    assert_eq!(g::s(&("(".repeat(50) + "x" + &")".repeat(50))).unwrap(), Aligned([7; 4096]));
});

// A state past the 64th must not be taken for the one with the same low bits.
case!(a_small_grammar_may_have_many_states under [lalr ll1] {
    mod g {
        pub rule s: String { "a" long => String::new(), "c" text }
        rule long { ten ten ten ten ten ten ten }
        #[inline]
        rule ten { "b" "b" "b" "b" "b" "b" "b" "b" "b" "b" }
        rule text: String { "d" => "owned".to_owned() }
    }
} {
    for count in 0..70 {
        for stray in ["a", "c", "d"] {
            let error = g::s(&format!("a{}{stray}", "b".repeat(count))).unwrap_err();
            assert_eq!(error.span().start, count + 1);
        }
    }
});

#[test]
fn skipping_does_not_slow_down_with_depth() {
    let plain = r#"pub rule s { power, "(" power ")" } rule power { "a", "a" "^" power }"#;
    let catching =
        r#"pub rule s { power, "(" power ")" } rule power { "a", error, "a" "^" power }"#;
    for (items, last) in [(plain, "a"), (catching, "")] {
        let (parser, strays) = (crate::growth::parser("lalr", items), 50_000);
        let text = "a^".repeat(4_000) + last + &")".repeat(strays);
        let (errors, steps) = parser.recover_text(0, text.as_bytes());
        // Reducing the whole stack for each stray token would take 4,000 steps.
        assert!(
            errors.len() == 1 && steps < 200 * strays,
            "{} errors, {steps} steps",
            errors.len()
        );
    }
}

case!(gotos_hold_in_high_states_too under [lalr ll1] {
    mod g {
        pub rule s: i32 { e, "a" ten ten ten ten ten ten "[" n:e "]" => n }
        #[inline]
        rule ten { "b" "b" "b" "b" "b" "b" "b" "b" "b" "b" }
        rule e: i32 { "-" n:e => -n, "(" e ")", "1" => 1 }
    }
} {
    let prefix = "a".to_owned() + &"b".repeat(60);
    for (text, value) in [("1", 1), ("-1", -1), ("(-(-1))", 1), ("-(1)", -1)] {
        assert_eq!((g::s(text).unwrap(), g::s(&format!("{prefix}[{text}]")).unwrap()), (value, value));
    }
});
