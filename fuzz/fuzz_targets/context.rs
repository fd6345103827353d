//! `parse` takes shortcuts in a lexer that follows the parser. It agrees with all that take none.

#![no_main]

use parsegen_fuzz::check;

macro_rules! language {
    ($name:ident, $algorithm:tt, { $($items:tt)* } { $($statements:tt)* } $end:tt) => {
        parsegen::grammar! {
            #[algorithm $algorithm]
            #[allow(unused)]
            mod $name {
                skip r"//[^\n]*";
                #[continuation] skip "\\\n";
                #[line_start] skip r"%[^\n]*";
                #[scan(|_, rest| Some(rest.find("*/")? + 2))] skip "/*";
                token ID = r"[a-zé]+";
                #[contextual] token N = r"-?[0-9]+";
                #[not_before(r"[.a-z]")] token REAL = r"[0-9]+\.";
                #[contextual] token REGEX = r"/[^/*\n]+/";
                #[contextual] token REST = r"[^\n]+";
                #[contextual] token ">>";
                soft "as" as ID;
                #[push(string)] token "'";
                mode string { token TEXT = r"[^']+"; #[pop] token "'"; }
                $($items)*

                pub rule all: Vec<String> { statement* }
                rule statement: String {
                    at:span value:sum $end => format!("{value}@{at:?}"),
                    "=" rest:REST $end => rest.to_owned(),
                    "return" value:(same_line sum)? $end => format!("return {value:?}"),
                    $($statements)*
                }
                rule sum: String { terms:list1<atom, ("-" | "/" | ">>" | "as")> => terms.join("|") }
                rule atom: String {
                    name:ID arguments:(adjacent "(" list<sum, ","> ")")? => format!("{name}{arguments:?}"),
                    text:(N | REAL | REGEX) => text.to_owned(),
                    "'" text:TEXT? "'" => format!("{text:?}"),
                    "<" inner:atom ">" => if inner.len() == 3 { Err(inner)? } else { inner },
                }
            }
        }
    };
}

language!(lines, (lalr), { skip r"[ \n]+"; } { "{" all:all "}" => all.concat() } (";" | newline));
language!(predicted, (ll1), { skip r"\s+"; } { "{" all:all "}" => all.concat() } newline);
language!(implied, (ielr), { skip r"\s"; token END = implied(newline, "}"); }
    { "{" all:all "}" => all.concat(), error ";" => String::new() } (";" | END));
language!(blocks, (lalr), { skip r"\s+"; layout outside "(" ")"; }
    { ":" newline indent all:statement+ dedent => all.concat(), "?" error newline => String::new() } newline);
language!(predicted_blocks, (ll1), { skip r"[ \t\n]+"; layout outside "(" ")"; }
    { ":" indent all:statement+ dedent => all.concat() } newline);

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, bytes)) = data.split_first() else { return };
    let text = &*String::from_utf8_lossy(bytes);
    match choice % 5 {
        0 => check!(lines, text),
        1 => check!(predicted, text),
        2 => check!(implied, text),
        3 => check!(blocks, text),
        _ => check!(predicted_blocks, text),
    }
});
