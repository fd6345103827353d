//! Lists what the lexer has to match: the tokens that the grammar uses, and the skips.

use parsegen_core::diagnostic::Place;
use parsegen_core::grammar::{Grammar, TokenId};
use parsegen_core::util::{Map, define_id};
use parsegen_core::written::{self, Case, Hook, Lexing, LineEnd, Literal, Matcher};
use parsegen_runtime::__private::format::ModeChange;
use regex_syntax::hir::{Class, Hir, HirKind};

use super::{Patterns, modes};

define_id!(LexemeId);

#[derive(Clone, Debug)]
pub struct Lexeme {
    pub place: Place,
    /// What messages about the grammar call it.
    pub name: String,
    /// What syntax errors call it.
    pub display: String,
    /// `None` for a skip.
    pub token: Option<TokenId>,
    /// For a skip, its index among those that were written.
    pub skip: Option<usize>,
    pub hir: Hir,
    /// If it is a token's literal.
    pub literal: Option<Literal>,
    pub precision: Precision,
    /// 0 is the main mode, and the written modes follow.
    pub mode: usize,
    /// Whether it is in its mode only because that extends another.
    pub is_inherited: bool,
    pub change: ModeChange,
    pub hook: Option<Hook>,
    pub priority: i32,
    pub is_contextual: bool,
    pub is_line_start: bool,
    /// What must not follow it.
    pub veto: Option<Hir>,
    pub line_end: LineEnd,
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

    /// A total order that agrees with [`Self::rank`]. A tie goes to the contextual one.
    pub fn order(&self) -> (Precision, i32, bool, Precision) {
        (self.rank().0, self.priority, self.is_contextual, self.precision)
    }

    /// Whether it matches only on a condition, and so has an automaton of its own.
    pub fn is_rival(&self) -> bool {
        self.is_contextual || self.is_line_start || self.veto.is_some()
    }

    /// Its token, if the parser alone decides whether a match counts, and that is all there is to do.
    pub fn plain_contextual_token(&self) -> Option<TokenId> {
        self.token.filter(|token| {
            token.0 == self.outcome
                && self.is_contextual
                && !self.is_line_start
                && self.veto.is_none()
        })
    }

    /// The bytes that a match may start with. For characters past ASCII there may be too many.
    pub fn first_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        add_first_bytes(&self.hir, &mut bytes);
        bytes
    }

    /// Whether there is nothing to do for it but go on.
    pub fn is_plain(&self) -> bool {
        self.change == ModeChange::Stay && self.hook.is_none()
    }
}

fn add_first_bytes(hir: &Hir, bytes: &mut Vec<u8>) {
    match hir.kind() {
        HirKind::Literal(literal) => bytes.extend(literal.0.first()),
        HirKind::Class(Class::Bytes(class)) => {
            bytes.extend(class.iter().flat_map(|it| it.start()..=it.end()))
        }
        HirKind::Class(Class::Unicode(class)) => {
            let ascii = class.iter().take_while(|it| it.start().is_ascii());
            bytes.extend(ascii.flat_map(|it| it.start() as u8..=it.end().min('\x7f') as u8));
            bytes.extend((0x80..=u8::MAX).filter(|_| !class.is_ascii()));
        }
        HirKind::Concat(parts) => {
            let solid = parts.iter().position(|part| part.properties().minimum_len() != Some(0));
            parts[..=solid.unwrap_or(parts.len() - 1)]
                .iter()
                .for_each(|it| add_first_bytes(it, bytes));
        }
        other => other.subs().iter().for_each(|it| add_first_bytes(it, bytes)),
    }
}

pub fn gather(written: &written::Grammar, grammar: &Grammar, patterns: &Patterns) -> Vec<Lexeme> {
    let lexeme = |place, matcher: &Matcher, lexing: &Lexing| Lexeme {
        place,
        name: String::new(),
        display: "comment".to_owned(),
        token: None,
        skip: None,
        hir: patterns.hir(matcher),
        literal: None,
        precision: match matcher {
            Matcher::Pattern(..) => Precision::Pattern,
            Matcher::Literal(Literal { case: Case::Ignored, .. }) => Precision::AnyCase,
            Matcher::Literal(_) => Precision::Exact,
        },
        mode: lexing.mode.as_deref().map_or(0, |name| modes::number(written, name)),
        is_inherited: false,
        change: modes::change(written, lexing.change.as_ref()),
        hook: lexing.hook,
        priority: lexing.priority,
        is_contextual: lexing.is_contextual,
        is_line_start: lexing.is_line_start,
        veto: lexing.not_before.as_ref().map(|matcher| patterns.hir(matcher)),
        line_end: lexing.line_end,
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
    for (index, skip) in written.skips.iter().enumerate() {
        let mut lexeme = lexeme(skip.place, &skip.matcher, &skip.lexing);
        lexeme.skip = Some(index);
        lexeme.name = match &skip.matcher {
            Matcher::Literal(literal) => format!("`skip {literal}`"),
            Matcher::Pattern(pattern, _) => format!("`skip r\"{pattern}\"`"),
        };
        lexeme.display = skip.display.clone().unwrap_or(lexeme.display);
        lexemes.push(lexeme);
    }

    inherit(written, &mut lexemes);
    number_outcomes(grammar, &mut lexemes);
    lexemes
}

/// Gives each mode the lexemes of those that it extends, but for the tokens and skips that it has
/// declared again.
fn inherit(written: &written::Grammar, lexemes: &mut Vec<Lexeme>) {
    let own = lexemes.len();
    for mode in 1..=written.modes.len() {
        let parent = |&mode: &usize| modes::parent(written, mode);
        for ancestor in std::iter::successors(parent(&mode), parent) {
            let known: Vec<&String> =
                lexemes.iter().filter(|it| it.mode == mode).map(|it| &it.name).collect();
            let new = lexemes[..own]
                .iter()
                .filter(|it| it.mode == ancestor && !known.contains(&&it.name));
            let copies: Vec<_> =
                new.map(|it| Lexeme { mode, is_inherited: true, ..it.clone() }).collect();
            lexemes.extend(copies);
        }
    }
}

fn number_outcomes(grammar: &Grammar, lexemes: &mut [Lexeme]) {
    // The runtime ranks rivals by their outcomes, so lexemes that share one must rank alike.
    let (has_rivals, mut orders) = (lexemes.iter().any(Lexeme::is_rival), Map::default());
    // The number of tokens itself stands for text that is no token.
    let mut special = grammar.tokens.len() as u32;
    for lexeme in lexemes {
        let order = has_rivals.then(|| lexeme.order());
        lexeme.outcome = match lexeme.token.filter(|_| lexeme.is_plain()) {
            Some(token) if *orders.entry(token).or_insert(order) == order => token.0,
            _ => {
                special += 1;
                special
            }
        };
    }
}
