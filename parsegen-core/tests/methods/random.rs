//! Seeded random grammars, in a form of their own that owes nothing to the crate's lowering.

use std::fmt;

use fastrand::Rng;

/// A token is one letter, so a text is a string.
pub const TOKENS: [char; 6] = ['a', 'b', 'c', 'd', 'e', 'f'];

/// Displays as the body of a `grammar!`. Rule *n* is `rn`, and the first is the entry.
#[derive(Default)]
pub struct Sample {
    pub declarations: String,
    pub rules: Vec<Rule>,
}

pub struct Rule {
    pub is_inline: bool,
    pub alternatives: Vec<Alternative>,
}

/// Each has an action that binds every part.
pub struct Alternative {
    pub attribute: String,
    pub parts: Vec<Part>,
}

#[derive(Clone)]
pub enum Part {
    Token(char),
    Rule(usize),
    Optional(Box<Part>),
    Choice(Box<Part>, Box<Part>),
    Repeated(Repeat, Box<Part>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Repeat {
    Star,
    Plus,
    List(char),
    List1(char),
    Trailing(char),
}

impl Sample {
    /// Rules of any shape, with no declarations. Every other seed has sugar and inlined rules.
    pub fn plain(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let (count, has_sugar) = (rng.usize(1..=4), seed % 2 == 1);
        let rule = |index| {
            let alternatives = (0..rng.usize(1..=3)).map(|_| {
                let length = [0, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 4][rng.usize(..12)];
                (0..length).map(|_| part(rng, count, has_sugar)).collect::<Vec<_>>().into()
            });
            let alternatives = alternatives.collect();
            Rule { is_inline: has_sugar && index > 0 && rng.u8(..4) == 0, alternatives }
        };
        Self { declarations: String::new(), rules: (0..count).map(rule).collect() }
    }

    /// Random declarations, on operators of every kind or, for every third seed, on any rules.
    pub fn with_precedence(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(!seed);
        let mut sample =
            if seed.is_multiple_of(3) { Self::plain(seed) } else { Self::operators(rng) };
        let mut members: Vec<_> = TOKENS.iter().map(|token| format!("\"{token}\"")).collect();
        members.push("P".to_owned());
        rng.shuffle(&mut members);
        while !members.is_empty() {
            let level = members.split_off(members.len().saturating_sub(rng.usize(1..=2)));
            let kinds =
                ["left", "left", "left", "right", "right", "right", "nonassoc", "precedence"];
            sample.declarations += &format!("{} {};\n", kinds[rng.usize(..8)], level.join(" "));
        }
        for alternative in sample.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
            alternative.attribute = match rng.u8(..12) {
                0 | 1 => "#[prec(P)] ".to_owned(),
                2 => format!("#[shift(\"{}\")] ", letter(rng)),
                _ => String::new(),
            };
        }
        sample
    }

    /// `r1` is an expression, `r2` is a rule of operators, and `r0` puts expressions in contexts.
    fn operators(rng: &mut Rng) -> Self {
        let (e, op) = (|| Part::Rule(1), |rng: &mut Rng| Part::Token(TOKENS[rng.usize(1..6)]));
        let mut forms = vec![vec![Part::Token('a')]];
        forms.extend((0..rng.usize(1..=4)).map(|_| match rng.u8(..13) {
            0..=3 => vec![e(), op(rng), e()],
            4 | 5 => vec![op(rng), e()],
            6 => vec![e(), op(rng)],
            7 => vec![op(rng), e(), op(rng)],
            8 => vec![e(), op(rng), e(), op(rng), e()],
            9 => vec![e(), op(rng), e(), op(rng)],
            10 => vec![e(), Part::Choice(op(rng).into(), op(rng).into()), e()],
            11 => vec![e(), Part::Rule(2), e()],
            _ => vec![op(rng), e(), Part::Optional(op(rng).into())],
        }));
        let mut contexts = vec![vec![e()]];
        match rng.u8(..6) {
            0 => contexts.push(vec![op(rng), e(), op(rng)]),
            1 => contexts.push(vec![Part::Token('a'), op(rng), e()]),
            2 => contexts = vec![vec![Part::Repeated(Repeat::Trailing('f'), e().into())]],
            _ => {}
        }
        let operators = vec![vec![op(rng)], vec![op(rng)]];
        let rules =
            [(contexts, false), (forms, false), (operators, true)].map(|(rows, is_inline)| Rule {
                is_inline,
                alternatives: rows.into_iter().map(Alternative::from).collect(),
            });
        Self { declarations: String::new(), rules: rules.into() }
    }

    /// Short texts: sentences, and what one or two slips make of them.
    pub fn texts(&self, seed: u64) -> Vec<String> {
        let rng = &mut Rng::with_seed(seed);
        let mut texts = vec![String::new()];
        for _ in 0..30 {
            let mut text = String::new();
            self.derive(&Part::Rule(0), rng, &mut text, &mut 40);
            text.truncate(9);
            texts.push(text.clone());
            let at = rng.usize(..=text.len());
            let end = text.len().min(at + rng.usize(..2));
            text.replace_range(at..end, &letter(rng).to_string().repeat(rng.usize(..2)));
            texts.push(text);
        }
        texts.sort();
        texts.dedup();
        texts
    }

    fn derive(&self, part: &Part, rng: &mut Rng, text: &mut String, fuel: &mut usize) {
        let Some(left) = fuel.checked_sub(1) else { return };
        *fuel = left;
        match part {
            Part::Token(token) => text.push(*token),
            Part::Rule(rule) => {
                let alternatives = &self.rules[*rule].alternatives;
                // The first alternative is likeliest to end the recursion.
                let index =
                    if left < 32 && rng.bool() { 0 } else { rng.usize(..alternatives.len()) };
                alternatives[index].parts.iter().for_each(|it| self.derive(it, rng, text, fuel));
            }
            Part::Optional(_) if rng.bool() => {}
            Part::Optional(inner) => self.derive(inner, rng, text, fuel),
            Part::Choice(one, other) => {
                self.derive(if rng.bool() { one } else { other }, rng, text, fuel)
            }
            Part::Repeated(repeat, item) => {
                for round in 0..rng.usize(..4) {
                    text.extend(repeat.separator().filter(|_| round > 0));
                    self.derive(item, rng, text, fuel);
                }
                text.extend(repeat.separator().filter(|_| rng.u8(..4) == 0));
            }
        }
    }
}

fn letter(rng: &mut Rng) -> char {
    TOKENS[rng.usize(..TOKENS.len())]
}

fn part(rng: &mut Rng, rules: usize, has_sugar: bool) -> Part {
    let symbol = |rng: &mut Rng| match rng.u8(..5) {
        0 | 1 => Part::Rule(rng.usize(..rules)),
        _ => Part::Token(letter(rng)),
    };
    let inner = Box::new(symbol(rng));
    match if has_sugar { rng.u8(..24) } else { u8::MAX } {
        0 | 1 => Part::Optional(inner),
        2 => Part::Choice(inner, symbol(rng).into()),
        3 => Part::Repeated(Repeat::Star, inner),
        4 => Part::Repeated(Repeat::Plus, inner),
        5 => Part::Repeated(Repeat::List(letter(rng)), inner),
        6 => Part::Repeated(Repeat::List1(letter(rng)), inner),
        7 => Part::Repeated(Repeat::Trailing(letter(rng)), inner),
        _ => *inner,
    }
}

impl Repeat {
    pub fn separator(self) -> Option<char> {
        match self {
            Self::Star | Self::Plus => None,
            Self::List(it) | Self::List1(it) | Self::Trailing(it) => Some(it),
        }
    }
}

impl From<Vec<Part>> for Alternative {
    fn from(parts: Vec<Part>) -> Self {
        Self { attribute: String::new(), parts }
    }
}

impl fmt::Display for Sample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}pub ", self.declarations)?;
        for (index, rule) in self.rules.iter().enumerate() {
            write!(f, "{}rule r{index}: V {{ ", if rule.is_inline { "#[inline] " } else { "" })?;
            for Alternative { attribute, parts } in &rule.alternatives {
                write!(f, "{attribute}{}", if parts.is_empty() { "() " } else { "" })?;
                parts.iter().enumerate().try_for_each(|(at, part)| write!(f, "x{at}:{part} "))?;
                write!(f, "=> v, ")?;
            }
            writeln!(f, "}}")?;
        }
        Ok(())
    }
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Token(token) => write!(f, "\"{token}\""),
            Self::Rule(rule) => write!(f, "r{rule}"),
            Self::Optional(inner) => write!(f, "{inner}?"),
            Self::Choice(one, other) => write!(f, "({one} | {other})"),
            Self::Repeated(Repeat::Star, item) => write!(f, "{item}*"),
            Self::Repeated(Repeat::Plus, item) => write!(f, "{item}+"),
            Self::Repeated(Repeat::List(by), item) => write!(f, "list<{item}, \"{by}\">"),
            Self::Repeated(Repeat::List1(by), item) => write!(f, "list1<{item}, \"{by}\">"),
            Self::Repeated(Repeat::Trailing(by), item) => write!(f, "trailing<{item}, \"{by}\">"),
        }
    }
}
