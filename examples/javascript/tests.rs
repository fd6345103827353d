//! Runs TC39's test262-parser-tests, and the forms that are newer than those.

use serde_json::Value;

use crate::ast::{Arena, Block};
use crate::grammar::js;

fn parse<'a>(
    name: &str,
    text: &'a str,
    arena: &'a Arena,
) -> Result<Block<'a>, parsegen::ParseError> {
    if name.ends_with(".module.js") { js::module(text, arena) } else { js::script(text, arena) }
}

fn corpus(part: &str) -> serde_json::Map<String, Value> {
    let folder = std::env::var("PARSEGEN_CORPUS").expect("PARSEGEN_CORPUS names the corpus");
    let all: Value =
        serde_json::from_slice(&std::fs::read(folder + "/javascript/tests.json").unwrap()).unwrap();
    all[part].as_object().unwrap().clone()
}

/// The tree without empty statements, and with every name and literal the same. An explicit form spells
/// those in its own way, and often has others.
fn shape(tree: Block) -> String {
    const KEPT: &str =
        "var let const in of await instanceof typeof void delete yield* break continue";
    let text = format!("{tree:?}").replace(r"\\", "").replace(r#"\""#, "'");
    let is_kept = |word: &str| {
        KEPT.split(' ').any(|it| it == word) || word.chars().all(|c| "+-*/%&|^~!<>=?.,".contains(c))
    };
    let pieces = text.split('"').enumerate();
    let text: String =
        pieces.map(|(at, it)| if at % 2 == 0 || is_kept(it) { it } else { "_" }).collect();
    text.replace("Empty, ", "").replace(", Empty]", "]").replace("[Empty]", "[]")
}

#[test]
#[ignore = "needs the corpus"]
fn valid_programs_have_the_tree_of_their_explicit_form() {
    let (cases, mut wrong) = (corpus("pass"), Vec::new());
    for (name, case) in &cases {
        let arena = Arena::default();
        let [text, explicit] = ["text", "explicit"].map(|key| case[key].as_str().unwrap());
        match [text, explicit].map(|text| parse(name, text, &arena)) {
            [Ok(first), Ok(second)] if shape(first) == shape(second) => {}
            [Ok(_), Ok(_)] => wrong.push(format!("{name}: {text:?} differs from {explicit:?}")),
            [Err(error), _] | [_, Err(error)] => wrong.push(format!("{name}: {text:?}: {error}")),
        }
    }
    // Its explicit form has lost the parentheses of `a((1, 2, 3))`, and so has two arguments.
    wrong.retain(|it| !it.starts_with("589dc8ad3b9aa28f.js") || !it.contains("differs from"));
    assert!(cases.len() > 900 && wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
#[ignore = "needs the corpus"]
fn most_invalid_programs_are_refused() {
    let (cases, mut accepted) = (corpus("fail"), Vec::new());
    for (name, text) in &cases {
        let text = text.as_str().unwrap();
        let is_refused = parse(name, text, &Arena::default()).is_err();
        assert_eq!(
            crate::errors(text, name.ends_with(".module.js")).is_empty(),
            !is_refused,
            "{text:?}"
        );
        accepted.extend((!is_refused).then(|| format!("{name}: {text:?}")));
    }
    println!("{} of {} are accepted:\n{}", accepted.len(), cases.len(), accepted.join("\n"));
    assert!(cases.len() > 300 && accepted.len() * 100 <= cases.len() * 15);
}

/// Each text is followed by what it means.
#[test]
fn readings_part_where_the_specification_says() {
    let pairs = [
        ("a\n++b", "a; ++b;"),
        ("a\n(b)", "a(b);"),
        ("a / b / c; /b/ / c", "(a / b) / c; (/b/) / c;"),
        ("if (a) /b/.c; else {} /d/", "if (a) (/b/).c; else {} (/d/);"),
        ("async\n(a)", "async(a);"),
        ("async (a, [b = c]) => await d, e", "(async (a, [b = c]) => (await d)), e;"),
        ("function f() { return\na }", "function f() { return; a; }"),
        ("function* f() { yield\n/a/ }", "function* f() { yield; (/a/); }"),
        ("function f() { return /a/ }", "function f() { return (/a/); }"),
        ("yield /a/ b", "(yield / a) / b;"),
        ("[a, {b = 1}] = [c] = d", "([a, {b = 1}] = ([c] = d));"),
        ("a ? (b) : c => d", "a ? b : ((c) => d);"),
        ("`a${ {b: `${c}`}.b }`", "`a${({b: `${c}`}).b}`;"),
        ("for (async of => 1;;);", "for ((async (of) => 1);;);"),
        ("a ** -b ** c", ""),
        ("a ?? b || c", ""),
        ("a?.b = 1", ""),
        ("(a, b)\n=> c", ""),
        ("({a = 1})", ""),
    ];
    for (text, meaning) in pairs {
        let arena = &Arena::default();
        let expected = (!meaning.is_empty()).then(|| js::script(meaning, arena).unwrap());
        assert_eq!(js::script(text, arena).ok(), expected, "{text}");
    }
}

#[test]
fn the_forms_of_later_editions_are_accepted() {
    let script = "#!/usr/bin/env node
        class A extends B { static #a = 1_000n; b; static { this.c ??= #a in this; } async *[d]() {} }
        async function* f({ a, ...rest }, b,) { for await (const x of g(...a,)) yield* await x?.[0]?.(1); }
        try { a ||= b ?.5 : 0, c &&= { ...d, async e() {}, get, set } } catch { import('f'); }";
    let module = "import a, * as b from 'c'; import { 'd e' as f, default as g } from 'h';
        export * as i from 'j'; export { a as 'k l' }; export default async function () {}
        await import.meta.m;";
    let arena = &Arena::default();
    assert_eq!(js::script(script, arena).unwrap().len(), 3);
    assert_eq!(js::module(module, arena).unwrap().len(), 6);
    assert!(js::script(module, arena).is_err());
}

#[test]
#[ignore = "needs npm"]
fn published_builds_are_accepted() {
    let folder = tempfile::tempdir().unwrap();
    let mut npm = std::process::Command::new("npm");
    npm.args([
        "install",
        "--silent",
        "--ignore-scripts",
        "jquery@3.7.1",
        "three@0.160.0",
        "--prefix",
    ]);
    assert!(npm.arg(folder.path()).status().unwrap().success());
    for file in
        ["jquery/dist/jquery.js", "jquery/dist/jquery.min.js", "three/build/three.module.js"]
    {
        let text = std::fs::read_to_string(folder.path().join("node_modules").join(file)).unwrap();
        assert!(!parse(file, &text, &Arena::default()).expect(file).is_empty());
    }
}
