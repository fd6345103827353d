//! Arithmetic texts. Each is a long sum, so that a wrong value anywhere shows in the result.

use fastrand::Rng;

use crate::{Edges, Input, pick};

pub const EDGES: Edges = Edges {
    good: &[
        " 007 ",
        "1-2-3",
        "100/7/2*3",
        "2--3*- -4",
        "7/-2*3",
        "1/0+1",
        "99999999999999999999999",
        "9223372036854775808/-1",
        "-9223372036854775808/2",
    ],
    bad: &["", " ", "1 +", "1 2", "(1", "1)", "()", "+1", "1 * / 2", "1.5", "1\n", "1\0", "x"],
};

pub fn ten_bytes() -> Input {
    Input::new("arithmetic", "1 + 2 * 34")
}

/// At least `bytes` of text in which no branch can be predicted.
pub fn random(bytes: usize) -> Input {
    let mut rng = Rng::with_seed(1);
    let mut text = String::from("0");
    while text.len() < bytes {
        text += pick(&[" + ", " - "], &mut rng);
        expression(&mut text, 4, &mut rng);
    }
    Input::new("random arithmetic", text)
}

/// At least `bytes` of one phrase, over and over.
pub fn regular(bytes: usize) -> Input {
    const PHRASE: &str = "(12 + 345) * 6 - 7890 / -(4 - 1) + ";
    Input::new("regular arithmetic", PHRASE.repeat(bytes.div_ceil(PHRASE.len())) + "1")
}

fn expression(text: &mut String, depth: u32, rng: &mut Rng) {
    operand(text, depth, rng);
    for _ in 0..rng.u32(..4) {
        *text += pick(&[" + ", " - ", " * ", " / ", "+", "-", "*", "/"], rng);
        operand(text, depth, rng);
    }
}

fn operand(text: &mut String, depth: u32, rng: &mut Rng) {
    if rng.u32(..10) == 0 {
        text.push('-');
    }
    if depth > 0 && rng.u32(..4) == 0 {
        text.push('(');
        expression(text, depth - 1, rng);
        text.push(')');
    } else {
        let digits = rng.u32(1..=5);
        *text += &rng.u32(..10_u32.pow(digits)).to_string();
    }
}
