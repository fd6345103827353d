//! Rewrites the Rust of an action. It edits the text, so that comments and layout stay.
//!
//! In LALRPOP, the code after `=>` is the body of a function that returns the rule's type, and that after
//! `=>?` of one that returns a `Result`. Ours is always the inside of the `Ok(…)` of such a `Result`.

use std::ops::Range;

use proc_macro2::TokenStream;
use syn::parse::Parser;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Expr, Stmt};

use super::scan::{self, Kind, Token, edited, spell};
use super::syntax::Code;
use super::{Outcome, Problem};
use crate::read::too_long_to_parse;

type Edits = Vec<(Range<usize>, String)>;

/// Where `<>` stands for values. In a string it does so only inside braces, for `format!`.
pub fn blanks(code: &str) -> Vec<Range<usize>> {
    let (tokens, mut blanks) = (scan::code(code), Vec::new());
    for (index, Token { kind, text, range }) in tokens.iter().enumerate() {
        if spell(&tokens[index..], "<>").is_some() {
            blanks.push(range.start..range.start + 2);
        } else if matches!(kind, Kind::String | Kind::RawString) {
            blanks.extend(
                text.match_indices("{<>").map(|(at, _)| range.start + at + 1..range.start + at + 3),
            );
        }
    }
    blanks
}

/// Whether the code has this name, other than as a field or in a path.
pub fn mentions(code: &str, name: &str) -> bool {
    scan::code(code).iter().any(|token| match token.kind {
        Kind::String | Kind::RawString => {
            ["}", ":"].iter().any(|end| token.text.contains(&format!("{{{name}{end}")))
        }
        _ => {
            let before = code[..token.range.start].trim_end();
            token.text == name
                && !before.ends_with("::")
                && (!before.ends_with('.') || before.ends_with(".."))
        }
    })
}

/// For `=>`. `ty` is the rule's type, if an action can name that.
pub fn plain(Code { text, range }: &Code, ty: Option<&str>) -> Outcome<String> {
    let mut exits = Exits::default();
    exits.visit_expr(&parse(text, range)?);
    let text = match (exits.needs_function, ty) {
        (false, _) => edited(text, exits.returns),
        (true, Some(ty)) if is_block(text) => format!("(|| -> {ty} {text})()"),
        (true, Some(ty)) => format!("(|| -> {ty} {{ {text} }})()"),
        (true, None) => format!("(|| {text})()"),
    };
    Ok(in_one_piece(text))
}

/// For `=>?`.
pub fn fallible(Code { text, range }: &Code) -> Outcome<String> {
    let (text, mut edits) = (without_wrappers(text), Edits::new());
    unwrap_results(&parse(&text, range)?, &text, &mut edits);
    Ok(in_one_piece(edited(&text, edits)))
}

/// The action, with these statements before it.
pub fn after(statements: &[String], action: String) -> String {
    if statements.is_empty() {
        return action;
    }
    // The lines of the action keep their indentation, so the new ones take theirs from its last.
    let last = action.lines().skip(1).last().unwrap_or_default();
    let margin = &last[..last.len() - last.trim_start().len()];
    let lines: String = statements.iter().map(|it| format!("\n{margin}    {it}")).collect();
    match action.strip_prefix("{\n").filter(|_| is_block(&action)) {
        Some(rest) => format!("{{{lines}\n{rest}"),
        None => format!("{{{lines}\n{margin}    {action}\n{margin}}}"),
    }
}

/// Whether it is all in one pair of braces.
pub fn is_block(text: &str) -> bool {
    let tokens = scan::code(text);
    tokens.first().is_some_and(|it| it.text == "{") && closer(&tokens) == Some(tokens.len() - 1)
}

/// Our error type is what LALRPOP wraps in `ParseError::User { error }`.
pub fn without_wrappers(text: &str) -> String {
    let (tokens, mut edits) = (scan::code(text), Edits::new());
    let mut index = 0;
    while let Some(rest) = tokens.get(index..).filter(|rest| !rest.is_empty()) {
        let Some((length, error)) = wrapper(rest) else {
            index += 1;
            continue;
        };
        edits.push((rest[0].range.start..rest[length - 1].range.end, text[error].to_owned()));
        index += length;
    }
    without_idle_maps(&edited(text, edits))
}

/// How many tokens the wrapper at the start has, and where its error is.
fn wrapper(tokens: &[Token]) -> Option<(usize, Range<usize>)> {
    let path = ["::lalrpop_util::", "lalrpop_util::", ""]
        .iter()
        .find_map(|it| spell(tokens, &format!("{it}ParseError::User")))?;
    let end = path + closer(&tokens[path..]).filter(|_| tokens[path].text == "{")?;
    let inside = &tokens[path + 1..end - usize::from(tokens[end - 1].text == ",")];
    let error = match inside {
        [name] if name.text == "error" => inside,
        [name, colon, error @ ..] if (name.text, colon.text) == ("error", ":") => error,
        _ => return None,
    };
    Some((end + 1, error.first()?.range.start..error.last()?.range.end))
}

/// `.map_err(|e| e)` is what is left of one that only wrapped.
fn without_idle_maps(text: &str) -> String {
    let tokens = scan::code(text);
    let idle = tokens.windows(8).filter_map(|it| {
        let is_idle = matches!(Vec::from_iter(it.iter().map(|it| it.text))[..], [".", "map_err", "(", "|", given, "|", result, ")"] if given == result);
        let before = text[..it[0].range.start].trim_end();
        let start = if before.lines().last()?.contains("//") { it[0].range.start } else { before.len() };
        is_idle.then(|| (start..it[7].range.end, String::new()))
    });
    edited(text, idle.collect())
}

/// The index of the bracket that closes the first token.
fn closer(tokens: &[Token]) -> Option<usize> {
    let mut depth = 0_isize;
    tokens.iter().position(|token| {
        depth += isize::from(["(", "[", "{"].contains(&token.text))
            - isize::from([")", "]", "}"].contains(&token.text));
        depth <= 0
    })
}

fn parse(text: &str, range: &Range<usize>) -> Outcome<Expr> {
    let not_rust = |cause: String| Problem::new(range, format!("this action is not Rust: {cause}"));
    let tokens: TokenStream =
        text.parse().map_err(|_| not_rust("it has a stray character".into()))?;
    if let Some((_, title)) = too_long_to_parse(tokens.clone()) {
        return Err(Problem::new(range, title));
    }
    syn::parse2(tokens).map_err(|error| not_rust(error.to_string()))
}

/// As in a `match`, an action that starts with a block would end there.
fn in_one_piece(text: String) -> String {
    if is_one_statement(&text) { text } else { format!("({text})") }
}

fn is_one_statement(text: &str) -> bool {
    Expr::parse_with_earlier_boundary_rule.parse_str(text).is_ok()
}

/// Makes each expression that can be the value of this one a value and not a `Result`.
fn unwrap_results(expr: &Expr, text: &str, edits: &mut Edits) {
    let mut of_block = |block: &syn::Block| match block.stmts.last() {
        Some(Stmt::Expr(last, None)) => unwrap_results(last, text, edits),
        Some(Stmt::Macro(last)) if last.semi_token.is_none() && !never_ends(&last.mac) => {
            edits.push(before(&last.mac, "return "))
        }
        _ => {}
    };
    match expr {
        Expr::Block(it) if it.label.is_none() => of_block(&it.block),
        Expr::If(it) => {
            of_block(&it.then_branch);
            it.else_branch.iter().for_each(|(_, other)| unwrap_results(other, text, edits));
        }
        Expr::Match(it) => it.arms.iter().for_each(|arm| unwrap_results(&arm.body, text, edits)),
        Expr::Return(_) => {}
        Expr::Macro(it) if never_ends(&it.mac) => {}
        _ => edits.extend(unwrapped(expr, text)),
    }
}

/// `Ok(x)` is `x`. Anything else is returned, as it was, so that its types are inferred as before.
fn unwrapped(expr: &Expr, text: &str) -> Edits {
    let whole = expr.span().byte_range();
    match expr {
        Expr::Call(call)
            if call.args.len() == 1 && &text[call.func.span().byte_range()] == "Ok" =>
        {
            let value = call.args[0].span().byte_range();
            let around = [whole.start..value.start, value.end..whole.end];
            if is_one_statement(&text[value])
                && around.iter().all(|it| !text[it.clone()].contains(['/', '#']))
            {
                return around.map(|range| (range, String::new())).into();
            }
        }
        Expr::MethodCall(call)
            if ["map_err", "ok_or", "ok_or_else"].iter().any(|it| call.method == it) =>
        {
            let mut words =
                scan::code(&text[call.method.span().byte_range().end..whole.end]).into_iter();
            if !words.any(|it| ["into", "from", "default"].contains(&it.text)) {
                return vec![(whole.end..whole.end, "?".into())];
            }
        }
        _ => {}
    }
    vec![before(expr, "return ")]
}

fn before(node: &impl Spanned, text: &str) -> (Range<usize>, String) {
    let start = node.span().byte_range().start;
    (start..start, text.to_owned())
}

fn never_ends(call: &syn::Macro) -> bool {
    is_named(call, &["panic", "todo", "unimplemented", "unreachable"])
}

fn is_named(call: &syn::Macro, names: &[&str]) -> bool {
    call.path.segments.last().is_some_and(|last| names.iter().any(|name| last.ident == name))
}

/// The ways in which an action leaves its function early.
#[derive(Default)]
struct Exits {
    /// They put `Ok` round what each `return` gives.
    returns: Edits,
    /// Whether it leaves by `?` or in a macro, so that it needs a function of its own.
    needs_function: bool,
}

impl Visit<'_> for Exits {
    fn visit_expr_return(&mut self, exit: &syn::ExprReturn) {
        let end = exit.span().byte_range().end;
        match &exit.expr {
            Some(value) => self.returns.extend([before(value, "Ok("), (end..end, ")".into())]),
            None => self.returns.push((end..end, " Ok(())".into())),
        }
        visit::visit_expr_return(self, exit);
    }

    fn visit_expr_try(&mut self, _: &syn::ExprTry) {
        self.needs_function = true;
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        let arguments = call.tokens.to_string();
        self.needs_function |= is_named(call, &["bail", "ensure", "r#try"])
            || scan::code(&arguments).iter().any(|it| it.text == "?" || it.text == "return");
    }

    // These are functions of their own.
    fn visit_expr_closure(&mut self, _: &syn::ExprClosure) {}
    fn visit_expr_async(&mut self, _: &syn::ExprAsync) {}
    fn visit_item(&mut self, _: &syn::Item) {}
}
