//! Shortest paths round walls.

mod cut_mesh;
mod dead_ends;
mod frame;
mod path;
mod search;
mod targets;

pub use path::{Length, Path};
pub use search::{Scope, Search};
pub use targets::Targets;

use cdt_core::{Cdt, Error, Point};
use cut_mesh::CutMesh;
use std::sync::{Arc, Mutex};

/// Finds shortest paths round the walls of a triangulation, between any points of the plane.
///
/// A path may touch a wall and run along it, but stays on one side: it slips neither through a
/// vertex nor between two walls that touch. An end that is on a wall may be left by any side.
/// Where a path can go is decided exactly; [`Length`] says how paths are compared.
///
/// ```
/// use visibility::{Cdt, Paths};
///
/// let paths = Paths::new(&Cdt::new(&[[4, -9], [4, 3]], &[[0, 1]])?)?;
/// let path = paths.between([0, 0], [8, 0])?.expect("there is a way round");
/// assert_eq!((path.length().get(), path.points()[1]), (10.0, [4, 3].into()));
/// # Ok::<(), visibility::Error>(())
/// ```
///
/// A clone shares its memory, and threads may share either.
#[derive(Clone, Debug)]
pub struct Paths(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    mesh: CutMesh,
    /// What finished searches have left, so that the next need not clear O(n) of its own.
    spare: Mutex<Vec<search::Memory>>,
}

impl Paths {
    /// Takes a copy of the triangulation, in O(n).
    ///
    /// # Errors
    /// [`Error::CoordinateOutOfRange`] if a coordinate is as large as [`Point::MAX_MAGNITUDE`],
    /// which leaves no room to pass it.
    pub fn new(cdt: &Cdt) -> Result<Self, Error> {
        Ok(Self(Arc::new(Shared { mesh: CutMesh::new(cdt)?, spare: Mutex::default() })))
    }

    /// The shortest path from one point to another, unless walls keep them apart.
    ///
    /// # Errors
    /// [`Error::CoordinateOutOfRange`].
    ///
    /// # Complexity
    /// An A* search: about in step with the triangles that a path of that length could reach, and
    /// O(n² log n) at worst.
    pub fn between(
        &self,
        from: impl Into<Point>,
        to: impl Into<Point>,
    ) -> Result<Option<Path>, Error> {
        let targets = self.targets(&[to.into()])?;
        let mut search = targets.search();
        search.run(from, Scope::Nearest(1))?;
        Ok(search.path(0))
    }

    /// The shortest path from one point to each of many, in one search.
    ///
    /// ```
    /// let room = visibility::Cdt::new(&[[0, 0], [9, 0], [0, 9]], &[[0, 1], [1, 2], [2, 0]])?;
    /// let paths = visibility::Paths::new(&room)?.to_each([1, 1], &[[4, 5], [9, 9]])?;
    /// assert!(paths[0].is_some() && paths[1].is_none());
    /// # Ok::<(), visibility::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::CoordinateOutOfRange`].
    pub fn to_each<P: Into<Point> + Copy + Sync>(
        &self,
        from: impl Into<Point>,
        to: &[P],
    ) -> Result<Vec<Option<Path>>, Error> {
        let targets = self.targets(to)?;
        let mut search = targets.search();
        search.run(from, Scope::All)?;
        Ok((0..to.len()).map(|target| search.path(target)).collect())
    }

    /// Locates points that many searches are to look for.
    ///
    /// # Errors
    /// [`Error::CoordinateOutOfRange`].
    pub fn targets<P: Into<Point> + Copy + Sync>(&self, points: &[P]) -> Result<Targets, Error> {
        Targets::new(self.clone(), points)
    }
}

#[inline(always)]
fn distance(a: Point, b: Point) -> f64 {
    a.squared_distance(b).sqrt()
}

/// The least and the greatest corner of the box round some points, if there are any.
fn bounds(points: impl Iterator<Item = Point>) -> Option<[Point; 2]> {
    points.map(|point| [point; 2]).reduce(|[min, max], [p, _]| {
        [Point::new(min.x.min(p.x), min.y.min(p.y)), Point::new(max.x.max(p.x), max.y.max(p.y))]
    })
}

/// For three points on a line, whether the middle one is between the others.
#[inline]
fn is_between(a: Point, middle: Point, b: Point) -> bool {
    (a < middle) == (middle < b)
}

/// Whether the way from `a` to `b` through `middle` makes no turn.
#[inline]
fn is_straight(a: Point, middle: Point, b: Point) -> bool {
    use cdt_core::predicates::{Side, side};
    side(a, middle, b) == Side::On && is_between(a, middle, b)
}
