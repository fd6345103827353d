//! Lists what the lexer has to match: the tokens that the grammar uses, and the skips.

use parsegen_core::diagnostic::Place;
use parsegen_core::grammar::{Grammar, TokenId};
use parsegen_core::util::define_id;
use parsegen_core::written::{self, Case, CodeId, Lexing, Literal, Matcher};
use parsegen_runtime::__private::format::ModeChange;
use regex_syntax::hir::Hir;

use super::Patterns;

define_id!(LexemeId);

#[derive(Debug)]
pub struct Lexeme {
    pub place: Place,
    /// What messages about the grammar call it.
    pub name: String,
    /// What syntax errors call it.
    pub display: String,
    /// `None` for a skip.
    pub token: Option<TokenId>,
    pub hir: Hir,
    /// If it is a token's literal.
    pub literal: Option<Literal>,
    pub precision: Precision,
    /// 0 is the main mode, and the written modes follow.
    pub mode: usize,
    pub change: ModeChange,
    pub hook: Option<CodeId>,
    pub priority: i32,
    /// What the runtime's scan returns for it: its token's number if there is nothing more to do,
    /// and otherwise a number past those.
    pub outcome: u32,
}

/// How closely a lexeme's text is spelled out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precision {
    Pattern,
    AnyCase,
    Exact,
}

impl Lexeme {
    /// Of matches of equal length, the highest wins. A skip's precision counts only between skips
    /// of one rank, so that a priority can put a token before it.
    pub fn rank(&self) -> (Precision, i32) {
        (if self.token.is_some() { self.precision } else { Precision::Pattern }, self.priority)
    }

    /// Whether there is nothing to do for it but go on.
    pub fn is_plain(&self) -> bool {
        self.change == ModeChange::Stay && self.hook.is_none()
    }
}

pub fn gather(written: &written::Grammar, grammar: &Grammar, patterns: &Patterns) -> Vec<Lexeme> {
    let mode_named = |name: &str| {
        written.modes.iter().position(|mode| mode.name.text == name).map_or(0, |at| at + 1)
    };
    let lexeme = |place, matcher: &Matcher, lexing: &Lexing| Lexeme {
        place,
        name: String::new(),
        display: "comment".to_owned(),
        token: None,
        hir: patterns.hir(matcher),
        literal: None,
        precision: match matcher {
            Matcher::Pattern(..) => Precision::Pattern,
            Matcher::Literal(Literal { case: Case::Ignored, .. }) => Precision::AnyCase,
            Matcher::Literal(_) => Precision::Exact,
        },
        mode: lexing.mode.as_deref().map_or(0, mode_named),
        change: match &lexing.change {
            None => ModeChange::Stay,
            Some(written::ModeChange::Push(mode)) => {
                ModeChange::Push(mode_named(&mode.text) as u32)
            }
            Some(written::ModeChange::Switch(mode)) => {
                ModeChange::Switch(mode_named(&mode.text) as u32)
            }
            Some(written::ModeChange::Pop) => ModeChange::Pop,
        },
        hook: lexing.hook,
        priority: lexing.priority,
        outcome: 0,
    };

    let mut lexemes = Vec::new();
    for id in grammar.token_ids() {
        let token = &grammar.tokens[id];
        let mut add = |place, matcher: &Matcher, lexing: &Lexing| {
            lexemes.push(Lexeme {
                name: if token.name.starts_with('"') {
                    token.name.clone()
                } else {
                    format!("`{}`", token.name)
                },
                display: token.display.clone(),
                token: Some(id),
                literal: if let Matcher::Literal(literal) = matcher {
                    Some(literal.clone())
                } else {
                    None
                },
                ..lexeme(place, matcher, lexing)
            });
        };
        for declared in token.declarations.iter().map(|&index| &written.tokens[index]) {
            declared
                .matcher
                .iter()
                .for_each(|matcher| add(declared.place, matcher, &declared.lexing));
        }
        if let (Some(literal), []) = (&token.literal, &token.declarations[..]) {
            add(token.place, &Matcher::Literal(literal.clone()), &Lexing::default());
        }
    }
    for skip in &written.skips {
        let mut lexeme = lexeme(skip.place, &skip.matcher, &skip.lexing);
        lexeme.name = match &skip.matcher {
            Matcher::Literal(literal) => format!("`skip {literal}`"),
            Matcher::Pattern(pattern, _) => format!("`skip r\"{pattern}\"`"),
        };
        lexeme.display = skip.display.clone().unwrap_or(lexeme.display);
        lexemes.push(lexeme);
    }

    // The number of tokens itself stands for text that is no token.
    let mut special = grammar.tokens.len() as u32;
    for lexeme in &mut lexemes {
        lexeme.outcome =
            lexeme.token.filter(|_| lexeme.is_plain()).map(|token| token.0).unwrap_or_else(|| {
                special += 1;
                special
            });
    }
    lexemes
}
