//! The lines of the translation, and how comments and code are set in them.

use std::ops::Range;

use parsegen_core::method::Method;

use super::scan::{self, Kind};
use super::syntax::Remark;

/// As rustfmt's.
pub const WIDTH: usize = 100;
pub const INDENT: usize = 4;

/// Lines, each with the stretch of the file that it stands for.
#[derive(Clone, Debug, Default)]
pub struct Listing {
    lines: Vec<(String, Range<usize>)>,
    /// The index of the line that `#[algorithm]` goes before.
    module_line: usize,
}

/// Whether a `///` may stay one. Elsewhere it would be an error, or would mean nothing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Docs {
    Kept,
    MadeComments,
}

impl Listing {
    pub fn text(&self, method: Method) -> String {
        let mut lines: Vec<&str> = self.lines.iter().map(|line| line.0.as_str()).collect();
        let attribute = format!("{:INDENT$}#[algorithm({})]", "", method.keyword());
        if method != Method::default() {
            lines.insert(self.module_line, &attribute);
        }
        lines.join("\n") + "\n"
    }

    pub fn origin(&self, line: usize) -> Range<usize> {
        self.lines.get(line - 1).map(|line| line.1.clone()).unwrap_or_default()
    }

    pub fn start_module(&mut self) {
        self.module_line = self.lines.len();
    }

    /// The text may have more lines, whose indentation is kept relative to each other. Those that go on with
    /// a string are left as they are.
    pub fn push(&mut self, depth: usize, text: &str, origin: &Range<usize>) {
        let text = &one_module_deeper(text);
        let strings = scan::code(text)
            .into_iter()
            .filter(|it| matches!(it.kind, Kind::String | Kind::RawString));
        let strings: Vec<Range<usize>> =
            strings.filter(|it| it.text.contains('\n')).map(|it| it.range).collect();
        let breaks = text.match_indices('\n').map(|it| it.0);
        let mut breaks =
            breaks.filter(|at| !strings.iter().any(|it| it.contains(at))).chain([text.len()]);
        let first_end = breaks.next().unwrap_or(0);
        let rest: Vec<&str> = breaks
            .scan(first_end, |start, end| Some(&text[std::mem::replace(start, end) + 1..end]))
            .collect();

        let margin = rest
            .iter()
            .filter(|it| !it.trim().is_empty())
            .map(|it| indentation(it))
            .min()
            .unwrap_or(0);
        let is_closed = rest.last().is_some_and(|it| {
            indentation(it) == margin && it.trim_start().starts_with([')', ']', '}'])
        });
        let base = (depth + usize::from(!is_closed)) * INDENT;
        let rest =
            rest.iter().map(|line| ((base + indentation(line)).saturating_sub(margin), *line));
        for (width, line) in [(depth * INDENT, &text[..first_end])].into_iter().chain(rest) {
            let line = if line.trim().is_empty() {
                String::new()
            } else {
                " ".repeat(width) + line.trim()
            };
            self.lines.extend(line.split('\n').map(|it| (it.to_owned(), origin.clone())));
        }
    }

    /// There are never two in a row, nor one after an opening brace.
    pub fn blank(&mut self) {
        if self.lines.last().is_some_and(|last| !last.0.is_empty() && !last.0.ends_with('{')) {
            self.lines.push(Default::default());
        }
    }

    /// A closing brace, with no blank line before it.
    pub fn close(&mut self, depth: usize, origin: &Range<usize>) {
        self.lines.pop_if(|last| last.0.is_empty());
        self.push(depth, "}", origin);
    }

    pub fn remarks(&mut self, depth: usize, remarks: &[Remark], docs: Docs) {
        // A doc comment that a blank line follows is about something else.
        let attached = remarks.iter().rposition(|it| *it == Remark::Blank).map_or(0, |it| it + 1);
        for (index, remark) in remarks.iter().enumerate() {
            let Remark::Comment(text) = remark else {
                self.blank();
                continue;
            };
            let text = comment(text, if index < attached { Docs::MadeComments } else { docs });
            for (index, line) in text.lines().map(str::trim).enumerate() {
                let extra = if index == 0 {
                    0
                } else if line.starts_with('*') {
                    1
                } else {
                    3
                };
                let line = format!("{:1$}{line}", "", depth * INDENT + extra);
                self.lines.push((line.trim_end().to_owned(), 0..0));
            }
        }
    }

    /// Adds a comment to the last line.
    pub fn beside(&mut self, text: Option<&String>) {
        if let Some((text, last)) = text.zip(self.lines.last_mut()) {
            last.0 += &format!(" {}", comment(text, Docs::MadeComments));
        }
    }
}

/// The file takes the place of LALRPOP's module, and the grammar is a module inside it. A grammar sees the
/// names around it, and so there are none.
fn one_module_deeper(code: &str) -> String {
    let starts_path = |it: &scan::Token| {
        it.text == "super" && !code[..it.range.start].trim_end().ends_with("super::")
    };
    let starts = scan::code(code).into_iter().filter(starts_path);
    scan::edited(code, starts.map(|it| (it.range, "super::super".into())).collect())
}

fn indentation(line: &str) -> usize {
    line.chars()
        .map_while(|c| [(' ', 1), ('\t', INDENT)].iter().find(|it| it.0 == c).map(|it| it.1))
        .sum()
}

/// To LALRPOP, every comment is just that.
fn comment(text: &str, docs: Docs) -> String {
    // The compiler refuses characters that change the direction of text, even in comments.
    let text =
        text.replace(|c| matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}'), "?");
    match text.as_bytes() {
        [b'/', b'/', b'/', b'/', ..] | b"/**/" | [b'/', b'*', b'*', b'*', ..] => text,
        [b'/', b'/', b'/', ..] if docs == Docs::Kept => text,
        [b'/', b'/', b'/' | b'!', ..] => {
            format!("// {}", text[3..].strip_prefix(' ').unwrap_or(&text[3..]))
        }
        [b'/', b'*', b'*' | b'!', ..] => format!("/* {}", text[3..].trim_start_matches(' ')),
        _ => text,
    }
}
