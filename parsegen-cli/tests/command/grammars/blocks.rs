parsegen::grammar! {
    mod blocks {
        layout outside "(" ")";
        skip r"\s+";
        token ID = r"[a-z]+";
        #[contextual] token REGEX = r"/[^/\n]+/";

        pub rule block { statement+ }
        rule statement { expr newline, ID ":" newline indent block dedent }
        rule expr { list1<atom, "/"> }
        rule atom { ID, REGEX, ID adjacent "(" expr ")" }
    }
}
