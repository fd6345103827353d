//! The report: one HTML page that needs nothing else.
//!
//! Rules and conflicts are written as HTML. States, the table and trees are written as compact
//! data, which the script draws on demand, so that the page of a large grammar opens promptly.

mod conflicts;
mod data;
mod diagram;
mod rules;

use parsegen_core::method::Table;
use parsegen_core::util::text::counted;

use self::data::Data;
use crate::failure::Status;
use crate::parse::Parse;
use crate::subject::Subject;
use crate::verdict;
use crate::view;

const SCRIPT: &str = concat!(
    include_str!("page/dom.js"),
    include_str!("page/trees.js"),
    include_str!("page/states.js"),
    include_str!("page/table.js"),
    include_str!("page/parse.js"),
    include_str!("page/main.js"),
);

pub fn page(subject: &Subject, parse: Option<&Parse>) -> String {
    let mut data = Data::new(subject);
    let explanations = subject.explain();
    let mut sections = vec![
        ("rules", "Rules", rules::section(subject, &mut data)),
        ("methods", "Methods", methods(subject)),
        ("conflicts", "Conflicts", conflicts::section(subject, &explanations, &mut data)),
    ];
    // The page opens on its first section.
    if !explanations.is_empty() {
        sections.rotate_right(1);
    }
    if subject.analysis.has_forks() {
        sections.push(("forks", "Forks", conflicts::forks(subject)));
    }
    if let Table::Lr(_) = subject.analysis.table {
        sections.push(("states", "States", states()));
    }
    sections.push(("table", "Table", table(subject)));
    sections.extend(parse.map(|_| ("parse", "Parse", include_str!("page/parse.html").to_owned())));

    let (mut links, mut main) = (String::new(), String::new());
    for (id, title, body) in sections {
        links += &format!(r##"<a href="#{id}">{title}</a>"##);
        main += &format!(r#"<section id="{id}" tabindex="-1"><h2>{title}</h2>{body}</section>"#);
    }
    let path = std::path::Path::new(&subject.document.source.name);
    format!(
        include_str!("page/frame.html"),
        name = escaped(&path.file_name().unwrap_or_default().to_string_lossy()),
        facts = facts(subject),
        links = links,
        main = main,
        // With no `<` in it, the data cannot end its element.
        data = data.finish(parse).to_string().replace('<', "\\u003c"),
        style = include_str!("page/style.css"),
        script = SCRIPT,
    )
}

fn facts(subject: &Subject) -> String {
    let grammar = &subject.analysis.grammar;
    let rules = grammar.rules.iter().filter(|rule| view::is_named_by_user(rule)).count();
    format!(
        r#"{} · {} · {} · <span class="{}">{}, {}</span>"#,
        counted(rules, "rule"),
        counted(view::productions(grammar).count(), "production"),
        counted(grammar.used_tokens().len() - 1, "token"),
        if subject.status() == Status::Fine { "good" } else { "bad" },
        subject.method().title(),
        escaped(&verdict::summary(&subject.analysis)),
    )
}

fn methods(subject: &Subject) -> String {
    let row = |verdict: verdict::Verdict| {
        let (class, answer) = if verdict.accepts { ("good", "yes") } else { ("bad", "no") };
        let (title, summary) = (verdict.method.title(), escaped(&verdict.summary));
        let example = escaped(&verdict.example.unwrap_or_default());
        format!(
            r#"<tr><th>{title}</th><td class="{class}">{answer}</td>
            <td>{summary}<div class="mono faint">{example}</div></td></tr>"#
        )
    };
    let rows: String = verdict::all(&subject.document.grammar).into_iter().map(row).collect();
    format!(r#"<div class="card"><table class="methods">{rows}</table></div>"#)
}

fn states() -> String {
    let search = search("states", "A number, part of an item, or “conflict”");
    format!(r#"<div class="tools">{search}{}</div><div id="states-list"></div>"#, pager("states"))
}

fn table(subject: &Subject) -> String {
    let mut html = format!(
        r#"<div class="tools">{}</div><div id="table-grid" class="card grid scroll" tabindex="0"></div>"#,
        pager("table")
    );
    if let Table::Lr(_) = subject.analysis.table {
        let grammar = &subject.analysis.grammar;
        let item = |id| format!("<li>{}</li>", escaped(&grammar.show(id)));
        let items: String = view::productions(grammar).map(item).collect();
        html += &format!(
            r#"<details><summary>Productions</summary><ol class="mono">{items}</ol></details>"#
        );
    }
    html
}

fn search(name: &str, hint: &str) -> String {
    format!(
        r#"<input type="search" id="{name}-search" placeholder="{hint}" aria-label="Search the {name}">"#
    )
}

fn pager(name: &str) -> String {
    format!(
        r#"<button id="{name}-back">Previous</button><button id="{name}-on">Next</button>
        <span id="{name}-count" class="faint" aria-live="polite"></span>"#
    )
}

/// `text` as HTML.
fn escaped(text: &str) -> String {
    railroad::svg::encode_minimal(text).into_owned()
}
