//! Code that tests bytes: branches on one, and runs of many.

use std::hash::Hash;

use parsegen_core::util::Map;
use proc_macro2::{Literal, TokenStream};

/// A run is crossed with vector instructions if its bytes, or the others, make this few ranges.
const MAX_RANGES: usize = 5;
/// With up to this many ways for a token to start, comparisons are predicted better than a jump table.
const MAX_COMPARED: usize = 12;

/// Inclusive, and none crosses from 0x7f to 0x80.
pub type Ranges = Vec<(u8, u8)>;

/// Some bytes, and the code for them, which jumps away.
pub type Case = (Ranges, TokenStream);

/// The bytes of each distinct value among 256.
pub fn group<E: Copy + Eq + Hash>(values: &[E]) -> Map<E, Ranges> {
    let mut groups: Map<E, Ranges> = Map::default();
    let mut start = 0;
    for run in values[..0x80].chunk_by(E::eq).chain(values[0x80..].chunk_by(E::eq)) {
        groups.entry(run[0]).or_default().push((start as u8, (start + run.len() - 1) as u8));
        start += run.len();
    }
    groups
}

/// Branches on `__byte`. If no case fits, it falls through.
pub fn branch(cases: &[Case], pattern: fn(&Ranges) -> TokenStream) -> TokenStream {
    let arms = cases.iter().map(|(bytes, body)| {
        let pattern = pattern(bytes);
        code!(#pattern => { #body })
    });
    code!(match __byte { #(#arms)* #[allow(unreachable_patterns)] _ => {} })
}

/// The same, for the first byte of a token, which is the hardest branch of a parse to predict.
/// `tests` are for bytes that have no case.
pub fn first_branch(cases: Vec<Case>, tests: &[TokenStream]) -> TokenStream {
    if cases.len() > MAX_COMPARED {
        // Names and keywords are about half of a program's tokens, and a comparison is predicted better.
        let starts_words =
            |case: &Case| case.0.iter().any(|&(low, high)| low <= b'a' && b'z' <= high);
        let (words, others): (Vec<_>, Vec<_>) = cases.into_iter().partition(starts_words);
        let (words, others) = (branch(&words, pattern), branch(&others, each_byte));
        return code!(#words #others #(#tests)*);
    }
    let is_single = |case: &Case| matches!(case.0[..], [(low, high)] if low == high);
    let (mut singles, classes): (Vec<_>, Vec<_>) = cases.into_iter().partition(is_single);
    singles.sort_by_key(|case| case.0[0]);
    let (classes, singles) =
        (classes.chunks(1).map(|class| branch(class, pattern)), bisect(&singles));
    code!(#(#classes)* #(#tests)* #singles)
}

fn bisect(cases: &[Case]) -> TokenStream {
    if cases.len() <= 2 {
        return branch(cases, pattern);
    }
    let (low, high) = cases.split_at(cases.len() / 2);
    let (middle, low, high) = (high[0].0[0].0, bisect(low), bisect(high));
    code!(if __byte < #middle { #low } else { #high })
}

/// Moves `__start` and `__at` past any blanks, and reads `__byte`. At the end of the text it leaves
/// the block `'first`. `prelude` runs once the first byte is read.
pub fn read_first(blanks: Option<&Ranges>, prelude: &TokenStream) -> TokenStream {
    let read =
        code!(let __pg::Some(&__next) = __bytes.get(__at) else { break 'first }; __byte = __next;);
    let Some(blanks) = blanks else {
        return code!(#[allow(unused_mut)] let mut __byte; #read #prelude);
    };
    let (pattern, vector) = (each_byte(blanks), vector_run(blanks));
    code! {
        let mut __byte;
        #read
        #prelude
        if let #pattern = __byte {
            __at += 1;
            __start = __at;
            #read
            if let #pattern = __byte {
                __at = __pg::run::while_same(__bytes, __at, __byte);
                __start = __at;
                #read
                if let #pattern = __byte { #vector __start = __at; #read }
            }
        }
    }
}

/// Moves `__at` past the bytes in these ranges.
pub fn run(inside: &Ranges) -> TokenStream {
    // The next token cannot start until a vector step is done, a dozen cycles later, while a
    // predicted branch holds nothing up. Runs of a narrow class, such as white space or digits, are
    // mostly short, so their first bytes are taken one by one.
    let (count, pattern) = match inside.iter().map(|range| (range.0..=range.1).len()).sum() {
        0..10_usize => (1, each_byte(inside)),
        10..=16 => (4, pattern(inside)),
        _ => return vector_run(inside),
    };
    (0..count).fold(
        vector_run(inside),
        |rest, _| code!(if let __pg::Some(#pattern) = __bytes.get(__at) { __at += 1; #rest }),
    )
}

fn vector_run(inside: &Ranges) -> TokenStream {
    let is_inside = |byte| inside.iter().any(|range| (range.0..=range.1).contains(&byte));
    let stays: Vec<bool> = (0..=255).map(is_inside).collect();
    let outside = group(&stays).get(&false).cloned().unwrap_or_default();
    let (function, ranges) = if outside.len() < inside.len() {
        (code!(until_in), &outside)
    } else {
        (code!(while_in), inside)
    };
    if ranges.len() > MAX_RANGES {
        let table = Literal::byte_string(&stays.into_iter().map(u8::from).collect::<Vec<_>>());
        return code!(__at = __pg::run::while_marked(__bytes, __at, #table););
    }
    let ranges = ranges.iter().map(|(low, high)| code!((#low, #high)));
    code!(__at = __pg::run::#function(__bytes, __at, [#(#ranges),*]);)
}

/// Compiles to comparisons.
pub fn pattern(ranges: &Ranges) -> TokenStream {
    let ranges = ranges
        .iter()
        .map(|(low, high)| if low == high { code!(#low) } else { code!(#low..=#high) });
    code!(#(#ranges)|*)
}

/// Compiles to a jump table or a bit test.
pub fn each_byte(ranges: &Ranges) -> TokenStream {
    let bytes = ranges.iter().flat_map(|&(low, high)| low..=high);
    code!(#(#bytes)|*)
}
