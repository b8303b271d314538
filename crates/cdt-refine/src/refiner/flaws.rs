//! What is wrong with a triangle.

use super::{Pass, Refiner};
use crate::options::checked_area;
use crate::shape::{MARGIN, Shape, distance, dot, room};
use crate::{Error, Sizes};
use cdt_core::predicates::{in_disk, twice_area};
use cdt_core::{FaceId, HalfEdgeId, Point, VertexId};

pub(super) enum Flaw {
    /// A side is a wall, and the far corner is so near it that it must be split.
    Encroached,
    Large,
    /// An angle is too small. These are the squared length of the side that faces it, and an end of that.
    Poor(f64, Point),
    /// The same, in a mesh that has fans, with its rank for the length.
    PoorAmongFans(u16, Point),
}

impl Refiner<'_> {
    /// Most triangles have no wall, and are far from any bound. Those are examined here, with no
    /// regard to the order of their corners, which rounding would otherwise feel.
    #[inline(always)]
    pub(super) fn flaw(&self, face: FaceId) -> Result<Option<Flaw>, Error> {
        let (mesh, [ab, bc, ca]) = (self.cdt.mesh(), face.half_edges());
        let is_plain = !(mesh.is_wall(ab) | mesh.is_wall(bc) | mesh.is_wall(ca));
        if let Some(region) =
            self.regions.get(face).filter(|_| is_plain && self.options.size.is_none())
        {
            let corners @ [a, b, c] = mesh.corners(face);
            let (a, b, c) = (mesh.point(a), mesh.point(b), mesh.point(c));
            let (area, most) = (0.5 * twice_area(a, b, c), self.options.area_in(region));
            if area > most * MARGIN {
                return Ok(Some(Flaw::Large));
            }
            if area * MARGIN < most
                && (self.pass == Pass::Lattice || self.bound.is_met([a, b, c], area))
                && self
                    .options
                    .sizes
                    .is_none_or(|it| self.is_clearly_short(it, corners[0], [a, b, c]))
            {
                return Ok(None);
            }
        }
        self.flaw_closely(face)
    }

    fn flaw_closely(&self, face: FaceId) -> Result<Option<Flaw>, Error> {
        let region = self.regions.get(face);
        if region.is_none() && !self.options.is_conforming {
            return Ok(None);
        }
        let (shape, base) = Shape::of(self.cdt.mesh(), face);
        if self.encroached_side(&shape, base, region.is_some()).is_some() {
            return Ok(Some(Flaw::Encroached));
        }
        Ok(match region {
            Some(region) if self.is_large(&shape, base, region)? => Some(Flaw::Large),
            Some(_) if self.pass == Pass::Final && self.is_poor(&shape, base) => {
                Some(if self.has_fans {
                    Flaw::PoorAmongFans(self.rank(&shape), shape.p)
                } else {
                    Flaw::Poor(shape.sides[0], shape.p)
                })
            }
            _ => None,
        })
    }

    #[inline]
    pub(super) fn encroached_side(
        &self,
        shape: &Shape,
        base: HalfEdgeId,
        is_inside: bool,
    ) -> Option<HalfEdgeId> {
        let (mesh, [second, third]) = (self.cdt.mesh(), self.cdt.mesh().other_sides(base)?);
        let is_encroached = |&(side, apex): &(HalfEdgeId, Point)| {
            let is_too_near =
                || self.bound.is_in_lens(mesh.segment(side), apex) && self.is_poor(shape, base);
            mesh.is_wall(side)
                && (self.options.is_conforming && self.must_conform(side)
                    || is_inside && is_too_near())
        };
        [(second, shape.p), (third, shape.q), (base, shape.apex)]
            .into_iter()
            .find(is_encroached)
            .map(|it| it.0)
    }

    /// Whether a wall is not Delaunay, and a split could help. It cannot if each apex in its disk
    /// is as nearly level with an end as floats allow.
    fn must_conform(&self, wall: HalfEdgeId) -> bool {
        let mesh = self.cdt.mesh();
        let [a, b] = mesh.segment(wall);
        let is_amid = |apex: Point| {
            let least = room([a, b]) * distance(a, b);
            in_disk(a, b, apex) && dot(a, b, apex) > least && dot(b, a, apex) > least
        };
        let mut apexes = [wall, mesh.twin(wall)].into_iter().filter_map(|half| mesh.apex(half));
        !mesh.is_locally_delaunay(wall) && apexes.any(|apex| is_amid(mesh.point(apex)))
    }

    #[inline]
    pub(super) fn is_large(
        &self,
        shape: &Shape,
        base: HalfEdgeId,
        region: usize,
    ) -> Result<bool, Error> {
        Ok(self.is_over_area(shape, region)?
            || self.options.sizes.is_some_and(|sizes| self.is_long(shape, base, sizes)))
    }

    #[inline]
    pub(super) fn is_over_area(&self, shape: &Shape, region: usize) -> Result<bool, Error> {
        let size =
            self.options.size.map(|size| checked_area(size(shape.centroid()))).transpose()?;
        Ok(shape.area > self.options.area_in(region) || size.is_some_and(|size| shape.area > size))
    }

    /// Whether the size at one corner shows that no side is over twice the least size in the triangle.
    #[inline]
    fn is_clearly_short(&self, sizes: &Sizes, corner: VertexId, [a, b, c]: [Point; 3]) -> bool {
        let longest =
            a.squared_distance(b).max(b.squared_distance(c)).max(c.squared_distance(a)).sqrt();
        longest * (0.5 + sizes.slope()) * MARGIN < self.sizes[self.cdt.mesh().index(corner)]
    }

    /// Whether a side is over twice the least size in the triangle. A wall that may not be split stays long.
    fn is_long(&self, shape: &Shape, base: HalfEdgeId, sizes: &Sizes) -> bool {
        let (mesh, longest) = (self.cdt.mesh(), shape.longest());
        let is_kept = |side: HalfEdgeId| mesh.is_wall(side) && !self.may_split(side);
        !self.is_clearly_short(sizes, mesh.ends(base)[0], [shape.p, shape.q, shape.apex])
            && longest > 2.0 * sizes.least_over([shape.p, shape.q, shape.apex])
            && !mesh.face(base).is_some_and(|face| face.half_edges().into_iter().any(is_kept))
    }

    #[inline]
    pub(super) fn is_poor(&self, shape: &Shape, base: HalfEdgeId) -> bool {
        shape.is_below(self.bound) && !self.meets_stopping_rule(shape, base)
    }
}
