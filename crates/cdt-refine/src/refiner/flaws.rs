//! What is wrong with a triangle.

use super::{Pass, Refiner};
use crate::Error;
use crate::options::checked_area;
use crate::shape::Shape;
use cdt_core::predicates::{in_disk, twice_area};
use cdt_core::{FaceId, HalfEdgeId};

/// Far more than rounding can change a measure by.
const MARGIN: f64 = 1.0 + 1e-9;

pub(super) enum Flaw {
    /// A side is a wall, and the far corner is so near it that it must be split.
    Encroached,
    Large,
    /// An angle is too small. This is the squared length of the side that faces it.
    Poor(f64),
}

impl Refiner<'_> {
    /// Most triangles have no wall, and are far from any bound. Those are judged here, with no
    /// regard to the order of their corners, which rounding would otherwise feel.
    #[inline(always)]
    pub(super) fn flaw(&self, face: FaceId) -> Result<Option<Flaw>, Error> {
        let (mesh, [ab, bc, ca]) = (self.cdt.mesh(), face.half_edges());
        let is_plain = !(mesh.is_wall(ab) | mesh.is_wall(bc) | mesh.is_wall(ca));
        if let Some(region) =
            self.regions.get(face).filter(|_| is_plain && self.options.size.is_none())
        {
            let [a, b, c] = mesh.corners(face);
            let (a, b, c) = (mesh.point(a), mesh.point(b), mesh.point(c));
            let (area, most) = (0.5 * twice_area(a, b, c), self.options.area_in(region));
            if area > most * MARGIN {
                return Ok(Some(Flaw::Large));
            }
            let is_good = || {
                let (ab, bc, ca) =
                    (a.squared_distance(b), b.squared_distance(c), c.squared_distance(a));
                let least = MARGIN * self.bound.sin * self.bound.sin / 4.0;
                [ab * bc, bc * ca, ca * ab].iter().all(|sides| area * area > least * sides)
            };
            if area * MARGIN < most && (self.pass == Pass::Lattice || is_good()) {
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
            Some(region) if self.is_large(&shape, region)? => Some(Flaw::Large),
            Some(_) if self.pass == Pass::Final && self.is_poor(&shape, base) => {
                Some(Flaw::Poor(shape.sides[0]))
            }
            _ => None,
        })
    }

    /// Only the longest side can face an obtuse angle.
    #[inline]
    pub(super) fn encroached_side(
        &self,
        shape: &Shape,
        base: HalfEdgeId,
        is_inside: bool,
    ) -> Option<HalfEdgeId> {
        let mesh = self.cdt.mesh();
        let mut walls = mesh.other_sides(base)?.into_iter().filter(|&side| mesh.is_wall(side));
        walls.find(|&wall| {
            let segment @ [a, b] = mesh.segment(wall);
            let apex = if a == shape.q { shape.p } else { shape.q };
            // Of a wall that is not Delaunay, one apex at least is in the disk.
            self.options.is_conforming && in_disk(a, b, apex) && !mesh.is_locally_delaunay(wall)
                || is_inside && self.bound.is_in_lens(segment, apex) && self.is_poor(shape, base)
        })
    }

    #[inline]
    pub(super) fn is_large(&self, shape: &Shape, region: usize) -> Result<bool, Error> {
        let size =
            self.options.size.map(|size| checked_area(size(shape.centroid()))).transpose()?;
        Ok(shape.area > self.options.area_in(region) || size.is_some_and(|size| shape.area > size))
    }

    #[inline]
    pub(super) fn is_poor(&self, shape: &Shape, base: HalfEdgeId) -> bool {
        shape.is_below(self.bound) && !self.is_excused(shape, base)
    }
}
