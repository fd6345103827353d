//! A grammar as it was written, sugar and all, with no name resolved. Every reader produces this.

use std::borrow::Cow;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;

use crate::diagnostic::Place;
use crate::method::{Counts, Method};
use crate::util::define_id;

define_id! {
    /// A piece of Rust: a type, a pattern or an expression. Only its reader can look inside.
    /// Types that are spelled alike share an id.
    CodeId
}

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    /// Where to report what concerns the whole grammar.
    pub place: Place,
    pub dialect: Dialect,
    pub input: Input,
    pub method: Method,
    /// `#[views]`: whether trees get typed views.
    pub has_views: bool,
    /// `#[conflicts(…)]` or `%expect`.
    pub allowed_conflicts: Option<(Counts, Place)>,
    pub tokens: Vec<Token>,
    pub skips: Vec<Skip>,
    pub patterns: Vec<NamedPattern>,
    pub layout: Option<Layout>,
    /// The lexer modes other than [`MAIN_MODE`].
    pub modes: Vec<Mode>,
    pub softs: Vec<Soft>,
    /// `flag In Yield;`
    pub flags: Vec<Name>,
    /// Loosest first.
    pub levels: Vec<Level>,
    pub rules: Vec<Rule>,
    /// Those that it includes. One that another includes comes before that.
    pub pieces: Vec<Piece>,
}

/// Items that were written once, for several grammars. They stand among the grammar's own.
#[derive(Clone, Debug)]
pub struct Piece {
    pub name: String,
    pub places: Range<Place>,
}

/// The mode of everything outside a `mode` block.
pub const MAIN_MODE: &str = "main";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    #[default]
    Macro,
    /// As in Bison, a rule that derives nothing is dropped with a warning, and cycles are allowed.
    Yacc,
    /// As lenient as yacc.
    Bnf,
    /// BNF with options, groups and repetition, whose tokens keep their quotes.
    Ebnf,
    /// The yacc of grmtools, which has no `%precedence`.
    Grmtools,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Input {
    #[default]
    Str,
    Bytes,
    /// There is no built-in lexer: `extern` tokens, yacc and BNF.
    Tokens,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    pub text: String,
    pub place: Place,
}

/// Literals that ignore case are equal if they differ only in that.
#[derive(Clone, Debug, Eq)]
pub struct Literal {
    pub text: String,
    pub case: Case,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Case {
    Exact,
    Ignored,
}

/// A token's declaration. It has a name, or a literal as its matcher, or both.
#[derive(Clone, Debug, Default)]
pub struct Token {
    pub place: Place,
    pub name: Option<String>,
    pub matcher: Option<Matcher>,
    pub guard: Option<Guard>,
    /// `implied(…)`: `newline`, and the tokens before which it may be implied.
    pub implied: Option<Vec<Expr>>,
    pub lexing: Lexing,
    /// What syntax errors call it.
    pub display: Option<String>,
    pub ty: Option<CodeId>,
    pub conversion: Option<Closure>,
    /// The pattern that matches it in an `extern` block.
    pub variant: Option<CodeId>,
    /// Its value when recovery inserts it.
    pub stand_in: Option<CodeId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Matcher {
    Literal(Literal),
    Pattern(String, Place),
}

/// `token TYPE = ID if |text| …;`: those matches of `base` that pass `test`.
#[derive(Clone, Debug)]
pub struct Guard {
    /// A name or a literal.
    pub base: Expr,
    pub test: Closure,
    /// In `|before, text, after|`, the first and the last parameter.
    pub surroundings: Option<(CodeId, CodeId)>,
}

/// `|parameter| body`.
#[derive(Clone, Copy, Debug)]
pub struct Closure {
    pub parameter: CodeId,
    pub body: CodeId,
}

/// What tokens and skips alike can tell the lexer.
#[derive(Clone, Debug, Default)]
pub struct Lexing {
    /// `None` for the main mode.
    pub mode: Option<String>,
    pub priority: i32,
    pub change: Option<ModeChange>,
    /// Scans on by hand from the end of the match.
    pub hook: Option<Hook>,
    /// It is matched only where the parser can take it.
    pub is_contextual: bool,
    /// It is matched only in the first column.
    pub is_line_start: bool,
    /// What the text after its match must not start with.
    pub not_before: Option<Matcher>,
    pub line_end: LineEnd,
}

/// Whether a skip ends a line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LineEnd {
    /// If its text has a `\n`.
    #[default]
    ByText,
    /// `#[continuation]`.
    Never,
    /// `#[line_break]`.
    Always,
}

#[derive(Clone, Copy, Debug)]
pub enum Hook {
    /// It takes the match and the text after that.
    Ahead(CodeId),
    /// It takes the text before the match too.
    Around(CodeId),
}

#[derive(Clone, Debug)]
pub enum ModeChange {
    Push(Name),
    Switch(Name),
    SwitchAndPush(Name, Name),
    Pop,
}

#[derive(Clone, Debug)]
pub struct Skip {
    pub place: Place,
    /// What trees call it. Several skips may have one name.
    pub name: Option<Name>,
    pub matcher: Matcher,
    pub lexing: Lexing,
    pub display: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Mode {
    pub name: Name,
    /// Whether the lexer begins in this mode rather than the main one.
    pub is_start: bool,
    /// The mode whose tokens and skips it has too.
    pub parent: Option<Name>,
}

/// `pattern DIGITS = r"…";`
#[derive(Clone, Debug)]
pub struct NamedPattern {
    pub name: Name,
    pub matcher: Matcher,
}

/// `layout outside "(" ")", "[" "]";`
#[derive(Clone, Debug)]
pub struct Layout {
    pub place: Place,
    /// The opening and the closing token of each.
    pub brackets: Vec<(Expr, Expr)>,
}

/// `soft "get" "set" as ID;`
#[derive(Clone, Debug)]
pub struct Soft {
    pub keywords: Vec<Expr>,
    pub fallback: Name,
    pub is_fork: bool,
}

#[derive(Clone, Debug)]
pub struct Level {
    pub place: Place,
    pub associativity: Associativity,
    /// Literals and names. A name that is no token's only names the level.
    pub members: Vec<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Associativity {
    Left,
    Right,
    Nonassoc,
    /// `precedence`: a tie is a conflict.
    Unspecified,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub is_entry: bool,
    pub is_inline: bool,
    /// `#[fork]`, as if on each alternative.
    pub is_fork: bool,
    /// What syntax errors call it.
    pub display: Option<String>,
    pub ty: Option<CodeId>,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Debug, Default)]
pub struct Alternative {
    /// Covers the parts, and neither the attributes nor the action.
    pub place: Place,
    pub parts: Vec<Part>,
    pub action: Option<CodeId>,
    /// `#[prec(…)]`: a literal or a name.
    pub precedence: Option<Expr>,
    /// `#[shift(…)]`: literals and names.
    pub shifts: Vec<Expr>,
    /// `#[fork]`, or `#[prefer]`.
    pub is_fork: bool,
    /// That of `#[prefer]`, or zero.
    pub weight: u16,
    /// `#[when(…)]`: it is there only where the flags are so.
    pub conditions: Vec<Setting>,
    /// `#[view(…)]`: the name of its variant.
    pub view: Option<Name>,
}

/// A flag, on or off.
#[derive(Clone, Debug)]
pub struct Setting {
    pub flag: Name,
    pub is_on: bool,
}

/// Finds an alternative in [`Grammar::rules`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AlternativeId {
    pub rule: usize,
    pub index: usize,
}

#[derive(Clone, Debug)]
pub struct Part {
    pub binding: Option<CodeId>,
    pub expr: Expr,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub place: Place,
    pub kind: ExprKind,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Literal(Literal),
    /// A token, rule, parameter or built-in, with the arguments in `<…>`.
    Name(String, Vec<Expr>),
    Repeat(Box<Expr>, Repeat),
    /// `(a b | c)`: one row for each branch.
    Group(Vec<Vec<Expr>>),
    /// `a[+In, -Yield]`.
    Flagged(Box<Expr>, Vec<Setting>),
}

/// A built-in that matches nothing, and gives the name that is bound to it a place in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// That of the whole alternative.
    Span,
    Location(Side),
}

/// One end of the gap between two parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    LastEnd,
    NextStart,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeat {
    Optional,
    Star,
    Plus,
}

impl Grammar {
    pub fn alternative(&self, id: AlternativeId) -> &Alternative {
        &self.rules[id.rule].alternatives[id.index]
    }

    pub fn alternative_mut(&mut self, id: AlternativeId) -> &mut Alternative {
        &mut self.rules[id.rule].alternatives[id.index]
    }

    pub fn alternative_ids(&self) -> impl Iterator<Item = AlternativeId> {
        let rules = self.rules.iter().enumerate();
        rules.flat_map(|(rule, it)| {
            (0..it.alternatives.len()).map(move |index| AlternativeId { rule, index })
        })
    }

    /// For each rule, how many alternatives those before it have.
    pub fn first_alternatives(&self) -> Vec<usize> {
        let count = |sum: &mut usize, rule: &Rule| {
            Some(std::mem::replace(sum, *sum + rule.alternatives.len()))
        };
        self.rules.iter().scan(0, count).collect()
    }

    /// The index of the piece whose text this place is in.
    pub fn piece_at(&self, place: Place) -> Option<usize> {
        self.pieces.iter().position(|piece| piece.places.contains(&place))
    }

    /// Whether the alternative asks for a fork, itself or by its rule.
    pub fn is_fork(&self, id: AlternativeId) -> bool {
        self.rules[id.rule].is_fork || self.alternative(id).is_fork
    }
}

impl Literal {
    fn key(&self) -> (Cow<'_, str>, Case) {
        let is_exact = self.case == Case::Exact;
        (
            if is_exact { self.text.as_str().into() } else { self.text.to_lowercase().into() },
            self.case,
        )
    }
}

impl PartialEq for Literal {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Hash for Literal {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}

impl Token {
    pub fn literal(&self) -> Option<&Literal> {
        match &self.matcher {
            Some(Matcher::Literal(literal)) => Some(literal),
            _ => None,
        }
    }
}

impl Rule {
    /// A rule with no parameters, attributes or type.
    pub fn plain(name: Name, alternatives: Vec<Alternative>) -> Self {
        let (is_entry, is_inline, is_fork, parameters, display, ty) = Default::default();
        Self { name, parameters, is_entry, is_inline, is_fork, display, ty, alternatives }
    }

    /// The expressions of all its parts and all inside those, as they stand in the text.
    pub fn exprs(&self) -> Vec<&Expr> {
        fn add<'e>(expr: &'e Expr, all: &mut Vec<&'e Expr>) {
            all.push(expr);
            expr.children().into_iter().for_each(|child| add(child, all));
        }
        let mut all = Vec::new();
        self.alternatives.iter().flat_map(|it| &it.parts).for_each(|it| add(&it.expr, &mut all));
        all
    }
}

impl Expr {
    pub fn name(place: Place, name: impl Into<String>) -> Self {
        Self { place, kind: ExprKind::Name(name.into(), Vec::new()) }
    }

    pub fn literal(place: Place, text: impl Into<String>) -> Self {
        Self { place, kind: ExprKind::Literal(Literal { text: text.into(), case: Case::Exact }) }
    }

    /// The expressions right inside this one.
    pub fn children(&self) -> Vec<&Self> {
        match &self.kind {
            ExprKind::Literal(_) => Vec::new(),
            ExprKind::Name(_, arguments) => arguments.iter().collect(),
            ExprKind::Repeat(inner, _) | ExprKind::Flagged(inner, _) => vec![inner],
            ExprKind::Group(rows) => rows.iter().flatten().collect(),
        }
    }
}

impl Mark {
    pub const ALL: [Self; 3] =
        [Self::Span, Self::Location(Side::LastEnd), Self::Location(Side::NextStart)];

    pub fn name(self) -> &'static str {
        match self {
            Self::Span => "span",
            Self::Location(Side::LastEnd) => "last_end",
            Self::Location(Side::NextStart) => "next_start",
        }
    }

    /// What a name stands for unless the grammar hides it.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|mark| mark.name() == name)
    }
}

impl From<Expr> for Part {
    fn from(expr: Expr) -> Self {
        Self { binding: None, expr }
    }
}

impl Associativity {
    /// The word that declares it.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::Nonassoc => "nonassoc",
            Self::Unspecified => "precedence",
        }
    }
}

impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}{}", self.text, if self.case == Case::Ignored { "i" } else { "" })
    }
}

/// Writes the parts without their bindings.
impl fmt::Display for Alternative {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.parts.as_slice() {
            [] => f.write_str("()"),
            parts => f.write_str(&joined(parts.iter().map(|part| &part.expr), " ")),
        }
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.kind {
            ExprKind::Literal(literal) => literal.fmt(f),
            ExprKind::Name(name, arguments) if arguments.is_empty() => f.write_str(name),
            ExprKind::Name(name, arguments) => write!(f, "{name}<{}>", joined(arguments, ", ")),
            ExprKind::Repeat(expr, Repeat::Optional) => write!(f, "{expr}?"),
            ExprKind::Repeat(expr, Repeat::Star) => write!(f, "{expr}*"),
            ExprKind::Repeat(expr, Repeat::Plus) => write!(f, "{expr}+"),
            ExprKind::Group(branches) => {
                write!(f, "({})", joined(branches.iter().map(|row| joined(row, " ")), " | "))
            }
            ExprKind::Flagged(expr, settings) => write!(f, "{expr}[{}]", joined(settings, ", ")),
        }
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.is_on { '+' } else { '-' }, self.flag.text)
    }
}

fn joined(items: impl IntoIterator<Item = impl ToString>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}
