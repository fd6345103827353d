//! The report's rules: each with its diagram, its sets and the rules that use it.

use parsegen_core::analysis::Analysis;
use parsegen_core::grammar::RuleKind;
use parsegen_core::util::Set;

use super::data::Data;
use super::diagram::Diagrams;
use super::{escaped, search};
use crate::subject::Subject;

const LEGEND: &str = r#"<p class="faint"><b>First</b> has the tokens that a rule can start with, and <b>Follow</b>
    those that can come right after it. A <b>nullable</b> rule can match nothing.</p>"#;

pub fn section(subject: &Subject, data: &mut Data) -> String {
    let (written, Analysis { grammar, sets, .. }) = (&subject.document.grammar, &subject.analysis);
    let diagrams = Diagrams::new(written);
    let mut users = vec![Set::default(); written.rules.len()];
    let mut pictures = Vec::new();
    for (index, rule) in written.rules.iter().enumerate() {
        let (svg, used) = diagrams.draw(rule);
        used.into_iter().for_each(|used| _ = users[used].insert(index));
        pictures.push(svg);
    }
    let mut instances = vec![Vec::new(); written.rules.len()];
    for id in grammar.rule_ids() {
        if let RuleKind::Written(index) = grammar.rules[id].kind {
            instances[index].push(id);
        }
    }

    let mut html = format!(r#"<div class="tools">{}</div>"#, search("rules", "A rule’s name"));
    html += LEGEND;
    for (index, (rule, svg)) in written.rules.iter().zip(pictures).enumerate() {
        let is_nullable = instances[index].iter().any(|&id| sets.nullable[id]);
        let tags =
            [(rule.is_entry, "entry"), (rule.is_inline, "inline"), (is_nullable, "nullable")];
        let tags = tags.iter().filter(|tag| tag.0);
        let tags: String =
            tags.map(|(_, tag)| format!(r#"<span class="tag faint">{tag}</span>"#)).collect();
        let mut facts = String::new();
        for &id in &instances[index] {
            if !rule.parameters.is_empty() {
                facts += &format!(
                    r#"<dt>As</dt><dd class="mono">{}</dd>"#,
                    escaped(&grammar.rules[id].name)
                );
            }
            for (title, set) in [("First", &sets.first[id]), ("Follow", &sets.follow[id])] {
                facts += &format!(r#"<dt>{title}</dt><dd data-set="{}"></dd>"#, data.set(set));
            }
        }
        if !users[index].is_empty() {
            let link = |&user: &usize| {
                let name = escaped(&written.rules[user].name.text);
                format!(r##"<a class="chip rule" href="#rule-{user}">{name}</a>"##)
            };
            facts += &format!(
                "<dt>Used by</dt><dd>{}</dd>",
                users[index].iter().map(link).collect::<String>()
            );
        }
        let parameters: Vec<&str> = rule.parameters.iter().map(|it| it.text.as_str()).collect();
        let name = escaped(&match &parameters[..] {
            [] => rule.name.text.clone(),
            _ => format!("{}<{}>", rule.name.text, parameters.join(", ")),
        });
        html += &format!(
            r#"<article class="card diagram" id="rule-{index}" tabindex="-1"><h3>{name}{tags}</h3>
            <div class="scroll">{svg}</div><dl>{facts}</dl></article>"#
        );
    }
    html
}
