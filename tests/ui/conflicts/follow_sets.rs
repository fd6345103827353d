parsegen::grammar! {
    #[algorithm(slr)]
    mod g {
        token ID = r"[a-z]+";
        pub rule stmt { place "=" value, value }
        rule place { "*" value, ID }
        rule value { place }
    }
}

fn main() {}
