//! Rules that depend on flags.

use crate::expected;

case!(flags_are_handed_down_until_a_part_sets_them under [lalr ll1] {
    mod g {
        skip " ";
        token ID = r"[a-z]+";
        flag Loop Braces;
        pub rule program: String { all:statement[+Braces]* => all.concat() }
        rule statement: String {
            "while" test:expr[-Braces] body:block[+Loop] => format!("while({test}){body}"),
            "fn" body:block[-Loop] => format!("fn{body}"),
            #[when(Loop)] "break" => "break;".into(),
            value:expr ";" => value + ";",
        }
        rule block: String { "{" all:statement* "}" => format!("{{{}}}", all.concat()) }
        rule expr: String { name:ID fields:fields => format!("{name}{fields}"), "(" expr[+Braces] ")" }
        rule fields: &'static str { () => "", #[when(Braces)] "{" "}" => "<>" }
    }
} {
    assert_eq!(g::program("a {}; while b { while (c {}) { break } break }").unwrap(), "a<>;while(b){while(c<>){break;}break;}");
    assert_eq!(expected(g::program("while a { fn { break } }")), ["`(`", "`fn`", "`while`", "`}`", "ID"]);
    let tree = g::ProgramParser::new().tree("while a {}").unwrap();
    assert!(tree.root().descendants().any(|node| node.kind() == parsegen::NodeKind::Rule("expr")));
});
