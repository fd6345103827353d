//! All the errors of a text, shown by `annotate-snippets`: `cargo run --example diagnostics`.
//!
//! The same few accessors feed `miette`, `ariadne` or a language server.

use annotate_snippets::{AnnotationKind, Level, Patch, Renderer, Snippet};
use parsegen::ParseError;

parsegen::grammar! {
    mod program {
        skip r"\s+";
        #[display("a name")] token NAME = r"[a-z]+";
        #[display("a number")] token NUMBER = r"[0-9]+";
        #[display("a string")] token STRING = r#""[^"\n]*""#;

        left "+";

        pub rule statements { ("let" NAME "=" expr ";")* }

        #[display("an expression")]
        rule expr { expr "+" expr, NAME ("(" list<expr, ","> ")")?, NUMBER, STRING }
    }
}

fn show(error: &ParseError, text: &str, renderer: &Renderer) -> String {
    let mut snippet =
        Snippet::source(text).annotation(AnnotationKind::Primary.span(error.span().range()));
    if let Some(opener) = error.opener() {
        snippet = snippet
            .annotation(AnnotationKind::Context.span(opener.range()).label("this is still open"));
    }
    let mut report = vec![Level::ERROR.primary_title(error.message()).element(snippet)];

    // A repair that only deletes text or inserts literals can be offered as a patch.
    let patches = error.repairs().iter().map(|repair| {
        Some(Patch::new(
            repair.span().range(),
            repair.inserted().map_or(Some(""), |token| token.literal())?,
        ))
    });
    if let Some(patches) = patches.collect::<Option<Vec<_>>>().filter(|patches| !patches.is_empty())
    {
        report.push(
            Level::HELP.secondary_title("try this").element(Snippet::source(text).patches(patches)),
        );
    }
    renderer.render(&report)
}

const SAMPLE: &str = "let a = f(1, 2;\nlet b = a + + 3;\nlet c = \"open;\n";

fn main() {
    let text = std::env::args().nth(1).unwrap_or(SAMPLE.into());
    let is_terminal = std::io::IsTerminal::is_terminal(&std::io::stdout());
    let renderer = if is_terminal { Renderer::styled() } else { Renderer::plain() };
    for error in program::StatementsParser::new().recover(&text).errors {
        println!("{}\n", show(&error, &text, &renderer));
    }
}

#[test]
fn each_mistake_is_shown_with_its_fix() {
    let errors = program::StatementsParser::new().recover(SAMPLE).errors;
    assert_eq!(errors.iter().map(ParseError::line).collect::<Vec<_>>(), [1, 2, 3]);
    let shown = show(&errors[0], SAMPLE, &Renderer::plain());
    assert!(shown.contains("this is still open") && shown.contains("let a = f(1, 2);"), "{shown}");
}
