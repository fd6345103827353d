//! A function for each construct. Each starts at the construct's first token, and leaves the lexer
//! at the token after its last.

use super::ast::{Block, Expr, Field, Function, Kind, Name, Stat};
use super::lexer::{Lexer, Token};
use super::{Span, literals};

/// How deep blocks and expressions may nest. Lua's own limit is the same.
const MAX_DEPTH: u32 = 200;

/// How tightly a unary operator holds its operand: see [`binding`].
const UNARY: u8 = 11;

pub fn parse(text: &str) -> Option<Block<'_>> {
    let mut parser = Parser { lexer: Lexer::new(text.as_bytes()), depth: 0 };
    let block = parser.block()?;
    parser.at(Token::EndOfText).then_some(block)
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    /// An error ends the parse, so only success has to restore this.
    depth: u32,
}

impl<'a> Parser<'a> {
    fn block(&mut self) -> Option<Block<'a>> {
        self.descend()?;
        let mut block = Vec::new();
        while !self.at_end_of_block() {
            let (start, is_last) = (self.lexer.span.start, self.at(Token::Return));
            let stat = self.stat()?;
            push(&mut block, (stat, self.since(start)));
            if is_last {
                break;
            }
        }
        self.depth -= 1;
        Some(block)
    }

    #[inline(always)]
    fn at_end_of_block(&self) -> bool {
        use Token::*;
        matches!(self.lexer.token, End | Else | Elseif | Until | EndOfText)
    }

    #[inline(always)]
    fn stat(&mut self) -> Option<Stat<'a>> {
        let first = self.lexer.token;
        if matches!(first, Token::Name | Token::OpenParen) {
            return self.assignment_or_call();
        }
        self.lexer.advance();
        Some(match first {
            Token::Local => return self.local(),
            Token::If => return self.if_stat(),
            Token::For => return self.for_stat(),
            Token::Return => {
                let is_bare = self.at_end_of_block() || self.at(Token::Semicolon);
                let values = if is_bare { Vec::new() } else { self.exprs()? };
                self.eat(Token::Semicolon);
                Stat::Return(values)
            }
            Token::Function => {
                let path = self.list(Token::Dot, Self::name)?;
                let method = if self.eat(Token::Colon) { Some(self.name()?) } else { None };
                Stat::Function(path, method, self.function()?)
            }
            Token::While => Stat::While(self.expr()?, self.loop_body()?),
            Token::Do => Stat::Do(self.block_before(Token::End)?),
            Token::Repeat => Stat::Repeat(self.block_before(Token::Until)?, self.expr()?),
            Token::Break => Stat::Break,
            Token::Goto => Stat::Goto(self.name()?),
            Token::ColonColon => {
                let name = self.name()?;
                self.expect(Token::ColonColon)?;
                Stat::Label(name)
            }
            Token::Semicolon => Stat::Empty,
            _ => return None,
        })
    }

    #[inline(always)]
    fn assignment_or_call(&mut self) -> Option<Stat<'a>> {
        let first = self.suffixed()?;
        if !matches!(self.lexer.token, Token::Assign | Token::Comma) {
            let is_call = matches!(first.kind, Kind::Call(..) | Kind::MethodCall(..));
            return if is_call { Some(Stat::Call(first)) } else { None };
        }
        let mut targets = Vec::with_capacity(FIRST_CAPACITY);
        targets.push(first);
        while self.eat(Token::Comma) {
            targets.push(self.suffixed()?);
        }
        if !targets.iter().all(|target| matches!(target.kind, Kind::Name(_) | Kind::Index(..))) {
            return None;
        }
        self.expect(Token::Assign)?;
        Some(Stat::Assign(targets, self.exprs()?))
    }

    #[inline(always)]
    fn local(&mut self) -> Option<Stat<'a>> {
        if self.eat(Token::Function) {
            return Some(Stat::LocalFunction(self.name()?, self.function()?));
        }
        let names = self.list(Token::Comma, |parser| {
            let name = parser.name()?;
            if !parser.eat(Token::Less) {
                return Some((name, None));
            }
            let attribute = parser.name()?;
            parser.expect(Token::Greater)?;
            Some((name, Some(attribute)))
        })?;
        let values = if self.eat(Token::Assign) { self.exprs()? } else { Vec::new() };
        Some(Stat::Local(names, values))
    }

    #[inline(always)]
    fn if_stat(&mut self) -> Option<Stat<'a>> {
        let arms = self.list(Token::Elseif, |parser| {
            let test = parser.expr()?;
            parser.expect(Token::Then)?;
            Some((test, parser.block()?))
        })?;
        let last = if self.eat(Token::Else) { Some(self.block()?) } else { None };
        self.expect(Token::End)?;
        Some(Stat::If(arms, last))
    }

    fn for_stat(&mut self) -> Option<Stat<'a>> {
        let name = self.name()?;
        if self.eat(Token::Assign) {
            let start = self.expr()?;
            self.expect(Token::Comma)?;
            let limit = self.expr()?;
            let step = if self.eat(Token::Comma) { Some(self.expr()?) } else { None };
            return Some(Stat::For(name, Box::new((start, limit, step)), self.loop_body()?));
        }
        let mut names = Vec::with_capacity(FIRST_CAPACITY);
        names.push(name);
        while self.eat(Token::Comma) {
            names.push(self.name()?);
        }
        self.expect(Token::In)?;
        Some(Stat::ForIn(names, self.exprs()?, self.loop_body()?))
    }

    fn loop_body(&mut self) -> Option<Block<'a>> {
        self.expect(Token::Do)?;
        self.block_before(Token::End)
    }

    #[inline(always)]
    fn block_before(&mut self, closer: Token) -> Option<Block<'a>> {
        let block = self.block()?;
        self.expect(closer)?;
        Some(block)
    }

    /// From the parameters to the `end`.
    fn function(&mut self) -> Option<Box<Function<'a>>> {
        self.expect(Token::OpenParen)?;
        let (mut parameters, mut has_varargs) = (Vec::new(), false);
        if !self.at(Token::CloseParen) {
            loop {
                has_varargs = self.eat(Token::Ellipsis);
                if has_varargs {
                    break;
                }
                push(&mut parameters, self.name()?);
                if !self.eat(Token::Comma) {
                    break;
                }
            }
        }
        self.expect(Token::CloseParen)?;
        let body = self.block_before(Token::End)?;
        Some(Box::new(Function { parameters, has_varargs, body }))
    }

    #[inline(always)]
    fn exprs(&mut self) -> Option<Vec<Expr<'a>>> {
        self.list(Token::Comma, Self::expr)
    }

    #[inline(always)]
    fn expr(&mut self) -> Option<Expr<'a>> {
        self.expr_above(0)
    }

    /// An expression whose operators all bind tighter than `floor`.
    fn expr_above(&mut self, floor: u8) -> Option<Expr<'a>> {
        self.descend()?;
        let start = self.lexer.span.start;
        let mut kind = self.operand()?;
        loop {
            let (left_binding, right_binding) = binding(self.lexer.token);
            if left_binding <= floor {
                self.depth -= 1;
                return Some(kind.at(self.since(start)));
            }
            let left = self.boxed(kind, start);
            let operator = self.take();
            kind = Kind::Binary(left, operator, Box::new(self.expr_above(right_binding)?));
        }
    }

    #[inline(always)]
    fn operand(&mut self) -> Option<Kind<'a>> {
        // Most operands start with a name, and a test predicts better than a jump table.
        if matches!(self.lexer.token, Token::Name | Token::OpenParen) {
            return self.suffixed_kind();
        }
        let kind = match self.lexer.token {
            Token::String | Token::LongString => return self.string(),
            Token::OpenBrace => return self.table(),
            Token::Function => {
                self.lexer.advance();
                return Some(Kind::Function(self.function()?));
            }
            Token::Not | Token::Minus | Token::Hash | Token::Tilde => {
                return Some(Kind::Unary(self.take(), Box::new(self.expr_above(UNARY)?)));
            }
            Token::Number => Kind::Number(literals::number(self.lexer.slice())?),
            Token::Nil => Kind::Nil,
            Token::True => Kind::Bool(true),
            Token::False => Kind::Bool(false),
            Token::Ellipsis => Kind::Varargs,
            _ => return None,
        };
        self.lexer.advance();
        Some(kind)
    }

    fn suffixed(&mut self) -> Option<Expr<'a>> {
        let start = self.lexer.span.start;
        Some(self.suffixed_kind()?.at(self.since(start)))
    }

    /// A name or parentheses, and then any number of indexes and calls.
    #[inline(always)]
    fn suffixed_kind(&mut self) -> Option<Kind<'a>> {
        let start = self.lexer.span.start;
        let mut kind = if self.at(Token::Name) {
            Kind::Name(self.take())
        } else {
            self.expect(Token::OpenParen)?;
            Kind::Parenthesized(Box::new(self.expr_before(Token::CloseParen)?))
        };
        while self.at_suffix() {
            kind = match self.lexer.token {
                Token::Dot => {
                    let table = self.boxed(kind, start);
                    self.lexer.advance();
                    Kind::Index(table, Box::new(Expr::key(self.name()?)))
                }
                Token::OpenBracket => {
                    let table = self.boxed(kind, start);
                    self.lexer.advance();
                    Kind::Index(table, Box::new(self.expr_before(Token::CloseBracket)?))
                }
                Token::Colon => {
                    let object = self.boxed(kind, start);
                    self.lexer.advance();
                    Kind::MethodCall(object, Box::new(self.name()?), self.arguments()?)
                }
                _ => Kind::Call(self.boxed(kind, start), self.arguments()?),
            };
        }
        Some(kind)
    }

    /// One test of a bit, which spares the end of every chain a jump table.
    #[inline(always)]
    fn at_suffix(&self) -> bool {
        const SUFFIXES: u64 = {
            use Token::*;
            bit(Dot)
                | bit(OpenBracket)
                | bit(Colon)
                | bit(OpenParen)
                | bit(OpenBrace)
                | bit(String)
                | bit(LongString)
        };
        SUFFIXES & bit(self.lexer.token) != 0
    }

    #[inline(always)]
    fn expr_before(&mut self, closer: Token) -> Option<Expr<'a>> {
        let expr = self.expr()?;
        self.expect(closer)?;
        Some(expr)
    }

    #[inline(always)]
    fn arguments(&mut self) -> Option<Vec<Expr<'a>>> {
        if !self.eat(Token::OpenParen) {
            return self.bare_argument();
        }
        let arguments = if self.at(Token::CloseParen) { Vec::new() } else { self.exprs()? };
        self.expect(Token::CloseParen)?;
        Some(arguments)
    }

    fn bare_argument(&mut self) -> Option<Vec<Expr<'a>>> {
        let start = self.lexer.span.start;
        let kind = if self.at(Token::OpenBrace) { self.table()? } else { self.string()? };
        Some(vec![kind.at(self.since(start))])
    }

    #[inline(always)]
    fn string(&mut self) -> Option<Kind<'a>> {
        Some(Kind::String(match self.lexer.token {
            Token::String => literals::string(self.take())?,
            Token::LongString => literals::long_string(self.take()).into(),
            _ => return None,
        }))
    }

    fn table(&mut self) -> Option<Kind<'a>> {
        self.lexer.advance();
        let mut fields = Vec::new();
        while !self.at(Token::CloseBrace) {
            push(&mut fields, self.field()?);
            if !self.eat(Token::Comma) && !self.eat(Token::Semicolon) {
                break;
            }
        }
        self.expect(Token::CloseBrace)?;
        Some(Kind::Table(fields))
    }

    #[inline(always)]
    fn field(&mut self) -> Option<Field<'a>> {
        let key = if self.eat(Token::OpenBracket) {
            self.expr_before(Token::CloseBracket)?
        } else {
            // Reading the name of `name = value` as an expression saves a second token of lookahead.
            let value = self.expr()?;
            match value.kind {
                Kind::Name(name) if self.at(Token::Assign) => Expr::key((name, value.span)),
                _ => return Some(Field { key: None, value }),
            }
        };
        self.expect(Token::Assign)?;
        Some(Field { key: Some(key), value: self.expr()? })
    }

    #[inline(always)]
    fn name(&mut self) -> Option<Name<'a>> {
        let span = self.lexer.span;
        self.at(Token::Name).then(|| (self.take(), span))
    }

    /// One item or more.
    #[inline(always)]
    fn list<T>(
        &mut self,
        separator: Token,
        item: impl Fn(&mut Self) -> Option<T>,
    ) -> Option<Vec<T>> {
        let mut items = Vec::with_capacity(FIRST_CAPACITY);
        loop {
            items.push(item(self)?);
            if !self.eat(separator) {
                return Some(items);
            }
        }
    }

    /// The expression that runs from `start` to the last token taken.
    #[inline(always)]
    fn boxed(&self, kind: Kind<'a>, start: usize) -> Box<Expr<'a>> {
        Box::new(kind.at(self.since(start)))
    }

    #[inline(always)]
    fn since(&self, start: usize) -> Span {
        Span { start, end: self.lexer.last_end }
    }

    #[inline(always)]
    fn descend(&mut self) -> Option<()> {
        self.depth += 1;
        (self.depth <= MAX_DEPTH).then_some(())
    }

    #[inline(always)]
    fn at(&self, token: Token) -> bool {
        self.lexer.token == token
    }

    #[inline(always)]
    fn take(&mut self) -> &'a [u8] {
        let text = self.lexer.slice();
        self.lexer.advance();
        text
    }

    #[inline(always)]
    fn eat(&mut self, token: Token) -> bool {
        let is_there = self.at(token);
        if is_there {
            self.lexer.advance();
        }
        is_there
    }

    #[inline(always)]
    fn expect(&mut self, token: Token) -> Option<()> {
        self.eat(token).then_some(())
    }
}

/// How tightly a binary operator holds its left and its right operand; zero for any other token.
/// One that groups to the right holds its right operand less tightly.
#[inline(always)]
fn binding(token: Token) -> (u8, u8) {
    use Token::*;
    match token {
        Or => (1, 1),
        And => (2, 2),
        Less | Greater | LessEqual | GreaterEqual | NotEqual | Equal => (3, 3),
        Bar => (4, 4),
        Tilde => (5, 5),
        Ampersand => (6, 6),
        ShiftLeft | ShiftRight => (7, 7),
        DotDot => (8, 7),
        Plus | Minus => (9, 9),
        Star | Slash | SlashSlash | Percent => (10, 10),
        Caret => (12, 11),
        _ => (0, 0),
    }
}

/// What `Vec::push` first allocates. Asking for it outright skips the general code for growing.
const FIRST_CAPACITY: usize = 4;

/// For a list that may stay empty.
#[inline(always)]
fn push<T>(list: &mut Vec<T>, item: T) {
    if list.capacity() == 0 {
        *list = Vec::with_capacity(FIRST_CAPACITY);
    }
    list.push(item);
}

/// There are fewer than 64 kinds of token, so a word can hold a set of them.
const fn bit(token: Token) -> u64 {
    1 << token as u8
}
