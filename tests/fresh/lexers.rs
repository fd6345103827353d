//! Holds generated lexers against longest match worked out with the `regex` crate, on seeded random
//! token sets and texts.

use std::fmt::Write;

use fastrand::Rng;
use regex::Regex;

use crate::Crate;

const LEXERS: usize = 40;
const TEXTS: usize = 60;
const LETTERS: [&str; 10] = ["a", "b", "c", "B", "0", "1", " ", "-", "é", "€"];
/// Runs are this long, to fall on both sides of each vector width and of the memo's stride.
const RUNS: [usize; 14] = [1, 1, 1, 2, 3, 7, 8, 9, 15, 16, 17, 31, 33, 70];

struct Lexeme {
    /// As the grammar has it.
    written: String,
    /// Matches a whole text.
    regex: Regex,
    rank: (u8, usize),
}

fn pattern(rng: &mut Rng, depth: u32) -> String {
    let classes =
        ["[a-c]", "[0-9]", "[^a]", "[^ -]", r"\w", "[aé]", "(?i:b)", r"[ac1 B\-€]", "(?s:.)"];
    match rng.u8(..if depth == 0 { 4 } else { 10 }) {
        0 => rng.choice(LETTERS).unwrap().into(),
        1 => rng.choice(classes).unwrap().into(),
        2 | 3 => format!("{}+", rng.choice(classes).unwrap()),
        4 => format!("({}|{})", pattern(rng, depth - 1), pattern(rng, depth - 1)),
        5 | 6 => format!(
            "{}({}){}",
            pattern(rng, 0),
            pattern(rng, depth - 1),
            rng.choice(["*", "?", "{2,3}"]).unwrap()
        ),
        7 => format!(
            "{0}({1}|{2})*{0}",
            rng.choice(LETTERS).unwrap(),
            pattern(rng, 0),
            pattern(rng, depth - 1)
        ),
        _ => pattern(rng, depth - 1) + &pattern(rng, depth - 1),
    }
}

fn lexemes(rng: &mut Rng) -> Vec<Lexeme> {
    let whole = |pattern: &str| Regex::new(&format!("^(?:{pattern})$")).unwrap();
    let mut lexemes: Vec<Lexeme> = Vec::new();
    for index in 0..rng.usize(2..5) {
        let pattern = pattern(rng, 2);
        lexemes.push(Lexeme {
            written: format!("r\"{pattern}\""),
            regex: whole(&pattern),
            rank: (0, index),
        });
    }
    for index in 0..rng.usize(0..6) {
        let text = rng.choice(LETTERS).unwrap().repeat(rng.choice([1, 2, 15, 16]).unwrap())
            + rng.choice(["", "b", "1"]).unwrap();
        let (suffix, flags, kind) = if rng.bool() { ("i", "(?i)", 1) } else { ("", "", 2) };
        let regex = whole(&format!("{flags}{}", regex::escape(&text)));
        lexemes.push(Lexeme { written: format!("{text:?}{suffix}"), regex, rank: (kind, index) });
    }
    lexemes
}

/// The tokens up to the first error. The first lexeme is skipped.
fn longest_matches(lexemes: &[Lexeme], text: &str) -> String {
    let (mut tokens, mut start) = (String::new(), 0);
    while start < text.len() {
        let ends = (start + 1..=text.len()).rev().filter(|&end| text.is_char_boundary(end));
        let best = |end| {
            (0..lexemes.len())
                .filter(|&it| lexemes[it].regex.is_match(&text[start..end]))
                .max_by_key(|&it| lexemes[it].rank)
        };
        let Some((index, end)) = ends.into_iter().find_map(|end| Some((best(end)?, end))) else {
            return tokens + "error";
        };
        if index > 0 {
            write!(tokens, "T{index}@{start}..{end} ").unwrap();
        }
        start = end;
    }
    tokens
}

#[test]
#[ignore = "builds crates"]
fn generated_lexers_find_the_longest_match() {
    let rng = &mut Rng::with_seed(1);
    let (mut source, mut calls, mut wanted) = (String::new(), String::new(), Vec::new());
    for number in 0..LEXERS {
        let lexemes = lexemes(rng);
        write!(
            source,
            "parsegen::grammar! {{ #[allow(unused)] mod g{number} {{ skip {};",
            lexemes[0].written
        )
        .unwrap();
        for (index, lexeme) in lexemes.iter().enumerate().skip(1) {
            write!(source, "#[priority({})] token T{index} = {};", lexeme.rank.1, lexeme.written)
                .unwrap();
        }
        let names: Vec<_> = (1..lexemes.len()).map(|index| format!("T{index}")).collect();
        writeln!(source, "pub rule s {{ ({})* }} }} }}", names.join(" | ")).unwrap();

        let run = |rng: &mut Rng| rng.choice(LETTERS).unwrap().repeat(rng.choice(RUNS).unwrap());
        let texts: Vec<String> =
            (0..TEXTS).map(|_| (0..rng.usize(1..6)).map(|_| run(rng)).collect()).collect();
        writeln!(
            calls,
            "for text in {texts:?} {{ show(&mut g{number}::SParser::new().tokens(text)) }}"
        )
        .unwrap();
        wanted
            .extend(texts.into_iter().map(|text| (longest_matches(&lexemes, &text), number, text)));
    }
    let show = r#"fn show(tokens: &mut dyn Iterator<Item = Result<parsegen::Token, parsegen::ParseError>>) {
        for token in tokens {
            let Ok(token) = token else { return println!("error") };
            print!("{}@{:?} ", token.kind().name(), token.span());
        }
        println!();
    }"#;
    let main = format!("{source}{show} fn main() {{ {calls} }}");
    let printed = Crate::with_parsegen("lexers", 2024).write("src/main.rs", &main).cargo("run");
    assert_eq!(printed.lines().count(), wanted.len());
    for (line, (tokens, number, text)) in printed.lines().zip(&wanted) {
        assert_eq!(line, tokens, "{text:?} in {}", source.lines().nth(*number).unwrap());
    }
    assert!(printed.matches('@').count() > 5_000);
}

/// Random texts seldom stop a given kind of run at a given byte of a vector, so this tries them all.
#[test]
#[ignore = "builds crates"]
fn runs_stop_at_the_right_byte() {
    // One to five ranges are tested with vectors, and six with a table. A class with `^` is crossed
    // by looking for the bytes that end it.
    let ranges = ["0-9", "_", "a-z", " ", "A-Z", "(-+"];
    let classes = (1..=ranges.len())
        .map(|count| ranges[..count].concat())
        .flat_map(|class| [format!("[{class}]"), format!("[^{class}]")])
        .chain(["[ ]", "[a-z[:^ascii:]]"].map(String::from));
    // Both ends of each range, and their neighbours.
    let letters = "\0\x1f !'(+,/09:@AZ[^_`az{\x7f\u{80}€";

    let (mut source, mut calls) = (String::new(), String::new());
    for (number, class) in classes.enumerate() {
        let regex = Regex::new(&class).unwrap();
        let members: String = regex.find_iter(letters).map(|it| it.as_str()).collect();
        // A run that is skipped has code of its own.
        writeln!(
            source,
            r#"parsegen::grammar! {{ mod kept{number} {{
                token Run = r"{class}+"; token Other = r"[^{class}]"; pub rule s {{ (Run | Other)* }}
            }} }}
            parsegen::grammar! {{ mod skipped{number} {{
                skip r"{class}+"; token Other = r"[^{class}]"; pub rule s {{ Other* }}
            }} }}"#
        )
        .unwrap();
        writeln!(
            calls,
            "check({class:?}, {members:?}, {letters:?}, |text| [
                kept{number}::SParser::new().tokens(text).next().unwrap().unwrap().span().end,
                skipped{number}::SParser::new().tokens(text).next()
                    .map_or(text.len(), |token| token.unwrap().span().start),
            ]);"
        )
        .unwrap();
    }
    let check = r#"fn check(class: &str, members: &str, letters: &str, ends: fn(&str) -> [usize; 2]) {
        let run = |length| members.chars().cycle().take(length).collect::<String>();
        let tail = run(16);
        for length in 1..56 {
            let head = run(length);
            let expect = |text: &str| assert_eq!(ends(text), [head.len(); 2], "{class} in {text:?}");
            // More of the run lies past the end of the text, to show if a load goes too far.
            expect(&format!("{head}{tail}")[..head.len()]);
            for stop in letters.chars().filter(|&letter| !members.contains(letter)) {
                expect(&format!("{head}{stop}"));
                expect(&format!("{head}{stop}{tail}"));
            }
        }
    }"#;
    let main = format!("{source}{check} fn main() {{ {calls} }}");
    Crate::with_parsegen("runs", 2024).write("src/main.rs", &main).cargo("run");
}
