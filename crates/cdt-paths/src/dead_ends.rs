//! Dead ends: bays that only one edge leads into.
//!
//! A path that enters one must leave by the same edge, its mouth, and is longer than one along that. So a search need
//! only enter those that hold a target, or in which the detour may vanish in the rounding of a sum.
//! Mouths are the bridges of the graph of triangles. A depth-first search finds them
//! (Tarjan, 1974), and numbers the triangles so that those behind each are a range.

use crate::edge::Edge;
use crate::position::Position;
use crate::search::ROUNDING;
use std::ops::Range;

const UNSEEN: u32 = u32::MAX;

/// What lies behind a mouth.
pub(crate) struct DeadEnd {
    /// Those of its triangles.
    pub(crate) numbers: Range<u32>,
    /// No taut path goes in and out again for less than this, over the way along the mouth.
    pub(crate) least_detour: f64,
}

#[derive(Debug, Default)]
pub(crate) struct DeadEnds {
    /// By triangle: its number, and if it is the first of a dead end, the end of the numbers there.
    ranges: Vec<[u32; 2]>,
    /// By triangle, if it is the first of a dead end: the least detour there.
    detours: Vec<f64>,
    /// The first number of each part that walls keep apart.
    pub(crate) parts: Vec<u32>,
}

impl DeadEnds {
    /// Finds them among `count` triangles, and also returns the edges that lead into them.
    /// `twin_of` gives an edge's other side, unless it is a wall.
    pub(crate) fn new<P: Position>(
        count: usize,
        twin_of: impl Fn(Edge) -> Option<Edge>,
        start_of: impl Fn(Edge) -> P,
    ) -> (Self, Vec<Edge>) {
        let (mut ranges, mut parts) = (vec![[UNSEEN; 2]; count], Vec::new());
        let (mut entrances, mut stack, mut numbered) = (Vec::new(), Vec::new(), 0);
        // The outer triangles are a good root, and the frame puts one of those last.
        for first in (0..count).rev() {
            if ranges[first][0] != UNSEEN {
                continue;
            }
            parts.push(numbered);
            // Each triangle on the way: the side that is being tried, its own number, and the least that it has led to.
            let (mut side, mut left, mut own, mut least) =
                (Edge::sides(first)[0], 3_u32, numbered, numbered);
            ranges[first][0] = numbered;
            numbered += 1;
            loop {
                if left > 0 {
                    (side, left) = (side.next(), left - 1);
                    let Some(twin) = twin_of(side) else { continue };
                    let seen = ranges[twin.face()][0];
                    if seen != UNSEEN {
                        least = least.min(seen);
                        continue;
                    }
                    // By the time it is back, this triangle is out of the cache. So it looks at the last side now.
                    if left == 1 {
                        let seen = twin_of(side.next()).map_or(own, |last| ranges[last.face()][0]);
                        (left, least) = (u32::from(seen == UNSEEN), least.min(seen));
                    }
                    stack.push((side, left, own, least));
                    (side, left, own, least) = (twin, 2, numbered, numbered);
                    ranges[twin.face()][0] = numbered;
                    numbered += 1;
                    continue;
                }
                let Some(before) = stack.pop() else { break };
                if least == own {
                    ranges[side.face()][1] = numbered;
                    entrances.push(before.0);
                }
                (side, left, own, least) = (before.0, before.1, before.2, least.min(before.3));
            }
        }
        let mut dead_ends = Self { ranges, detours: vec![f64::INFINITY; count], parts };
        dead_ends.measure_detours(&entrances, twin_of, start_of);
        (dead_ends, entrances)
    }

    /// Takes the entrances from the innermost outwards.
    ///
    /// ```text
    ///   a---p-------q---b     A path from p to q goes into an inner dead end, or else round an island. Then
    ///    \   \     /   /      it passes some vertex v of the triangles before the inner mouths, and its detour
    ///     \   `-v-'   /       is at least pv + vq − pq. By the triangle inequality that is at least av + vb − ab.
    /// ```
    fn measure_detours<P: Position>(
        &mut self,
        entrances: &[Edge],
        twin_of: impl Fn(Edge) -> Option<Edge>,
        start_of: impl Fn(Edge) -> P,
    ) {
        let (mut is_seen, mut faces) = (vec![false; self.ranges.len()], Vec::new());
        for &entrance in entrances {
            let first = twin_of(entrance).expect("a mouth is no wall").face();
            let (mut least, mut next) = (f64::INFINITY, 0);
            faces.clear();
            faces.push(first);
            is_seen[first] = true;
            while let Some(&face) = faces.get(next) {
                next += 1;
                for other in Edge::sides(face).into_iter().filter_map(&twin_of).map(Edge::face) {
                    let [number, end] = self.ranges[other];
                    if number <= self.ranges[first][0] {
                        continue;
                    }
                    if end != UNSEEN {
                        least = least.min(self.detours[other]);
                    } else if !std::mem::replace(&mut is_seen[other], true) {
                        faces.push(other);
                    }
                }
            }
            // One triangle holds no island.
            if faces.len() > 1 {
                let [a, b] = [entrance, entrance.next()].map(&start_of);
                let vertices = faces.iter().flat_map(|&face| Edge::sides(face)).map(&start_of);
                let ways = vertices
                    .filter(|&it| it != a && it != b)
                    .map(|it| P::distance(a, it) + P::distance(it, b));
                least = least
                    .min(ways.fold(f64::INFINITY, f64::min) * (1.0 - ROUNDING) - P::distance(a, b));
            }
            self.detours[first] = least;
        }
    }

    pub(crate) fn number(&self, face: usize) -> u32 {
        self.ranges[face][0]
    }

    pub(crate) fn part(&self, face: usize) -> u32 {
        self.parts.partition_point(|&first| first <= self.number(face)) as u32 - 1
    }

    pub(crate) fn numbers_of(&self, part: usize) -> Range<u32> {
        self.parts[part]..self.parts.get(part + 1).map_or(self.ranges.len() as u32, |&next| next)
    }

    /// The numbers of the part that has the most triangles.
    pub(crate) fn largest_part(&self) -> Range<u32> {
        (0..self.parts.len())
            .map(|part| self.numbers_of(part))
            .max_by_key(Range::len)
            .unwrap_or_default()
    }

    /// The dead end that starts with a triangle.
    #[inline(always)]
    pub(crate) fn behind(&self, face: usize) -> DeadEnd {
        DeadEnd {
            numbers: self.ranges[face][0]..self.ranges[face][1],
            least_detour: self.detours[face],
        }
    }
}

/// Whether any of some sorted numbers is in a range.
#[inline(always)]
pub(crate) fn holds_any(range: Range<u32>, numbers: &[u32]) -> bool {
    numbers.get(numbers.partition_point(|&it| it < range.start)).is_some_and(|&it| it < range.end)
}
