//! Text in columns.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::Ink;
use crate::output::Output;

/// A longer cell runs on, rather than push its whole column out.
const MAX_WIDTH: usize = 72;

pub struct Grid {
    pub header: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
    pub rules: Rules,
}

/// Where vertical lines are drawn.
pub enum Rules {
    None,
    Everywhere,
    /// Before each of these columns, with a title over the columns from there on.
    Before(Vec<(usize, &'static str)>),
}

#[derive(Clone, Default)]
pub struct Cell {
    pub text: String,
    pub ink: Ink,
}

impl Cell {
    pub fn new(ink: Ink, text: impl ToString) -> Self {
        Self { text: text.to_string(), ink }
    }

    pub fn plain(text: impl ToString) -> Self {
        Self::new(Ink::Plain, text)
    }
}

impl Grid {
    pub fn new(header: impl IntoIterator<Item = impl ToString>, rules: Rules) -> Self {
        let header = header.into_iter().map(|title| title.to_string()).collect();
        Self { header, rows: Vec::new(), rules }
    }

    pub fn write(&self, out: &mut Output) -> io::Result<()> {
        let header: Vec<Cell> = self.header.iter().map(|it| Cell::new(Ink::Heading, it)).collect();
        let mut widths = Vec::new();
        for row in self.rows.iter().chain([&header]) {
            widths.resize(widths.len().max(row.len()), 0);
            for (width, cell) in widths.iter_mut().zip(row) {
                *width = cell.text.width().clamp(*width, MAX_WIDTH);
            }
        }
        if let Rules::Before(groups) = &self.rules {
            self.write_titles(groups, &mut widths, out)?;
        }
        if !header.is_empty() {
            self.write_row(&header, &widths, out)?;
            let segment = |(column, &width): (usize, &usize)| {
                self.gap(column).replace(' ', "─").replace('│', "┼") + &"─".repeat(width)
            };
            let line: String = widths.iter().enumerate().map(segment).collect();
            writeln!(out, "{}", out.paint(Ink::Faint, &line))?;
        }
        self.rows.iter().try_for_each(|row| self.write_row(row, &widths, out))
    }

    /// Widens the last column of a group that is narrower than its title.
    fn write_titles(
        &self,
        groups: &[(usize, &str)],
        widths: &mut [usize],
        out: &mut Output,
    ) -> io::Result<()> {
        let mut line = " ".repeat(widths[0]);
        let ends: Vec<usize> = groups.iter().skip(1).map(|it| it.0).chain([widths.len()]).collect();
        for (&(start, title), end) in groups.iter().zip(ends) {
            let width = widths[start..end].iter().sum::<usize>() + 2 * (end - start - 1);
            widths[end - 1] += title.width().saturating_sub(width);
            line += &out.paint(Ink::Faint, self.gap(start));
            line += &out.paint(Ink::Heading, title);
            line += &" ".repeat(width.saturating_sub(title.width()));
        }
        writeln!(out, "{}", line.trim_end())
    }

    fn write_row(&self, row: &[Cell], widths: &[usize], out: &mut Output) -> io::Result<()> {
        let mut line = String::new();
        for (column, (cell, width)) in row.iter().zip(widths).enumerate() {
            let gap = self.gap(column);
            line += &out.paint(if gap.contains('│') { Ink::Faint } else { Ink::Plain }, gap);
            line += &out.paint(cell.ink, &cell.text);
            line += &" ".repeat(width.saturating_sub(cell.text.width()));
        }
        writeln!(out, "{}", line.trim_end())
    }

    /// What stands before a column.
    fn gap(&self, column: usize) -> &'static str {
        match &self.rules {
            _ if column == 0 => "",
            Rules::Everywhere => " │ ",
            Rules::Before(groups) if groups.iter().any(|group| group.0 == column) => " │ ",
            _ => "  ",
        }
    }
}

/// `text`, with spaces after it to fill `width` columns.
pub fn padded(text: &str, width: usize) -> String {
    text.to_owned() + &" ".repeat(width.saturating_sub(text.width()))
}
