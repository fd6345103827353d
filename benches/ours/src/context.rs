//! Two languages, each with and without a lexer that follows the parser.
//!
//! Without one, a text needs semicolons, and spellings that the longest match can tell apart. The
//! tokens and the actions are the same. No action allocates, so nothing hides the lexer's cost.

fn mix(a: u64, b: u64) -> u64 {
    a.wrapping_mul(31).wrapping_add(b)
}

/// Small enough to have its table as code.
macro_rules! sums {
    ($name:ident, $end:tt, { $($tokens:tt)* }) => {
        parsegen::grammar! {
            pub mod $name {
                skip r"[ \n]+";
                $($tokens)*

                left "+" "-";
                left "*";

                pub rule all: u64 { () => 0, a:all b:expr $end => mix(a, b) }
                rule expr: u64 {
                    a:expr "+" b:expr => a.wrapping_add(b),
                    a:expr "-" b:expr => a.wrapping_sub(b),
                    a:expr "*" b:expr => a.wrapping_mul(b),
                    "(" expr ")",
                    text:NUMBER => text.len() as u64,
                }
            }
        }
    };
}

sums!(plain_sums, ";", { token NUMBER = r"_?[0-9]+"; });
sums!(sums, newline, { #[contextual] token NUMBER = r"-?[0-9]+"; });

/// Of real size.
macro_rules! script {
    ($name:ident, $end:tt, { $($tokens:tt)* }) => {
        parsegen::grammar! {
            pub mod $name {
                skip r"[ \n]+";
                skip r"#[^\n]*";
                token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
                token NUMBER = r"[0-9]+(\.[0-9]+)?";
                token STRING = r#""([^"\\\n]|\\.)*""#;
                $($tokens)*

                right "=" "+=" "-=";
                left "||";
                left "&&";
                left "==" "!=";
                left "<" ">" "<=" ">=";
                left "|" "^" "&";
                left "<<" SHIFT;
                left "+" "-";
                left "*" "/" "%";
                precedence UNARY;
                precedence "(" "[" ".";

                pub rule all: u64 { () => 0, a:all b:statement => mix(a, b) }
                rule block: u64 { "{" all "}" }
                rule statement: u64 {
                    "let" NAME a:(":" ty)? "=" b:expr $end => mix(a.unwrap_or(0), b),
                    "fn" NAME "(" list<(NAME ":" ty), ","> ")" ("->" ty)? body:block => body,
                    "if" a:expr b:block c:("else" block)? => mix(mix(a, b), c.unwrap_or(0)),
                    "while" a:expr b:block => mix(a, b),
                    "for" NAME "in" a:expr b:block => mix(a, b),
                    "return" value:expr $end => value,
                    ("break" | "continue") $end => 1,
                    value:expr $end => value,
                }
                rule ty: u64 { name:NAME ("<" list1<ty, ","> ">")? => name.len() as u64 }
                rule arguments: u64 { expr, a:arguments "," b:expr => mix(a, b) }
                rule expr: u64 {
                    a:expr ("=" | "+=" | "-=" | "||" | "&&" | "==" | "!=" | "<" | ">" | "<=" | ">=") b:expr => mix(a, b),
                    a:expr ("|" | "^" | "&" | "<<" | SHIFT | "+" | "-" | "*" | "/" | "%") b:expr => mix(b, a),
                    #[prec(UNARY)] ("-" | "!") a:expr => a ^ 1,
                    a:expr "(" b:arguments? ")" => mix(a, b.unwrap_or(0)),
                    a:expr "[" b:expr "]" => mix(a, b),
                    a:expr "." b:NAME => mix(a, b.len() as u64),
                    "(" expr ")",
                    "[" items:arguments? "]" => items.unwrap_or(0),
                    text:(NAME | NUMBER | STRING | REGEX | "true" | "false" | "nil") => text.len() as u64,
                }
            }
        }
    };
}

script!(plain_script, ";", { token REGEX = r"~[^~\n]+~"; token SHIFT = "@@"; });
script!(script, newline, { #[contextual] token REGEX = r"/[^/\n]+/"; #[contextual] token SHIFT = ">>"; });
