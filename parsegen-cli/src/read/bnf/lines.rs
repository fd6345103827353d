//! Finds the rules of a BNF file and the words of their alternatives.

use std::ops::Range;

use parsegen_core::util::Set;
use parsegen_core::written::Associativity;

use super::split::KNOWN_WORDS;
use crate::read::{Outcome, Source};

/// These always start a rule.
const ARROWS: [&str; 9] = ["::=", "-->", "->", "→", "⟶", "⇒", "—>", "–>", "⩴"];
/// These are common tokens too, so they start a rule only if the first rule has the same.
const WEAK_ARROWS: [&str; 4] = [":=", "=>", ":", "="];
const BARS: [char; 3] = ['|', '∣', '¦'];
const QUOTES: [(char, char); 4] = [('\'', '\''), ('"', '"'), ('‘', '’'), ('“', '”')];

#[derive(Default)]
pub struct File {
    /// Never empty.
    pub definitions: Vec<Definition>,
    pub levels: Vec<(Associativity, Row)>,
}

pub struct Definition {
    pub name: Word,
    pub rows: Vec<Row>,
}

#[derive(Default)]
pub struct Row {
    /// The arrow, bar or directive before it.
    pub opener: Range<usize>,
    pub words: Vec<Word>,
    pub precedence: Option<Word>,
}

#[derive(Clone)]
pub struct Word {
    pub text: String,
    pub kind: Kind,
    pub range: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Bare,
    Quoted,
    /// `<name>`, with its brackets.
    Angled,
}

pub fn read(text: &str, source: &mut Source) -> Outcome<File> {
    let mut reader = Reader {
        text,
        first_words: text.lines().filter_map(|line| line.split_whitespace().next()).collect(),
        last_closer: text.rfind("*/").unwrap_or(0),
        at: 0,
        arrow: None,
        indent: 0,
        file: File::default(),
        source,
    };
    while reader.at < text.len() {
        reader.line()?;
        reader.at += 1;
    }
    let mut file = reader.file;
    if file.definitions.is_empty() {
        return Err(source.error(0..0, "this file has no rule, such as `E -> E + T | T`"));
    }
    drop_terminators(&mut file.definitions);
    Ok(file)
}

/// If each of several rules ends in `;`, that is no token.
fn drop_terminators(definitions: &mut [Definition]) {
    let is_ended = |definition: &Definition| {
        let last = definition.rows.last().and_then(|row| row.words.last());
        last.is_some_and(|word| word.kind == Kind::Bare && word.text.ends_with(';'))
    };
    if definitions.len() > 1 && definitions.iter().all(is_ended) {
        for row in definitions.iter_mut().filter_map(|it| it.rows.last_mut()) {
            let last = row.words.len() - 1;
            row.words[last].text.pop();
            row.words[last].range.end -= 1;
            row.words.pop_if(|word| word.text.is_empty());
        }
    }
}

struct Reader<'r> {
    text: &'r str,
    /// Those of the lines. The names of the rules are among them.
    first_words: Set<&'r str>,
    /// Where the last `*/` is. After it, `/*` is a token.
    last_closer: usize,
    at: usize,
    /// That of the first rule.
    arrow: Option<&'static str>,
    /// That of the last rule. A line that is indented further continues it.
    indent: usize,
    file: File,
    source: &'r mut Source,
}

impl<'r> Reader<'r> {
    /// Reads up to the end of the line.
    fn line(&mut self) -> Outcome<()> {
        let line_start = self.at;
        self.skip_blanks();
        let (start, line) = (self.at, self.rest_of_line());
        if line.is_empty() || line.starts_with('#') || line.starts_with("//") {
            self.at += line.len();
            return Ok(());
        }
        if let Some(associativity) = self.directive() {
            let mut rows = vec![Row { opener: start..self.at, ..Row::default() }];
            self.rows(&mut rows)?;
            self.file.levels.extend(rows.into_iter().take(1).map(|row| (associativity, row)));
            return Ok(());
        }
        let head = self.head();
        if head.is_some() {
            self.indent = start - line_start;
        }
        let last_row = self.file.definitions.last().and_then(|it| it.rows.last());
        let continues = last_row.is_some_and(|row| {
            start - line_start > self.indent || line.starts_with(BARS) || row.words.is_empty()
        });
        let mut definition = match head.or_else(|| self.file.definitions.pop_if(|_| continues)) {
            Some(definition) => definition,
            None => {
                let title = "expected a rule, such as `E -> E + T`, or `|` and an alternative";
                return Err(self.source.error(start..start + line.len(), title));
            }
        };
        self.rows(&mut definition.rows)?;
        self.file.definitions.push(definition);
        Ok(())
    }

    fn directive(&mut self) -> Option<Associativity> {
        use Associativity::{Left, Nonassoc, Right, Unspecified};
        let word = self.rest_of_line().split_whitespace().next()?.strip_prefix('%')?;
        let found =
            [Left, Right, Nonassoc, Unspecified].into_iter().find(|it| it.keyword() == word);
        found.inspect(|_| self.at += word.len() + 1)
    }

    /// Reads `name ->`, perhaps after a number such as `(1)`, if the line starts so.
    fn head(&mut self) -> Option<Definition> {
        let line = self.rest_of_line();
        let numbered = line.trim_start_matches('(').trim_start_matches(|c: char| c.is_numeric());
        let named = numbered.strip_prefix(['.', ')']).map_or(line, str::trim_start);
        let weak = WEAK_ARROWS.iter().filter(|&&arrow| self.arrow.is_none_or(|it| it == arrow));
        let arrow_at =
            |text: &str| ARROWS.iter().chain(weak.clone()).find(|it| text.starts_with(**it));
        let ends = |&(at, c): &(usize, char)| !is_name_part(c) || arrow_at(&named[at..]).is_some();
        let length = angled(named).or_else(|| Some(named.char_indices().find(ends)?.0))?;
        let after = named[length..].trim_start();
        let arrow = *arrow_at(after).filter(|_| length > 0)?;
        let offset = |rest: &str| self.at + line.len() - rest.len();
        let name = self.word(offset(named)..offset(named) + length, Kind::Bare);
        let opener = offset(after)..offset(after) + arrow.len();
        self.at = opener.end;
        self.arrow.get_or_insert(arrow);
        Some(Definition { name, rows: vec![Row { opener, ..Row::default() }] })
    }

    /// Adds the rest of the line to the last of `rows`, and a row for each bar.
    fn rows(&mut self, rows: &mut Vec<Row>) -> Outcome<()> {
        loop {
            self.skip_blanks();
            let start = self.at;
            let Some(first) = self.peek() else { return Ok(()) };
            let row = rows.last_mut().expect("a rule starts with a row");
            if BARS.contains(&first) {
                self.at += first.len_utf8();
                rows.push(Row { opener: start..self.at, ..Row::default() });
            } else if self.is_at_comment() {
                self.at += self.rest_of_line().len();
            } else {
                let word = self.next_word(first)?;
                self.refuse_second_rule(row, &word)?;
                if row.words.pop_if(|it| it.kind == Kind::Bare && it.text == "%prec").is_some() {
                    row.precedence = Some(word);
                } else {
                    row.words.push(word);
                }
            }
        }
    }

    fn next_word(&mut self, first: char) -> Outcome<Word> {
        let (start, rest) = (self.at, &self.text[self.at..]);
        if let Some(&(_, closer)) = QUOTES.iter().find(|quotes| quotes.0 == first) {
            let inside = &rest[first.len_utf8()..];
            let Some(end) =
                inside.find([closer, '\n']).filter(|&at| !inside[at..].starts_with('\n'))
            else {
                let title = format!("this `{first}` is not closed on its line");
                return Err(self.source.error(start..start + first.len_utf8(), title));
            };
            self.at += first.len_utf8() + end + closer.len_utf8();
            let text = inside[..end].to_owned();
            return Ok(Word { text, kind: Kind::Quoted, range: start..self.at });
        }
        if let Some(length) = angled(rest) {
            self.at += length;
            return Ok(self.word(start..self.at, Kind::Angled));
        }
        let ends = |&(at, c): &(usize, char)| {
            // After a name, `'` is a prime.
            let opens = c == '"' || c == '\'' && !rest[..at].ends_with(is_name_part);
            c.is_whitespace() || BARS.contains(&c) || opens || angled(&rest[at..]).is_some()
        };
        self.at += rest.char_indices().skip(1).find(ends).map_or(rest.len(), |(at, _)| at);
        Ok(self.word(start..self.at, Kind::Bare))
    }

    /// `S -> A, A -> a` would be read as one rule with an arrow in it.
    fn refuse_second_rule(&mut self, row: &Row, word: &Word) -> Outcome<()> {
        let is_parted = |word: &Word| word.kind == Kind::Bare && word.text.contains([',', ';']);
        let arrow = self.arrow.filter(|it| ARROWS.contains(it) && word.text.contains(it));
        if let Some(arrow) = arrow.filter(|_| word.kind == Kind::Bare)
            && (word.text != arrow || row.words.iter().rev().take(2).any(is_parted))
        {
            let title =
                "write each rule on a line of its own, or quote this arrow if it is a token";
            return Err(self.source.error(word.range.clone(), title));
        }
        Ok(())
    }

    /// `#` and `//` are tokens too: they start a comment only if prose follows.
    fn is_at_comment(&self) -> bool {
        let rest = &self.text[self.at..];
        if !rest.starts_with("# ") && !rest.starts_with("// ") {
            return false;
        }
        let is_prose = |word: &str| {
            word.chars().filter(|c| c.is_alphabetic()).count() > 2
                && !KNOWN_WORDS.contains(&word)
                && !self.first_words.contains(word)
        };
        let words = self.rest_of_line().split_whitespace().skip(1).take(8);
        words.take_while(|word| !["|", "#", "//"].contains(word)).any(is_prose)
    }

    fn word(&self, range: Range<usize>, kind: Kind) -> Word {
        Word { text: with_plain_primes(&self.text[range.clone()]), kind, range }
    }

    /// Skips spaces and `/* … */`, but not the end of the line.
    fn skip_blanks(&mut self) {
        loop {
            let is_blank =
                |c: char| c != '\n' && c.is_whitespace() || "\u{FEFF}\u{200B}".contains(c);
            let rest = self.text[self.at..].trim_start_matches(is_blank);
            self.at = self.text.len() - rest.len();
            let comment = rest.strip_prefix("/*").filter(|_| self.at < self.last_closer);
            match comment.and_then(|comment| comment.find("*/")) {
                Some(end) => self.at += end + 4,
                None => return,
            }
        }
    }

    fn peek(&self) -> Option<char> {
        self.text[self.at..].chars().next().filter(|&c| c != '\n')
    }

    fn rest_of_line(&self) -> &'r str {
        self.text[self.at..].split('\n').next().unwrap_or_default()
    }
}

pub fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || "_-'’′\u{301}\u{300}\u{302}\u{303}\u{308}".contains(c)
}

fn with_plain_primes(text: &str) -> String {
    text.replace(['’', '′'], "'")
}

/// The length of the `<name>` that `text` starts with.
pub fn angled(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('<').filter(|it| it.starts_with(char::is_alphabetic))?;
    let end = inside.find(|c| !is_name_part(c) && !" ./".contains(c))?;
    (inside[end..].starts_with('>') && !inside[..end].ends_with(' ')).then_some(end + 2)
}
