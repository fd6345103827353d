//! A tree as it is printed: as text, as JSON or for Graphviz.

use std::io::{self, Write};
use std::ops::Range;

use serde_json::json;

use crate::output::Output;
use crate::view::{Ink, dot};

/// Lines are indented no deeper than this, and say their depth from there on.
const MAX_INDENT: usize = 100;

/// Parents come before their children.
pub struct Outline(pub Vec<Line>);

pub struct Line {
    /// What Graphviz knows it by.
    pub id: usize,
    pub children: Vec<usize>,
    pub depth: usize,
    pub is_last: bool,
    pub item: Item,
}

pub enum Item {
    Rule(String),
    /// It has a text if that is more than its name says. A picture shows the `label`.
    Token {
        name: String,
        label: String,
        text: Option<String>,
        range: Range<usize>,
    },
    /// What recovery has inserted or dropped, and what an `error` stands for.
    Missing {
        name: String,
        offset: usize,
    },
    Unexpected {
        text: String,
        range: Range<usize>,
    },
    Error,
}

impl Outline {
    pub fn write_text(&self, out: &mut Output) -> io::Result<()> {
        let mut rails: Vec<&str> = Vec::new();
        for Line { children, depth, is_last, item, .. } in &self.0 {
            rails.truncate(depth.saturating_sub(1));
            let mut lead = rails[..rails.len().min(MAX_INDENT)].concat();
            if *depth > MAX_INDENT {
                lead += &format!("{depth} ");
            }
            if *depth > 0 {
                lead += if *is_last { "└─ " } else { "├─ " };
                rails.push(if *is_last { "   " } else { "│  " });
            }
            let (ink, name, detail) = match item {
                Item::Rule(name) => {
                    (Ink::Rule, name, children.is_empty().then(|| " → ε".to_owned()))
                }
                Item::Token { name, text, .. } => {
                    (Ink::Token, name, text.as_ref().map(|it| format!(" {it:?}")))
                }
                _ => (Ink::Bad, &item.label(), None),
            };
            let (lead, name) = (out.paint(Ink::Faint, &lead), out.paint(ink, name));
            writeln!(out, "{lead}{name}{}", detail.unwrap_or_default())?;
        }
        Ok(())
    }

    pub fn write_json(&self, out: &mut Output) -> io::Result<()> {
        let (mut open, mut is_first) = (0, true);
        for Line { depth, item, .. } in &self.0 {
            let comma = if is_first && open == *depth { "" } else { "," };
            write!(out, "{}{comma}", "]}".repeat(open - depth))?;
            is_first = matches!(item, Item::Rule(_) | Item::Error);
            open = depth + usize::from(is_first);
            let text = match item {
                Item::Rule(name) => format!(r#"{{"rule":{},"children":["#, json!(name)),
                Item::Error => r#"{"error":true,"children":["#.to_owned(),
                Item::Token { name, text, range, .. } => {
                    json!({"token": name, "text": text, "start": range.start, "end": range.end})
                        .to_string()
                }
                Item::Missing { name, offset } => {
                    json!({"missing": name, "start": offset, "end": offset}).to_string()
                }
                Item::Unexpected { text, range } => {
                    json!({"unexpected": text, "start": range.start, "end": range.end}).to_string()
                }
            };
            write!(out, "{text}")?;
        }
        write!(out, "{}", "]}".repeat(open))
    }

    pub fn write_dot(&self, out: &mut Output) -> io::Result<()> {
        writeln!(out, "digraph tree {{\n  ordering=out;")?;
        writeln!(out, "  node [shape=plaintext, fontname=monospace];\n  edge [arrowhead=none];")?;
        for Line { id, children, item, .. } in &self.0 {
            let shape = match item {
                Item::Rule(_) => "",
                Item::Token { .. } => ", shape=box, style=rounded",
                Item::Missing { .. } | Item::Unexpected { .. } | Item::Error => {
                    ", shape=box, style=dashed"
                }
            };
            writeln!(out, "  {id} [label=\"{}\"{shape}];", dot::escaped(&item.label()))?;
            if matches!(item, Item::Rule(_)) && children.is_empty() {
                writeln!(out, "  e{id} [label=\"ε\"];\n  {id} -> e{id};")?;
            }
            children.iter().try_for_each(|child| writeln!(out, "  {id} -> {child};"))?;
        }
        writeln!(out, "}}")
    }
}

impl Item {
    fn label(&self) -> String {
        match self {
            Self::Rule(label) | Self::Token { label, .. } => label.clone(),
            Self::Missing { name, .. } => format!("(missing {name})"),
            Self::Unexpected { text, .. } => format!("(unexpected {text:?})"),
            Self::Error => "(error)".to_owned(),
        }
    }
}
