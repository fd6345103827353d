//! IELR(1) acts as canonical LR(1) does, in every state and whatever conflicts there are.

use std::collections::HashSet;
use std::mem::discriminant;

use parsegen_core::grammar::Grammar;
use parsegen_core::lr::{self, Action, StateId};
use parsegen_core::method::Method;
use parsegen_core::sets::Sets;

use crate::differential::seeds;
use crate::parser::{Parser, analysis, lowered, read};
use crate::random::Sample;

#[test]
fn acts_as_the_canonical_table() {
    let (mut needed_splits, mut saved_states) = (0, 0);
    for seed in seeds(1_500) {
        let sample =
            if seed % 4 == 0 { Sample::plain(seed) } else { Sample::with_precedence(seed) };
        let Some(grammar) = lowered(&read(&sample.to_string())) else { continue };
        let sets = Sets::new(&grammar);
        let [lalr, ielr, canonical] = [lr::lalr, lr::ielr, lr::lr1]
            .map(|build| lr::Table::new(&grammar, build(&grammar, &sets).unwrap()));
        assert!(acts_alike(&grammar, &canonical, &ielr), "{sample}");
        assert_eq!(canonical.conflicts.is_empty(), ielr.conflicts.is_empty(), "{sample}");
        needed_splits += usize::from(!acts_alike(&grammar, &canonical, &lalr));
        saved_states += usize::from(ielr.rows.len() < canonical.rows.len());
    }
    assert!(needed_splits >= 30 && saved_states >= 300, "{needed_splits} {saved_states}");
}

/// Walks both automata together. Where the canonical one has an error, a reduction only delays it.
fn acts_alike(grammar: &Grammar, canonical: &lr::Table, other: &lr::Table) -> bool {
    let (mut seen, mut pending) = (HashSet::new(), vec![(StateId(0), StateId(0))]);
    while let Some((one, two)) = pending.pop() {
        if !seen.insert((one, two)) {
            continue;
        }
        let is_alike = |token| match (canonical.action(one, token), other.action(two, token)) {
            (Action::Reduce(wanted), Action::Reduce(found)) => wanted == found,
            (Action::Error, Action::Reduce(_)) => !canonical.rows[one].forbidden.contains(token),
            (wanted, found) => discriminant(&wanted) == discriminant(&found),
        };
        if !grammar.token_ids().all(is_alike) {
            return false;
        }
        let targets = canonical.automaton.states[one].targets();
        pending.extend(targets.into_iter().zip(other.automaton.states[two].targets()));
    }
    true
}

#[test]
fn keeps_a_sentence_that_lalr_loses_without_a_conflict() {
    let written = read(r#"left "a"; pub rule s { "a" x "a", "b" x "b" } rule x { "a", "a" "a" }"#);
    let accepts = |method| Parser::new(&written, method).unwrap().parse("baab").is_ok();
    assert_eq!([Method::Lalr, Method::Ielr, Method::Lr1].map(accepts), [false, true, true]);
}

#[test]
fn a_canonical_automaton_past_the_limit_points_to_ielr() {
    // One copy of the long rule's states for each token that can follow it.
    let uses: String = (0..250).map(|at| format!(r#""a{at}" long "b{at}","#)).collect();
    let written =
        read(&format!("pub rule s {{ {uses} }} rule long {{ {} }}", r#""x" "#.repeat(250)));
    let error = analysis(&written, Method::Lr1).err().unwrap();
    assert!(error.contains("more than 50000 states") && error.contains("use `ielr`"), "{error}");
    assert!(analysis(&written, Method::Ielr).is_ok());
}
