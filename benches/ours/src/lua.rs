//! The Lua example, and its grammar without actions.

#[path = "../../../examples/lua/ast.rs"]
pub mod ast;
#[path = "../../../examples/lua/grammar.rs"]
mod grammar;
#[path = "../../../examples/lua/literals.rs"]
pub mod literals;

pub use grammar::lua::BlockParser;
use parsegen::{Recovered, Tree};

pub fn parse(text: &str) -> Option<ast::Block<'_>> {
    grammar::lua::block(text.as_bytes()).ok()
}

pub fn tree(text: &str) -> Option<Tree> {
    BlockParser::new().tree(text.as_bytes()).ok()
}

pub fn recover_tree(text: &str) -> Recovered<Tree> {
    BlockParser::new().recover_tree(text.as_bytes())
}

pub fn recover(text: &str) -> Option<ast::Block<'_>> {
    BlockParser::new().recover(text.as_bytes()).value
}

pub fn check(text: &str) -> Option<()> {
    bare::block(text.as_bytes()).ok()
}

pub fn tally(text: &str) -> Option<model::Tally> {
    crate::tally(bare::BlockParser::new().tokens(text.as_bytes()))
}

parsegen::grammar! {
    #[input(bytes)]
    mod bare {
        skip r"\s+";
        skip r"--([^\[\r\n][^\r\n]*)?";
        #[scan(|_, rest| literals::rest_of_comment(rest))]
        skip "--[";
        token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
        token NUMBER = r"(?x) ([0-9]+\.?[0-9]* | \.[0-9]+) ([eE][+-]?[0-9]+)?
                            | 0[xX] ([[:xdigit:]]+\.?[[:xdigit:]]* | \.[[:xdigit:]]+) ([pP][+-]?[0-9]+)?";
        token STRING = r#"(?x)
              " ([^"\\\r\n] | \\([abfnrtv\\"'0-9] | \r\n? | \n\r? | z\s* | x[[:xdigit:]]{2} | u\{[[:xdigit:]]+\}))* "
            | ' ([^'\\\r\n] | \\([abfnrtv\\"'0-9] | \r\n? | \n\r? | z\s* | x[[:xdigit:]]{2} | u\{[[:xdigit:]]+\}))* '"#;
        #[scan(|opener, rest| literals::rest_of_long_bracket(opener.len() - 2, rest))]
        token LONG_STRING = r"\[=*\[";

        left "or";
        left "and";
        left "<" ">" "<=" ">=" "~=" "==";
        left "|";
        left "~";
        left "&";
        left "<<" ">>";
        right "..";
        left "+" "-";
        left "*" "/" "//" "%";
        precedence UNARY;
        right "^";

        pub rule block { stat* ("return" list<expr, ","> ";"?)? }

        rule stat {
            ";",
            list1<var, ","> "=" list1<expr, ",">,
            #[shift("(")] call,
            "::" NAME "::",
            "break",
            "goto" NAME,
            ("while" expr)? "do" block "end",
            "repeat" block "until" expr,
            "if" list1<(expr "then" block), "elseif"> ("else" block)? "end",
            "for" NAME "=" expr "," expr ("," expr)? "do" block "end",
            "for" list1<NAME, ","> "in" list1<expr, ","> "do" block "end",
            "function" list1<NAME, "."> (":" NAME)? function,
            "local" "function" NAME function,
            "local" list1<(NAME ("<" NAME ">")?), ","> ("=" list1<expr, ",">)?,
        }

        rule function { "(" (list1<NAME, ","> ("," "...")? | "...")? ")" block "end" }

        rule expr {
            #[shift("(")] prefix,
            STRING, LONG_STRING, table, "nil", "true", "false", "...", NUMBER,
            "function" function,
            #[prec(UNARY)] ("not" | "-" | "#" | "~") expr,
            expr ("or" | "and" | "<" | ">" | "<=" | ">=" | "~=" | "==" | "|" | "~" | "&" | "<<" | ">>" | ".."
                | "+" | "-" | "*" | "/" | "//" | "%" | "^") expr,
        }

        #[inline]
        rule prefix { var, call, "(" expr ")" }
        rule var { NAME, prefix "[" expr "]", prefix "." NAME }
        rule call { prefix (":" NAME)? arguments }
        rule arguments { "(" list<expr, ","> ")", STRING, LONG_STRING, table }
        rule table { "{" trailing<field, ("," | ";")> "}" }
        rule field { ("[" expr "]" "=" | NAME "=")? expr }
    }
}
