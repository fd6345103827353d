//! Spells out a row of parts.
//!
//! Spelling out *n* options takes 2ⁿ productions. Past [`LISTED_SPELLINGS`], the end of the
//! alternative becomes a *tail*: a helper rule for those of its spellings that are not empty. A tail
//! is reduced only where its alternative ends, so unlike an empty rule for each option it forces no
//! early decision.

use super::{Expander, Outcome};
use crate::grammar::{RuleKind, Symbol};
use crate::lower::spelling::{Spelling, without_values};
use crate::lower::term::{Term, TermId, Yield};
use crate::recipe::{Type, Value};

const LISTED_SPELLINGS: usize = 64;

impl Expander<'_> {
    /// Spells out a row. Each spelling has one value for each part that is kept.
    pub(super) fn sequence(&mut self, parts: &[(TermId, Yield)]) -> Outcome<Vec<Spelling>> {
        let ends_production = self.open.iter().all(|&open| Some(open) == self.whole_row);
        let mut spelled = Vec::new();
        let mut numbers = 0..;
        for &(term, kept) in parts {
            let mut spellings = self.spell(term)?;
            if ends_production
                && self.scope.written.has_views
                && !matches!(self.terms.get(term), Term::Location(_))
                && let Some(number) = numbers.next()
            {
                spellings.iter_mut().for_each(|it| it.assign_to(number));
            }
            spelled.push(if kept == Yield::Kept { spellings } else { without_values(spellings) });
        }
        if spelled.iter().all(|spellings| spellings.len() == 1) {
            return Ok(vec![spelled.iter().fold(Spelling::default(), |row, it| row.then(&it[0]))]);
        }
        let has_calls = |spellings: &[Spelling]| spellings.iter().any(|it| !it.calls.is_empty());
        let mut rest = vec![Spelling::default()];
        for (index, part) in spelled.iter().enumerate().rev() {
            let is_many =
                part.len() > 1 && rest.len() > 2 && part.len() * rest.len() > LISTED_SPELLINGS;
            // An inlined action may run in a tail only if nothing else runs between that and its parent.
            let may_move = !has_calls(&rest)
                || ends_production && !spelled[..=index].iter().any(|it| has_calls(it));
            let looks_back = || rest.iter().any(|it| !it.symbols.is_empty() && it.looks_back());
            if is_many && may_move && !looks_back() {
                rest = self.tail(&parts[index + 1..], rest)?;
            }
            rest = self.product(part, &rest)?;
        }
        Ok(rest)
    }

    fn tail(
        &mut self,
        parts: &[(TermId, Yield)],
        spellings: Vec<Spelling>,
    ) -> Outcome<Vec<Spelling>> {
        let names =
            parts.iter().map(|part| self.terms.facts(part.0).name.as_str()).collect::<Vec<_>>();
        let name = format!("({})", names.join(" "));
        let kept = parts.iter().filter(|part| part.1 == Yield::Kept);
        let fields = kept.map(|part| self.terms.facts(part.0).ty).collect::<Vec<_>>();
        let values = (0..fields.len()).map(|field| Value::Field(0, field)).collect::<Vec<_>>();
        let ty = self.terms.intern_type(Type::Tuple(fields));
        let rule = self.add_rule(name, RuleKind::Tail, ty);
        let (empty, solid): (Vec<_>, Vec<_>) =
            spellings.into_iter().partition(|it| it.symbols.is_empty());
        // A spelling with no token takes its level from what stands before the tail, so it stays outside.
        let tokenless = solid.iter().filter(|it| it.level.is_none()).count();
        let levels_matter = !self.scope.written.levels.is_empty()
            && tokenless <= LISTED_SPELLINGS / 4
            && tokenless < solid.len();
        let (mut rest, inside): (Vec<_>, Vec<_>) =
            solid.into_iter().partition(|it| levels_matter && it.level.is_none());
        self.add_family(
            rule,
            inside.into_iter().map(|each| each.map(Value::Tuple)).collect::<Vec<_>>(),
        )?;
        rest.push(Spelling {
            symbols: vec![Symbol::Rule(rule)],
            values,
            level: Some(None),
            ..Spelling::default()
        });
        // Two empty spellings are an ambiguity, and more add nothing to that.
        rest.extend(empty.into_iter().take(2));
        Ok(rest)
    }
}
