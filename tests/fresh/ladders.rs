//! Holds the express table to the trees that texts were made from, on seeded random ladders of rules.
//! Some are padded until most of their productions are cold, and their table is sparse.

use std::fmt::Write;

use fastrand::Rng;

use crate::trees;

/// With this many keywords, a table has too many cells to be dense.
const PADDING: usize = 530;

#[derive(Clone, Copy)]
enum Level {
    Left,
    Right,
    Prefix,
    Postfix,
}

/// Rule `r{n}` has the operator `o{n}`. Past the levels comes the rule for operands.
struct Ladder {
    levels: Vec<Level>,
    /// The level that stands in each kind of bracket, so that climbs end at different heights.
    insides: [usize; 3],
}

const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];

impl Ladder {
    fn new(rng: &mut Rng) -> Self {
        let kinds = [Level::Left, Level::Left, Level::Right, Level::Prefix, Level::Postfix];
        let levels: Vec<_> = (0..rng.usize(3..15)).map(|_| rng.choice(kinds).unwrap()).collect();
        Self { insides: [0, rng.usize(..levels.len()), rng.usize(..=levels.len())], levels }
    }

    fn grammar(&self, algorithm: &str, number: usize, padding: usize) -> String {
        let mut out = format!(r#"#[algorithm({algorithm})] mod g{number} {{ skip " ";"#);
        out += r#"pub rule s: String { r0, "!" "!" => String::new() }"#;
        for (own, level) in self.levels.iter().enumerate() {
            let next = own + 1;
            let (symbols, tree) = match level {
                Level::Left => (format!(r#"a:r{own} o:"o{own}" b:r{next}"#), "({a} {o} {b})"),
                Level::Right => (format!(r#"a:r{next} o:"o{own}" b:r{own}"#), "({a} {o} {b})"),
                Level::Prefix => (format!(r#"o:"o{own}" a:r{own}"#), "({o} {a})"),
                Level::Postfix => (format!(r#"a:r{own} o:"o{own}""#), "({a} {o})"),
            };
            write!(out, r#"rule r{own}: String {{ {symbols} => format!("{tree}"), r{next} }}"#)
                .unwrap();
        }
        write!(out, r#"rule r{}: String {{ x:"x" => x.into(),"#, self.levels.len()).unwrap();
        for ((open, close), inside) in BRACKETS.iter().zip(self.insides) {
            write!(out, r#""{open}" r{inside} "{close}","#).unwrap();
        }
        if padding > 0 {
            // Since they are the rule that most others are made of, it is these that are hot.
            out += r#""." word } rule word: String {"#;
            (0..padding).for_each(|it| write!(out, r#"k:"k{it}" => k.into(),"#).unwrap());
        }
        out + "} }"
    }

    /// Adds the tokens of a text of this level, and returns its tree.
    fn text(&self, own: usize, fuel: &mut u32, rng: &mut Rng, tokens: &mut Vec<String>) -> String {
        let goes_deeper = *fuel > 0 && rng.usize(..self.levels.len()) < 2;
        *fuel -= u32::from(goes_deeper);
        let Some(level) = self.levels.get(own) else {
            let ((open, close), inside) =
                rng.choice(BRACKETS.into_iter().zip(self.insides)).unwrap();
            tokens.push(if goes_deeper { open } else { "x" }.into());
            if !goes_deeper {
                return "x".into();
            }
            let tree = self.text(inside, fuel, rng, tokens);
            tokens.push(close.into());
            return tree;
        };
        let parts: &[Option<usize>] = match level {
            _ if !goes_deeper => return self.text(own + 1, fuel, rng, tokens),
            Level::Left => &[Some(own), None, Some(own + 1)],
            Level::Right => &[Some(own + 1), None, Some(own)],
            Level::Prefix => &[None, Some(own)],
            Level::Postfix => &[Some(own), None],
        };
        let tree = |part: &Option<usize>| match *part {
            Some(level) => self.text(level, fuel, rng, tokens),
            None => {
                tokens.push(format!("o{own}"));
                format!("o{own}")
            }
        };
        format!("({})", parts.iter().map(tree).collect::<Vec<_>>().join(" "))
    }
}

#[test]
#[ignore = "takes long to build"]
fn ladders_give_the_trees_that_their_texts_were_made_from() {
    let rng = &mut Rng::with_seed(1);
    let small = ["lalr", "lalr", "ielr", "lr1", "ll1, rewrite", "ll1, rewrite", "slr", "slr"];
    let small = small.repeat(2).into_iter().map(|algorithm| (algorithm, 0));
    let padded = ["lalr", "ll1, rewrite"].map(|algorithm| (algorithm, PADDING));
    let (mut grammars, mut calls, mut wanted) = (Vec::new(), String::new(), Vec::new());
    for (number, (algorithm, padding)) in small.chain(padded).enumerate() {
        let ladder = Ladder::new(rng);
        grammars.push(ladder.grammar(algorithm, number, padding));
        let mut cases = Vec::new();
        for _ in 0..60 {
            let mut tokens = Vec::new();
            let (mut tree, mut text) =
                (ladder.text(0, &mut 12, rng, &mut tokens), tokens.join(" "));
            if padding > 0 {
                let word = format!("k{}", rng.usize(..padding));
                (tree, text) = (tree.replace('x', &word), text.replace('x', &format!(". {word}")));
            }
            cases.push((text, tree));
            // It can only come first, so this asks for the expected tokens at any other place.
            tokens.insert(rng.usize(1..=tokens.len()), "!".into());
            cases.push((tokens.join(" "), "error".into()));
        }
        let texts: Vec<_> = cases.iter().map(|case| &case.0).collect();
        let both = format!("g{number}::s(text), g{number}::SParser::new().trace(text, drop)");
        writeln!(calls, "for text in {texts:?} {{ show({both}) }}").unwrap();
        wanted.extend(cases.into_iter().map(|(text, tree)| (number, text, tree)));
    }
    trees::check("ladders", &grammars, "", &calls, &wanted);
}
