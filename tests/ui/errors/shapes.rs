parsegen::grammar! {
    mod nothing {
        pub rule top { "x", s }
        rule s { "[" s "]" }
    }
}

parsegen::grammar! {
    mod cycles {
        pub rule s { o*, a }
        rule o { "x"? }
        rule a { b, "a" }
        rule b { "-"? a }
    }
}

parsegen::grammar! {
    mod endless {
        pub rule s { r<"x"> }
        rule r<T> { T, r<(T T)> }
    }
}

parsegen::grammar! {
    mod inlined {
        pub rule s { nest }
        #[inline] rule nest { "x", "(" nest ")" }
    }
}

parsegen::grammar! {
    mod large {
        pub rule s { d d d d d d }
        #[inline] rule d: u8 { "0" => 0, "1" => 1, "2" => 2, "3" => 3, "4" => 4, "5" => 5 }
    }
}

parsegen::grammar! {
    mod deep { pub rule s { "a"?????????????????????????????????????????????????????????????????? } }
}

fn main() {}
