//! The edits that a message offers. Each is tried first, by building the edited grammar.

use parsegen_core::diagnostic::Diagnostics;
use parsegen_core::grammar::{Token, TokenId};
use parsegen_core::util::Map;
use parsegen_core::util::text::listing;
use parsegen_core::written::{
    self, AlternativeId, Case, Expr, ExprKind, Lexing, Literal, Matcher, ModeChange,
};

use super::checker::Checker;
use super::ties;
use crate::lexer::{Lexeme, LexemeId, modes};

/// The trials for one grammar may build this many productions between them, or else two grammars.
const MAX_TRIED_PRODUCTIONS: usize = 6000;

/// The name that a bare literal gets when it becomes a pattern.
const NEW_NAME: &str = "NEW";

#[derive(Clone, PartialEq)]
pub enum Remedy {
    Contextual(Vec<TokenId>),
    /// Declares each token in a mode.
    Declare(Vec<(TokenId, usize)>),
    /// Lets an opening bracket enter the mode that it is in, so that its closer has one to leave.
    Push(TokenId, usize),
    /// Lets the mode extend the main one.
    Extend(usize),
    LineStart(LexemeId),
    /// Gives a skip another pattern.
    Narrow(LexemeId, String),
    AddSkip(&'static str),
    /// Writes an exact literal with `i`.
    IgnoreCase(TokenId),
    /// Takes a literal for a pattern.
    Raw(LexemeId),
    /// Has the parser read on from a soft keyword.
    Fork(TokenId),
    /// Lets an alternative take the keyword where it takes the name.
    AlsoKeyword {
        alternative: AlternativeId,
        keyword: TokenId,
        name: TokenId,
    },
}

/// How many more remedies may be tried.
pub struct Trials(usize);

impl Trials {
    pub fn new(checker: &Checker) -> Self {
        Self((MAX_TRIED_PRODUCTIONS / checker.grammar.productions.len()).clamp(2, 40))
    }

    /// Whether the edited grammar builds, and passes the test.
    pub fn run(
        &mut self,
        checker: &Checker,
        remedy: &Remedy,
        test: &dyn Fn(&Checker) -> bool,
    ) -> bool {
        let Some(left) = self.0.checked_sub(1) else { return false };
        self.0 = left;
        let (edited, mut diagnostics) = (remedy.applied(checker), Diagnostics::default());
        let compiled =
            crate::build(&edited, &mut diagnostics).filter(|_| !diagnostics.has_errors());
        let checker =
            compiled.as_ref().and_then(|it| Checker::new(&edited, it, checker.is_allowed));
        checker.is_some_and(|it| it.has_parser() && ties::find(&it).is_empty() && test(&it))
    }
}

impl Remedy {
    pub fn help(&self, Checker { written, grammar, lexer, .. }: &Checker) -> String {
        let name = |token: TokenId| &grammar.tokens[token].name;
        let is_bare = |token: TokenId| grammar.tokens[token].declarations.is_empty();
        match self {
            Self::Contextual(tokens) => {
                let edit = |&token: &TokenId| match is_bare(token) {
                    true => format!("add `#[contextual] token {};`", name(token)),
                    false => format!("put `#[contextual]` before `token {}`", name(token)),
                };
                let edits = listing(&Vec::from_iter(tokens.iter().map(edit)), "and");
                let which = if tokens.len() == 1 { "it" } else { "each" };
                format!("{edits}, so that {which} is matched only where the parser can take it")
            }
            Self::Declare(tokens) => {
                let mut by_mode: Map<usize, Vec<String>> = Map::default();
                for &(token, mode) in tokens {
                    by_mode.entry(mode).or_default().push(format!("`token {}`", name(token)));
                }
                let edit = |(mode, all): (usize, Vec<String>)| {
                    format!("{} in {}", listing(&all, "and"), mode_name(written, mode))
                };
                let edits = Vec::from_iter(by_mode.into_iter().map(edit)).join(", and ");
                match tokens.iter().any(|it| is_bare(it.0)) {
                    true => {
                        format!("declare {edits}, and also outside if the main mode still needs it")
                    }
                    false => format!("declare {edits} too"),
                }
            }
            Self::Push(token, mode) => {
                let (mode, name) = (modes::name(written, *mode), name(*token));
                format!(
                    "declare `#[push({mode})] token {name};`, so that the `#[pop]` that closes it comes back to that mode"
                )
            }
            Self::Extend(mode) => {
                let mode = modes::name(written, *mode);
                format!(
                    "write `mode {mode}: main`, which gives it all tokens and skips of the main mode"
                )
            }
            Self::LineStart(skip) => format!(
                "put `#[line_start]` before {}, if it is meant only for the first column",
                lexer.lexemes[*skip].name
            ),
            Self::Narrow(_, pattern) => format!("leave that to the token: `skip r\"{pattern}\";`"),
            Self::AddSkip(pattern) => format!("add `skip r\"{pattern}\";`"),
            Self::IgnoreCase(token) => format!("write `{}i` here too", name(*token)),
            Self::Raw(id) => {
                let lexeme = &lexer.lexemes[*id];
                let text = literal_of(written, lexeme);
                let hashes = if text.contains('"') { "#" } else { "" };
                let raw = format!("r{hashes}\"{text}\"{hashes}");
                match lexeme.token.is_some_and(|token| name(token).starts_with('"')) {
                    true => {
                        format!("a pattern needs a name and an `r`: `token {NEW_NAME} = {raw};`")
                    }
                    false => format!("a pattern is a raw string: `{raw}`"),
                }
            }
            Self::Fork(keyword) => {
                let (keyword, own) =
                    (name(*keyword), grammar.tokens[*keyword].fallback.map_or("", |it| name(it)));
                format!(
                    "declare it as `#[fork] soft {keyword} as {own};`, so that the parser reads on until only one fits"
                )
            }
            Self::AlsoKeyword { alternative, keyword, name: own } => {
                let (old, keyword, own) =
                    (written.alternative(*alternative), name(*keyword), name(*own));
                let rule = &written.rules[alternative.rule].name.text;
                format!(
                    "in `{old}` of the rule `{rule}`, write `({keyword} | {own})` for each `{own}`"
                )
            }
        }
    }

    fn applied(&self, Checker { written, grammar, lexer, .. }: &Checker) -> written::Grammar {
        let mut edited = (*written).clone();
        let skip =
            |id: LexemeId| written.skips.iter().position(|it| it.place == lexer.lexemes[id].place);
        let bare = |token: TokenId| written::Token {
            matcher: grammar.tokens[token].literal.clone().map(Matcher::Literal),
            ..written::Token::default()
        };
        // The declarations of a token, of which a bare literal now gets one.
        let declare = |edited: &mut written::Grammar, token: TokenId| {
            let mut indices = grammar.tokens[token].declarations.clone();
            if indices.is_empty() {
                let own = bare(token);
                let known = edited
                    .tokens
                    .iter()
                    .position(|it| it.name.is_none() && it.matcher == own.matcher);
                indices.push(known.unwrap_or(edited.tokens.len()));
                edited.tokens.extend(known.is_none().then_some(own));
            }
            indices
        };
        match self {
            Self::Contextual(tokens) => {
                for &token in tokens {
                    for index in declare(&mut edited, token) {
                        edited.tokens[index].lexing.is_contextual = true;
                    }
                }
            }
            Self::Declare(tokens) => {
                for &(token, mode) in tokens {
                    let first = declare(&mut edited, token)[0];
                    let written::Token { name, matcher, .. } = edited.tokens[first].clone();
                    let mode = (mode > 0).then(|| modes::name(written, mode).to_owned());
                    let lexing = Lexing { mode, ..Lexing::default() };
                    edited.tokens.push(written::Token { name, matcher, lexing, ..<_>::default() });
                }
            }
            Self::Push(token, mode) => {
                let text = modes::name(written, *mode).to_owned();
                for index in declare(&mut edited, *token) {
                    let lexing = &mut edited.tokens[index].lexing;
                    if lexing.mode.as_deref().unwrap_or(written::MAIN_MODE) == text {
                        lexing.change = Some(ModeChange::Push(written::Name {
                            text: text.clone(),
                            place: written.place,
                        }));
                    }
                }
            }
            Self::Extend(mode) => {
                let main =
                    written::Name { text: written::MAIN_MODE.to_owned(), place: written.place };
                edited.modes[mode - 1].parent = Some(main);
            }
            Self::LineStart(id) => {
                skip(*id).into_iter().for_each(|it| edited.skips[it].lexing.is_line_start = true)
            }
            Self::Narrow(id, pattern) => {
                let matcher = Matcher::Pattern(pattern.clone(), written.place);
                skip(*id).into_iter().for_each(|it| edited.skips[it].matcher = matcher.clone());
            }
            Self::AddSkip(pattern) => edited.skips.push(written::Skip {
                name: None,
                place: written.place,
                matcher: Matcher::Pattern((*pattern).to_owned(), written.place),
                lexing: Lexing::default(),
                display: None,
            }),
            Self::IgnoreCase(token) => {
                let text = grammar.tokens[*token].literal.as_ref().map_or("", |it| &it.text);
                let new = ExprKind::Literal(Literal { text: text.to_owned(), case: Case::Ignored });
                replace(all_exprs(&mut edited), &grammar.tokens[*token].name, &new);
            }
            Self::Raw(id) => {
                let lexeme = &lexer.lexemes[*id];
                let text = literal_of(written, lexeme);
                let pattern = Matcher::Pattern(text.to_owned(), lexeme.place);
                skip(*id).into_iter().for_each(|it| edited.skips[it].matcher = pattern.clone());
                if let Some(token) = lexeme.token {
                    for index in declare(&mut edited, token) {
                        edited.tokens[index].matcher = Some(pattern.clone());
                        let name =
                            edited.tokens[index].name.get_or_insert_with(|| NEW_NAME.to_owned());
                        let new = ExprKind::Name(name.clone(), Vec::new());
                        replace(all_exprs(&mut edited), &format!("{text:?}"), &new);
                    }
                }
            }
            Self::Fork(keyword) => {
                for index in 0..written.softs.len() {
                    let is_own = |it: &mut Expr| declares(it, &grammar.tokens[*keyword]);
                    let keywords = edited.softs[index].keywords.extract_if(.., is_own).collect();
                    let fallback = written.softs[index].fallback.clone();
                    edited.softs.push(written::Soft { keywords, fallback, is_fork: true });
                }
                edited.softs.retain(|soft| !soft.keywords.is_empty());
            }
            Self::AlsoKeyword { alternative: AlternativeId { rule, index }, keyword, name } => {
                let spelled = |token: TokenId| match &grammar.tokens[token].literal {
                    Some(literal) => {
                        Expr { place: written.place, kind: ExprKind::Literal(literal.clone()) }
                    }
                    None => Expr::name(written.place, &grammar.tokens[token].name),
                };
                let new = ExprKind::Group(vec![vec![spelled(*keyword)], vec![spelled(*name)]]);
                let parts = edited.rules[*rule].alternatives[*index].parts.iter_mut();
                replace(
                    parts.map(|part| &mut part.expr).collect(),
                    &grammar.tokens[*name].name,
                    &new,
                );
            }
        }
        edited
    }
}

/// Whether a member of a declaration is this token.
pub fn declares(member: &Expr, token: &Token) -> bool {
    match &member.kind {
        ExprKind::Literal(literal) => Some(literal) == token.literal.as_ref(),
        _ => member.to_string() == token.name,
    }
}

pub fn mode_name(written: &written::Grammar, mode: usize) -> String {
    match mode {
        0 => "the main mode".to_owned(),
        _ => format!("the mode `{}`", modes::name(written, mode)),
    }
}

/// The text of a token's or a skip's literal. It is empty for a pattern.
pub fn literal_of<'a>(written: &'a written::Grammar, lexeme: &'a Lexeme) -> &'a str {
    let of_skip = written.skips.iter().find_map(|skip| match &skip.matcher {
        Matcher::Literal(literal) if skip.place == lexeme.place => Some(literal),
        _ => None,
    });
    lexeme.literal.as_ref().or(of_skip).map_or("", |literal| &literal.text)
}

fn all_exprs(written: &mut written::Grammar) -> Vec<&mut Expr> {
    let alternatives = written.rules.iter_mut().flat_map(|rule| &mut rule.alternatives);
    let parts = alternatives.flat_map(|it| &mut it.parts).map(|part| &mut part.expr);
    parts.chain(written.levels.iter_mut().flat_map(|level| &mut level.members)).collect()
}

/// Replaces each literal or name that is spelled `old`.
fn replace(mut pending: Vec<&mut Expr>, old: &str, new: &ExprKind) {
    while let Some(expr) = pending.pop() {
        if matches!(expr.kind, ExprKind::Literal(_) | ExprKind::Name(..)) && expr.to_string() == old
        {
            expr.kind = new.clone();
            continue;
        }
        match &mut expr.kind {
            ExprKind::Literal(_) => {}
            ExprKind::Name(_, arguments) => pending.extend(arguments),
            ExprKind::Repeat(inner, _) | ExprKind::Flagged(inner, _) => pending.push(inner),
            ExprKind::Group(branches) => pending.extend(branches.iter_mut().flatten()),
        }
    }
}
