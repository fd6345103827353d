parsegen::grammar! { #[algorithm(ll1)] mod predictive {
    pub rule s { #[fork] "a" "b", "a" "c" }
} }

parsegen::grammar! { mod weights {
    pub rule s { #[prefer(0)] "a", #[prefer(70000)] "b" }
    #[prefer] rule t { "c" }
} }

parsegen::grammar! { mod tied {
    pub rule s { a "!", b "!" }
    #[fork] rule a { "x" }
    rule b { "x" }
} }

parsegen::grammar! { mod keyword {
    skip " ";
    token ID = r"[a-z]+";
    #[fork] soft "print" as ID;
    pub rule s { "print" "(" ID ")", ID "(" ID ")" }
} }

parsegen::grammar! { mod flags {
    flag Loop;
    pub rule s { t[+Lop], t[Loop] }
    rule t { #[when(Loop)] "a", "b" }
} }

parsegen::grammar! { mod unknown_flag {
    flag Loop;
    pub rule s { t[+Lop] }
    rule t { #[when(Loop)] "a", "b" }
} }

fn main() {}
