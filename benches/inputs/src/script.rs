//! Texts of lines that end in semicolons, each with a twin that needs a lexer to follow the parser.

use fastrand::Rng;

use crate::{Input, pick};

const NAMES: &[&str] =
    &["i", "n", "count", "total", "items", "name", "result", "self", "next_index"];

/// The same tokens with no semicolons, and with the usual spellings of signs, shifts and regular
/// expressions.
pub fn twin(input: &Input) -> Input {
    let text = input.text.replace(';', "").replace("@@", ">>").replace('~', "/");
    let signed =
        (0..10).fold(text, |text, digit| text.replace(&format!("_{digit}"), &format!("-{digit}")));
    Input::new(&input.name, signed)
}

/// Lines of arithmetic, in which every fourth number has a sign.
pub fn sums(bytes: usize) -> Input {
    let (rng, mut text) = (&mut Rng::with_seed(1), String::new());
    while text.len() < bytes {
        sum(&mut text, 3, rng);
        text += ";\n";
    }
    Input::new("sums", text)
}

fn sum(text: &mut String, depth: u32, rng: &mut Rng) {
    for index in 0..rng.usize(1..5) {
        *text += if index == 0 { "" } else { pick(&[" + ", " - ", " * "], rng) };
        if depth > 0 && rng.u8(..5) == 0 {
            text.push('(');
            sum(text, depth - 1, rng);
            text.push(')');
        } else {
            *text += &format!("{}{}", pick(&["", "", "", "_"], rng), rng.u32(..2000));
        }
    }
}

/// Functions of short, indented statements.
pub fn functions(bytes: usize) -> Input {
    let (rng, mut text) = (&mut Rng::with_seed(1), String::new());
    while text.len() < bytes {
        text += &format!(
            "# What it does.\nfn {}(a: Int, b: Map<Key, List<Int>>) -> Int ",
            pick(NAMES, rng)
        );
        block(&mut text, 0, rng);
        text += "\n\n";
    }
    Input::new("script", text)
}

fn block(text: &mut String, depth: usize, rng: &mut Rng) {
    *text += "{\n";
    for _ in 0..rng.usize(1..7) {
        *text += &"    ".repeat(depth + 1);
        let (name, value) = (pick(NAMES, rng), expression(2, rng));
        match rng.u8(..if depth < 3 { 10 } else { 8 }) {
            0..=2 => *text += &format!("let {name} = {value};"),
            3 | 4 => *text += &format!("{name} {} {value};", pick(&["=", "+="], rng)),
            5 | 6 => *text += &format!("{name}.{}({value});", pick(NAMES, rng)),
            7 => *text += &format!("return {value};"),
            _ => {
                *text += &format!("{} {value} ", pick(&["if", "if", "while", "for x in"], rng));
                block(text, depth + 1, rng);
            }
        }
        text.push('\n');
    }
    *text += &("    ".repeat(depth) + "}");
}

fn expression(depth: u32, rng: &mut Rng) -> String {
    let operators = ["+", "+", "-", "*", "/", "==", "<", ">", "&&", "@@"];
    match rng.u8(..if depth == 0 { 10 } else { 22 }) {
        0..=5 => pick(NAMES, rng).to_owned(),
        6 | 7 => rng.u32(..200).to_string(),
        8 => pick(&["\"some text\"", "true", "nil"], rng).to_owned(),
        9 => pick(&["~[a-z]+~", "\"x\""], rng).to_owned(),
        10..=16 => {
            [&*expression(depth - 1, rng), pick(&operators, rng), &expression(depth - 1, rng)]
                .join(" ")
        }
        17..=19 => {
            format!("{}({}, {})", pick(NAMES, rng), expression(depth - 1, rng), expression(0, rng))
        }
        20 => format!("{}[{}]", pick(NAMES, rng), expression(depth - 1, rng)),
        _ => format!("({})", expression(depth - 1, rng)),
    }
}
