//! The plain grammar that all algorithms work on: rules, and productions that are rows of symbols.
//!
//! [`crate::lower`] makes it, and guarantees that every rule derives some text and is reachable
//! from an entry.

use std::ops::Range;

use crate::diagnostic::Place;
use crate::recipe::{Action, Recipe, Type, TypeId};
use crate::util::{BitSet, define_id, ids};
use crate::written::{AlternativeId, Associativity, Literal};

define_id!(TokenId);
define_id!(RuleId);
define_id!(ProductionId);
define_id! {
    /// A higher level binds tighter. It also indexes [`crate::written::Grammar::levels`].
    LevelId
}

pub type TokenSet = BitSet<TokenId>;

impl TokenId {
    /// The end of the input.
    pub const END: Self = Self(0);
    /// yacc's `error`.
    pub const ERROR: Self = Self(1);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Token(TokenId),
    Rule(RuleId),
}

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    pub tokens: Vec<Token>,
    /// The user's rules in source order, then helper rules, then start rules.
    pub rules: Vec<Rule>,
    /// In source order, those of the start rules last.
    pub productions: Vec<Production>,
    pub entries: Vec<Entry>,
    pub levels: Vec<Associativity>,
    pub types: Vec<Type>,
    pub actions: Vec<Action>,
}

#[derive(Clone, Debug, Default)]
pub struct Token {
    /// As a rule would spell it: `NUM` or `"+"`. The end of the input is `$`.
    pub name: String,
    /// Where it is declared, or else first used.
    pub place: Place,
    pub literal: Option<Literal>,
    /// What syntax errors call it.
    pub display: String,
    pub level: Option<LevelId>,
    /// The type of what it leaves on the stack.
    pub ty: TypeId,
    /// Indices into [`crate::written::Grammar::tokens`]: one for each mode that declares it.
    pub declarations: Vec<usize>,
    /// For a soft keyword: what it is wherever the parser cannot take it.
    pub fallback: Option<TokenId>,
    /// For a soft keyword: whether the parser reads on where its fallback fits too.
    pub is_fork: bool,
    /// For a guarded token: the token whose matches it picks from.
    pub base: Option<TokenId>,
    pub textless: Option<Textless>,
    /// What it does to the brackets inside which `layout` does not count lines.
    pub nesting: Option<Nesting>,
}

/// A token that stands for what lies between two others.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Textless {
    Newline,
    Adjacent,
    SameLine,
    Indent,
    Dedent,
    /// It is given only if the next token does not fit without it.
    Implied {
        at_newline: bool,
        before: Vec<TokenId>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nesting {
    Opens,
    Closes,
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// In the user's words, also for a helper: `pair<ID, expr>`, `stmt*`, `expr[+In]`.
    pub name: String,
    /// The same without flags, for trees and traces.
    pub bare_name: String,
    pub place: Place,
    pub kind: RuleKind,
    /// What syntax errors call it.
    pub display: Option<String>,
    pub ty: TypeId,
    pub productions: Vec<ProductionId>,
    /// Whether this is one production of its rule, set apart by [`crate::operator::substitute`].
    pub is_substituted: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleKind {
    /// The rule at this index of [`crate::written::Grammar::rules`], or an instance of it.
    Written(usize),
    /// `x+` or `list1<x, s>`, left-recursive.
    Repetition,
    /// `trailing<x, s>`, under LL(1) only: nothing, a repetition, or a repetition and `s`.
    Trailing,
    /// An option or a choice, under LL(1) only.
    Choice,
    /// The end of an alternative that has too many spellings to list.
    Tail,
    /// `start → entry $`.
    Start,
}

#[derive(Clone, Debug)]
pub struct Production {
    pub rule: RuleId,
    pub symbols: Vec<Symbol>,
    /// For a helper's production, the first alternative that used the helper.
    pub alternative: AlternativeId,
    /// The place of that alternative.
    pub place: Place,
    /// Only views need these. A helper has none, unless it is the tail of its alternative.
    pub parts: Vec<PartSymbols>,
    /// Productions of one rule share this if they are spellings of the same thing.
    pub family: usize,
    pub level: Option<LevelId>,
    /// `#[shift]`: tokens that are read rather than end this production.
    pub shifts: Vec<TokenId>,
    /// Whether its alternative, or one that is inlined in it, asks for a fork.
    pub is_fork: bool,
    /// The sum of those alternatives' `#[prefer]`.
    pub weight: u32,
    pub recipe: Recipe,
}

/// The symbols of a production that spell one part of its alternative.
#[derive(Clone, Debug)]
pub struct PartSymbols {
    /// It counts the parts other than marks, such as `at:span`.
    pub part: usize,
    pub symbols: Range<usize>,
}

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub rule: RuleId,
    /// `start → rule $`. It is never reduced: reading `$` there accepts.
    pub start: ProductionId,
}

impl Grammar {
    pub fn token_ids(&self) -> impl DoubleEndedIterator<Item = TokenId> + Clone + use<> {
        ids(self.tokens.len())
    }

    pub fn rule_ids(&self) -> impl DoubleEndedIterator<Item = RuleId> + Clone + use<> {
        ids(self.rules.len())
    }

    pub fn production_ids(&self) -> impl DoubleEndedIterator<Item = ProductionId> + Clone + use<> {
        ids(self.productions.len())
    }

    /// Where to report what concerns the whole grammar: its first entry.
    pub fn place(&self) -> Place {
        self.rules[self.entries[0].rule].place
    }

    pub fn no_tokens(&self) -> TokenSet {
        TokenSet::new(self.tokens.len())
    }

    /// The tokens that stand in some production, the end of the input among them.
    pub fn used_tokens(&self) -> TokenSet {
        let symbols = self.productions.iter().flat_map(|production| &production.symbols);
        TokenSet::of(self.tokens.len(), symbols.filter_map(|symbol| symbol.token()))
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Token(token) => &self.tokens[token].name,
            Symbol::Rule(rule) => &self.rules[rule].name,
        }
    }

    pub fn type_of(&self, symbol: Symbol) -> TypeId {
        match symbol {
            Symbol::Token(token) => self.tokens[token].ty,
            Symbol::Rule(rule) => self.rules[rule].ty,
        }
    }

    /// The names of `symbols` with spaces between them, or `ε`.
    pub fn spell(&self, symbols: &[Symbol]) -> String {
        let names = symbols.iter().map(|&symbol| self.name(symbol)).collect::<Vec<_>>();
        if names.is_empty() { "ε".to_owned() } else { names.join(" ") }
    }

    /// `E → E + T`.
    pub fn show(&self, production: ProductionId) -> String {
        let Production { rule, symbols, .. } = &self.productions[production];
        format!("{} → {}", self.rules[*rule].name, self.spell(symbols))
    }

    /// Whether the production's value is that of its only symbol, so that no code need run.
    pub fn passes_through(&self, production: ProductionId) -> bool {
        let Production { rule, symbols, recipe, .. } = &self.productions[production];
        let ty = self.rules[*rule].ty;
        matches!(symbols[..], [only] if self.type_of(only) == ty)
            && recipe.calls.is_empty()
            && (ty == TypeId::UNIT || recipe.value == crate::recipe::Value::Symbol(0))
    }

    pub fn soft_keywords(&self) -> TokenSet {
        let soft = self.token_ids().filter(|&token| self.tokens[token].fallback.is_some());
        TokenSet::of(self.tokens.len(), soft)
    }

    /// The soft keywords that fork.
    pub fn forking_keywords(&self) -> TokenSet {
        TokenSet::of(self.tokens.len(), self.token_ids().filter(|&it| self.tokens[it].is_fork))
    }

    pub fn textless_tokens(&self) -> TokenSet {
        let textless = self.token_ids().filter(|&token| self.tokens[token].textless.is_some());
        TokenSet::of(self.tokens.len(), textless)
    }

    /// The token of a textless built-in, if a rule uses it.
    pub fn built_in(&self, textless: &Textless) -> Option<TokenId> {
        self.token_ids().find(|&token| self.tokens[token].textless.as_ref() == Some(textless))
    }

    pub fn has_guards(&self) -> bool {
        self.tokens.iter().any(|token| token.base.is_some())
    }

    /// The tokens whose kind the parser decides: soft keywords, and those that a guard may change.
    pub fn classified_tokens(&self) -> TokenSet {
        let guarded = self.tokens.iter().filter_map(|token| token.base);
        TokenSet::of(self.tokens.len(), self.soft_keywords().iter().chain(guarded))
    }
}

impl Textless {
    pub const BUILT_INS: [(&str, Self); 5] = [
        ("newline", Self::Newline),
        ("adjacent", Self::Adjacent),
        ("same_line", Self::SameLine),
        ("indent", Self::Indent),
        ("dedent", Self::Dedent),
    ];
}

impl RuleKind {
    /// Whether the user never wrote a rule of this name.
    pub fn is_helper(self) -> bool {
        !matches!(self, Self::Written(_))
    }
}

impl Symbol {
    pub fn token(self) -> Option<TokenId> {
        match self {
            Self::Token(token) => Some(token),
            Self::Rule(_) => None,
        }
    }

    pub fn rule(self) -> Option<RuleId> {
        match self {
            Self::Token(_) => None,
            Self::Rule(rule) => Some(rule),
        }
    }
}
