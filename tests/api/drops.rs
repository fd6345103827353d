//! Every value is dropped exactly once, however the parse ends.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// How often each value has been dropped, and which of them panics then.
#[derive(Default)]
pub struct Ledger(RefCell<Vec<u32>>, Option<usize>);

pub struct Counted<'a>(&'a Ledger, usize);

impl Ledger {
    fn make(&self) -> Counted<'_> {
        self.0.borrow_mut().push(0);
        Counted(self, self.0.borrow().len() - 1)
    }
}

impl Drop for Counted<'_> {
    fn drop(&mut self) {
        self.0.0.borrow_mut()[self.1] += 1;
        if self.0.1 == Some(self.1) && !std::thread::panicking() {
            resume_unwind(Box::new("a drop panics"));
        }
    }
}

case!(on_every_path under [lalr slr lr1 ielr ll1 rewrite] {
    mod g<'a>(ledger: &'a Ledger) {
        #[stand_in(ledger.make())]
        token N: Counted<'a> = r"[0-2]" => |text| match text {
            "1" => Err("a conversion fails")?,
            "2" => resume_unwind(Box::new("a conversion panics")),
            _ => ledger.make(),
        };
        pub rule s: Vec<Counted<'a>> { item* }
        rule item: Counted<'a> {
            N,
            "(" ("i" N)? kept:item (N | ",")* ")" => kept,
            "[" _all:list<item, ","> "]" => ledger.make(),
            "f" _held:item => Err("an action fails")?,
            "p" _held:item => resume_unwind(Box::new("an action panics")),
            "<" a:N inlined N ">" => a,
            "{" (_first, _):pair "}" => ledger.make(),
        }
        rule pair: (Counted<'a>, Counted<'a>) { N item, error => (ledger.make(), ledger.make()) }
        #[inline]
        rule inlined: Counted<'a> { "i" N, "f" N => Err("an inlined action fails")? }
    }
} {
    let pieces = ["0", "0", "0", "1", "2", "(0", "(i00", ")", "[", "0,", "]", "f", "p", "<0i00>", "<0f00>", "{0", "}", "?"];
    let (mut rng, mut made, mut accepted, mut panicked) = (fastrand::Rng::with_seed(1), 0, 0, 0);
    for _ in 0..1_000 {
        let text: String = (0..rng.usize(1..7)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        let (ledger, parser) = (&Ledger::default(), g::SParser::new().max_depth(rng.usize(4..30)));
        let runs: [&dyn Fn() -> bool; 3] = [
            &|| parser.parse(&text, ledger).is_ok(),
            &|| parser.recover(&text, ledger).errors.is_empty(),
            &|| {
                let mut push = parser.push_parser(ledger);
                parser.tokens(&text, ledger).flatten().filter(|&token| push.feed(token).is_err()).count() == 0
            },
        ];
        for run in runs {
            match catch_unwind(AssertUnwindSafe(run)) {
                Ok(is_valid) => accepted += usize::from(is_valid),
                Err(_) => panicked += 1,
            }
        }
        assert!(ledger.0.borrow().iter().all(|&drops| drops == 1), "{text}: {:?}", ledger.0);
        made += ledger.0.borrow().len();
    }
    assert!(made > 3_000 && accepted > 100 && panicked > 100, "{made} {accepted} {panicked}");
});

/// Runs `parse` once for each value that it makes, with that one panicking when it is dropped.
fn with_each_panicking(what: &str, parse: impl Fn(&Ledger)) {
    for index in 0.. {
        let ledger = &Ledger(RefCell::default(), Some(index));
        let outcome = catch_unwind(AssertUnwindSafe(|| parse(ledger)));
        assert!(
            ledger.0.borrow().iter().all(|&drops| drops == 1),
            "{what}, {index}: {:?}",
            ledger.0
        );
        if outcome.is_ok() {
            return assert_eq!(ledger.0.borrow().len(), index, "{what}");
        }
    }
}

case!(a_drop_that_panics_leaks_no_other_value under [lalr ielr ll1 rewrite] {
    mod g<'a>(ledger: &'a Ledger) {
        #[stand_in(ledger.make())]
        token N: Counted<'a> = r"0" => |_| ledger.make();
        token COMMA: Counted<'a> = r"," => |_| ledger.make();
        pub rule s: Vec<Counted<'a>> { item* }
        rule item: Counted<'a> {
            N,
            "(" N kept:N _bound:N ")" => kept,
            "[" _all:list1<item, COMMA> "]" => ledger.make(),
            "{" (first, _):pair "!"? "}" => first,
            "<" inlined ">",
            // It takes no memory, since Rust leaks what any function returns if a local's drop panics.
            "f" item => Err(std::fmt::Error)?,
        }
        rule pair: (Counted<'a>, Counted<'a>) { N item, error => (ledger.make(), ledger.make()) }
        #[inline]
        rule inlined: Counted<'a> { kept:N N => kept }
    }
} {
    let parser = g::SParser::new();
    for text in ["0(000)[0,0,0]{00}<00>", "0(000", "[0,0,(00?", "0{0[0,0?}0", "0[0,f0]0", "(00)0"] {
        with_each_panicking(text, |ledger| drop(parser.parse(text, ledger)));
        with_each_panicking(text, |ledger| drop(parser.trace(text, ledger, drop)));
        with_each_panicking(text, |ledger| drop(parser.recover(text, ledger)));
        with_each_panicking(text, |ledger| {
            let mut push = parser.push_parser(ledger);
            parser.tokens(text, ledger).flatten().for_each(|token| drop(push.feed(token)));
            drop(push.finish());
        });
    }
});

pub struct Tok<'a> {
    kind: char,
    value: Counted<'a>,
    _rest: Counted<'a>,
}

case!(nor_does_that_of_an_extern_token under [lalr ll1] {
    mod g<'a> {
        extern Tok<'a> { N: Counted<'a> = Tok { kind: '0', value: _, .. }, ";" = Tok { kind: ';', .. } }
        pub rule s: Vec<Counted<'a>> { (N ";")* }
    }
} {
    fn lex<'a>(text: &str, ledger: &'a Ledger) -> Vec<Tok<'a>> {
        text.chars().map(|kind| Tok { kind, value: ledger.make(), _rest: ledger.make() }).collect()
    }
    let parser = g::SParser::new();
    for text in ["0;0;", "0;00;0;", "0;?;;0"] {
        with_each_panicking(text, |ledger| drop(parser.parse(lex(text, ledger))));
        with_each_panicking(text, |ledger| drop(parser.trace(lex(text, ledger), drop)));
        with_each_panicking(text, |ledger| drop(parser.recover(lex(text, ledger))));
    }
});
