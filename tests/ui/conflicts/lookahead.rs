parsegen::grammar! {
    mod g {
        token ID = r"[a-z]+";
        token NUM = r"[0-9]+";
        pub rule line {
            key ":" NUM,
            label ":" ID,
        }
        rule key { ID }
        rule label { ID }
    }
}

fn main() {}
