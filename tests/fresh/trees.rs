//! Compiles parsers whose values are their trees as text, and holds them to the trees that are wanted.

use crate::Crate;

const SHOW: &str = r#"
/// `parse` rewinds its stack to word an error, and `trace` never has to.
fn show(parsed: Result<String, parsegen::ParseError>, traced: Result<String, parsegen::ParseError>) {
    assert_eq!(format!("{parsed:?}"), format!("{traced:?}"));
    println!("{}", parsed.unwrap_or("error".into()));
}
"#;

/// `calls` must `show` one outcome for each of the `wanted`: the grammar's number, a text, and its
/// tree or else "error".
pub fn check(
    name: &str,
    grammars: &[String],
    support: &str,
    calls: &str,
    wanted: &[(usize, String, String)],
) {
    let items: String =
        grammars.iter().map(|it| format!("parsegen::grammar! {{ {it} }}\n")).collect();
    let main = format!("{items}{support}{SHOW} fn main() {{ {calls} }}");
    let printed = Crate::with_parsegen(name, 2024).write("src/main.rs", &main).cargo("run");
    assert_eq!(printed.lines().count(), wanted.len());
    for (line, (number, text, tree)) in printed.lines().zip(wanted) {
        assert_eq!(line, tree, "{text:?} in {}", grammars[*number]);
    }
    let refused = printed.matches("error").count();
    assert!(refused > 500 && wanted.len() - refused > 500, "{refused} of {}", wanted.len());
}
