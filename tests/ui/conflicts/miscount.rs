parsegen::grammar! {
    #[conflicts(shift_reduce = 2)]
    mod g {
        token ID = r"[a-z]+";
        pub rule stmt { "if" stmt ("else" stmt)?, ID }
    }
}

fn main() {}
