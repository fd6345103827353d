//! Flags, and which of them each rule heeds.
//!
//! A rule hands its flags down to all that it uses, so most rules need not mention any. It is made
//! once for each way in which the flags that it *heeds* are set: those that its alternatives depend
//! on, or that a rule below it heeds.

use super::scope::{Meaning, Scope};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::written::{self, Expr, ExprKind, Rule, Setting};

const MAX_FLAGS: usize = u32::BITS as usize;

/// A bit for each flag of the grammar.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Flags(u32);

impl Flags {
    fn named(written: &written::Grammar, setting: &Setting) -> Option<Self> {
        let index = written.flags.iter().position(|it| it.text == setting.flag.text)?;
        1_u32.checked_shl(index as u32).map(Self)
    }

    fn mentioned(written: &written::Grammar, settings: &[Setting]) -> Self {
        Self(
            settings.iter().filter_map(|it| Self::named(written, it)).fold(0, |all, it| all | it.0),
        )
    }

    pub fn with(self, written: &written::Grammar, settings: &[Setting]) -> Self {
        settings.iter().fold(self, |flags, setting| {
            let bit = Self::named(written, setting).unwrap_or_default().0;
            Self(if setting.is_on { flags.0 | bit } else { flags.0 & !bit })
        })
    }

    pub fn meet(self, written: &written::Grammar, conditions: &[Setting]) -> bool {
        self.with(written, conditions) == self
    }

    pub fn among(self, others: Self) -> Self {
        Self(self.0 & others.0)
    }

    /// `[+In, +Yield]`, or nothing if all are off.
    pub fn suffix(self, written: &written::Grammar) -> String {
        let on = written.flags.iter().enumerate().filter(|it| self.0 >> it.0 & 1 != 0);
        let on: Vec<String> = on.map(|it| format!("+{}", it.1.text)).collect();
        if on.is_empty() { String::new() } else { format!("[{}]", on.join(", ")) }
    }
}

pub fn declare(written: &written::Grammar, out: &mut Diagnostics) {
    for (index, flag) in written.flags.iter().enumerate() {
        if index == MAX_FLAGS {
            let title = format!("a grammar may have at most {MAX_FLAGS} flags");
            return out.push(Diagnostic::error(flag.place, title));
        }
        if written.flags[..index].iter().any(|earlier| earlier.text == flag.text) {
            let title = format!("the flag `{}` is declared twice", flag.text);
            out.push(Diagnostic::error(flag.place, title));
        }
    }
}

/// Reports the flags of one list that are unknown or named twice.
pub fn check(written: &written::Grammar, settings: &[Setting], out: &mut Diagnostics) {
    for (index, Setting { flag, .. }) in settings.iter().enumerate() {
        let (name, known) = (&flag.text, written.flags.iter().map(|it| it.text.as_str()));
        if known.clone().all(|it| it != name) {
            let error = Diagnostic::error(flag.place, format!("unknown flag `{name}`"));
            out.push(
                error.suggest(name, known).help(format!("to declare it, write `flag {name};`")),
            );
        } else if settings[..index].iter().any(|earlier| earlier.flag.text == *name) {
            out.push(Diagnostic::error(flag.place, format!("the flag `{name}` is named twice")));
        }
    }
}

/// For each rule, the flags that it heeds.
pub fn heeded(scope: &Scope) -> Vec<Flags> {
    let written = scope.written;
    let (mut heeded, mut has_changed) =
        (vec![Flags::default(); written.rules.len()], !written.flags.is_empty());
    while std::mem::take(&mut has_changed) {
        for (index, rule) in written.rules.iter().enumerate().rev() {
            let mut flags = 0;
            for alternative in &rule.alternatives {
                flags |= Flags::mentioned(written, &alternative.conditions).0;
                for part in &alternative.parts {
                    flags |= heeded_in(scope, &heeded, rule, &part.expr).0;
                }
            }
            has_changed |= std::mem::replace(&mut heeded[index], Flags(flags)).0 != flags;
        }
    }
    heeded
}

fn heeded_in(scope: &Scope, heeded: &[Flags], rule: &Rule, expr: &Expr) -> Flags {
    let children = expr.children().into_iter();
    let inner = children.fold(0, |all, it| all | heeded_in(scope, heeded, rule, it).0);
    match &expr.kind {
        ExprKind::Flagged(_, settings) => {
            Flags(inner & !Flags::mentioned(scope.written, settings).0)
        }
        ExprKind::Name(name, _) => match scope.meaning(rule, name) {
            Some(Meaning::Rule(callee)) => Flags(inner | heeded[callee].0),
            _ => Flags(inner),
        },
        _ => Flags(inner),
    }
}

/// Warns of each flag that nothing heeds, and of each setting that changes nothing.
pub fn idle(scope: &Scope, out: &mut Diagnostics) {
    let written = scope.written;
    let anywhere = scope.heeded.iter().fold(0, |all, it| all | it.0);
    for (_, flag) in written.flags.iter().enumerate().filter(|it| anywhere >> it.0 & 1 == 0) {
        let title = format!("no alternative depends on the flag `{}`", flag.text);
        let help = format!("put #[when({0})] or #[when(!{0})] before one", flag.text);
        out.push(Diagnostic::unused(flag.place, title).help(help));
    }
    for rule in written.rules.iter().filter(|_| anywhere != 0) {
        let parts = rule.alternatives.iter().flat_map(|it| &it.parts);
        let mut pending: Vec<&Expr> = parts.map(|it| &it.expr).collect();
        while let Some(expr) = pending.pop() {
            pending.extend(expr.children());
            let ExprKind::Flagged(inner, settings) = &expr.kind else { continue };
            let unheeded = anywhere & !heeded_in(scope, &scope.heeded, rule, inner).0;
            let is_idle =
                |it: &&Setting| Flags::named(written, it).is_some_and(|it| it.0 & unheeded != 0);
            for Setting { flag, .. } in settings.iter().filter(is_idle) {
                let title = format!("nothing in `{inner}` depends on the flag `{}`", flag.text);
                let mut warning = Diagnostic::unused(flag.place, title);
                if !rule.parameters.is_empty() {
                    warning =
                        warning.note("an argument has the flags of the place where it is written");
                }
                out.push(warning);
            }
        }
    }
}
