//! Declares the tokens that have no text, and finds the alternatives that ask too much of them.

use super::scope::Scope;
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::grammar::{Grammar, Nesting, Production, Symbol, Textless, TokenId};
use crate::util::Map;
use crate::written::{self, Dialect, Expr, ExprKind, Input};

/// Makes the token of a name that the user has not defined, if it is a textless built-in.
pub fn use_built_in<'w>(scope: &mut Scope<'w>, name: &'w str, place: Place, out: &mut Diagnostics) {
    let written = scope.written;
    let built_in = Textless::BUILT_INS.into_iter().find(|entry| entry.0 == name);
    let Some((_, textless)) = built_in.filter(|_| written.dialect == Dialect::Macro) else {
        return;
    };
    if written.input == Input::Tokens {
        let title =
            format!("`{name}` looks at the text between tokens, but the tokens are `extern`");
        let help = "let your lexer give a token for it, and declare that in the `extern` block";
        out.push(Diagnostic::error(place, title).help(help));
    } else if matches!(textless, Textless::Indent | Textless::Dedent) && written.layout.is_none() {
        let help = r#"add `layout;`, or `layout outside "(" ")", "[" "]";` if lines do not count inside those"#;
        out.push(Diagnostic::error(place, format!("`{name}` needs a `layout` item")).help(help));
    }
    scope.tokens.add_built_in(name, textless, place);
}

/// Fills in the condition of each `token NAME = implied(…);`.
pub fn declare_implied(scope: &mut Scope, out: &mut Diagnostics) {
    for declared in &scope.written.tokens {
        let (Some(conditions), Some(name)) = (&declared.implied, &declared.name) else { continue };
        let is_newline = |expr: &&Expr| {
            matches!(&expr.kind, ExprKind::Name(name, _) if name == "newline")
                && scope.token(expr).is_none_or(|it| scope.tokens.all[it].textless.is_some())
        };
        let (newlines, tokens): (Vec<&Expr>, Vec<&Expr>) = conditions.iter().partition(is_newline);
        let before = tokens.iter().filter_map(|expr| token_with_text(scope, expr, out)).collect();
        let at_newline = !newlines.is_empty();
        let token = &mut scope.tokens.all[scope.tokens.by_name[name.as_str()]];
        token.textless = Some(Textless::Implied { at_newline, before });
        // It is a line break that the reader of an error can supply.
        if at_newline && declared.display.is_none() {
            "newline".clone_into(&mut token.display);
        }
    }
}

/// Marks the brackets that the `layout` item names.
pub fn declare_brackets(scope: &mut Scope, out: &mut Diagnostics) {
    for (opener, closer) in scope.written.layout.iter().flat_map(|layout| &layout.brackets) {
        for (expr, nesting) in [(opener, Nesting::Opens), (closer, Nesting::Closes)] {
            let Some(token) = token_with_text(scope, expr, out) else { continue };
            if *scope.tokens.all[token].nesting.get_or_insert(nesting) != nesting {
                let title = format!("{expr} cannot both open and close a bracket");
                out.push(Diagnostic::error(expr.place, title));
            }
        }
    }
}

fn token_with_text(scope: &Scope, expr: &Expr, out: &mut Diagnostics) -> Option<TokenId> {
    let token = scope.used_token(expr, out)?;
    let has_text = token > TokenId::ERROR && scope.tokens.all[token].textless.is_none();
    if !has_text {
        out.push(Diagnostic::error(expr.place, format!("`{expr}` has no text")));
    }
    has_text.then_some(token)
}

/// Once it is known what the rules use: checks that `layout` has work to do, and can close its blocks.
pub fn check_layout(written: &written::Grammar, grammar: &Grammar, out: &mut Diagnostics) {
    let Some(layout) = &written.layout else { return };
    match [Textless::Indent, Textless::Dedent, Textless::Newline].map(|it| grammar.built_in(&it)) {
        [Some(only), None, _] | [None, Some(only), _] => {
            let title = "`indent` and `dedent` come in pairs, but the rules use only one of them";
            let error = Diagnostic::error(grammar.tokens[only].place, title);
            out.push(error.help("a block is written `newline indent statement+ dedent`"));
        }
        [None, None, None] => {
            let title = "`layout` has no effect: no rule uses `newline`, `indent` or `dedent`";
            out.push(Diagnostic::warning(layout.place, title));
        }
        _ => unbalanced(grammar, out),
    }
}

/// Warns of an alternative that opens more of `layout`'s brackets than it closes, or fewer. A rule may
/// do that, if all its alternatives agree and another rule makes up for it.
fn unbalanced(grammar: &Grammar, out: &mut Diagnostics) {
    let of_token = |token: TokenId| match grammar.tokens[token].nesting {
        Some(Nesting::Opens) => 1,
        Some(Nesting::Closes) => -1,
        None => 0,
    };
    let mut of_rules: Vec<Option<i64>> = vec![None; grammar.rules.len()];
    let balance = |production: &Production, of_rules: &[Option<i64>]| {
        production.symbols.iter().try_fold(0_i64, |sum, &symbol| match symbol {
            Symbol::Token(TokenId::ERROR) => None,
            Symbol::Token(token) => Some(sum.saturating_add(of_token(token))),
            Symbol::Rule(rule) => Some(sum.saturating_add(of_rules[rule]?)),
        })
    };
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for production in grammar.productions.iter().rev() {
            let (old, new) = (of_rules[production.rule], balance(production, &of_rules));
            if new.is_some_and(|new| {
                old.is_none_or(|old| new.saturating_abs() < old.saturating_abs())
            }) {
                (of_rules[production.rule], has_changed) = (new, true);
            }
        }
    }
    let is_odd =
        |it: &Production| balance(it, &of_rules).is_some_and(|own| Some(own) != of_rules[it.rule]);
    let is_even = !grammar.productions.iter().any(is_odd)
        && grammar.entries.iter().all(|it| of_rules[it.rule].unwrap_or(0) == 0);
    let own =
        |it: &Production| it.symbols.iter().filter_map(|it| it.token()).map(of_token).sum::<i64>();
    let suspects = || grammar.productions.iter().filter(|it| !is_even && own(it) != 0);
    let Some(production) = suspects().find(|it| is_odd(it)).or(suspects().next()) else { return };
    let mut tokens = production.symbols.iter().filter_map(|it| it.token());
    let bracket = tokens
        .find(|&it| of_token(it) == own(production).signum())
        .map_or("", |it| &grammar.tokens[it].name);
    let (title, note, help) = match own(production) > 0 {
        true => (
            "opens a bracket of `layout` here that nothing closes",
            "lines would not count from there on",
            "take the pair out of `layout outside`, or name its closer there too",
        ),
        false => (
            "closes a bracket of `layout` here that nothing has opened",
            "inside another bracket, lines would count again too early",
            "name this alternative's pair in `layout outside` too",
        ),
    };
    out.push(
        Diagnostic::warning(production.place, format!("{bracket} {title}")).note(note).help(help),
    );
}

/// Warns of each alternative that, however it is written out, needs a token twice in one gap.
pub fn doubled(grammar: &Grammar, out: &mut Diagnostics) {
    for token in &grammar.textless_tokens() {
        if matches!(grammar.tokens[token].textless, Some(Textless::Indent | Textless::Dedent)) {
            continue;
        }
        let starts = always_at_edge(grammar, token, |it| it.symbols.first());
        let ends = always_at_edge(grammar, token, |it| it.symbols.last());
        let is_doubled =
            |pair: &[Symbol]| has(&ends, pair[0], token) && has(&starts, pair[1], token);
        let mut alternatives: Map<Place, bool> = Map::default();
        for production in &grammar.productions {
            if !grammar.rules[production.rule].kind.is_helper() {
                let needs_two = production.symbols.windows(2).any(is_doubled);
                *alternatives.entry(production.place).or_insert(true) &= needs_two;
            }
        }
        let name = &grammar.tokens[token].name;
        for (place, _) in alternatives.into_iter().filter(|it| it.1) {
            let title =
                format!("this alternative needs `{name}` twice in a row, so it never matches");
            let note = format!("between two tokens, `{name}` is given at most once");
            out.push(Diagnostic::warning(place, title).note(note).help("remove one of the two"));
        }
    }
}

/// For each rule, whether every text of it has the token at that edge.
fn always_at_edge(
    grammar: &Grammar,
    token: TokenId,
    edge: fn(&Production) -> Option<&Symbol>,
) -> Vec<bool> {
    let mut rules = vec![true; grammar.rules.len()];
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        // Rules mostly use later ones, so this order needs few rounds.
        for production in grammar.productions.iter().rev() {
            if rules[production.rule] && !edge(production).is_some_and(|&it| has(&rules, it, token))
            {
                (rules[production.rule], has_changed) = (false, true);
            }
        }
    }
    rules
}

fn has(rules: &[bool], symbol: Symbol, token: TokenId) -> bool {
    match symbol {
        Symbol::Token(own) => own == token,
        Symbol::Rule(rule) => rules[rule],
    }
}
