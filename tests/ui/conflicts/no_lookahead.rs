parsegen::grammar! {
    #[algorithm(lr0)]
    mod g {
        token ID = r"[a-z]+";
        pub rule call {
            ID,
            ID "(" ")",
        }
    }
}

fn main() {}
