//! Draws an error under its line of the text.

use alloc::format;
use alloc::string::String;
use core::fmt::Write;

use super::opener::Opener;
use super::report::Report;
use crate::text::{Characters, Locator, Span, is_invisible, line_breaks};

/// Of a long line, this many bytes are shown on each side of the place.
const CONTEXT: usize = 60;
/// A line that goes on for this many bytes from the place is long, wherever it ends.
const FAR: usize = 2 * CONTEXT + 2;
const TAB: usize = 4;

pub fn render(report: &Report, message: &str, text: &[u8]) -> String {
    // An error that knows its lines is drawn without reading the text before it.
    let position = match report.position.line {
        0 => Locator::default().position(text, report.span.start),
        _ => report.position,
    };
    let opener = report.opener.map(|opener| match opener.line {
        0 => {
            let between = text.get(opener.span.start..report.span.start.min(text.len()));
            let lines = line_breaks(between.unwrap_or_default());
            Opener { line: position.line.saturating_sub(lines), ..opener }
        }
        _ => opener,
    });
    let gutter = format!("{}", position.line).len();
    let mut out = format!("{}:{}: {message}\n{:gutter$} |", position.line, position.column, "");
    let mut draw = |number: usize, line: &Line, marks: &[(Span, char)], label: &str| {
        let underline = line.underline(marks);
        // Writing to a string cannot fail.
        let _ = write!(out, "\n{}", format!("{number:gutter$} | {}", line.shown()).trim_end());
        let _ = write!(out, "\n{:gutter$} | {underline}", "");
        if !label.is_empty() {
            let indent = underline.find('-').unwrap_or(0);
            let _ = if marks.len() == 1 {
                write!(out, " {label}")
            } else {
                write!(out, "\n{:gutter$} | {:indent$}{label}", "", "")
            };
        }
    };
    let (line, place) = (Line::around(text, report.span.start), (report.span, '^'));
    match opener {
        None => draw(position.line, &line, &[place], ""),
        Some(Opener { span, kind, line: opened }) => {
            let label = format!(
                "{kind} is {}",
                if report.is_incomplete { "never closed" } else { "still open" }
            );
            if line.window.range().contains(&span.start) {
                draw(position.line, &line, &[(span, '-'), place], &label);
            } else {
                draw(opened, &Line::around(text, span.start), &[(span, '-')], &label);
                draw(position.line, &line, &[place], "");
            }
        }
    }
    out
}

/// The part of a line that is shown.
struct Line<'t> {
    text: &'t [u8],
    window: Span,
    is_cut_before: bool,
    is_cut_after: bool,
}

impl<'t> Line<'t> {
    fn around(text: &'t [u8], offset: usize) -> Self {
        let first = crate::text::text_start(text);
        let offset = offset.clamp(first, text.len());
        let is_newline = |&byte: &u8| byte == b'\n';
        let (low, high) = (first.max(offset.saturating_sub(FAR)), text.len().min(offset + FAR));
        let start = text[low..offset].iter().rposition(is_newline).map_or(low, |at| low + at + 1);
        let mut end = text[offset..high].iter().position(is_newline).map_or(high, |at| offset + at);
        if end > start && text[end - 1] == b'\r' {
            end -= 1;
        }
        let mut window = Span { start, end };
        if window.len() > 2 * CONTEXT {
            // Steps back to the start of a character.
            let whole = |at: usize| {
                (start..=at).rev().take(4).find(|&at| text[at] & 0xc0 != 0x80).unwrap_or(at)
            };
            window.start = whole(start.max(offset.saturating_sub(CONTEXT)));
            window.end = if offset + CONTEXT < end { whole(offset + CONTEXT) } else { end };
        }
        Self { text, window, is_cut_before: window.start > start, is_cut_after: window.end < end }
    }

    /// Each character's offset, what stands for it, and how many columns that takes.
    fn cells(&self) -> impl Iterator<Item = (usize, char, usize)> {
        Characters::new(&self.text[self.window]).map(|(offset, c)| {
            let (c, width) = match c {
                Ok('\t') => (' ', TAB),
                Ok(c) if !is_invisible(c) => (c, width(c)),
                _ => (char::REPLACEMENT_CHARACTER, 1),
            };
            (self.window.start + offset, c, width)
        })
    }

    fn shown(&self) -> String {
        let mut shown = String::from(if self.is_cut_before { "…" } else { "" });
        for (_, c, width) in self.cells() {
            shown.extend(core::iter::repeat_n(c, if c == ' ' { width } else { 1 }));
        }
        shown + if self.is_cut_after { "…" } else { "" }
    }

    fn underline(&self, marks: &[(Span, char)]) -> String {
        let column = |offset: usize| {
            let before = self.cells().take_while(|cell| cell.0 < offset);
            usize::from(self.is_cut_before) + before.map(|cell| cell.2).sum::<usize>()
        };
        let mut underline = String::new();
        for &(span, mark) in marks {
            let (from, to) = (column(span.start), column(span.end));
            underline.extend(core::iter::repeat_n(' ', from.saturating_sub(underline.len())));
            underline.extend(core::iter::repeat_n(mark, to.saturating_sub(from).max(1)));
        }
        underline
    }
}

/// The columns that a terminal gives a character: the main blocks of combining marks take none,
/// and those of East Asian scripts and of emoji take two.
fn width(c: char) -> usize {
    match u32::from(c) {
        0x0300..=0x036f
        | 0x0483..=0x0489
        | 0x0591..=0x05bd
        | 0x0610..=0x061a
        | 0x064b..=0x065f
        | 0x0e31
        | 0x0e34..=0x0e3a
        | 0x0e47..=0x0e4e
        | 0x1160..=0x11ff
        | 0x1ab0..=0x1aff
        | 0x1dc0..=0x1dff
        | 0x200c..=0x200f
        | 0x2060..=0x2064
        | 0x20d0..=0x20ff
        | 0x3099..=0x309a
        | 0xfe00..=0xfe0f
        | 0xfe20..=0xfe2f
        | 0xe0000..=0xe01ef => 0,
        0x1100..=0x115f
        | 0x231a..=0x231b
        | 0x23e9..=0x23ec
        | 0x23f0
        | 0x23f3
        | 0x2614..=0x2615
        | 0x2648..=0x2653
        | 0x26a1
        | 0x26aa..=0x26ab
        | 0x26bd..=0x26be
        | 0x26d4
        | 0x2705
        | 0x270a..=0x270b
        | 0x2728
        | 0x274c
        | 0x274e
        | 0x2753..=0x2755
        | 0x2757
        | 0x2795..=0x2797
        | 0x2b1b..=0x2b1c
        | 0x2b50
        | 0x2b55
        | 0x2e80..=0x303e
        | 0x3041..=0xa4cf
        | 0xa960..=0xa97f
        | 0xac00..=0xd7a3
        | 0xf900..=0xfaff
        | 0xfe10..=0xfe19
        | 0xfe30..=0xfe6f
        | 0xff01..=0xff60
        | 0xffe0..=0xffe6
        | 0x16fe0..=0x1b2ff
        | 0x1f004
        | 0x1f0cf
        | 0x1f18e
        | 0x1f191..=0x1f19a
        | 0x1f200..=0x1f64f
        | 0x1f680..=0x1f6ff
        | 0x1f7e0..=0x1f7f0
        | 0x1f90c..=0x1f9ff
        | 0x1fa70..=0x1faff
        | 0x20000..=0x3fffd => 2,
        _ => 1,
    }
}
