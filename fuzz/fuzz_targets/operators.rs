//! Operators that share their code give the same value or error as the tables do.

#![no_main]

macro_rules! calculator {
    ($name:ident, $algorithm:tt) => {
        parsegen::grammar! {
            #[algorithm $algorithm]
            mod $name {
                skip r"[ \t\n]+";
                token N: Box<u8> = r"[0-9]+" => |text| Box::new(text.parse()?);

                nonassoc "<" ">" "<=";
                left "+" "-";
                left "*" "/";
                precedence NEG;

                pub rule e: String {
                    a:e "<" b:e => a + "<" + &b,
                    a:e ">" b:e => a + ">" + &b,
                    a:e "<=" b:e => a + "≤" + &b,
                    at:span a:e "+" b:e => format!("({a}+{b}){at:?}"),
                    a:e "-" b:e => format!("({a}-{b})"),
                    a:e "*" b:e => format!("({a}*{b})"),
                    a:e "/" b:e => if b == "0" { Err(a)? } else { format!("({a}/{b})") },
                    #[prec(NEG)] "-" a:e => a + "-",
                    "[" all:list<(N ":" e), ","> "]" => format!("{all:?}").replace('\\', ""),
                    n:N => n.to_string(),
                }
            }
        }
    };
}

calculator!(lalr, (lalr));
calculator!(lr1, (lr1));
calculator!(rewrite, (ll1, rewrite));

libfuzzer_sys::fuzz_target!(|text: &str| {
    let traced = lalr::EParser::new().trace(text, drop);
    parsegen_fuzz::agree(&[lalr::e(text), lr1::e(text), rewrite::e(text), traced]);
    drop(lalr::EParser::new().max_depth(text.len() % 20).parse(text));
    drop(rewrite::EParser::new().max_depth(text.len() % 20).parse(text));
});
