//! Writes the `grammar!`, with the items in the order of the file.

use std::ops::Range;

use super::action::is_block;
use super::layout::{Docs, INDENT, Listing, WIDTH};
use super::syntax::{Alternative, Block, Entry, Extern, File, Item, Noted, Remark, Rule};
use super::terminals::{Terminals, extern_declaration};
use super::values::{Writer, Written, bracketed, is_unit};
use super::{Outcome, advice};

/// How deep items stand, and what is inside them.
const ITEM: usize = 2;
const INNER: usize = 3;
/// LALRPOP's, if a grammar names none.
const DEFAULT_ERROR: &str = "&'static str";

pub fn listing(
    file: &File,
    module: &str,
    flags: &[String],
    terminals: &Terminals,
) -> Outcome<Listing> {
    let mut printer =
        Printer { file, terminals, writer: Writer::new(file, terminals), out: Listing::default() };
    printer.head(module);
    let imports = file.items.iter().take_while(|item| matches!(item.it, Item::Use(_))).count();
    file.items[..imports].iter().try_for_each(|item| printer.item(item))?;
    printer.unwritten_declarations(flags);
    file.items[imports..].iter().try_for_each(|item| printer.item(item))?;
    printer.out.remarks(ITEM, &file.postscript, Docs::MadeComments);
    printer.unwritten_rules();
    printer.out.close(1, &file.header.range);
    printer.out.close(0, &file.header.range);
    Ok(printer.out)
}

struct Printer<'p> {
    file: &'p File,
    terminals: &'p Terminals,
    writer: Writer<'p>,
    out: Listing,
}

impl Printer<'_> {
    fn head(&mut self, module: &str) {
        let (File { preface, inner_attributes, header, .. }, out) = (self.file, &mut self.out);
        out.remarks(0, preface, Docs::MadeComments);
        out.push(0, &format!("pub use self::{module}::*;"), &header.range);
        out.blank();
        out.push(0, "parsegen::grammar! {", &header.range);
        out.remarks(1, &header.remarks, Docs::MadeComments);
        out.start_module();
        let parameters: Vec<String> = advice::parameters(self.file)
            .iter()
            .map(|(name, ty)| format!("{name}: {ty}"))
            .collect();
        let start = format!("pub mod {module}{}", header.generics);
        let end =
            if header.bounds.is_empty() { " {".into() } else { format!(" {} {{", header.bounds) };
        let line = format!("{start}{}{end}", bracketed('(', &parameters, ')'));
        if INDENT + line.len() <= WIDTH || parameters.is_empty() {
            out.push(1, &line, &header.range);
        } else {
            out.push(1, &format!("{start}("), &header.range);
            parameters.iter().for_each(|it| out.push(ITEM, &format!("{it},"), &header.range));
            out.push(1, &format!("){end}"), &header.range);
        }
        inner_attributes.iter().for_each(|it| out.push(ITEM, it, &header.range));
        out.blank();
    }

    /// What LALRPOP does unasked, and the flags.
    fn unwritten_declarations(&mut self, flags: &[String]) {
        let (header, out) = (&self.file.header.range, &mut self.out);
        out.blank();
        if self.file.extern_type("Error").is_none() {
            out.push(ITEM, &format!("type Error = {DEFAULT_ERROR};"), header);
        }
        if !flags.is_empty() {
            out.push(ITEM, &format!("flag {};", flags.join(" ")), header);
        }
        out.blank();
        self.terminals
            .lexer
            .iter()
            .flat_map(|it| &it.others)
            .for_each(|(line, origin)| out.push(ITEM, line, origin));
        out.blank();
    }

    fn unwritten_rules(&mut self) {
        let header = &self.file.header.range;
        let helpers = self.writer.helpers(self.file.location_type());
        self.out.blank();
        // A rule that nothing uses may be the only one to need some of them.
        let is_all_reached =
            self.file.rules().all(|it| self.terminals.reached_rules.contains(&it.1.name));
        let allow = if is_all_reached { "" } else { "#[allow(unused)] " };
        helpers.iter().for_each(|line| self.out.push(ITEM, &format!("{allow}{line}"), header));
        if let Some(lexer) = self.terminals.lexer.as_ref().filter(|it| !it.unreached.is_empty()) {
            self.out.blank();
            self.out.push(ITEM, "// The lexer has only the tokens that an entry reaches, so this keeps these reserved.", header);
            self.out.push(
                ITEM,
                &format!("pub(self) rule {} {{", self.writer.fresh_name("Reserved")),
                header,
            );
            let tokens: Vec<String> = lexer.unreached.iter().map(|it| format!("{it},")).collect();
            wrapped(&tokens, INNER).iter().for_each(|line| self.out.push(INNER, line, header));
            self.out.close(ITEM, header);
        }
    }

    fn item(&mut self, item: &Noted<Item>) -> Outcome<()> {
        let docs = if matches!(item.it, Item::Rule(_)) { Docs::Kept } else { Docs::MadeComments };
        self.out.remarks(ITEM, &item.above, docs);
        match &item.it {
            Item::Use(code) if advice::is_spent(code, self.file) => return Ok(()),
            Item::Use(code) => self.out.push(ITEM, &code.text, &item.range),
            Item::Extern(block) => self.extern_block(block, &item.range),
            Item::Match(blocks) => blocks.iter().for_each(|block| self.match_block(block)),
            Item::Rule(rule) => self.rule(item, rule)?,
        }
        self.out.beside(item.beside.as_ref());
        Ok(())
    }

    fn extern_block(&mut self, block: &Extern, origin: &Range<usize>) {
        for Noted { above, it: (name, ty), range, beside, .. } in &block.types {
            self.out.remarks(ITEM, above, Docs::MadeComments);
            if name == "Location" && self.file.location_type() == "usize" {
                continue;
            }
            if name == "Location" && advice::listed_location(self.file).is_some() {
                self.out.push(ITEM, &format!("#[listed_in({})]", advice::LOCATIONS), range);
            }
            self.out.push(ITEM, &format!("type {name} = {ty};"), range);
            self.out.beside(beside.as_ref());
        }
        let Some((ty, tokens)) = &block.tokens else { return };
        self.out.blank();
        self.out.push(ITEM, &format!("extern {ty} {{"), origin);
        for Noted { above, it: (terminal, pattern), range, beside, .. } in &tokens.all {
            let line = extern_declaration(
                self.terminals.of(terminal),
                pattern,
                self.writer.read_terminals.contains(terminal),
            );
            let allow =
                if self.terminals.reached.contains(terminal) { "" } else { "#[allow(unused)] " };
            self.out.remarks(INNER, above, Docs::MadeComments);
            self.out.push(INNER, &format!("{allow}{line}"), range);
            self.out.beside(beside.as_ref());
        }
        self.out.remarks(INNER, &tokens.postscript, Docs::MadeComments);
        self.out.close(ITEM, origin);
    }

    /// A literal needs no line, so a comment on some is kept with a list of them.
    fn match_block(&mut self, block: &Block<Entry>) {
        let Some(lexer) = &self.terminals.lexer else { return };
        let mut literals = Vec::new();
        for (index, entry) in block.all.iter().enumerate() {
            let lines = lexer.of_entries.get(&entry.range.start).map_or(&[][..], Vec::as_slice);
            self.out.remarks(ITEM, &entry.above, Docs::MadeComments);
            lines.iter().for_each(|line| self.out.push(ITEM, line, &entry.range));
            if let (Entry::Lexeme(literal, _), []) = (&entry.it, lines) {
                literals.push(literal.to_string());
            }
            let is_silent = |next: &Noted<Entry>| {
                next.above.is_empty()
                    && lexer.of_entries.get(&next.range.start).is_none_or(Vec::is_empty)
            };
            if entry.beside.is_some() || !block.all.get(index + 1).is_some_and(is_silent) {
                for line in wrapped(&std::mem::take(&mut literals), INNER) {
                    self.out.remarks(
                        ITEM,
                        &[Remark::Comment(format!("// {line}"))],
                        Docs::MadeComments,
                    );
                }
            }
            self.out.beside(entry.beside.as_ref());
        }
        self.out.remarks(ITEM, &block.postscript, Docs::MadeComments);
        self.out.blank();
    }

    fn rule(&mut self, item: &Noted<Item>, rule: &Rule) -> Outcome<()> {
        let (Rule { visibility, name, name_range, parameters, alternatives, .. }, out) =
            (rule, &mut self.out);
        if !self.terminals.reached_rules.contains(name) {
            out.push(ITEM, "#[allow(unused)]", name_range);
        }
        if item.attribute("inline").is_some() {
            out.push(ITEM, "#[inline]", name_range);
        }
        let ty = rule
            .ty
            .as_ref()
            .filter(|_| !is_unit(rule))
            .map_or(String::new(), |ty| format!(": {ty}"));
        let head = format!("{visibility}rule {name}{}{ty} {{", bracketed('<', parameters, '>'));
        let written = alternatives
            .iter()
            .map(|it| self.writer.alternative(it, rule))
            .collect::<Outcome<Vec<_>>>()?;
        if let ([only], [written], []) =
            (&alternatives.all[..], &written[..], &alternatives.postscript[..])
        {
            let line = format!("{head} {} }}", on_one_line(&only.it, written));
            if only.above.is_empty()
                && only.beside.is_none()
                && !line.contains('\n')
                && ITEM * INDENT + line.len() <= WIDTH
            {
                self.out.push(ITEM, &line, &only.range);
                return Ok(());
            }
        }
        self.out.push(ITEM, &head, name_range);
        alternatives
            .all
            .iter()
            .zip(&written)
            .for_each(|(it, written)| self.alternative(it, written));
        self.out.remarks(INNER, &alternatives.postscript, Docs::MadeComments);
        self.out.close(ITEM, name_range);
        Ok(())
    }

    fn alternative(
        &mut self,
        Noted { above, it, range, beside, .. }: &Noted<Alternative>,
        written: &Written,
    ) {
        self.out.remarks(INNER, above, Docs::MadeComments);
        let is_long_block =
            written.action.as_ref().is_some_and(|it| it.contains('\n') && is_block(it));
        let (whole, comma) = (on_one_line(it, written), if is_long_block { "" } else { "," });
        if INNER * INDENT + whole.lines().next().map_or(0, str::len) < WIDTH {
            self.out.push(INNER, &format!("{whole}{comma}"), range);
        } else {
            let mut lines = wrapped(&words(it, written), INNER);
            match &written.action {
                Some(action) => lines.push(format!("=> {action}{comma}")),
                None => lines.last_mut().into_iter().for_each(|last| last.push(',')),
            }
            for (index, line) in lines.iter().enumerate() {
                let is_hanging = index > 0 && !(is_long_block && index + 1 == lines.len());
                self.out.push(INNER + usize::from(is_hanging), line, range);
            }
        }
        self.out.beside(beside.as_ref());
    }
}

/// All that comes before the action.
fn words(alternative: &Alternative, written: &Written) -> Vec<String> {
    let when = alternative.when.iter().map(|flag| format!("#[when({flag})]"));
    when.chain(written.parts.iter().cloned())
        .chain(written.parts.is_empty().then(|| "()".into()))
        .collect()
}

/// The action may still have several.
fn on_one_line(alternative: &Alternative, written: &Written) -> String {
    let action = written.action.as_ref().map_or(String::new(), |action| format!(" => {action}"));
    words(alternative, written).join(" ") + &action
}

/// Lines of these words, which still fit one step deeper than this.
fn wrapped(words: &[String], depth: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut().filter(|last| (depth + 1) * INDENT + last.len() + word.len() < WIDTH)
        {
            Some(last) => *last += &format!(" {word}"),
            None => lines.push(word.clone()),
        }
    }
    lines
}
