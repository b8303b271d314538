//! Which constraints exist, and which edges each one covers.
//!
//! Nearly every constraint is one edge and came with the bulk build, so that case costs one
//! 12-byte record in a sorted array. Ordered sets hold the rest.

use crate::parallel::{self, GRAIN};
use crate::{VertexId, radix, sort};
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;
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
        // The arrays are turned into records in place.
        let blank = |[a, b, id]: [u32; 3]| Self { ends: [VertexId(a), VertexId(b)], id };
        let mut sorted =
            Vec::from_iter(crate::machine::zeroed(constraints.len()).into_iter().map(blank));
        let sort_bucket = |bucket: &mut [Self]| {
            // One that a vertex of high degree has swollen is not worth the room for a copy.
            if bucket.len() > GRAIN {
                return sort::ascending(bucket);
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

    pub(crate) fn number(&self) -> u32 {
        self.id
    }
}

/// The records with these ends. A range with one bound takes one search, and not two.
#[inline]
fn all_with(set: &BTreeSet<Record>, ends: [VertexId; 2]) -> impl Iterator<Item = &Record> {
    let first = Record::new(ends, 0);
    set.range(first..).take_while(move |record| record.ends == first.ends)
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
    /// The ends of each constraint that is split.
    spans: BTreeMap<u32, [VertexId; 2]>,
    /// How many of the `built` are removed.
    removed: usize,
    /// The inserted constraints of zero length, which cover nothing but can be removed.
    lengthless: BTreeSet<Record>,
    /// How many numbers have been given out.
    pub(crate) issued: usize,
}

impl Constraints {
    pub(crate) fn new(built: Vec<Record>, mut pieces: Vec<Record>, issued: usize) -> Self {
        let mut constraints = Self { built, issued, ..Self::default() };
        if pieces.is_empty() {
            return constraints;
        }
        let mut is_split = vec![false; issued];
        pieces.iter().for_each(|piece| is_split[piece.id as usize] = true);
        sort::ascending(&mut pieces);
        let runs = pieces.chunk_by(|a, b| a == b);
        constraints.routes = runs.map(|run| ((run[0].id, run[0].ends), run.len() as u32)).collect();
        constraints.pieces = pieces.into_iter().collect();
        for record in constraints.built.iter().filter(|record| is_split[record.id as usize]) {
            constraints.spans.insert(record.id, record.ends);
        }
        constraints
    }

    /// Whether no constraint covers an edge.
    pub(crate) fn is_empty(&self) -> bool {
        self.removed == self.built.len() && self.inserted.is_empty()
    }

    pub(crate) fn has_routes(&self) -> bool {
        !self.spans.is_empty()
    }

    fn built_range(&self, ends: [VertexId; 2]) -> core::ops::Range<usize> {
        let key = Record::new(ends, 0).key();
        let start = self.built.partition_point(|record| record.key() < key);
        start..start + self.built[start..].iter().take_while(|record| record.key() == key).count()
    }

    /// The constraints that have exactly these ends.
    pub(crate) fn between(&self, ends: [VertexId; 2]) -> impl Iterator<Item = u32> + '_ {
        let records = self.built[self.built_range(ends)].iter();
        let records = records.chain(all_with(&self.inserted, ends));
        records.map(|record| record.id).filter(|&id| id != REMOVED)
    }

    /// Every constraint, by its ends.
    pub(crate) fn all(&self) -> impl Iterator<Item = Record> + '_ {
        self.built.iter().chain(&self.inserted).copied().filter(|record| record.id != REMOVED)
    }

    /// Every constraint, those of zero length too.
    pub(crate) fn with_lengthless(&self) -> impl Iterator<Item = Record> + '_ {
        self.all().chain(self.lengthless.iter().copied())
    }

    /// The same, in order of number.
    #[inline]
    pub(crate) fn by_number(&self) -> Vec<Record> {
        let mut all = Vec::from_iter(self.with_lengthless());
        sort::by_key(&mut all, Record::number);
        all
    }

    /// How many constraints there are, and how many of them have the ends of an earlier one.
    #[inline]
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
    #[inline]
    pub(crate) fn count_split(&self) -> usize {
        self.spans.keys().filter(|&&id| self.route(id).nth(1).is_some()).count()
    }

    /// The pieces of a split constraint, with repeats.
    pub(crate) fn route(&self, id: u32) -> impl Iterator<Item = [VertexId; 2]> + '_ {
        let pieces = self.routes.range((id, [VertexId(0); 2])..(id + 1, [VertexId(0); 2]));
        pieces.flat_map(|(&(_, ends), &count)| core::iter::repeat_n(ends, count as usize))
    }

    pub(crate) fn is_split(&self, id: u32) -> bool {
        self.spans.contains_key(&id)
    }

    /// The constraints that are split.
    #[inline]
    pub(crate) fn split(&self) -> impl ExactSizeIterator<Item = Record> {
        self.spans.iter().map(|(&id, &ends)| Record { ends, id })
    }

    /// How many times a split constraint passes along an edge.
    pub(crate) fn times(&self, id: u32, ends: [VertexId; 2]) -> u32 {
        self.routes.get(&(id, crate::sorted(ends))).map_or(0, |&times| times)
    }

    /// Whether a split constraint covers an edge.
    pub(crate) fn is_piece(&self, ends: [VertexId; 2]) -> bool {
        all_with(&self.pieces, ends).next().is_some()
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
    #[inline]
    pub(crate) fn sources(&self, ends: [VertexId; 2]) -> impl Iterator<Item = u32> + '_ {
        let pieces = all_with(&self.pieces, ends);
        let split = pieces.flat_map(|&piece| self.with_repeats(piece)).map(|piece| piece.id);
        self.between(ends).filter(|&id| !self.is_split(id)).chain(split)
    }

    /// The constraints that cover an edge, each once, with their own ends.
    pub(crate) fn covering(&self, ends: [VertexId; 2]) -> SmallVec<[Record; 2]> {
        let mut all = SmallVec::new();
        for id in self.between(ends).filter(|&id| !self.is_split(id)) {
            all.push(Record::new(ends, id));
        }
        for &Record { id, .. } in all_with(&self.pieces, ends) {
            all.push(Record { ends: self.spans[&id], id });
        }
        all
    }

    pub(crate) fn covers(&self, ends: [VertexId; 2]) -> bool {
        self.sources(ends).next().is_some()
    }

    pub(crate) fn first_source(&self, wall: [VertexId; 2]) -> usize {
        self.sources(wall).min().expect("a constraint covers every wall") as usize
    }

    /// Gives out the next number.
    pub(crate) fn issue(&mut self) -> u32 {
        self.issued += 1;
        self.issued as u32 - 1
    }

    /// Records a constraint that is made of `pieces`.
    pub(crate) fn add(&mut self, constraint: Record, pieces: &[[VertexId; 2]]) {
        match pieces {
            [] => _ = self.lengthless.insert(constraint),
            [_] => _ = self.inserted.insert(constraint),
            _ => {
                self.add_unlaid(constraint);
                self.add_pieces(constraint.id, pieces);
            }
        }
    }

    /// Records a constraint whose pieces are still to come.
    pub(crate) fn add_unlaid(&mut self, constraint: Record) {
        self.inserted.insert(constraint);
        self.spans.insert(constraint.id, constraint.ends);
    }

    /// Forgets the newest constraint of zero length at a vertex, and returns its number.
    #[inline]
    pub(crate) fn remove_lengthless(&mut self, vertex: VertexId) -> Option<usize> {
        let record = *all_with(&self.lengthless, [vertex; 2]).last()?;
        self.lengthless.remove(&record);
        Some(record.id as usize)
    }

    /// The pieces of a split constraint that has these ends, if there is one.
    pub(crate) fn route_between(
        &self,
        ends: [VertexId; 2],
    ) -> Option<SmallVec<[[VertexId; 2]; 2]>> {
        if !self.has_routes() {
            return None;
        }
        let id = self.between(ends).next().filter(|&id| self.is_split(id))?;
        Some(self.route(id).collect())
    }

    /// Forgets a constraint, and returns its pieces.
    #[inline]
    pub(crate) fn remove(&mut self, constraint: Record) -> SmallVec<[[VertexId; 2]; 2]> {
        if !self.inserted.remove(&constraint) {
            let range = self.built_range(constraint.ends);
            for record in self.built[range].iter_mut().filter(|record| **record == constraint) {
                record.id = REMOVED;
                self.removed += 1;
            }
        }
        let mut pieces = SmallVec::new();
        match self.spans.remove(&constraint.id) {
            None => pieces.push(constraint.ends),
            Some(_) => {
                pieces.extend(self.route(constraint.id));
                pieces.iter().for_each(|&piece| _ = self.remove_piece(constraint.id, piece));
            }
        }
        pieces
    }

    /// Leads every constraint that covers the `old` edges, all of them, along the `new` ones.
    pub(crate) fn reroute(&mut self, old: &[[VertexId; 2]], new: &[[VertexId; 2]]) {
        for constraint in self.covering(old[0]) {
            let times = self.remove_piece(constraint.id, old[0]);
            if times == 0 {
                self.spans.insert(constraint.id, constraint.ends);
            }
            old[1..].iter().for_each(|&piece| _ = self.remove_piece(constraint.id, piece));
            (0..times.max(1)).for_each(|_| self.add_pieces(constraint.id, new));
            if new.len() == 1 {
                self.simplify(constraint);
            }
        }
    }

    /// Leaves a gap in a constraint, for other pieces to fill.
    pub(crate) fn clear_piece(&mut self, constraint: Record, ends: [VertexId; 2]) {
        self.spans.insert(constraint.id, constraint.ends);
        self.remove_piece(constraint.id, ends);
    }

    /// A constraint that has come to be one edge again needs no route.
    pub(crate) fn simplify(&mut self, constraint: Record) {
        if self.route(constraint.id).take(2).eq([constraint.ends]) {
            self.remove_piece(constraint.id, constraint.ends);
            self.spans.remove(&constraint.id);
        }
    }

    pub(crate) fn add_pieces(&mut self, id: u32, pieces: &[[VertexId; 2]]) {
        for piece in pieces.iter().map(|&ends| Record::new(ends, id)) {
            self.pieces.insert(piece);
            *self.routes.entry((id, piece.ends)).or_default() += 1;
        }
    }

    /// Returns how many times the constraint passed along it.
    fn remove_piece(&mut self, id: u32, ends: [VertexId; 2]) -> u32 {
        let piece = Record::new(ends, id);
        self.pieces.remove(&piece);
        self.routes.remove(&(id, piece.ends)).unwrap_or(0)
    }
}
