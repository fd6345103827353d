//! The variants of `SyntaxKind`: one for each rule that has nodes, each token that has text, and each name of a skip.

use parsegen_core::diagnostic::{Diagnostic, Diagnostics, Place};
use parsegen_core::util::{Map, define_id};
use parsegen_core::written::{Expr, ExprKind, Grammar, Literal, Rule};

use super::names;

define_id!(KindId);

/// The name of the enum, which no rule's type may have.
pub const ENUM: &str = "SyntaxKind";

#[derive(Default)]
pub struct Kinds<'w> {
    /// By their names in Rust.
    pub all: Map<String, Kind<'w>>,
    by_name: Map<&'w str, KindId>,
    by_literal: Map<&'w Literal, KindId>,
}

#[derive(Clone, Copy)]
pub enum Kind<'w> {
    Rule(&'w str),
    Token(&'w str),
    Literal(&'w Literal),
    Skip(&'w str),
}

pub fn has_node(rule: &Rule) -> bool {
    !rule.is_inline || rule.is_entry
}

impl<'w> Kinds<'w> {
    pub fn new(written: &'w Grammar, out: &mut Diagnostics) -> Self {
        let mut kinds = Self::default();
        for Rule { name, .. } in written.rules.iter().filter(|rule| has_node(rule)) {
            let rust = parsegen_syntax::stem(&name.text);
            kinds.add_named(rust, &name.text, Kind::Rule(&name.text), name.place, out);
        }
        for token in written.tokens.iter().filter(|token| token.implied.is_none()) {
            let Some(name) = &token.name else { continue };
            let id = kinds.add_named(name.clone(), name, Kind::Token(name), token.place, out);
            token.literal().into_iter().for_each(|it| _ = kinds.by_literal.entry(it).or_insert(id));
        }
        for name in written.skips.iter().flat_map(|skip| &skip.name) {
            kinds.add_named(name.text.clone(), &name.text, Kind::Skip(&name.text), name.place, out);
        }
        written
            .tokens
            .iter()
            .flat_map(|token| token.literal())
            .for_each(|it| kinds.add_literal(it));
        let alternatives = written.rules.iter().flat_map(|rule| &rule.alternatives);
        alternatives.flat_map(|it| &it.parts).for_each(|part| kinds.add_literals(&part.expr));
        let guarded = written.tokens.iter().flat_map(|token| &token.guard);
        guarded.for_each(|guard| kinds.add_literals(&guard.base));
        kinds
    }

    pub fn named(&self, name: &str) -> Option<KindId> {
        self.by_name.get(name).copied()
    }

    pub fn of_literal(&self, literal: &Literal) -> Option<KindId> {
        self.by_literal.get(literal).copied()
    }

    /// Its name in Rust, and what it is.
    pub fn get(&self, KindId(index): KindId) -> (&str, Kind<'w>) {
        let (name, kind) = self.all.get_index(index as usize).expect("a known kind");
        (name, *kind)
    }

    fn add_named(
        &mut self,
        rust: String,
        name: &'w str,
        kind: Kind<'w>,
        place: Place,
        out: &mut Diagnostics,
    ) -> KindId {
        if let Some(id) = self.named(name) {
            return id;
        }
        let other = match self.all.get(&rust) {
            Some(other) => Some(format!("`{other}`")),
            None => (rust == ENUM && matches!(kind, Kind::Rule(_)))
                .then(|| "the enum of all kinds".into()),
        };
        if let Some(other) = other {
            let title = format!("in the views, `{name}` and {other} would both be called `{rust}`");
            out.push(Diagnostic::error(place, title).help(format!("rename `{name}`")));
        }
        let id = KindId(self.all.insert_full(rust, kind).0 as u32);
        self.by_name.insert(name, id);
        id
    }

    fn add_literals(&mut self, expr: &'w Expr) {
        if let ExprKind::Literal(literal) = &expr.kind {
            self.add_literal(literal);
        }
        expr.children().into_iter().for_each(|inner| self.add_literals(inner));
    }

    fn add_literal(&mut self, literal: &'w Literal) {
        if self.of_literal(literal).is_some() {
            return;
        }
        let mut rust = names::of_literal(&literal.text);
        if self.all.contains_key(&rust) {
            rust = names::numbered(&rust, 2, |it| self.all.contains_key(it));
        }
        let id = KindId(self.all.insert_full(rust, Kind::Literal(literal)).0 as u32);
        self.by_literal.insert(literal, id);
    }
}

/// As the grammar spells it.
impl std::fmt::Display for Kind<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Rule(name) | Self::Token(name) | Self::Skip(name) => f.write_str(name),
            Self::Literal(literal) => literal.fmt(f),
        }
    }
}
