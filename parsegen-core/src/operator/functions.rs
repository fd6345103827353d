//! Precedence functions: two numbers for each token that, compared, give the relations.

use super::{Relation, Relations, RoleId};
use crate::util::{Id, graph, ids};

/// Each is indexed by [`RoleId`]. Where `a` and `b` are related, `f[a]` is less than, equal to or
/// greater than `g[b]` as the relation is ⋖, ≐ or ⋗.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Functions {
    pub f: Vec<usize>,
    pub g: Vec<usize>,
}

impl Functions {
    /// The least such functions: longest paths in the graph of "is at least".
    pub(super) fn new(relations: &Relations) -> Option<Self> {
        let count = relations.role_count();
        let mut at_least = vec![Vec::new(); 2 * count];
        let mut exceeds = vec![Vec::new(); 2 * count];
        for left in ids::<RoleId>(count) {
            for relation in Relation::ALL {
                for right in relations.rights(left, relation) {
                    let (f, g) = (left.index(), count + right.index());
                    let (high, low) = if relation == Relation::Yields { (g, f) } else { (f, g) };
                    at_least[high].push(low);
                    match relation {
                        Relation::Equal => at_least[low].push(high),
                        _ => exceeds[high].push(low),
                    }
                }
            }
        }
        let mut values: Vec<Option<usize>> = vec![None; 2 * count];
        for equals in graph::components(&at_least) {
            let mut value = 0;
            for &lower in equals.iter().flat_map(|&node| &exceeds[node]) {
                // If it has no value yet, it is among the equals: a number would exceed itself.
                value = value.max(values[lower]? + 1);
            }
            equals.iter().for_each(|&node| values[node] = Some(value));
        }
        let mut f: Vec<usize> = values.into_iter().flatten().collect();
        Some(Self { g: f.split_off(count), f })
    }
}
