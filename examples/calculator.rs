//! A calculator: `cargo run --example calculator -- "1 + 2 * 3"`.

use std::process::ExitCode;

parsegen::grammar! {
    mod calc {
        skip r"[ \t\r\n]+";
        #[display("a number")]
        token NUM: f64 = r"[0-9]+(\.[0-9]+)?" => |text| text.parse::<f64>()?;

        left "+" "-";
        left "*" "/";
        precedence NEG;
        right "^";

        pub rule expr: f64 {
            a:expr "+" b:expr => a + b,
            a:expr "-" b:expr => a - b,
            a:expr "*" b:expr => a * b,
            a:expr "/" b:expr => if b == 0.0 { Err("division by zero")? } else { a / b },
            a:expr "^" b:expr => a.powf(b),
            #[prec(NEG)] "-" a:expr => -a,
            "(" expr ")",
            NUM,
        }
    }
}

fn main() -> ExitCode {
    let words: Vec<_> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    if words.is_empty() {
        eprintln!("usage: calculator \"1 + 2 * 3\"");
        return ExitCode::from(2);
    }
    let text = words.join(" ");
    match calc::expr(&text) {
        Ok(value) => {
            println!("{value}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.render(&text));
            ExitCode::FAILURE
        }
    }
}
