//! The report's conflicts: each with its parse trees side by side, and its fixes. And its forks.

use parsegen_core::lr::StateId;
use parsegen_core::method::Table;
use parsegen_core::util::text::counted;
use parsegen_explain::{Conflict, Example, Explanation, Fork};

use super::data::Data;
use super::escaped;
use crate::subject::Subject;

pub fn section(subject: &Subject, explanations: &[Explanation], data: &mut Data) -> String {
    let cards: String = explanations.iter().map(|it| card(subject, it, data)).collect();
    if cards.is_empty() {
        format!(r#"<p class="card">There are none under {}.</p>"#, subject.method().title())
    } else {
        cards
    }
}

/// The choices that the parser makes by reading on.
pub fn forks(subject: &Subject) -> String {
    let item = |fork: &Fork| {
        let link = |state: &StateId| format!(r##" <a href="#state-{0}">state {0}</a>"##, state.0);
        let more = fork.states.get(1..).filter(|rest| !rest.is_empty());
        let more = more.map_or(String::new(), |rest| format!(" and {} more", rest.len()));
        let first = fork.states.first().map_or(String::new(), link);
        format!(r#"<li>{}<span class="faint">{first}{more}</span></li>"#, with_code(&fork.text))
    };
    let items: String = subject.forks().iter().map(item).collect();
    format!(
        r#"<div class="card"><p>Here the parser reads on until one choice is left.</p><ul>{items}</ul></div>"#
    )
}

fn card(subject: &Subject, explanation: &Explanation, data: &mut Data) -> String {
    let Explanation { diagnostic, conflicts, .. } = explanation;
    let mut html = format!(r#"<article class="card"><h3>{}</h3>"#, with_code(&diagnostic.title));
    html += &figure(subject, &conflicts[0], data);
    let paragraphs = |texts: &[String]| -> String {
        texts.iter().map(|text| format!("<pre>{}</pre>", escaped(text))).collect()
    };
    if !diagnostic.helps.is_empty() {
        html += &format!("<h4>Fixes</h4>{}", paragraphs(&diagnostic.helps));
    }
    html +=
        &format!("<details><summary>In words</summary>{}</details>", paragraphs(&diagnostic.notes));
    if conflicts.len() > 1 {
        let others: String = conflicts[1..].iter().map(|it| figure(subject, it, data)).collect();
        let count = counted(conflicts.len() - 1, "more conflict");
        html += &format!("<details><summary>{count} with this cause</summary>{others}</details>");
    }
    html + "</article>"
}

fn figure(subject: &Subject, conflict: &Conflict, data: &mut Data) -> String {
    let (grammar, source) = (&subject.analysis.grammar, &subject.document.source);
    let mut html = format!(r#"<p class="faint">{}"#, conflict.kind.title());
    if let Some(token) = conflict.token {
        html +=
            &format!(r#" on <span class="chip">{}</span>"#, escaped(&grammar.tokens[token].name));
    }
    if let Some(state) = conflict.state.filter(|_| matches!(subject.analysis.table, Table::Lr(_))) {
        html += &format!(r##" in <a href="#state-{0}">state {0}</a>"##, state.0);
    }
    if let Some(&place) = conflict.places.first() {
        html += &format!(", line {}", source.line(place));
        if source.file(place) != source.name {
            html += &format!(" of {}", escaped(source.file(place)));
        }
    }
    html += match conflict.example {
        Some(Example::Ambiguous(_)) => ". This input has two parses:",
        Some(Example::Alike(_)) => ". These inputs look alike when the parser must decide:",
        Some(Example::Reaching(_)) => ". The parser must decide at the dot:",
        None => ". No short example was found.",
    };
    html += r#"</p><div class="pair">"#;
    for parse in conflict.example.iter().flat_map(Example::parses) {
        let (caption, tree) = (with_code(&parse.caption), data.example(parse));
        html += &format!(
            r#"<figure><figcaption>{caption}</figcaption><div class="scroll" data-tree="{tree}"></div></figure>"#
        );
    }
    html + "</div>"
}

/// Sets what stands in backticks as code.
fn with_code(text: &str) -> String {
    if text.matches('`').count() % 2 == 1 {
        return escaped(text);
    }
    let piece = |(index, piece)| match index % 2 {
        0 => escaped(piece),
        _ => format!("<code>{}</code>", escaped(piece)),
    };
    text.split('`').enumerate().map(piece).collect()
}
