//! Triangulates one bank of a cavity: a polygon that is wholly visible from its base.

use crate::predicates::{Side, in_circle, side};
use crate::random::Random;
use crate::{HalfEdgeId, Mesh, Point, VertexId};
use alloc::vec;
use alloc::vec::Vec;

/// Up to this many vertices, the quadratic method is the faster.
const SMALL: usize = 24;

#[derive(Clone, Debug, Default)]
pub(super) struct Triangulator {
    points: Vec<Point>,
    /// Each triangle's chord and then its apex. One comes before those over its other two sides.
    triangles: Vec<[usize; 3]>,
    random: Random,
}

impl Triangulator {
    /// Returns the triangles, and whether they are certain to be Delaunay.
    #[inline]
    pub(super) fn triangulate(&mut self, mesh: &Mesh, bank: &[VertexId]) -> (&[[usize; 3]], bool) {
        if bank.len() == 3 {
            return (&[[0, 2, 1]], true);
        }
        if let &[a, b, c, d] = bank {
            let halves = &[[[0, 3, 1], [1, 3, 2]], [[0, 3, 2], [0, 2, 1]]];
            let is_inside = in_circle(mesh.point(a), mesh.point(d), mesh.point(b), mesh.point(c));
            return (&halves[usize::from(is_inside)], true);
        }
        self.points.clear();
        self.points.extend(bank.iter().map(|&vertex| mesh.point(vertex)));
        if bank.len() > SMALL && (0..4).any(|_| self.insert_at_random()) {
            return (&self.triangles, false);
        }
        self.wrap();
        (&self.triangles, true)
    }

    /// Gift wrapping (Anglada, 1997): over each chord, the vertex whose circle holds no other.
    fn wrap(&mut self) {
        let Self { points, triangles, .. } = self;
        triangles.clear();
        triangles.push([0, points.len() - 1, 0]);
        for next in 0..points.len() - 2 {
            let [start, end, _] = triangles[next];
            let apex = (start + 2..end).fold(start + 1, |best, other| {
                let is_inside = in_circle(points[start], points[end], points[best], points[other]);
                core::hint::select_unpredictable(is_inside, other, best)
            });
            triangles[next][2] = apex;
            triangles
                .extend([[start, apex, 0], [apex, end, 0]].iter().filter(|it| it[1] - it[0] > 1));
        }
    }

    /// Takes the vertices out in random order, each noting its neighbours at the time. One that
    /// is nearer the base than both must wait, or putting it back would turn the polygon over.
    fn dismantle(&mut self) -> Vec<[usize; 3]> {
        let last = self.points.len() - 1;
        let (a, b) = (self.points[0], self.points[last]);
        let heights: Vec<_> = self
            .points
            .iter()
            .map(|p| (b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x))
            .collect();
        let mut neighbours: Vec<_> = (0..=last).map(|i| [i.saturating_sub(1), i + 1]).collect();
        let mut remaining: Vec<_> = (1..last).collect();
        let mut removed = Vec::with_capacity(last);
        while !remaining.is_empty() {
            let pick = self.random.below(remaining.len());
            let vertex = remaining[pick];
            let [before, after] = neighbours[vertex];
            if remaining.len() == 1 || heights[vertex] >= heights[before].min(heights[after]) {
                (neighbours[before][1], neighbours[after][0]) = (after, before);
                removed.push([before, after, remaining.swap_remove(pick)]);
            }
        }
        removed
    }

    /// Randomized insertion in expected linear time, after Shewchuk and Brown (2015). Their
    /// repair of overlapping fans is left to the caller's flips; instead the result is checked,
    /// and false means that a triangle came out inverted.
    fn insert_at_random(&mut self) -> bool {
        let count = self.points.len();
        let removed = self.dismantle();
        let points = &self.points;
        // Triangle i only holds the outside of the rim edge that ends at vertex i + 1.
        let mut scratch =
            Mesh { spokes: vec![0; count], triangles: vec![[[0; 3]; 2]; count], ..Mesh::default() };
        let outside = |i: usize| HalfEdgeId(4 * i as u32);
        let inside = |mesh: &Mesh, edge| {
            Some(mesh.twin(edge)).filter(|twin| twin.triangle().slot() >= count)
        };
        let corners = |mesh: &Mesh, edge: HalfEdgeId| {
            [edge, edge.next(), edge.previous()].map(|e| points[mesh.origin(e).slot()])
        };
        let base = outside(count - 1);
        scratch.link(outside(0), base.0);
        let mut doubtful = Vec::new();
        for &[before, after, vertex] in removed.iter().rev() {
            let [chord, late, early] =
                scratch.push_triangle([before, after, vertex].map(|i| VertexId(i as u32)));
            scratch.link(chord, scratch.link_of(outside(before)));
            scratch.link(early, outside(before).0);
            scratch.link(late, outside(vertex).0);
            doubtful.push(chord);
            while let Some(edge) = doubtful.pop() {
                let Some(twin) = inside(&scratch, edge) else { continue };
                let ([a, b, c], [.., d]) = (corners(&scratch, edge), corners(&scratch, twin));
                if side(a, b, c) != Side::Left || in_circle(a, b, c, d) {
                    scratch.flip(edge);
                    doubtful.extend([edge, twin.next()]);
                }
            }
        }
        self.triangles.clear();
        let mut chords = vec![base];
        while let Some(outer) = chords.pop() {
            if let Some(chord) = inside(&scratch, outer) {
                let [a, b, c] = corners(&scratch, chord);
                if side(a, b, c) != Side::Left {
                    return false;
                }
                self.triangles.push(
                    [chord, chord.next(), chord.previous()].map(|side| scratch.origin(side).slot()),
                );
                chords.extend([chord.next(), chord.previous()]);
            }
        }
        true
    }
}
