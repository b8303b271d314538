//! Which constraints exist, and which edges each one covers.
//!
//! Nearly every constraint is one edge and came with the bulk build, so that case costs one
//! 12-byte record in a sorted array. Ordered sets hold the rest.

use crate::parallel::{self, GRAIN};
use crate::{VertexId, radix};
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::RangeInclusive;
use smallvec::SmallVec;

const REMOVED: u32 = u32::MAX;

/// Two vertices, the lesser first, and the caller's number for a constraint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Record {
    pub(crate) ends: [VertexId; 2],
    pub(crate) id: u32,
}

/// As the derived order, with fewer branches.
impl Ord for Record {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        (self.key(), self.id).cmp(&(other.key(), other.id))
    }
}

impl PartialOrd for Record {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Record {
    #[inline]
    pub(crate) fn new([a, b]: [VertexId; 2], id: u32) -> Self {
        Self { ends: crate::sorted([a, b]), id }
    }

    #[inline]
    pub(crate) fn key(&self) -> u64 {
        u64::from(self.ends[0].0) << 32 | u64::from(self.ends[1].0)
    }

    /// The constraints that join two vertices, sorted.
    pub(crate) fn sorted(constraints: &[[usize; 2]], vertices: &[u32]) -> Vec<Self> {
        const PART: usize = GRAIN / 16;
        // Looking the ends up twice, to count and to deal, is cheaper than keeping them.
        let part = |number: usize| {
            let own = constraints[number * PART..].iter().take(PART).zip(number * PART..);
            let vertex = |end: usize| VertexId(vertices[end]);
            // The lookups miss the cache, so they get a loop of their own, in which they overlap.
            let records = own.map(|(&[a, b], id)| Self::new([vertex(a), vertex(b)], id as u32));
            Vec::from_iter(records).into_iter().filter(|record| record.ends[0] != record.ends[1])
        };
        // Plain arrays come zeroed from the allocator, and are turned into records in place.
        let blank = |[a, b, id]: [u32; 3]| Self { ends: [VertexId(a), VertexId(b)], id };
        let mut sorted = Vec::from_iter(vec![[0; 3]; constraints.len()].into_iter().map(blank));
        let sort_bucket = |bucket: &mut [Self]| {
            // One that a vertex of high degree has swollen is not worth the room for a copy.
            if bucket.len() > GRAIN {
                return bucket.sort_unstable();
            }
            let keyed = bucket.iter().map(|record| (record.key(), record.id));
            let keyed = radix::sorted_nearby(keyed, |it| it.0);
            for (record, (key, id)) in bucket.iter_mut().zip(keyed) {
                *record = Self { ends: [VertexId((key >> 32) as u32), VertexId(key as u32)], id };
            }
        };
        let parts = (constraints.len().div_ceil(PART), part);
        let first = (|record: &Self| record.ends[0].0, vertices.len() as u32);
        radix::sort_in_buckets(&mut sorted, parts, first, sort_bucket);
        sorted
    }

    fn all_with(ends: [VertexId; 2]) -> RangeInclusive<Self> {
        Self::new(ends, 0)..=Self::new(ends, u32::MAX)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Constraints {
    /// The constraints of the bulk build, sorted by ends.
    built: Vec<Record>,
    /// The constraints inserted since.
    inserted: BTreeSet<Record>,
    /// The pieces of the constraints that are split.
    pieces: BTreeSet<Record>,
    /// The pieces in order of constraint, each with a count: rounding can lead one over a piece twice.
    routes: BTreeMap<(u32, [VertexId; 2]), u32>,
    /// The inserted constraints of zero length, which cover nothing but can be removed.
    lengthless: BTreeSet<Record>,
    /// How many numbers have been given out.
    pub(crate) issued: usize,
}

impl Constraints {
    pub(crate) fn new(built: Vec<Record>, mut pieces: Vec<Record>, issued: usize) -> Self {
        pieces.sort_unstable();
        let runs = pieces.chunk_by(|a, b| a == b);
        let routes = runs.map(|run| ((run[0].id, run[0].ends), run.len() as u32)).collect();
        Self {
            built,
            inserted: BTreeSet::new(),
            pieces: pieces.into_iter().collect(),
            routes,
            lengthless: BTreeSet::new(),
            issued,
        }
    }

    fn built_range(&self, ends: [VertexId; 2]) -> core::ops::Range<usize> {
        let key = Record::new(ends, 0).key();
        let start = self.built.partition_point(|record| record.key() < key);
        start..start + self.built[start..].iter().take_while(|record| record.key() == key).count()
    }

    /// The constraints that have exactly these ends.
    fn between(&self, ends: [VertexId; 2]) -> impl Iterator<Item = u32> + '_ {
        let records = self.built[self.built_range(ends)].iter();
        let records = records.chain(self.inserted.range(Record::all_with(ends)));
        records.map(|record| record.id).filter(|&id| id != REMOVED)
    }

    /// Every constraint, by its ends.
    pub(crate) fn all(&self) -> impl Iterator<Item = Record> + '_ {
        self.built.iter().chain(&self.inserted).copied().filter(|record| record.id != REMOVED)
    }

    /// How many constraints there are, and how many of them have the ends of an earlier one.
    pub(crate) fn count(&self) -> (usize, usize) {
        let parts = parallel::map_ranges(self.built.len(), GRAIN, |range| {
            let (mut all, mut repeated) = (0, 0);
            for i in range.filter(|&i| self.built[i].id != REMOVED) {
                let earlier = self.built[..i].iter().rev();
                let mut same = earlier.take_while(|record| record.key() == self.built[i].key());
                all += 1;
                repeated += usize::from(same.any(|record| record.id != REMOVED));
            }
            (all, repeated)
        });
        let (all, repeated) = parts.into_iter().fold((0, 0), |a, b| (a.0 + b.0, a.1 + b.1));
        let mut distinct = Vec::from_iter(self.inserted.iter().copied());
        distinct.dedup_by_key(|record| record.ends);
        distinct.retain(|record| self.between(record.ends).next() == Some(record.id));
        (all + self.inserted.len(), repeated + self.inserted.len() - distinct.len())
    }

    /// How many constraints are in several pieces.
    pub(crate) fn count_split(&self) -> usize {
        let mut ids = Vec::from_iter(self.routes.keys().map(|&(id, _)| id));
        ids.dedup();
        ids.into_iter().filter(|&id| self.route(id).nth(1).is_some()).count()
    }

    /// The pieces of a split constraint, with repeats.
    pub(crate) fn route(&self, id: u32) -> impl Iterator<Item = [VertexId; 2]> + '_ {
        let pieces = self.routes.range((id, [VertexId(0); 2])..(id + 1, [VertexId(0); 2]));
        pieces.flat_map(|(&(_, ends), &count)| core::iter::repeat_n(ends, count as usize))
    }

    pub(crate) fn is_split(&self, id: u32) -> bool {
        self.route(id).next().is_some()
    }

    fn with_repeats(&self, piece: Record) -> impl Iterator<Item = Record> {
        core::iter::repeat_n(piece, self.routes[&(piece.id, piece.ends)] as usize)
    }

    /// Every piece of every constraint, with repeats.
    pub(crate) fn all_pieces(&self) -> impl Iterator<Item = Record> + '_ {
        let whole = self.all().filter(|record| !self.is_split(record.id));
        whole.chain(self.pieces.iter().flat_map(|&piece| self.with_repeats(piece)))
    }

    /// The constraints that cover an edge, with repeats.
    pub(crate) fn sources(&self, ends: [VertexId; 2]) -> impl Iterator<Item = u32> + '_ {
        let pieces = self.pieces.range(Record::all_with(ends));
        let split = pieces.flat_map(|&piece| self.with_repeats(piece)).map(|piece| piece.id);
        self.between(ends).filter(|&id| !self.is_split(id)).chain(split)
    }

    pub(crate) fn first_source(&self, wall: [VertexId; 2]) -> usize {
        self.sources(wall).min().expect("a constraint covers every wall") as usize
    }

    /// Records a new constraint that is made of `pieces`.
    pub(crate) fn insert(&mut self, ends: [VertexId; 2], pieces: &[[VertexId; 2]]) -> usize {
        let id = self.issued as u32;
        self.issued += 1;
        if pieces.is_empty() {
            self.add_lengthless(ends[0], id);
        } else {
            self.inserted.insert(Record::new(ends, id));
        }
        if pieces.len() > 1 {
            self.add_pieces(id, pieces);
        }
        id as usize
    }

    pub(crate) fn add_lengthless(&mut self, vertex: VertexId, id: u32) {
        self.lengthless.insert(Record::new([vertex; 2], id));
    }

    #[cfg(feature = "serde")]
    pub(crate) fn lengthless(&self) -> impl Iterator<Item = Record> + '_ {
        self.lengthless.iter().copied()
    }

    /// Forgets the newest constraint of zero length at a vertex, and returns its number.
    pub(crate) fn remove_lengthless(&mut self, vertex: VertexId) -> Option<usize> {
        let record = *self.lengthless.range(Record::all_with([vertex; 2])).next_back()?;
        self.lengthless.remove(&record);
        Some(record.id as usize)
    }

    /// The pieces of a split constraint that has these ends, if there is one.
    pub(crate) fn route_between(
        &self,
        ends: [VertexId; 2],
    ) -> Option<SmallVec<[[VertexId; 2]; 2]>> {
        if self.routes.is_empty() {
            return None;
        }
        let id = self.between(ends).next().filter(|&id| self.is_split(id))?;
        Some(self.route(id).collect())
    }

    /// Forgets the newest constraint with these ends. Returns its number, and those of its pieces
    /// that no other covers.
    pub(crate) fn remove(
        &mut self,
        ends: [VertexId; 2],
    ) -> Option<(usize, SmallVec<[[VertexId; 2]; 2]>)> {
        let (id, has_repeat) = self.take_newest(ends)?;
        if self.routes.is_empty() {
            return Some((id as usize, (!has_repeat).then_some(ends).into_iter().collect()));
        }
        let mut pieces: SmallVec<_> = self.route(id).collect();
        pieces.iter().for_each(|&piece| self.remove_piece(id, piece));
        if pieces.is_empty() {
            pieces.push(ends);
        }
        pieces.retain(|piece| self.sources(*piece).next().is_none());
        Some((id as usize, pieces))
    }

    /// Returns its number, and whether another has the same ends.
    fn take_newest(&mut self, ends: [VertexId; 2]) -> Option<(u32, bool)> {
        let range = self.built_range(ends);
        let mut built = self.built[range].iter_mut().rev().filter(|record| record.id != REMOVED);
        // Repeats are rare, so one search takes out the oldest, and a second if there is one.
        let mut inserted = self.inserted.extract_if(Record::all_with(ends), |_| true);
        let (oldest, second) = match (inserted.next(), inserted.next()) {
            (Some(oldest), Some(second)) => (oldest, second),
            (Some(only), None) => return Some((only.id, built.next().is_some())),
            (None, _) => {
                let id = core::mem::replace(&mut built.next()?.id, REMOVED);
                return Some((id, built.next().is_some()));
            }
        };
        self.inserted.extend([oldest, second]);
        let newest = *self.inserted.range(Record::all_with(ends)).next_back()?;
        self.inserted.remove(&newest);
        Some((newest.id, true))
    }

    /// Leads every constraint that covers the `old` edges, all of them, along the `new` ones.
    pub(crate) fn reroute(&mut self, old: &[[VertexId; 2]], new: &[[VertexId; 2]]) {
        let sources: Vec<_> = self.sources(old[0]).collect();
        for &id in &sources {
            old.iter().for_each(|&piece| self.remove_piece(id, piece));
        }
        sources.into_iter().for_each(|id| self.add_pieces(id, new));
    }

    fn add_pieces(&mut self, id: u32, pieces: &[[VertexId; 2]]) {
        for piece in pieces.iter().map(|&ends| Record::new(ends, id)) {
            self.pieces.insert(piece);
            *self.routes.entry((id, piece.ends)).or_default() += 1;
        }
    }

    fn remove_piece(&mut self, id: u32, ends: [VertexId; 2]) {
        let piece = Record::new(ends, id);
        self.pieces.remove(&piece);
        self.routes.remove(&(id, piece.ends));
    }
}
