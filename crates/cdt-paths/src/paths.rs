//! Shortest paths round walls.

use crate::chart::{Chart, Either, Globe, either};
use crate::cut_mesh::CutMesh;
use crate::flat::{Ground, Plane};
use crate::prepared::Prepared;
use crate::target_set::TargetSet;
use crate::{Path, Scope, Targets};
use cdt_core::{Cdt, Error, Point, Regions};
use std::sync::Arc;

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
pub struct Paths(pub(crate) Either<Arc<Prepared<Plane>>, Arc<Prepared<Globe>>>);

impl Paths {
    /// Takes a copy of the triangulation, in O(n).
    ///
    /// # Errors
    /// [`Error::CoordinateOutOfRange`] if a coordinate is as large as [`Point::MAX_MAGNITUDE`],
    /// which leaves no room to pass it.
    pub fn new(cdt: &Cdt) -> Result<Self, Error> {
        Self::from_owned(cdt.clone())
    }

    /// Keeps paths to the triangles that have a region. A point that touches none of those has no path,
    /// and walls among them block as they always do.
    ///
    /// ```
    /// use cdt_paths::cdt_core::Regions;
    ///
    /// let room = [[0, 0], [9, 0], [9, 1], [1, 1], [1, 9], [0, 9]];
    /// let cdt = cdt_paths::Cdt::new(&room, &[0, 1, 2, 3, 4, 5].map(|i| [i, (i + 1) % 6]))?;
    /// let paths = cdt_paths::Paths::within(&cdt, &Regions::by_depth(&cdt))?;
    /// // The straight way from one corner to the other is outside.
    /// assert!(paths.between([9, 1], [1, 9])?.unwrap().turns().eq([3]));
    /// # Ok::<(), cdt_paths::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`new`](Self::new), or [`Error::StaleRegions`].
    pub fn within(cdt: &Cdt, regions: &Regions) -> Result<Self, Error> {
        regions.check(cdt)?;
        CutMesh::new(cdt.clone(), Ground::Union(regions, usize::MAX)).map(Self::on)
    }

    /// Does what [`new`](Self::new) does, with no copy.
    #[doc(hidden)]
    pub fn from_owned(cdt: Cdt) -> Result<Self, Error> {
        CutMesh::new(cdt, Ground::All).map(Self::on)
    }

    /// The same paths, on a triangulation that has no points but the walls' own and these.
    #[doc(hidden)]
    pub fn with_points(&self, points: &[Point]) -> Result<Self, Error> {
        Ok(Self(either!(&self.0, it => wrap Prepared::new(it.mesh.with_points(points)?))))
    }

    /// The diagonal of the box round the walls.
    #[doc(hidden)]
    pub fn extent(&self) -> f64 {
        either!(&self.0, it => it.mesh.extent)
    }

    fn on(mesh: CutMesh<Plane>) -> Self {
        Self(Either::Plane(Prepared::new(mesh)))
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
        let (from, to, mut budget) = (from.into(), to.into(), usize::MAX);
        either!(&self.0, it => {
            let to = it.mesh.chart.locate(to)?;
            Ok(it.between([it.mesh.chart.locate(from)?, to], f64::INFINITY, &mut budget).flatten())
        })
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
        Ok(Targets(either!(&self.0, it => wrap TargetSet::new(it.clone(), points)?)))
    }
}
