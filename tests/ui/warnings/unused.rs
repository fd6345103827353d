#![deny(deprecated)]

parsegen::grammar! {
    mod g {
        token SPARE = r"[0-9]+";
        #[priority(1)] token WORD = r"[a-z]+";
        token HEX = r"[a-f]+";
        #[allow(unused)] token QUIET = "quiet";
        mode string { token TEXT = r"."; }

        pub rule s { WORD, HEX, TEXT }
        rule spare { "x" }
    }
}

fn main() {}
