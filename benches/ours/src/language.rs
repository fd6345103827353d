//! The rest of a language, to put a small grammar's rules in. It has 54 tokens and a soft keyword,
//! all reachable from the small grammar's entry, so its parser is made as a real language's is.

/// A `grammar!` with these items, and a rule `script` for one of them to use.
macro_rules! in_a_language {
    ($(#[$attribute:meta])* $visibility:vis mod $name:ident { $($items:tt)* }) => {
        parsegen::grammar! {
            $(#[$attribute])*
            $visibility mod $name {
                $($items)*

                token NAME = r"[a-zA-Z_][a-zA-Z0-9_]*";
                soft "from" as NAME;

                rule script { "script" block }
                rule block { "{" statement* "}" }
                rule statement {
                    "import" list1<NAME, "."> ("from" NAME)? ";",
                    ("let" | "const") NAME (":" NAME)? "=" formula ";",
                    "fn" NAME "(" list<NAME, ","> ")" ("->" NAME)? block,
                    "if" formula block ("else" block)?,
                    "while" formula block,
                    "for" NAME "in" formula block,
                    "match" formula "{" (NAME "=>" block)* "}",
                    "try" block "catch" NAME block,
                    ("return" | "throw") formula? ";",
                    ("break" | "continue") ";",
                    formula (("=" | "+=" | "-=" | "*=" | "/=") formula)? ";",
                }
                rule formula { list1<operand, operator> }
                rule operator {
                    "+", "-", "*", "/", "%", "==", "!=", "<", "<=", ">", ">=", "&&", "||", "&", "|", "^",
                }
                rule operand { ("!" | "~")* (NAME | "(" formula ")") suffix* }
                rule suffix { "." NAME, "[" formula "]", "(" list<formula, ","> ")" }
            }
        }
    };
}

pub(crate) use in_a_language;
