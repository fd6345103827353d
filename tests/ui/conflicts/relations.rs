parsegen::grammar! {
    #[algorithm(operator)]
    mod g {
        token ID = r"[a-z]+";
        token NUM = r"[0-9]+";
        pub rule stmt {
            "let" ID "=" value,
            "const" ID "=" NUM,
        }
        rule value { NUM, ID }
    }
}

fn main() {}
