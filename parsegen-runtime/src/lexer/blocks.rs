//! The open levels of indentation.
//!
//! Margins are compared as text, so a tab needs no width: that of each level starts with that of the
//! level around it.

use alloc::vec::Vec;

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Blocks {
    /// The blanks that start the current line, and whether anything else has followed them.
    margin: Vec<u8>,
    is_past_margin: bool,
    /// Outermost first, and the margin of the last.
    levels: Vec<Level>,
    innermost: Vec<u8>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Level {
    width: usize,
    /// False if recovery kept its `indent` from the parser, which then gets no `dedent` either.
    is_open: bool,
}

/// How the current line stands to the open levels.
pub enum Change {
    Indent,
    /// There may be none.
    Dedents(usize),
    Fault(&'static str),
}

const UNALIGNED: &str = "this line's indentation matches no outer block";
const MIXED: &str = "this line's indentation has other tabs and spaces than that of its block";

impl Blocks {
    #[inline]
    pub fn start_line(&mut self) {
        self.margin.clear();
        self.is_past_margin = false;
    }

    #[inline]
    pub fn end_margin(&mut self) {
        self.is_past_margin = true;
    }

    /// Hears of skipped text on the current line.
    #[inline]
    pub fn skip(&mut self, text: &[u8]) {
        for &byte in text {
            match byte {
                _ if self.is_past_margin => return,
                b' ' | b'\t' => self.margin.push(byte),
                b'\x0c' => self.margin.clear(),
                _ => self.is_past_margin = true,
            }
        }
    }

    #[inline]
    pub fn change(&self) -> Change {
        if self.is_mixed() {
            return Change::Fault(MIXED);
        }
        let (kept, deeper) = self.levels.split_at(self.kept());
        let dedents = deeper.iter().filter(|level| level.is_open).count();
        match kept.last().map_or(0, |level| level.width) == self.margin.len() {
            true => Change::Dedents(dedents),
            false if dedents == 0 => Change::Indent,
            false => Change::Fault(UNALIGNED),
        }
    }

    #[inline]
    pub fn indent(&mut self) {
        self.truncate(self.kept());
        self.levels.push(Level { width: self.margin.len(), is_open: true });
        self.innermost.clone_from(&self.margin);
    }

    #[inline]
    pub fn dedent(&mut self) {
        self.truncate(self.levels.iter().rposition(|level| level.is_open).unwrap_or(0));
    }

    /// A token starts the current line, so the levels deeper than it are over.
    #[inline]
    pub fn settle(&mut self) {
        let kept = self.kept();
        if self.levels[kept..].iter().all(|level| !level.is_open) {
            self.truncate(kept);
        }
    }

    /// Recovery has opened a block that lasts for this line.
    #[inline]
    pub fn insert_indent(&mut self) {
        self.margin.clone_from(&self.innermost);
        self.margin.push(b' ');
        self.indent();
    }

    /// The parser is no longer in its innermost block.
    #[inline]
    pub fn abandon(&mut self) {
        if let Some(level) = self.levels.iter_mut().rfind(|level| level.is_open) {
            level.is_open = false;
        }
    }

    /// Takes a faulty line for one of the block around it, and so too the lines that are like it.
    #[inline]
    pub fn forgive(&mut self) {
        if self.is_mixed() {
            self.margin.clone_from(&self.innermost);
        } else {
            self.levels.insert(self.kept(), Level { width: self.margin.len(), is_open: false });
        }
    }

    #[inline]
    fn is_mixed(&self) -> bool {
        self.margin.iter().zip(&self.innermost).any(|(own, open)| own != open)
    }

    /// How many levels are no deeper than the current line.
    #[inline]
    fn kept(&self) -> usize {
        self.levels.iter().rposition(|it| it.width <= self.margin.len()).map_or(0, |last| last + 1)
    }

    #[inline]
    fn truncate(&mut self, count: usize) {
        self.levels.truncate(count);
        self.innermost.truncate(self.levels.last().map_or(0, |level| level.width));
    }
}
