//! Values that own memory and borrow the text, through every entry point. It is above all for the
//! address sanitizer, which sees a value that is read after its drop or never dropped.

use std::rc::Rc;

/// Each value holds a clone of the parse's `Rc`, so the count tells whether all were dropped once.
pub type Thunk<'i> = Box<dyn Fn() -> String + 'i>;

fn leaf<'i>(text: &'i str, alive: &Rc<()>) -> Thunk<'i> {
    let (copy, alive) = (text.to_owned(), alive.clone());
    Box::new(move || {
        assert!(copy == text && Rc::strong_count(&alive) > 1);
        text.to_owned()
    })
}

fn node<'i>(open: &'i str, parts: Vec<Thunk<'i>>, close: &'i str) -> Thunk<'i> {
    let parts = move || parts.iter().map(|part| part()).collect::<Vec<_>>().join(",");
    Box::new(move || format!("{open}{}{close}", parts()))
}

/// A text of the grammar. It is also what its value spells.
fn sentence(rng: &mut fastrand::Rng, depth: u32) -> String {
    let list = |rng: &mut fastrand::Rng| {
        (0..rng.u8(..4)).map(|_| sentence(rng, depth / 2)).collect::<Vec<_>>().join(",")
    };
    match rng.u8(..if depth == 0 { 1 } else { 4 }) {
        0 => "é".repeat(rng.usize(..3)) + "x",
        1 => format!("[{}]", list(rng)),
        2 => format!("<{}>", sentence(rng, depth - 1)),
        // Deep enough to move the stack to the heap.
        _ => "-".repeat(rng.usize(1..60)) + &sentence(rng, depth - 1),
    }
}

/// Runs `check` on valid texts and on broken ones, and tells it which were left whole.
fn each_text(check: impl Fn(&str, bool, &Rc<()>)) {
    let (rng, alive) = (&mut fastrand::Rng::with_seed(5), Rc::new(()));
    for round in 0..150 {
        let mut text: Vec<char> = sentence(rng, 6).chars().collect();
        for _ in 0..round % 3 {
            let at = rng.usize(..text.len());
            text.splice(at..at + rng.usize(..2), rng.choice(b"[]<>,-xf?").map(|&byte| byte.into()));
        }
        check(&String::from_iter(text), round % 3 == 0, &alive);
        assert_eq!(Rc::strong_count(&alive), 1);
    }
}

/// `$input` makes the input anew, and `$tokens` what a push parser is fed.
macro_rules! every_entry_point {
    ($text:ident, $is_whole:ident, $alive:ident, $parser:ident, $input:expr, $tokens:expr) => {
        let spelled = g::s($input, $alive).ok().map(|value| value());
        assert!(spelled.is_some() || !$is_whole, "{}", $text);
        assert!(spelled.as_ref().is_none_or(|spelled| spelled == $text));
        assert_eq!($parser.trace($input, $alive, drop).ok().map(|value| value()), spelled);

        let recovered = $parser.recover($input, $alive);
        assert_eq!(
            recovered.value.map(|value| value()).filter(|_| recovered.errors.is_empty()),
            spelled
        );
        assert!($parser.tree($input, $alive).is_ok() || spelled.is_none());
        assert!($parser.recover_tree($input, $alive).value.is_some());

        let mut push = $parser.push_parser($alive);
        let refused = $tokens.map(|token| push.feed(token)).filter(Result::is_err).count();
        let finished = push.finish().ok().map(|value| value());
        assert!(spelled.is_none() || refused == 0 && finished == spelled);
        let mut abandoned = $parser.push_parser($alive);
        $tokens.take($text.len() / 2).for_each(|token| drop(abandoned.feed(token)));

        let shallow = $parser.clone().max_depth($text.len() % 40);
        drop((shallow.parse($input, $alive), shallow.recover($input, $alive)));
    };
}

case!(with_the_built_in_lexer under all {
    mod g(alive: &Rc<()>) {
        #[stand_in(leaf("x", alive))]
        token WORD: Thunk<'input> = r"[éx]+" => |text| leaf(text, alive);
        pub rule s: Box<dyn Fn() -> String + 'input> {
            WORD,
            open:"[" all:list<s, ","> close:"]" => node(open, all, close),
            (inner, _):between<"<", caught, ">"> => node("<", vec![inner], ">"),
            "-" inner:s => node("-", vec![inner], ""),
            "f" _held:s => Err("an action fails")?,
        }
        rule between<Open, X, Close>: (X, Open) { open:Open x:X Close => (x, open) }
        rule caught: Thunk<'input> { s, e:error => node("", vec![], if e.message().is_empty() { "" } else { "?" }) }
    }
} {
    let parser = g::SParser::new();
    each_text(|text, is_whole, alive| {
        every_entry_point!(text, is_whole, alive, parser, text, parser.tokens(text, alive).flatten());
    });
});

pub enum Tok<'i> {
    Mark(char, #[expect(dead_code, reason = "it is there to be dropped")] Rc<()>),
    Word(Thunk<'i>),
}

fn lex<'i>(text: &'i str, alive: &Rc<()>) -> std::vec::IntoIter<Tok<'i>> {
    let is_mark = |c| !matches!(c, 'é' | 'x');
    let mut tokens = Vec::new();
    for piece in text.split_inclusive(is_mark) {
        let word = piece.trim_end_matches(is_mark);
        tokens.extend((!word.is_empty()).then(|| Tok::Word(leaf(word, alive))));
        tokens.extend(piece[word.len()..].chars().map(|mark| Tok::Mark(mark, alive.clone())));
    }
    tokens.into_iter()
}

case!(with_extern_tokens under [lalr operator ll1 rewrite] {
    mod g(alive: &Rc<()>) {
        extern Tok<'input> {
            #[stand_in(leaf("x", alive))]
            WORD: Thunk<'input> = Tok::Word(_),
            "[" = Tok::Mark('[', _), "]" = Tok::Mark(']', _), "<" = Tok::Mark('<', _), ">" = Tok::Mark('>', _),
            "," = Tok::Mark(',', _), "-" = Tok::Mark('-', _), "f" = Tok::Mark('f', _),
        }
        pub rule s: Thunk<'input> {
            WORD,
            "[" all:list<s, ","> "]" => node("[", all, "]"),
            "<" inner:s ">" => node("<", vec![inner], ">"),
            "-" inner:s => node("-", vec![inner], ""),
            "f" _held:s => Err("an action fails")?,
        }
    }
} {
    let parser = g::SParser::new();
    each_text(|text, is_whole, alive| {
        every_entry_point!(text, is_whole, alive, parser, lex(text, alive), lex(text, alive));
    });
});
