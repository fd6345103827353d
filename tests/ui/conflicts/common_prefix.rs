parsegen::grammar! {
    #[algorithm(ll1)]
    mod g {
        token ID = r"[a-z]+";
        pub rule stmt {
            ID "=" ID,
            ID "(" ")",
        }
    }
}

fn main() {}
