//! A map and a set that keep their order of insertion, so that output is the same on every run.
//!
//! `indexmap` does this job, but compiles its hash table anew for each type of key. With
//! some eighty of those, that was a sixth of every user's first build. Here only [`Chains`] knows how
//! to find an entry, and it is compiled once.

use std::borrow::Borrow;
use std::fmt;
use std::hash::{BuildHasher, Hash};
use std::ops::{Deref, Index};

/// Finds the entries that have a hash.
#[derive(Clone, Default)]
struct Chains {
    /// For each bucket, its latest entry. The length is a power of two, or zero.
    heads: Vec<u32>,
    /// For each entry: its hash, and the entry before it in its bucket.
    links: Vec<(u32, u32)>,
}

const NO_ENTRY: u32 = u32::MAX;

impl Chains {
    fn find(&self, hash: u32, is_wanted: &dyn Fn(usize) -> bool) -> Option<usize> {
        let (heads, links): (&[u32], &[(u32, u32)]) = (&self.heads, &self.links);
        let mut entry =
            if heads.is_empty() { NO_ENTRY } else { heads[hash as usize % heads.len()] };
        while entry != NO_ENTRY {
            let (own, earlier) = links[entry as usize];
            if own == hash && is_wanted(entry as usize) {
                return Some(entry as usize);
            }
            entry = earlier;
        }
        None
    }

    fn push(&mut self, hash: u32) {
        if self.links.len() == self.heads.len() {
            self.heads = vec![NO_ENTRY; (4 * self.heads.len()).max(8)];
            for (hash, _) in std::mem::take(&mut self.links) {
                self.push(hash);
            }
        }
        let heads: &mut [u32] = &mut self.heads;
        let head = &mut heads[hash as usize % heads.len()];
        self.links.push((hash, *head));
        *head = self.links.len() as u32 - 1;
    }
}

fn hash<K: Hash + ?Sized>(key: &K) -> u32 {
    rustc_hash::FxBuildHasher.hash_one(key) as u32
}

#[derive(Clone)]
pub struct Map<K, V> {
    keys: Set<K>,
    values: Vec<V>,
}

/// It numbers its members by their order.
#[derive(Clone)]
pub struct Set<T> {
    members: Vec<T>,
    chains: Chains,
}

impl<T> Default for Set<T> {
    fn default() -> Self {
        Self { members: Vec::new(), chains: Chains::default() }
    }
}

impl<T: Hash + Eq> Set<T> {
    fn find<Q: Eq + ?Sized>(&self, hash: u32, wanted: &Q) -> Option<usize>
    where
        T: Borrow<Q>,
    {
        let members: &[T] = &self.members;
        self.chains.find(hash, &|index| members[index].borrow() == wanted)
    }

    pub fn get_index_of<Q: Hash + Eq + ?Sized>(&self, member: &Q) -> Option<usize>
    where
        T: Borrow<Q>,
    {
        self.find(hash(member), member)
    }

    pub fn contains<Q: Hash + Eq + ?Sized>(&self, member: &Q) -> bool
    where
        T: Borrow<Q>,
    {
        self.get_index_of(member).is_some()
    }

    /// The member's number, and whether it is new.
    pub fn insert_full(&mut self, member: T) -> (usize, bool) {
        let hash = hash(&member);
        if let Some(index) = self.find(hash, &member) {
            return (index, false);
        }
        self.chains.push(hash);
        self.members.push(member);
        (self.members.len() - 1, true)
    }

    /// Returns whether the member is new.
    pub fn insert(&mut self, member: T) -> bool {
        self.insert_full(member).1
    }
}

/// Order does not count.
impl<T: Hash + Eq> PartialEq for Set<T> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().all(|member| other.contains(member))
    }
}

impl<T: Hash + Eq> Eq for Set<T> {}

impl<T> Deref for Set<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.members
    }
}

impl<T: Hash + Eq> Extend<T> for Set<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, members: I) {
        for member in members {
            self.insert(member);
        }
    }
}

impl<T: Hash + Eq> FromIterator<T> for Set<T> {
    fn from_iter<I: IntoIterator<Item = T>>(members: I) -> Self {
        let mut set = Self::default();
        set.extend(members);
        set
    }
}

impl<T> IntoIterator for Set<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.members.into_iter()
    }
}

impl<'s, T> IntoIterator for &'s Set<T> {
    type Item = &'s T;
    type IntoIter = std::slice::Iter<'s, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.members.iter()
    }
}

impl<T: fmt::Debug> fmt::Debug for Set<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self).finish()
    }
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self { keys: Set::default(), values: Vec::new() }
    }
}

impl<K, V> Map<K, V> {
    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// The entry with this number.
    pub fn at(&self, index: usize) -> (&K, &V) {
        (&self.keys[index], &self.values[index])
    }

    pub fn iter(&self) -> Iter<'_, K, V> {
        Pairs(self.keys(), self.values())
    }

    pub fn keys(&self) -> std::slice::Iter<'_, K> {
        self.keys.iter()
    }

    pub fn values(&self) -> std::slice::Iter<'_, V> {
        self.values.iter()
    }

    pub fn into_keys(self) -> std::vec::IntoIter<K> {
        self.keys.into_iter()
    }

    pub fn into_values(self) -> std::vec::IntoIter<V> {
        self.values.into_iter()
    }
}

impl<K: Hash + Eq, V> Map<K, V> {
    pub fn get_index_of<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<usize>
    where
        K: Borrow<Q>,
    {
        self.keys.get_index_of(key)
    }

    pub fn contains_key<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.keys.contains(key)
    }

    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        Some(&self.values[self.get_index_of(key)?])
    }

    pub fn get_mut<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> Option<&mut V>
    where
        K: Borrow<Q>,
    {
        Some(&mut self.values[self.keys.get_index_of(key)?])
    }

    /// A key that is there already keeps its place, and its old value is returned.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        if let (index, false) = self.keys.insert_full(key) {
            return Some(std::mem::replace(&mut self.values[index], value));
        }
        self.values.push(value);
        None
    }

    pub fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        Entry(self, key)
    }
}

/// A key, which may or may not be in the map.
#[must_use]
pub struct Entry<'m, K, V>(&'m mut Map<K, V>, K);

impl<'m, K: Hash + Eq, V> Entry<'m, K, V> {
    pub fn or_insert_with_key(self, make: impl FnOnce(&K) -> V) -> &'m mut V {
        let Self(Map { keys, values }, key) = self;
        let (index, is_new) = keys.insert_full(key);
        if is_new {
            values.push(make(&keys[index]));
        }
        &mut values[index]
    }

    pub fn or_insert_with(self, make: impl FnOnce() -> V) -> &'m mut V {
        self.or_insert_with_key(|_| make())
    }

    pub fn or_insert(self, value: V) -> &'m mut V {
        self.or_insert_with_key(|_| value)
    }

    pub fn or_default(self) -> &'m mut V
    where
        V: Default,
    {
        self.or_insert_with_key(|_| V::default())
    }
}

impl<K: Hash + Eq + Borrow<Q>, Q: Hash + Eq + ?Sized, V> Index<&Q> for Map<K, V> {
    type Output = V;

    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("a key of this map")
    }
}

impl<K: Hash + Eq, V> Extend<(K, V)> for Map<K, V> {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
        for (key, value) in entries {
            self.insert(key, value);
        }
    }
}

impl<K: Hash + Eq, V> FromIterator<(K, V)> for Map<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::default();
        map.extend(entries);
        map
    }
}

/// Keys and values side by side. `Zip` would do, with much more code to compile.
#[derive(Clone)]
pub struct Pairs<Keys, Values>(Keys, Values);

pub type Iter<'m, K, V> = Pairs<std::slice::Iter<'m, K>, std::slice::Iter<'m, V>>;

impl<Keys: Iterator, Values: Iterator> Iterator for Pairs<Keys, Values> {
    type Item = (Keys::Item, Values::Item);

    fn next(&mut self) -> Option<Self::Item> {
        Some((self.0.next()?, self.1.next()?))
    }
}

impl<K, V> IntoIterator for Map<K, V> {
    type Item = (K, V);
    type IntoIter = Pairs<std::vec::IntoIter<K>, std::vec::IntoIter<V>>;

    fn into_iter(self) -> Self::IntoIter {
        Pairs(self.keys.into_iter(), self.values.into_iter())
    }
}

impl<'m, K, V> IntoIterator for &'m Map<K, V> {
    type Item = (&'m K, &'m V);
    type IntoIter = Iter<'m, K, V>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<K: fmt::Debug, V: fmt::Debug> fmt::Debug for Map<K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self).finish()
    }
}

#[test]
fn it_agrees_with_a_list_of_pairs() {
    /// Most keys collide.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    struct Key(u16);
    impl Hash for Key {
        fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
            state.write_u16(self.0 / 4);
        }
    }
    let mut rng = fastrand::Rng::with_seed(1);
    let (mut map, mut list) = (Map::default(), Vec::<(Key, u32)>::new());
    for value in 0..2_000 {
        let key = Key(rng.u16(..700));
        let index = list.iter().position(|entry| entry.0 == key);
        assert_eq!(map.get_index_of(&key), index);
        assert_eq!(map.insert(key, value), index.map(|index| list[index].1));
        match index {
            Some(index) => list[index].1 = value,
            None => list.push((key, value)),
        }
    }
    assert_eq!(map.into_iter().collect::<Vec<_>>(), list);
}
