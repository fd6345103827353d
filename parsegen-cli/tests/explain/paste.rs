//! Follows the words of a fix as a user would, and runs `parsegen parse` on what results.

use std::process::Command;

use serde_json::Value;

/// `source` must have each level and each rule on a line of its own, and its first level or rule on
/// line 2.
pub fn paste(source: &str, fix: &str) -> String {
    let mut lines: Vec<String> = source.lines().map(str::to_owned).collect();
    let fix = fix.split_whitespace().collect::<Vec<_>>().join(" ");
    let fix = fix.replace("before the rules:", "before the level on line 2:");
    let after = |start| fix.split(start).skip(1);
    let quoted = |text: &str, index: usize| text.split('`').nth(2 * index + 1).unwrap().to_owned();
    for step in after("add `") {
        let members = step.split('`').next().unwrap();
        lines[line(step)] = lines[line(step)].replace(';', &format!(" {members};"));
    }
    for step in after("change ") {
        lines[line(step)] = lines[line(step)].replace(&quoted(step, 0), &quoted(step, 1));
    }
    for step in after("put #[prec(") {
        let (name, alternative) = (step.split(')').next().unwrap(), quoted(step, 0));
        for start in ["{", ","] {
            let marked = format!("{start} #[prec({name})] {alternative}");
            lines[line(step)] =
                lines[line(step)].replace(&format!("{start} {alternative}"), &marked);
        }
    }
    for step in after("put #[inline]") {
        for rule in step.split(';').next().unwrap().split('(').skip(1) {
            lines[line(rule)].insert_str(0, "#[inline] ");
        }
    }
    for step in after("add th") {
        let (place, rest) = step.split_once(':').unwrap();
        let is_level =
            |it: &&str| [" left", " right", " prec"].iter().any(|word| it.starts_with(word));
        let levels: String = rest.split_inclusive(';').take_while(is_level).collect();
        let target = &mut lines[line(place)];
        target.insert_str(if place.contains("before") { 0 } else { target.len() }, &levels);
    }
    lines.join("\n")
}

/// The index of the first line that the text names.
fn line(text: &str) -> usize {
    let numbers = text.split("line ").skip(1);
    let mut numbers =
        numbers.filter_map(|it| it.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok());
    numbers.next().map(|number: usize| number - 1).expect(text)
}

/// The input with brackets around each group, or `rejected`. The grammar must have no conflict.
pub fn grouping(source: &str, input: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("g.rs");
    std::fs::write(&path, source).unwrap();
    let run = |arguments: &[&str]| {
        Command::new(env!("CARGO_BIN_EXE_parsegen")).args(arguments).arg(&path).output().unwrap()
    };
    assert!(run(&["check", "--brief"]).status.success(), "{source}");
    let output = run(&["parse", "--json", &format!("--input={input}")]);
    if !output.status.success() {
        return "rejected".to_owned();
    }
    let drawn = draw(&serde_json::from_slice::<Value>(&output.stdout).unwrap()["tree"]);
    drawn[1..drawn.len() - 1].to_owned()
}

fn draw(tree: &Value) -> String {
    match tree["children"].as_array().map(Vec::as_slice) {
        None => tree["text"].as_str().or(tree["token"].as_str()).unwrap().replace('"', ""),
        Some([only]) => draw(only),
        Some(children) => format!("[{}]", children.iter().map(draw).collect::<String>()),
    }
}
