//! A language whose blocks are made by indentation: `cargo run --example indentation`.

parsegen::grammar! {
    /// Runs a program, and returns the lines that it says.
    mod script {
        type Error = String;

        // The parser now gets `newline`, `indent` and `dedent` from what is skipped.
        layout;
        skip r"\s+";
        skip r"#[^\n]*";
        #[display("a word")] token WORD = r"\w+";

        pub rule block: Vec<String> { statements:statement+ => statements.concat() }

        rule statement: Vec<String> {
            "say" words:WORD* newline => vec![words.join(" ")],
            "repeat" times:count ":" newline indent body:block dedent => vec![body; times].concat(),
        }

        rule count: usize {
            word:WORD => word.parse::<u8>().map_err(|_| format!("`{word}` is no count up to 255"))?.into(),
        }
    }
}

const SAMPLE: &str = "repeat 2:\n    repeat 2:\n        say hip\n    say hooray\nsay done\n";

fn main() {
    let text = std::env::args().nth(1).unwrap_or(SAMPLE.into());
    match script::block(&text) {
        Ok(lines) => println!("{}", lines.join("\n")),
        Err(error) => {
            eprintln!("{}", error.render(&text));
            std::process::exit(1);
        }
    }
}

#[test]
fn indentation_makes_blocks() {
    assert_eq!(script::block(SAMPLE).unwrap().join(" "), "hip hip hooray hip hip hooray done");
    let error = |text| script::block(text).unwrap_err().to_string();
    assert_eq!(error("repeat 2:\nsay a"), "2:1: expected indent, found `say`");
    assert_eq!(
        error("repeat 2:\n    say a\n  say b"),
        "3:3: this line's indentation matches no outer block"
    );
}
