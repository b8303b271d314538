//! The stopping rules: which poor triangles are left as they are, because splitting them would never end.

use super::Refiner;
use crate::shape::{Angle, Shape, distance, room};
use cdt_core::predicates::twice_area;
use cdt_core::{HalfEdgeId, VertexId};

/// A length, in sixteenths of a doubling.
///
/// Each Steiner point has one: the greatest spacing at which it or a vertex that led to it was added,
/// since the input last called for a smaller one. While refinement converges, no side at that vertex
/// is much shorter. One that is shows Steiner points that call for ever closer ones.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Scale(u16);

impl Scale {
    #[inline]
    pub(super) fn of_squared(length: f64) -> Self {
        Self((length.to_bits() >> 49) as u16)
    }

    fn doubled(self, times: u16) -> Self {
        Self(self.0 + 16 * times)
    }
}

/// The sine and cosine of 28.6°, up to which the bound is a promise. A triangle below that is mended
/// however small its neighbours have become, until floats have no room.
const PROMISED: Angle = Angle { sin: 0.478_692, cos: 0.877_983 };

impl Refiner<'_> {
    /// The scale of the newer end of an edge.
    #[inline]
    pub(super) fn scale_of(&self, edge: HalfEdgeId) -> Scale {
        self.scales[self.cdt.mesh().edge_indices(edge)[1]]
    }

    pub(super) fn meets_stopping_rule(&self, shape: &Shape, base: HalfEdgeId) -> bool {
        let (mesh, outline) = (self.cdt.mesh(), &self.outline);
        let ([p, q], Some(apex)) = (mesh.ends(base), mesh.apex(base)) else { return false };
        let is_on_outline = !outline.is_free(mesh, p) && !outline.is_free(mesh, q);
        shape.sides[0] < shape.room() * shape.room()
            || Scale::of_squared(shape.sides[0]).doubled(2) < self.scale_of(base)
                && !shape.is_below(PROMISED)
            || mesh.face(base).is_some_and(|face| self.slivers.holds(face))
            || is_on_outline
                && (outline.has_tips() && self.is_in_corner(shape, [p, q, apex])
                    || self.is_in_hairline(shape, [p, q, apex]))
    }

    /// Whether it spans a corner of the input that is sharper than the bound.
    ///
    /// ```text
    ///              __ p ------       No triangle at the tip can meet the bound. To mend one
    ///   tip __---''   |  rung        on a *rung*, whose ends are equally far from the tip,
    ///       '''------ q ------       makes new rungs (Miller, Pav and Walkington, 2005).
    /// ```
    fn is_in_corner(&self, shape: &Shape, corners @ [p, q, apex]: [VertexId; 3]) -> bool {
        let (mesh, outline) = (self.cdt.mesh(), &self.outline);
        [[p, q], [q, apex], [apex, p]].into_iter().any(|ends| {
            let Some(walls) = outline.corner(mesh, ends) else { return false };
            let [tip, a, b] = [walls[0][0], walls[0][1], walls[1][1]].map(|it| mesh.point(it));
            let [to_a, to_b, to_p, to_q] = [a, b, shape.p, shape.q].map(|it| distance(tip, it));
            let sharpness = twice_area(tip, a, b).abs() / (to_a * to_b * self.bound.sin);
            let is_on_walls = |&it: &_| walls.iter().any(|&wall| outline.is_on(mesh, it, wall));
            let is_within = corners.iter().all(is_on_walls);
            let is_rung = ends == [p, q]
                && (to_p - to_q).abs() < 1e-3 * to_p
                && (is_within || outline.is_added(mesh, p) && outline.is_added(mesh, q));
            // One split mends a triangle that is nearly good. Near the tip even that must stop.
            let is_worth_it = apex != walls[0][0]
                && shape.quality().sqrt() > 0.5 * self.bound.sin
                && 16.0 * to_p > to_a.min(to_b);
            is_within && sharpness < 0.1 || is_rung && sharpness < 1.0 && !is_worth_it
        })
    }

    /// Whether it lies between two walls that floats have no room between.
    fn is_in_hairline(&self, shape: &Shape, corners: [VertexId; 3]) -> bool {
        let mesh = self.cdt.mesh();
        let (a, b) = (if shape.sides[1] > shape.sides[2] { shape.q } else { shape.p }, shape.apex);
        let is_on_line = |it| twice_area(a, b, it).abs() < room([a, b, it]) * distance(a, b);
        let has_wall_along = |&corner: &VertexId| {
            mesh.outgoing(corner).any(|it| mesh.is_wall(it) && is_on_line(mesh.segment(it)[1]))
        };
        is_on_line(shape.p) && is_on_line(shape.q) && corners.iter().all(has_wall_along)
    }
}
