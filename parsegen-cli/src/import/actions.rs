//! The Rust in an imported grammar. Only a grmtools file brings any: its types, its parameter and
//! most of its actions carry over.

use parsegen_core::diagnostic::Diagnostic;
use parsegen_core::util::Set;
use parsegen_core::util::text::counted;
use parsegen_core::written::{Alternative, Rule};

use crate::read::Document;

/// An action as a `grammar!` has it.
pub struct Action {
    pub code: String,
    /// The positions, from 1, of the parts that it needs [bound](binding).
    pub used: Set<usize>,
}

pub struct Translator<'d> {
    document: &'d Document,
    rules: Set<&'d str>,
}

impl<'d> Translator<'d> {
    pub fn new(document: &'d Document) -> Self {
        Self {
            document,
            rules: document.grammar.rules.iter().map(|it| it.name.text.as_str()).collect(),
        }
    }

    /// What follows the module's name: `<'a>(arena: &'a Arena)`.
    pub fn signature(&self) -> String {
        let rust = &self.document.source.grmtools;
        let generics = rust.generics.iter().map(|generics| format!("<{generics}>"));
        generics.chain(rust.parameter.iter().map(|parameter| format!("({parameter})"))).collect()
    }

    /// On one line. A `grammar!` has one lifetime for the text and the lexer.
    pub fn ty(&self, rule: &Rule) -> Option<String> {
        let lines = self.document.source.grmtools.types.get(&rule.name.text)?.lines();
        let lines = lines.map(|line| line.split("//").next().unwrap_or_default().trim());
        Some(lines.collect::<Vec<_>>().join(" ").replace("'lexer", "'input"))
    }

    /// `None` if the action needs something that only grmtools has: a lexeme, `$lexer` or `$span`.
    pub fn action(&self, ty: &str, alternative: &Alternative) -> Option<Action> {
        let Some(block) = self.document.source.foreign_action(alternative.place) else {
            return (ty == "()").then(|| Action { code: "()".to_owned(), used: Set::default() });
        };
        let (mut code, mut used, mut rest) = (String::new(), Set::default(), block);
        while let Some((before, after)) = rest.split_once('$') {
            code += before;
            if let Some(after) = after.strip_prefix('$') {
                code.push('$');
                rest = after;
                continue;
            }
            rest = after.trim_start_matches(|c: char| c.is_ascii_digit());
            let position: usize = after[..after.len() - rest.len()].parse().ok()?;
            let part = alternative.parts.get(position.checked_sub(1)?)?;
            self.rules.get(part.expr.to_string().as_str())?;
            code += &binding(position);
            used.insert(position);
        }
        code += rest;
        let inside = code[1..code.len() - 1].trim();
        // In grmtools these leave the action with a value. In a `grammar!` they would end the parse.
        let code = if inside.contains('?') || inside.contains("return") {
            format!("(|| -> {ty} {code})()")
        } else if inside.is_empty() {
            "()".to_owned()
        } else if inside.contains([';', '\n', '/', '{']) {
            code
        } else {
            inside.to_owned()
        };
        Some(Action { code, used })
    }

    /// The action for [`super::Actions::Counting`].
    pub fn counting(&self, alternative: &Alternative) -> Action {
        let parts = (1..).zip(&alternative.parts);
        let rules = parts.filter(|(_, part)| self.rules.contains(part.expr.to_string().as_str()));
        let used: Set<usize> = rules.map(|(position, _)| position).collect();
        let code = used.iter().fold("1".to_owned(), |sum, &it| sum + " + " + &binding(it));
        Action { code, used }
    }

    /// What is left for a person to do.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let mut left = Vec::new();
        for rule in &self.document.grammar.rules {
            let Some(ty) = self.ty(rule) else { continue };
            left.extend(rule.alternatives.iter().filter(|it| self.action(&ty, it).is_none()));
        }
        let actions = left.first().map(|first| {
            let title = format!("the result has `todo!()` for {}, such as this one's", counted(left.len(), "action"));
            Diagnostic::warning(first.place, title)
                .note("only grmtools has `$lexer`, `$span`, and a lexeme as the value of a token")
                .help("give each such token a type and bind it, as in `n:INT`; `at:span` binds the span")
        });
        let avoid_insert = self.document.source.grmtools.avoid_insert.map(|place| {
            Diagnostic::warning(place, "`%avoid_insert` is left out").note(
                "recovery never inserts a token that has a type, unless it has a `#[stand_in]`",
            )
        });
        actions.into_iter().chain(avoid_insert).collect()
    }
}

/// The name that stands for `$position`.
pub fn binding(position: usize) -> String {
    format!("arg_{position}")
}
