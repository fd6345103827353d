//! On random grammars and texts: the same language, values, order of actions and errors.

use std::collections::HashMap;

use parsegen_core::method::{Counts, Method};
use parsegen_core::written;

use crate::parser::{Parser, Rejection, analysis, lowered, read};
use crate::random::Sample;
use crate::reference;

/// `count`, times `PARSEGEN_EFFORT` for a longer run.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("PARSEGEN_EFFORT").map_or(1, |effort| effort.parse().unwrap())
}

#[test]
fn every_method_agrees_with_the_reference() {
    let mut tally = Tally::default();
    for seed in seeds(1_500) {
        let sample = Sample::plain(seed);
        let written = read(&sample.to_string());
        if lowered(&written).is_none() {
            continue;
        }
        let parsers =
            Method::DETERMINISTIC.iter().filter_map(|&it| Some((it, Parser::new(&written, it)?)));
        let parsers: Vec<_> = parsers.collect();
        let takes = |method| parsers.iter().any(|parser| parser.0 == method);
        for pair in [
            [Method::Lr0, Method::Slr],
            [Method::Slr, Method::Lalr],
            [Method::Lalr, Method::Ielr],
            [Method::Ielr, Method::Lr1],
            [Method::Lr1, Method::Ielr],
            [Method::Ll1, Method::Ll1Rewrite],
        ] {
            assert!(!takes(pair[0]) || takes(pair[1]), "{pair:?}\n{sample}");
        }
        let Some((_, first)) = parsers.first() else { continue };
        for text in texts(&sample, first, seed) {
            let (parses, outcome) = (reference::parses(&sample, &text), first.parse(&text));
            assert_eq!(Vec::from_iter(outcome.as_ref().ok().cloned()), parses, "{text}\n{sample}");
            if let Err(rejection) = &outcome {
                check_expected(first, &text, rejection, &sample);
            }
            for (method, parser) in &parsers {
                assert_eq!(parser.parse(&text), outcome, "{method:?} on {text}\n{sample}");
                tally.count(*method, &text, outcome.is_ok());
            }
        }
    }
    Method::DETERMINISTIC.iter().for_each(|&method| tally.assert_enough(method));
}

#[test]
fn precedence_means_what_it_does_under_canonical_lr() {
    const METHODS: [Method; 3] = [Method::Ielr, Method::Operator, Method::Ll1Rewrite];
    let mut tally = Tally::default();
    for seed in seeds(700) {
        let sample = Sample::with_precedence(seed);
        let written = read(&sample.to_string());
        let Some(canonical) = Parser::new(&written, Method::Lr1) else { continue };
        let parsers = METHODS.map(|method| (method, Parser::new(&written, method)));
        assert!(parsers[0].1.is_some(), "IELR refuses\n{sample}");
        for text in texts(&sample, &canonical, seed) {
            let outcome = canonical.parse(&text);
            if let Err(rejection) = &outcome {
                check_expected(&canonical, &text, rejection, &sample);
            }
            for (method, parser) in &parsers {
                let Some(parser) = parser else { continue };
                assert_eq!(parser.parse(&text), outcome, "{method:?} on {text}\n{sample}");
                tally.count(*method, &text, outcome.is_ok());
            }
        }
    }
    METHODS.iter().for_each(|&method| tally.assert_enough(method));
}

#[test]
fn allowed_conflicts_are_settled_as_under_canonical_lr() {
    let mut compared = [0; 2];
    for seed in seeds(200) {
        let sample =
            Sample { declarations: String::new(), ..Sample::with_precedence(3 * seed + 1) };
        let written = read(&sample.to_string());
        let lenient = |method| {
            let counts = analysis(&written, method).ok()?.table.counts();
            let allowed_conflicts = Some((counts, written.place));
            let written = written::Grammar { allowed_conflicts, ..written.clone() };
            Parser::new(&written, method).filter(|_| counts != Counts::default())
        };
        let Some(canonical) = lenient(Method::Lr1) else { continue };
        for (method, compared) in [Method::Operator, Method::Ll1Rewrite].iter().zip(&mut compared) {
            let Some(parser) = lenient(*method) else { continue };
            for text in texts(&sample, &canonical, seed) {
                assert_eq!(
                    parser.parse(&text),
                    canonical.parse(&text),
                    "{method:?} on {text}\n{sample}"
                );
            }
            *compared += 1;
        }
    }
    assert!(compared.iter().all(|&count| count >= 30), "{compared:?}");
}

#[test]
fn each_entry_has_its_own_language() {
    let written = read(r#"pub rule s { "(" t ")", "a" } pub rule t { "b" s "c", "d" }"#);
    for &method in Method::DETERMINISTIC {
        let parser = Parser::new(&written, method).unwrap();
        let accepts = |entry| ["(bac)", "b(d)c"].map(|text| parser.parse_from(entry, text).is_ok());
        assert_eq!([0, 1].map(accepts), [[true, false], [false, true]], "{method:?}");
    }
}

/// Those that have only tokens which the grammar uses.
pub fn texts(sample: &Sample, parser: &Parser, seed: u64) -> Vec<String> {
    let (alphabet, mut texts) = (parser.alphabet(), sample.texts(seed));
    texts.retain(|text| text.chars().all(|letter| alphabet.contains(&letter)));
    texts
}

/// A token is expected exactly if the parser gets past it.
fn check_expected(parser: &Parser, text: &str, rejection: &Rejection, sample: &Sample) {
    let before = &text[..rejection.at];
    let gets_past = |letter: &char| {
        parser.parse(&format!("{before}{letter}")).err().is_none_or(|it| it.at > before.len())
    };
    let end = parser.parse(before).is_ok().then_some('$');
    let found = parser.alphabet().into_iter().filter(gets_past).chain(end).collect();
    assert_eq!(rejection.expected, found, "{text}\n{sample}");
}

/// Guards against a test that passes because it compares next to nothing.
#[derive(Default)]
struct Tally(HashMap<Method, [usize; 3]>);

impl Tally {
    fn count(&mut self, method: Method, text: &str, is_accepted: bool) {
        let [grammars, accepted, rejected] = self.0.entry(method).or_default();
        // Each grammar is tried on the empty text once.
        *grammars += usize::from(text.is_empty());
        *accepted += usize::from(is_accepted && text.len() >= 4);
        *rejected += usize::from(!is_accepted);
    }

    fn assert_enough(&self, method: Method) {
        let [grammars, accepted, rejected] = self.0[&method];
        let report = format!("{grammars} grammars, {accepted} long sentences, {rejected} errors");
        println!("{method:?}: {report}");
        assert!(grammars >= 150 && accepted >= 300 && rejected >= 1_000, "{method:?}: {report}");
    }
}
