//! Finds the rules of a BNF file and the words of their alternatives.

use std::ops::Range;

use parsegen_core::diagnostic::Diagnostics;
use parsegen_core::util::Set;
use parsegen_core::written::Associativity;

use super::comments::{Comments, Reading};
use super::heads::{self, Arrow, Head, angled, is_name_part, plain_name};
use super::titles::{self, Surroundings, Title};
use crate::read::cursor::{Cursor, is_blank};
use crate::read::{Outcome, Source};

pub const BARS: [char; 6] = ['|', '∣', '¦', '│', '｜', '\u{F07C}'];
const QUOTES: [(char, char); 4] = [('\'', '\''), ('"', '"'), ('‘', '’'), ('“', '”')];

#[derive(Default)]
pub struct File {
    /// Never empty.
    pub definitions: Vec<Definition>,
    pub levels: Vec<(Associativity, Row)>,
    /// The start rule, if a title names it.
    pub start: Option<String>,
}

pub struct Definition {
    pub name: Word,
    pub arrow: Arrow,
    pub rows: Vec<Row>,
    /// Whether a line with only `;` or `.` ends it.
    pub is_closed: bool,
}

#[derive(Default)]
pub struct Row {
    /// The arrow, bar or directive before it.
    pub opener: Range<usize>,
    pub words: Vec<Word>,
    /// The indices of the words that start a line. Only the first pass over the rows may use them.
    pub line_starts: Vec<usize>,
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

impl File {
    pub fn names(&self) -> Set<String> {
        self.definitions.iter().map(|it| it.name.text.clone()).collect()
    }

    pub fn words(&self) -> impl Iterator<Item = &Word> {
        self.definitions.iter().flat_map(|it| &it.rows).flat_map(|row| &row.words)
    }

    /// Whether there is a space between any two symbols.
    pub fn is_spaced(&self) -> bool {
        let mut pairs =
            self.definitions.iter().flat_map(|it| &it.rows).flat_map(|row| row.words.windows(2));
        pairs.any(|pair| pair[0].range.end < pair[1].range.start)
    }
}

impl Word {
    pub fn is_bare(&self, text: &str) -> bool {
        self.kind == Kind::Bare && self.text == text
    }
}

pub fn read(text: &str, source: &mut Source, out: &mut Diagnostics) -> Outcome<File> {
    let has_strong_rules = heads::has_strong_rules(text);
    let lines = || text.lines().map(|line| line.trim_start_matches(is_blank));
    let names = lines().filter_map(|line| {
        let head = heads::head(line, has_strong_rules)?;
        (head.arrow == Arrow::Strong || !has_strong_rules).then(|| &line[head.name])
    });
    let first_words = lines().filter_map(|line| line.split_whitespace().next());
    let mut reader = Reader {
        text,
        cursor: Cursor::new(text),
        has_closing_lines: 2 * lines().filter(|it| [";", "."].contains(&it.trim_end())).count()
            > names.clone().count(),
        names: names.clone().map(plain_name).collect(),
        comments: Comments::new(names.chain(first_words).collect()),
        has_strong_rules,
        last_closers: ["*/", " *)"].map(|closer| text.rfind(closer).unwrap_or(0)),
        indent: 0,
        arrow: 0..0,
        arrow_column: 0,
        is_labelled: false,
        warned_on_line: Set::default(),
        file: File::default(),
        source,
        out,
    };
    reader.line()?;
    while reader.cursor.eat("\n") {
        reader.line()?;
    }
    let file = reader.file;
    if file.definitions.is_empty() {
        return Err(source.error(0..0, "this file has no rule, such as `E -> E + T | T`"));
    }
    Ok(file)
}

struct Reader<'r> {
    text: &'r str,
    cursor: Cursor<'r>,
    /// Those of the rules, as a first look at each line finds them.
    names: Set<String>,
    comments: Comments<'r>,
    has_strong_rules: bool,
    /// Whether most rules have a line with only `;` or `.` on it.
    has_closing_lines: bool,
    /// Where the last `*/` and `*)` are. After them, `/*` and `(*` are tokens.
    last_closers: [usize; 2],
    /// That of the last rule. A line that is indented further continues it.
    indent: usize,
    /// That of the last rule.
    arrow: Range<usize>,
    /// How far that is from the start of its line, in bytes.
    arrow_column: usize,
    /// Whether the last rule has a number or a bullet before it.
    is_labelled: bool,
    /// The titles of the warnings about the current line.
    warned_on_line: Set<&'static str>,
    file: File,
    source: &'r mut Source,
    out: &'r mut Diagnostics,
}

impl<'r> Reader<'r> {
    /// Reads up to the end of the line.
    fn line(&mut self) -> Outcome<()> {
        let line_start = self.cursor.at;
        self.warned_on_line.clear();
        self.skip_blanks();
        let (start, line) = (self.cursor.at, self.rest_of_line());
        let is_indented = !self.file.definitions.is_empty() && start - line_start > self.indent;
        if line.is_empty()
            || self.comments.fills(line, is_indented)
            || self.terminator(line, is_indented)
            || !is_indented && self.title(line)
        {
            self.cursor.at += line.len();
            return Ok(());
        }
        if let Some(associativity) = self.directive() {
            let mut rows = vec![Row { opener: start..self.cursor.at, ..Row::default() }];
            self.rows(&mut rows)?;
            self.file.levels.extend(rows.into_iter().take(1).map(|row| (associativity, row)));
            return Ok(());
        }
        let mut definition = match self
            .head(self.cursor.rest())
            .filter(|it| !is_indented || it.opener.start < line.len())
        {
            Some(head) => self.definition(head, line_start),
            None => self.continued(line_start, is_indented).ok_or_else(|| {
                let title = "expected a rule, such as `E -> E + T`, or `|` and an alternative";
                let error = self.source.error(start..start + line.len(), title);
                error.help("indent this line if it goes on with a rule, and put `#` before it if it is prose")
            })?,
        };
        self.rows(&mut definition.rows)?;
        self.file.definitions.push(definition);
        Ok(())
    }

    /// Whether the line only ends the last rule.
    fn terminator(&mut self, line: &str, is_indented: bool) -> bool {
        let is_alone = line
            .strip_prefix([';', '.'])
            .is_some_and(|rest| rest.trim().is_empty() || rest.trim_start().starts_with("//"));
        // A specification has `EmptyStatement:`, and under it the alternative `;`.
        let is_token = |Definition { rows, .. }: &Definition| {
            let is_stacked = matches!(&rows[..], [row] if row.words.is_empty() || row.line_starts.first() == Some(&0));
            is_stacked && is_indented && !self.has_closing_lines
        };
        let last = self.file.definitions.last_mut().filter(|it| is_alone && !is_token(it));
        last.map(|definition| definition.is_closed = true).is_some()
    }

    /// Whether the line is a title, which is left out.
    fn title(&mut self, line: &str) -> bool {
        let (rest, last) = (self.cursor.rest(), self.file.definitions.last());
        let is_awaited = last.is_some_and(|it| {
            !it.is_closed && it.rows.last().is_some_and(|row| row.words.is_empty())
        });
        let is_rule = self.head(rest).is_some_and(|head| {
            last.is_some() || head.arrow == Arrow::Strong || head.opener.start >= line.len()
        });
        if is_rule || is_awaited && !line.trim_end().ends_with(':') || line.starts_with('%') {
            return false;
        }
        let next = rest[line.len()..].trim_start();
        let is_before_rule = heads::head(next, self.has_strong_rules).is_some();
        let around = Surroundings {
            names: &self.names,
            has_strong_rules: self.has_strong_rules,
            is_before_rule,
        };
        match titles::title(line, &around) {
            Some(Title::Idle) => {}
            Some(Title::Start(name)) => self.file.start = Some(plain_name(name)),
            Some(Title::Doubtful) if last.is_none() && !self.names.is_empty() => {
                let range = self.cursor.at..self.cursor.at + line.len();
                let warning = self.source.warning(range, "this line is no rule, so it is left out");
                self.out.push(warning.help("put `#` before it if it is a title"));
            }
            _ => return false,
        }
        true
    }

    fn directive(&mut self) -> Option<Associativity> {
        let word = self.rest_of_line().split_whitespace().next()?.strip_prefix('%')?;
        associativity(word).inspect(|_| self.cursor.at += word.len() + 1)
    }

    /// The head that `text` starts with, if this file's rules may have its arrow.
    fn head(&self, text: &str) -> Option<Head> {
        let first = self.file.definitions.first();
        let fits = |head: &Head| {
            head.arrow == Arrow::Strong || first.is_none_or(|it| it.arrow == head.arrow)
        };
        heads::head(text, self.has_strong_rules).filter(fits)
    }

    fn definition(&mut self, Head { name, arrow, opener }: Head, line_start: usize) -> Definition {
        let start = self.cursor.at;
        (self.indent, self.is_labelled) = (start - line_start, name.start > 0);
        let name = self.word(start + name.start..start + name.end, Kind::Bare);
        let opener = start + opener.start..start + opener.end;
        if self.file.definitions.is_empty() && self.has_strong_rules && arrow != Arrow::Strong {
            let title = "this is read as the start rule, although other rules have another arrow";
            let warning = self.source.warning(name.range.clone(), title);
            self.out.push(warning.help("put `#` before it if it is a title"));
        }
        self.arrow = opener.clone();
        (self.cursor.at, self.arrow_column) = (opener.end, opener.start - line_start);
        Definition { name, arrow, rows: vec![Row { opener, ..Row::default() }], is_closed: false }
    }

    /// The last rule, if this line has more of it.
    fn continued(&mut self, line_start: usize, is_indented: bool) -> Option<Definition> {
        let line = self.rest_of_line();
        if let Some((label, rest)) = line.split_once(is_blank).filter(|_| self.is_labelled) {
            let rest = rest.trim_start_matches(is_blank);
            if heads::is_label(label) && (rest.starts_with(BARS) || heads::arrow(rest).is_some()) {
                self.cursor.at += line.len() - rest.len();
            }
        }
        let (start, line) = (self.cursor.at, self.rest_of_line());
        let definition = self.file.definitions.last_mut().filter(|it| !it.is_closed)?;
        let repeats = |&(arrow, _): &(Arrow, usize)| {
            arrow == definition.arrow
                && (arrow == Arrow::Strong || start - line_start == self.arrow_column)
        };
        let arrow = heads::arrow(line).filter(repeats);
        let row = definition.rows.last_mut()?;
        if let Some((_, length)) = arrow {
            self.cursor.at += length;
            definition.rows.push(Row { opener: start..start + length, ..Row::default() });
        } else if !line.starts_with(BARS) {
            (is_indented || row.words.is_empty()).then(|| row.line_starts.push(row.words.len()))?;
        }
        self.file.definitions.pop()
    }

    /// Adds the rest of the line to the last of `rows`, and a row for each bar.
    fn rows(&mut self, rows: &mut Vec<Row>) -> Outcome<()> {
        loop {
            self.skip_blanks();
            let start = self.cursor.at;
            let row = rows.last_mut().expect("a rule starts with a row");
            let Some(first) = self.cursor.peek().filter(|&c| c != '\n') else {
                // A comment or a `%prec` may have been all that the line had.
                while row.line_starts.pop_if(|start| *start >= row.words.len()).is_some() {}
                return Ok(());
            };
            if self.cursor.eat("||") {
                let help = "quote it if it is one, and write `| ε |` for an empty alternative";
                self.warn_once(start..start + 2, "`||` is read as one token", help);
                row.words.push(self.word(start..start + 2, Kind::Quoted));
            } else if BARS.contains(&first) {
                self.cursor.at += first.len_utf8();
                rows.push(Row { opener: start..self.cursor.at, ..Row::default() });
            } else if !self.comment() {
                let word = self.next_word(first)?;
                self.refuse_second_rule(row, &word)?;
                if row.words.pop_if(|it| it.is_bare("%prec")).is_some() {
                    row.precedence = Some(word);
                } else {
                    row.words.push(word);
                }
            }
        }
    }

    /// Skips the rest of the line, if it is a comment.
    fn comment(&mut self) -> bool {
        let start = self.cursor.at;
        let reading = self.comments.reading(self.text, start);
        if reading == Reading::Comment {
            self.cursor.take_while(|c| c != '\n');
        } else if reading == Reading::Doubtful {
            let help = "write a comment as `/* … */`, or quote the token";
            self.warn_once(
                start..start + 1,
                "this is read as a token, and starts no comment",
                help,
            );
        }
        reading == Reading::Comment
    }

    fn next_word(&mut self, first: char) -> Outcome<Word> {
        let (start, rest) = (self.cursor.at, self.cursor.rest());
        if let Some(&(_, closer)) = QUOTES.iter().find(|quotes| quotes.0 == first) {
            let inside = &rest[first.len_utf8()..];
            let Some(end) =
                inside.find([closer, '\n']).filter(|&at| !inside[at..].starts_with('\n'))
            else {
                let title = format!("this `{first}` is not closed on its line");
                return Err(self.source.error(start..start + first.len_utf8(), title));
            };
            self.cursor.at += first.len_utf8() + end + closer.len_utf8();
            let text = inside[..end].to_owned();
            return Ok(Word { text, kind: Kind::Quoted, range: start..self.cursor.at });
        }
        if let Some(length) = angled(rest) {
            self.cursor.at += length;
            return Ok(self.word(start..self.cursor.at, Kind::Angled));
        }
        let ends = |&(at, c): &(usize, char)| {
            // After a name, `'` is a prime.
            let opens = c == '"' || c == '\'' && !rest[..at].ends_with(is_name_part);
            is_blank(c) || BARS.contains(&c) || opens || angled(&rest[at..]).is_some()
        };
        self.cursor.at += rest.char_indices().skip(1).find(ends).map_or(rest.len(), |(at, _)| at);
        Ok(self.word(start..self.cursor.at, Kind::Bare))
    }

    /// `S -> A, A -> a` and `S->A A->a` would each be read as one rule with an arrow in it.
    fn refuse_second_rule(&mut self, row: &Row, word: &Word) -> Outcome<()> {
        let arrow = &self.text[self.arrow.clone()];
        let is_parted = |word: &Word| word.kind == Kind::Bare && word.text.contains([',', ';']);
        if word.kind == Kind::Bare
            && heads::arrow(arrow).is_some_and(|it| it.0 == Arrow::Strong)
            && word.text.contains(arrow)
            && (word.text != arrow || row.words.iter().rev().take(2).any(is_parted))
        {
            let title =
                "write each rule on a line of its own, or quote this arrow if it is a token";
            return Err(self.source.error(word.range.clone(), title));
        }
        Ok(())
    }

    /// A line may have the same mark any number of times.
    fn warn_once(&mut self, range: Range<usize>, title: &'static str, help: &str) {
        if self.warned_on_line.insert(title) {
            self.out.push(self.source.warning(range, title).help(help));
        }
    }

    fn word(&self, range: Range<usize>, kind: Kind) -> Word {
        Word { text: plain_name(&self.text[range.clone()]), kind, range }
    }

    /// Skips spaces, `/* … */` and `(* … *)`, but not the end of the line.
    fn skip_blanks(&mut self) {
        loop {
            self.cursor.take_while(|c| c != '\n' && is_blank(c));
            let (at, rest) = (self.cursor.at, self.cursor.rest());
            let mut forms = [("/*", "*/"), ("(* ", " *)")].into_iter().zip(self.last_closers);
            let length = forms.find_map(|((opener, closer), last)| {
                let comment = rest.strip_prefix(opener).filter(|_| at < last)?;
                Some(opener.len() + comment.find(closer)? + closer.len())
            });
            let Some(length) = length else { return };
            self.cursor.at += length;
        }
    }

    fn rest_of_line(&self) -> &'r str {
        self.cursor.rest().split('\n').next().unwrap_or_default()
    }
}

/// That which `%word` declares.
pub fn associativity(word: &str) -> Option<Associativity> {
    use Associativity::{Left, Nonassoc, Right, Unspecified};
    [Left, Right, Nonassoc, Unspecified].into_iter().find(|it| it.keyword() == word)
}
