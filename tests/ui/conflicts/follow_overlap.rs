parsegen::grammar! {
    #[algorithm(ll1)]
    mod g {
        token ID = r"[a-z]+";
        pub rule path { ID ("." ID)* "." "*" }
    }
}

fn main() {}
