parsegen::grammar! {}
parsegen::grammar! { pub rule s { "a" } }
parsegen::grammar! { mod no_entry { rule s { "a" } } }
parsegen::grammar! { mod first { pub rule s { "a" } } mod second {} }
parsegen::grammar! { mod twice { type Error = u8; type Error = u16; pub rule s { "a" } } }
parsegen::grammar! { mod defaulted<T = u8>(zero: &T) { pub rule s { "a" } } }

fn main() {}
