//! The edges that pass near a segment.

use crate::bulk::offset;
use crate::mesh::GHOST;
use crate::point::Bounds;
use crate::{HalfEdgeId, Mesh, Point, VertexId};
use alloc::collections::BTreeSet;
use alloc::vec::Vec;

const FEW: usize = 32;

impl Mesh {
    /// Finds one half of each edge that comes within `margin` of the segment from a vertex to a point, and of
    /// some that come nearly so close. What is so near is convex, so a flood finds it all.
    #[inline]
    pub(crate) fn find_edges_near(
        &self,
        from: VertexId,
        to: Point,
        margin: f64,
        found: &mut Vec<HalfEdgeId>,
    ) {
        let segment = [self.point(from), to];
        let (bounds, is_flat) = (Bounds::around(segment).grown(margin), self.is_flat());
        // A few are quicker to look through than to keep in order.
        let mut many = BTreeSet::new();
        let mut consider = |edge: HalfEdgeId, found: &mut Vec<HalfEdgeId>| {
            let (other, key) = (self.segment(edge), edge.min(self.twin(edge)));
            if !found[..found.len().min(FEW)].contains(&key)
                && (other.iter().any(|end| segment.contains(end))
                    || are_near(segment, bounds, other, margin))
                && (found.len() < FEW || many.insert(key))
            {
                found.push(key);
            }
        };
        found.clear();
        self.outgoing(from).for_each(|edge| consider(edge, found));
        let mut done = 0;
        while let Some(&edge) = found.get(done) {
            done += 1;
            for half in [edge, self.twin(edge)] {
                match self.other_sides(half) {
                    Some(sides) => sides.into_iter().for_each(|side| consider(side, found)),
                    None if is_flat => {
                        self.outgoing(self.origin(half)).for_each(|edge| consider(edge, found))
                    }
                    None => {}
                }
            }
        }
    }

    /// Whether no edge comes within `margin` of the segment between two vertices, but those that end at one of
    /// them, and those all pass a test. It may say no when that is so, if the two are far apart.
    #[inline]
    pub(crate) fn only_spokes_are_near(
        &self,
        ends: [VertexId; 2],
        margin: f64,
        passes: impl Fn(HalfEdgeId) -> bool,
    ) -> bool {
        let segment = self.points_of(ends);
        let bounds = Bounds::around(segment).grown(margin);
        for end in ends {
            for spoke in self.all_outgoing(end) {
                let rim @ [a, b] = self.ends(spoke.next());
                let touches = ends.contains(&a) | ends.contains(&b);
                if a == GHOST
                    || b == GHOST
                    || !passes(spoke)
                    || !touches && are_near(segment, bounds, self.points_of(rim), margin)
                {
                    return false;
                }
            }
        }
        true
    }

    /// Whether a vertex has no wall, and is more than `margin` inside the triangles round it.
    #[inline]
    pub(crate) fn is_far_from_walls(&self, vertex: VertexId, margin: f64) -> bool {
        self.all_outgoing(vertex).all(|spoke| {
            let is_inside =
                || is_aside(self.segment(spoke.next()), [self.point(vertex); 2], margin);
            !self.is_wall(spoke) && !self.is_ghost(spoke.triangle()) && is_inside()
        })
    }
}

/// Whether two segments come within `margin`, or nearly so. The `bounds` are the first's, grown by that.
#[inline]
fn are_near(segment: [Point; 2], bounds: Bounds, other: [Point; 2], margin: f64) -> bool {
    bounds.meets(Bounds::around(other))
        && !is_aside(segment, other, margin)
        && !is_aside(other, segment, margin)
}

/// Whether a point is within `margin` of a segment, or nearly so.
#[inline]
pub(crate) fn is_near(segment: [Point; 2], point: Point, margin: f64) -> bool {
    Bounds::around(segment).grown(margin).meets(Bounds::around([point]))
        && !is_aside(segment, [point; 2], margin)
}

/// Whether two points are surely on one side of a line, and more than `margin` from it.
#[inline]
fn is_aside(line @ [a, b]: [Point; 2], [p, q]: [Point; 2], margin: f64) -> bool {
    let (least, p, q) =
        (margin * ((b.x - a.x).abs() + (b.y - a.y).abs()), offset(line, p), offset(line, q));
    (p[0] > least) & (q[0] > least) | (p[1] < -least) & (q[1] < -least)
}
