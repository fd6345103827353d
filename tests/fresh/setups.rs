//! Editions, `no_std`, strict lints, and the ways to depend on parsegen.

use crate::Crate;

/// Most forms of the language at once.
const GRAMMARS: &str = r#"
/// A token.
#[derive(Debug, Clone, Copy)]
pub enum Tok {
    /// A number.
    Number(u8),
}

MACRO! {
    pub mod sums<'a, T: Copy>(scale: u32, unit: &'a T, seen: &mut usize) {
        skip r"\s+";
        #[scan(|_, rest| rest.find('\n'))] skip "//";
        #[stand_in(0)] token N: u32 = r"[0-9]+" => |text| text.parse()?;
        token ID = r"\p{XID_Start}+";
        token LONG = ID if |name| name.len() > *seen;
        soft "sum"i as ID;
        left "+";
        pub rule all: (u32, &'a T) { "sum"i sums:trailing<sum, ","> => (sums.iter().sum(), unit) }
        rule sum: u32 {
            a:sum "+" b:sum => a + b,
            sign:sign? n:N => { *seen += 1; n * sign.unwrap_or(scale) }
            (ID | LONG) => return Err("no names".into()),
            _e:error => 0,
        }
        #[inline] rule sign: u32 { "*" => 2 }
    }
}

MACRO! {
    /// Bytes.
    #[algorithm(ll1)]
    pub mod bytes {
        type Error = u8;
        extern Tok { N: u8 = Tok::Number(_) }
        /// The first.
        pub rule first: u8 { n:N N* => n }
        pub rule nothing { () => {} }
    }
}

MACRO! {
    mod private { pub rule s: u8 { "(" n:s ")" => { n + 1 }, "x" => 0 } }
}

/// Parses something with each grammar.
#[must_use]
pub fn works() -> bool {
    sums::all("Sum 1 + *2, // note\n 3,", 10, &(), &mut 0).is_ok_and(|value| value.0 == 44)
        && bytes::first([Tok::Number(7), Tok::Number(8)]) == Ok(7)
        && private::SParser::new().recover("(x").value == Some(1)
}

#[test]
fn test() {
    assert!(works());
}
"#;

const STRICT: &str = "//! A crate.
#![deny(warnings, missing_docs, missing_debug_implementations, rust_2018_idioms, unused_qualifications)]
#![deny(unreachable_pub, clippy::pedantic, clippy::nursery, clippy::undocumented_unsafe_blocks)]
#![forbid(unsafe_code)]
";

fn check(package: &Crate, header: &str, path: &str) {
    package.write("src/lib.rs", &format!("{STRICT}{header}{}", GRAMMARS.replace("MACRO", path)));
    assert!(package.cargo("test --lib").contains("1 passed"));
    package.cargo("clippy");
}

#[test]
#[ignore = "builds crates"]
fn every_edition_passes_strict_lints() {
    for edition in [2018, 2021, 2024] {
        check(
            &Crate::with_parsegen(&format!("edition{edition}"), edition),
            "",
            "parsegen::grammar",
        );
    }
}

#[test]
#[ignore = "builds crates"]
fn without_std_and_with_documentation() {
    let package = Crate::with_parsegen("without_std", 2024);
    check(&package, "#![no_std]\n", "parsegen::grammar");
    package.cargo("doc --no-deps");
}

#[test]
#[ignore = "builds crates"]
fn the_dependency_can_be_renamed() {
    let package =
        Crate::new("renamed", 2021, "pg = { package = 'parsegen-grammar', path = 'ROOT' }");
    check(&package, "", "pg::grammar");
}

#[test]
#[ignore = "builds crates"]
fn the_macro_and_the_runtime_can_be_used_directly() {
    let both = "parsegen-macros = { path = 'ROOT/parsegen-macros' }\nparsegen-runtime = { path = 'ROOT/parsegen-runtime' }";
    for edition in [2018, 2024] {
        check(
            &Crate::new(&format!("direct{edition}"), edition, both),
            "",
            "parsegen_macros::grammar",
        );
    }
}

/// Its tables need indices of more than sixteen bits, and its keywords a table of their own.
#[test]
#[ignore = "takes long to build"]
fn a_very_large_grammar_works() {
    let word = |index: usize| format!("\"w{}\"i", index % 700);
    let rules = (0..30).map(|rule: usize| {
        let row = |first: usize| {
            (0..30).map(|step| word(first + step * (rule + 1))).collect::<Vec<_>>().join(" ")
        };
        let alternatives = (0..20)
            .map(|index| format!("\"r{rule}\" {} => {},", row(index * 31), rule * 20 + index));
        format!("rule r{rule}: u32 {{ {} }}\n", alternatives.collect::<String>())
    });
    let choices: String = (0..30).map(|rule| format!("r{rule},")).collect();
    let text: String = (0..30).map(|step| format!(" W{}", (19 * 31 + step * 30) % 700)).collect();
    let main = format!(
        r#"parsegen::grammar! {{ mod g {{ skip " "; token ID = r"\w+"; pub rule s: u32 {{ {choices} ID => 1000 }} {} }} }}
        fn main() {{ print!("{{:?}} {{:?}} {{}}", g::s("r29{text}"), g::s("w700"), g::s("r29 w589 w1").unwrap_err()) }}"#,
        rules.collect::<String>(),
    );
    let printed = Crate::with_parsegen("very_large", 2024).write("src/main.rs", &main).cargo("run");
    assert_eq!(printed, "Ok(599) Ok(1000) 1:10: expected `w619`, found `w1`");
}

/// The names of rules stand for all that only trees, traces and recovery need.
#[test]
#[ignore = "takes long to build"]
fn what_is_not_called_is_not_in_the_binary() {
    let holds_names = |name: &str, call: &str| {
        let main = format!(
            r#"parsegen::grammar! {{ mod g {{ pub rule s {{ rule_with_a_rare_name }} rule rule_with_a_rare_name {{ "a" }} }} }}
            fn main() {{ print!("{{}}", g::SParser::new().{call}("a").is_ok()) }}"#
        );
        let package = Crate::with_parsegen(name, 2024);
        assert_eq!(package.write("src/main.rs", &main).cargo("run"), "true");
        let binary = package
            .0
            .with_file_name("target/debug")
            .join(name)
            .with_extension(std::env::consts::EXE_EXTENSION);
        let (bytes, rare) = (std::fs::read(binary).unwrap(), b"rule_with_a_rare_name");
        bytes.windows(rare.len()).any(|window| window == rare)
    };
    assert!(holds_names("with_tree", "tree"));
    assert!(!holds_names("only_parse", "parse"));
}
