enum Tok {
    Plus,
    Number(u8),
}

parsegen::grammar! {
    mod missing {
        extern Tok { "+" = Tok::Plus }
        pub rule s { "+" "-" }
    }
}

parsegen::grammar! {
    #[input(bytes)]
    mod mixed {
        extern Tok { N: u8 = Tok::Number(1), M: u8 = Tok::Number(_) }
        extern Tok {}
        skip " ";
        token ODD: u16 = M if |_| true;
        pub rule s { N }
    }
}

parsegen::grammar! {
    mod modes {
        token A = "a";
        token ID = r"[b-z]+";
        token TYPE = ID if |_| true;
        token ALIAS = TYPE if |_| true;
        soft "a" "a" as ID;
        mode other { token A = "b"; token ID: u8 = r"x" => |_| 1; }
        pub rule s { A ALIAS }
    }
}

parsegen::grammar! {
    mod nested { mode main { rule r { "a" } } pub rule s { "a" } }
}

fn main() {}
