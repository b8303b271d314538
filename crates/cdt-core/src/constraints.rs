//! Which constraints exist, and which edges each one covers.
//!
//! Nearly every constraint is one edge and came with the bulk build, so that case costs one
//! 12-byte record in a sorted array. Ordered sets hold the rest.

use crate::parallel::{self, GRAIN};
use crate::{VertexId, radix};
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec;
use alloc::vec::Vec;
use core::ops::RangeInclusive;
use smallvec::SmallVec;

const REMOVED: u32 = u32::MAX;

/// Two vertices, the lesser first, and the caller's number for a constraint.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Record {
    pub(crate) ends: [VertexId; 2],
    pub(crate) id: u32,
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
        let parts = parallel::map_ranges(constraints.len(), GRAIN / 4, |range| {
            // The lookups miss the cache, so they get a loop of their own, in which they overlap.
            let ends = constraints[range.clone()].as_flattened().iter();
            let ends = Vec::from_iter(ends.map(|&end| VertexId(vertices[end])));
            let records = ends.as_chunks().0.iter().zip(range);
            let mut part = Vec::from_iter(records.map(|(&ends, id)| Self::new(ends, id as u32)));
            part.retain(|record| record.ends[0] != record.ends[1]);
            part
        });
        // Plain arrays come zeroed from the allocator, and are turned into records in place.
        let blank = vec![[0; 3]; parts.iter().map(Vec::len).sum()].into_iter();
        let blank = blank.map(|[a, b, id]| Self { ends: [VertexId(a), VertexId(b)], id });
        let mut sorted = Vec::from_iter(blank);
        radix::sort_by_pair(
            &parts,
            &mut sorted,
            |&Self { ends: [a, b], .. }| [a.0, b.0],
            (|it| it, |it| it),
        );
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
    /// The same by constraint, with a count: rounding can lead one over a piece twice.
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
        let repeats = |record: &&Record| self.between(record.ends).next() != Some(record.id);
        (all + self.inserted.len(), repeated + self.inserted.iter().filter(repeats).count())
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
        let id = self.between(ends).next().filter(|&id| self.is_split(id))?;
        Some(self.route(id).collect())
    }

    /// Forgets the newest constraint with these ends, and returns its number and its pieces.
    pub(crate) fn remove(
        &mut self,
        ends: [VertexId; 2],
    ) -> Option<(usize, SmallVec<[[VertexId; 2]; 2]>)> {
        let id = self.between(ends).max()?;
        if !self.inserted.remove(&Record::new(ends, id)) {
            let range = self.built_range(ends);
            self.built[range].iter_mut().find(|record| record.id == id)?.id = REMOVED;
        }
        let mut pieces: SmallVec<_> = self.route(id).collect();
        pieces.iter().for_each(|&piece| self.remove_piece(id, piece));
        if pieces.is_empty() {
            pieces.push(ends);
        }
        Some((id as usize, pieces))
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
