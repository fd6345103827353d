parsegen::grammar! {
    #[algorithm(lr2)]
    #[conflicts(shift = 1)]
    #[input(utf16)]
    mod g {
        tokn A = "a";
        skip r" +"
        token B = 'b';
        token C = r"c" => |text| text.len();
        token D: usize = r"d" => str::len;
        #[priorty(1)] #[pop(main)] token E = "e";
        #[push(main)] #[pop] token F = "f";
        token EMPTY = "";
        token SUFFIX = "s"x;
        token G = B;
        pub token H = "h";
        soft "x";
        type Value = u8;
        fn helper() {}

        rule arrow -> u8 { "a" }
        rule yacc { "a" | "b", "c" { 1 }, => 2, r"[a-z]", (x:"d"), list<"a" "b"> }
        rule comma: u8 { "a" => 1 "b" => 2 }
        #[inline] #[inline] #[start] rule attributes { #[cfg(unix)] "a" }
        rule twice { a:"a" a:"b" => () }
        rule opaque: impl Sized { "a" }
        #[allow(clippy::all)] token I: u8 = "i" => |_| -> u8 { 1 };
        #[allow(clippy::all)] token J = "j";
        pub rule a_b { "a" }
        pub rule aB { "b" }
        pub rule self { "a" }
        pub rule last: u8 { "a" => 1 + }
    }
}

fn main() {
    let _: Option<u8> = g::last("a").ok();
}
