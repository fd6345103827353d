//! What kinds of node a part of an alternative can have, and how many.

use parsegen_core::util::{Map, Set};
use parsegen_core::written::{Expr, ExprKind, Grammar, Mark, Repeat, Rule};

use super::kinds::{KindId, Kinds};

/// Inlined rules are followed this deep and this often. A grammar that is past either does not build.
const MAX_DEPTH: usize = 150;
const MAX_INLINED: usize = 200_000;

#[derive(Clone, Default)]
pub struct Contents {
    /// The kinds that an action would get a value of. `None` is for `error`, and for a rule's parameter.
    pub kept: Set<Option<KindId>>,
    /// The others, such as the commas of a list.
    pub dropped: Set<KindId>,
    pub count: Count,
}

/// The most nodes that are kept.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Count {
    #[default]
    None,
    One,
    Many,
}

impl Contents {
    fn of(kind: Option<KindId>) -> Self {
        Self { kept: Set::from_iter([kind]), count: Count::One, ..Self::default() }
    }

    /// Either of the two.
    pub fn or(mut self, other: Self) -> Self {
        self.kept.extend(other.kept);
        self.dropped.extend(other.dropped);
        Self { count: self.count.max(other.count), ..self }
    }

    /// Both of them.
    pub fn then(self, next: Self) -> Self {
        let are_two = self.count.min(next.count) > Count::None;
        let both = self.or(next);
        if are_two { both.repeated() } else { both }
    }

    fn repeated(self) -> Self {
        Self { count: if self.count == Count::None { Count::None } else { Count::Many }, ..self }
    }

    fn all_dropped(mut self) -> Self {
        self.dropped.extend(self.kept.iter().flatten());
        Self { dropped: self.dropped, ..Self::default() }
    }
}

/// A rule, and what its parameters stand for if it is inlined.
#[derive(Clone, Copy)]
struct Within<'a> {
    rule: &'a Rule,
    arguments: &'a [Contents],
    depth: usize,
}

pub struct Finder<'w> {
    kinds: &'w Kinds<'w>,
    inlined: Map<&'w str, &'w Rule>,
    /// The names that hide a built-in.
    declared: Set<&'w str>,
    budget: usize,
}

impl<'w> Finder<'w> {
    pub fn new(written: &'w Grammar, kinds: &'w Kinds<'w>) -> Self {
        let rules = || written.rules.iter().map(|rule| (rule.name.text.as_str(), rule));
        let tokens = written.tokens.iter().filter_map(|token| token.name.as_deref());
        Self {
            kinds,
            inlined: rules().filter(|it| it.1.is_inline).collect(),
            declared: rules().map(|it| it.0).chain(tokens).collect(),
            budget: MAX_INLINED,
        }
    }

    /// Whether a part is a mark such as `at:span`, which is no symbol.
    pub fn is_mark(&self, rule: &Rule, expr: &Expr) -> bool {
        let ExprKind::Name(name, _) = &expr.kind else { return false };
        let is_hidden = || {
            self.declared.contains(name.as_str())
                || rule.parameters.iter().any(|it| it.text == *name)
        };
        Mark::named(name).is_some() && !is_hidden()
    }

    pub fn is_inlined(&self, name: &str) -> bool {
        self.inlined.contains_key(name)
    }

    pub fn contents(&mut self, rule: &Rule, expr: &Expr) -> Contents {
        self.of_expr(expr, Within { rule, arguments: &[], depth: 0 })
    }

    fn of_expr(&mut self, expr: &Expr, within: Within) -> Contents {
        match &expr.kind {
            ExprKind::Literal(literal) => Contents::of(self.kinds.of_literal(literal)),
            ExprKind::Repeat(inner, Repeat::Optional) | ExprKind::Flagged(inner, _) => {
                self.of_expr(inner, within)
            }
            ExprKind::Repeat(inner, _) => self.of_expr(inner, within).repeated(),
            ExprKind::Group(rows) => {
                let rows = rows
                    .iter()
                    .map(|row| self.of_row(row.iter().map(|it| (it, is_bare(it))), within));
                rows.fold(Contents::default(), Contents::or)
            }
            ExprKind::Name(name, arguments) => {
                let arguments: Vec<Contents> =
                    arguments.iter().map(|it| self.of_expr(it, within)).collect();
                self.of_name(name, &arguments, within)
            }
        }
    }

    /// Each expression comes with whether it is dropped. A row that would keep nothing keeps all.
    fn of_row<'e>(
        &mut self,
        row: impl Iterator<Item = (&'e Expr, bool)>,
        within: Within,
    ) -> Contents {
        let (mut kept, mut dropped) = (Contents::default(), Contents::default());
        for (expr, is_dropped) in row {
            let side = if is_dropped { &mut dropped } else { &mut kept };
            *side = std::mem::take(side).then(self.of_expr(expr, within));
        }
        if kept.count == Count::None { dropped } else { kept.or(dropped.all_dropped()) }
    }

    fn of_name(&mut self, name: &str, arguments: &[Contents], within: Within) -> Contents {
        if let Some(index) = within.rule.parameters.iter().position(|it| it.text == name) {
            return within.arguments.get(index).cloned().unwrap_or_else(|| Contents::of(None));
        }
        if let Some(&rule) = self.inlined.get(name) {
            return self.of_inlined(Within { rule, arguments, depth: within.depth + 1 });
        }
        match (self.kinds.named(name), name, arguments) {
            (Some(kind), ..) => Contents::of(Some(kind)),
            _ if self.declared.contains(name) => Contents::default(),
            (_, "list" | "list1" | "trailing", [item, between]) => {
                item.clone().repeated().or(between.clone().all_dropped())
            }
            (_, "spanned", [inner]) => inner.clone(),
            (_, "error", _) => Contents::of(None),
            _ => Contents::default(),
        }
    }

    fn of_inlined(&mut self, within: Within) -> Contents {
        self.budget = self.budget.saturating_sub(1);
        if self.budget == 0 || within.depth > MAX_DEPTH {
            return Contents::of(None).repeated();
        }
        let rows = within.rule.alternatives.iter().map(|alternative| {
            let has_bindings = alternative.parts.iter().any(|part| part.binding.is_some());
            let parts = alternative.parts.iter();
            let row = parts
                .map(|it| (&it.expr, it.binding.is_none() && (has_bindings || is_bare(&it.expr))));
            self.of_row(row, within)
        });
        rows.fold(Contents::default(), Contents::or)
    }
}

fn is_bare(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Literal(_))
}
