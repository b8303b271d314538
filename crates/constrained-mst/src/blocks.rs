//! The walls and the candidates, shared out among ranges of vertex slots.

use crate::candidates::{self, Candidate, LongestSides};
use crate::{Edge, retained};
use cdt_core::{Mesh, parallel};
use std::mem::take;
use std::ops::Range;

#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub(crate) slots: Range<usize>,
    /// The walls that have an end here.
    pub(crate) walls: Vec<Edge>,
    /// The candidates that have an end here, shortest first.
    pub(crate) candidates: Vec<Candidate>,
}

impl Block {
    /// An edge between two blocks is listed in both, and belongs to that of its first end.
    #[inline]
    pub(crate) fn owns(&self, edge: Edge) -> bool {
        self.slots.contains(&edge[0].slot())
    }

    #[inline]
    pub(crate) fn holds(&self, [a, b]: Edge) -> bool {
        self.slots.contains(&a.slot()) & self.slots.contains(&b.slot())
    }

    /// Keeps the candidates whose mark is `wanted`, and those that belong to another block.
    pub(crate) fn keep(&mut self, marks: &[bool], wanted: bool) {
        let (candidates, mut marks) = (take(&mut self.candidates), marks.iter());
        self.candidates =
            retained(candidates, |it| (marks.next() == Some(&wanted)) | !self.owns(it.ends));
    }

    pub(crate) fn marked(&self, marks: &[bool]) -> Vec<Edge> {
        let (edges, mut marks) = (self.candidates.iter().map(|it| it.ends), marks.iter());
        retained(edges.collect(), |_| marks.next() == Some(&true))
    }
}

/// Shares out the walls and the candidates among blocks of 2^`bits` slots.
pub(crate) fn divide(mesh: &Mesh, bits: usize) -> Vec<Block> {
    let longest = LongestSides::new(mesh);
    // A block's triangles mostly have twice the slots of its vertices. The other edges are strays.
    let gathered = parallel::map_ranges(mesh.vertex_slots(), 1 << bits, |slots| {
        let faces = mesh.face_slots().min(2 * slots.start)..mesh.face_slots().min(2 * slots.end);
        let mut block = Block { slots, walls: Vec::new(), candidates: Vec::new() };
        let is_wanted = |edge| mesh.is_wall(edge) | !longest.contains(mesh, edge);
        let edges = mesh.gather_edges(faces, |edge| (edge, is_wanted(edge)));
        let mut short = Vec::from_iter(edges.iter().map(|&edge| mesh.ends(edge)));
        let (mut walls, mut strays) = (short.clone(), Vec::new());
        let (mut wall_count, mut short_count) = (0, 0);
        for (position, edge) in edges.into_iter().enumerate() {
            let ends = short[position];
            if block.holds(ends) {
                (walls[wall_count], short[short_count]) = (ends, ends);
                wall_count += usize::from(mesh.is_wall(edge));
                short_count += usize::from(!longest.contains(mesh, edge));
            } else {
                strays.push(edge);
            }
        }
        // With room for the strays.
        block.walls.reserve(wall_count + wall_count / 8);
        block.walls.extend(&walls[..wall_count]);
        block.candidates.reserve(short_count + short_count / 8);
        block.candidates.extend(short[..short_count].iter().map(|&it| Candidate::new(mesh, it)));
        (block, strays)
    });
    let (mut blocks, strays): (Vec<_>, Vec<_>) = gathered.into_iter().unzip();
    for edge in strays.into_iter().flatten() {
        let (ends, is_wall) = (mesh.ends(edge), mesh.is_wall(edge));
        let is_short = !longest.contains(mesh, edge);
        let [a, b] = ends.map(|end| end.slot() >> bits);
        for home in std::iter::once(a).chain((a != b).then_some(b)) {
            blocks[home].walls.extend(is_wall.then_some(ends));
            blocks[home].candidates.extend(is_short.then(|| Candidate::new(mesh, ends)));
        }
    }
    parallel::update_each(&mut blocks, |_, block| {
        candidates::sort(mesh, &mut block.candidates, |candidate| candidate)
    });
    blocks
}
