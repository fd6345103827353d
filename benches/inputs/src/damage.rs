//! The ways in which a text is broken while someone edits it.

use std::ops::Range;

use fastrand::Rng;

#[derive(Clone, Copy)]
pub enum Damage {
    /// A line is cut off after a token that is not its last.
    CutLine,
    /// A `)`, `]` or `}` is removed.
    Bracket,
    /// The last character of a string is removed.
    Quote,
    /// A token is changed to another from the same file, so that each is as likely as in real code.
    Token,
}

/// A text in which `range` has become `length` bytes long.
pub struct Damaged {
    pub text: String,
    pub range: Range<usize>,
    pub length: usize,
}

impl Damage {
    pub const ALL: [(Self, &str); 4] = [
        (Self::CutLine, "line cut"),
        (Self::Bracket, "bracket"),
        (Self::Quote, "quote"),
        (Self::Token, "token"),
    ];

    /// There is none if the token that was drawn does not lend itself to it. The result may still be valid.
    pub fn inflict(self, text: &str, tokens: &[Range<usize>], rng: &mut Rng) -> Option<Damaged> {
        let index = rng.choice(0..tokens.len())?;
        let token = tokens[index].clone();
        let (range, new) = match self {
            Self::CutLine => {
                let end =
                    text[token.end..].find(['\r', '\n']).map_or(text.len(), |it| token.end + it);
                (tokens.get(index + 1)?.start < end).then_some((token.end..end, String::new()))?
            }
            Self::Bracket => {
                matches!(&text[token.clone()], ")" | "]" | "}").then_some((token, String::new()))?
            }
            Self::Quote => {
                let is_string = text[token.clone()].ends_with(['"', '\'', '`'])
                    || text[token.clone()].ends_with("]]");
                is_string.then_some((token.end - 1..token.end, String::new()))?
            }
            Self::Token => {
                let new =
                    Some(&text[rng.choice(tokens)?.clone()]).filter(|it| !it.contains('\n'))?;
                // The spaces keep neighbours from running together. One in front of a line would indent it.
                let space = if text[..token.start].ends_with(|c: char| !c.is_whitespace()) {
                    " "
                } else {
                    ""
                };
                (token, format!("{space}{new} "))
            }
        };
        Some(Damaged {
            text: [&text[..range.start], &new, &text[range.end..]].concat(),
            range,
            length: new.len(),
        })
    }
}
