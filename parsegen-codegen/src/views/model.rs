//! The types of the views, their variants and their accessors.

use parsegen_core::diagnostic::{Diagnostic, Diagnostics};
use parsegen_core::util::{Map, Set};
use parsegen_core::written::{Alternative, Expr, ExprKind, Part, Rule};
use parsegen_syntax::Module;
use proc_macro2::TokenTree;

use super::contents::{Contents, Count, Finder};
use super::kinds::{ENUM, Kind, KindId, Kinds, has_node};
use super::names::{camel_case, numbered, snake_case};

pub struct RuleView<'w> {
    pub kind: KindId,
    pub variants: Vec<Variant<'w>>,
    /// Otherwise the rule has one alternative, and its type has the accessors of that.
    pub is_enum: bool,
}

/// One alternative, or all that have one `#[view]`.
pub struct Variant<'w> {
    pub name: String,
    /// Each with its number in the whole grammar.
    pub alternatives: Vec<(usize, &'w Alternative)>,
    pub payload: Payload,
}

pub enum Payload {
    /// A type of its own, with these accessors.
    Struct { name: String, fields: Map<String, Field> },
    /// The alternative is just this rule or token.
    Only(KindId),
}

#[derive(Default)]
pub struct Field {
    /// The numbers of the alternatives and of their parts.
    pub parts: Vec<(usize, usize)>,
    pub contents: Contents,
}

pub fn rules<'w>(
    module: &'w Module,
    kinds: &'w Kinds<'w>,
    out: &mut Diagnostics,
) -> Vec<RuleView<'w>> {
    let written = &module.grammar;
    let types = kinds.all.iter().filter(|it| matches!(it.1, Kind::Rule(_))).map(|it| it.0.clone());
    let types = types.chain([ENUM.to_owned()]).collect();
    let mut builder = Builder { module, kinds, finder: Finder::new(written, kinds), types };
    let (rules, mut seen) =
        (written.rules.iter().zip(written.first_alternatives()), Set::default());
    // A rule that is defined twice or has no alternatives is reported as that.
    let rules = rules.filter(|(rule, _)| {
        has_node(rule) && !rule.alternatives.is_empty() && seen.insert(&rule.name.text)
    });
    rules.map(|(rule, first)| builder.rule(rule, first, out)).collect()
}

struct Builder<'w> {
    module: &'w Module,
    kinds: &'w Kinds<'w>,
    finder: Finder<'w>,
    /// The names of the types so far.
    types: Set<String>,
}

impl<'w> Builder<'w> {
    fn rule(&mut self, rule: &'w Rule, first: usize, out: &mut Diagnostics) -> RuleView<'w> {
        let kind = self.kinds.named(&rule.name.text).expect("it has a node");
        let is_enum = !matches!(rule.alternatives[..], [Alternative { view: None, .. }]);
        let mut groups: Map<String, Vec<_>> = Map::default();
        for (name, alternative) in
            self.variant_names(rule).into_iter().zip((first..).zip(&rule.alternatives))
        {
            groups.entry(name).or_default().push(alternative);
        }
        let stem = self.kinds.get(kind).0;
        let variant = |(name, alternatives): (String, Vec<(usize, &'w Alternative)>)| {
            let only = match alternatives[..] {
                [(_, alternative)] if is_enum => self.only_symbol(rule, alternative),
                _ => None,
            };
            let payload = only.map(Payload::Only).unwrap_or_else(|| {
                let own = if is_enum { format!("{stem}{name}") } else { stem.to_owned() };
                if is_enum && !self.types.insert(own.clone()) {
                    let title = format!(
                        "the view of this alternative would be a second type called `{own}`"
                    );
                    let help = "give it another name, as in `#[view(Other)]`";
                    out.push(Diagnostic::error(alternatives[0].1.place, title).help(help));
                }
                Payload::Struct { name: own, fields: self.fields(rule, &alternatives) }
            });
            Variant { name, alternatives, payload }
        };
        RuleView { kind, variants: groups.into_iter().map(variant).collect(), is_enum }
    }

    /// Those that the user has not chosen are numbered where they clash.
    fn variant_names(&self, rule: &Rule) -> Vec<String> {
        let name = |it: &Alternative| {
            it.view.as_ref().map_or_else(|| self.default_name(rule, it), |it| it.text.clone())
        };
        let mut names: Vec<String> = rule.alternatives.iter().map(name).collect();
        let mut counts: Map<String, usize> = Map::default();
        names.iter().for_each(|name| *counts.entry(name.clone()).or_default() += 1);
        for (name, _) in names.iter_mut().zip(&rule.alternatives).filter(|it| it.1.view.is_none()) {
            if counts[&*name] > 1 {
                *name = numbered(name, 1, |it| counts.contains_key(it));
                counts.insert(name.clone(), 1);
            }
        }
        names
    }

    /// After its first token that stands by itself, or else the first thing in it.
    fn default_name(&self, rule: &Rule, alternative: &Alternative) -> String {
        let is_token = |expr: &&Expr| match self.kind_of(rule, expr) {
            Some(kind) => !matches!(self.kinds.get(kind).1, Kind::Rule(_)),
            None => matches!(&expr.kind, ExprKind::Name(name, _) if name == "error"),
        };
        let exprs = || self.symbols(rule, alternative).map(|part| &part.expr);
        let Some(mut expr) = exprs().find(is_token).or(exprs().next()) else {
            return "Empty".into();
        };
        while let (None, Some(inner)) = (self.kind_of(rule, expr), expr.children().first()) {
            expr = inner;
        }
        match (self.kind_of(rule, expr).map(|kind| self.kinds.get(kind)), &expr.kind) {
            (Some((name, Kind::Rule(_))), _) => name.to_owned(),
            (Some((name, Kind::Literal(_))), _) => camel_case(&name.replace("_KW", "")),
            (Some((name, _)), _) => camel_case(name),
            (None, ExprKind::Name(name, _)) => camel_case(name),
            (None, _) => "Empty".into(),
        }
    }

    /// The parts other than marks.
    fn symbols<'a>(
        &self,
        rule: &Rule,
        alternative: &'a Alternative,
    ) -> impl Iterator<Item = &'a Part> {
        alternative.parts.iter().filter(|part| !self.finder.is_mark(rule, &part.expr))
    }

    fn only_symbol(&self, rule: &Rule, alternative: &Alternative) -> Option<KindId> {
        let mut symbols = self.symbols(rule, alternative);
        symbols
            .next()
            .filter(|_| symbols.next().is_none())
            .and_then(|part| self.kind_of(rule, &part.expr))
    }

    /// If the expression is one node.
    fn kind_of(&self, rule: &Rule, expr: &Expr) -> Option<KindId> {
        match &expr.kind {
            ExprKind::Literal(literal) => self.kinds.of_literal(literal),
            ExprKind::Name(name, _) if self.finder.is_inlined(name) => None,
            ExprKind::Name(name, _) if rule.parameters.iter().any(|it| it.text == *name) => None,
            ExprKind::Name(name, _) => self.kinds.named(name),
            ExprKind::Flagged(inner, _) => self.kind_of(rule, inner),
            ExprKind::Repeat(..) | ExprKind::Group(_) => None,
        }
    }

    /// A part without a binding is named after the one rule or token in it, unless a binding has that name.
    fn fields(
        &mut self,
        rule: &Rule,
        alternatives: &[(usize, &Alternative)],
    ) -> Map<String, Field> {
        let parts = alternatives.iter().flat_map(|it| self.symbols(rule, it.1));
        let bound: Set<String> = parts.filter_map(|part| self.binding(part)).collect();
        let mut fields: Map<String, Field> = Map::default();
        for &(number, alternative) in alternatives {
            let mut own: Map<String, Contents> = Map::default();
            for (index, part) in
                Vec::from_iter(self.symbols(rule, alternative)).into_iter().enumerate()
            {
                let contents = self.finder.contents(rule, &part.expr);
                let unbound =
                    || self.name_for(&part.expr, &contents).filter(|name| !bound.contains(name));
                let Some(name) = self.binding(part).or_else(unbound) else { continue };
                if contents.count > Count::None {
                    fields.entry(name.clone()).or_default().parts.push((number, index));
                    let all = own.entry(name).or_default();
                    *all = std::mem::take(all).then(contents);
                }
            }
            for (name, contents) in own {
                let all = &mut fields[&name].contents;
                *all = std::mem::take(all).or(contents);
            }
        }
        fields
    }

    /// The name, if the pattern is no more than one.
    fn binding(&self, part: &Part) -> Option<String> {
        match &Vec::from_iter(self.module.source.code(part.binding?).clone())[..] {
            [TokenTree::Ident(name)] | [TokenTree::Ident(_), TokenTree::Ident(name)] => {
                Some(name.to_string().trim_start_matches("r#").to_owned())
            }
            _ => None,
        }
    }

    fn name_for(&self, expr: &Expr, contents: &Contents) -> Option<String> {
        match (&expr.kind, Vec::from_iter(&contents.kept).as_slice()) {
            (ExprKind::Literal(_), _) => None,
            (ExprKind::Name(name, arguments), _) if arguments.is_empty() => Some(snake_case(name)),
            (_, [Some(kind)]) => match self.kinds.get(*kind).1 {
                Kind::Rule(name) | Kind::Token(name) => Some(snake_case(name)),
                Kind::Literal(_) | Kind::Skip(_) => None,
            },
            _ => None,
        }
    }
}
