//! The terminals of LALRPOP's own lexer.
//!
//! Both lexers take the longest match. Of equal matches, LALRPOP's takes that of the earlier block of the
//! `match`, and within a block the literal. Ours always takes a literal, and ranks patterns by `#[priority]`.

use std::ops::Range;

use parsegen_core::util::{Map, Set};
use regex::Regex;
use regex_syntax::ast::{self, Ast, RepetitionKind};

use super::{Terminals, Token, fresh, terminal};
use crate::lalrpop::scan;
use crate::lalrpop::syntax::{Entry, File, Item, Rule, SymbolKind, Terminal};
use crate::lalrpop::{Outcome, Problem};

pub const TEXT: &str = "&'input str";

/// The lines of the `grammar!`.
#[derive(Default)]
pub struct Lexer {
    /// Those for each entry of the `match`, by where it starts.
    pub of_entries: Map<usize, Vec<String>>,
    /// Those for what the file leaves unsaid, each with the place that calls for it.
    pub others: Vec<(String, Range<usize>)>,
    /// The tokens that no entry reaches. LALRPOP's lexer has them all the same.
    pub unreached: Vec<String>,
}

struct Lexeme<'f> {
    /// A literal or a pattern.
    matcher: Terminal,
    /// `None` if it is skipped.
    terminal: Option<Terminal>,
    /// An earlier one wins. The white space that LALRPOP skips by itself comes before all.
    block: Option<usize>,
    range: Range<usize>,
    is_listed: bool,
    /// The first rule that uses it.
    user: Option<&'f Rule>,
}

pub fn declare(
    file: &File,
    terminals: &mut Terminals,
    doubts: &mut Vec<Problem>,
) -> Outcome<Lexer> {
    let lexemes = lexemes(file)?;
    let matchers: Vec<Option<Regex>> = lexemes.iter().map(Lexeme::whole_matcher).collect();
    doubts.extend(outranked_literals(&lexemes, &matchers));
    let mut lexer = Lexer::default();
    let mut ways: Map<&Terminal, Vec<String>> = Map::default();
    for (lexeme, priority) in lexemes.iter().zip(priorities(&lexemes, &matchers)) {
        let priority =
            if priority == 0 { String::new() } else { format!("#[priority({priority})] ") };
        let (matcher, mut lines) = (without_empty_text(&lexeme.matcher), Vec::new());
        match &lexeme.terminal {
            None => lines.push(format!("{priority}skip {matcher};")),
            Some(terminal) => {
                let count =
                    lexemes.iter().filter(|it| it.terminal.as_ref() == Some(terminal)).count();
                let name = lexeme.name(terminal, count, terminals);
                let display = match terminal {
                    Terminal::Literal(text) if matches!(matcher, Terminal::Pattern(_)) => {
                        format!("#[display({text:?})] ")
                    }
                    _ => String::new(),
                };
                lines.extend(
                    name.as_ref()
                        .map(|name| format!("{display}{priority}token {name} = {matcher};")),
                );
                let spellings = ways.entry(terminal).or_default();
                spellings.push(name.unwrap_or_else(|| matcher.to_string()));
                if spellings.len() == count {
                    lines.extend(finish(terminal, spellings, lexeme, terminals));
                    lexer.unreached.extend(
                        (!terminals.reached.contains(terminal))
                            .then(|| terminals.of(terminal).spelling.clone()),
                    );
                }
            }
        }
        if lexeme.is_listed {
            lexer.of_entries.insert(lexeme.range.start, lines);
        } else {
            lexer.others.extend(lines.into_iter().map(|line| (line, lexeme.range.clone())));
        }
    }
    Ok(lexer)
}

/// Notes how a terminal is written. If several lexemes are taken as it, it is a rule, which this returns.
fn finish(
    terminal: &Terminal,
    spellings: &[String],
    last: &Lexeme,
    terminals: &mut Terminals,
) -> Option<String> {
    let (spelling, rule) = match spellings {
        [only] => (only.clone(), None),
        _ => {
            let name = terminals.invent_name(terminal, last.user);
            (
                name.clone(),
                Some(format!("#[inline] rule {name}: {TEXT} {{ {} }}", spellings.join(", "))),
            )
        }
    };
    let literal = (rule.is_none() && matches!(last.matcher, Terminal::Literal(_)))
        .then(|| last.matcher.to_string());
    terminals.all.insert(terminal.clone(), Token { spelling, literal, ty: TEXT.into() });
    rule
}

fn lexemes(file: &File) -> Outcome<Vec<Lexeme<'_>>> {
    let mut uses: Map<Terminal, (&Rule, Range<usize>)> = Map::default();
    for (_, rule) in file.rules() {
        for symbol in
            rule.symbols().into_iter().filter(|it| matches!(it.kind, SymbolKind::Quoted(_)))
        {
            terminal(symbol)
                .into_iter()
                .for_each(|it| _ = uses.entry(it).or_insert((rule, symbol.range.clone())));
        }
    }
    let blocks = file
        .items
        .iter()
        .filter_map(|item| if let Item::Match(blocks) = &item.it { Some(blocks) } else { None });
    let blocks: Vec<_> = blocks.flatten().collect();
    let (mut lexemes, mut block_of_others) = (Vec::new(), blocks.is_empty().then_some(0));
    for (index, entry) in
        blocks.iter().enumerate().flat_map(|(index, it)| it.all.iter().map(move |it| (index, it)))
    {
        let Entry::Lexeme(matcher, terminal) = &entry.it else {
            block_of_others = Some(index);
            continue;
        };
        let user = terminal.as_ref().and_then(|it| uses.get(it)).map(|it| it.0);
        let (matcher, terminal, range) = (matcher.clone(), terminal.clone(), entry.range.clone());
        lexemes.push(Lexeme {
            matcher,
            terminal,
            block: Some(index),
            range,
            is_listed: true,
            user,
        });
    }
    let listed: Set<Terminal> = lexemes.iter().filter_map(|it| it.terminal.clone()).collect();
    if lexemes.iter().all(|it| it.terminal.is_some()) {
        let (matcher, range) = (Terminal::Pattern(r"\s+".into()), file.header.range.clone());
        lexemes.push(Lexeme {
            matcher,
            terminal: None,
            block: None,
            range,
            is_listed: false,
            user: None,
        });
    }
    for (matcher, (user, range)) in uses.into_iter().filter(|it| !listed.contains(&it.0)) {
        let unlisted =
            || Problem::new(&range, format!("{matcher} is not in the `match`, which has no `_`"));
        let (block, terminal) =
            (Some(block_of_others.ok_or_else(unlisted)?), Some(matcher.clone()));
        lexemes.push(Lexeme {
            matcher,
            terminal,
            block,
            range,
            is_listed: false,
            user: Some(user),
        });
    }
    let mut seen = Set::default();
    match lexemes.iter().find(|it| it.block.is_some() && !seen.insert(&it.matcher)) {
        Some(again) => {
            Err(Problem::new(&again.range, format!("the `match` has {} already", again.matcher)))
        }
        None => Ok(lexemes),
    }
}

impl Lexeme<'_> {
    /// `None` for a literal that can be written as it is. `count` lexemes are taken as its terminal.
    fn name(&self, terminal: &Terminal, count: usize, terminals: &mut Terminals) -> Option<String> {
        match (terminal, &self.matcher) {
            (Terminal::Named(name), _) if count == 1 => Some(name.clone()),
            (_, Terminal::Literal(_)) => None,
            (Terminal::Named(name), _) => {
                Some(fresh(&format!("{name}_TEXT"), &mut terminals.taken))
            }
            _ => Some(terminals.invent_name(terminal, self.user)),
        }
    }

    /// For a pattern. The macro reports one that is wrong.
    fn whole_matcher(&self) -> Option<Regex> {
        let Terminal::Pattern(pattern) = &self.matcher else { return None };
        Regex::new(&format!("^(?:{pattern})$")).ok()
    }
}

/// The lexemes whose pattern matches all of a text.
fn takers<'l>(
    text: &'l str,
    lexemes: &'l [Lexeme],
    matchers: &'l [Option<Regex>],
) -> impl Iterator<Item = &'l Lexeme<'l>> {
    lexemes
        .iter()
        .zip(matchers)
        .filter(move |it| it.1.as_ref().is_some_and(|it| it.is_match(text)))
        .map(|it| it.0)
}

/// For each lexeme. It is 0 wherever that will do.
fn priorities(lexemes: &[Lexeme], matchers: &[Option<Regex>]) -> Vec<usize> {
    let is_pattern = |it: &&Lexeme| matches!(it.matcher, Terminal::Pattern(_));
    let blocks: Set<usize> = lexemes.iter().filter(is_pattern).filter_map(|it| it.block).collect();
    let of_block = |block| blocks.iter().filter(|&&other| other > block).count();
    let is_contested = |text: &str| takers(text, lexemes, matchers).any(|it| it.terminal.is_some());
    let priority = |lexeme: &Lexeme| match (lexeme.block, &lexeme.matcher) {
        (None, _) if [" ", "\t", "\n", "\r\n"].into_iter().any(is_contested) => blocks.len(),
        (Some(block), Terminal::Pattern(_)) => of_block(block),
        // A literal that is skipped ranks as a pattern.
        (Some(block), Terminal::Literal(text))
            if lexeme.terminal.is_none() && is_contested(text) =>
        {
            if takers(text, lexemes, matchers).any(|it| it.block < Some(block)) {
                0
            } else {
                blocks.len()
            }
        }
        _ => 0,
    };
    lexemes.iter().map(priority).collect()
}

fn outranked_literals(lexemes: &[Lexeme], matchers: &[Option<Regex>]) -> Vec<Problem> {
    let doubt = |lexeme: &Lexeme| {
        let Terminal::Literal(text) = &lexeme.matcher else { return None };
        let winner = takers(text, lexemes, matchers)
            .find(|it| it.block < lexeme.block && lexeme.terminal.is_some())?;
        let title = format!(
            "LALRPOP never matches {}, since {} comes first; in parsegen a literal wins",
            lexeme.matcher, winner.matcher
        );
        Some(
            Problem::new(&lexeme.range, title)
                .help("to keep what LALRPOP does, remove this and the alternatives that need it"),
        )
    };
    lexemes.iter().filter_map(doubt).collect()
}

/// Our patterns cannot match the empty text, so `\s*` becomes `\s+`.
fn without_empty_text(matcher: &Terminal) -> Terminal {
    fn stars(ast: &Ast, edits: &mut Vec<(Range<usize>, String)>) {
        match ast {
            Ast::Repetition(it) if it.op.kind == RepetitionKind::ZeroOrMore => {
                edits.push((it.op.span.start.offset..it.op.span.start.offset + 1, "+".into()));
            }
            Ast::Group(group) => stars(&group.ast, edits),
            Ast::Alternation(choice) => choice.asts.iter().for_each(|it| stars(it, edits)),
            _ => {}
        }
    }
    let Terminal::Pattern(pattern) = matcher else { return matcher.clone() };
    let mut edits = Vec::new();
    ast::parse::Parser::new().parse(pattern).iter().for_each(|ast| stars(ast, &mut edits));
    Terminal::Pattern(scan::edited(pattern, edits))
}
