//! Grammars in which an error could cost the depth of the stack, or the length of the text.

parsegen::grammar! {
    pub mod catching {
        skip " ";
        token NAME = r"[a-z]+";
        pub rule statements { statement statements, "end" }
        rule statement { NAME "=" NAME ";", error ";" }
    }
}

parsegen::grammar! {
    pub mod flat {
        skip " ";
        token NUMBER = r"[0-9]+";
        pub rule numbers { "[" list<NUMBER, ","> "]" }
    }
}
