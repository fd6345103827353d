//! A function for each name that a grammar defines, and a call for each use of one.
//!
//! Functions, because `rule Expr: Expr` must not hide its own type. Each kind of name has a module, and
//! a use goes through one that has just what may stand there, which is then what the editor offers.

use parsegen_core::diagnostic::Place;
use parsegen_core::util::Set;
use parsegen_core::written::{Expr, ExprKind, Lexing, MAIN_MODE, Matcher, ModeChange, Name, Rule};
use parsegen_syntax::{Unit, as_ident};
use proc_macro2::{Ident, Literal, Span, TokenStream};

use super::types::Types;
use crate::context::Context;
use crate::imports;
use crate::replace::replace;

/// The modules of the definitions.
const KINDS: [&str; 6] = ["rules", "tokens", "levels", "modes", "flags", "patterns"];

pub fn items(context: &Context, types: &Types) -> TokenStream {
    let names = Names { context, types };
    let (uses, definitions) = (names.uses(), names.definitions());
    let modules = definitions.iter().zip(KINDS).map(|(all, kind)| {
        let all = all.iter().map(|definition| names.function(definition));
        module(context, kind, &code!(use super::super::*; #(#all)*))
    });
    let built_ins = BUILT_INS.iter().filter(|it| !names.is_symbol(it.0)).map(|(name, docs)| {
        let name = crate::ident(name);
        code!(#[doc = #docs] pub fn #name() {})
    });
    code! {
        #[allow(warnings)]
        fn __uses() { #uses }
        #(#modules)*
        mod built_ins { #(#built_ins)* }
        mod symbols { pub use super::{built_ins::*, rules::*, tokens::*}; }
        mod ranks { pub use super::{built_ins::*, levels::*, tokens::*}; }
        mod all_modes {
            pub use super::modes::*;
            /// The mode of all tokens and skips outside a `mode` block.
            pub fn main() {}
        }
    }
}

/// rust-analyzer does not set its `cfg` in a crate from a registry. A piece there has these instead,
/// whose types are only text, since they may name what only its grammars have.
pub fn for_other_crates(context: &Context) -> Option<TokenStream> {
    let types = (context.unit == Unit::Piece).then(|| Types::new(context))?;
    let names = Names { context, types: &types };
    let modules = names.definitions().into_iter().zip(KINDS).map(|(all, kind)| {
        let all = all.into_iter().map(|Definition { mut name, place, ty, .. }| {
            name.set_span(Span::mixed_site().located_at(name.span()));
            let (docs, ty) = (context.module.source.docs(place), format!("`{name}: {ty}`\n"));
            code!(#[doc = #ty] #docs pub fn #name() {})
        });
        let module = module(context, kind, &all.collect());
        code!(#[cfg(not(any(rust_analyzer, doctest)))] #module)
    });
    Some(modules.collect())
}

/// It has the definitions of the pieces too.
fn module(context: &Context, kind: &str, items: &TokenStream) -> TokenStream {
    let (kind, pieces) = (crate::ident(kind), imports::pieces(context.module));
    code! {
        #[allow(warnings, dead_code, non_snake_case)]
        pub mod #kind { #(pub use super::super::#pieces::__editor::#kind::*;)* #items }
    }
}

const BUILT_INS: [(&str, &str); 13] = [
    ("list", "`list<X, S>`: a `Vec` of zero or more `X`, with `S` between them."),
    ("list1", "`list1<X, S>`: a `Vec` of one or more `X`, with `S` between them."),
    ("trailing", "`trailing<X, S>`: like `list`, and an `S` may follow the last `X`."),
    ("spanned", "`spanned<X>`: the value of `X`, and its `Span`."),
    ("span", "`at:span`: the `Span` of the alternative."),
    ("last_end", "`at:last_end`: where the token before this place ends."),
    ("next_start", "`at:next_start`: where the alternative's next token starts."),
    ("error", "Takes the place of broken input, under `recover`. `e:error` binds a `&ParseError`."),
    ("newline", "A line break between two tokens, or the end of the input."),
    ("same_line", "No line break between two tokens."),
    ("adjacent", "Nothing between two tokens."),
    ("indent", "Under `layout`: the next line is indented further."),
    ("dedent", "Under `layout`: an indented block ends."),
];

struct Definition<'w> {
    name: Ident,
    place: Place,
    ty: TokenStream,
    of: Defined<'w>,
}

enum Defined<'w> {
    Rule(&'w Rule),
    Pattern(&'w Matcher),
    Other,
}

struct Names<'w> {
    context: &'w Context<'w>,
    types: &'w Types<'w>,
}

impl<'w> Names<'w> {
    /// `None` for a name in a piece, which has all this itself.
    fn own(&self, name: &str, place: Place) -> Option<Ident> {
        let module = self.context.module;
        module
            .grammar
            .piece_at(place)
            .is_none()
            .then(|| as_ident(name, module.source.spans(place).0))?
    }

    fn is_symbol(&self, name: &str) -> bool {
        self.types.rules.contains_key(name) || self.types.tokens.contains_key(name)
    }

    /// Whether a member of a precedence line is there only to name its level.
    fn is_level_name(&self, name: &str) -> bool {
        !self.is_symbol(name) && BUILT_INS.iter().all(|it| it.0 != name)
    }

    /// For each of [`KINDS`]. Of two with one name, the first counts.
    fn definitions(&self) -> [Vec<Definition<'w>>; 6] {
        let (written, types) = (&self.context.module.grammar, self.types);
        let define = |name: &str, place, ty, of| {
            Some(Definition { name: self.own(name, place)?, place, ty, of })
        };
        let plain = |name: &Name| define(&name.text, name.place, code!(()), Defined::Other);
        let rules = types.rules.values().filter_map(|&rule| {
            let ty = rule.ty.map_or(code!(()), |ty| self.context.code(ty).clone());
            define(&rule.name.text, rule.name.place, ty, Defined::Rule(rule))
        });
        let tokens = types.tokens.iter().filter_map(|(name, token)| {
            define(name, token.place, types.of_token(token), Defined::Other)
        });
        let members = written.levels.iter().flat_map(|level| &level.members).filter_map(name_of);
        let patterns = written.patterns.iter().filter_map(|it| {
            define(&it.name.text, it.name.place, code!(&str), Defined::Pattern(&it.matcher))
        });
        let mut all: [Vec<_>; 6] = [
            rules.collect(),
            tokens.collect(),
            members.filter(|it| self.is_level_name(&it.text)).filter_map(|it| plain(&it)).collect(),
            written.modes.iter().filter_map(|mode| plain(&mode.name)).collect(),
            written.flags.iter().filter_map(plain).collect(),
            patterns.collect(),
        ];
        for definitions in &mut all {
            let mut seen = Set::default();
            definitions.retain(|it| seen.insert(it.name.to_string()));
        }
        all
    }

    fn function(&self, Definition { name, place, ty, of }: &Definition) -> TokenStream {
        let docs = self.context.module.source.docs(*place);
        let (mut generics, mut body) = (self.generics_in(ty), TokenStream::new());
        match of {
            // Renaming the rule then renames the calls of its function too.
            Defined::Rule(rule) if self.is_entry(rule) => {
                let name = as_ident(&rule.name.text, Span::mixed_site());
                return code!(pub use super::super::#name;);
            }
            Defined::Rule(rule) => {
                generics.extend(
                    rule.parameters
                        .iter()
                        .flat_map(|it| self.own(&it.text, it.place))
                        .map(|it| code!(#it)),
                );
                let uses = rule
                    .exprs()
                    .into_iter()
                    .filter_map(name_of)
                    .filter(|it| is_parameter(rule, it));
                let uses = uses.filter_map(|it| self.own(&it.text, it.place));
                body = code!(#(let _: #uses;)*);
            }
            Defined::Pattern(Matcher::Pattern(text, _)) => {
                return code!(#docs pub const #name: &str = #text;);
            }
            Defined::Pattern(Matcher::Literal(literal)) => {
                let text = &literal.text;
                return code!(#docs pub const #name: &str = #text;);
            }
            Defined::Other => {}
        }
        let ty = two_modules_down(ty.clone());
        code!(#docs pub fn #name<#(#generics),*>() -> #ty { #body loop {} })
    }

    fn is_entry(&self, rule: &Rule) -> bool {
        let Context { module, unit, .. } = self.context;
        *unit == Unit::Grammar && module.entries.iter().any(|entry| entry.rule == rule.name.text)
    }

    /// Those of the grammar's that a type seems to have.
    fn generics_in(&self, ty: &TokenStream) -> Vec<TokenStream> {
        let (header, ty) = (self.context.module.header.iter(), ty.to_string());
        let is_in_word = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
        let is_there = |name: String| ty.split(|c| !is_in_word(c)).any(|word| word == name);
        let generics =
            header.flat_map(|it| &it.generics.all).filter(|it| is_there(it.name.to_string()));
        generics.map(|generic| generic.declaration.clone()).collect()
    }

    fn uses(&self) -> TokenStream {
        let written = &self.context.module.grammar;
        let (mut symbols, mut ranks, mut modes, mut flags) = (vec![], vec![], vec![], vec![]);
        for rule in &written.rules {
            let named = |expr| name_of(expr).filter(|it| !is_parameter(rule, it));
            for expr in rule.exprs() {
                symbols.extend(named(expr));
                if let ExprKind::Flagged(_, settings) = &expr.kind {
                    flags.extend(settings.iter().map(|it| it.flag.clone()));
                }
            }
            for alternative in &rule.alternatives {
                ranks.extend(
                    alternative.precedence.iter().chain(&alternative.shifts).filter_map(named),
                );
                flags.extend(alternative.conditions.iter().map(|it| it.flag.clone()));
            }
        }
        let members = written.levels.iter().flat_map(|level| &level.members).filter_map(name_of);
        ranks.extend(members.filter(|it| !self.is_level_name(&it.text)));
        for token in &written.tokens {
            let others =
                token.guard.iter().map(|it| &it.base).chain(token.implied.iter().flatten());
            ranks.extend(others.filter_map(name_of));
            // A token that several modes declare is defined by the first.
            let again =
                token.name.as_deref().filter(|name| self.types.tokens[name].place != token.place);
            ranks.extend(again.map(|name| Name { text: name.into(), place: token.place }));
        }
        for soft in &written.softs {
            ranks.extend(soft.keywords.iter().filter_map(name_of).chain([soft.fallback.clone()]));
        }
        let brackets = written.layout.iter().flat_map(|layout| &layout.brackets);
        ranks.extend(brackets.flat_map(|(opener, closer)| [opener, closer]).filter_map(name_of));
        let lexings = written
            .tokens
            .iter()
            .map(|it| &it.lexing)
            .chain(written.skips.iter().map(|it| &it.lexing));
        modes.extend(
            lexings
                .flat_map(modes_of)
                .chain(written.modes.iter().flat_map(|it| &it.parent))
                .cloned(),
        );

        let lists =
            [("symbols", symbols), ("ranks", ranks), ("all_modes", modes), ("flags", flags)];
        let mut out: TokenStream =
            lists.iter().map(|(module, uses)| self.calls(module, uses)).collect();
        out.extend(self.uses_of_patterns());
        out
    }

    fn calls(&self, module: &str, uses: &[Name]) -> TokenStream {
        let (module, spare) = (crate::ident(module), crate::ident(MAIN_MODE));
        let mut out = TokenStream::new();
        for Name { text, place } in uses {
            let Some(name) = self.own(text, *place) else { continue };
            let is_entry = module == "symbols"
                && self.types.rules.get(text.as_str()).is_some_and(|it| {
                    it.is_entry && self.is_entry(it) && self.own(text, it.name.place).is_some()
                });
            let count = if is_entry { 1 + self.context.parameters.len() } else { 0 };
            let arguments = (0..count).map(|_| code!(super::__pg::any()));
            out.extend(code!(#module::#name(#(#arguments),*);));
        }
        code!(#out #module::#spare();)
    }

    /// The only names that an editor finds inside a string are those that `format!` would take from it.
    fn uses_of_patterns(&self) -> TokenStream {
        let module = self.context.module;
        let own =
            module.source.patterns_with_uses().filter(|it| module.grammar.piece_at(it.0).is_none());
        let templates = own.filter_map(|(place, spelling)| {
            let mut template: Literal = as_template(spelling)?.parse().ok()?;
            template.set_span(module.source.spans(place).0);
            Some(template)
        });
        code!(use patterns::*; #(::core::format_args!(#templates);)*)
    }
}

fn name_of(expr: &Expr) -> Option<Name> {
    let ExprKind::Name(name, _) = &expr.kind else { return None };
    Some(Name { text: name.clone(), place: expr.place })
}

fn is_parameter(rule: &Rule, name: &Name) -> bool {
    rule.parameters.iter().any(|parameter| parameter.text == name.text)
}

fn modes_of(lexing: &Lexing) -> Vec<&Name> {
    match &lexing.change {
        Some(ModeChange::Push(mode) | ModeChange::Switch(mode)) => vec![mode],
        Some(ModeChange::SwitchAndPush(first, second)) => vec![first, second],
        Some(ModeChange::Pop) | None => Vec::new(),
    }
}

/// A raw string with `{NAME}` where the pattern has `(?&NAME)`, each name at the same offset, and blanks
/// for all else.
fn as_template(spelling: &str) -> Option<String> {
    let (start, end) = (spelling.find('"')? + 1, spelling.rfind('"')?);
    let mut blanks = " ".repeat(end.checked_sub(start)?);
    for (at, opener) in spelling[start..end].match_indices("(?&") {
        let name_start = at + opener.len();
        let rest = &spelling[start + name_start..end];
        let length = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
        if rest[length..].starts_with(')')
            && rest.starts_with(|c: char| c.is_alphabetic() || c == '_')
        {
            let capture = format!("{{{}}}", &rest[..length]);
            blanks.replace_range(name_start - 1..=name_start + length, &capture);
        }
    }
    Some(format!("{}{blanks}{}", &spelling[..start], spelling[end..].trim_end_matches('i')))
}

/// A type of the grammar's module, as a module inside `__editor` must write it.
fn two_modules_down(ty: TokenStream) -> TokenStream {
    replace(ty, &|word, starts_path| match word.to_string().as_str() {
        "super" if starts_path => Some(code!(super::super::super)),
        "self" if starts_path => Some(code!(super::super)),
        _ => None,
    })
}
