//! Flags: `flag In;`, `part[+In]` and `#[when(!In)]`.

use parsegen_core::written::Setting;
use proc_macro2::Delimiter;
use syn::buffer::Cursor;
use syn::parse::ParseStream;
use syn::{Result, Token, bracketed};

use crate::attributes::Attributes;
use crate::module::{end_item, ends_list};
use crate::reader::{Reader, commas, eat, is_punct};

impl Reader<'_> {
    pub fn flags(&mut self, input: ParseStream, attributes: Attributes) -> Result<()> {
        loop {
            let (name, _) = self.name(input, "the flag's name")?;
            self.document(name.place, &attributes);
            self.module.grammar.flags.push(name);
            eat(input, ',');
            if input.is_empty() || input.peek(Token![;]) || ends_list(input.cursor()) {
                self.finish(attributes, "`flag`");
                return end_item(input);
            }
        }
    }

    /// `[+In, -Yield]`.
    pub fn settings(&mut self, input: ParseStream) -> Result<Vec<Setting>> {
        let (content, mut settings);
        bracketed!(content in input);
        settings = Vec::new();
        while settings.is_empty() || eat(&content, ',') && !content.is_empty() {
            let is_on = eat(&content, '+');
            if !is_on && !eat(&content, '-') {
                return Err(content.error(match () {
                    () if is_punct(content.cursor(), '?') => {
                        "a flag is handed on unless it is set; leave this out"
                    }
                    () if is_punct(content.cursor(), '~') => "a flag is turned off by `-`",
                    () => "`[…]` sets flags, as in `expr[+In, -Yield]`; an optional part is `(…)?`",
                }));
            }
            settings.push(Setting { flag: self.name(&content, "a flag's name")?.0, is_on });
        }
        if content.is_empty() { Ok(settings) } else { Err(content.error("expected `,` or `]`")) }
    }

    /// Those of each `#[when(In, !Yield)]`.
    pub fn conditions(&mut self, attributes: &mut Attributes) -> Vec<Setting> {
        let mut conditions = Vec::new();
        self.each_arguments(attributes, "when", |reader, input| {
            let what = "a flag, as in `#[when(In, !Yield)]`";
            if input.is_empty() {
                return Err(input.error(format!("expected {what}")));
            }
            commas(input, || {
                let is_on = !eat(input, '!');
                conditions.push(Setting { flag: reader.name(input, what)?.0, is_on });
                Ok(())
            })
        });
        conditions
    }
}

/// Brackets that a colon follows are the pattern of a binding.
pub fn starts_settings(cursor: Cursor) -> bool {
    cursor.group(Delimiter::Bracket).is_some_and(|(_, _, next)| !is_punct(next, ':'))
}
