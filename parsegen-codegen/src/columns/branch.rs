//! Code that depends on a state: branches, and tables that save one.

use parsegen_core::util::Map;
use proc_macro2::TokenStream;

use super::Cell;

/// More arms than this make a `match`.
const MAX_TESTS: usize = 8;

/// Branches on a state, which is at most `highest`. A `match` would become a jump table, which for a
/// few arms is predicted worse than a row of bit tests.
pub(super) fn branch(
    state: &TokenStream,
    highest: u32,
    arms: &[(Vec<u32>, TokenStream)],
    otherwise: &TokenStream,
) -> TokenStream {
    if arms.is_empty() {
        return otherwise.clone();
    }
    if arms.len() > MAX_TESTS || highest >= u64::BITS {
        let arms = arms.iter().map(|(states, body)| code!(#(#states)|* => { #body }));
        return code!(match #state { #(#arms)* _ => { #otherwise } });
    }
    let tests = arms.iter().map(|(states, body)| {
        let mask: u64 = states.iter().map(|state| 1 << state).sum();
        code!(if #mask.wrapping_shr(#state) & 1 != 0 { #body } else)
    });
    code!(__pg::assert_unchecked(#state <= #highest); #(#tests)* { #otherwise })
}

/// Looks up a number that may differ between the cells, by as little as it depends on.
pub(super) fn pick(cells: &[Cell], number: &dyn Fn(&Cell) -> u32) -> TokenStream {
    let table = |key: &dyn Fn(&Cell) -> u32| {
        let table: Map<u32, u32> = cells.iter().map(|cell| (key(cell), number(cell))).collect();
        let is_right = cells.iter().all(|cell| table[&key(cell)] == number(cell));
        is_right.then(|| table.into_iter().collect::<Vec<_>>())
    };
    if let Some([(_, only)]) = table(&|_| 0).as_deref() {
        return code!(#only);
    }
    if let Some(table) = table(&|cell| cell.token.0) {
        return lookup(&table, &code!(__token.kind));
    }
    if let Some(table) = table(&|cell| cell.state) {
        return lookup(&table, &code!(__state));
    }
    let width = cells.iter().map(|cell| cell.token.0 + 1).max().unwrap_or(1);
    let table = cells.iter().map(|cell| (cell.state * width + cell.token.0, number(cell)));
    lookup(&table.collect::<Vec<_>>(), &code!((__state * #width + __token.kind)))
}

/// The value for a key, which must be among those given.
pub(super) fn lookup(pairs: &[(u32, u32)], key: &TokenStream) -> TokenStream {
    let mut table = vec![0; pairs.iter().map(|pair| pair.0 as usize + 1).max().unwrap_or(0)];
    pairs.iter().for_each(|&(key, value)| table[key as usize] = value);
    code!(*<[_]>::get_unchecked(&[#(#table),*], #key as __pg::usize))
}
