//! Terms: expressions with their names resolved and their parameters filled in.
//!
//! Terms are interned, so `x+` is one term, and one helper rule, however often it is written. Two
//! helper rules for it would clash wherever two alternatives start with it.

use super::flags::Flags;
use super::scope::{BuiltIn, Meaning, Scope};
use crate::grammar::TokenId;
use crate::recipe::{Type, TypeId};
use crate::util::{Id, Map, Set, define_id};
use crate::written::{Expr, ExprKind, Input, Mark, Repeat, Rule, Side};

define_id!(TermId);

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Term {
    Token(TokenId),
    /// `error` where an alternative binds it. Anywhere else its value is `()`.
    BoundError,
    /// A written rule, its arguments, and those of the flags that it heeds.
    Rule(usize, Vec<TermId>, Flags),
    Optional(TermId),
    /// One or more items, perhaps with a separator.
    Repetition(TermId, Option<TermId>),
    /// A repetition, or nothing.
    OrEmpty(TermId),
    /// A repetition, perhaps followed by its separator, or nothing.
    Trailing(TermId, TermId),
    Sequence(Vec<(TermId, Yield)>),
    Choice(Vec<TermId>),
    Spanned(TermId),
    /// It stands only among the parts of an alternative.
    Location(Side),
}

/// Whether a part's value goes into that of its sequence.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Yield {
    Kept,
    Dropped,
}

pub struct Facts {
    pub ty: TypeId,
    /// As the user wrote it.
    pub name: String,
    /// The same, without flags.
    pub bare_name: String,
    /// How many terms it holds, itself included.
    pub size: usize,
    /// Whether spelling it out would put a user's action into the production that uses it.
    pub inlines: bool,
}

/// A rule, what its parameters stand for, and the flags that are on.
#[derive(Clone, Copy)]
pub struct Instance<'a> {
    pub rule: &'a Rule,
    pub arguments: &'a [TermId],
    pub flags: Flags,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Naming {
    WithFlags,
    Bare,
}

pub struct Terms<'s> {
    scope: &'s Scope<'s>,
    terms: Map<Term, Facts>,
    pub types: Set<Type>,
}

impl<'s> Terms<'s> {
    pub fn new(scope: &'s Scope<'s>) -> Self {
        let types =
            [Type::Unit, Type::Text, Type::Span, Type::Error, Type::Location].into_iter().collect();
        Self { scope, terms: Map::default(), types }
    }

    pub fn get(&self, id: TermId) -> &Term {
        self.terms.get_index(id.index()).expect("an interned term").0
    }

    pub fn facts(&self, id: TermId) -> &Facts {
        &self.terms[id.index()]
    }

    pub fn resolve(&mut self, expr: &Expr, within: Instance) -> TermId {
        let term = match &expr.kind {
            ExprKind::Literal(literal) => Term::Token(self.scope.tokens.by_literal[literal]),
            ExprKind::Repeat(inner, repeat) => {
                let inner = self.resolve(inner, within);
                match repeat {
                    Repeat::Optional => Term::Optional(inner),
                    Repeat::Plus => Term::Repetition(inner, None),
                    Repeat::Star => Term::OrEmpty(self.intern(Term::Repetition(inner, None))),
                }
            }
            ExprKind::Flagged(inner, settings) => {
                let flags = within.flags.with(self.scope.written, settings);
                return self.resolve(inner, Instance { flags, ..within });
            }
            ExprKind::Group(rows) => {
                let branches = rows.iter().map(|row| self.row(row, within)).collect::<Vec<_>>();
                if let [only] = branches[..] {
                    return only;
                }
                Term::Choice(branches)
            }
            ExprKind::Name(name, arguments) => {
                let given = arguments.iter().map(|it| self.resolve(it, within)).collect::<Vec<_>>();
                let list = || Term::Repetition(given[0], Some(given[1]));
                match self.scope.meaning(within.rule, name).expect("names were checked") {
                    Meaning::Parameter(index) => return within.arguments[index],
                    Meaning::Token(token) => Term::Token(token),
                    Meaning::Rule(rule) => {
                        Term::Rule(rule, given, within.flags.among(self.scope.heeded[rule]))
                    }
                    Meaning::BuiltIn(BuiltIn::List1) => list(),
                    Meaning::BuiltIn(BuiltIn::List) => Term::OrEmpty(self.intern(list())),
                    Meaning::BuiltIn(BuiltIn::Trailing) => {
                        Term::Trailing(self.intern(list()), given[1])
                    }
                    Meaning::BuiltIn(BuiltIn::Spanned) => Term::Spanned(given[0]),
                    Meaning::BuiltIn(BuiltIn::Mark(Mark::Location(side))) => Term::Location(side),
                    Meaning::BuiltIn(BuiltIn::Mark(Mark::Span)) => unreachable!("it is no term"),
                }
            }
        };
        self.intern(term)
    }

    /// A row of expressions with no action: bare literals among others yield nothing.
    pub fn row<'e>(&mut self, row: impl IntoIterator<Item = &'e Expr>, within: Instance) -> TermId {
        let part = |expr: &Expr| {
            let is_bare = self.scope.is_bare(within.rule, expr);
            (self.resolve(expr, within), if is_bare { Yield::Dropped } else { Yield::Kept })
        };
        let parts = row.into_iter().map(part).collect::<Vec<_>>();
        match parts[..] {
            [(only, _)] => only,
            _ => self.intern(Term::Sequence(parts)),
        }
    }

    pub fn intern(&mut self, term: Term) -> TermId {
        if let Some(index) = self.terms.get_index_of(&term) {
            return TermId::new(index);
        }
        let inner: Vec<TermId> = match &term {
            Term::Token(_) | Term::BoundError | Term::Location(_) => Vec::new(),
            Term::Rule(_, terms, _) | Term::Choice(terms) => terms.clone(),
            Term::Optional(term) | Term::OrEmpty(term) | Term::Spanned(term) => vec![*term],
            Term::Repetition(item, separator) => {
                [*item].into_iter().chain(*separator).collect::<Vec<_>>()
            }
            Term::Trailing(list, separator) => vec![*list, *separator],
            Term::Sequence(parts) => parts.iter().map(|part| part.0).collect::<Vec<_>>(),
        };
        let inlines = match term {
            Term::Rule(rule, ..) => self.scope.written.rules[rule].is_inline,
            Term::Repetition(..) => false,
            _ => inner.iter().any(|&term| self.facts(term).inlines),
        };
        let size =
            inner.iter().fold(1, |size: usize, &it| size.saturating_add(self.facts(it).size));
        let [name, bare_name] = [Naming::WithFlags, Naming::Bare].map(|it| self.name_of(&term, it));
        let facts = Facts { ty: self.type_of(&term), name, bare_name, size, inlines };
        self.terms.insert(term, facts);
        TermId::new(self.terms.len() - 1)
    }

    pub fn intern_type(&mut self, ty: Type) -> TypeId {
        TypeId::new(self.types.insert_full(ty).0)
    }

    /// The type of a token's value, as actions see it.
    pub fn token_type(&mut self, token: TokenId) -> TypeId {
        let written = self.scope.written;
        let declaration = self.scope.tokens.all[token].declarations.first();
        match declaration.and_then(|&index| written.tokens[index].ty) {
            Some(code) => self.intern_type(Type::Written(code, Vec::new())),
            None if written.input == Input::Tokens || token <= TokenId::ERROR => TypeId::UNIT,
            None => TypeId::TEXT,
        }
    }

    fn type_of(&mut self, term: &Term) -> TypeId {
        let of = |term: &TermId| self.facts(*term).ty;
        let ty = match term {
            Term::Token(token) => return self.token_type(*token),
            Term::BoundError => Type::Error,
            Term::Location(_) => Type::Location,
            Term::Rule(rule, arguments, _) => {
                let rule = &self.scope.written.rules[*rule];
                let names = rule.parameters.iter().map(|parameter| parameter.text.clone());
                let filled = names.zip(arguments.iter().map(of)).collect::<Vec<_>>();
                rule.ty.map_or(Type::Unit, |code| Type::Written(code, filled))
            }
            Term::Optional(inner) => Type::Option(of(inner)),
            Term::Repetition(item, _) => Type::Vec(of(item)),
            Term::OrEmpty(list) | Term::Trailing(list, _) => return of(list),
            Term::Choice(branches) => return of(&branches[0]),
            Term::Spanned(inner) => Type::Tuple(vec![of(inner), TypeId::SPAN]),
            Term::Sequence(parts) => {
                let kept = parts.iter().filter(|part| part.1 == Yield::Kept);
                let types = kept.map(|part| of(&part.0)).collect::<Vec<_>>();
                match types[..] {
                    [] => Type::Unit,
                    [only] => return only,
                    _ => Type::Tuple(types),
                }
            }
        };
        self.intern_type(ty)
    }

    fn name_of(&self, term: &Term, naming: Naming) -> String {
        let of = |term: &TermId| match naming {
            Naming::WithFlags => self.facts(*term).name.as_str(),
            Naming::Bare => self.facts(*term).bare_name.as_str(),
        };
        let all =
            |terms: &[TermId], between| terms.iter().map(of).collect::<Vec<_>>().join(between);
        let list = |list: &TermId, suffix: &str, word: &str| match self.get(*list) {
            Term::Repetition(item, Some(between)) => {
                format!("{word}<{}, {}>", of(item), of(between))
            }
            Term::Repetition(item, None) => format!("{}{suffix}", of(item)),
            _ => unreachable!("only repetitions are wrapped"),
        };
        match term {
            Term::Token(token) => self.scope.tokens.all[*token].name.clone(),
            Term::BoundError => "error".to_owned(),
            Term::Location(side) => Mark::Location(*side).name().to_owned(),
            Term::Rule(rule, arguments, flags) => {
                let mut name = self.scope.written.rules[*rule].name.text.clone();
                if !arguments.is_empty() {
                    name += &format!("<{}>", all(arguments, ", "));
                }
                if naming == Naming::WithFlags {
                    name += &flags.suffix(self.scope.written);
                }
                name
            }
            Term::Optional(inner) => format!("{}?", of(inner)),
            Term::Repetition(item, None) => format!("{}+", of(item)),
            Term::Repetition(item, Some(between)) => {
                format!("list1<{}, {}>", of(item), of(between))
            }
            Term::OrEmpty(inner) => list(inner, "*", "list"),
            Term::Trailing(inner, _) => list(inner, "", "trailing"),
            Term::Sequence(parts) => {
                format!("({})", all(&parts.iter().map(|part| part.0).collect::<Vec<_>>(), " "))
            }
            Term::Choice(branches) => format!("({})", all(branches, " | ")),
            Term::Spanned(inner) => format!("spanned<{}>", of(inner)),
        }
    }
}
