//! The JSON and Lua examples. The ignored tests need a corpus, or Debian's Lua packages.

use std::path::{Path, PathBuf};
use std::process::Command;

#[path = "../../examples/lua/ast.rs"]
mod ast;
#[path = "../../examples/lua/grammar.rs"]
mod grammar;
#[path = "../../examples/json/grammar.rs"]
mod json;
#[path = "../../examples/lua/literals.rs"]
mod literals;

use ast::{Expr, Kind, Number, Stat};
use grammar::lua;
use json::Value;

#[test]
fn json_builds_its_value() {
    let value = json::json::value(r#"{"a\n": [1e2, null, "\ud83d\ude00é\ud800\/"]}"#).unwrap();
    let items = vec![Value::Number(100.0), Value::Null, Value::String("😀é\u{fffd}/".into())];
    assert_eq!(value, Value::Object(vec![("a\n".into(), Value::Array(items))]));
}

#[test]
#[ignore = "needs PARSEGEN_CORPUS"]
fn json_gets_the_conformance_suite_right() {
    let corpus =
        PathBuf::from(std::env::var_os("PARSEGEN_CORPUS").expect("PARSEGEN_CORPUS is set"));
    let files = files(&corpus.join("json-conformance"), "json");
    assert!(files.len() > 250);
    for path in files {
        let is_valid = path.file_name().unwrap().as_encoded_bytes().starts_with(b"y_");
        let Ok(text) = std::fs::read_to_string(&path) else {
            assert!(!is_valid, "{path:?}");
            continue;
        };
        assert_eq!(json::json::value(&text).is_ok(), is_valid, "{path:?}");
        assert_eq!(
            json::json::ValueParser::new().recover(&text).errors.is_empty(),
            is_valid,
            "{path:?}"
        );
    }
}

fn shape(expr: &Expr) -> String {
    match &expr.kind {
        Kind::Binary(a, op, b) => format!("({} {} {})", shape(a), op.escape_ascii(), shape(b)),
        Kind::Unary(op, a) => format!("({} {})", op.escape_ascii(), shape(a)),
        Kind::Number(Number::Integer(n)) => n.to_string(),
        Kind::Number(Number::Float(n)) => format!("{n:?}"),
        Kind::String(text) => text.escape_ascii().to_string(),
        other => format!("{other:?}"),
    }
}

#[test]
fn lua_builds_its_tree() {
    let text =
        br#"--[==[ ]] ]==] return -2^-0x10 .. 0x.8p1 .. 1e1 < 3 or 4, '\65\x42\u{20AC}\z  \n', [=[
a]]b]=]"#;
    let block = lua::block(text).unwrap();
    let [(Stat::Return(values), span)] = &block[..] else { panic!("{block:?}") };
    let shapes = ["((((- (2 ^ (- 16))) .. (1.0 .. 10.0)) < 3) or 4)", r"AB\xe2\x82\xac\n", "a]]b"];
    assert_eq!(values.iter().map(shape).collect::<Vec<_>>(), shapes);
    assert_eq!(span.range(), 15..text.len());
    assert_eq!(lua::block(b"a = f\n(g)()").unwrap().len(), 1);
    for bad in [
        "a = 3x",
        "a = 1..2",
        "a = 0x",
        "a = 1e",
        r"a = '\256'",
        r"a = '\q'",
        "a = [=[ ]]",
        "a",
        "(a) = 1",
        "return return",
    ] {
        assert!(lua::block(bad.as_bytes()).is_err(), "{bad}");
    }
    assert!(lua::block(("a = b".to_owned() + &".c".repeat(100_000) + " )").as_bytes()).is_err());
    assert!(lua::block(("a = b".to_owned() + &" + 1".repeat(100_000)).as_bytes()).is_ok());
}

#[test]
#[ignore = "needs lua5.4, lua-penlight and luarocks"]
fn lua_agrees_with_luac() {
    let files = [
        files(Path::new("/usr/share/lua/5.1/pl"), "lua"),
        files(Path::new("/usr/share/lua/5.1/luarocks"), "lua"),
    ]
    .concat();
    let texts: Vec<Vec<u8>> = files
        .iter()
        .map(|path| literals::without_shebang(&std::fs::read(path).unwrap()).into())
        .collect();
    assert!(texts.len() > 100);
    for (path, text) in files.iter().zip(&texts) {
        assert!(lua::block(text).is_ok(), "{path:?}");
    }

    let extras = [
        "goto", "::", "<", ">", "~", "//", "...", "0x1p", "3e", "'\\300'", "[==[", "--[[", "\"",
        ".5", "repeat", "until", ";", "$",
    ];
    let (mut rng, file) = (fastrand::Rng::with_seed(3), tempfile::NamedTempFile::new().unwrap());
    let (mut accepted, mut refused) = (0, 0);
    while accepted + refused < 3_000 {
        let text = &texts[rng.usize(..texts.len())];
        let spans: Vec<_> =
            lua::BlockParser::new().tokens(text).map(|token| token.unwrap().span()).collect();
        let (Some(&at), Some(&other)) = (rng.choice(&spans), rng.choice(&spans)) else { continue };
        let new =
            if rng.u8(..4) == 0 { rng.choice(extras).unwrap().as_bytes() } else { &text[other] };
        let (new, rest) = [(&b""[..], at.end), (new, at.start), (new, at.end)][rng.usize(..3)];
        let space: &[u8] = if rng.bool() { b" " } else { b"" };
        let mutant = [&text[..at.start], space, new, space, &text[rest..]].concat();
        std::fs::write(file.path(), &mutant).unwrap();
        let luac = Command::new("luac5.4")
            .arg("-p")
            .arg(file.path())
            .output()
            .expect("luac5.4 is installed");
        let complaint = String::from_utf8_lossy(&luac.stderr);
        let not_syntax = [
            "no visible label",
            "break outside",
            "outside a vararg",
            "already defined",
            "attribute",
            "const variable",
            "jumps into",
        ];
        if not_syntax.iter().any(|words| complaint.contains(words)) || mutant.starts_with(b"#") {
            continue;
        }
        let ours = lua::block(&mutant).map(drop).map_err(|error| error.render(&mutant));
        assert_eq!(ours.is_ok(), luac.status.success(), "{complaint} {ours:?}");
        *if ours.is_ok() { &mut accepted } else { &mut refused } += 1;
    }
    assert!(accepted > 100 && refused > 2_000, "{accepted} {refused}");
}

fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> = folder
        .read_dir()
        .expect("the folder is there")
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.sort();
    let expand = |path: PathBuf| match path.is_dir() {
        true => files(&path, extension),
        false => Vec::from_iter(path.extension().is_some_and(|it| it == extension).then_some(path)),
    };
    paths.into_iter().flat_map(expand).collect()
}
