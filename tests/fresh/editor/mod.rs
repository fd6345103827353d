//! What a real rust-analyzer does inside `grammar!`. In a place that a test names, `‸` is the cursor.

mod client;

use client::Editor;

use crate::Crate;

const MAIN: &str = r##"
mod common;

pub struct Expr {
    pub depth: u32,
}

parsegen::grammar! {
    mod calc(scale: f64) {
        include crate::common::words;
        include library::comments;

        /// One or more digits.
        pattern DIGITS = r"[0-9]+";
        /// A decimal number.
        token NUM: f64 = r#"(?&DIGITS)(\.(?&DIGITS))?"# => |text| text.parse()?;
        #[push(string)] token "'";
        /// Between quotes.
        mode string {
            token TEXT = r"[^']+";
            #[pop] token "'";
        }

        left "+";
        /// Binds tightest.
        precedence NEG;

        /// A whole formula.
        pub rule formula: f64 { sum ";" }
        /// Terms that are added.
        rule sum: f64 {
            a:sum "+" b:sum => a + b * scale,
            #[prec(NEG)] "-" inner:sum => -inner,
            "'" quoted:TEXT "'" => quoted.len() as f64,
            "[" all:commas<NUM> "]" => all.iter().sum(),
            nest:Expr => f64::from(nest.depth) * scale,
            w:word => w.len() as f64,
            NUM,
        }
        rule commas<X>: Vec<X> { items:list1<X, ","> => items }
        rule Expr: Expr { "<" ">" => Expr { depth: 0 } }
        #[allow(unused)]
        rule draft: usize { names:WORD+ => names.len() }
    }
}

fn main() {
    assert_eq!(calc::formula("1 + [2, 3] + ab; # six", 1.0).unwrap(), 8.0);
}
"##;

const COMMON: &str = r#"
parsegen::grammar! {
    pub piece words {
        skip " ";
        /// Some letters.
        token WORD = r"[a-z]+";
        rule word: String { letters:WORD => letters.to_owned() }
    }
}
"#;

const LIBRARY: &str = r##"
parsegen::grammar! {
    pub piece comments {
        skip r"#.*";
        /// Three dots.
        token DOTS = "...";
    }
}
"##;

/// One test, since the server takes long to start.
#[test]
#[ignore = "needs rust-analyzer"]
fn rust_analyzer_knows_a_grammar() {
    Crate::with_parsegen("library", 2021).write("src/lib.rs", LIBRARY);
    let dependencies = "parsegen-grammar = { path = 'ROOT' }\nlibrary = { path = '../library' }";
    let package = Crate::new("edited", 2024, dependencies);
    package.write("src/main.rs", MAIN).write("src/common.rs", COMMON).cargo("run");
    let editor = &mut Editor::start(&package.0, &["src/main.rs", "src/common.rs"]);

    for file in ["src/main.rs", "src/common.rs"] {
        assert_eq!(editor.complaints(file), [""; 0]);
    }
    names_lead_to_their_definitions(editor);
    names_are_found_and_renamed(editor);
    names_are_completed(editor);
    actions_have_their_types(editor);
    for (old, mistake, message) in [
        ("w:word =>", "w:wurd =>", "unknown rule or token `wurd`"),
        ("{ sum \";\" }", "{ sum ~ \";\" }", "pest's"),
        ("=> -inner,", "=> -inner.,", "expected"),
        ("left \"+\";", "", "conflict"),
    ] {
        editor.while_changed(old, mistake, |editor| {
            let complaints = editor.complaints("src/main.rs");
            assert!(complaints.iter().any(|it| it.contains(message)), "{complaints:?}");
            actions_have_their_types(editor);
            assert_eq!(editor.definitions("b:‸sum"), ["rule «sum»: f64 {"]);
        });
    }
}

fn names_lead_to_their_definitions(editor: &mut Editor) {
    for (place, definition, ty, docs) in [
        ("b:‸sum", "rule «sum»: f64 {", "f64", "Terms that are added."),
        ("<‸NUM>", "token «NUM»: f64 =", "f64", "A decimal number."),
        (r"\.(?&DI‸GITS)", "pattern «DIGITS» =", "[0-9]+", "One or more digits."),
        ("push(‸string)", "mode «string» {", "string", "Between quotes."),
        ("prec(‸NEG)", "precedence «NEG»;", "NEG", "Binds tightest."),
        ("nest:‸Expr", "rule «Expr»: Expr {", "-> Expr", ""),
        ("list1<‸X", "rule commas<«X»>", "X", ""),
        ("names:‸WORD", "token «WORD» =", "&'input str", "Some letters."),
        ("letters:‸WORD", "token «WORD» =", "&'input str", "Some letters."),
        ("calc::‸formula", "pub rule «formula»: f64", "f64", "A whole formula."),
    ] {
        let (found, hover) = (editor.definitions(place), editor.hover(place));
        assert!(matches!(&found[..], [only] if only.starts_with(definition)), "{place}: {found:?}");
        assert!(hover.contains(ty) && hover.contains(docs), "{place}: {hover}");
    }
    assert!(editor.hover("items:‸list1").contains("one or more"));
    editor.while_changed("w:word =>", "w:DOTS =>", |editor| {
        assert_eq!(editor.definitions("w:‸DOTS"), [r#"token «DOTS» = "...";"#]);
    });
}

fn names_are_found_and_renamed(editor: &mut Editor) {
    let around = |lines: Vec<String>| -> Vec<String> {
        let word = |line: String| line.split(' ').find(|it| it.contains('«')).unwrap().to_owned();
        lines.into_iter().map(word).collect()
    };
    let patterns =
        [r##"r#"(?&«DIGITS»)(\.(?&DIGITS))?"#"##, r##"r#"(?&DIGITS)(\.(?&«DIGITS»))?"#"##];
    for (at_use, at_definition, uses) in [
        ("b:‸sum", "rule ‸sum", &["«sum»", "a:«sum»", "b:«sum»", "inner:«sum»"][..]),
        ("<‸NUM>", "token ‸NUM", &["all:commas<«NUM»>", "«NUM»,"]),
        (r"\.(?&DI‸GITS)", "pattern ‸DIGITS", &patterns),
        ("push(‸string)", "mode ‸string", &["#[push(«string»)]"]),
        ("prec(‸NEG)", "precedence ‸NEG", &["#[prec(«NEG»)]"]),
        ("nest:‸Expr", "rule ‸Expr", &["nest:«Expr»"]),
        ("names:‸WORD", "token ‸WORD", &["letters:«WORD»", "names:«WORD»+"]),
        ("calc::‸formula", "rule ‸formula", &["assert_eq!(calc::«formula»(\"1"]),
    ] {
        let definition = editor.definitions(at_use);
        for place in [at_use, at_definition] {
            assert_eq!(around(editor.references(place)), uses, "{place}");
            let mut renamed = editor.renamed(place);
            assert_eq!(renamed.extract_if(.., |it| definition.contains(it)).count(), 1, "{place}");
            assert_eq!(around(renamed), uses, "{place}");
        }
    }
    for place in ["b * ‸scale", "calc(‸scale"] {
        assert_eq!(around(editor.renamed(place)), ["calc(«scale»:", "«scale»,", "«scale»,"]);
    }
}

fn names_are_completed(editor: &mut Editor) {
    for (old, new, wanted, unwanted) in [
        (
            "w:word =>",
            "w:wo‸ =>",
            &["word", "sum", "NUM", "formula", "commas", "DOTS"][..],
            "scale",
        ),
        // Right after a lone colon, rust-analyzer offers nothing in any Rust.
        ("w:word =>", "w: ‸ =>", &["word", "WORD"], "NEG"),
        ("w:word =>", "w:word ‸ =>", &["word", "list"], "DIGITS"),
        ("{ sum \";\" }", "{ formula‸ sum \";\" }", &["formula"], "main"),
        ("letters:WORD", "letters:W‸", &["WORD"], "NUM"),
        ("prec(NEG)", "prec(N‸)", &["NEG", "NUM"], "sum"),
        ("push(string)", "push(‸)", &["string", "main"], "sum"),
    ] {
        editor.while_changed(old, new, |editor| {
            let offered = editor.completions(new);
            let has = |name: &&str| offered.iter().any(|it| it == name);
            assert!(wanted.iter().all(has) && !has(&unwanted), "{new}: {offered:?}");
        });
    }
}

fn actions_have_their_types(editor: &mut Editor) {
    for (place, ty) in [
        ("=> ‸a + b", "a: f64"),
        ("=> ‸all.iter", "all: Vec<f64>"),
        ("=> ‸items", "items: Vec<f64>"),
        ("=> ‸names.len", "names: Vec<&"),
        ("| ‸text.parse", "text: &"),
        ("nest.‸depth", "depth: u32"),
    ] {
        let hover = editor.hover(place);
        assert!(hover.contains(ty), "{place}: {hover}");
    }
    for (old, new, wanted) in [
        ("quoted.len() as f64,", "quoted.‸,", "trim()"),
        ("quoted.len() as f64,", "{ let n = quoted.‸; 0.0 }", "trim()"),
        ("(nest.depth)", "(nest.‸)", "depth"),
        ("names.len() }", "names.‸ }", "first()"),
        ("text.parse()?;", "text.‸;", "trim()"),
        ("letters.to_owned() }", "letters.‸ }", "trim()"),
        ("=> a + b * scale,", "=> a + b * sc‸,", "scale"),
    ] {
        editor.while_changed(old, new, |editor| {
            let offered = editor.completions(new);
            assert!(offered.iter().any(|it| it.starts_with(wanted)), "{new}: {offered:?}");
        });
    }
}
