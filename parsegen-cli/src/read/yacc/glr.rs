//! What a file says for Bison's GLR parser.
//!
//! It counts only under the method `glr`. Under the others, conflicts are counted as Bison counts them.

use parsegen_core::diagnostic::{Diagnostic, Place};
use parsegen_core::method::Method;
use parsegen_core::written;

#[derive(Clone, Debug, Default)]
pub struct Glr {
    /// `%glr-parser`.
    pub directive: Option<Place>,
    pub dprecs: Vec<Dprec>,
    pub merges: Vec<Place>,
}

#[derive(Clone, Copy, Debug)]
pub struct Dprec {
    pub place: Place,
    pub alternative: Place,
    pub rank: usize,
}

impl Glr {
    /// Gives the alternatives their weights if the method is `glr`, and says what differs from Bison.
    pub fn apply(&self, grammar: &mut written::Grammar) -> Vec<Diagnostic> {
        if grammar.method != Method::Glr {
            let warning = |place| {
                Diagnostic::warning(
                    place,
                    "conflicts are counted and settled as without `%glr-parser`",
                )
                .help("pass --algorithm glr to have the parser read on at each, as `import` does")
            };
            return Vec::from_iter(self.directive.map(warning));
        }
        // They count what are now forks.
        grammar.allowed_conflicts = None;
        for alternative in grammar.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
            let rank =
                self.dprecs.iter().find(|it| it.alternative == alternative.place).map(|it| it.rank);
            alternative.weight = rank.map_or(0, |rank| rank.try_into().unwrap_or(u16::MAX));
        }
        let dprec = self.dprecs.first().map(|dprec| {
            Diagnostic::warning(dprec.place, "`%dprec` becomes `#[prefer]`, which does not choose in quite the same way").note(
                "`%dprec` compares only the top alternatives of two readings, and `#[prefer]` the sums over \
                 all their alternatives. They can differ where one of these stands inside another",
            )
        });
        let merge = |&place: &Place| {
            Diagnostic::warning(place, "`%merge` is left out, since only one reading's actions run")
                .help("choose one with `%dprec`, or the text is refused as ambiguous")
        };
        dprec.into_iter().chain(self.merges.iter().map(merge)).collect()
    }
}
