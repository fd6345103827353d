//! Parsers with forks agree with themselves however they are driven, also where readings lex differently.

#![no_main]

use parsegen_fuzz::check;

macro_rules! language {
    ($name:ident, $algorithm:tt, { $($items:tt)* } { $($statements:tt)* } $end:tt) => {
        parsegen::grammar! {
            #[algorithm $algorithm]
            #[allow(unused)]
            mod $name {
                skip r"[ \n]+";
                token ID = r"[a-z]";
                token TYPE = ID if |text| text == "t";
                #[contextual] token ">>";
                #[contextual] token REGEX = r"/[^/\n]+/";
                #[fork] soft "m" as ID;
                #[push(string)] token "'";
                mode string { token TEXT = r"[^']+"; #[pop] token "'"; }
                $($items)*

                pub rule all: Vec<String> { statement* }
                rule statement: String {
                    at:span value:sum $end => format!("{value}@{at:?}"),
                    #[prefer] ty:ty "/" name:ID $end => format!("declare {ty} {name}"),
                    "m" value:sum "!" $end => format!("match {value}"),
                    $($statements)*
                }
                #[fork]
                rule sum: String { atom, a:sum op:("/" | "<" | ">>") b:atom => format!("({a}{op}{b})") }
                #[fork]
                rule atom: String {
                    name:(ID | REGEX) => name.to_owned(),
                    "'" text:TEXT? "'" => if text == Some("x") { Err("x")? } else { format!("{text:?}") },
                    "(" items:list<sum, ","> ")" => format!("{items:?}"),
                    "(" names:list<parameter, ","> ")" same_line "=>" "[" body:sum "]" => format!("{names:?}{body}"),
                    #[prefer(2)] name:ID "<" ty:ty ">" "!" "!" => format!("{name}<{ty}>"),
                }
                #[fork]
                rule parameter: String { name:ID value:("=" sum)? => format!("{name}{value:?}") }
                #[fork]
                rule ty: String { name:(ID | TYPE) inner:("<" ty ">")? => format!("{name}{inner:?}") }
            }
        }
    };
}

language!(plain, (lalr), {} {} ";");
language!(lines, (glr), {} { "{" all:all "}" => all.concat(), error ";" => String::new() } (";" | newline));
language!(implied, (ielr), { token END = implied(newline, "}"); } { "{" all:all "}" => all.concat() } (";" | END));
language!(blocks, (glr), { layout outside "(" ")"; } { ":" newline indent all:statement+ dedent => all.concat() } newline);

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, bytes)) = data.split_first() else { return };
    let text = &*String::from_utf8_lossy(bytes);
    match choice % 4 {
        0 => check!(plain, text),
        1 => check!(lines, text),
        2 => check!(implied, text),
        _ => check!(blocks, text),
    }
});
