parsegen::grammar! {
    mod g {
        token ID = r"[a-z]+";
        pub rule stmt {
            declaration ";",
            product ";",
        }
        rule declaration { ID "*" ID }
        rule product { ID "*" ID }
    }
}

fn main() {}
