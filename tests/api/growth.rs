//! Ten times the text takes about ten times the work, however deep the stack is.

use std::sync::Mutex;

use parsegen_compile::run::Parser;

/// The runtime's own recovery on this grammar's tables, which tells how many steps it took.
pub fn parser(algorithm: &str, items: &str) -> &'static Parser {
    // Its tables are never freed, and the leak checker must find them.
    static ALL: Mutex<Vec<&Parser>> = Mutex::new(Vec::new());
    let source = format!("#[algorithm({algorithm})] mod g {{ {items} }}");
    let written = parsegen_syntax::read(source.parse().unwrap()).grammar;
    let compiled = parsegen_compile::compile(&written, &mut <_>::default()).unwrap();
    assert!(compiled.analysis.table.is_usable(<_>::default()));
    let parser = Parser::new(&written, &compiled.analysis, compiled.lexer.as_ref());
    let parser = &*Box::leak(Box::new(parser));
    ALL.lock().unwrap().push(parser);
    parser
}

/// Only the bottom of the stack says whether `k` and `l` end the chain of names.
const SOFT: &str = r#"token N = r"[a-z]"; soft "k" "l" as N;
    pub rule s { e ";", "[" e ("k" | "l") } rule e { N e? }"#;

#[test]
fn soft_keywords_on_a_deep_stack() {
    for algorithm in ["lalr", "slr"] {
        let parser = parser(algorithm, SOFT);
        let [small, large] = [100, 1_000].map(|count| {
            let (errors, steps) = parser.recover_text(0, ("akl".repeat(count) + ";").as_bytes());
            assert!(errors.is_empty());
            steps
        });
        assert!(large < 12 * small, "{algorithm}: {small} steps, then {large}");
    }
}

case!(what_a_soft_keyword_learns_of_the_stack_goes_with_it under [lalr slr rewrite] {
    mod g {
        token N = r"[a-z]";
        soft "k" as N;
        pub rule s: Vec<usize> { item* }
        rule item: usize { "[" chain "k" "]" }
        rule chain: usize { N "." rest:chain => rest + 1, "(" "." chain ")", N => 1 }
    }
} {
    let names = |count: usize| "k.".repeat(count);
    let (plain, bracketed) = (format!("[{}ak]", names(100)), format!("[{}(.{}a", names(50), names(49)));
    assert_eq!(g::s(&format!("{plain}{plain}{bracketed})k]{plain}")).unwrap(), [101, 101, 100, 101]);
    // The stack is as deep as before and has the same top, but half-way down a `k` no longer fits.
    let text = format!("{plain}{plain}{bracketed}k");
    let (error, traced) = (g::s(&text).unwrap_err(), g::SParser::new().trace(&text, drop).unwrap_err());
    assert_eq!(error.message(), "expected `)` or `.`, found N `k`");
    assert_eq!(traced.message(), error.message());
});

case!(a_deep_stack_changes_no_error under [lalr ielr operator rewrite] {
    mod g {
        right "^";
        pub rule s { e ending }
        rule e { e "^" e, "(" e ")", "[" e "]", "a" }
        #[display("an ending")]
        rule ending { "!", "?", "." }
    }
} {
    // `parse` takes no shortcut, so it says what each error should be once those before it are mended.
    let (rng, mut closers) = (&mut fastrand::Rng::with_seed(6), Vec::new());
    let (mut text, mut mended, mut wanted) = (String::new(), String::new(), Vec::new());
    for _ in 0..60 {
        let bracket = match rng.choice([("(", "a)^"), ("[", "a]^")]).unwrap() {
            (opener, closer) if rng.u8(..5) < 2 => { closers.push(closer); opener }
            _ => closers.pop().unwrap_or(""),
        };
        let piece = bracket.to_owned() + &"a^".repeat(rng.usize(2..40)) + "a";
        (text, mended) = (text + &piece + "#^", mended + &piece);
        wanted.push(g::s(&(mended.clone() + "#")).unwrap_err().message());
        mended += "^";
    }
    let errors = g::SParser::new().recover(&(text.clone() + "a^a^(a^a^(a)^a!")).errors;
    assert_eq!(errors[..60].iter().map(|error| error.message()).collect::<Vec<_>>(), wanted);
    assert_eq!(errors[60].opener().unwrap().start, text.len() + 4);
    assert!(["`)`", "`]`", "an ending"].iter().all(|it| wanted.concat().matches(it).count() > 5));
});

parsegen::grammar! { mod flat { skip r"\s"; pub rule s { "[" list<"1", ","> "]" } } }

#[test]
fn rendering_reads_only_the_text_near_the_error() {
    let far = "1,".repeat(200);
    let text = format!("\n{}[{far}\n{far}1{}", " ".repeat(200), " ".repeat(200));
    let error = flat::SParser::new().recover(&text).errors.remove(0);
    let picture = error.render(&text);
    assert!(picture.contains("\n2 | …") && picture.contains("\n3 | …"), "{picture}");

    let places = [error.opener().unwrap().start, error.span().start];
    let is_near = |at: usize| places.iter().any(|place| place.abs_diff(at) < 150);
    let blanked: String =
        text.char_indices().map(|(at, c)| if is_near(at) { c } else { '\n' }).collect();
    assert_eq!(error.render(&blanked), picture);
}
