parsegen::grammar! {
    mod g {
        token ID = r"[a-z]+";
        pub rule stmt {
            "let" name "=",
            "let" kind ":",
            "type" kind "=",
            "type" name ":",
        }
        rule name { ID }
        rule kind { ID }
    }
}

fn main() {}
