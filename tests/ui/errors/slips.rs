parsegen::grammar! { mod lalrpop {
    rule first { <a:X> "+" <b:X> => a + b }
    rule later { X <b:X> => b }
    rule left { <l:@L> X }
    rule right { X r:@R => r }
    rule fallible { X =>? Ok(1) }
    rule anonymous { X => Box::new(<>) }
    pub Term: i32 = { X };
} }

parsegen::grammar! { mod pest {
    rule sequence { "a" ~ "b" ~ "c" }
    rule equals = { "a" }
    rule predicate { !"a" "b" }
    rule caseless { ^"a" }
    rule range { 'a'..'z' }
    bare = { "a" }
} }

parsegen::grammar! { mod yacc {
    rule arrow { X "+" X => $1 + $3 }
    rule braces { X "+" X { $$ = $1 + $3; } }
} }

parsegen::grammar! { mod counts {
    rule between { X{2,4} }
    rule exactly { "a"{2} }
    rule many { X{20,} }
    rule bytes { b"GET", b'\n', b"\xff" }
    token RAW = br"[a-z]+";
} }

parsegen::grammar! { mod names {
    token X = "x";
    pub rule s { SOI X EOF, "(" X <X> }
} }

parsegen::grammar! { mod patterns {
    token START = r"^#";
    token END = r"a$";
    token WORD = r"if\b";
    token NOT_BEFORE = r"a(?!b)";
    token BEFORE = r"a(?=b)";
    token AFTER = r"(?<=a)b";
    pub rule s { START END WORD NOT_BEFORE BEFORE AFTER }
} }

fn main() {}
