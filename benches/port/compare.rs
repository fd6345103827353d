//! Parses the files that the arguments name with RustPython's parser as published, and as ported.
//! It stops at the first difference. Else it prints the files, the bytes, the texts refused and the
//! seconds of each.

use std::hint::black_box;
use std::time::Instant;

const ROUNDS: usize = 5;

fn main() {
    let texts = std::env::args().skip(1).map(|it| (std::fs::read_to_string(&it).unwrap(), it));
    let (mut files, mut bytes, mut refused, mut seconds) = (0, 0, 0, [0.0; 2]);
    for (text, path) in texts {
        let old = |text| published::parse(text, published::Mode::Module, &path);
        let new = |text| ported::parse(text, ported::Mode::Module, &path);
        // Half of a file is seldom valid, so the messages and places of errors are compared too.
        for text in [&text, &text[..text.floor_char_boundary(text.len() / 2)]] {
            match (old(text), new(text)) {
                (Ok(old), Ok(new)) => assert!(old == new, "the trees of {path} differ"),
                (old, new) => {
                    refused += 1;
                    let (old, new) = (old.map_err(|it| it.to_string()), new.map_err(|it| it.to_string()));
                    assert_eq!(old.err(), new.err(), "{path}");
                }
            }
        }
        let mut best = [f64::INFINITY; 2];
        for _ in 0..ROUNDS {
            best[0] = best[0].min(time(|| old(&text)));
            best[1] = best[1].min(time(|| new(&text)));
        }
        seconds = [seconds[0] + best[0], seconds[1] + best[1]];
        (files, bytes) = (files + 1, bytes + text.len());
    }
    println!("{files} {bytes} {refused} {} {}", seconds[0], seconds[1]);
}

fn time<T>(parse: impl Fn() -> T) -> f64 {
    let start = Instant::now();
    drop(black_box(parse()));
    start.elapsed().as_secs_f64()
}
