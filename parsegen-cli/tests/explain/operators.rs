//! Conflicts between operators: the cause is the true one, and the fix does what it says when pasted.

use fastrand::Rng;
use parsegen_cli::read;
use parsegen_explain::Cause;

use crate::paste::{grouping, paste};
use crate::{module, of};

const LEVELS: &str = r#"left "+" "-"; left "*" "/";"#;
const OP: &str = r#"rule op { "+", "-", "*", "/" }"#;
const NAMED: &str = r#"pub rule e { #[prec(LO)] e "-" e, #[prec(HI)] e "/" e, N }"#;
const USUAL: [&str; 3] = ["[8-4]-1", "[8/4]-1", "8-[4/1]"];

/// The only error of a grammar, and the grammar with its fix pasted.
struct Mended {
    cause: Cause,
    /// In one line.
    message: String,
    source: String,
}

impl Mended {
    fn new(method: &str, items: &str) -> Self {
        let items = items.replace("; ", ";\n").replace("} rule", "}\nrule");
        let start = format!(r#"grammar! {{ #[algorithm({method})] mod g {{ token N = r"[0-9]+";"#);
        let source = format!("{start}\n{items}\n}} }}");
        let explained = of(read::rust(&source).unwrap());
        let [explanation] = &explained.explanations[..] else {
            panic!("{source}\n{:#?}", explained.diagnostics())
        };
        let message = explanation.diagnostic.message();
        let [fix] = &explanation.fixes[..] else { panic!("{source}\n{message}") };
        let message = message.split_whitespace().collect::<Vec<_>>().join(" ");
        Self { cause: explanation.cause, message, source: paste(&source, &fix.text) }
    }

    #[track_caller]
    fn says(&self, part: &str) -> &Self {
        assert!(self.message.contains(part), "{}", self.message);
        self
    }

    #[track_caller]
    fn never_says(&self, part: &str) -> &Self {
        assert!(!self.message.contains(part), "{}", self.message);
        self
    }

    /// Each text, without its brackets, is grouped as they show.
    #[track_caller]
    fn groups(&self, texts: &[&str]) -> &Self {
        for text in texts {
            let found = grouping(&self.source, &text.replace(['[', ']'], ""));
            assert_eq!(found, *text, "{}\n{}", self.message, self.source);
        }
        self
    }
}

#[test]
fn hidden_operators_need_only_be_inlined() {
    let two = r#"rule add { "+", "-" } rule mul { "*", "/" }"#;
    let shapes = [
        (format!("pub rule e {{ e op e, N }} {OP}"), "inside `op`."),
        (
            format!("pub rule e {{ bin<add>, bin<mul>, N }} rule bin<O> {{ e O e }} {two}"),
            "`add` and `mul`.",
        ),
        (
            format!("pub rule e {{ e op e, N }} rule op {{ add, mul }} {two}"),
            "`op`, `add` and `mul`.",
        ),
        (format!("pub rule e {{ a, N }} rule a {{ b }} rule b {{ e op e }} {OP}"), "inside `op`."),
        (
            format!(r#"pub rule e {{ e op e, "(" t ")", N }} rule t {{ t op t, "t" }} {OP}"#),
            "`t op t`",
        ),
    ];
    for (rules, part) in &shapes {
        for method in ["slr", "lalr", "ielr", "ll1, rewrite"] {
            let mended = Mended::new(method, &format!("{LEVELS} {rules}"));
            assert_eq!(mended.cause, Cause::HiddenOperators);
            mended.says(part).says("help: to let the levels count, put #[inline]");
            mended.never_says("Nothing says").never_says("stay the same").groups(&USUAL);
        }
    }
}

#[test]
fn a_prefix_rule_is_inlined_and_a_postfix_rule_need_not_be() {
    let rules = r#"pub rule e { pre e, e post, e "+" e, N } rule pre { "~" } rule post { "!" }"#;
    Mended::new("lalr", &format!(r#"left "+"; precedence "~"; precedence "!"; {rules}"#))
        .says("put #[inline] before the rule `pre`")
        .never_says("`post`")
        .groups(&["[~1]+2", "~[1!]", "1+[2!]"]);
}

#[test]
fn a_rule_and_a_missing_level_are_both_named() {
    let items = format!(r#"left "+" "-"; pub rule e {{ e op e, N }} {OP}"#);
    let bare = r#"Nothing says how tightly "*" and "/" bind."#;
    Mended::new("lalr", &items).says(r#""+" and "-" have levels"#).says(bare).groups(&USUAL);
    // This algorithm sees through the rule.
    Mended::new("operator", &items).says(bare).never_says("#[inline]").groups(&USUAL);
}

#[test]
fn a_hidden_operator_gets_a_level_without_taking_that_of_the_others() {
    let rules = format!(r#"pub rule e {{ e op e, pre e, N }} rule pre {{ "-", "not" }} {OP}"#);
    Mended::new("lalr", &format!(r#"precedence "not"; {rules}"#))
        .says("for the usual order")
        .groups(&["[-1]*2", "not[1+2]"]);
}

#[test]
fn a_token_joins_the_level_of_its_alternative() {
    for levels in ["left LO; left HI;", "precedence LO; precedence HI;", r#"left LO "-"; left HI;"#]
    {
        for method in ["lalr", "operator", "ll1, rewrite"] {
            Mended::new(method, &format!("{levels} {NAMED}"))
                .says("#[prec] gives no level to a token")
                .never_says("Nothing says")
                .says("for the usual order")
                .groups(&USUAL);
        }
    }
}

#[test]
fn an_order_that_is_not_the_usual_one_is_shown() {
    let cases = [
        ("right LO; left HI;", "`e - e - e` means `e - [e - e]`", "8-[4-1]"),
        ("left HI; left LO;", "`e - e / e` means `[e - e] / e`", "[8-4]/1"),
        ("nonassoc LO; left HI;", "`e - e - e` is not accepted", "8-[4/1]"),
    ];
    for (levels, instance, text) in cases {
        let mended = Mended::new("lalr", &format!("{levels} {NAMED}"));
        mended.never_says("for the usual order").says(instance).groups(&[text]);
    }
    Mended::new("lalr", &format!("left ALL; pub rule e {{ #[prec(ALL)] e op e, N }} {OP}"))
        .says("`e + e * e` means `[e + e] * e`")
        .groups(&["[1+2]*3"]);
}

#[test]
fn new_levels_go_around_a_named_prefix_level() {
    let rule = r#"pub rule e { e "-" e, e "/" e, e "^" e, #[prec(NEG)] "-" e, N }"#;
    Mended::new("lalr", &format!("precedence NEG; {rule}"))
        .says("for the usual order")
        .groups(&USUAL)
        .groups(&["[-1]/2", "-[1^2]", "1^[2^3]"]);
    // A prefix level that is out of place does not drag the new levels with it.
    Mended::new("lalr", &format!(r#"precedence NEG; left "-"; {rule}"#))
        .never_says("for the usual order")
        .groups(&USUAL);
}

#[test]
fn the_token_that_lacks_a_level_is_the_one_named() {
    Mended::new("lalr", r#"left "+"; pub rule e { e "+" e, "!" e, N }"#)
        .says(r#""!" has none"#)
        .never_says("Nothing says")
        .groups(&["[!1]+2"]);
    Mended::new("lalr", r#"precedence "^"; pub rule e { e "^" e, N }"#)
        .says(r#""^" has a level"#)
        .groups(&["1^[2^3]"]);
}

#[test]
fn levels_on_one_line_are_told_apart() {
    let explained = module("", &format!("left LO; left HI; {NAMED}"));
    assert!(explained.explanations[0].fixes[0].text.contains("the level for `LO` on line 1"));
}

#[test]
fn the_usual_order_is_claimed_only_where_it_results() {
    let mut claims = 0;
    for seed in 0..60 {
        let mended = Mended::new("lalr", &half_declared(&mut Rng::with_seed(seed)));
        if mended.message.contains("for the usual order") {
            claims += 1;
            mended.groups(&USUAL).groups(&["[8/4]/1", "1^[2^3]", "1/[2^3]", "[1^2]-3"]);
            mended.groups(&["[~1]/2", "[~1]-2", "~[1^2]"]);
        } else {
            mended.says("This is not the usual order");
        }
    }
    assert!((10..50).contains(&claims), "too one-sided to show much: {claims}");
}

/// Each operator has a level by its token, one by `#[prec]`, or none. One has none for its token.
fn half_declared(rng: &mut Rng) -> String {
    let operators =
        [("-", r#"e "-" e"#), ("/", r#"e "/" e"#), ("~", r#""~" e"#), ("^", r#"e "^" e"#)];
    let (mut levels, mut alternatives) = (Vec::new(), String::new());
    let undeclared = rng.usize(..2);
    for (index, (token, alternative)) in operators.into_iter().enumerate() {
        let keyword =
            rng.choice(["left", "left", "precedence", "precedence", "right", "nonassoc"]).unwrap();
        match rng.usize(..3) {
            0 if index != undeclared => levels.push(format!("{keyword} {token:?}; ")),
            1 => {
                levels.push(format!("{keyword} L{index}; "));
                alternatives += &format!("#[prec(L{index})] ");
            }
            _ => {}
        }
        alternatives += &format!("{alternative}, ");
    }
    if rng.usize(..4) == 0 {
        rng.shuffle(&mut levels);
    }
    format!("{}pub rule e {{ {alternatives}N }}", levels.concat())
}
