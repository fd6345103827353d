parsegen::grammar! {
    mod g {
        token ID = r"[a-z]+";
        pub rule stmt {
            "if" ID "then" stmt,
            "if" ID "then" stmt "else" stmt,
            ID,
        }
    }
}

fn main() {}
