parsegen::grammar! {
    mod g {
        token NUMBER = r"[0-9]+";
        token NUMBER = r"[a-z]+";
        token both = "b";
        token BROKEN = r"[a-z";
        left "+" term;
        right "+";
        soft NUMBER "nowhere" as NAME;

        pub rule expr: u32 { expr "+" trem => 1, NUMBR => 2, list<term> => 3, term<"x"> => 4, span => 5 }
        rule term { #[prec(TIGHT)] "-" term, #[shift("else")] "if" }
        rule term { "again" }
        rule both { }
        pub rule pair<A, A> { A }
    }
}

// The public items are there all the same.
fn main() {
    let _: Result<u32, parsegen::ParseError> = g::expr("1");
    let _ = g::ExprParser::new().max_depth(3).recover("1").errors;
    let _ = g::ExprParser::new().tokens("1").count() + g::ExprParser::new().push_parser().expected().len();
}
