//! A template language, whose lexer has modes for text, code and strings:
//! `cargo run --example template -- 'Hello, {{ upper("dear ${name}") }}!'`.

use std::collections::HashMap;

parsegen::grammar! {
    mod template(variables: &HashMap<&str, &str>) {
        // A template starts as text, in which white space counts.
        #[start]
        mode text {
            #[display("text")] token TEXT = r"[^{]+|\{";
            #[push(main)] token "{{";
            #[display("a comment")] skip r"(?s)\{#.*?#\}";
        }

        // Code is the main mode, so the literals in rules belong to it.
        skip r"\s+";
        #[display("a name")] token NAME = r"\p{XID_Start}\p{XID_Continue}*";
        #[pop] token "}}";
        #[pop] token "}";
        #[push(string)] token "\"";

        mode string {
            #[display("text")] token CHARACTERS = r#"[^"$]+|\$"#;
            #[push(main)] token "${";
            #[pop] token "\"";
        }

        pub rule document: String { parts:part* => parts.concat() }

        rule part: String {
            text:TEXT => text.to_owned(),
            "{{" expr "}}",
        }

        rule expr: String { terms:list1<term, "~"> => terms.concat() }

        #[display("an expression")]
        rule term: String {
            name:NAME => variables.get(name).ok_or(format!("there is no variable `{name}`"))?.to_string(),
            "upper" "(" value:expr ")" => value.to_uppercase(),
            "\"" pieces:piece* "\"" => pieces.concat(),
        }

        rule piece: String {
            text:CHARACTERS => text.to_owned(),
            "${" expr "}",
        }
    }
}

fn main() {
    let text = std::env::args().nth(1).unwrap_or(r#"Hello, {{ upper("dear ${name}") }}!"#.into());
    match template::document(&text, &HashMap::from([("name", "world")])) {
        Ok(output) => println!("{output}"),
        Err(error) => {
            eprintln!("{}", error.render(&text));
            std::process::exit(1);
        }
    }
}

#[test]
fn strings_and_code_nest() {
    let render = |text| template::document(text, &HashMap::from([("größe", "xl")]));
    assert_eq!(
        render(r#"{ {# no #}{{ "a ${upper("b${größe}") ~ "$"}" }} }"#).unwrap(),
        "{ a BXL$ }"
    );
    assert_eq!(render("a {{ b }}").unwrap_err().to_string(), "1:6: there is no variable `b`");
}
