parsegen::grammar! {
    mod malformed {
        token ZEROS = r"[0-9]*";
        token WORD = r"\bword\b";
        token GROUP = r"a(?=b)";
        token CLASS = r"\p{Klingon}";
        token NEVER = r"a[^\s\S]";
        #[push(strng)] skip "'";
        #[start] mode string {}
        #[start] mode code {}
        mode code {}
        pub rule s { ZEROS WORD GROUP CLASS NEVER }
    }
}

parsegen::grammar! {
    mod tie {
        skip r"[ a]+";
        token HOURS = r"[0-9]+h";
        token REAL = r"[0-9]+.[0-9]*";
        token NAME = r"[a-z]+";
        pub rule s { HOURS, REAL, NAME }
    }
}

parsegen::grammar! {
    mod exploding {
        token A = r"[ab]*a[ab]{24}";
        pub rule s { A }
    }
}

parsegen::grammar! {
    #[input(bytes)]
    mod bytes { token L = r"\pL"; pub rule s { L } }
}

fn main() {}
