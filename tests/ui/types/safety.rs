// Safe code in an action can neither do unsafe things, nor reach the parser, nor outlive what it borrows.

unsafe fn dangerous() {}

parsegen::grammar! {
    mod no_unsafe { pub rule s { "a" => dangerous() } }
}

parsegen::grammar! {
    mod no_access { pub rule s { "a" => drop(__handle), "b" => drop(self) } }
}

fn main() {}
