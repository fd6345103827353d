// No value outlives what an `extern` token borrows.
#![forbid(unsafe_code)]

enum Tok<'a> {
    Thunk(Box<dyn Fn() -> usize + 'a>),
    Name(&'a str),
}

parsegen::grammar! {
    mod value {
        extern Tok<'input> { THUNK: Box<dyn Fn() -> usize> = Tok::Thunk(_) }
        pub rule s: Box<dyn Fn() -> usize> { THUNK }
    }
}

parsegen::grammar! {
    mod action {
        extern Tok<'input> { NAME: &'input str = Tok::Name(_) }
        pub rule s: Box<dyn Fn() -> usize> { name:NAME => Box::new(move || name.len()) }
    }
}

parsegen::grammar! {
    mod sound {
        extern Tok<'input> { NAME: &'input str = Tok::Name(_) }
        pub rule s: &'input str { NAME }
    }
}

fn main() {
    let value = sound::s([Tok::Name(&String::from("a"))]).unwrap();
    println!("{value}");
}
