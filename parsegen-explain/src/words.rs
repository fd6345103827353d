//! Names things as the user wrote them, in the dialect of the file.

use parsegen_core::diagnostic::{Lines, Place};
use parsegen_core::grammar::{Grammar, ProductionId, RuleId, TokenId};
use parsegen_core::method::{Counts, Method};
use parsegen_core::util::text::listing;
use parsegen_core::written::{self, AlternativeId, Dialect, Expr, ExprKind};

/// Prose is wrapped to this many characters.
const WIDTH: usize = 84;
/// An alternative that is longer is cut short.
const QUOTED: usize = 64;
/// The most items of a list that are named.
const LISTED: usize = 5;

#[derive(Clone, Copy)]
pub struct Words<'a> {
    pub written: &'a written::Grammar,
    pub grammar: &'a Grammar,
    pub lines: Lines<'a>,
}

impl Words<'_> {
    pub fn is_macro(self) -> bool {
        self.written.dialect == Dialect::Macro
    }

    pub fn token(self, token: TokenId) -> String {
        match &self.grammar.tokens[token].name {
            _ if token == TokenId::END => "the end of the input".to_owned(),
            name if name.starts_with(['"', '\'']) => name.clone(),
            name => format!("`{name}`"),
        }
    }

    pub fn tokens(self, tokens: &[TokenId]) -> String {
        some_of(tokens.iter().map(|&token| self.token(token)).collect())
    }

    /// The token as a declaration names it.
    pub fn mention(self, token: TokenId) -> Expr {
        let token = &self.grammar.tokens[token];
        let is_named = token.declarations.iter().any(|&it| self.written.tokens[it].name.is_some());
        match token.literal.clone().filter(|_| !is_named) {
            Some(literal) => Expr { place: token.place, kind: ExprKind::Literal(literal) },
            None => Expr::name(token.place, &token.name),
        }
    }

    pub fn rule(self, rule: RuleId) -> String {
        match &self.grammar.rules[rule].bare_name {
            name if is_midrule(name) => "a mid-rule action".to_owned(),
            name => format!("`{name}`"),
        }
    }

    pub fn rule_of(self, production: ProductionId) -> String {
        self.rule(self.grammar.productions[production].rule)
    }

    /// A helper rule, as the alternative spells it.
    pub fn helper(self, rule: RuleId, within: AlternativeId) -> String {
        let name = &self.grammar.rules[rule].name;
        let parts = &self.written.alternative(within).parts;
        let (mut pending, mut texts) =
            (Vec::from_iter(parts.iter().map(|it| &it.expr)), Vec::new());
        while let Some(expr) = pending.pop() {
            texts.push(expr.to_string());
            pending.extend(expr.children());
        }
        // `x*` and `x+` share a helper, as do the lists, and its name has brackets of its own.
        let bare = |text: &str| {
            let text = text.replace(['(', ')'], "").replace('*', "+");
            text.replace("list1<", "list<").replace("trailing<", "list<")
        };
        let exact = texts.iter().find(|text| *text == name);
        format!("`{}`", exact.or(texts.iter().find(|it| bare(it) == bare(name))).unwrap_or(name))
    }

    /// `` `a "+" b` (line 3) ``.
    pub fn alternative(self, id: AlternativeId) -> String {
        let alternative = self.written.alternative(id);
        let part = |part: &written::Part| match part.expr.to_string() {
            name if is_midrule(&name) => "{…}".to_owned(),
            text => text,
        };
        let mut text = alternative.parts.iter().map(part).collect::<Vec<_>>().join(" ");
        if text.is_empty() {
            text += match self.written.dialect {
                Dialect::Macro => "()",
                Dialect::Yacc | Dialect::Grmtools => "%empty",
                Dialect::Bnf | Dialect::Ebnf => "ε",
            };
        } else if let Some((cut, _)) = text.char_indices().nth(QUOTED) {
            text = format!("{} …", &text[..text[..cut].rfind(' ').unwrap_or(cut)]);
        }
        format!("`{text}` ({})", self.line(alternative.place))
    }

    /// Where a level is: `on line 3`. If that line holds several, its first member tells which.
    pub fn level_at(self, index: usize) -> String {
        let levels = &self.written.levels;
        let line = self.line(levels[index].place);
        let is_alone = levels.iter().filter(|level| self.line(level.place) == line).count() == 1;
        match levels[index].members.first() {
            Some(member) if !is_alone => format!("for `{member}` on {line}"),
            _ => format!("on {line}"),
        }
    }

    pub fn line(self, place: Place) -> String {
        let line = (self.lines)(place);
        match self.written.piece_at(place) {
            Some(piece) => {
                format!("line {line} in the piece `{}`", self.written.pieces[piece].name)
            }
            None => format!("line {line}"),
        }
    }

    /// What to write or pass to choose the method.
    pub fn method(self, method: Method) -> String {
        match self.written.dialect {
            Dialect::Macro if self.written.method == Method::default() => {
                format!("put #[algorithm({})] before `mod`", method.keyword())
            }
            Dialect::Macro => format!("switch to #[algorithm({})]", method.keyword()),
            _ => format!("pass --algorithm {}", method.keyword().replace(", ", "-")),
        }
    }
}

/// What allows these conflicts. BNF has no way to say it.
pub fn allowance(dialect: Dialect, counts: Counts) -> Option<String> {
    let (forms, around, between) = match dialect {
        Dialect::Macro => (["shift_reduce = ", "reduce_reduce = "], ["#[conflicts(", ")]"], ", "),
        Dialect::Yacc | Dialect::Grmtools => (["%expect ", "%expect-rr "], ["", ""], " and "),
        Dialect::Bnf | Dialect::Ebnf => return None,
    };
    let counts = forms.into_iter().zip([counts.shift_reduce, counts.reduce_reduce]);
    let keys =
        counts.filter(|it| it.1 > 0).map(|(form, n)| format!("{form}{n}")).collect::<Vec<_>>();
    (!keys.is_empty()).then(|| format!("{}{}{}", around[0], keys.join(between), around[1]))
}

/// The yacc reader makes an empty rule of this name for an action in the middle of an alternative.
pub fn is_midrule(name: &str) -> bool {
    name.starts_with("$@")
}

/// `a, b, c, d and 7 more`.
pub fn some_of(mut items: Vec<String>) -> String {
    if items.len() > LISTED {
        let more = format!("{} more", items.split_off(LISTED - 1).len());
        items.push(more);
    }
    listing(&items, "and")
}

/// Breaks prose into lines, but not inside `code` or an attribute.
pub fn wrapped(prose: &str) -> String {
    let mut units: Vec<String> = Vec::new();
    for word in prose.split(' ') {
        let is_open = |unit: &&mut String| {
            unit.starts_with('`') && unit.matches('`').count() % 2 == 1
                || unit.starts_with("#[") && !unit.contains(")]") && unit.contains('(')
                || matches!(unit.as_str(), "(line" | "line" | "--algorithm" | "%prec")
        };
        match units.last_mut().filter(is_open) {
            Some(unit) => *unit += &format!(" {word}"),
            None => units.push(word.to_owned()),
        }
    }
    let mut lines: Vec<String> = Vec::new();
    for unit in units {
        match lines.last_mut().filter(|it| it.chars().count() + unit.chars().count() < WIDTH) {
            Some(line) => *line += &format!(" {unit}"),
            None => lines.push(unit),
        }
    }
    lines.join("\n")
}
