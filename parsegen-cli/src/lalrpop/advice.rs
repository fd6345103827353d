//! What the translation cannot do by itself, and what it needs of the code that calls it.

use parsegen_core::util::Set;

use super::Problem;
use super::action::{mentions, without_wrappers};
use super::scan::{self, Kind};
use super::syntax::{Action, Alternative, Code, File, Item, Pick, SymbolKind};
use super::terminals::TEXT;
use super::values::read_parts;

const UTIL: &str = "lalrpop_util";
/// A location of one of these types is an offset.
const NUMBERS: &str = "u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize TextSize";
pub const LOCATIONS: &str = "locations";

pub fn tasks(file: &File) -> Vec<Problem> {
    let mut tasks = of_calls(file);
    tasks.extend(of_util(file));
    tasks.extend(of_recovery(file));
    for code in actions(file).filter_map(Action::code) {
        let mut strings = scan::code(&code.text)
            .into_iter()
            .filter(|it| matches!(it.kind, Kind::String | Kind::RawString));
        if strings.any(|it| it.text.matches("<>").count() > it.text.matches("{<>").count()) {
            let title =
                "the `<>` in this string stays as it is, where LALRPOP puts the name of a variable";
            tasks.push(
                Problem::new(&code.range, title)
                    .help("if that is what was meant, write the name there"),
            );
        }
    }
    tasks
}

/// Those of the file, and those for what LALRPOP's actions get unasked.
pub fn parameters(file: &File) -> Vec<(String, String)> {
    let mut all = file.header.parameters.clone();
    all.extend(uses_input(file).map(|_| ("input".into(), TEXT.into())));
    all.extend(listed_location(file).map(|ty| (LOCATIONS.into(), format!("&mut Vec<{ty}>"))));
    all
}

/// The grammar's `type Location`, if that may be no number.
pub fn listed_location(file: &File) -> Option<&str> {
    let ty = file.location_type();
    (!NUMBERS.split(' ').any(|number| ty.rsplit("::").next() == Some(number))).then_some(ty)
}

/// Whether all that this `use` brought in has gone from the translation.
pub fn is_spent(import: &Code, file: &File) -> bool {
    let names = util_names(import);
    !names.is_empty()
        && !names.contains("*")
        && rust(file).iter().all(|(code, _)| !names.iter().any(|it| mentions(code, it)))
}

fn actions(file: &File) -> impl Iterator<Item = &Action> {
    file.rules().flat_map(|it| it.1.alternatives.iter()).flat_map(|it| &it.action)
}

/// An action that names `input`, which is the whole text under LALRPOP's own lexer.
fn uses_input(file: &File) -> Option<&Code> {
    let binds_it = |it: &&Alternative| {
        it.parts.iter().any(|it| matches!(&it.pick, Pick::Named(it) if mentions(it, "input")))
    };
    let is_free = |code: &&Code| {
        let tokens = scan::code(&code.text);
        let is_field = |index: usize| tokens.get(index + 1).is_some_and(|it| it.text == ":");
        let is_local = |index: usize| {
            tokens[..index].last().is_some_and(|it| ["let", "mut", "|"].contains(&it.text))
        };
        let mut uses = (0..tokens.len())
            .filter(|&index| tokens[index].text == "input" && !is_field(index))
            .peekable();
        let is_in_string = tokens.iter().all(|it| it.text != "input");
        mentions(&code.text, "input")
            && (is_in_string || uses.peek().is_some_and(|&first| !is_local(first)))
    };
    let alternatives =
        file.rules().flat_map(|it| it.1.alternatives.iter()).filter(|it| !binds_it(it));
    let is_given =
        file.token_type().is_some() || file.header.parameters.iter().any(|it| it.0 == "input");
    alternatives.filter_map(|it| it.action.as_ref()?.code()).find(is_free).filter(|_| !is_given)
}

fn of_calls(file: &File) -> Vec<Problem> {
    let names: Vec<String> = parameters(file).into_iter().map(|it| it.0).collect();
    let input = if file.token_type().is_some() { "tokens" } else { "text" };
    let call = format!("call it as `parse({input}, {})`", names.join(", "));
    let mut tasks = Vec::new();
    if !file.header.parameters.is_empty() {
        tasks.push(
            Problem::new(&file.header.range, "parameters come after the input, and not before it")
                .help(&call),
        );
    }
    if let Some(code) = uses_input(file) {
        let title =
            "an action does not see the whole text by itself, so `input` has become a parameter";
        tasks.push(
            Problem::new(&code.range, title)
                .help(format!("{call}, with the text again for `input`")),
        );
    }
    if let Some((ty, item)) = listed_location(file).zip(file.extern_type("Location")) {
        let title = format!("`{ty}` may be no number, so the parser keeps the locations on a list");
        let help = format!(
            "{call}, with an empty `Vec` for `{LOCATIONS}`; an error is at `{LOCATIONS}[error.span().start]`\n\
            if it converts to and from `usize`, remove `#[listed_in]` and that parameter instead"
        );
        tasks.push(Problem::new(&item.range, title).help(help));
    }
    tasks
}

/// What a `use` brings in from `lalrpop_util`.
fn util_names(import: &Code) -> Set<&str> {
    let tokens = scan::code(&import.text);
    let is_of_util =
        tokens.iter().skip(1).find(|it| it.kind == Kind::Word).is_some_and(|it| it.text == UTIL);
    let last_words =
        tokens.windows(2).filter(|it| is_of_util && [",", "}", ";"].contains(&it[1].text));
    last_words.map(|it| it[0].text).filter(|it| ![",", "}", "self"].contains(it)).collect()
}

/// The types and actions as they will be, each with its place.
fn rust(file: &File) -> Vec<(String, &std::ops::Range<usize>)> {
    let header = &file.header;
    let of_header = header.parameters.iter().map(|it| &it.1).chain([&header.bounds]);
    let mut all: Vec<_> = of_header.map(|ty| (ty.clone(), &header.range)).collect();
    all.extend(file.externs().flat_map(|it| &it.types).map(|ty| (ty.it.1.clone(), &ty.range)));
    all.extend(file.rules().filter_map(|(_, rule)| Some((rule.ty.clone()?, &rule.name_range))));
    all.extend(actions(file).filter_map(|action| match action {
        Action::Plain(code) => Some((code.text.clone(), &code.range)),
        Action::Fallible(code) => Some((without_wrappers(&code.text), &code.range)),
        Action::Location(_) => None,
    }));
    all
}

fn of_util(file: &File) -> Vec<Problem> {
    let imports = file
        .items
        .iter()
        .filter_map(|item| if let Item::Use(code) = &item.it { Some(code) } else { None });
    let mut names: Set<&str> = imports.flat_map(util_names).collect();
    if names.shift_remove("*") {
        names.extend(["ParseError", "ErrorRecovery"]);
    }
    let task = |(code, range): &(String, &_)| {
        let is_by_path = scan::code(code).iter().any(|it| it.text == UTIL);
        let name = names
            .iter()
            .copied()
            .find(|name| mentions(code, name))
            .or(is_by_path.then_some(UTIL))?;
        let help = match code.contains("ErrorRecovery") {
            true => {
                "`recover` returns the syntax errors itself; for errors of your own, keep a list of your own type"
            }
            false => {
                "an action fails with the grammar's `type Error`, by `?` or `return Err(…)`; a parser's error is a `parsegen::ParseError`"
            }
        };
        Some(Problem::new(range, format!("this names `{name}`, which is LALRPOP's")).help(help))
    };
    rust(file).iter().filter_map(task).collect()
}

fn of_recovery(file: &File) -> Vec<Problem> {
    let is_error = |kind: &SymbolKind| matches!(kind, SymbolKind::Error);
    let first = file.rules().flat_map(|it| it.1.symbols()).find(|it| is_error(&it.kind));
    let mut tasks = Vec::from_iter(first.map(|symbol| {
        Problem::new(&symbol.range, "`!` has become `error`, which acts only under `recover`")
            .help("call `recover` in place of `parse`; it returns the value and all errors, and also repairs what no `error` covers")
    }));
    for (_, rule) in file.rules() {
        for alternative in rule.alternatives.iter() {
            let read =
                alternative.parts.iter().zip(read_parts(alternative, rule)).filter(|it| it.1);
            let mut inside = Vec::new();
            read.for_each(|(part, _)| part.symbol.add_to(&mut inside));
            tasks.extend(inside.into_iter().filter(|it| is_error(&it.kind)).map(|symbol| {
                Problem::new(&symbol.range, "the value of `error` is no `ErrorRecovery`")
                    .help("bound by itself it is a `&parsegen::ParseError`, and else `()`; if the action only saves it, remove that, since `recover` returns it")
            }));
        }
    }
    tasks
}
