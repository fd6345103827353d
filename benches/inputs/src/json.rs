//! JSON texts.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use logos::Logos;
use peers::json::logos::Kind;

use crate::{Edges, Input, pick};

/// The deepest nesting of a file. Several peers recurse, and have no limit of their own.
const MAX_DEPTH: usize = 1000;

#[rustfmt::skip]
pub const EDGES: Edges = Edges {
    good: &[
        "0",
        " \t\r\n[ ] ",
        r#"{ "" : { } , "" : [ null , true , false ] }"#,
        "[-0, 1e2, 1E+2, -1.25e-2, 1e999]",
        r#""\"\\\/\b\f\n\r\t\u00e9\uD83D é😀""#,
        "\"\x7f\"",
    ],
    bad: &[
        "", "[", "[1,]", "[,1]", "[1 2]", "[1}", "1 1", "{1:2}", r#"{"a"}"#, r#"{"a":1,}"#, "01",
        "-", "+1", "1.", ".5", "1e", "- 1", "NaN", "nul", "True", "'a'", "\"a", "\"\n\"",
        r#""\x""#, r#""\u12g4""#, "\x0c1", "1\0",
    ],
};

pub fn ten_bytes() -> Input {
    Input::new("JSON", r#"{"a":[12]}"#)
}

pub fn read(path: &Path) -> Result<Input> {
    let shown = path.display();
    let text = fs::read_to_string(path).with_context(|| format!("cannot read {shown}"))?;
    let mut depth = 0_usize;
    for kind in Kind::lexer(&text).flatten() {
        match kind {
            Kind::OpenBracket | Kind::OpenBrace => depth += 1,
            Kind::CloseBracket | Kind::CloseBrace => depth = depth.saturating_sub(1),
            _ => {}
        }
        ensure!(depth <= MAX_DEPTH, "{shown} nests deeper than {MAX_DEPTH} levels");
    }
    Ok(Input::new(path.file_name().unwrap_or_default().to_string_lossy(), text))
}

/// An indented array of random records, at least `bytes` long.
pub fn generated(bytes: usize) -> Input {
    let mut writer = Writer { text: String::from("["), rng: Rng::with_seed(1) };
    while writer.text.len() < bytes {
        writer.new_line(1);
        writer.object(1);
        writer.text.push(',');
    }
    Input::new("generated JSON", writer.text + "\n  {}\n]\n")
}

struct Writer {
    text: String,
    rng: Rng,
}

impl Writer {
    fn value(&mut self, depth: usize) {
        match self.rng.u32(..if depth < 5 { 10 } else { 8 }) {
            0 => self.text += pick(&["null", "true", "false"], &mut self.rng),
            1 | 2 => self.text += &self.rng.u32(..1_000_000).to_string(),
            3 => self.text += &format!("{:.6}", self.rng.f64() * 360.0 - 180.0),
            4..=7 => self.string(),
            8 => self.list(['[', ']'], depth, Self::value),
            _ => self.object(depth),
        }
    }

    fn object(&mut self, depth: usize) {
        const KEYS: &[&str] = &["id", "name", "created_at", "tags", "position", "description"];
        self.list(['{', '}'], depth, |writer, depth| {
            writer.text += &format!("\"{}\": ", pick(KEYS, &mut writer.rng));
            writer.value(depth);
        });
    }

    fn list(&mut self, [open, close]: [char; 2], depth: usize, item: fn(&mut Self, usize)) {
        self.text.push(open);
        for index in 0..self.rng.u32(..8) {
            if index > 0 {
                self.text.push(',');
            }
            self.new_line(depth + 1);
            item(self, depth + 1);
        }
        self.new_line(depth);
        self.text.push(close);
    }

    fn string(&mut self) {
        const WORDS: &[&str] = &[
            "a ",
            "the ",
            "of ",
            "parser ",
            "grammar ",
            "token ",
            "lookahead ",
            "2024-05-17 ",
            "café ",
            "構文 ",
            r"\n",
            r"\u00e9",
        ];
        self.text.push('"');
        for _ in 0..self.rng.u32(..8) {
            self.text += pick(WORDS, &mut self.rng);
        }
        self.text.push('"');
    }

    fn new_line(&mut self, depth: usize) {
        self.text.push('\n');
        self.text += &"  ".repeat(depth);
    }
}
