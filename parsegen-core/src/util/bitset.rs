//! Sets of dense ids. The loops are spelled with `while` because they run unoptimised.

use std::fmt;
use std::marker::PhantomData;

use super::Id;

/// A set of ids below a bound. Sets that meet in one operation share that bound.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct BitSet<I> {
    words: Box<[u64]>,
    id: PhantomData<I>,
}

/// Evaluates `$body` for each pair of words of two sets.
macro_rules! each_word {
    ($left:expr, $right:expr, |$i:ident| $body:expr) => {{
        debug_assert!($left.words.len() == $right.words.len());
        let mut $i = 0;
        while $i < $right.words.len() {
            $body;
            $i += 1;
        }
    }};
}

impl<I: Id> BitSet<I> {
    pub fn new(bound: usize) -> Self {
        Self { words: vec![0; bound.div_ceil(64)].into(), id: PhantomData }
    }

    pub fn of(bound: usize, members: impl IntoIterator<Item = I>) -> Self {
        let mut set = Self::new(bound);
        for member in members {
            set.insert(member);
        }
        set
    }

    #[inline(always)]
    pub fn contains(&self, id: I) -> bool {
        let index = id.index();
        self.words[index / 64] & (1 << (index % 64)) != 0
    }

    /// Returns whether `id` is new.
    #[inline(always)]
    pub fn insert(&mut self, id: I) -> bool {
        let index = id.index();
        let (word, bit) = (&mut self.words[index / 64], 1 << (index % 64));
        let new = *word & bit == 0;
        *word |= bit;
        new
    }

    pub fn remove(&mut self, id: I) {
        self.words[id.index() / 64] &= !(1 << (id.index() % 64));
    }

    pub fn clear(&mut self) {
        self.words.fill(0);
    }

    /// Returns whether this set grew.
    pub fn union_with(&mut self, other: &Self) -> bool {
        let mut added = 0;
        each_word!(self, other, |i| {
            added |= other.words[i] & !self.words[i];
            self.words[i] |= other.words[i];
        });
        added != 0
    }

    pub fn intersect_with(&mut self, other: &Self) {
        each_word!(self, other, |i| self.words[i] &= other.words[i]);
    }

    pub fn subtract(&mut self, other: &Self) {
        each_word!(self, other, |i| self.words[i] &= !other.words[i]);
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let mut both = self.clone();
        both.intersect_with(other);
        both
    }

    pub fn intersects(&self, other: &Self) -> bool {
        let mut shared = 0;
        each_word!(self, other, |i| shared |= self.words[i] & other.words[i]);
        shared != 0
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        let mut extra = 0;
        each_word!(self, other, |i| extra |= self.words[i] & !other.words[i]);
        extra == 0
    }

    pub fn is_empty(&self) -> bool {
        !self.intersects(self)
    }

    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The members, in ascending order.
    pub fn iter(&self) -> Members<'_, I> {
        Members { words: &self.words, next_word: 0, bits: 0, id: PhantomData }
    }
}

#[derive(Clone)]
pub struct Members<'a, I> {
    words: &'a [u64],
    next_word: usize,
    bits: u64,
    id: PhantomData<I>,
}

impl<I: Id> Iterator for Members<'_, I> {
    type Item = I;

    fn next(&mut self) -> Option<I> {
        while self.bits == 0 {
            if self.next_word == self.words.len() {
                return None;
            }
            self.bits = self.words[self.next_word];
            self.next_word += 1;
        }
        let bit = self.bits.trailing_zeros() as usize;
        self.bits &= self.bits - 1;
        Some(I::new((self.next_word - 1) * 64 + bit))
    }
}

impl<'a, I: Id> IntoIterator for &'a BitSet<I> {
    type Item = I;
    type IntoIter = Members<'a, I>;

    fn into_iter(self) -> Members<'a, I> {
        self.iter()
    }
}

impl<I: Id + fmt::Debug> fmt::Debug for BitSet<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
