//! The attributes with which tokens and skips alike instruct the lexer.

use parsegen_core::diagnostic::{Diagnostic, Place};
use parsegen_core::written::{Hook, Lexing, LineEnd, ModeChange};
use syn::Result;
use syn::parse::{Parse, ParseStream};

use crate::attributes::Attributes;
use crate::reader::{Reader, verbatim};

impl Reader<'_> {
    pub fn lexing(&mut self, attributes: &mut Attributes) -> Lexing {
        let priority =
            |_: &mut Self, input: ParseStream| input.parse::<syn::LitInt>()?.base10_parse();
        Lexing {
            mode: self.mode.clone(),
            change: self.mode_change(attributes),
            priority: self.arguments(attributes, "priority", priority).unwrap_or(0),
            hook: self.arguments(attributes, "scan", Self::hook),
            not_before: self.arguments(attributes, "not_before", Self::matcher),
            is_line_start: self.flag(attributes, "line_start"),
            ..Lexing::default()
        }
    }

    /// For the skip at this place.
    pub fn line_end(&mut self, attributes: &mut Attributes, place: Place) -> LineEnd {
        match (self.flag(attributes, "continuation"), self.flag(attributes, "line_break")) {
            (false, false) => LineEnd::ByText,
            (true, false) => LineEnd::Never,
            (false, true) => LineEnd::Always,
            (true, true) => {
                let title = "`#[continuation]` cannot go with `#[line_break]`";
                self.module.diagnostics.push(Diagnostic::error(place, title));
                LineEnd::ByText
            }
        }
    }

    fn mode_change(&mut self, attributes: &mut Attributes) -> Option<ModeChange> {
        let mode =
            |reader: &mut Self, input: ParseStream| Ok(reader.name(input, "a mode's name")?.0);
        let push = self.arguments(attributes, "push", mode);
        let switch = self.arguments(attributes, "switch", mode);
        match (self.flag(attributes, "pop"), switch, push) {
            (false, None, None) => None,
            (false, None, Some(pushed)) => Some(ModeChange::Push(pushed)),
            (false, Some(mode), None) => Some(ModeChange::Switch(mode)),
            (false, Some(mode), Some(pushed)) => Some(ModeChange::SwitchAndPush(mode, pushed)),
            (true, None, None) => Some(ModeChange::Pop),
            (true, Some(mode), _) | (true, _, Some(mode)) => {
                let title = "`#[pop]` cannot go with `#[push]` or `#[switch]`";
                self.module.diagnostics.push(Diagnostic::error(mode.place, title));
                None
            }
        }
    }

    fn hook(&mut self, input: ParseStream) -> Result<Hook> {
        let (parsed, tokens) = verbatim(input, syn::Expr::parse)?;
        let code = self.module.source.add_code(tokens);
        Ok(if parameter_count(&parsed) == Some(3) { Hook::Around(code) } else { Hook::Ahead(code) })
    }
}

/// `None` unless it is a closure.
fn parameter_count(expr: &syn::Expr) -> Option<usize> {
    match expr {
        syn::Expr::Closure(closure) => Some(closure.inputs.len()),
        syn::Expr::Group(group) => parameter_count(&group.expr),
        syn::Expr::Paren(paren) => parameter_count(&paren.expr),
        _ => None,
    }
}
