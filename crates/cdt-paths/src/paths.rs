//! Shortest paths round walls.

use crate::cut_mesh::CutMesh;
use crate::prepared::Prepared;
use crate::{Path, Scope, Targets};
use cdt_core::{Cdt, Error, Point};
use std::sync::{Arc, Mutex};

/// Finds shortest paths round the walls of a triangulation, between any points of the plane.
///
/// A path may touch a wall and run along it, but stays on one side: it slips neither through a
/// vertex nor between two walls that touch. An end that is on a wall may be left by any side.
/// Where a path can go is decided exactly; [`Length`](crate::Length) says how paths are compared.
///
/// ```
/// use cdt_paths::{Cdt, Paths};
///
/// let paths = Paths::new(&Cdt::new(&[[4, -9], [4, 3]], &[[0, 1]])?)?;
/// let path = paths.between([0, 0], [8, 0])?.expect("there is a way round");
/// assert_eq!((path.length().get(), path.points()[1]), (10.0, [4, 3].into()));
/// # Ok::<(), cdt_paths::Error>(())
/// ```
///
/// A clone shares its memory, and threads may share either.
#[derive(Clone, Debug)]
pub struct Paths(Arc<Prepared>);

impl Paths {
    /// Takes a copy of the triangulation, in O(n).
    ///
    /// # Errors
    /// [`Error::CoordinateOutOfRange`] if a coordinate is as large as [`Point::MAX_MAGNITUDE`],
    /// which leaves no room to pass it.
    pub fn new(cdt: &Cdt) -> Result<Self, Error> {
        Ok(Self(Arc::new(Prepared { mesh: CutMesh::new(cdt)?, spare: Mutex::default() })))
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
    /// let room = cdt_paths::Cdt::new(&[[0, 0], [9, 0], [0, 9]], &[[0, 1], [1, 2], [2, 0]])?;
    /// let paths = cdt_paths::Paths::new(&room)?.to_each([1, 1], &[[4, 5], [9, 9]])?;
    /// assert!(paths[0].is_some() && paths[1].is_none());
    /// # Ok::<(), cdt_paths::Error>(())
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
        Targets::new(self.0.clone(), points)
    }
}
