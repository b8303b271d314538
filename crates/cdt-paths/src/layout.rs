//! Lines and polygons that paths go round, with the rules of where a path may be. This serves `barrier-graphs`.

use crate::chart::{Chart, Either, either};
use crate::cut_mesh::CutMesh;
use crate::prepared::Prepared;
use crate::{Path, Paths};
use cdt_core::{Error, Point};

/// The side of the polygons that paths keep to.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stay {
    Outside,
    Inside,
}

#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Layout {
    pub corners: Vec<Point>,
    pub lines: Vec<[usize; 2]>,
    /// The first ring of each is its outline, and the others are holes. They may run either way.
    pub polygons: Vec<Vec<Vec<usize>>>,
    /// With none, the polygons' sides only block.
    pub stay: Option<Stay>,
    /// Rings that have on their left what is too near to a barrier.
    pub bands: Vec<Vec<usize>>,
}

impl Layout {
    fn check(&self) -> Result<(), Error> {
        let rings = self.polygons.iter().flatten().chain(&self.bands);
        let missing = self
            .lines
            .iter()
            .flatten()
            .chain(rings.flatten())
            .find(|&&end| end >= self.corners.len());
        missing.map_or(Ok(()), |&end| Err(Error::NoSuchPoint(end)))
    }

    /// Whether paths may use ground that so many polygons and bands go round.
    pub(crate) fn is_open(&self, [polygons, bands]: [i32; 2]) -> bool {
        bands == 0 && self.stay.is_none_or(|stay| (polygons != 0) == (stay == Stay::Inside))
    }

    /// Puts the bands that keep paths some distance from the walls of a mesh in place of its lines.
    fn keep_clear<C: Chart>(&mut self, mesh: &CutMesh<C>, clearance: f64) -> Result<(), Error> {
        let chains = mesh.wall_chains();
        let bands =
            cdt_core::parallel::collect(chains.len(), |chain| C::band(&chains[chain], clearance));
        for rings in bands {
            for ring in rings? {
                self.bands.push((self.corners.len()..self.corners.len() + ring.len()).collect());
                self.corners.extend(ring);
            }
        }
        self.lines.clear();
        if self.stay.is_none() {
            self.polygons.clear();
        }
        Ok(())
    }
}

/// The sides of a ring.
pub(crate) fn sides(ring: &[usize]) -> impl Iterator<Item = [usize; 2]> + Clone {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

fn prepare<C: Chart>(
    mut layout: Layout,
    clearance: f64,
) -> Result<std::sync::Arc<Prepared<C>>, Error> {
    layout.check()?;
    let mut mesh = C::cut(&layout)?;
    if clearance != 0.0 {
        C::check_clearance(clearance)?;
        layout.keep_clear(&mesh, clearance)?;
        mesh = C::cut(&layout)?;
    }
    Ok(Prepared::new(mesh))
}

impl Paths {
    /// Paths that keep a clearance from a layout. A turn that is at none of its corners has a greater number than they.
    #[doc(hidden)]
    pub fn in_plane(layout: Layout, clearance: f64) -> Result<Self, Error> {
        Ok(Self(Either::Plane(prepare(layout, clearance)?)))
    }

    /// The same on a sphere. Every point is then a longitude and a latitude in degrees, and every length is in metres.
    #[cfg(feature = "globe")]
    #[doc(hidden)]
    pub fn on_globe(layout: Layout, clearance: f64) -> Result<Self, Error> {
        Ok(Self(Either::Globe(prepare(layout, clearance)?)))
    }

    #[doc(hidden)]
    pub fn is_on_globe(&self) -> bool {
        matches!(self.0, Either::Globe(_))
    }

    /// The way between two points that are in range, if nothing blocked it.
    #[doc(hidden)]
    #[inline]
    pub fn straight(&self, ends: [Point; 2]) -> Path {
        either!(&self.0, it => it.mesh.chart.straight(ends))
    }

    /// For each point, the nearest at which a path may start, unless there is none at all.
    #[doc(hidden)]
    pub fn nearest_open(&self, points: &[Point]) -> Result<Vec<Option<Point>>, Error> {
        either!(&self.0, it => {
            let located = it.mesh.chart.locate_all(points)?;
            Ok(cdt_core::parallel::collect(points.len(), |at| it.mesh.nearest_open(points[at], located[at])))
        })
    }
}
