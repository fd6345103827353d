//! Says why the levels do not settle the conflicts between operators: a sentence for each reason.

use crate::gaps::{Gaps, operator_level};
use crate::operators::last_token;
use crate::words::{Words, some_of};
use parsegen_core::grammar::{Production, ProductionId, TokenId};
use parsegen_core::util::Set;

pub fn cause(words: Words, gaps: &Gaps) -> String {
    let lacks = lacks(words, gaps);
    let (hiding, missing) = (hiding(words, gaps), sentences(words, &lacks).join(" "));
    let text = match hiding {
        Some(hiding) if gaps.hides_levels(words.grammar) => {
            let also = if missing.is_empty() { "" } else { "That is not all." };
            format!("operators behind a rule. {} {hiding} {also} {missing}", ranked(words, gaps))
        }
        Some(hiding) => format!(
            "missing precedence or associativity. {missing} Levels alone would not do. {hiding}"
        ),
        None => format!("missing precedence or associativity. {missing}"),
    };
    text.trim_end().to_owned()
}

/// What is missing once no rule hides an operator.
#[derive(Default)]
struct Lacks {
    /// Tokens that start an operator of which nothing is said.
    bare: Set<TokenId>,
    /// Tokens with no level that start an operator which has one.
    left_out: Set<TokenId>,
    /// Other tokens with no level, which are the last of an operator.
    last: Set<TokenId>,
    /// Alternatives with no token.
    blank: Set<String>,
    /// Alternatives whose `#[prec]` names something with no level.
    misnamed: Set<String>,
    /// Tokens that tie on a level with no associativity.
    tied: Set<TokenId>,
}

fn lacks(words: Words, gaps: &Gaps) -> Lacks {
    let (grammar, operators) = (&gaps.grammar, gaps.operators());
    let mut lacks = Lacks::default();
    let mut unranked = Set::default();
    for &contest in &gaps.contests {
        let ending = grammar.productions[contest.production].level;
        match grammar.tokens[contest.token].level {
            Some(level) if ending == Some(level) => _ = lacks.tied.insert(contest.token),
            Some(_) => {}
            None if operator_level(&operators, contest).is_some() => {
                lacks.left_out.insert(contest.token);
            }
            None => _ = lacks.bare.insert(contest.token),
        }
        unranked.extend(ending.is_none().then_some(contest.production));
    }
    for id in unranked {
        let production = &grammar.productions[id];
        let has_prec = words.written.alternative(production.alternative).precedence.is_some();
        let alternative = words.alternative(production.alternative);
        match last_token(grammar, production) {
            Some(last) if lacks.bare.contains(&last) => {}
            _ if has_prec => _ = lacks.misnamed.insert(alternative),
            Some(last) => _ = lacks.last.insert(last),
            None if is_hidden(words, gaps, production) => {}
            None => _ = lacks.blank.insert(alternative),
        }
    }
    lacks
}

fn is_hidden(words: Words, gaps: &Gaps, production: &Production) -> bool {
    gaps.hidden.keys().any(|&id| words.grammar.productions[id].place == production.place)
}

fn sentences(words: Words, lacks: &Lacks) -> Vec<String> {
    let Lacks { bare, left_out, last, blank, misnamed, tied } = lacks;
    let tokens = |set: &Set<TokenId>| words.tokens(&Vec::from_iter(set.iter().copied()));
    let listed = |set: &Set<String>| some_of(set.iter().cloned().collect());
    let (prec, precedence) =
        if words.is_macro() { ("#[prec]", "precedence") } else { ("%prec", "%precedence") };
    let unsaid =
        format!("Nothing says how tightly {} {}", tokens(bare), agree(bare, "binds", "bind"));
    if words.written.levels.is_empty() {
        return vec![format!("{unsaid}, or whether operators group to the left or to the right.")];
    }
    let mut sentences = Vec::new();
    if !bare.is_empty() {
        sentences.push(format!("{unsaid}."));
    }
    if !left_out.is_empty() {
        sentences.push(format!(
            "{} {} on no level, although {}. The parser weighs the alternative that could end \
             against the next token, and {prec} gives no level to a token.",
            tokens(left_out),
            agree(left_out, "is", "are"),
            agree(left_out, "its alternative is", "their alternatives are"),
        ));
    }
    if !last.is_empty() {
        let (names, has) = (tokens(last), agree(last, "has", "have"));
        sentences.push(format!(
            "An alternative has the level of its last token, and {names} {has} none."
        ));
    }
    if !blank.is_empty() {
        let has = agree(blank, "has", "have");
        sentences.push(format!("{} {has} no token to take a level from.", listed(blank)));
    }
    if !misnamed.is_empty() {
        sentences.push(format!("The {prec} of {} names no level.", listed(misnamed)));
    }
    if !tied.is_empty() {
        sentences.push(format!(
            "{} {} a level, but `{precedence}` does not say whether operators group to the left or \
             to the right.",
            tokens(tied),
            agree(tied, "has", "have"),
        ));
    }
    sentences
}

/// Names the hidden operators that have levels.
fn ranked(words: Words, gaps: &Gaps) -> String {
    let grammar = words.grammar;
    let mut tokens = Set::default();
    for &id in gaps.hidden.values().flat_map(|hidden| &hidden.operators) {
        let own = grammar.productions[id].symbols.iter().filter_map(|symbol| symbol.token());
        tokens.extend(own.filter(|&token| grammar.tokens[token].level.is_some()));
    }
    if tokens.is_empty() {
        return "Their levels do not count there.".to_owned();
    }
    let levels = agree(&tokens, "has a level, but it does", "have levels, but they do");
    format!("{} {levels} not count there.", words.tokens(&Vec::from_iter(tokens)))
}

/// Names the alternatives whose operators are behind rules, and those rules.
fn hiding(words: Words, gaps: &Gaps) -> Option<String> {
    let alternative =
        |&id: &ProductionId| words.alternative(words.grammar.productions[id].alternative);
    let alternatives: Set<_> = gaps.hidden.keys().map(alternative).collect();
    let rules = gaps.hidden.values().flat_map(|hidden| &hidden.rules);
    let rules: Set<_> =
        rules.map(|&it| format!("`{}`", words.written.rules[it].name.text)).collect();
    let has =
        agree(&alternatives, "has no token of its own: its", "have no tokens of their own: their");
    (!rules.is_empty()).then(|| {
        format!(
            "An alternative takes its level from its last token, and {} {has} operators are inside {}.",
            some_of(Vec::from_iter(alternatives)),
            some_of(Vec::from_iter(rules)),
        )
    })
}

/// The words that agree in number with the subjects.
fn agree<T>(subjects: &Set<T>, one: &'static str, several: &'static str) -> &'static str {
    if subjects.len() == 1 { one } else { several }
}
