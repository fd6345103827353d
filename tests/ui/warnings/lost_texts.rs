#![deny(deprecated)]

parsegen::grammar! { mod missing_in_a_mode {
    #[push(inner)] token "(";
    mode inner { skip " "; token ID = r"[a-z]+"; #[pop] token ")"; }
    pub rule s { "(" ID "," ID ")" }
} }

parsegen::grammar! { mod taken_from_main {
    token KEY = r"[a-z]+";
    #[push(value)] token "=";
    mode value { token "["; #[pop] token "]"; }
    pub rule line { "[" KEY "]", KEY "=" "[" "]" }
} }

parsegen::grammar! { mod popped_too_early {
    token ID = r"[a-z]+";
    #[push(string)] token "'";
    #[pop] token "}";
    mode string { #[push(main)] token "${"; #[pop] token "'"; }
    pub rule e { ID, "{" e "}", "'" ("${" e "}")* "'" }
} }

parsegen::grammar! { mod swallowed {
    skip r"\s+";
    skip r"#[^\n]*";
    token ID = r"[a-z]+";
    token REGEX = r"/[^/\n]+/";
    left "/";
    pub rule e { e "/" e, REGEX, ID, "#" ID }
} }

parsegen::grammar! { mod no_skip {
    token ID = r"[a-z]+";
    pub rule s { "let" ID }
} }

parsegen::grammar! { mod skipped {
    skip r"\s+";
    token ID = r"[a-z]+";
    pub rule file { (ID "\n")* }
} }

parsegen::grammar! { mod in_a_comment {
    skip r"#[^\n]*\n";
    token ID = r"[a-z]+";
    pub rule file { (ID "\n")* }
} }

parsegen::grammar! { mod spellings {
    skip " ";
    token N = "[0-9]+";
    pub rule s { "get"i N, "put"i N "get" }
} }

parsegen::grammar! { mod cut_off {
    skip " ";
    token ID = r"[a-z]+";
    soft "type" as ID;
    #[contextual] token "let";
    pub rule statement { "type" ID "=" ID, "let" ID, ID "=" ID }
} }

parsegen::grammar! { mod no_line_breaks {
    skip " ";
    pub rule file { ("a" newline)* }
} }

parsegen::grammar! { mod after_a_block {
    layout;
    skip r"\s+";
    pub rule block { (statement newline)+ }
    rule statement { "a", ":" newline indent block dedent }
} }

parsegen::grammar! { mod no_blanks {
    layout;
    skip "\n";
    pub rule s { "a" newline indent "b" dedent }
} }

parsegen::grammar! { mod at_the_start {
    skip r"\s+";
    pub rule file { (newline "a")* }
} }

parsegen::grammar! { mod second_opener {
    layout outside "(" ")";
    skip r"\s+";
    pub rule file { (e newline)* }
    rule e { "a", "(" e ")", "#(" e ")" }
} }

parsegen::grammar! { mod twice {
    skip r"\s+";
    pub rule s { "a" newline newline "b", "b" }
} }

// None of these loses a text, or else it is allowed to.
parsegen::grammar! { mod quiet {
    skip r"\s+";
    skip r"--[^\n]*";
    token ID = r"[a-z]+";
    #[allow(unused)] token REGEX = r"/[^/\n]+/";
    soft "as" as ID;
    left "-" "/" ">>" "as";
    pub rule e { e ("-" | "/" | ">>") e, "-" e, e "as" ty, REGEX, ID, ".*", "[]", "[build-system]" }
    rule ty { ID ("<" ty ">")? }
} }

fn main() {}
