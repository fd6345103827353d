//! From tokens to a [`File`]: the header and the items here, and the rules in `rules`.

mod cursor;
mod rules;

use parsegen_core::method::Method;

use self::cursor::Cursor;
use super::scan::{Kind, Token};
use super::syntax::{Attribute, Block, Entry, Extern, File, Header, Item, Noted, Remark, Terminal};
use super::{Outcome, Problem};

pub fn file(text: &str, tokens: &[Token]) -> Outcome<File> {
    let mut cursor = Cursor::new(text, tokens);
    let mut file = File { preface: cursor.remarks(), ..File::default() };
    while cursor.is_at("#!") {
        let start = cursor.here().start;
        cursor.expect("#![")?;
        cursor.code(&[])?;
        cursor.expect("]")?;
        file.inner_attributes.push(text[cursor.since(start)].to_owned());
    }
    while cursor.is_at("use") {
        file.items.push(cursor.noted(Cursor::item)?);
    }
    let header = cursor.noted(Cursor::header)?;
    file.method = header.attribute("LALR").map(|_| Method::default());
    let mut remarks = header.above;
    remarks.extend(header.beside.map(Remark::Comment));
    file.header = Header { remarks, range: header.range, ..header.it };
    while !cursor.is_at_end() {
        file.items.push(cursor.noted(Cursor::item)?);
    }
    file.postscript = cursor.remarks();
    Ok(file)
}

impl Cursor<'_> {
    fn header(&mut self) -> Outcome<Header> {
        if !self.eat("grammar") {
            return Err(self.expected("`grammar;`, which comes before the rules of a LALRPOP file"));
        }
        let mut header = Header::default();
        if self.eat("<") {
            let generics = self.ty(&[">"])?;
            header.generics = format!("<{generics}>");
            self.expect(">")?;
        }
        if self.eat("(") {
            header.parameters = self.commas(")", |cursor| {
                let name = cursor.name("a parameter's name")?;
                cursor.expect(":")?;
                Ok((name, cursor.ty(&[","])?))
            })?;
        }
        if self.is_at("where") {
            header.bounds = self.ty(&[";"])?;
        }
        self.expect(";")?;
        Ok(header)
    }

    fn item(&mut self) -> Outcome<Item> {
        if self.is_at("use") {
            let mut code = self.code(&[";"])?;
            self.expect(";")?;
            code.text.push(';');
            Ok(Item::Use(code))
        } else if self.eat("extern") {
            self.extern_block().map(Item::Extern)
        } else if self.eat("match") {
            let mut blocks = vec![self.block(Self::entry)?];
            while self.eat("else") {
                blocks.push(self.block(Self::entry)?);
            }
            Ok(Item::Match(blocks))
        } else {
            self.rule().map(Item::Rule)
        }
    }

    fn extern_block(&mut self) -> Outcome<Extern> {
        let mut block = Extern::default();
        self.expect("{")?;
        while !self.eat("}") {
            if self.is_at("type") {
                block.types.push(self.noted(Self::extern_type)?);
            } else if block.tokens.is_none() && self.eat("enum") {
                block.tokens = Some((self.ty(&["{"])?, self.block(Self::conversion)?));
            } else {
                return Err(self.expected("`type`, `enum` or `}`"));
            }
        }
        Ok(block)
    }

    fn extern_type(&mut self) -> Outcome<(String, String)> {
        self.expect("type")?;
        if !self.is_at("Error") && !self.is_at("Location") {
            return Err(self.expected("`Error` or `Location`"));
        }
        let name = self.name("a name")?;
        self.expect("=")?;
        let ty = self.ty(&[";"])?;
        self.expect(";")?;
        Ok((name, ty))
    }

    /// `"num" => Tok::Num(<i64>)`
    fn conversion(&mut self) -> Outcome<(Terminal, String)> {
        let terminal = self.terminal()?;
        self.expect("=>")?;
        Ok((terminal, self.ty(&[","])?))
    }

    fn entry(&mut self) -> Outcome<Entry> {
        if self.eat("_") {
            return Ok(Entry::Others);
        }
        let lexeme =
            self.quoted()?.ok_or_else(|| self.expected("a \"literal\", an r\"pattern\" or `_`"))?;
        let terminal = match () {
            () if !self.eat("=>") => Some(lexeme.clone()),
            () if self.eat("{") => self.expect("}").map(|()| None)?,
            () => Some(self.terminal()?),
        };
        Ok(Entry::Lexeme(lexeme, terminal))
    }

    fn terminal(&mut self) -> Outcome<Terminal> {
        match self.quoted()? {
            Some(terminal) => Ok(terminal),
            None => self.name("a terminal").map(Terminal::Named),
        }
    }

    /// A literal or a pattern, if one comes next.
    fn quoted(&mut self) -> Outcome<Option<Terminal>> {
        let Some(Token { kind, text, range }) =
            self.take_if(|it| matches!(it, Kind::String | Kind::RawString))
        else {
            return Ok(None);
        };
        let value = syn::parse_str::<syn::LitStr>(text).map(|string| string.value());
        let value =
            value.map_err(|_| Problem::new(range, "this is not a string that Rust can read"))?;
        Ok(Some(if *kind == Kind::String {
            Terminal::Literal(value)
        } else {
            Terminal::Pattern(value)
        }))
    }

    fn string(&mut self) -> Outcome<String> {
        let expected = self.expected("a \"string\"");
        match self.quoted()? {
            Some(Terminal::Literal(text)) => Ok(text),
            _ => Err(expected),
        }
    }

    /// Reads something, with the comments and attributes before it and the comment after it.
    fn noted<T>(&mut self, read: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<Noted<T>> {
        let (mut above, mut attributes) = (self.remarks(), Vec::new());
        while self.eat("#") {
            self.expect("[")?;
            attributes.push(self.attribute()?);
            self.expect("]")?;
            above.extend(self.comments());
        }
        let start = self.here().start;
        let it = read(self)?;
        let range = self.since(start);
        above.extend(self.passed_comments());
        Ok(Noted { above, attributes, it, range, beside: self.comment_beside() })
    }

    fn attribute(&mut self) -> Outcome<Attribute> {
        let (start, name) = (self.here().start, self.name("the name of an attribute")?);
        let value = if self.eat("=") { Some(self.string()?) } else { None };
        let arguments = if self.eat("(") { self.commas(")", Self::attribute)? } else { Vec::new() };
        Ok(Attribute { range: self.since(start), name, value, arguments })
    }

    /// `{ a, b }`
    fn block<T>(&mut self, read: fn(&mut Self) -> Outcome<T>) -> Outcome<Block<T>> {
        self.expect("{")?;
        let mut all = Vec::new();
        while !self.is_at("}") {
            all.push(self.noted(|cursor| {
                let it = read(cursor)?;
                if cursor.is_at("}") || cursor.eat(",") {
                    Ok(it)
                } else {
                    Err(cursor.expected("`,` or `}`"))
                }
            })?);
        }
        let postscript = self.remarks();
        self.expect("}")?;
        Ok(Block { all, postscript })
    }
}
