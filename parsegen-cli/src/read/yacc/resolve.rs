//! Gives each symbol its one name, however it was spelled, and makes the grammar.

use parsegen_core::diagnostic::{Diagnostic, Diagnostics, Place};
use parsegen_core::util::Map;
use parsegen_core::written::{self, Case, Expr, Level, Literal, Matcher, Name, Token};

use super::scan::Spelling;
use super::{Alternative, File, Mention, Part};

pub fn resolve(file: File, out: &mut Diagnostics) -> written::Grammar {
    let mut resolver = Resolver { file: &file, tokens: Map::default(), unknown: 0, out };
    for (spelling, &place) in &file.tokens {
        resolver.token(spelling, place);
    }
    for (alias, spelling) in &file.aliases {
        let name = resolver.token(spelling, Place::default());
        if let (Some(token), Spelling::String { text, .. }) =
            (resolver.tokens.get_mut(&name), alias)
        {
            token.matcher.get_or_insert(literal(text));
        }
    }
    let mut grammar = file.options.clone();
    for &(place, associativity, ref members) in &file.levels {
        let members = members.iter().map(|member| resolver.symbol(member)).collect();
        grammar.levels.push(Level { place, associativity, members });
    }
    for (name, rule) in &file.rules {
        if name == "error" {
            resolver.out.push(Diagnostic::error(rule.place, "`error` is a token, not a rule"));
        }
        let alternatives = rule.alternatives.iter().map(|it| resolver.alternative(it)).collect();
        let name = Name { text: name.clone(), place: rule.place };
        grammar.rules.push(written::Rule::plain(name, alternatives));
    }
    resolver.add_undefined(&mut grammar);
    resolver.mark_entries(&mut grammar);
    grammar.tokens = resolver.tokens.into_values().collect();
    grammar
}

struct Resolver<'t, 'f> {
    file: &'f File<'t>,
    tokens: Map<String, Token>,
    /// How many undefined symbols were met.
    unknown: usize,
    out: &'f mut Diagnostics,
}

impl<'t> Resolver<'t, '_> {
    fn alternative(&mut self, alternative: &Alternative<'t>) -> written::Alternative {
        let place = alternative.place;
        let part = |part: &Part<'t>| match part {
            Part::Symbol(mention) => self.symbol(mention).into(),
            Part::Midrule(name) => Expr::name(name.place, &name.text).into(),
        };
        let parts = alternative.parts.iter().map(part).collect();
        let precedence = alternative.precedence.as_ref().map(|token| self.symbol(token));
        // No token has this name, so it has no level.
        let none = self.file.needs_prec.then(|| Expr::name(place, "%no-default-prec"));
        written::Alternative { place, parts, precedence: precedence.or(none), ..<_>::default() }
    }

    fn symbol(&mut self, Mention { spelling, place }: &Mention<'t>) -> Expr {
        let file = self.file;
        let name = match *spelling {
            Spelling::Name(name) if file.rules.contains_key(name) => name.to_owned(),
            Spelling::Name(name) if !file.tokens.contains_key(spelling) && !is_built_in(name) => {
                if !file.nonterminals.iter().any(|declared| declared.spelling == *spelling) {
                    let known = file.rules.keys().chain(self.tokens.keys()).map(String::as_str);
                    let title = format!("`{name}` is not declared as a token, and has no rules");
                    let error = Diagnostic::error(*place, title);
                    // Looking for a near name is slow, and helps little in a file full of errors.
                    let is_early = self.unknown < 50;
                    self.unknown += 1;
                    self.out.push(if is_early { error.suggest(name, known) } else { error });
                }
                name.to_owned()
            }
            _ => self.token(spelling, *place),
        };
        Expr::name(*place, name)
    }

    /// The token's name. It is declared if it is new.
    fn token(&mut self, spelling: &Spelling<'t>, place: Place) -> String {
        let spelling = self.file.aliases.get(spelling).unwrap_or(spelling);
        let (name, text) = match spelling {
            _ if self.file.end.as_ref() == Some(spelling) => return "$".to_owned(),
            Spelling::Name("YYEOF") => return "$".to_owned(),
            Spelling::Name("error" | "YYerror") => return "error".to_owned(),
            Spelling::Name(name) => ((*name).to_owned(), None),
            Spelling::Character(text) if text == "\"" => ("'\"'".to_owned(), Some(text)),
            Spelling::Character(text) => (format!("'{}'", text.escape_debug()), Some(text)),
            Spelling::String { spelled, text } if spelled.contains('\\') => {
                ((*spelled).to_owned(), Some(text))
            }
            Spelling::String { text, .. } => (format!("{text:?}"), Some(text)),
        };
        if let Some(text) = text.filter(|_| !self.tokens.contains_key(&name))
            && text.len() > 1
            && self.file.tokens.contains_key(&Spelling::Name(text))
        {
            let title = format!("{name} and `{text}` are two tokens, as they are to Bison");
            let help = "pass `--format grmtools` if they are one, as they are to grmtools";
            self.out.push(Diagnostic::warning(place, title).help(help));
        }
        self.tokens.entry(name.clone()).or_insert_with(|| Token {
            place,
            name: Some(name.clone()),
            matcher: text.map(|text| literal(text)),
            ..Token::default()
        });
        name
    }

    /// A `%nterm` with no rules derives nothing, like a rule that only leads back to itself.
    fn add_undefined(&self, grammar: &mut written::Grammar) {
        for &Mention { ref spelling, place } in &self.file.nonterminals {
            let &Spelling::Name(name) = spelling else { continue };
            let added = &grammar.rules[self.file.rules.len()..];
            if !self.file.rules.contains_key(name) && added.iter().all(|it| it.name.text != name) {
                let parts = vec![Expr::name(place, name).into()];
                let itself = written::Alternative { place, parts, ..<_>::default() };
                let name = Name { text: name.to_owned(), place };
                grammar.rules.push(written::Rule::plain(name, vec![itself]));
            }
        }
    }

    fn mark_entries(&mut self, grammar: &mut written::Grammar) {
        grammar.rules[0].is_entry = self.file.starts.is_empty();
        for start in &self.file.starts {
            let index = match start.spelling {
                Spelling::Name(name) => self.file.rules.get_index_of(name),
                _ => None,
            };
            match index {
                Some(index) => grammar.rules[index].is_entry = true,
                None => self.out.push(Diagnostic::error(start.place, "this start has no rules")),
            }
        }
    }
}

fn is_built_in(name: &str) -> bool {
    ["error", "YYerror", "YYEOF", "YYUNDEF"].contains(&name)
}

fn literal(text: &str) -> Matcher {
    Matcher::Literal(Literal { text: text.to_owned(), case: Case::Exact })
}
