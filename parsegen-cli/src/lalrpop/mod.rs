//! Translates a LALRPOP grammar into Rust source with a `grammar!`.
//!
//! `import` prints the translation, and the other commands read it, so both mean the same by a file.
//!
//! | Pass | Afterwards |
//! |---|---|
//! | `scan`, `parse` | The file is a `syntax::File`, with its comments |
//! | `features` | What a `#[cfg]` turns off is a comment |
//! | `ladders` | Each level of `#[precedence]` is a rule |
//! | `conditions` | Each `if` is a flag, and a macro has only the parameters that it uses as symbols |
//! | `terminals` | Each terminal has a spelling, a type and a declaration |
//! | `types` | Each rule has its type |
//! | `gaps` | Each `@L` and `@R` has the side that LALRPOP gives it |
//! | `print` | It is a `grammar!`. `values` says what each alternative yields, and `action` rewrites its Rust |
//! | `locations`, `advice` | What a person has to look at is a warning |

mod action;
mod advice;
mod conditions;
mod features;
mod gaps;
mod ladders;
mod layout;
pub mod locations;
mod parse;
mod print;
mod scan;
mod syntax;
mod terminals;
mod types;
mod values;

use std::ops::Range;

use parsegen_core::method::Method;

use self::layout::Listing;

#[derive(Clone, Debug)]
pub struct Translation {
    listing: Listing,
    /// The method that the file asks for. LALRPOP's own takes any LR(1) grammar.
    pub method: Option<Method>,
    /// Where it may accept other texts than the file does.
    pub doubts: Vec<Problem>,
    /// What is left for the person who ports it.
    pub tasks: Vec<Problem>,
}

/// An error or a warning about a stretch of the file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub range: Range<usize>,
    pub title: String,
    pub help: Option<String>,
}

type Outcome<T> = Result<T, Problem>;

/// `module` is the name to give it. `features` are those that are on, for `#[cfg]`.
pub fn translate(text: &str, module: &str, features: &[String]) -> Outcome<Translation> {
    let mut doubts = Vec::new();
    let mut file = parse::file(text, &scan::scan(text)?)?;
    features::apply(&mut file, text, features, &mut doubts);
    ladders::expand(&mut file)?;
    let flags = conditions::to_flags(&mut file)?;
    let terminals = terminals::declare(&mut file, &mut doubts)?;
    types::infer(&mut file, &terminals)?;
    let mut tasks = advice::tasks(&file);
    tasks.extend(gaps::settle(&mut file));
    let listing = print::listing(&file, module, &flags, &terminals)?;
    Ok(Translation { listing, method: file.method, doubts, tasks })
}

impl Translation {
    pub fn rust(&self, method: Method) -> String {
        self.listing.text(method)
    }

    /// What a line of that stands for in the file, under the default method. Lines count from 1.
    pub fn origin(&self, line: usize) -> Range<usize> {
        self.listing.origin(line)
    }
}

impl Problem {
    fn new(range: &Range<usize>, title: impl Into<String>) -> Self {
        Self { range: range.clone(), title: title.into(), help: None }
    }

    fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }
}
