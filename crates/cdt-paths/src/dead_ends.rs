//! Dead ends: bays that only one edge leads into, and that have no island.
//!
//! A path that enters one must leave by the same edge, so a search need only enter those that hold
//! a target. Their triangles form trees, which are numbered so that each subtree is a range.

use crate::edge::Edge;
use std::ops::Range;

#[derive(Debug, Default)]
pub(crate) struct DeadEnds {
    /// By triangle, the numbers of itself and of those behind it. Empty if it is in no dead end.
    ranges: Vec<Range<u32>>,
}

impl DeadEnds {
    /// Finds them among `count` triangles, and also returns the way out of each that is in one.
    /// `twin_of` gives an edge's other side, unless it is a wall.
    pub(crate) fn new(count: usize, twin_of: impl Fn(Edge) -> Option<Edge>) -> (Self, Vec<Edge>) {
        let mut sizes = vec![0; count];
        let mut exits = Vec::new();
        // Peels each leaf, and then its neighbour if that has become one.
        for mut face in 0..count {
            while sizes[face] == 0 {
                let (mut size, mut ways) = (1, (0, None));
                for (edge, twin) in
                    Edge::sides(face).into_iter().filter_map(|it| Some((it, twin_of(it)?)))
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
        let (mut ranges, mut numbered) = (vec![0..0; count], 0);
        for exit in exits.iter().rev() {
            let parent = twin_of(*exit).map(Edge::face).filter(|&it| sizes[it] > 0);
            let next = parent.map_or(&mut numbered, |parent| &mut ranges[parent].end);
            let start = std::mem::replace(next, *next + sizes[exit.face()]);
            ranges[exit.face()] = start..start + 1;
        }
        (Self { ranges }, exits)
    }

    pub(crate) fn number(&self, face: usize) -> Option<u32> {
        self.ranges[face].clone().next()
    }

    /// Whether a triangle or one behind it has one of some sorted numbers.
    #[inline(always)]
    pub(crate) fn holds_any(&self, face: usize, numbers: &[u32]) -> bool {
        let Range { start, end } = self.ranges[face];
        numbers.get(numbers.partition_point(|&it| it < start)).is_some_and(|&it| it < end)
    }
}
