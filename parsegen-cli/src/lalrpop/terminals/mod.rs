//! How each terminal is written and declared in a `grammar!`.

mod built_in;
mod external;

use heck::ToShoutySnakeCase;
use parsegen_core::util::{Map, Set};
use parsegen_core::written::Mark;

use super::syntax::{Entry, Extern, File, Item, Noted, Rule, Symbol, SymbolKind, Terminal};
use super::{Outcome, Problem};

pub use self::built_in::{Lexer, TEXT};
pub use self::external::declaration as extern_declaration;

#[derive(Default)]
pub struct Terminals {
    all: Map<Terminal, Token>,
    /// `None` with `extern` tokens.
    pub lexer: Option<Lexer>,
    /// The rules and terminals that an entry reaches.
    pub reached_rules: Set<String>,
    pub reached: Set<Terminal>,
    /// The names of all rules and tokens.
    pub taken: Set<String>,
}

pub struct Token {
    pub spelling: String,
    /// Another spelling, for a name that stands for one literal.
    pub literal: Option<String>,
    /// That of its value in LALRPOP.
    pub ty: String,
}

/// It also renames what would hide a built-in that the translation may need.
pub fn declare(file: &mut File, doubts: &mut Vec<Problem>) -> Outcome<Terminals> {
    clear_built_ins(file);
    let mut terminals = Terminals { taken: names(file), ..Terminals::default() };
    terminals.reach(file);
    if file.token_type().is_some() {
        external::drop_repeats(file, doubts);
        external::declare(file, &mut terminals)?;
    } else {
        terminals.lexer = Some(built_in::declare(file, &mut terminals, doubts)?);
    }
    Ok(terminals)
}

/// `wanted`, with a number after it if it is taken.
pub fn fresh(wanted: &str, taken: &mut Set<String>) -> String {
    let joint = if wanted.ends_with(char::is_numeric) { "_" } else { "" };
    let numbered = (2..).map(|number| format!("{wanted}{joint}{number}"));
    let mut names = std::iter::once(wanted.to_owned()).chain(numbered);
    names.find(|name| taken.insert(name.clone())).unwrap_or_default()
}

impl Terminals {
    /// The symbol must be no rule and no parameter.
    pub fn get(&self, symbol: &Symbol) -> Option<&Token> {
        self.all.get(&terminal(symbol)?)
    }

    pub fn of(&self, terminal: &Terminal) -> &Token {
        &self.all[terminal]
    }

    fn reach(&mut self, file: &File) {
        let rules: Map<&str, &Rule> = file.rules().map(|it| (it.1.name.as_str(), it.1)).collect();
        let mut pending: Vec<&Rule> =
            rules.values().copied().filter(|rule| rule.is_entry()).collect();
        while let Some(rule) = pending.pop() {
            if !self.reached_rules.insert(rule.name.clone()) {
                continue;
            }
            for symbol in rule.symbols().into_iter().filter(|it| rule.parameter(it).is_none()) {
                match symbol.name().and_then(|name| rules.get(name)) {
                    Some(rule) => pending.push(rule),
                    None => self.reached.extend(terminal(symbol)),
                }
            }
        }
    }

    /// A name for a terminal that has none. `user` is a rule that it stands in.
    fn invent_name(&mut self, terminal: &Terminal, user: Option<&Rule>) -> String {
        let hint = match (terminal, user) {
            (Terminal::Named(name), _) => return name.clone(),
            (Terminal::Literal(text), _) => text,
            (Terminal::Pattern(_), Some(rule)) => &rule.name,
            (Terminal::Pattern(_), None) => "",
        };
        let name = hint.replace(|c: char| !c.is_ascii_alphanumeric(), " ").to_shouty_snake_case();
        let name = match () {
            () if !name.starts_with(char::is_alphabetic) => "TOKEN".to_owned(),
            () if user.is_some_and(|rule| rule.name == name) => name + "_TEXT",
            () => name,
        };
        fresh(&name, &mut self.taken)
    }
}

pub fn terminal(symbol: &Symbol) -> Option<Terminal> {
    match &symbol.kind {
        SymbolKind::Quoted(terminal) => Some(terminal.clone()),
        _ => symbol.name().map(|name| Terminal::Named(name.to_owned())),
    }
}

/// Calls `visitor` with the name of each rule and terminal, where it is defined.
fn visit_definitions(file: &mut File, visitor: &mut impl FnMut(&mut String)) {
    let mut terminals = Vec::new();
    for item in &mut file.items {
        match &mut item.it {
            Item::Rule(rule) => visitor(&mut rule.name),
            Item::Extern(Extern { tokens: Some((_, block)), .. }) => {
                terminals.extend(block.all.iter_mut().map(|it| &mut it.it.0))
            }
            Item::Match(blocks) => {
                for Noted { it, .. } in blocks.iter_mut().flat_map(|block| &mut block.all) {
                    if let Entry::Lexeme(_, Some(target)) = it {
                        terminals.push(target);
                    }
                }
            }
            Item::Use(_) | Item::Extern(_) => {}
        }
    }
    for terminal in terminals {
        if let Terminal::Named(name) = terminal {
            visitor(name);
        }
    }
}

fn names(file: &mut File) -> Set<String> {
    let mut names: Set<String> = file.rules().flat_map(|it| it.1.parameters.clone()).collect();
    visit_definitions(file, &mut |name| _ = names.insert(name.clone()));
    names
}

fn clear_built_ins(file: &mut File) {
    let mut taken = names(file);
    for built_in in Mark::ALL.map(Mark::name).into_iter().chain(["error", "mut"]) {
        let new = fresh(&format!("{built_in}_"), &mut taken);
        let mut rename = |name: &mut String| {
            if name == built_in {
                name.clone_from(&new);
            }
        };
        visit_definitions(file, &mut rename);
        for alternative in file
            .rules_mut()
            .filter(|it| !it.parameters.iter().any(|it| it == built_in))
            .flat_map(|it| &mut it.alternatives.all)
        {
            alternative.it.visit_mut(&mut |symbol| {
                if let SymbolKind::Name { name, .. } = &mut symbol.kind {
                    rename(name);
                }
            });
        }
    }
}
