parsegen::grammar! {
    mod g {
        token N: u32 = r"[0-9]" => |text| text;
        token WORD = r"[a-z]+";

        pub rule s: u32 {
            "(" a:N "+" b:WORD ")" => if a > 0 { a } else { b },
            "<" N N ">",
            "=" _either:(N | WORD) => 0,
            "!" => unknown,
        }
    }
}

fn main() {}
