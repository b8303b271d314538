//! A map of barriers that is prepared once, for any sites.

use crate::{Path, Routes, Sites};
use cdt_core::{Error, Point, parallel};
use cdt_paths::{Layout, Paths};

/// The side of the polygons that paths keep to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stay {
    /// The polygons are solid, as land is for a ship.
    Outside,
    /// Paths keep to their union, as to a lake.
    Inside,
}

/// Where paths among [`Barriers`] may go. By default that is anywhere in the plane, and the sides of polygons only block.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rules {
    stay: Option<Stay>,
    clearance: f64,
    #[cfg(feature = "globe")]
    is_on_globe: bool,
}

impl Rules {
    /// Keeps paths to one side of the polygons. A site on a shore is then left by that side alone.
    #[must_use]
    pub fn stay(self, stay: Stay) -> Self {
        Self { stay: Some(stay), ..self }
    }

    /// Keeps paths at least this far from every line and shore. None is longer than the shortest that keeps 1.02 times
    /// as far. On the globe that factor holds up to 100 km, and is 1.04 at the limit of 6,371 km.
    #[must_use]
    pub fn clearance(self, clearance: f64) -> Self {
        Self { clearance, ..self }
    }

    /// Takes each point as a longitude and a latitude in degrees, and each edge as the shorter arc of a great circle.
    /// Lengths are then metres on a sphere of the Earth's mean radius, which are within 0.6% of those on WGS 84.
    ///
    /// A polygon's inside is the side that is inside on the flat map. Where that map is cut, within 0.002° of ±180°
    /// or of a pole, there is no coast and no channel.
    #[cfg(feature = "globe")]
    #[must_use]
    pub fn on_globe(self) -> Self {
        Self { is_on_globe: true, ..self }
    }
}

/// Lines and polygons that paths go round. A clone shares its memory, and threads may share either.
///
/// ```
/// use barrier_graphs::{Barriers, Rules, Stay};
///
/// let island = [[0, 0], [4, 0], [4, 3], [0, 3]];
/// let sea = Barriers::new(&island, &[], &[vec![vec![0, 1, 2, 3]]], Rules::default().stay(Stay::Outside))?;
/// // A port that is a little inland moves to the shore.
/// assert_eq!(sea.place(&[[3.5, 1.0]])?, [Some([4, 1].into())]);
/// let paths = sea.paths(&[[[4, 1], [0, 1]]])?;
/// assert_eq!(paths[0].as_ref().map(|path| path.length().get()), Some(6.0));
/// # Ok::<(), barrier_graphs::Error>(())
/// ```
///
/// A path's [`turns`](Path::turns) are numbered as the corners were. One at a crossing, or on the edge of a
/// clearance, has a greater number than any corner.
#[derive(Clone, Debug)]
pub struct Barriers {
    pub(crate) paths: Paths,
    corner_count: usize,
}

impl Barriers {
    /// Each line joins two of the `corners`, and each polygon is some rings of them: its outline, and then its holes.
    /// Rings may run either way. All may touch, cross and overlap.
    ///
    /// # Errors
    /// [`Error::NoSuchPoint`], [`Error::CoordinateOutOfRange`] or [`Error::TooLarge`]; or
    /// [`Error::DistanceOutOfRange`] for the clearance.
    ///
    /// # Complexity
    /// A few triangulations of the corners.
    pub fn new<P: Into<Point> + Copy>(
        corners: &[P],
        lines: &[[usize; 2]],
        polygons: &[Vec<Vec<usize>>],
        rules: Rules,
    ) -> Result<Self, Error> {
        let stay = rules.stay.map(|stay| match stay {
            Stay::Outside => cdt_paths::Stay::Outside,
            Stay::Inside => cdt_paths::Stay::Inside,
        });
        let (corner_count, corners) = (corners.len(), points(corners));
        let layout = Layout {
            corners,
            lines: lines.to_vec(),
            polygons: polygons.to_vec(),
            stay,
            bands: Vec::new(),
        };
        #[cfg(feature = "globe")]
        if rules.is_on_globe {
            return Ok(Self { paths: Paths::on_globe(layout, rules.clearance)?, corner_count });
        }
        Ok(Self { paths: Paths::in_plane(layout, rules.clearance)?, corner_count })
    }

    /// For each site, the nearest point at which a path may start: the site itself, or else one on a shore,
    /// rounded to the allowed side. There is none only if no ground at all is allowed.
    ///
    /// The other calls move no site. One on the wrong side has no path.
    ///
    /// # Errors
    /// [`Error::CoordinateOutOfRange`].
    pub fn place<P: Into<Point> + Copy>(&self, sites: &[P]) -> Result<Vec<Option<Point>>, Error> {
        self.paths.nearest_open(&points(sites))
    }

    /// The shortest path from the first point of each pair to the second, if there is one.
    ///
    /// # Errors
    /// [`Error::CoordinateOutOfRange`], which counts the points through all the pairs.
    pub fn paths<P: Into<Point> + Copy>(
        &self,
        pairs: &[[P; 2]],
    ) -> Result<Vec<Option<Path>>, Error> {
        let ends = self.paths.targets(&points(pairs.as_flattened()))?;
        let path = |pair: usize| {
            ends.between([2 * pair, 2 * pair + 1], f64::INFINITY, &mut { usize::MAX }).flatten()
        };
        let parts = parallel::map_ranges_as("finding paths", pairs.len(), 16, |some| {
            Vec::from_iter(some.map(path))
        });
        Ok(parts.into_iter().flatten().collect())
    }

    /// Does what [`Sites::groups`] does, but the groups are in the order of their parts' triangles, from the most.
    #[doc(hidden)]
    pub fn groups(&self, sites: &[Point]) -> Result<Vec<Vec<usize>>, Error> {
        Ok(self.paths.targets(sites)?.groups())
    }

    /// Some sites among these barriers, for their graphs and their distances from each other.
    ///
    /// # Errors
    /// [`Error::CoordinateOutOfRange`] or [`Error::TooLarge`].
    pub fn sites<P: Into<Point> + Copy>(&self, sites: &[P]) -> Result<Sites, Error> {
        Sites::among(&self.paths, &points(sites), self.corner_count)
    }

    /// The ways from each of some sites to each of some targets.
    ///
    /// # Errors
    /// [`Error::CoordinateOutOfRange`], which counts the targets after the sites.
    pub fn routes<P: Into<Point> + Copy>(
        &self,
        sites: &[P],
        targets: &[P],
    ) -> Result<Routes, Error> {
        Routes::new(&self.paths, [points(sites), points(targets)])
    }
}

fn points<P: Into<Point> + Copy>(points: &[P]) -> Vec<Point> {
    points.iter().map(|&point| point.into()).collect()
}
