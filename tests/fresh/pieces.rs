//! A piece in one crate, and a grammar that includes it in another.

use crate::Crate;

const PIECE: &str = r#"//! Numbers.
#![deny(warnings, missing_docs, unreachable_pub, clippy::pedantic, clippy::nursery)]

/// What a number is read as.
#[derive(Debug)]
pub struct Number(pub u32);

/// What each is multiplied by.
pub const SCALE: u32 = 10;

/// Pieces.
pub mod syntax {
    parsegen::grammar! {
        piece spaces { skip " "; }
    }

    parsegen::grammar! {
        /// A number.
        pub piece numbers {
            use crate::Number;
            use only_here::memchr;
            include spaces;

            token N = r"[0-9]+";
            rule number: Number { n:N => Number(n.parse::<u32>()? * crate::SCALE + u32::from(memchr(b'0', n.as_bytes()).is_some())) }
        }
    }
}
"#;

const USER: &str = r#"#![deny(warnings)]
renamed::grammar! {
    mod list {
        include offered::syntax::numbers;
        pub rule all: Vec<Number> { number+ }
    }
}

fn main() {
    print!("{:?}", list::all("1 20").unwrap());
}
"#;

#[test]
#[ignore = "builds crates"]
fn a_piece_of_another_crate_is_followed() {
    let dependencies =
        "parsegen-grammar = { path = 'ROOT' }\nonly_here = { package = 'memchr', version = '2' }";
    let offered = Crate::new("offered", 2018, dependencies);
    offered.write("src/lib.rs", PIECE).cargo("clippy");
    let dependencies = "renamed = { package = 'parsegen-grammar', path = 'ROOT' }\noffered = { path = '../offered' }";
    let user = Crate::new("includer", 2024, dependencies);
    assert_eq!(user.write("src/main.rs", USER).cargo("run"), "[Number(10), Number(201)]");

    offered.write("src/lib.rs", &PIECE.replace("[0-9]+", "[0-9]"));
    assert_eq!(user.cargo("run"), "[Number(10), Number(20), Number(1)]");

    for (old, mistake) in [("n:N", "n:M"), ("* crate::SCALE", "* true")] {
        offered.write("src/lib.rs", &PIECE.replace(old, mistake));
        let errors = user.errors();
        assert!(
            errors.contains("offered/src/lib.rs:25:") && !errors.contains("src/main.rs"),
            "{errors}"
        );
    }
}
