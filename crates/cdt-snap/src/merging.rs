//! Which points stay, and which of those each other point merges into.

use crate::tolerance::Tolerance;
use cdt_core::predicates::{compare_edges, compare_lengths};
use cdt_core::{Mesh, Point, UnionFind, VertexId, progress};
use std::cmp::Ordering;

pub(crate) fn in_point_order(a: Point, b: Point) -> Ordering {
    a.partial_cmp(&b).expect("points are finite")
}

/// Which of two points is nearer to a third, and of equals the lesser.
pub(crate) fn by_distance(from: Point, a: Point, b: Point) -> Ordering {
    compare_lengths([from, a], [from, b]).then_with(|| in_point_order(a, b))
}

const NONE: u32 = u32::MAX;

/// The slots of the points that stay and are closer than the tolerance to some point. They are at least that
/// far from each other, so they are over 60° apart as it sees them, and there are at most five.
#[derive(Clone, Copy)]
struct Choices([u32; 5]);

impl Choices {
    const EMPTY: Self = Self([NONE; 5]);

    fn iter(self) -> impl Iterator<Item = u32> {
        self.0.into_iter().take_while(|&it| it != NONE)
    }

    fn push(&mut self, slot: u32) {
        self.0[self.iter().count()] = slot;
    }

    fn shared_with(self, other: Self) -> Self {
        let mut shared = Self::EMPTY;
        self.iter().filter(|it| other.0.contains(it)).for_each(|it| shared.push(it));
        shared
    }
}

/// By slot, the slot of the vertex that each merges into, or its own. `mesh` has no walls.
pub(crate) fn targets(mesh: &Mesh, points: &[Point], tolerance: Tolerance) -> Vec<u32> {
    // A point's nearest neighbour is among its neighbours in a Delaunay triangulation.
    let mut pairs = Vec::new();
    let mut is_crowded = vec![false; points.len()];
    for ends in mesh.edges().map(|edge| mesh.ends(edge).map(VertexId::slot)) {
        if tolerance.joins(points[ends[0]], points[ends[1]]) {
            ends.iter().for_each(|&end| is_crowded[end] = true);
            pairs.push(ends.map(|end| end as u32));
        }
    }
    let mut targets = Vec::from_iter(0..points.len() as u32);
    if pairs.is_empty() {
        return targets;
    }
    let mut choices = choose(mesh, points, &pairs, tolerance);
    let mut groups = group(points, pairs, &mut choices, tolerance);
    // The least point of a group speaks for it.
    let mut least = targets.clone();
    let crowded = || (0..points.len()).filter(|&slot| is_crowded[slot]);
    for slot in crowded() {
        let root = groups.find(slot);
        if points[slot] < points[least[root] as usize] {
            least[root] = slot as u32;
        }
    }
    for slot in crowded() {
        let root = groups.find(slot);
        let nearer = |a: &u32, b: &u32| {
            by_distance(points[least[root] as usize], points[*a as usize], points[*b as usize])
        };
        targets[slot] = choices[root].iter().min_by(nearer).expect("a group has a choice");
    }
    targets
}

/// Goes through the points in order, and keeps each that is not too close to one that was kept.
fn choose(mesh: &Mesh, points: &[Point], pairs: &[[u32; 2]], tolerance: Tolerance) -> Vec<Choices> {
    // Points that no chain of pairs joins have no say about each other. To take the chains one at a
    // time keeps the work in the cache.
    let mut chains = UnionFind::new(points.len());
    pairs.iter().for_each(|&[a, b]| _ = chains.join(a as usize, b as usize));
    let mut order = Vec::from_iter(mesh.vertices().map(|it| (chains.find(it.slot()) as u32, it)));
    cdt_core::radix_sort(&mut order, |it| it.0.into());

    let (mut choices, mut pending) = (vec![Choices::EMPTY; points.len()], Vec::new());
    for (count, chain) in order.chunk_by_mut(|a, b| a.0 == b.0).enumerate() {
        progress::step("snapping", count, None);
        chain.sort_unstable_by(|a, b| in_point_order(points[a.1.slot()], points[b.1.slot()]));
        let first = chain[0].1.slot();
        if chain.iter().all(|it| tolerance.joins(points[first], points[it.1.slot()])) {
            chain.iter().for_each(|it| choices[it.1.slot()].push(first as u32));
            continue;
        }
        for &(_, kept) in &*chain {
            if choices[kept.slot()].0[0] != NONE {
                continue;
            }
            // The vertices in a disk are connected by the Delaunay edges between them.
            let (own, centre) = (kept.slot() as u32, points[kept.slot()]);
            choices[kept.slot()].push(own);
            pending.push(kept);
            while let Some(vertex) = pending.pop() {
                for next in mesh.outgoing(vertex).map(|edge| mesh.ends(edge)[1]) {
                    let known = &mut choices[next.slot()];
                    if !known.0.contains(&own) && tolerance.joins(centre, points[next.slot()]) {
                        known.push(own);
                        pending.push(next);
                    }
                }
            }
        }
    }
    choices
}

/// Joins the closest pairs first, as long as a group has a choice in common, and leaves that at its root.
/// Otherwise copies of a corner that is midway between two others would part, and open a gap.
fn group(
    points: &[Point],
    mut pairs: Vec<[u32; 2]>,
    choices: &mut [Choices],
    tolerance: Tolerance,
) -> UnionFind {
    let segment = |pair: &[u32; 2]| pair.map(|end| points[end as usize]);
    pairs.retain(|pair| {
        let [a, b] = segment(pair);
        pair.iter().any(|&end| choices[end as usize].0[1] != NONE)
            && Tolerance(tolerance.0 / 2.0).joins(a, b)
    });
    pairs.sort_unstable_by(|a, b| compare_edges(segment(a), segment(b)));
    let mut groups = UnionFind::new(points.len());
    for pair in pairs {
        let [a, b] = pair.map(|end| groups.find(end as usize));
        let shared = choices[a].shared_with(choices[b]);
        if shared.0[0] != NONE && groups.join(a, b) {
            choices[groups.find(a)] = shared;
        }
    }
    groups
}
