//! Splits the characters, or the bytes, into classes that no lexeme tells apart.

use parsegen_core::util::{Id, Map, Set, define_id};

define_id!(ClassId);

/// Sorted, disjoint and inclusive.
pub type Ranges = Vec<(u32, u32)>;

#[derive(Debug)]
pub struct Alphabet {
    /// Whether its members are characters, not bytes.
    pub is_unicode: bool,
    /// The first member of each interval, and the interval's class. One starts at 0x80.
    pub intervals: Vec<(u32, ClassId)>,
    /// The classes that have members past ASCII.
    pub high_classes: Set<ClassId>,
    /// For each class, the member that looks best in an example. Those that look best come first.
    pub examples: Vec<u32>,
}

impl Alphabet {
    /// Also returns the classes that make up each set.
    pub(super) fn new(sets: &Set<Ranges>, is_unicode: bool) -> (Self, Vec<Vec<ClassId>>) {
        let end = if is_unicode { 0x11_0000 } else { 0x100 };
        let mut starts: Vec<u32> =
            sets.iter().flatten().flat_map(|&(low, high)| [low, high + 1]).collect();
        starts.extend([0, 0x80, end]);
        starts.sort();
        starts.dedup();
        let intervals_of = |set: &Ranges| -> Vec<usize> {
            let index =
                |start| starts.binary_search(&start).expect("every bound starts an interval");
            set.iter().flat_map(|&(low, high)| index(low)..index(high + 1)).collect::<Vec<_>>()
        };
        let members: Vec<Vec<usize>> = sets.iter().map(intervals_of).collect();

        // Each set splits the groups that it covers only in part.
        let mut groups = vec![0; starts.len() - 1];
        let mut split_off = vec![(usize::MAX, 0)];
        for (set, intervals) in members.iter().enumerate() {
            for &interval in intervals {
                let old = groups[interval];
                if split_off[old].0 != set {
                    split_off[old] = (set, split_off.len());
                    split_off.push((usize::MAX, 0));
                }
                groups[interval] = split_off[old].1;
            }
        }

        let mut examples: Map<usize, (usize, u32)> = Map::default();
        for (interval, &group) in groups.iter().enumerate() {
            let example = best_member(starts[interval], starts[interval + 1]);
            let best = examples.entry(group).or_insert(example);
            *best = example.min(*best);
        }
        let mut examples = examples.into_iter().collect::<Vec<_>>();
        examples.sort_by_key(|group| group.1);
        let examples: Map<_, _> = examples.into_iter().collect();
        let class =
            |group: &usize| ClassId::new(examples.get_index_of(group).expect("each group has one"));
        let classes: Vec<ClassId> = groups.iter().map(class).collect();
        let of_set = |intervals: &Vec<usize>| {
            intervals
                .iter()
                .map(|&interval| classes[interval])
                .collect::<Set<_>>()
                .into_iter()
                .collect::<Vec<_>>()
        };
        let set_classes = members.iter().map(of_set).collect::<Vec<_>>();
        let examples = examples.values().map(|example| example.1).collect::<Vec<_>>();
        let intervals = starts.into_iter().zip(classes).collect::<Vec<_>>();
        let high_classes = intervals.iter().filter(|it| it.0 >= 0x80).map(|it| it.1).collect();
        (Self { is_unicode, intervals, high_classes, examples }, set_classes)
    }

    pub fn class_count(&self) -> usize {
        self.examples.len()
    }

    pub fn class_of(&self, member: u32) -> ClassId {
        self.intervals[self.intervals.partition_point(|interval| interval.0 <= member) - 1].1
    }

    /// The class of each member below `bound`.
    pub fn low_classes(&self, bound: u32) -> impl Iterator<Item = ClassId> {
        let ends = self.intervals.iter().skip(1).map(|interval| interval.0).chain([bound]);
        let low =
            self.intervals.iter().zip(ends).take_while(move |(interval, _)| interval.0 < bound);
        low.flat_map(move |(&(start, class), end)| {
            std::iter::repeat_n(class, (end.min(bound) - start) as usize)
        })
    }

    /// Adds the class's example to a text.
    pub fn spell(&self, class: ClassId, text: &mut Vec<u8>) {
        match char::from_u32(self.examples[class]).filter(|_| self.is_unicode) {
            Some(c) => text.extend(c.encode_utf8(&mut [0; 4]).bytes()),
            None => text.push(self.examples[class] as u8),
        }
    }
}

/// How far down the order of preference the best member is, and that member.
fn best_member(start: u32, end: u32) -> (usize, u32) {
    const LIKED: &[u8] = b"x0aA1 ";
    let liked =
        LIKED.iter().position(|&c| (start..end).contains(&c.into())).filter(|_| start < 0x80);
    match liked {
        Some(rank) => (rank, LIKED[rank].into()),
        None if start < 0x7f && end > 0x21 => (LIKED.len(), start.max(0x21)),
        None => (LIKED.len() + 1, start),
    }
}
