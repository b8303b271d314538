//! How the caller's points lie on a cut mesh: in the plane, or on the globe.

use crate::Path;
use crate::cut_mesh::CutMesh;
use crate::edge::Edge;
use crate::layout::Layout;
use crate::position::Position;
use crate::surface::Place;
use cdt_core::{Error, Point};
use std::fmt::Debug;

/// A point as a search knows it, and where it is.
pub(crate) type Located<C> = (<C as Chart>::Position, <C as Chart>::Location);

/// The triangulation that a [`CutMesh`] was cut from.
pub(crate) trait Chart: Debug + Default + Send + Sync {
    type Position: Position;
    type Location: Copy + Debug + Send + Sync;

    fn cut(layout: &Layout) -> Result<CutMesh<Self>, Error>;

    fn check_clearance(clearance: f64) -> Result<(), Error>;

    /// The rings of all that is within a clearance of a chain, which is on their left.
    fn band(chain: &[Self::Position], clearance: f64) -> Result<Vec<Vec<Point>>, Error>;

    /// For a point that is in range.
    fn position(point: Point) -> Self::Position;

    /// A position as the caller would write it, but for rounding.
    fn point(position: Self::Position) -> Point;

    /// The start of an edge, as the caller wrote it if it did.
    fn given(&self, edge: Edge) -> Point;

    /// The ends of the side of any triangle, open or not.
    fn segment(&self, edge: Edge) -> [Self::Position; 2];

    /// An edge as the triangle across it has it, wall or not, if there is one.
    fn twin(&self, edge: Edge) -> Option<Edge>;

    /// For points that are in range.
    fn straight(&self, ends: [Point; 2]) -> Path;

    fn locate(&self, point: Point) -> Result<Located<Self>, Error>;

    fn locate_all<T: Into<Point> + Copy + Sync>(
        &self,
        points: &[T],
    ) -> Result<Vec<Located<Self>>, Error>;

    /// Takes the triangles that touch a point and pass a test.
    fn place(&self, point: Located<Self>, is_open: impl Fn(Edge) -> bool) -> Place<Self::Position>;

    /// The path that turns at the start of each of some edges.
    fn path(&self, ends: [Located<Self>; 2], turns: &[Edge]) -> Path;

    /// No point of a box is farther from a position than this, in a straight line.
    fn span(from: Self::Position, bounds: [Point; 2]) -> f64;
}

#[cfg(not(feature = "globe"))]
pub(crate) use crate::flat::Plane as Globe;
#[cfg(feature = "globe")]
pub(crate) use crate::globe::Globe;

/// One thing, for either chart.
#[derive(Clone, Debug)]
pub(crate) enum Either<InPlane, OnGlobe> {
    Plane(InPlane),
    #[cfg_attr(not(feature = "globe"), expect(dead_code))]
    Globe(OnGlobe),
}

/// Evaluates an expression for whichever chart an [`Either`] has. With `wrap`, the result is one too.
macro_rules! either {
    ($value:expr, $inner:pat => wrap $body:expr) => {
        match $value {
            $crate::chart::Either::Plane($inner) => $crate::chart::Either::Plane($body),
            $crate::chart::Either::Globe($inner) => $crate::chart::Either::Globe($body),
        }
    };
    ($value:expr, $inner:pat => $body:expr) => {
        match $value {
            $crate::chart::Either::Plane($inner) => $body,
            $crate::chart::Either::Globe($inner) => $body,
        }
    };
}
pub(crate) use either;
