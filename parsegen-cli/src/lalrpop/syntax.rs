//! A LALRPOP file. Its Rust stays text.

use std::fmt;
use std::ops::Range;

use parsegen_core::method::Method;
use parsegen_core::written::Side;

#[derive(Default)]
pub struct File {
    /// The comments before everything else, such as a licence.
    pub preface: Vec<Remark>,
    /// Each `#![…]`.
    pub inner_attributes: Vec<String>,
    pub method: Option<Method>,
    pub header: Header,
    pub items: Vec<Noted<Item>>,
    pub postscript: Vec<Remark>,
}

/// `grammar<'a>(arena: &'a Arena) where …;`
#[derive(Default)]
pub struct Header {
    pub remarks: Vec<Remark>,
    pub range: Range<usize>,
    /// With its brackets.
    pub generics: String,
    /// Each name and type.
    pub parameters: Vec<(String, String)>,
    /// With its `where`.
    pub bounds: String,
}

/// Something with the comments and attributes around it.
#[derive(Clone)]
pub struct Noted<T> {
    pub above: Vec<Remark>,
    pub attributes: Vec<Attribute>,
    pub it: T,
    /// It covers neither the comments nor the attributes.
    pub range: Range<usize>,
    /// The comment at the end of its last line.
    pub beside: Option<String>,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Remark {
    Blank,
    Comment(String),
}

/// `name`, `name = "value"` or `name(…, …)`.
#[derive(Clone)]
pub struct Attribute {
    pub range: Range<usize>,
    pub name: String,
    pub value: Option<String>,
    pub arguments: Vec<Attribute>,
}

pub enum Item {
    /// From `use` to `;`.
    Use(Code),
    Extern(Extern),
    /// The blocks that `else` joins. An earlier one wins a tie.
    Match(Vec<Block<Entry>>),
    Rule(Rule),
}

/// What stands in braces, and the comments after the last of it.
#[derive(Clone)]
pub struct Block<T> {
    pub all: Vec<Noted<T>>,
    pub postscript: Vec<Remark>,
}

#[derive(Default)]
pub struct Extern {
    /// `type Error` and `type Location`.
    pub types: Vec<Noted<(String, String)>>,
    /// The type of the tokens, and the pattern for each terminal.
    pub tokens: Option<(String, Block<(Terminal, String)>)>,
}

pub enum Entry {
    /// `_`, for the terminals that no block names.
    Others,
    /// A literal or a pattern, and the terminal that it is taken as. One that is skipped has none.
    Lexeme(Terminal, Option<Terminal>),
}

#[derive(Clone)]
pub struct Rule {
    /// With a space after it, unless it is empty.
    pub visibility: String,
    pub name: String,
    pub name_range: Range<usize>,
    pub parameters: Vec<String>,
    pub ty: Option<String>,
    pub alternatives: Block<Alternative>,
}

#[derive(Clone, Default)]
pub struct Alternative {
    pub parts: Vec<Part>,
    pub condition: Option<Condition>,
    /// What that has become: a flag, with `!` before it if it must be off.
    pub when: Option<String>,
    pub action: Option<Action>,
    pub fallbacks: Vec<Fallback>,
}

/// A location that has another side if an option has matched nothing. Both are indices of parts.
#[derive(Clone, Copy)]
pub struct Fallback {
    pub location: usize,
    pub option: usize,
    pub side: Side,
}

/// `if Goal != "x"`.
#[derive(Clone)]
pub struct Condition {
    pub parameter: String,
    pub test: Test,
    pub must_hold: bool,
    pub range: Range<usize>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Test {
    Equals(String),
    Matches(String),
}

#[derive(Clone)]
pub enum Action {
    /// `=> …`
    Plain(Code),
    /// `=>? …`
    Fallible(Code),
    /// `=>@L` or `=>@R`
    Location(Side),
}

#[derive(Clone)]
pub struct Code {
    pub text: String,
    pub range: Range<usize>,
}

#[derive(Clone)]
pub struct Part {
    pub pick: Pick,
    pub symbol: Symbol,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Pick {
    None,
    /// `<X>`
    Chosen,
    /// `<pattern:X>`
    Named(String),
}

#[derive(Clone)]
pub struct Symbol {
    pub kind: SymbolKind,
    pub range: Range<usize>,
}

#[derive(Clone)]
pub enum SymbolKind {
    /// A literal or a pattern.
    Quoted(Terminal),
    /// A rule, a parameter or a terminal. `settings` are the flags that some arguments have become.
    Name {
        name: String,
        arguments: Vec<Symbol>,
        settings: Vec<String>,
    },
    Group(Vec<Part>),
    /// With `?`, `*` or `+`.
    Repeat(Box<Symbol>, char),
    /// `@L` or `@R`
    Location(Side),
    /// `!`
    Error,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Terminal {
    Literal(String),
    Pattern(String),
    Named(String),
}

impl File {
    pub fn rules(&self) -> impl Iterator<Item = (&Noted<Item>, &Rule)> + Clone {
        self.items.iter().filter_map(|item| match &item.it {
            Item::Rule(rule) => Some((item, rule)),
            _ => None,
        })
    }

    pub fn rules_mut(&mut self) -> impl Iterator<Item = &mut Rule> {
        self.items.iter_mut().filter_map(|item| match &mut item.it {
            Item::Rule(rule) => Some(rule),
            _ => None,
        })
    }

    pub fn externs(&self) -> impl Iterator<Item = &Extern> {
        self.items.iter().filter_map(|item| match &item.it {
            Item::Extern(block) => Some(block),
            _ => None,
        })
    }

    /// `Error` or `Location`, if the file gives it.
    pub fn extern_type(&self, name: &str) -> Option<&Noted<(String, String)>> {
        self.externs().flat_map(|block| &block.types).find(|ty| ty.it.0 == name)
    }

    /// The type of `@L` and `@R`. Only `extern` tokens can have another than `usize`.
    pub fn location_type(&self) -> &str {
        let given = self.extern_type("Location").filter(|_| self.token_type().is_some());
        given.map_or("usize", |ty| &ty.it.1)
    }

    /// `None` if it has LALRPOP's own lexer.
    pub fn token_type(&self) -> Option<&str> {
        self.externs().find_map(|block| Some(block.tokens.as_ref()?.0.as_str()))
    }
}

impl<T> Noted<T> {
    pub fn plain(it: T, range: &Range<usize>) -> Self {
        Self { above: Vec::new(), attributes: Vec::new(), it, range: range.clone(), beside: None }
    }

    pub fn attribute(&self, name: &str) -> Option<&Attribute> {
        self.attributes.iter().find(|attribute| attribute.name == name)
    }
}

impl<T> Default for Block<T> {
    fn default() -> Self {
        Self { all: Vec::new(), postscript: Vec::new() }
    }
}

impl<T> Block<T> {
    pub fn iter(&self) -> impl Iterator<Item = &T> + Clone {
        self.all.iter().map(|noted| &noted.it)
    }
}

impl Rule {
    pub fn is_entry(&self) -> bool {
        !self.visibility.is_empty()
    }

    /// All its symbols and all inside those, as they stand in the text.
    pub fn symbols(&self) -> Vec<&Symbol> {
        let mut all = Vec::new();
        self.alternatives.iter().flat_map(|it| &it.parts).for_each(|it| it.symbol.add_to(&mut all));
        all
    }

    /// The index of the parameter that this symbol is.
    pub fn parameter(&self, symbol: &Symbol) -> Option<usize> {
        let name = symbol.name()?;
        self.parameters.iter().position(|parameter| parameter == name)
    }
}

impl Alternative {
    pub fn visit_mut(&mut self, visitor: &mut impl FnMut(&mut Symbol)) {
        self.parts.iter_mut().for_each(|part| part.symbol.visit_mut(visitor));
    }
}

impl Action {
    pub fn code(&self) -> Option<&Code> {
        match self {
            Self::Plain(code) | Self::Fallible(code) => Some(code),
            Self::Location(_) => None,
        }
    }
}

/// For each part, whether its value counts: those with names, or else those in `<>`, or else all.
pub fn selected(parts: &[Part]) -> Vec<bool> {
    let rank = |part: &Part| match part.pick {
        Pick::None => 0,
        Pick::Chosen => 1,
        Pick::Named(_) => 2,
    };
    let highest = parts.iter().map(rank).max();
    parts.iter().map(|part| Some(rank(part)) == highest).collect()
}

impl Symbol {
    pub fn named(name: &str, arguments: Vec<Self>, range: &Range<usize>) -> Self {
        let kind = SymbolKind::Name { name: name.to_owned(), arguments, settings: Vec::new() };
        Self { kind, range: range.clone() }
    }

    pub fn name(&self) -> Option<&str> {
        if let SymbolKind::Name { name, .. } = &self.kind { Some(name) } else { None }
    }

    pub fn children(&self) -> Vec<&Self> {
        match &self.kind {
            SymbolKind::Name { arguments, .. } => arguments.iter().collect(),
            SymbolKind::Group(parts) => parts.iter().map(|part| &part.symbol).collect(),
            SymbolKind::Repeat(inner, _) => vec![inner],
            SymbolKind::Quoted(_) | SymbolKind::Location(_) | SymbolKind::Error => Vec::new(),
        }
    }

    pub fn add_to<'s>(&'s self, all: &mut Vec<&'s Self>) {
        all.push(self);
        self.children().into_iter().for_each(|child| child.add_to(all));
    }

    /// Visits this, and then what is inside it.
    pub fn visit_mut(&mut self, visitor: &mut impl FnMut(&mut Self)) {
        visitor(self);
        match &mut self.kind {
            SymbolKind::Name { arguments, .. } => {
                arguments.iter_mut().for_each(|it| it.visit_mut(visitor))
            }
            SymbolKind::Group(parts) => {
                parts.iter_mut().for_each(|it| it.symbol.visit_mut(visitor))
            }
            SymbolKind::Repeat(inner, _) => inner.visit_mut(visitor),
            SymbolKind::Quoted(_) | SymbolKind::Location(_) | SymbolKind::Error => {}
        }
    }
}

/// As LALRPOP writes it. Symbols that read alike are one rule there.
impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let part = |part: &Part| match part.pick {
            Pick::None => part.symbol.to_string(),
            _ => format!("<{}>", part.symbol),
        };
        match &self.kind {
            SymbolKind::Quoted(terminal) => terminal.fmt(f),
            SymbolKind::Name { name, arguments, .. } if arguments.is_empty() => f.write_str(name),
            SymbolKind::Name { name, arguments, .. } => {
                write!(
                    f,
                    "{name}<{}>",
                    Vec::from_iter(arguments.iter().map(Self::to_string)).join(", ")
                )
            }
            SymbolKind::Group(parts) => {
                write!(f, "({})", Vec::from_iter(parts.iter().map(part)).join(" "))
            }
            SymbolKind::Repeat(inner, mark) => write!(f, "{inner}{mark}"),
            SymbolKind::Location(Side::NextStart) => f.write_str("@L"),
            SymbolKind::Location(Side::LastEnd) => f.write_str("@R"),
            SymbolKind::Error => f.write_str("!"),
        }
    }
}

/// As both LALRPOP and a `grammar!` write it.
impl fmt::Display for Terminal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(text) => write!(f, "{text:?}"),
            Self::Pattern(text) => {
                let hashes = |after: &str| after.len() - after.trim_start_matches('#').len() + 1;
                let fence = "#".repeat(text.split('"').skip(1).map(hashes).max().unwrap_or(0));
                write!(f, "r{fence}\"{text}\"{fence}")
            }
            Self::Named(name) => f.write_str(name),
        }
    }
}
