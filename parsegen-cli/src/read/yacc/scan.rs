//! Cuts a yacc file into pieces, up to its second `%%`.

use std::ops::Range;

use crate::read::code::{self, Language};
use crate::read::cursor::Cursor;
use crate::read::{Outcome, Source};

#[derive(Clone, Debug)]
pub struct Piece<'t> {
    pub kind: Kind<'t>,
    pub range: Range<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind<'t> {
    Symbol(Spelling<'t>),
    /// A name and the colon after it.
    Head(&'t str),
    /// `%name`, with underscores made dashes.
    Directive(String),
    Number(usize),
    /// `<type>`.
    Tag,
    /// `{ … }`.
    Code,
    /// `%{ … %}`.
    Prologue,
    /// `%%`.
    Divider,
    Mark(char),
    End,
}

/// The three ways to write a symbol. `'+'` and `"+"` are different tokens.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Spelling<'t> {
    Name(&'t str),
    Character(String),
    /// Bison tells strings apart by how they are `spelled`, so `"\n"` is not `"\012"`.
    String {
        spelled: &'t str,
        text: String,
    },
}

/// The last piece is [`Kind::End`]. Named references, such as `[left]`, are left out.
pub fn scan<'t>(text: &'t str, source: &mut Source) -> Outcome<Vec<Piece<'t>>> {
    let mut scanner = Scanner { cursor: Cursor::new(text), source };
    let (mut pieces, mut dividers) = (Vec::new(), 0);
    loop {
        scanner.skip_blanks()?;
        let mut piece = scanner.piece()?;
        dividers += usize::from(piece.kind == Kind::Divider);
        if dividers == 2 || piece.kind == Kind::End {
            piece.kind = Kind::End;
            pieces.push(piece);
            return Ok(pieces);
        }
        pieces.push(piece);
    }
}

struct Scanner<'t, 's> {
    cursor: Cursor<'t>,
    source: &'s mut Source,
}

impl<'t> Scanner<'t, '_> {
    fn piece(&mut self) -> Outcome<Piece<'t>> {
        let (start, rest) = (self.cursor.at, self.cursor.rest());
        let Some(first) = rest.chars().next() else {
            return Ok(Piece { kind: Kind::End, range: self.cursor.end() });
        };
        let kind = match first {
            '%' if self.cursor.eat("%%") => Kind::Divider,
            '%' if rest.starts_with("%{") => {
                self.span(code::prologue(rest), "%{", Kind::Prologue)?
            }
            '%' => self.directive(),
            '{' => self.span(code::braced(rest, Language::Unknown), "{", Kind::Code)?,
            '<' => self.span(tag(rest), "<", Kind::Tag)?,
            '\'' => Kind::Symbol(Spelling::Character(self.quoted('\'')?)),
            '"' => Kind::Symbol(self.string()?),
            '_' if rest.starts_with("_(") => self.translated()?,
            '0'..='9' => self.number()?,
            _ if first.is_alphabetic() || first == '_' || first == '.' => return self.name(),
            _ => {
                self.cursor.at += first.len_utf8();
                Kind::Mark(first)
            }
        };
        Ok(Piece { kind, range: start..self.cursor.at })
    }

    /// Skips spaces, comments, `#line`, stray commas and named references.
    fn skip_blanks(&mut self) -> Outcome<()> {
        loop {
            while self.cursor.skip_space_or_comment(self.source)? || self.cursor.eat(",") {}
            let rest = self.cursor.rest();
            if rest.starts_with("#line ") {
                self.cursor.take_while(|c| c != '\n');
            } else if rest.starts_with("%?") {
                // What follows is a predicate, which stands in a rule as an action does.
                self.cursor.at += 2;
            } else if let Some(inside) = rest.strip_prefix('[') {
                let after = inside.trim_start().trim_start_matches(is_name_part).trim_start();
                let length = after.starts_with(']').then(|| rest.len() - after.len() + 1);
                self.span(length, "[", ())?;
            } else {
                return Ok(());
            }
        }
    }

    fn directive(&mut self) -> Kind<'t> {
        self.cursor.at += 1;
        let ancient =
            [("<", "left"), (">", "right"), ("2", "nonassoc"), ("0", "token"), ("=", "prec")];
        if let Some((_, name)) = ancient.into_iter().find(|(mark, _)| self.cursor.eat(mark)) {
            return Kind::Directive(name.to_owned());
        }
        match self.cursor.take_while(is_name_part) {
            "" => Kind::Mark('%'),
            name => Kind::Directive(name.replace('_', "-")),
        }
    }

    fn name(&mut self) -> Outcome<Piece<'t>> {
        let start = self.cursor.at;
        let name = self.cursor.take_while(is_name_part);
        let range = start..self.cursor.at;
        self.skip_blanks()?;
        let kind = if self.cursor.eat(":") {
            Kind::Head(name)
        } else {
            Kind::Symbol(Spelling::Name(name))
        };
        Ok(Piece { kind, range })
    }

    fn number(&mut self) -> Outcome<Kind<'t>> {
        let start = self.cursor.at;
        let radix = if self.cursor.eat("0x") || self.cursor.eat("0X") { 16 } else { 10 };
        match usize::from_str_radix(self.cursor.take_while(|c| c.is_digit(radix)), radix) {
            Ok(number) => Ok(Kind::Number(number)),
            Err(_) => Err(self.source.error(start..self.cursor.at, "this number is out of range")),
        }
    }

    /// `_("alias")`.
    fn translated(&mut self) -> Outcome<Kind<'t>> {
        let start = self.cursor.at;
        self.cursor.at += 2;
        self.skip_blanks()?;
        let alias = if self.cursor.rest().starts_with('"') { Some(self.string()?) } else { None };
        self.skip_blanks()?;
        match alias.filter(|_| self.cursor.eat(")")) {
            Some(alias) => Ok(Kind::Symbol(alias)),
            None => Err(self.source.error(start..start + 2, "expected `_(\"alias\")`")),
        }
    }

    fn string(&mut self) -> Outcome<Spelling<'t>> {
        let start = self.cursor.at;
        let text = self.quoted('"')?;
        Ok(Spelling::String { spelled: self.cursor.since(start), text })
    }

    fn quoted(&mut self, quote: char) -> Outcome<String> {
        let start = self.cursor.at;
        self.cursor.at += 1;
        let mut value = String::new();
        loop {
            value += self.cursor.take_while(|c| c != quote && c != '\\' && c != '\n');
            if self.cursor.eat("\\") {
                value.push(self.escape()?);
            } else if !self.cursor.rest().starts_with(quote) {
                let title = format!("this `{quote}` is not closed on its line");
                return Err(self.source.error(start..start + 1, title));
            } else if value.is_empty() && quote == '\'' {
                return Err(self.source.error(start..self.cursor.at + 1, "this literal is empty"));
            } else {
                self.cursor.at += 1;
                return Ok(value);
            }
        }
    }

    /// What follows a backslash.
    fn escape(&mut self) -> Outcome<char> {
        let start = self.cursor.at - 1;
        let first = self.cursor.rest().chars().next().unwrap_or('\n');
        let simple = "abfnrtv\\'\"?".chars().zip("\x07\x08\x0C\n\r\t\x0B\\'\"?".chars());
        if let Some((_, meant)) = simple.into_iter().find(|&(letter, _)| letter == first) {
            self.cursor.at += 1;
            return Ok(meant);
        }
        let (radix, most) = match first {
            'u' if self.cursor.eat("u") => (16, 4),
            'x' | 'U' if self.cursor.eat("x") || self.cursor.eat("U") => (16, 8),
            _ => (8, 3),
        };
        let length =
            self.cursor.rest().chars().take(most).take_while(|c| c.is_digit(radix)).count();
        let code = u32::from_str_radix(&self.cursor.rest()[..length], radix).ok();
        self.cursor.at += length;
        let meant = code.and_then(char::from_u32);
        meant.ok_or_else(|| {
            self.source.error(start..self.cursor.at, "this is not an escape that C knows")
        })
    }

    /// Moves over something that starts with `opener`, if its end was found.
    fn span<T>(&mut self, length: Option<usize>, opener: &str, value: T) -> Outcome<T> {
        self.cursor.pass(length, opener, self.source).map(|()| value)
    }
}

fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '.' | '-')
}

/// The length of the `<…>` that `text` starts with. It may hold more of them, and `->`.
fn tag(text: &str) -> Option<usize> {
    let mut depth = 0;
    let closes = |(at, byte): (usize, u8)| {
        depth += i32::from(byte == b'<') - i32::from(byte == b'>' && !text[..at].ends_with('-'));
        depth == 0
    };
    text.bytes().enumerate().position(closes).map(|end| end + 1)
}
