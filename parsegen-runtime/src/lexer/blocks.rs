//! The open levels of indentation.
//!
//! Margins are compared as text, so a tab needs no width: that of each level starts with that of the
//! level around it.

use alloc::vec::Vec;

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Blocks {
    /// The blanks that start the current line, and whether anything else has followed them.
    margin: Margin,
    is_past_margin: bool,
    /// Outermost first, and the margin of the last.
    levels: Vec<Level>,
    innermost: Margin,
}

/// Spaces, but for the tabs at these offsets. Two that have no tabs are compared at once.
#[derive(Clone, Default, PartialEq, Eq)]
struct Margin {
    width: usize,
    tabs: Vec<usize>,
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
    /// A line starts with this many spaces, and maybe more.
    #[inline]
    pub fn start_line(&mut self, spaces: usize) {
        self.margin.tabs.clear();
        (self.margin.width, self.is_past_margin) = (spaces, false);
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
                b' ' => self.margin.width += 1,
                b'\t' => {
                    self.margin.tabs.push(self.margin.width);
                    self.margin.width += 1;
                }
                b'\x0c' => self.start_line(0),
                _ => self.is_past_margin = true,
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn change(&self) -> Change {
        if self.is_mixed() {
            return Change::Fault(MIXED);
        }
        if self.margin.width == self.innermost.width {
            return Change::Dedents(0);
        }
        let (mut dedents, mut width) = (0, 0);
        for level in self.levels.iter().rev() {
            if level.width <= self.margin.width {
                width = level.width;
                break;
            }
            dedents += usize::from(level.is_open);
        }
        match width == self.margin.width {
            true => Change::Dedents(dedents),
            false if dedents == 0 => Change::Indent,
            false => Change::Fault(UNALIGNED),
        }
    }

    #[inline]
    pub fn indent(&mut self) {
        self.levels.truncate(self.kept());
        self.levels.push(Level { width: self.margin.width, is_open: true });
        self.innermost.copy(&self.margin);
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
        self.margin.copy(&self.innermost);
        self.margin.width += 1;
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
            self.margin.copy(&self.innermost);
        } else {
            self.levels.insert(self.kept(), Level { width: self.margin.width, is_open: false });
        }
    }

    #[inline(always)]
    fn is_mixed(&self) -> bool {
        let (own, open) = (&self.margin, &self.innermost);
        !(own.tabs.is_empty() && open.tabs.is_empty())
            && own.tabs_within(open.width) != open.tabs_within(own.width)
    }

    /// How many levels are no deeper than the current line.
    #[inline]
    fn kept(&self) -> usize {
        self.levels.iter().rposition(|it| it.width <= self.margin.width).map_or(0, |last| last + 1)
    }

    #[inline]
    fn truncate(&mut self, count: usize) {
        self.levels.truncate(count);
        self.innermost.width = self.levels.last().map_or(0, |level| level.width);
        if !self.innermost.tabs.is_empty() {
            self.innermost.tabs.truncate(self.innermost.tabs_within(self.innermost.width).len());
        }
    }
}

impl Margin {
    #[inline]
    fn copy(&mut self, other: &Self) {
        self.width = other.width;
        self.tabs.clear();
        self.tabs.extend(other.tabs.iter().copied());
    }

    #[inline(never)]
    fn tabs_within(&self, width: usize) -> &[usize] {
        &self.tabs[..self.tabs.partition_point(|&tab| tab < width)]
    }
}
