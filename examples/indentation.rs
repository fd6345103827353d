//! A language whose blocks are made by indentation: `cargo run --example indentation`.
//!
//! A small lexer of our own turns changes of indentation into tokens, as Python's does. It yields
//! `Result<(start, token, end), error>`, like a lexer written for LALRPOP.

#[derive(Debug, PartialEq)]
enum Tok<'input> {
    Word(&'input str),
    Colon,
    Newline,
    Indent,
    Dedent,
}

type Item<'input> = Result<(usize, Tok<'input>, usize), &'static str>;

fn lex(text: &str) -> Vec<Item<'_>> {
    let offset = |part: &str| part.as_ptr() as usize - text.as_ptr() as usize;
    let mark = |token, at| Ok((at, token, at));
    let (mut tokens, mut levels) = (Vec::new(), vec![0]);
    for line in text.lines().map(str::trim_end).filter(|line| !line.is_empty()) {
        let content = line.trim_start();
        let (level, start, end) =
            (line.len() - content.len(), offset(content), offset(line) + line.len());
        if levels.last() < Some(&level) {
            levels.push(level);
            tokens.push(mark(Tok::Indent, start));
        }
        while levels.pop_if(|open| *open > level).is_some() {
            tokens.push(mark(Tok::Dedent, start));
        }
        if levels.last() != Some(&level) {
            tokens.push(Err("this line's indentation matches no outer block"));
        }
        let words = content.strip_suffix(':');
        for word in words.unwrap_or(content).split_whitespace() {
            tokens.push(Ok((offset(word), Tok::Word(word), offset(word) + word.len())));
        }
        tokens.extend(words.map(|_| Ok((end - 1, Tok::Colon, end))));
        tokens.push(mark(Tok::Newline, end));
    }
    tokens.extend(levels[1..].iter().map(|_| mark(Tok::Dedent, text.len())));
    tokens
}

parsegen::grammar! {
    /// Runs a program, and returns the lines that it says.
    mod script {
        type Error = String;

        extern Tok<'input> {
            "say" = Tok::Word("say"),
            "repeat" = Tok::Word("repeat"),
            ":" = Tok::Colon,
            #[display("a word")] WORD: &'input str = Tok::Word(_),
            #[display("the end of the line")] NEWLINE = Tok::Newline,
            #[display("an indented block")] INDENT = Tok::Indent,
            #[display("the end of the block")] DEDENT = Tok::Dedent,
        }

        pub rule block: Vec<String> { statements:statement+ => statements.concat() }

        rule statement: Vec<String> {
            "say" words:WORD* NEWLINE => vec![words.join(" ")],
            "repeat" times:count ":" NEWLINE INDENT body:block DEDENT => vec![body; times].concat(),
        }

        rule count: usize {
            word:WORD => word.parse::<u8>().map_err(|_| format!("`{word}` is no count up to 255"))?.into(),
        }
    }
}

const SAMPLE: &str = "repeat 2:\n    repeat 2:\n        say hip\n    say hooray\nsay done\n";

fn main() {
    let text = std::env::args().nth(1).unwrap_or(SAMPLE.into());
    match script::block(lex(&text)) {
        Ok(lines) => println!("{}", lines.join("\n")),
        Err(error) => {
            eprintln!("{}", error.render(&text));
            std::process::exit(1);
        }
    }
}

#[test]
fn indentation_makes_blocks() {
    assert_eq!(script::block(lex(SAMPLE)).unwrap().join(" "), "hip hip hooray hip hip hooray done");
    let error = |text| script::block(lex(text)).unwrap_err().locate(text).to_string();
    assert_eq!(error("repeat 2:\nsay a"), "2:1: expected an indented block, found `say`");
    assert_eq!(
        error("repeat 2:\n    say a\n  say b"),
        "3:3: this line's indentation matches no outer block"
    );
}
