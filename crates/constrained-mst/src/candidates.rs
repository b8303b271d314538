//! The edges that can be in a minimum spanning tree, and their exact order.

use crate::Edge;
use cdt_core::parallel::{self, GRAIN};
use cdt_core::predicates::{compare_edges, compare_lengths};
use cdt_core::{HalfEdgeId, Mesh, Point, radix_sort};

/// Rounded squared lengths that are further apart than this many floats are in their true order.
const DOUBT: u64 = 16;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Candidate {
    /// The bits of the rounded squared length, which sort as it does.
    key: u64,
    pub(crate) ends: Edge,
}

impl Candidate {
    #[inline]
    pub(crate) fn new(mesh: &Mesh, ends: Edge) -> Self {
        Self { key: mesh.point(ends[0]).squared_distance(mesh.point(ends[1])).to_bits(), ends }
    }

    #[inline]
    pub(crate) fn is_before(&self, other: &Self, mesh: &Mesh) -> bool {
        if self.key.abs_diff(other.key) > DOUBT {
            return self.key < other.key;
        }
        let segment = |edge: &Self| edge.ends.map(|end| mesh.point(end));
        self.ends != other.ends && compare_edges(segment(self), segment(other)).is_lt()
    }
}

/// The edges that are clearly the longest side of a triangle, and so are not worth sorting.
pub(crate) struct LongestSides(Vec<[bool; 4]>);

impl LongestSides {
    pub(crate) fn new(mesh: &Mesh) -> Self {
        let mut sides = vec![[false; 4]; mesh.face_slots()];
        parallel::update_each(&mut Vec::from_iter(sides.chunks_mut(GRAIN)), |number, part| {
            for face in mesh.faces_in(number * GRAIN..number * GRAIN + part.len()) {
                let [a, b, c] = mesh.corners(face);
                let (a, b, c) = (mesh.point(a), mesh.point(b), mesh.point(c));
                let key = |from: Point, to| from.squared_distance(to).to_bits();
                let (ab, bc, ca) = (key(a, b), key(b, c), key(c, a));
                let beats = |side: u64, next: u64, last: u64| side > next.max(last) + DOUBT;
                part[face.slot() % GRAIN] =
                    [beats(ab, bc, ca), beats(bc, ca, ab), beats(ca, ab, bc), false];
            }
        });
        Self(sides)
    }

    #[inline(always)]
    pub(crate) fn contains(&self, mesh: &Mesh, edge: HalfEdgeId) -> bool {
        let halves = self.0.as_flattened();
        halves[edge.slot()] | halves[mesh.twin(edge).slot()]
    }
}

/// Sorts by the exact order of the items' edges.
pub(crate) fn sort<T: Copy>(mesh: &Mesh, items: &mut Vec<T>, candidate: impl Fn(&T) -> &Candidate) {
    let key = |item: &T| candidate(item).key;
    let (least, most) =
        items.iter().map(key).fold((u64::MAX, 0), |(a, b), key| (a.min(key), b.max(key)));
    // Two passes of a radix sort leave few items side by side that are in doubt.
    let shift = (most.saturating_sub(least) | 1).ilog2().saturating_sub(21);
    let cell = |item: &T| (key(item) - least) >> shift;
    radix_sort(items, cell);
    let is_close = |a: &T, b: &T| cell(b) - cell(a) <= 1 + (DOUBT >> shift);
    for run in items.chunk_by_mut(is_close).filter(|run| run.len() > 1) {
        run.sort_unstable_by_key(key);
        sort_ties(mesh, run, &candidate);
    }
}

/// Finishes the sort of items that are already in the order of their keys.
fn sort_ties<T>(mesh: &Mesh, items: &mut [T], candidate: impl Fn(&T) -> &Candidate) {
    let segment = |item: &T| candidate(item).ends.map(|end| mesh.point(end));
    for run in items
        .chunk_by_mut(|a, b| candidate(b).key - candidate(a).key <= DOUBT)
        .filter(|run| run.len() > 1)
    {
        // By ends, and then stably by exact length, which is one pass if the lengths are equal.
        run.sort_by_cached_key(|item| {
            // A key that sorts as the float does. The mesh holds no −0.0.
            let rank = |c: f64| c.to_bits() as i64 ^ (c.to_bits() as i64 >> 63 & i64::MAX);
            let [a, b] = segment(item).map(|p| (rank(p.x), rank(p.y)));
            (a.min(b), a.max(b))
        });
        run.sort_by(|a, b| compare_lengths(segment(a), segment(b)));
    }
}
