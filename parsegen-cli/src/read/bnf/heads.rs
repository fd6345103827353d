//! The start of a rule: perhaps a label such as `(1)`, then a name and an arrow.

use std::ops::Range;

/// `®` and the two private characters are what an arrow becomes when it is copied out of the
/// fonts Symbol and Wingdings.
const ARROWS: &str = "::== ::= ∷= ⩴ ==> → ⟶ ⇒ ⟹ ➔ ➜ ➝ ➞ ➙ ⇾ ⭢ ↦ ￫ 🡪 🡒 🠖 ® \u{F0AE} \u{F0E0} \
    \\rightarrow \\longrightarrow \\Rightarrow \\to";
const WEAK_ARROWS: [&str; 5] = [":=", "=>", "≔", ":", "="];
const DASHES: [char; 8] = ['-', '−', '–', '—', '‐', '‑', '―', '─'];
const BULLETS: &str = "•·◦▪▫‣⁃∙●○■□◆❖➢➤►▶✓*+>\u{F0B7}\u{F0A7}\u{F0D8}";
const ANGLES: [(char, char); 6] = [
    ('<', '>'),
    ('⟨', '⟩'),
    ('\u{2329}', '\u{232A}'),
    ('\u{3008}', '\u{3009}'),
    ('‹', '›'),
    ('＜', '＞'),
];
/// In characters.
const MAX_LABEL: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arrow {
    /// After a name, it always starts a rule.
    Strong,
    /// It is a common token too, so it starts a rule only if the first rule has the same.
    Weak(&'static str),
}

pub struct Head {
    pub name: Range<usize>,
    pub arrow: Arrow,
    pub opener: Range<usize>,
}

/// Whether some rule has a strong arrow. Then the `G1:` of `G1: S -> a` is a label. In a file
/// whose rules have colons, `T: T -> T` has the arrow as a token.
pub fn has_strong_rules(text: &str) -> bool {
    let (mut labelled, mut weak) = (0, 0);
    for line in text.lines().map(str::trim) {
        let Some(head) = head(line, false) else {
            labelled += usize::from(head(line, true).is_some());
            continue;
        };
        let (name, body) = (&line[head.name], line[head.opener.end..].trim_start());
        if head.arrow == Arrow::Strong {
            return true;
        } else if plain_head(body, 0).is_some_and(|it| it.arrow == Arrow::Strong)
            && !body.split_whitespace().any(|word| word == name)
        {
            labelled += 1;
        } else if !body.is_empty() {
            weak += 1;
        }
    }
    labelled > 0 && weak == 0
}

/// The head that `text` starts with. Its arrow may be on a later line than its name.
pub fn head(text: &str, has_strong_rules: bool) -> Option<Head> {
    let plain = plain_head(text, 0);
    if plain.as_ref().is_some_and(|head| head.arrow == Arrow::Strong) {
        return plain;
    }
    let cuts = text.char_indices().take(MAX_LABEL).take_while(|&(_, c)| c != '\n');
    let mut labelled = cuts.filter_map(|(at, _)| {
        let label = text[..at].trim_end();
        let is_title = has_strong_rules && label.strip_suffix(':').is_some_and(is_prose);
        let is_parted = !text[..at].ends_with(is_name_part);
        let head = (is_parted && (is_title || is_label(label))).then(|| plain_head(text, at))??;
        (head.arrow == Arrow::Strong || is_label(label)).then_some(head)
    });
    labelled.next().or(plain)
}

fn plain_head(text: &str, start: usize) -> Option<Head> {
    let named = &text[start..];
    // A name may hold dashes, and an arrow may start with one.
    let ends =
        |&(at, c): &(usize, char)| !is_name_part(c) || c == '-' && arrow(&named[at..]).is_some();
    let length = angled(named).or_else(|| Some(named.char_indices().find(ends)?.0))?;
    let after = named[length..].trim_start();
    let (arrow, arrow_length) = arrow(after).filter(|_| length > 0)?;
    let opener = text.len() - after.len();
    Some(Head { name: start..start + length, arrow, opener: opener..opener + arrow_length })
}

/// The arrow that `text` starts with, and its length.
pub fn arrow(text: &str) -> Option<(Arrow, usize)> {
    let shaft = text.chars().take(4).take_while(|c| DASHES.contains(c)).map(char::len_utf8).sum();
    if shaft > 0 {
        let tip = [">", " >", "→"].into_iter().find(|tip| text[shaft..].starts_with(tip))?;
        return Some((Arrow::Strong, shaft + tip.len()));
    }
    let strong = ARROWS.split(' ').find(|it| text.starts_with(it));
    let weak = || WEAK_ARROWS.into_iter().find(|it| text.starts_with(it));
    strong
        .map(|it| (Arrow::Strong, it.len()))
        .or_else(|| weak().map(|it| (Arrow::Weak(it), it.len())))
}

/// A bullet, or a number such as `1`, `2.`, `(3a)`, `[4]`, `5:`, `R6.`, `b)` or `(iv)`.
pub fn is_label(text: &str) -> bool {
    let core = text.trim_start_matches(['(', '[']).trim_end_matches(['.', ')', ']', ':']);
    let is_number = core.starts_with(char::is_numeric)
        && core.trim_end_matches(char::is_lowercase).chars().all(|c| c.is_numeric() || c == '.');
    let is_letter = core.trim_end_matches(char::is_numeric).chars().count() == 1
        && core.starts_with(char::is_alphabetic)
        || !core.is_empty() && core.chars().all(|c| "ivx".contains(c));
    let is_bullet = |c| BULLETS.contains(c) || DASHES.contains(&c);
    is_number
        || is_letter && text.ends_with(['.', ')', ']'])
        || text.strip_prefix(is_bullet) == Some("")
}

/// Whether it is only words, with the punctuation of a title.
pub fn is_prose(text: &str) -> bool {
    text.contains(char::is_alphanumeric)
        && text.chars().all(|c| is_name_part(c) || c.is_whitespace() || ".,()&/–—".contains(c))
}

pub fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || "_-'’′\u{301}\u{300}\u{302}\u{303}\u{308}".contains(c)
}

/// The length of the `<name>` or `⟨name⟩` that `text` starts with.
pub fn angled(text: &str) -> Option<usize> {
    let (opener, closer) = ANGLES.into_iter().find(|it| text.starts_with(it.0))?;
    let inside =
        Some(&text[opener.len_utf8()..]).filter(|it| it.starts_with(char::is_alphabetic))?;
    let end = inside.find(|c| !is_name_part(c) && !" ./".contains(c))?;
    // `a <b > c` compares, while a PDF often has a space after a slanted name.
    let is_closed =
        inside[end..].starts_with(closer) && !(closer == '>' && inside[..end].ends_with(' '));
    is_closed.then_some(opener.len_utf8() + end + closer.len_utf8())
}

/// With plain primes and angle brackets.
pub fn plain_name(text: &str) -> String {
    let text = text.replace(['’', '′'], "'");
    if angled(&text) != Some(text.len()) {
        return text;
    }
    format!(
        "<{}>",
        text.trim_matches(|c| ANGLES.iter().any(|it| it.0 == c || it.1 == c)).trim_end()
    )
}
