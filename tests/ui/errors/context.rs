parsegen::grammar! { mod tie {
    token KEY = r"[a-z]+";
    token VALUE = r"[^\n]+";
    pub rule entry { KEY "=" VALUE }
} }

parsegen::grammar! { mod contextual_tie {
    skip " ";
    #[contextual] token NAME = r"[a-z]+";
    #[contextual] token HEX = r"[0-9a-f]+";
    pub rule line { "user" NAME, "colour" shade (NAME | HEX) }
    rule shade { "dark", "light" }
} }

parsegen::grammar! { mod pieces {
    pattern A = r"a(?&B)";
    pattern B = r"b(?&A)";
    pattern DIGITS = r"[0-9]+";
    pattern C = r"(?&DIGIT)";
    token T = r"(?&A)";
    pub rule s { T }
} }

parsegen::grammar! { mod no_layout {
    pub rule s { "a" indent "b" dedent }
} }

parsegen::grammar! { mod unpaired {
    layout;
    pub rule s { "a" indent "b" }
} }

parsegen::grammar! { mod no_text {
    extern u8 { A = 1 }
    pub rule s { A newline }
} }

parsegen::grammar! { mod circle {
    mode a: b { token "a"; }
    mode b: a { token "b"; }
    pub rule s { "a" "b" }
} }

parsegen::grammar! { mod misplaced {
    #[contextual] skip " ";
    #[continuation] token "a";
    token END: u8 = implied(newline);
    pub rule s { "a" END }
} }

fn main() {}
