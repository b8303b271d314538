//! Breaks up fans: the long thin triangles that stand on a dense row of vertices.
//!
//! A point near such a row is in the circles of most of the fan, so to work along the row would take quadratic
//! time. Instead the fan gets circumcentres first, in a scattered order, and each of those about halves a part of it.
//!
//! ```text
//!        o              o
//!      //|\\           / \
//!     // | \\    =>   / * \
//!    // /|\ \\       / /|\ \
//!    o-o-o-o-o      o-o-o-o-o
//! ```

use super::stopping_rules::Scale;
use super::{Pass, Refiner};
use crate::Error;
use crate::shape::Shape;
use crate::tiles::Tiles;
use cdt_core::HalfEdgeId;

/// A cavity with so many sides shows that the mesh has fans.
pub(super) const WIDE_CAVITY: usize = 48;
/// Fans of a lesser rank, of 256, are broken all over the mesh before any tile has its turn. Or else each
/// tile would begin with a cavity as wide as the row.
pub(super) const FIRST_RANKS: u16 = 2;

impl Refiner<'_> {
    /// Whether a triangle's circle is far larger than its shortest side.
    #[inline]
    pub(super) fn is_in_fan(&self, shape: &Shape) -> bool {
        shape.centre_height() > 8.0
    }

    /// Breaks the fans of an input that is nearly all fans, with nothing queued meanwhile. Rows that dense take
    /// many vertices wherever those go, so afterwards it does not pay to try many places for each.
    pub(super) fn break_first_fans(&mut self) -> Result<(), Error> {
        if self.options.min_angle == 0.0 {
            return Ok(());
        }
        let mesh = self.cdt.mesh();
        let inside = || mesh.faces().filter(|&face| self.regions.get(face).is_some());
        let (all, mut bases) = (inside().count(), Vec::new());
        for (seen, face) in (1..).zip(inside()) {
            let (shape, base) = Shape::of(mesh, face);
            if self.is_in_fan(&shape) {
                bases.push((scattered(&shape), [shape.p, shape.q], mesh.ends(base)));
            }
            if all < 4 * WIDE_CAVITY || 4 * (seen - bases.len()) > all {
                return Ok(());
            }
        }
        let tiles = Tiles::new(bases.iter().map(|it| it.1[0]));
        for (order, [p, _], _) in &mut bases {
            let is_first = ((*order >> 56) as u16) < FIRST_RANKS;
            *order = (*order >> 24) + if is_first { 0 } else { (tiles.of(*p) as u64) << 40 };
        }
        bases.sort_unstable_by(|a, b| {
            (a.0, a.1).partial_cmp(&(b.0, b.1)).expect("points are finite")
        });
        (self.has_fans, self.is_hasty, self.pass) = (true, true, Pass::Front);
        for (_, _, [p, q]) in bases {
            let mesh = self.cdt.mesh();
            let Some(face) = mesh.find_edge(p, q).and_then(|it| mesh.face(it)) else { continue };
            let (shape, base) = Shape::of(mesh, face);
            if let Some(region) = self.regions.get(face)
                && self.is_in_fan(&shape)
                && self.is_poor(&shape, base)
                && !self.is_spent()
            {
                self.break_fan(&shape, base, region)?;
            }
        }
        Ok(())
    }

    /// A poor triangle's place in the queue, the least first. Those of fans come before any length.
    #[inline]
    pub(super) fn rank(&self, shape: &Shape) -> u16 {
        (if self.is_in_fan(shape) {
            scattered(shape) >> 56
        } else {
            shape.sides[0].to_bits() >> 50
        }) as u16
    }

    /// Adds a triangle's circumcentre, or splits the wall that is in its way. Returns whether it did either.
    pub(super) fn break_fan(
        &mut self,
        shape: &Shape,
        base: HalfEdgeId,
        region: usize,
    ) -> Result<bool, Error> {
        match self.try_point(shape.point_at([0.0, shape.centre_height()]), base) {
            Ok(trial) => self.insert(region, Scale::of_squared(shape.sides[0].min(trial.spacing))),
            Err(Some(wall)) => self.split(wall, Scale::default()),
            Err(None) => Ok(false),
        }
    }
}

/// A number that is as good as random, but follows from a triangle's corners.
#[inline]
fn scattered(shape: &Shape) -> u64 {
    let mix = |hash: u64, c: f64| {
        (hash ^ hash >> 29 ^ (c + 0.0).to_bits()).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    };
    [shape.p.x, shape.p.y, shape.apex.x, shape.apex.y, 0.0].into_iter().fold(0, mix)
}
