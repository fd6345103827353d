parsegen::grammar! {
    mod g {
        token ID = r"[a-z]+";
        pub rule name: &'static str { ID }
        pub rule failure: &'input parsegen::ParseError { e:error => e }
    }
}

fn main() {}
