parsegen::grammar! {
    mod g {
        token N = r"[0-9]+";
        left LO;
        left HI;
        pub rule e { #[prec(LO)] e "-" e, #[prec(HI)] e "/" e, N }
    }
}

fn main() {}
