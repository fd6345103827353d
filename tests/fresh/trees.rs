//! Compiles parsers whose values are their trees as text, and holds them to the trees that are wanted.

use crate::Crate;

const SHOW: &str = r#"
/// `parse` rewinds its stack to word an error, and `trace` never has to.
fn show(parsed: Result<String, parsegen::ParseError>, traced: Result<String, parsegen::ParseError>) {
    assert_eq!(format!("{parsed:?}"), format!("{traced:?}"));
    println!("{}", parsed.unwrap_or("error".into()));
}
"#;

/// The macro for a parser whose moves are code if it is small, and the one that always gives tables.
const MACROS: [&str; 2] = [
    "parsegen::grammar! {",
    "parsegen_macros::__grammar_on_tables_in! { (::parsegen_runtime) (::parsegen_macros::__grammar_on_tables_in) []",
];
const DEPENDENCIES: &str = "parsegen-grammar = { path = 'ROOT' }
parsegen-macros = { path = 'ROOT/parsegen-macros' }
parsegen-runtime = { path = 'ROOT/parsegen-runtime' }";

/// `calls` must `show` one outcome for each of the `wanted`: the grammar's number, a text, and its
/// tree or else "error". Every other grammar runs on tables, however small it is.
pub fn check(
    name: &str,
    grammars: &[String],
    support: &str,
    calls: &str,
    wanted: &[(usize, String, String)],
) {
    let items: String = grammars
        .iter()
        .zip(MACROS.iter().cycle())
        .map(|(it, call)| format!("{call} {it} }}\n"))
        .collect();
    let main = format!("{items}{support}{SHOW} fn main() {{ {calls} }}");
    let printed = Crate::new(name, 2024, DEPENDENCIES).write("src/main.rs", &main).cargo("run");
    assert_eq!(printed.lines().count(), wanted.len());
    for (line, (number, text, tree)) in printed.lines().zip(wanted) {
        assert_eq!(line, tree, "{text:?} in {}", grammars[*number]);
    }
    let refused = printed.matches("error").count();
    assert!(refused > 500 && wanted.len() - refused > 500, "{refused} of {}", wanted.len());
}
