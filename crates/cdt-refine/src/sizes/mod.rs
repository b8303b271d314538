//! The size field: how long edges should be at each point.

mod sampling;
mod source;
mod tree;

use crate::{Error, Options, refine};
use cdt_core::{Cdt, Crossings, Point, Regions};
use source::Source;
use std::sync::OnceLock;
use tree::Tree;

/// The length that edges should have at each point, for [`Options::sizes`].
///
/// Each *source* asks for a size on a point, a line or a polygon. Away from it, the size that it allows grows
/// by the *grade* times the distance. At any point the least of those holds.
///
/// ```
/// use cdt_refine::Sizes;
///
/// let mut sizes = Sizes::new(0.25)?;
/// sizes.add_everywhere(4.0)?;
/// sizes.add_line(&[[0, 0], [10, 0]], 1.0)?;
/// assert_eq!([sizes.at([5, 0])?, sizes.at([5, 8])?, sizes.at([5, 80])?], [1.0, 3.0, 4.0]);
/// # Ok::<(), cdt_refine::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sizes {
    grade: f64,
    everywhere: f64,
    sources: Vec<Source>,
    tree: OnceLock<Tree>,
}

impl Sizes {
    /// The grade that suits most solvers: each edge is about 15% longer than the one before.
    pub const GRADE: f64 = 0.15;

    /// A field with no sources, which allows any size.
    ///
    /// # Errors
    /// [`Error::BadGrade`].
    pub fn new(grade: f64) -> Result<Self, Error> {
        if !(grade >= 0.0 && grade.is_finite()) {
            return Err(Error::BadGrade(grade));
        }
        Ok(Self { grade, everywhere: f64::INFINITY, sources: Vec::new(), tree: OnceLock::new() })
    }

    /// Asks for a size at every point.
    ///
    /// # Errors
    /// [`Error::BadSize`].
    pub fn add_everywhere(&mut self, size: f64) -> Result<(), Error> {
        self.everywhere = self.everywhere.min(checked_size(size)?);
        Ok(())
    }

    /// Asks for a size along the line through some points in turn, or at a single point.
    ///
    /// # Errors
    /// [`Error::BadSize`], or [`Error::Cdt`] for a coordinate that is out of range.
    pub fn add_line<P: Into<Point> + Copy>(&mut self, line: &[P], size: f64) -> Result<(), Error> {
        let (size, line) = (checked_size(size)?, checked_points(line)?);
        match line[..] {
            [point] => self.add([point; 3], size),
            _ => line.windows(2).for_each(|it| self.add([it[0], it[1], it[1]], size)),
        }
        Ok(())
    }

    /// Asks for a size on some rings, and wherever an odd number of them go round.
    ///
    /// # Errors
    /// [`Error::BadSize`], or [`Error::Cdt`] if the rings cannot be triangulated.
    pub fn add_polygon<P: Into<Point> + Copy>(
        &mut self,
        rings: &[impl AsRef<[P]>],
        size: f64,
    ) -> Result<(), Error> {
        let (size, mut points, mut sides) = (checked_size(size)?, Vec::new(), Vec::new());
        for ring in rings {
            let (first, count) = (points.len(), ring.as_ref().len());
            points.extend(checked_points(ring.as_ref())?);
            sides.extend((0..count).map(|at| [first + at, first + (at + 1) % count]));
        }
        if let ([a, b, c], 1) = (&points[..], rings.len()) {
            self.add([*a, *b, *c], size);
            return Ok(());
        }
        let split = cdt_core::Options::default().crossings(Crossings::Split);
        let cdt = Cdt::with_options(&points, &sides, &split)?;
        let regions = Regions::by_polygons(&cdt, [sides.iter().copied()])?;
        // Long thin triangles have large boxes, so that a query would meet many.
        let angle = if points.len() > 64 { 10.0 } else { 0.0 };
        let options = Options::default().min_angle(angle).budget(4 * points.len());
        let inside = refine(&cdt, &regions, &options)?;
        let mesh = inside.cdt().mesh();
        inside.faces().for_each(|it| self.add(mesh.corners(it).map(|it| mesh.point(it)), size));
        sides.iter().for_each(|&[a, b]| self.add([points[a], points[b], points[b]], size));
        Ok(())
    }

    fn add(&mut self, corners: [Point; 3], size: f64) {
        if size < self.everywhere {
            self.sources.push(Source::new(corners, size));
            self.tree.take();
        }
    }

    /// The size at a point, which is infinite if there is no source. The first query after a change takes
    /// O(n log n) for n sources, and the others typically O(log n).
    ///
    /// # Errors
    /// [`Error::Cdt`] for a coordinate that is out of range.
    pub fn at(&self, point: impl Into<Point>) -> Result<f64, Error> {
        Ok(self.size(checked_point(point.into())?))
    }

    #[inline]
    pub(crate) fn size(&self, point: Point) -> f64 {
        self.tree().least([point; 2], |source| source.distance(point), self.grade, self.everywhere)
    }

    /// The least size anywhere in a triangle or on a segment.
    pub(crate) fn least_over(&self, corners: [Point; 3]) -> f64 {
        let own = Source::new(corners, 0.0);
        self.tree().least(own.bounds(), |source| source.gap(&own), self.grade, self.everywhere)
    }

    /// A size that is nowhere passed in a triangle or on a segment. The distance to a source is convex, and so is
    /// greatest at a corner.
    fn most_over(&self, corners: [Point; 3]) -> f64 {
        let farthest =
            |source: &Source| corners.iter().fold(0.0, |most, &it| source.distance(it).max(most));
        self.tree().least([corners[0]; 2], farthest, self.grade, self.everywhere)
    }

    fn tree(&self) -> &Tree {
        self.tree.get_or_init(|| Tree::new(self.sources.clone()))
    }

    /// The most by which the size changes over a unit of length.
    pub(crate) fn slope(&self) -> f64 {
        if self.sources.is_empty() { 0.0 } else { self.grade }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.sources.is_empty() && self.everywhere.is_infinite()
    }
}

fn checked_size(size: f64) -> Result<f64, Error> {
    if size > 0.0 { Ok(size) } else { Err(Error::BadSize(size)) }
}

fn checked_point(point: Point) -> Result<Point, Error> {
    let error = cdt_core::Error::CoordinateOutOfRange { index: None, point };
    if point.is_in_range() { Ok(point) } else { Err(error.into()) }
}

fn checked_points<P: Into<Point> + Copy>(points: &[P]) -> Result<Vec<Point>, Error> {
    points.iter().map(|&point| checked_point(point.into())).collect()
}
