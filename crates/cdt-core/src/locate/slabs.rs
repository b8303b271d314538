//! Starts a walk among long thin triangles, where a vertex that is near may be many triangles away.
//!
//! It keeps a random sample of the edges, and finds the first of them straight above the goal. Each edge on
//! the way down from there was as likely to be kept, so there are `SPARSENESS` of them on average, whatever
//! the mesh. The upper hull is kept whole, for a goal with no other edge above it.
//!
//! The sample is in a segment tree. A node is an upright slab, and lists from the bottom up the edges that
//! span it but not its parent:
//!
//! ```text
//!     |               1               |
//!     |       2       |       3       |
//!     |   4   |   5   |   6   |   7   |
//!             o-----------------------o      is in 5 and 3
//! ```
//!
//! All this only guesses, in plain floats, and an exact walk follows. So edits make it slow but never wrong.

use crate::random::Random;
use crate::{HalfEdgeId, Mesh, Point, VertexId, radix};
use alloc::vec;
use alloc::vec::Vec;
use core::hint::select_unpredictable;

const SPARSENESS: usize = 16;

/// A half-edge that runs to the left, and so has its triangle below it.
#[derive(Clone, Copy)]
struct Ceiling {
    left: Point,
    slope: f64,
    edge: HalfEdgeId,
    /// Its left end, which mostly outlasts it.
    end: VertexId,
}

impl Ceiling {
    #[inline]
    fn new(mesh: &Mesh, edge: HalfEdgeId) -> Self {
        let ([right, left], [_, end]) = (mesh.segment(edge), mesh.ends(edge));
        Self { left, slope: (right.y - left.y) / (right.x - left.x), edge, end }
    }

    #[inline]
    fn height(&self, x: f64) -> f64 {
        self.left.y + self.slope * (x - self.left.x)
    }
}

pub(crate) struct Slabs {
    /// The upper hull, from left to right.
    roof: Vec<Ceiling>,
    sample: Vec<Ceiling>,
    /// Where each leaf starts. Leaf i is node `borders.len()` + i.
    borders: Vec<f64>,
    /// Where each node's list starts in `lists`.
    starts: Vec<u32>,
    lists: Vec<u32>,
}

impl Slabs {
    /// The mesh must have a triangle.
    #[cold]
    #[inline]
    pub(super) fn new(mesh: &Mesh) -> Self {
        let runs_left = |&edge: &HalfEdgeId| mesh.segment(edge)[0].x > mesh.segment(edge)[1].x;
        let mut roof =
            Vec::from_iter(mesh.hull().filter(runs_left).map(|it| Ceiling::new(mesh, it)));
        roof.reverse();
        let (mut random, mut sample) = (Random::default(), Vec::new());
        for first in (0..mesh.half_edge_slots()).step_by(SPARSENESS) {
            let edge = HalfEdgeId((first + random.below(SPARSENESS)) as u32);
            let exists = edge.corner() < 3 && edge.slot() < mesh.half_edge_slots();
            if exists && !mesh.is_ghost(edge.triangle()) && runs_left(&edge) {
                sample.push(Ceiling::new(mesh, edge));
            }
        }

        // Each edge's ends, as numbers of leaves.
        let ends = sample.iter().flat_map(|it| [it.left.x, mesh.segment(it.edge)[0].x]);
        let mut ends = Vec::from_iter(ends.zip(0..));
        radix::sort(&mut ends, rank);
        let (mut borders, mut leaves) = (Vec::new(), vec![0; ends.len()]);
        for (x, end) in ends {
            if borders.last() != Some(&x) {
                borders.push(x);
            }
            leaves[end as usize] = borders.len() - 1;
        }

        let (size, mut nodes, mut heights) = (borders.len(), Vec::new(), Vec::new());
        for ((ceiling, number), ends) in sample.iter().zip(0..).zip(leaves.chunks(2)) {
            let (mut low, mut high, mut level) = (size + ends[0], size + ends[1], 0);
            while low < high {
                for node in [(low, low), (high, high - 1)].iter().filter(|it| it.0 % 2 == 1) {
                    let [from, to] = [node.1, node.1 + 1].map(|it| borders[(it << level) - size]);
                    heights.push((ceiling.height(from.midpoint(to)), nodes.len() as u32));
                    nodes.push([node.1 as u32, number]);
                }
                (low, high, level) = (low.div_ceil(2), high / 2, level + 1);
            }
        }
        radix::sort(&mut heights, rank);
        let (mut starts, mut lists) = (vec![0; 2 * size + 1], vec![0; nodes.len()]);
        nodes.iter().for_each(|&[node, _]| starts[node as usize] += 1);
        (1..starts.len()).for_each(|node| starts[node] += starts[node - 1]);
        for [node, number] in heights.iter().rev().map(|it| nodes[it.1 as usize]) {
            starts[node as usize] -= 1;
            lists[starts[node as usize] as usize] = number;
        }
        Self { roof, sample, borders, starts, lists }
    }

    /// The first edge of the sample above the goal, or else the nearest of the roof.
    #[inline]
    fn above(&self, Point { x, y }: Point) -> &Ceiling {
        let mut best = &self.roof[self.roof[1..].partition_point(|it| it.left.x <= x)];
        let Some(leaf) = self.borders.partition_point(|&it| it <= x).checked_sub(1) else {
            return best;
        };
        let (mut node, mut least) = (self.borders.len() + leaf, best.height(x));
        while node > 0 {
            let list = &self.lists[self.starts[node] as usize..self.starts[node + 1] as usize];
            let below = list.partition_point(|&it| self.sample[it as usize].height(x) < y);
            if let Some(next) = list.get(below).map(|&it| &self.sample[it as usize]) {
                let height = next.height(x);
                (best, least) = select_unpredictable(height < least, (next, height), (best, least));
            }
            node /= 2;
        }
        best
    }

    /// An edge at the goal, or else a vertex to walk from if edits have taken the edge above it. It counts its `steps`.
    #[inline]
    pub(super) fn near(
        &self,
        mesh: &Mesh,
        goal: Point,
        steps: &mut usize,
    ) -> Result<HalfEdgeId, VertexId> {
        let &Ceiling { mut edge, end, .. } = self.above(goal);
        if edge.slot() >= mesh.half_edge_slots()
            || mesh.is_ghost(edge.triangle())
            || mesh.ends(edge)[1] != end
        {
            return Err(end);
        }
        let [mut right, mut left] = mesh.segment(edge);
        // Each edge is below the last and spans the goal's x, so this ends.
        while (left.x..right.x).contains(&goal.x)
            && (right.x - left.x) * (goal.y - left.y) < (right.y - left.y) * (goal.x - left.x)
            && let Some(apex) = mesh.apex(edge).map(|apex| mesh.point(apex))
        {
            let is_left = apex.x <= goal.x;
            edge = mesh.twin(select_unpredictable(is_left, edge.previous(), edge.next()));
            (left, right) = select_unpredictable(is_left, (apex, right), (left, apex));
            *steps += 1;
        }
        Ok(edge)
    }
}

/// A key in the order of the float.
#[inline]
fn rank(&(value, _): &(f64, u32)) -> u64 {
    Point::new(value, 0.0).key()[0] as u64 ^ 1 << 63
}
