// No value outlives a parameter that it borrows.
#![forbid(unsafe_code)]

parsegen::grammar! {
    mod action<'a>(name: &'a str) {
        pub rule s: Box<dyn Fn() -> usize> { "a" => Box::new(move || name.len()) }
    }
}

parsegen::grammar! {
    mod stand_in<'a>(name: &'a str) {
        #[stand_in(Box::new(move || name.len()))]
        token A: Box<dyn Fn() -> usize> = r"a" => |_| Box::new(|| 0);
        pub rule s { A }
    }
}

// A `&mut` is lent to one action at a time.
parsegen::grammar! {
    mod lent<'a>(count: &'a mut usize) {
        pub rule s: &'a mut usize { "a" => count }
    }
}

parsegen::grammar! {
    mod sound<'a>(name: &'a str) {
        pub rule s: &'a str { "a" => name }
    }
}

fn main() {
    let value = sound::s("a", &String::from("name")).unwrap();
    println!("{value}");
}
