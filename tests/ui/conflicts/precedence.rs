parsegen::grammar! {
    mod g {
        token NUM = r"[0-9]+";
        pub rule expr {
            expr "+" expr,
            expr "*" expr,
            "-" expr,
            NUM,
        }
    }
}

fn main() {}
