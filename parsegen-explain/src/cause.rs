//! Names the cause of a group of conflicts, from the shape of its example.

use super::clash::Clash;
use super::gaps::Gaps;
use super::group::{Group, Key};
use super::outline::Outline;
use super::{Cause, Conflict, Example, Kind, Parse};
use parsegen_core::grammar::{Grammar, ProductionId, RuleKind, Symbol, TokenId};

pub fn cause(grammar: &Grammar, group: &Group, conflict: &Conflict, gaps: Option<&Gaps>) -> Cause {
    let clash = &group.clashes[0];
    let is_empty = |id: ProductionId| grammar.productions[id].symbols.is_empty();
    match (group.key, &conflict.example) {
        (Key::Spurious(cause), _) => cause,
        _ if gaps.is_some_and(|gaps| gaps.hides_levels(grammar)) => Cause::HiddenOperators,
        (Key::Operators(_), _) => Cause::Precedence,
        (Key::Relations, _) => Cause::Relations,
        (Key::Cycle(_), _) => Cause::LeftRecursion,
        (_, Some(Example::Ambiguous(parses))) if dangles(grammar, clash, parses) => {
            Cause::DanglingElse
        }
        (_, Some(Example::Ambiguous(_))) => Cause::Ambiguity,
        (Key::Prefix(..), _) => Cause::CommonPrefix,
        (Key::Optional(_), _) => Cause::FollowOverlap,
        _ if clash.sides.into_iter().flatten().any(is_empty) => Cause::EarlyDecision,
        _ => Cause::Lookahead,
    }
}

/// The `if` of a dangling else: the first token of what the token at the point carries on.
pub fn opener(grammar: &Grammar, parse: &Parse) -> Option<TokenId> {
    let outline = Outline::new(grammar, parse);
    let mut around = outline.ancestors(outline.reader()?);
    around.find(|node| node.start < parse.point).map(|node| parse.tokens[node.start])
}

/// Whether the token starts an optional end, which it could give to either of two nested constructs.
fn dangles(grammar: &Grammar, clash: &Clash, parses: &[Parse; 2]) -> bool {
    let reader = |parse| {
        let outline = Outline::new(grammar, parse);
        outline.reader().map(|node| node.production)
    };
    let (Some(id), Kind::ShiftReduce | Kind::FirstFollow) = (reader(&parses[0]), clash.kind) else {
        return false;
    };
    let (long, short) = (&grammar.productions[id], &grammar.productions[clash.culprit()]);

    // As in `more: "+" term more | ()`.
    let is_list = short.symbols.is_empty() && long.symbols.last() == Some(&Symbol::Rule(long.rule));
    reader(&parses[1]) == Some(id)
        && grammar.rules[long.rule].kind != RuleKind::Repetition
        && long.symbols.starts_with(&short.symbols)
        && long.symbols.len() > short.symbols.len() + 1
        && long.symbols.last().is_some_and(|symbol| symbol.rule().is_some())
        && opener(grammar, &parses[0]) == opener(grammar, &parses[1])
        && !is_list
}
