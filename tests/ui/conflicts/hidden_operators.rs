parsegen::grammar! {
    mod g {
        left "+" "-";
        left "*" "/";
        pub rule e { "a", bin<add_op>, bin<mul_op> }
        rule bin<Op> { e Op e }
        rule add_op { "+", "-" }
        rule mul_op { "*", "/" }
    }
}

fn main() {}
