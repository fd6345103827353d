//! The module, and the list of items in it.

use parsegen_core::diagnostic::Place;
use parsegen_core::util::text::{listing, nearest};
use parsegen_core::written::{Associativity, Level};
use proc_macro2::{Delimiter, Ident, TokenTree};
use syn::buffer::Cursor;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Error, Result, Token, braced};

use crate::attributes::Attributes;
use crate::header::visibility;
use crate::reader::{Reader, eat, eat_word, expect, is_punct, template, verbatim};
use crate::{Unit, Use, slips, types};

const ITEMS: [&str; 16] = [
    "rule",
    "token",
    "skip",
    "left",
    "right",
    "nonassoc",
    "precedence",
    "soft",
    "mode",
    "pattern",
    "layout",
    "flag",
    "extern",
    "include",
    "use",
    "type",
];

impl Reader<'_> {
    pub fn module(&mut self, input: ParseStream) -> Result<()> {
        let attributes = Attributes::read(input)?;
        let allows_unused = attributes.allows_unused();
        let head = self.head(input, attributes)?;
        let (header, content);
        header = self.module.header.insert(head);
        braced!(content in input);
        let (inner, tokens) = verbatim(&content, syn::Attribute::parse_inner)?;
        header.has_docs |= inner.iter().any(|attribute| attribute.path().is_ident("doc"));
        header.inner_attributes = tokens;
        let unit = header.unit;
        self.items(&content);
        self.complete_tokens();
        self.check_pieces_apart();
        if unit == Unit::Piece {
            self.check_paths();
        }
        if allows_unused {
            self.module.source.allow_since(Place::default());
        }
        if input.is_empty() { Ok(()) } else { Err(input.error("one `grammar!` holds one module")) }
    }

    pub fn items(&mut self, input: ParseStream) {
        while !input.is_empty() && self.module.wanted.is_none() {
            self.attempt(input, Self::item, ends_item);
        }
    }

    fn item(&mut self, input: ParseStream) -> Result<()> {
        let first_place = self.module.source.next_place();
        let attributes = Attributes::read(input)?;
        let allows_unused = attributes.allows_unused();
        let ahead = input.fork();
        let visibility = visibility(&ahead)?;
        let Ok(keyword) = Ident::parse_any(&ahead) else {
            return Err(input.error("expected an item, such as `rule`, `token` or `skip`"));
        };
        let word = keyword.to_string();
        let error = |message: String| Err(Error::new(keyword.span(), message));
        if !ITEMS.contains(&word.as_str()) {
            return error(match nearest(&word, ITEMS) {
                _ if slips::starts_foreign_rule(ahead.cursor()) => slips::rule_shape(&word),
                Some(item) => format!("`{word}` starts no item; did you mean `{item}`?"),
                None if ["fn", "struct", "enum", "const", "impl", "static"].contains(&&*word) => {
                    "Rust items go outside the grammar; its actions can see them there".to_owned()
                }
                None => format!("expected {}", listing(&ITEMS.map(|it| format!("`{it}`")), "or")),
            });
        }
        if self.mode.is_some() && word != "token" && word != "skip" {
            return error("a mode holds only `token` and `skip`".to_owned());
        }
        if word == "use" {
            visibility.iter().try_for_each(|_| self::visibility(input).map(drop))?;
            let (_, item) = verbatim(input, |input| input.parse::<syn::ItemUse>())?;
            // Those of a piece stand in its own module.
            if self.is_in_own_text() {
                let attributes = attributes.into_rest();
                self.module.uses.push(Use {
                    attributes,
                    visibility: visibility.unwrap_or_default(),
                    item,
                });
            }
            return Ok(());
        }
        if word != "rule" && visibility.is_some() {
            return error("only a rule can be `pub`".to_owned());
        }
        syn::parse::discouraged::Speculative::advance_to(input, &ahead);
        match word.as_str() {
            "rule" => self.rule(input, attributes, visibility)?,
            "token" => self.token(input, attributes)?,
            "skip" => self.skip(input, attributes)?,
            "soft" => self.soft(input, attributes)?,
            "mode" => self.mode(input, attributes)?,
            "include" => self.include(input, attributes)?,
            "pattern" => self.named_pattern(input, attributes)?,
            "layout" => self.layout(input, attributes)?,
            "flag" => self.flags(input, attributes)?,
            "extern" => self.extern_block(input, attributes)?,
            "type" => self.type_item(input, attributes)?,
            "left" => self.level(input, attributes, Associativity::Left)?,
            "right" => self.level(input, attributes, Associativity::Right)?,
            "nonassoc" => self.level(input, attributes, Associativity::Nonassoc)?,
            _ => self.level(input, attributes, Associativity::Unspecified)?,
        }
        if allows_unused {
            self.module.source.allow_since(first_place);
        }
        Ok(())
    }

    /// `type Error = …;` or `type Location = …;`
    fn type_item(&mut self, input: ParseStream, mut attributes: Attributes) -> Result<()> {
        let span = input.span();
        let (name, slot) = match () {
            () if eat_word(input, "Error") => ("`type Error`", &mut self.module.error_type),
            () if eat_word(input, "Location") => {
                self.module.location_list =
                    self.arguments(&mut attributes, "listed_in", Self::list_parameter);
                ("`type Location`", &mut self.module.location_type)
            }
            () => {
                let message = "only `type Error` and `type Location` go here; other types go outside the grammar";
                return Err(input.error(message));
            }
        };
        expect(input, '=')?;
        let (_, ty) = template(input, |input| input.parse::<syn::Type>())?;
        if slot.replace(types::of_value(ty)?).is_some() {
            self.error(span, format!("{name} is given twice"));
        }
        self.finish(attributes, name);
        end_item(input)
    }

    fn list_parameter(&mut self, input: ParseStream) -> Result<Ident> {
        let name: Ident = input.parse()?;
        let mut parameters = self.module.header.iter().flat_map(|header| &header.parameters);
        let list = parameters.find(|it| it.name == name && it.is_unique).map(|it| it.name.clone());
        list.ok_or_else(|| {
            Error::new(
                name.span(),
                format!("the module needs a parameter `{name}: &mut Vec<…>` for the locations"),
            )
        })
    }

    fn level(
        &mut self,
        input: ParseStream,
        attributes: Attributes,
        associativity: Associativity,
    ) -> Result<()> {
        let first = input.cursor().prev_span();
        let mut members = vec![self.token_name(input)?];
        while !input.is_empty() && !input.peek(Token![;]) && !ends_list(input.cursor()) {
            eat(input, ',');
            members.push(self.token_name(input)?);
        }
        members.iter().for_each(|member| self.document(member.place, &attributes));
        let place = self.place_since(first, input);
        self.module.grammar.levels.push(Level { place, associativity, members });
        self.finish(attributes, "a precedence line");
        end_item(input)
    }
}

/// The `;` that ends an item. If it is missing, the place to look is the token before.
pub fn end_item(input: ParseStream) -> Result<()> {
    match () {
        () if eat(input, ';') => Ok(()),
        () if input.is_empty() || starts_item(input.cursor()) => {
            Err(Error::new(input.cursor().prev_span(), "expected `;` after this"))
        }
        () => Err(input.error("expected `;`")),
    }
}

/// Whether an item surely starts here: a keyword, and a name or a string after it.
fn starts_item(cursor: Cursor) -> bool {
    is_punct(cursor, '#')
        || cursor.ident().is_some_and(|(word, next)| {
            (word == "pub" || ITEMS.iter().any(|item| word == item))
                && (next.ident().is_some() || next.literal().is_some())
        })
}

/// Whether the next item starts, in a list of names that lacks its `;`. Some of the words that start
/// items may be names of tokens or levels too.
pub fn ends_list(cursor: Cursor) -> bool {
    let may_be_name =
        |word: Ident| ["pattern", "layout", "flag", "include"].iter().any(|it| word == it);
    starts_item(cursor) && cursor.ident().is_none_or(|(word, _)| !may_be_name(word))
}

fn ends_item(dropped: &TokenTree, next: Cursor) -> bool {
    match dropped {
        TokenTree::Punct(punct) => punct.as_char() == ';',
        TokenTree::Ident(word) if word == "pub" => false,
        TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket => false,
        _ => starts_item(next),
    }
}
