// Safe code in an action can neither do unsafe things, nor reach the parser, nor change the type of a value.

unsafe fn dangerous() {}

parsegen::grammar! {
    mod no_unsafe { pub rule s { "a" => dangerous() } }
}

parsegen::grammar! {
    mod no_access { pub rule s { "a" => drop(__handle), "b" => drop(self) } }
}

type Item = usize;

mod other {
    pub type Item = &'static u8;
}

macro_rules! with_other {
    ($value:expr) => {
        #[allow(unused_imports)]
        use crate::other::Item;
        $value
    };
}

parsegen::grammar! {
    mod no_retyping {
        pub rule s: u8 { n:item "." => with_other! { *n } }
        rule item: Item { "a" => 8 }
    }
}

fn main() {}
