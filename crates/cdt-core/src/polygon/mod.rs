//! Polygons. Rings that neither cross nor touch take one sweep, which meshes only their inside.
//! Any others take a whole [`Cdt`]. Both ways give the same triangles.

mod diagonals;
mod sweep;

use crate::{Cdt, Error, Point};
use alloc::vec::Vec;
use sweep::Sweep;

/// Triangulates a polygon with holes and islands: whatever an odd number of `rings` enclose.
///
/// Points are numbered through all the rings in turn. A ring may wind either way, may repeat its
/// first point at the end, and may touch another or share edges with it. The triangles are
/// counter-clockwise, constrained Delaunay, and in no particular order. O(n log n).
///
/// ```
/// let outline = [[0.0, 0.0], [9.0, 0.0], [9.0, 9.0], [0.0, 9.0]];
/// let hole = [[3.0, 3.0], [6.0, 3.0], [6.0, 6.0], [3.0, 6.0]];
/// assert_eq!(cdt_core::triangulate_polygon(&[outline, hole])?.len(), 8);
/// # Ok::<(), cdt_core::Error>(())
/// ```
///
/// # Errors
/// Those of [`Cdt::new`], where constraint i is the side that starts at point i.
pub fn triangulate_polygon<P: Into<Point> + Copy>(
    rings: &[impl AsRef<[P]>],
) -> Result<Vec<[usize; 3]>, Error> {
    let mut triangulator = PolygonTriangulator::default();
    triangulator.triangulate(rings)?;
    Ok(triangulator.triangles)
}

/// [`triangulate_polygon`] for many polygons in turn. It keeps its memory, so once that has grown,
/// a typical polygon whose rings do not touch costs no allocation.
///
/// ```
/// let mut triangulator = cdt_core::PolygonTriangulator::default();
/// for width in 1..100 {
///     let rectangle = [[0, 0], [width, 0], [width, 1], [0, 1]];
///     assert_eq!(triangulator.triangulate(&[rectangle])?.len(), 2);
/// }
/// # Ok::<(), cdt_core::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct PolygonTriangulator {
    sweep: Sweep,
    triangles: Vec<[usize; 3]>,
}

impl PolygonTriangulator {
    /// The triangles of one polygon, as [`triangulate_polygon`] gives them.
    ///
    /// # Errors
    /// Those of `triangulate_polygon`.
    pub fn triangulate<P: Into<Point> + Copy>(
        &mut self,
        rings: &[impl AsRef<[P]>],
    ) -> Result<&[[usize; 3]], Error> {
        if self.sweep.triangulate(rings, &mut self.triangles).is_none() {
            self.triangles.clear();
            self.triangles.extend(whole_cdt(rings)?.inside_triangles());
        }
        Ok(&self.triangles)
    }
}

fn whole_cdt<P: Into<Point> + Copy>(rings: &[impl AsRef<[P]>]) -> Result<Cdt, Error> {
    let (mut points, mut sides) = (Vec::<Point>::new(), Vec::new());
    for ring in rings.iter().map(AsRef::as_ref) {
        let first = points.len();
        points.extend(ring.iter().map(|&point| point.into()));
        sides.extend((0..ring.len()).map(|i| [first + i, first + (i + 1) % ring.len()]));
    }
    Cdt::new(&points, &sides)
}

#[cfg(test)]
mod tests;
