//! The parser's place among the tokens, and the small steps that all its parts share.

use std::ops::Range;

use unicode_ident::{is_xid_continue, is_xid_start};

use crate::lalrpop::scan::{Kind, Token, spell};
use crate::lalrpop::syntax::{Code, Remark};
use crate::lalrpop::{Outcome, Problem};

/// As in a `grammar!`.
const MAX_DEPTH: usize = 64;

pub struct Cursor<'t> {
    text: &'t str,
    /// Without the comments.
    tokens: Vec<&'t Token<'t>>,
    at: usize,
    /// Those that nothing has taken yet, last first.
    comments: Vec<&'t Token<'t>>,
    depth: usize,
}

impl<'t> Cursor<'t> {
    pub fn new(text: &'t str, tokens: &'t [Token<'t>]) -> Self {
        let (mut comments, tokens): (Vec<_>, _) =
            tokens.iter().partition(|it| it.kind == Kind::Comment);
        comments.reverse();
        Self { text, tokens, at: 0, comments, depth: 0 }
    }

    pub fn is_at_end(&self) -> bool {
        self.at == self.tokens.len()
    }

    /// The range of the next token.
    pub fn here(&self) -> Range<usize> {
        self.tokens.get(self.at).map_or(self.last_end()..self.last_end(), |it| it.range.clone())
    }

    fn last_end(&self) -> usize {
        self.tokens[..self.at].last().map_or(0, |token| token.range.end)
    }

    /// From an offset to the end of the last token.
    pub fn since(&self, start: usize) -> Range<usize> {
        start..self.last_end().max(start)
    }

    /// The text of a token further on.
    pub fn peek(&self, ahead: usize) -> &'t str {
        self.tokens.get(self.at + ahead).map_or("", |token| token.text)
    }

    pub fn touches_last(&self) -> bool {
        self.here().start == self.last_end()
    }

    pub fn is_at(&self, wanted: &str) -> bool {
        spell(self.tokens[self.at..].iter().copied(), wanted).is_some()
    }

    pub fn eat(&mut self, wanted: &str) -> bool {
        let count = spell(self.tokens[self.at..].iter().copied(), wanted);
        self.at += count.unwrap_or(0);
        count.is_some()
    }

    pub fn expect(&mut self, wanted: &str) -> Outcome<()> {
        if self.eat(wanted) { Ok(()) } else { Err(self.expected(&format!("`{wanted}`"))) }
    }

    pub fn take_if(&mut self, test: impl Fn(Kind) -> bool) -> Option<&'t Token<'t>> {
        let token = self.tokens.get(self.at).copied().filter(|token| test(token.kind));
        token.inspect(|_| self.at += 1)
    }

    pub fn expected(&self, what: &str) -> Problem {
        let found = match self.peek(0).lines().next() {
            None => "the end of the file".to_owned(),
            Some(text) => format!("`{}`", text.chars().take(40).collect::<String>()),
        };
        Problem::new(&self.here(), format!("expected {what}, found {found}"))
    }

    /// A name in backticks may hold anything, and is respelled as one of Rust's.
    pub fn name(&mut self, what: &str) -> Outcome<String> {
        let starts_name =
            |text: &str| text.starts_with(|c| is_xid_start(c) || c == '_' || c == '`');
        let is_name = starts_name(self.peek(0)) && self.peek(0) != "_";
        let token = self.take_if(|kind| is_name && matches!(kind, Kind::Word | Kind::Escaped));
        let name = token.ok_or_else(|| self.expected(what))?.text;
        Ok(match name.strip_prefix('`').and_then(|it| it.strip_suffix('`')) {
            None => name.to_owned(),
            Some(name) if name.starts_with(is_xid_start) && name.chars().all(is_xid_continue) => {
                name.to_owned()
            }
            Some(name) => name.chars().fold("Escaped".to_owned(), |name, c| match c {
                _ if is_xid_continue(c) => format!("{name}{c}"),
                _ => format!("{name}_{:x}", u32::from(c)),
            }),
        })
    }

    /// Reads items with commas between them, and the closer after them.
    pub fn commas<T>(
        &mut self,
        closer: &str,
        read: impl Fn(&mut Self) -> Outcome<T>,
    ) -> Outcome<Vec<T>> {
        self.nested(|cursor| {
            let mut all = Vec::new();
            while !cursor.eat(closer) {
                all.push(read(cursor)?);
                if !cursor.is_at(closer) && !cursor.eat(",") {
                    return Err(cursor.expected(&format!("`,` or `{closer}`")));
                }
            }
            Ok(all)
        })
    }

    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        if self.depth == MAX_DEPTH {
            return Err(Problem::new(
                &self.here(),
                format!("this nests more than {MAX_DEPTH} deep"),
            ));
        }
        self.depth += 1;
        let outcome = read(self);
        self.depth -= 1;
        outcome
    }

    /// Rust, with its comments, up to one of these marks or to a bracket that it has not opened.
    pub fn code(&mut self, ends: &[&str]) -> Outcome<Code> {
        let (earlier, start) = (self.take_comments_before(self.here().start), self.here().start);
        self.pass_over(ends, Angles::Operators, "some Rust")?;
        let range = self.since(start);
        self.take_comments_before(range.end);
        self.comments.extend(earlier.into_iter().rev());
        Ok(Code { text: self.text[range.clone()].to_owned(), range })
    }

    /// A type or the like, which ends in the same way. It is put on one line.
    pub fn ty(&mut self, ends: &[&str]) -> Outcome<String> {
        let first = self.at;
        self.pass_over(ends, Angles::Brackets, "a type")?;
        let (mut text, tokens) = (String::new(), &self.tokens[first..self.at]);
        for (index, token) in tokens.iter().enumerate() {
            if token.text == "#" {
                return Err(Problem::new(
                    &token.range,
                    "the type of a symbol, `#X#`, is not read; write the type out",
                ));
            }
            let is_apart = index > 0 && tokens[index - 1].range.end < token.range.start;
            let is_tight =
                text.ends_with(['(', '<', '[']) || [")", ">", "]", ","].contains(&token.text);
            text.extend([if is_apart && !is_tight { " " } else { "" }, token.text]);
        }
        Ok(text)
    }

    fn pass_over(&mut self, ends: &[&str], angles: Angles, what: &str) -> Outcome<()> {
        let (first, mut open) = (self.at, Vec::new());
        loop {
            let is_angle =
                angles == Angles::Brackets && !self.text[..self.here().start].ends_with('-');
            let closer = open.last().map(|&(closer, _)| closer);
            match self.peek(0) {
                text if closer.is_none() && ends.contains(&text) && (text != ">" || is_angle) => {
                    break;
                }
                text if closer == Some(text) && (text != ">" || is_angle) => _ = open.pop(),
                "(" => open.push((")", self.here())),
                "[" => open.push(("]", self.here())),
                "{" => open.push(("}", self.here())),
                "<" if is_angle => open.push((">", self.here())),
                "" | ")" | "]" | "}" => match open.pop() {
                    Some((_, opener)) => {
                        return Err(Problem::new(&opener, "this bracket is never closed"));
                    }
                    None => break,
                },
                _ => {}
            }
            self.at += 1;
        }
        if self.at == first { Err(self.expected(what)) } else { Ok(()) }
    }

    /// The comments and blank lines in front of the next token.
    pub fn remarks(&mut self) -> Vec<Remark> {
        let next = if self.is_at_end() { self.text.len() } else { self.here().start };
        let comments = self.take_comments_before(next);
        let blank = |start: usize| {
            let before = &self.text[..start];
            (before[before.trim_end().len()..].matches('\n').count() > 1).then_some(Remark::Blank)
        };
        let remarks = comments
            .into_iter()
            .flat_map(|it| blank(it.range.start).into_iter().chain([remark(it)]));
        remarks.chain(blank(next)).collect()
    }

    /// The same, without the blank lines.
    pub fn comments(&mut self) -> impl Iterator<Item = Remark> + use<'t> {
        self.take_comments_before(self.here().start).into_iter().map(remark)
    }

    /// Those among the tokens that have been read.
    pub fn passed_comments(&mut self) -> impl Iterator<Item = Remark> + use<'t> {
        self.take_comments_before(self.last_end()).into_iter().map(remark)
    }

    /// The comment that follows on this line.
    pub fn comment_beside(&mut self) -> Option<String> {
        let (text, end) = (self.text, self.last_end());
        let is_beside = |it: &mut &Token| {
            text[end..it.range.start].chars().all(|c| c == ' ' || c == '\t')
                && !it.text.contains('\n')
        };
        self.comments.pop_if(is_beside).map(|comment| comment.text.to_owned())
    }

    fn take_comments_before(&mut self, offset: usize) -> Vec<&'t Token<'t>> {
        std::iter::from_fn(|| self.comments.pop_if(|it| it.range.start < offset)).collect()
    }
}

/// What `<` and `>` are.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Angles {
    Brackets,
    Operators,
}

fn remark(comment: &Token) -> Remark {
    Remark::Comment(comment.text.to_owned())
}
