//! Keeps the messages in `docs/conflicts.md` equal to the real ones. `PARSEGEN_BLESS=1` rewrites them.

use std::collections::HashSet;

use parsegen_cli::read;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/conflicts.md");

#[test]
fn each_grammar_is_followed_by_its_real_message() {
    let page = std::fs::read_to_string(PAGE).unwrap();
    let mut pieces: Vec<String> = page.split("```").map(str::to_owned).collect();
    let mut causes = HashSet::new();
    for index in (1..pieces.len()).step_by(2) {
        let (language, code) = pieces[index].split_once('\n').unwrap();
        if !language.starts_with("rust") {
            continue;
        }
        let explained = crate::of(read::rust(code).unwrap());
        causes.extend(explained.explanations.iter().map(|explanation| explanation.cause));
        let [diagnostic] = &explained.diagnostics()[..] else { panic!("one message for {code}") };
        assert_eq!(diagnostic.is_error(), language == "rust,compile_fail");
        let severity = if diagnostic.is_error() { "error" } else { "warning" };
        pieces[index + 2] = format!("text\n{severity}: {}\n", diagnostic.message());
    }
    assert_eq!(causes.len(), 13, "every cause has a section");
    let real = pieces.join("```");
    if std::env::var_os("PARSEGEN_BLESS").is_some() {
        std::fs::write(PAGE, real).unwrap();
    } else {
        assert!(page == real, "the page is out of date: run this test with PARSEGEN_BLESS=1");
    }
}
