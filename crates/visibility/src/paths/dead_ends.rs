//! Dead ends: bays that only one edge leads into, and that have no island.
//!
//! A path that enters one must leave by the same edge, so a search need only enter those that hold
//! a target. Their triangles form trees, which are numbered so that each subtree is a range.

use super::cut_mesh::{CutMesh, Edge};
use std::ops::Range;

#[derive(Debug, Default)]
pub(super) struct DeadEnds {
    /// By triangle, the numbers of itself and of those behind it. Empty if it is in no dead end.
    ranges: Vec<Range<u32>>,
}

impl DeadEnds {
    /// Also returns the way out of each triangle that is in one.
    pub(super) fn new(mesh: &CutMesh) -> (Self, Vec<Edge>) {
        let mut sizes = vec![0; mesh.face_count()];
        let mut exits = Vec::new();
        // Peels each leaf, and then its neighbour if that has become one.
        for mut face in 0..mesh.face_count() {
            while sizes[face] == 0 {
                let (mut size, mut ways) = (1, (0, None));
                for (edge, twin) in
                    Edge::sides(face).into_iter().filter_map(|it| Some((it, mesh.twin(it)?)))
                {
                    match sizes[twin.face()] {
                        0 => ways = (ways.0 + 1, Some((edge, twin))),
                        behind => size += behind,
                    }
                }
                let (1, Some((exit, twin))) = ways else { break };
                exits.push(exit);
                (sizes[face], face) = (size, twin.face());
            }
        }
        // From the mouths inwards. The end of a range grows as those behind it take their share.
        let (mut ranges, mut count) = (vec![0..0; mesh.face_count()], 0);
        for exit in exits.iter().rev() {
            let parent = mesh.twin(*exit).map(Edge::face).filter(|&it| sizes[it] > 0);
            let next = parent.map_or(&mut count, |parent| &mut ranges[parent].end);
            let start = std::mem::replace(next, *next + sizes[exit.face()]);
            ranges[exit.face()] = start..start + 1;
        }
        (Self { ranges }, exits)
    }

    pub(super) fn number(&self, face: usize) -> Option<u32> {
        self.ranges[face].clone().next()
    }

    /// Whether a triangle or one behind it has one of some sorted numbers.
    #[inline(always)]
    pub(super) fn holds_any(&self, face: usize, numbers: &[u32]) -> bool {
        let Range { start, end } = self.ranges[face];
        numbers.get(numbers.partition_point(|&it| it < start)).is_some_and(|&it| it < end)
    }
}
