//! Nothing may carry a borrow out of a parser that owns the text.

macro_rules! hidden {
    () => { Hidden<'input> };
}

struct Hidden<'a>(&'a str);

parsegen::grammar! { mod by_result { pub rule s: hidden!() { text:"a" => Hidden(text) } } }

parsegen::grammar! {
    mod by_parameter(seen: &mut Vec<&'input str>) { token A = r"a+"; pub rule s { text:A => seen.push(text) } }
}

parsegen::grammar! {
    mod by_error { type Error = &'input str; token A = r"a+"; pub rule s { text:A => Err(text)? } }
}

parsegen::grammar! {
    mod by_bound<'a>(seen: &mut Vec<&'a str>) where 'input: 'a { token A = r"a+"; pub rule s { text:A => seen.push(text) } }
}

fn result() {
    let _ = by_result::SParser::new().push_parser().feed_copy("a");
}

fn parameter(seen: &mut Vec<&'static str>) {
    let _ = by_parameter::SParser::new().push_parser(seen).feed_copy("a");
}

fn error() {
    let _ = by_error::SParser::new().push_parser().feed_copy("a");
}

fn bound(seen: &mut Vec<&'static str>) {
    let _ = by_bound::SParser::new().push_parser(seen).feed_copy("a");
}

fn main() {
    (result(), parameter(&mut vec![]), error(), bound(&mut vec![]));
}
