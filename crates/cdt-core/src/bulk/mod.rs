//! Bulk building: sort, triangulate, insert the constraints, and split them where they cross.

mod box_tree;
mod bundles;
mod crossings;
mod delaunay;
mod linework;
mod many;
mod patches;
mod pieces;
mod small;
mod sort;
mod walls;

pub(crate) use box_tree::{BoxTree, offset};
pub(crate) use crossings::near_end;
pub(crate) use linework::MAX_ROUNDS;
pub(crate) use pieces::{reach, sort_along};

use crate::constraints::{Constraints, Record};
use crate::locate::Landmarks;
use crate::mesh::MAX_VERTICES;
use crate::numbers::Numbers;
use crate::parallel::{self, GRAIN};
use crate::{Cdt, Error, Mesh, Point, VertexId};
use alloc::vec::Vec;
use linework::Linework;

/// What a build does with constraints that cross.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Crossings {
    /// Refuse them with [`Error::Crossing`].
    #[default]
    Error,
    /// Split both at the exact crossing, rounded to the nearest floats. The new points are
    /// numbered after the input's, in point order. Where rounding makes a new crossing, a piece
    /// is led through a vertex within two ulps of it, or else split again.
    Split,
}

/// Choices for [`Cdt::with_options`].
#[derive(Clone, Debug, Default)]
pub struct Options {
    crossings: Crossings,
}

impl Options {
    /// Sets what happens to constraints that cross.
    #[must_use]
    pub fn crossings(mut self, crossings: Crossings) -> Self {
        self.crossings = crossings;
        self
    }
}

/// A piece of a constraint that does not run straight: the constraint, and two point indices.
pub(crate) type Detour = (u32, [usize; 2]);

impl Cdt {
    /// Triangulates `points`, keeping each of `constraints` as an edge or a chain of edges.
    ///
    /// ```
    /// // Left alone, the triangulation would take the short diagonal.
    /// let cdt = cdt_core::Cdt::new(&[[0, 0], [4, -1], [8, 0], [4, 1]], &[[0, 2]])?;
    /// assert!(cdt.triangles().all(|corners| corners.contains(&0) && corners.contains(&2)));
    /// # Ok::<(), cdt_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::CoordinateOutOfRange`], [`Error::EndOutOfRange`], [`Error::Crossing`],
    /// [`Error::TooLarge`], or [`Error::TooManyPieces`] if overlaps make more pieces than
    /// 4 million plus four for each point and constraint.
    ///
    /// # Complexity
    /// O(n log n) for the points, plus expected O(k) for a constraint that crosses k edges.
    pub fn new<P>(points: &[P], constraints: &[[usize; 2]]) -> Result<Self, Error>
    where
        P: Into<Point> + Copy + Sync,
    {
        // This is `with_options`, less the splitting that a program would otherwise have to compile.
        let point = |index: usize| points[index].into();
        if let Some((mesh, vertices)) = small::triangulate(points.len(), &point, constraints) {
            return Ok(Self::assemble(mesh, vertices, Constraints::default()));
        }
        check_input(points.len(), &point, constraints)?;
        let limits = Limits::new(points.len(), constraints.len());
        Draft::new(points.len(), &point, constraints, &[], limits)?.finish(&|constraint| constraint)
    }

    /// Triangulates `points` and `constraints` as [`new`](Self::new) does, with choices. Each round of
    /// splitting costs one more build.
    ///
    /// ```
    /// use cdt_core::{Cdt, Crossings, Options};
    ///
    /// let (points, diagonals) = ([[0, 0], [2, 2], [2, 0], [0, 2]], [[0, 1], [2, 3]]);
    /// assert!(Cdt::new(&points, &diagonals).is_err());
    /// let options = Options::default().crossings(Crossings::Split);
    /// assert_eq!(Cdt::with_options(&points, &diagonals, &options)?.point(4), Some([1, 1].into()));
    /// # Ok::<(), cdt_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`new`](Self::new), and [`Error::CrossingsUnsettled`].
    pub fn with_options<P>(
        points: &[P],
        constraints: &[[usize; 2]],
        options: &Options,
    ) -> Result<Self, Error>
    where
        P: Into<Point> + Copy + Sync,
    {
        let point = |index: usize| points[index].into();
        if let Some((mesh, vertices)) = small::triangulate(points.len(), &point, constraints) {
            return Ok(Self::assemble(mesh, vertices, Constraints::default()));
        }
        check_input(points.len(), &point, constraints)?;
        Linework::as_given(points.len(), constraints).build(&point, options.crossings)
    }

    /// Triangulates `points` and `segments` that may overlap heavily, as
    /// [`with_options`](Self::with_options) does.
    ///
    /// To record every segment on every wall takes quadratic room when they nest, and cubic room
    /// when they nearly do. Once that record outgrows the input, the constraints become the
    /// distinct pieces instead, and the list that is returned has the first segment that covers
    /// each. With `None`, the constraints are the segments.
    ///
    /// The walls are those of `with_options`, unless rounding makes hundreds of thousands of new
    /// crossings. Then the pieces are first led through shared vertices within two ulps of them.
    ///
    /// ```
    /// use cdt_core::{Cdt, Options};
    ///
    /// let points: Vec<_> = (0..6000).map(|x| [x, 0]).collect();
    /// let nested: Vec<_> = (0..3000).map(|i| [i, 5999 - i]).collect();
    /// let (cdt, first_segments) = Cdt::from_linework(&points, &nested, &Options::default())?;
    /// assert_eq!((cdt.walls().count(), first_segments), (5999, Some(vec![0; 5999])));
    /// # Ok::<(), cdt_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`with_options`](Self::with_options), in the segments' numbering.
    pub fn from_linework<P>(
        points: &[P],
        segments: &[[usize; 2]],
        options: &Options,
    ) -> Result<(Self, Option<Vec<usize>>), Error>
    where
        P: Into<Point> + Copy + Sync,
    {
        let point = |index: usize| points[index].into();
        check_input(points.len(), &point, segments)?;
        let mut linework = Linework::mergeable(points.len(), segments);
        Ok((linework.build(&point, options.crossings)?, linework.firsts))
    }
}

/// Runs the later rounds of splitting on the first `count` pairs of points, which are pieces that the first
/// round has made. Nothing can stop it, since its caller is half way through an edit.
#[inline]
pub(crate) fn mend_pieces(points: &[Point], count: usize) -> Result<Cdt, Error> {
    let pieces = Vec::from_iter((0..count).map(|piece| [2 * piece, 2 * piece + 1]));
    let mut linework = Linework::as_given(points.len(), &pieces);
    linework.first_round = 1;
    crate::progress::unwatched(|| linework.build(&|index| points[index], Crossings::Split))
}

pub(crate) fn check_input(
    count: usize,
    point: &(impl Fn(usize) -> Point + Sync),
    constraints: &[[usize; 2]],
) -> Result<(), Error> {
    if count > MAX_VERTICES || constraints.len() > 3 * MAX_VERTICES {
        return Err(Error::TooLarge { limit: MAX_VERTICES });
    }
    let strays = parallel::map_ranges(count, GRAIN, |mut range| {
        // With no way out, the first loop is vectorized.
        let all_fit = range.clone().fold(true, |all, i| all & point(i).is_in_range());
        if all_fit { None } else { range.find(|&i| !point(i).is_in_range()) }
    });
    if let Some(index) = strays.into_iter().flatten().next() {
        return Err(Error::CoordinateOutOfRange { index: Some(index), point: point(index) });
    }
    let last_end = |constraint: usize| constraints[constraint][0].max(constraints[constraint][1]);
    let strays = parallel::map_ranges(constraints.len(), GRAIN, |mut range| {
        range.find(|&constraint| last_end(constraint) >= count)
    });
    let stray = strays.into_iter().flatten().next();
    stray.map_or(Ok(()), |constraint| {
        Err(Error::EndOutOfRange { constraint, index: last_end(constraint) })
    })
}

/// A triangulation that may lack some constraint pieces, because they cross.
pub(crate) struct Draft {
    cdt: Cdt,
    /// Pairs of pieces that cross. Every crossing involves a piece listed here.
    suspects: Vec<[[VertexId; 2]; 2]>,
}

impl Draft {
    /// Builds from checked input. A constraint with `detours`, which are sorted, follows them.
    pub(crate) fn new(
        count: usize,
        point: &(impl Fn(usize) -> Point + Sync),
        constraints: &[[usize; 2]],
        detours: &[Detour],
        limits: Limits,
    ) -> Result<Self, Error> {
        crate::progress::report("sorting", 0, Some(count));
        let sort::Sorted { mut mesh, cuts, repeats } = sort::sort(count, point);
        let Mesh { points, indices, triangles, spokes } = &mut mesh;
        // What these steps need for a while is freed before the triangles take their room.
        let (vertices, landmarks) = parallel::join(
            count,
            || sort::vertices(indices, &repeats),
            || Landmarks::new(points, indices),
        );
        // Vertices are in Z-order, so this sorts the constraints in space.
        let records = Record::sorted(constraints, &vertices);
        (*triangles, *spokes) = delaunay::triangulate(points, &cuts);
        drop((cuts, repeats));
        let record =
            |id: u32, ends: [usize; 2]| Record::new(ends.map(|end| VertexId(vertices[end])), id);
        let detours: Vec<_> = detours.iter().map(|&(id, ends)| record(id, ends)).collect();
        let outcome = walls::insert_all(&mut mesh, &records, &detours, limits)?;
        let constraints = Constraints::new(records, outcome.pieces, constraints.len());
        let cdt =
            Cdt { mesh, numbers: Numbers::new(vertices), constraints, landmarks, ..Cdt::default() };
        Ok(Self { cdt, suspects: outcome.suspects })
    }

    /// Refuses a crossing, with the caller's `number` for each constraint.
    pub(crate) fn finish(self, number: &dyn Fn(usize) -> usize) -> Result<Cdt, Error> {
        let Some(pair) = self.suspects.first() else { return Ok(self.cdt) };
        let [a, b] = pair.map(|piece| number(self.cdt.constraints.first_source(piece)));
        Err(Error::Crossing(crate::sorted([a, b])))
    }
}

type Review = fn(&Mesh, &[[VertexId; 2]], Limits) -> Result<(), Error>;

/// Pieces can be quadratic in the input, so they are bounded before they fill the memory.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pieces: usize,
    /// If crossings are to be split: what refuses some pieces for having too many.
    review: Option<Review>,
}

impl Limits {
    pub(crate) fn new(points: usize, constraints: usize) -> Self {
        let pieces = (points + constraints).saturating_mul(4).saturating_add(4_000_000);
        Self { pieces, review: None }
    }

    #[inline]
    fn allowing(self, crossings: Crossings) -> Self {
        let review: Review =
            |mesh, pieces, limits| crossings::find(mesh, pieces, &[], limits).map(drop);
        Self { review: (crossings == Crossings::Split).then_some(review), ..self }
    }

    /// With room for pieces that exist already.
    #[cfg(feature = "serde")]
    pub(crate) fn beyond(self, pieces: usize) -> Self {
        Self { pieces: self.pieces.saturating_add(pieces), ..self }
    }

    fn check_pieces(self, pieces: usize) -> Result<(), Error> {
        (pieces <= self.pieces).then_some(()).ok_or(Error::TooManyPieces { limit: self.pieces })
    }

    /// Each crossing makes two more pieces.
    fn check_crossings(self, crossings: usize) -> Result<(), Error> {
        self.check_pieces(2 * crossings)
    }
}
