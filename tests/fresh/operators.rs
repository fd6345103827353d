//! Holds compiled parsers of seeded random operator tables against precedence climbing. This covers
//! the code that operators share, and the short cut to a separator.

use std::fmt::Write;

use fastrand::Rng;

use crate::trees;

const OPERATORS: [&str; 12] = ["+", "-", "*", "/", "%", "<", "<<", "=", "==", "|", "~", "mod"];

/// The loosest level first.
struct Table {
    levels: Vec<(&'static str, Vec<&'static str>)>,
    /// They bind tightest, and may be infix too.
    prefixes: Vec<&'static str>,
}

fn table(rng: &mut Rng) -> Table {
    let mut free = OPERATORS.to_vec();
    rng.shuffle(&mut free);
    let prefixes = free[free.len() - rng.usize(..3)..].to_vec();
    rng.shuffle(&mut free);
    let level = |_| {
        let members = free.drain(..rng.usize(1..=3)).collect();
        (rng.choice(["left", "left", "right", "nonassoc"]).unwrap(), members)
    };
    Table { levels: (0..3).map(level).collect(), prefixes }
}

fn grammar(table: &Table, algorithm: &str, name: usize) -> String {
    let (mut levels, mut alternatives) = (String::new(), String::new());
    for (associativity, members) in &table.levels {
        write!(levels, "{associativity} \"{}\";", members.join("\" \"")).unwrap();
        for op in members {
            write!(
                alternatives,
                r#"at:span a:e "{op}" b:e => format!("({{a}} {op} {{b}})@{{at:?}}"),"#
            )
            .unwrap();
        }
    }
    for op in &table.prefixes {
        write!(alternatives, r#"#[prec(PREFIX)] "{op}" a:e => format!("({op} {{a}})"),"#).unwrap();
    }
    format!(
        r#"#[algorithm({algorithm})] #[allow(unused)] mod g{name} {{
            skip r"[ \t]+"; {levels} precedence PREFIX;
            pub rule e: String {{
                {alternatives} "(" e ")", "x" => "x".into(),
                "[" all:list<entry, ","> "]" => format!("[{{}}]", all.concat()),
            }}
            rule entry: String {{ "k" at:spanned<":"> value:e => format!("{{:?}}{{value}}", at.1) }}
        }}"#
    )
}

fn sentence(table: &Table, depth: u8, rng: &mut Rng, out: &mut Vec<&'static str>) {
    for index in 0..rng.u8(1..4) {
        if index > 0 {
            let (_, members) = rng.choice(&table.levels).unwrap();
            out.extend(rng.choice(members));
        }
        out.extend(rng.choice(&table.prefixes).filter(|_| rng.u8(..4) == 0));
        match rng.u8(..6) {
            0 if depth > 0 => {
                out.push("(");
                sentence(table, depth - 1, rng, out);
                out.push(")");
            }
            1 if depth > 0 => {
                for before in &["[", ","][..rng.usize(1..=2)] {
                    out.extend([before, "k", ":"]);
                    sentence(table, depth - 1, rng, out);
                }
                out.push("]");
            }
            _ => out.push("x"),
        }
    }
}

struct Climber<'c> {
    table: &'c Table,
    /// Each token and its offset, last first.
    ahead: Vec<(&'static str, usize)>,
    end: usize,
}

impl Climber<'_> {
    fn take(&mut self, wanted: &str) -> Option<()> {
        let (token, start) = self.ahead.pop_if(|next| next.0 == wanted)?;
        self.end = start + token.len();
        Some(())
    }

    fn infix(&self) -> Option<(&'static str, usize)> {
        let next = self.ahead.last()?.0;
        Some((next, self.table.levels.iter().position(|level| level.1.contains(&next))?))
    }

    fn expr(&mut self, loosest: usize) -> Option<String> {
        let start = self.ahead.last()?.1;
        let mut left = self.operand()?;
        while let Some((op, level)) = self.infix().filter(|it| it.1 >= loosest) {
            let associativity = self.table.levels[level].0;
            self.take(op)?;
            let right = self.expr(level + usize::from(associativity != "right"))?;
            left = format!("({left} {op} {right})@{start}..{}", self.end);
            if associativity == "nonassoc" && self.infix().is_some_and(|it| it.1 == level) {
                return None;
            }
        }
        Some(left)
    }

    fn operand(&mut self) -> Option<String> {
        let first = self.ahead.last()?.0;
        self.take(first)?;
        match first {
            "x" => Some("x".into()),
            "(" => self.expr(0).filter(|_| self.take(")").is_some()),
            "[" => {
                let mut all = String::new();
                while self.take("]").is_none() {
                    if !all.is_empty() {
                        self.take(",")?;
                    }
                    self.take("k").and_then(|()| self.take(":"))?;
                    all += &format!("{:?}", self.end - 1..self.end);
                    all += &self.expr(0)?;
                }
                Some(format!("[{all}]"))
            }
            _ if self.table.prefixes.contains(&first) => {
                Some(format!("({first} {})", self.operand()?))
            }
            _ => None,
        }
    }
}

/// A text, half of the time with a mistake, and its tree.
fn case(table: &Table, rng: &mut Rng) -> (String, String) {
    let mut tokens = Vec::new();
    sentence(table, 2, rng, &mut tokens);
    if rng.bool() {
        let (at, other) = (rng.usize(..tokens.len()), *rng.choice(&tokens).unwrap());
        tokens.splice(at..at + rng.usize(..2), rng.bool().then_some(other));
    }
    let (mut text, mut ahead) = (String::new(), Vec::new());
    for token in tokens {
        let would_join = text.ends_with(['<', '=']) && token.starts_with(['<', '=']);
        let blanks = if rng.bool() { rng.usize(..40) } else { 0 };
        text += &" ".repeat(blanks.max(would_join.into()));
        text += if rng.u8(..8) == 0 { "\t\t" } else { "" };
        ahead.insert(0, (token, text.len()));
        text += token;
    }
    let mut climber = Climber { table, ahead, end: 0 };
    let tree = climber.expr(0).filter(|_| climber.ahead.is_empty());
    (text, tree.unwrap_or("error".into()))
}

#[test]
#[ignore = "takes long to build"]
fn compiled_operators_agree_with_precedence_climbing() {
    let rng = &mut Rng::with_seed(1);
    let (mut grammars, mut calls, mut wanted) = (Vec::new(), String::new(), Vec::new());
    for (number, algorithm) in
        ["lalr", "lalr", "ll1, rewrite", "ll1, rewrite"].repeat(7).into_iter().enumerate()
    {
        let table = table(rng);
        grammars.push(grammar(&table, algorithm, number));
        let (texts, trees): (Vec<_>, Vec<_>) = (0..150).map(|_| case(&table, rng)).unzip();
        let both = format!("g{number}::e(text), g{number}::EParser::new().trace(text, drop)");
        writeln!(calls, "for text in {texts:?} {{ show({both}) }}").unwrap();
        wanted.extend(texts.into_iter().zip(trees).map(|(text, tree)| (number, text, tree)));
    }
    trees::check("operators", &grammars, "", &calls, &wanted);
}
