// No value outlives the text that it borrows. `Box<dyn Fn()>` is `'static` wherever the parser moves it.
#![forbid(unsafe_code)]

use std::cell::RefCell;
use std::rc::Rc;

parsegen::grammar! {
    mod action {
        token NAME = r"[a-z]+";
        pub rule s: Box<dyn Fn() -> usize> { name:NAME => Box::new(move || name.len()) }
    }
}

parsegen::grammar! {
    mod conversion {
        token NAME: Box<dyn Fn() -> usize> = r"[a-z]+" => |name| Box::new(move || name.len());
        pub rule s { NAME }
    }
}

parsegen::grammar! {
    mod taken(all: &Rc<RefCell<Vec<Box<dyn Fn() -> usize>>>>) {
        token NAME = r"[a-z]+";
        pub rule s { all:scope name:NAME => all.borrow_mut().push(Box::new(move || name.len())) }
        rule scope: Rc<RefCell<Vec<Box<dyn Fn() -> usize>>>> { "$" => all.clone() }
    }
}

parsegen::grammar! {
    mod list {
        token NAME = r"[a-z]+";
        pub rule s: Vec<Box<dyn Fn() -> usize>> { item+ }
        rule item: Box<dyn Fn() -> usize + 'input> { name:NAME => Box::new(move || name.len()) }
    }
}

parsegen::grammar! {
    mod with_parameters {
        token NAME = r"[a-z]+";
        pub rule t { thunk<NAME> }
        rule thunk<X>: Box<dyn Fn() -> usize> { x:X => Box::new(move || x.len()) }
    }
}

parsegen::grammar! {
    mod sound {
        token NAME = r"[a-z]+";
        pub rule s: Box<dyn Fn() -> usize + 'input> { name:NAME => Box::new(move || name.len()) }
    }
}

fn main() {
    let value = sound::s(&String::from("a")).unwrap();
    value();

    let parser = sound::SParser::new();
    let mut push = parser.push_parser();
    push.feed(parser.tokens(&String::from("a")).next().unwrap().unwrap()).unwrap();
    drop(push.finish());
}
