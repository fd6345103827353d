parsegen::grammar! {
    #[algorithm(ll1)]
    mod g {
        token NUM = r"[0-9]+";
        pub rule sum {
            sum "+" NUM,
            NUM,
        }
    }
}

fn main() {}
