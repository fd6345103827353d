parsegen::grammar! {
    mod g(name: String) { pub rule s: usize { "a" => name.len(), "b" => 0 } }
}

fn main() {}
