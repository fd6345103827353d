//! Settings in the style of TOML, read top-down by an LL(1) parser:
//! `cargo run --example config -- '[server] ports = [80, 443,] name = "web"'`.
//!
//! Lists and repetitions are loops under `ll1`, and the grammar would read the same under `lalr`.

use std::collections::BTreeMap;

#[derive(Debug, PartialEq)]
enum Value<'a> {
    Integer(i64),
    Text(&'a str),
    List(Vec<Value<'a>>),
}

type Settings<'a> = BTreeMap<String, Value<'a>>;

parsegen::grammar! {
    #[algorithm(ll1)]
    mod config {
        skip r"\s+";
        skip r"#[^\n]*";
        token KEY = r"[a-z_][a-z0-9_]*";
        token INTEGER: i64 = r"-?[0-9]+" => |text| text.parse()?;
        token TEXT: &'input str = r#""[^"\n]*""# => |text| text.trim_matches('"');

        pub rule file: Settings<'input> {
            sections:section* => sections.into_iter().flatten().collect(),
        }

        rule section: Vec<(String, Value<'input>)> {
            "[" path:list1<KEY, "."> "]" pairs:(KEY "=" value)* => {
                let prefix = path.join(".");
                pairs.into_iter().map(|(key, value)| (format!("{prefix}.{key}"), value)).collect()
            }
        }

        #[display("a value")]
        rule value: Value<'input> {
            n:INTEGER => Value::Integer(n),
            text:TEXT => Value::Text(text),
            "[" items:trailing<value, ","> "]" => Value::List(items),
        }
    }
}

fn main() {
    let text =
        std::env::args().nth(1).unwrap_or(r#"[server] ports = [80, 443,] name = "web""#.into());
    match config::file(&text) {
        Ok(settings) => settings.iter().for_each(|(key, value)| println!("{key} = {value:?}")),
        Err(error) => {
            eprintln!("{}", error.render(&text));
            std::process::exit(1);
        }
    }
}

#[test]
fn keys_are_qualified_by_their_section() {
    let settings = config::file("[a.b] x = [1, [], ] # note\n[c] y = \"z\"").unwrap();
    assert_eq!(settings["a.b.x"], Value::List(vec![Value::Integer(1), Value::List(vec![])]));
    assert_eq!(settings["c.y"], Value::Text("z"));
}
