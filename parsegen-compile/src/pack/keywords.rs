//! The lexer's perfect hash table of keywords.

use parsegen_core::util::Set;
use parsegen_core::written::Case;
use parsegen_runtime::__private::keywords::{hash, key};

use super::writer::Writer;
use crate::lexer::Lexer;

/// The largest table, and the most seeds, that are tried for a hash that needs no displacement.
const MAX_ROOMY_SIZE: usize = 256;
const MAX_LUCKY_SEEDS: u32 = 2_000;

/// A keyword's key, and twice its outcome plus one if it ignores case.
type Entry = (u128, u32);

pub fn write(out: &mut Writer, lexer: &Lexer) {
    let entry = |keyword: &crate::lexer::Keyword| {
        let lexeme = &lexer.lexemes[keyword.lexeme];
        let literal = lexeme.literal.as_ref()?;
        let ignores_case = literal.case == Case::Ignored;
        let text =
            if ignores_case { literal.text.to_ascii_lowercase() } else { literal.text.clone() };
        let key = key(text.as_bytes(), text.len(), lexer.keywords.host_number(keyword.host)?);
        Some((key, 2 * lexeme.outcome + u32::from(ignores_case)))
    };
    let entries: Set<Entry> = lexer.keywords.all.iter().filter_map(entry).collect();
    let has_caseless = entries.iter().any(|entry| entry.1 % 2 == 1);
    let size = (entries.len() * 5 / 4 + 2).next_power_of_two();
    let hashes = |seed, size: usize| -> Vec<(u32, u32)> {
        entries.iter().map(|entry| hash(entry.0, seed, has_caseless, size as u32)).collect()
    };
    // With room to spare, some seed gives a few keys an entry each with no displacement.
    let roomy = size.max(entries.len().pow(2) / 11).next_power_of_two();
    let mut lucky = (0..MAX_LUCKY_SEEDS).filter(|_| roomy <= MAX_ROOMY_SIZE);
    let is_lucky = |&seed: &u32| {
        let mut is_taken = vec![false; roomy];
        let place = |entry: &Entry| hash(entry.0, seed, has_caseless, roomy as u32).1 as usize;
        entries.iter().all(|entry| !std::mem::replace(&mut is_taken[place(entry)], true))
    };
    let (seed, size, displacements) = match lucky.find(is_lucky) {
        Some(seed) => (seed, roomy, vec![0; roomy / 2]),
        // The table grows with the seed, so some seed works.
        None => (0..)
            .map(|seed| (seed, size << (seed / 32)))
            .find_map(|(seed, size)| Some((seed, size, displace(&hashes(seed, size), size)?)))
            .expect("the search ends only in success"),
    };
    let mut table = vec![(0, 0); size];
    for (&entry, (bucket, hash)) in entries.iter().zip(hashes(seed, size)) {
        table[(hash ^ displacements[bucket as usize]) as usize] = entry;
    }
    out.number(seed);
    out.number(has_caseless.into());
    out.array(&displacements);
    out.bytes(table.iter().map(|entry| entry.0.to_le_bytes()).collect::<Vec<_>>().as_flattened());
    out.each(&table, |entry| entry.1);
}

/// Finds each key a place of its own, by hashing and displacing (Pagh, 1999): the keys of one
/// bucket move together, the fullest buckets first. Returns how far each bucket moves.
fn displace(hashes: &[(u32, u32)], size: usize) -> Option<Vec<u32>> {
    let mut buckets = vec![Vec::new(); size / 2];
    hashes.iter().for_each(|&(bucket, place)| buckets[bucket as usize].push(place as usize));
    let mut order: Vec<usize> = (0..buckets.len()).collect();
    order.sort_by_key(|&bucket| std::cmp::Reverse(buckets[bucket].len()));
    let (mut displacements, mut is_taken) = (vec![0; buckets.len()], vec![false; size]);
    for bucket in order {
        let places = &buckets[bucket];
        let shift = (0..size).find(|shift| places.iter().all(|place| !is_taken[place ^ shift]))?;
        if places.iter().any(|place| std::mem::replace(&mut is_taken[place ^ shift], true)) {
            return None;
        }
        displacements[bucket] = shift as u32;
    }
    Some(displacements)
}
