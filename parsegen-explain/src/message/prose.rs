//! What each cause means, and the general advice for it.

use super::precedence;
use crate::cause::opener;
use crate::clash::Site;
use crate::group::has_optional_end;
use crate::words::{Words, is_midrule};
use crate::{Case, Cause, Conflict, Effect, Example, Fix, Kind, Standing, ladders, outline};
use parsegen_core::analysis::Analysis;
use parsegen_core::grammar::{ProductionId, TokenId};
use parsegen_core::method::Table;
use parsegen_core::util::Set;
use parsegen_core::util::text::{counted, listing};

pub fn cause(words: Words, analysis: &Analysis, case: Case) -> String {
    let Case { group, conflict, cause, gaps } = case;
    let (grammar, clash) = (words.grammar, &group.clashes[0]);
    let next = conflict.token.map(|token| words.token(token)).unwrap_or_default();
    let (method, culprit) = (words.written.method.title(), &grammar.productions[clash.culprit()]);
    let rule = match grammar.rules[culprit.rule].kind.is_helper() {
        true => words.helper(culprit.rule, culprit.alternative),
        false => words.rule(culprit.rule),
    };
    let parses = conflict.example.as_ref().map_or(&[][..], Example::parses);
    let text = match cause {
        Cause::Precedence | Cause::HiddenOperators => {
            precedence::cause(words, gaps.expect("a group of operators has its gaps"))
        }
        Cause::DanglingElse => {
            let opener = opener(grammar, &parses[0]).map_or(rule, |token| words.token(token));
            format!(
                "a dangling else. The {next} can belong to the inner {opener} or to the outer one."
            )
        }
        Cause::Ambiguity if parses[0].caption == parses[1].caption => {
            "the parts of this alternative can match the same text in two ways.".to_owned()
        }
        Cause::Ambiguity => format!(
            "the rules allow both parses, so no algorithm and no lookahead can choose.{}",
            parting(words, conflict)
        ),
        Cause::EarlyDecision => {
            let rule = words.rule_of(empty_side(words, case));
            format!(
                "an empty part forces an early decision. The parser must settle on {rule} before it \
                 reads {next}, and only what comes later shows whether that is right."
            )
        }
        Cause::Lookahead => format!(
            "more lookahead is needed. The parser sees only {next} when it must choose, and what \
             tells the inputs apart comes later."
        ),
        Cause::NoLookahead => {
            format!("{method} must choose without looking at the next token, which would tell.")
        }
        Cause::FollowSets => format!(
            "a shortcut of {method}, not a fault of the grammar. It considers ending a rule before \
             any token that follows that rule anywhere (its FOLLOW set), but here {next} cannot \
             come after {}.",
            if conflict.kind == Kind::ShiftReduce { &rule } else { "both" }
        ),
        Cause::MergedStates => format!(
            "a shortcut of {method}, not a fault of the grammar. To keep its tables small it merges \
             contexts that look alike, and so forgets the earlier text that would tell."
        ),
        Cause::LeftRecursion => format!(
            "left recursion. {method} works from the top down, so it cannot parse a rule that starts \
             with itself: {}.",
            cycle(words, analysis, case)
        ),
        Cause::CommonPrefix => format!(
            "a common prefix. {method} must choose by the first token alone, and {next} fits both."
        ),
        Cause::FollowOverlap => format!(
            "{next} can both belong to {rule} and come after it (its FIRST and FOLLOW sets \
             overlap), so {method} cannot tell where it ends."
        ),
        Cause::Relations => {
            "a limit of operator precedence, not a fault of the grammar. It chooses by just two \
             tokens, the last one read and the next, and these two call for different moves in \
             different places."
                .to_owned()
        }
    };
    let tie = match group.standing() {
        Standing::Tied => " A fork does not settle that, since both readings weigh the same.",
        Standing::Counted => "",
    };
    let ladder = ladders::source(analysis, case).map_or(String::new(), |id| {
        let alternative = words.alternative(grammar.productions[id].alternative);
        format!(" Each level of operator rules has this choice, because {next} can follow {alternative}.")
    });
    format!("cause: {text}{tie}{ladder}{}{}", relations(words, analysis, case), extent(words, case))
}

/// What to try by hand, where no fix both works and keeps every input.
pub fn advice(words: Words, analysis: &Analysis, case: Case, fixes: &[Fix]) -> Option<String> {
    let source = ladders::source(analysis, case);
    let ending = source.unwrap_or(case.group.clashes[0].culprit());
    if case.cause == Cause::Ambiguity && has_optional_end(words.written, words.grammar, ending) {
        return Some(
            r#"to have a line break stand for the ";", declare `token END = implied(newline, "}");` and write `(";" | END)` for each `";"?`"#
                .to_owned(),
        );
    }
    if let Some(id) = source {
        return Some(format!(
            "by hand, end {} with a token. Or, if it is an expression itself, move it to the loosest of the \
             operator rules",
            words.alternative(words.grammar.productions[id].alternative)
        ));
    }
    // Between operators, an input is lost where `nonassoc` asks for that.
    let is_mended = fixes.iter().any(|fix| fix.effect != Effect::Narrows || case.gaps.is_some());
    let has_action = (case.group.clashes[0].sides.into_iter().flatten())
        .any(|id| is_midrule(&words.grammar.rules[words.grammar.productions[id].rule].name));
    let advice = match case.cause {
        Cause::LeftRecursion if words.is_macro() => {
            r#"by hand, make it a repetition: `a { a "+" b, b }` becomes `a { b ("+" b)* }`"#
        }
        _ if is_mended => return None,
        _ if has_action => "move the action further on, past the text that tells the inputs apart",
        Cause::Precedence => "give each level of precedence a rule of its own",
        Cause::HiddenOperators => "write each operator in an alternative of its own",
        Cause::DanglingElse | Cause::Ambiguity => {
            "change the rules so that only one of these parses is left, or add a token that marks \
             which is meant"
        }
        Cause::EarlyDecision | Cause::Lookahead | Cause::FollowOverlap if words.is_macro() => {
            "put #[fork] before one of the two alternatives, under an LR algorithm. Or let one rule match \
             what the inputs share, and tell them apart in an action"
        }
        Cause::EarlyDecision | Cause::Lookahead | Cause::FollowOverlap => {
            "let one rule match what the inputs share, and tell them apart afterwards. Or have the parser \
             read on, with --algorithm glr"
        }
        Cause::CommonPrefix => "write the shared beginning once, and choose after it",
        Cause::LeftRecursion => "turn the left recursion into right recursion",
        Cause::NoLookahead | Cause::FollowSets | Cause::MergedStates | Cause::Relations => {
            "choose a stronger algorithm"
        }
    };
    Some(advice.to_owned())
}

/// The alternatives that overlap, which may lie far above those that the conflict is in.
fn parting(words: Words, conflict: &Conflict) -> String {
    let Some(Example::Ambiguous(parses)) = &conflict.example else { return String::new() };
    let [a, b] = outline::parting(parses).map(|id| &words.grammar.productions[id]);
    let is_news = [a, b].iter().any(|production| !conflict.places.contains(&production.place));
    if a.place == b.place || !is_news {
        return String::new();
    }
    let [first, second] = [a, b].map(|production| words.alternative(production.alternative));
    format!(" The same {} can be {first} or {second}.", words.rule(a.rule))
}

/// The clash in the textbook's signs.
fn relations(words: Words, analysis: &Analysis, case: Case) -> String {
    let (Table::Operator(table), Some(clash)) = (&analysis.table, &case.group.clashes[0].relations)
    else {
        return String::new();
    };
    let [left, right] = [clash.left, clash.right].map(|role| table.roles.name(words.grammar, role));
    let signs = clash.reasons.iter().map(|it| format!("`{left} {} {right}`", it.relation.sign()));
    format!(" The relations {} clash.", listing(&Vec::from_iter(signs), "and"))
}

/// How many conflicts share the cause, and on which other tokens.
fn extent(words: Words, Case { group, conflict, cause, gaps }: Case) -> String {
    let others: Vec<TokenId> =
        group.tokens().into_iter().filter(|&token| Some(token) != conflict.token).collect();
    match group.clashes.len() {
        1 => String::new(),
        count if cause == Cause::LeftRecursion => {
            let kinds: Set<_> = group.clashes[1..].iter().map(|clash| clash.kind.title()).collect();
            let kinds = listing(&Vec::from_iter(kinds), "and");
            format!(" It also causes {}.", counted(count - 1, &format!("{kinds} conflict")))
        }
        count if others.is_empty() || gaps.is_some() => {
            format!(" This accounts for {count} conflicts.")
        }
        count => {
            format!(" This accounts for {count} conflicts, also on {}.", words.tokens(&others))
        }
    }
}

fn empty_side(words: Words, case: Case) -> ProductionId {
    let clash = &case.group.clashes[0];
    let mut sides = clash.sides.into_iter().flatten();
    sides.rfind(|&id| words.grammar.productions[id].symbols.is_empty()).unwrap_or(clash.culprit())
}

/// `` `a` → `b` → `a` ``.
fn cycle(words: Words, analysis: &Analysis, case: Case) -> String {
    let (Table::Ll(table), Site::Cycle(cycle)) = (&analysis.table, &case.group.clashes[0].site)
    else {
        return String::new();
    };
    let mut names =
        cycle.iter().map(|&it| words.rule(table.plan.decisions[it].rule)).collect::<Vec<_>>();
    names.dedup();
    names.push(names[0].clone());
    names.join(" → ")
}
