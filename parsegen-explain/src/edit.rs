//! Makes the changes that a fix describes.

use super::Edit;
use parsegen_core::written::{self, Level};

/// A copy of the grammar with the edits made. Their indices all refer to the unedited grammar.
pub fn apply(written: &written::Grammar, edits: &[Edit]) -> written::Grammar {
    let mut edited = written.clone();
    let (mut added, mut removed) = (Vec::new(), Vec::new());
    for edit in edits.iter().cloned() {
        match edit {
            Edit::Method(method) => edited.method = method,
            Edit::Inline(rule) => edited.rules[rule].is_inline = true,
            Edit::Shift(id, tokens) => edited.alternative_mut(id).shifts.extend(tokens),
            Edit::Prec(id, level) => edited.alternative_mut(id).precedence = Some(level),
            Edit::AddLevel(index, associativity, members) => {
                added.push((index, Level { place: written.place, associativity, members }));
            }
            Edit::JoinLevel(index, members) => edited.levels[index].members.extend(members),
            Edit::Associate(index, how) => edited.levels[index].associativity = how,
            Edit::Remove(id) => removed.push(id),
            Edit::Fork(id) => edited.alternative_mut(id).is_fork = true,
            Edit::Prefer(id) => {
                let alternative = edited.alternative_mut(id);
                alternative.is_fork = true;
                alternative.weight = alternative.weight.saturating_add(1);
            }
        }
    }
    added.sort_by_key(|(index, _)| *index);
    for (index, level) in added.into_iter().rev() {
        edited.levels.insert(index, level);
    }
    removed.sort();
    for id in removed.into_iter().rev() {
        edited.rules[id.rule].alternatives.remove(id.index);
    }
    edited
}
