//! Kruskal's algorithm, twice, on the edges of the triangulation.
//!
//! ```text
//!   all edges --by length alone--> T′ --with the walls joined first--> the tree
//!                                                                  \--> the rivals
//! ```
//!
//! An edge outside T′ is the longest on some cycle, and walls only make that cycle cheaper, so the
//! second run needs only T′. The edges of T′ that it leaves out are the *rivals*: each closes a
//! cycle in the tree, and a wall on that cycle which is longer than the rival is essential. With no
//! walls T′ is the tree. Both runs go block by block, so that most of the work is parallel and in
//! the cache; `marks` says which edges of each block a run has taken.

use crate::blocks::{self, Block};
use crate::{Edge, claims, kruskal, link_cut};
use cdt_core::parallel::{self, GRAIN};
use cdt_core::predicates::compare_edges;
use cdt_core::{Cdt, Mesh};
use std::fmt;
use std::ops::Range;

/// A block of 2¹⁴ vertices fits the second-level cache.
const BLOCK_BITS: usize = 14;

/// The walls are not a forest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cycle {
    /// A wall on a cycle, in the caller's numbering.
    pub edge: [usize; 2],
}

impl fmt::Display for Cycle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [a, b] = self.edge;
        write!(f, "the edge from {a} to {b} is on a cycle, but a spanning tree needs a forest")
    }
}

impl std::error::Error for Cycle {}

/// The constrained minimum spanning tree: the walls, and the shortest visible edges that join them.
///
/// Edges are reported in the caller's numbering, with the lesser end first, sorted.
#[derive(Clone, Debug)]
pub struct SpanningTree<'a> {
    mesh: &'a Mesh,
    /// The walls come first.
    edges: Vec<Edge>,
    wall_count: usize,
    /// The edges of the tree by length alone (the paper's T′) that were not needed.
    rivals: Vec<Block>,
}

impl<'a> SpanningTree<'a> {
    /// Builds the tree by Kruskal's algorithm on the triangulation's edges. O(n log n).
    ///
    /// ```
    /// use constrained_mst::{Cdt, SpanningTree};
    ///
    /// let cdt = Cdt::new(&[[0, 0], [9, 0], [3, 1]], &[[0, 1]])?;
    /// assert_eq!(SpanningTree::new(&cdt)?.edges(), [[0, 1], [0, 2]]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Cycle`] if the walls are not a forest.
    pub fn new(cdt: &'a Cdt) -> Result<Self, Cycle> {
        Self::in_blocks(cdt, BLOCK_BITS)
    }

    fn in_blocks(cdt: &'a Cdt, block_bits: usize) -> Result<Self, Cycle> {
        let mesh = cdt.mesh();
        let cycle = |wall| Cycle { edge: mesh.sorted_indices(wall) };
        let mut rivals = blocks::divide(mesh, block_bits);
        let walls = || {
            let mut edges = Vec::with_capacity(mesh.vertex_slots());
            for block in &rivals {
                edges.extend(block.walls.iter().filter(|&&wall| block.owns(wall)));
            }
            edges
        };
        let by_length = || kruskal::span(mesh, &rivals, false);
        let (marks, mut edges) = parallel::join(mesh.vertex_slots(), by_length, walls);
        let (mut marks, wall_count) = (marks.map_err(cycle)?, edges.len());
        if wall_count > 0 {
            parallel::update_each(&mut rivals, |number, block| block.keep(&marks[number], true));
            marks = kruskal::span(mesh, &rivals, true).map_err(cycle)?;
        }
        let marked = |one: Range<usize>| rivals[one.start].marked(&marks[one.start]);
        parallel::map_ranges(rivals.len(), 1, marked).iter().for_each(|part| edges.extend(part));
        rivals.retain(|_| wall_count > 0);
        parallel::update_each(&mut rivals, |number, block| block.keep(&marks[number], false));
        Ok(Self { mesh, edges, wall_count, rivals })
    }

    /// The edges of the tree. O(n log n).
    pub fn edges(&self) -> Vec<[usize; 2]> {
        self.sorted(self.edges.len(), |position| position)
    }

    /// The walls that a shorter visible edge would replace. Found offline with a union-find, in
    /// near-linear time apart from sorting them.
    pub fn essential(&self) -> Vec<[usize; 2]> {
        let mut walls = parallel::sorted_pairs(self.claims(|wall, _| self.pair(wall)));
        walls.dedup();
        walls
    }

    /// Finds the [`essential`](Self::essential) edges by the paper's Algorithm 2, on link/cut trees.
    /// O(n log n), and the slower of the two.
    pub fn essential_by_link_cut(&self) -> Vec<[usize; 2]> {
        let rivals = self.rivals.iter().flat_map(|block| {
            block.candidates.iter().map(|rival| rival.ends).filter(|&ends| block.owns(ends))
        });
        let mut found = link_cut::outweighed(self.mesh, &self.edges, &Vec::from_iter(rivals))
            .expect("the tree spans");
        found.retain(|&edge| edge < self.wall_count);
        self.sorted(found.len(), |i| found[i])
    }

    /// Each [`essential`](Self::essential) wall, with the shortest visible edge that would join
    /// the two halves of the tree without it. Costs the same.
    ///
    /// ```
    /// use constrained_mst::{Cdt, SpanningTree};
    ///
    /// let cdt = Cdt::new(&[[0, 0], [9, 0], [3, 1]], &[[0, 1]])?;
    /// assert_eq!(SpanningTree::new(&cdt)?.replacements(), [([0, 1], [1, 2])]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn replacements(&self) -> Vec<([usize; 2], [usize; 2])> {
        let claims = self.claims(|wall, rival| (self.mesh.sorted_indices(wall), rival));
        let mut claims = claims.concat();
        let segment = |edge: Edge| edge.map(|end| self.mesh.point(end));
        claims.sort_unstable_by(|a, b| {
            a.0.cmp(&b.0).then_with(|| compare_edges(segment(a.1), segment(b.1)))
        });
        claims.dedup_by_key(|claim| claim.0);
        claims.into_iter().map(|(wall, rival)| (wall, self.mesh.sorted_indices(rival))).collect()
    }

    fn claims<T: Send>(&self, item: impl Fn(Edge, Edge) -> T + Sync) -> Vec<Vec<T>> {
        claims::claim(self.mesh, (&self.edges, self.wall_count), &self.rivals, item)
    }

    /// An edge in the caller's numbering.
    #[inline]
    fn pair(&self, edge: Edge) -> [u32; 2] {
        let [a, b] = self.mesh.sorted_indices(edge);
        [a as u32, b as u32]
    }

    /// The tree's edges at `position(0)` to `position(count - 1)`.
    fn sorted(&self, count: usize, position: impl Fn(usize) -> usize + Sync) -> Vec<[usize; 2]> {
        parallel::sorted_pairs(parallel::map_ranges(count, GRAIN, |range| {
            range.map(|i| self.pair(self.edges[position(i)])).collect()
        }))
    }
}

#[cfg(test)]
#[test]
fn the_size_of_the_blocks_does_not_matter() {
    fn property(points: Vec<(u8, u8)>, attempts: Vec<(u8, u8)>, bits: u8) {
        let mut cdt =
            Cdt::new(&Vec::from_iter(points.iter().map(|&(x, y)| [x % 30, y % 30])), &[]).unwrap();
        for ends in attempts.into_iter().map(|(a, b)| [a, b].map(|end| usize::from(end % 64))) {
            let is_inserted = cdt.insert_constraint(ends).is_ok();
            let has_cycle = SpanningTree::new(&cdt).is_err();
            assert_eq!(SpanningTree::in_blocks(&cdt, usize::from(bits % 6)).is_err(), has_cycle);
            if is_inserted && has_cycle {
                cdt.remove_constraint(ends).unwrap();
            }
        }
        let (whole, split) = (
            SpanningTree::new(&cdt).unwrap(),
            SpanningTree::in_blocks(&cdt, usize::from(bits % 6)).unwrap(),
        );
        assert_eq!((split.edges(), split.replacements()), (whole.edges(), whole.replacements()));
        assert_eq!(
            (split.essential(), split.essential_by_link_cut()),
            (whole.essential(), whole.essential())
        );
    }
    scenes::seeded(1000).quickcheck(property as fn(_, _, _));
}
