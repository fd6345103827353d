#![deny(deprecated)]

parsegen::grammar! { mod cut_off {
    skip " ";
    token ID = r"[a-z]+";
    soft "match" "get" as ID;
    pub rule s { "match" e ":", e }
    rule e { ID, "(" e ")", e "(" e ")" }
} }

parsegen::grammar! { mod flags {
    flag Loop Idle;
    pub rule s { t, "(" u[+Loop] ")" }
    rule t { #[when(Loop)] "a", "b" }
    rule u { "c" }
} }

fn main() {}
