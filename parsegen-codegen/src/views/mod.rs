//! The module `view` of a grammar with `#[views]`: typed views of its trees.
//!
//! ```text
//! rule sum { left:sum "+" right:term, term }
//!
//! enum Sum<'t> { Plus(SumPlus<'t>), Term(Term<'t>) }
//! impl<'t> SumPlus<'t> { fn left(self) -> Option<Sum<'t>>; fn right(self) -> Option<Term<'t>> }
//! ```
//!
//! Each node of a tree knows its alternative, and which part of its parent's alternative it spells. An accessor
//! picks the children of its part. The views follow the grammar as it was written, so they are there also while
//! that has a mistake.
//!
//! | File | Job |
//! |---|---|
//! | `names` | Rust's names for the grammar's |
//! | `kinds` | The variants of `SyntaxKind` |
//! | `contents` | What kinds of node a part can have, and how many |
//! | `model` | The types, their variants and their accessors |
//! | `items` | Their code |

mod contents;
mod items;
mod kinds;
mod model;
mod names;

use parsegen_compile::Compiled;
use parsegen_core::diagnostic::{Diagnostic, Diagnostics};
use parsegen_syntax::Module;
use proc_macro2::TokenStream;

/// There is none if the grammar does not ask for it, or if two of its names clash.
pub fn module(
    module: &Module,
    compiled: Option<&Compiled>,
    out: &mut Diagnostics,
) -> Option<TokenStream> {
    let written = &module.grammar;
    for rule in &written.rules {
        let title = match written.has_views {
            false => "`#[view]` needs `#[views]` before the module",
            true if !kinds::has_node(rule) => "an inlined rule has no node, and so no view",
            true => continue,
        };
        let names = rule.alternatives.iter().flat_map(|it| &it.view);
        out.extend(names.map(|name| Diagnostic::error(name.place, title)));
    }
    if !written.has_views {
        return None;
    }
    let errors = out.error_count();
    let kinds = kinds::Kinds::new(written, out);
    let rules = model::rules(module, &kinds, out);
    (out.error_count() == errors).then(|| items::module(written, &kinds, &rules, compiled))
}
