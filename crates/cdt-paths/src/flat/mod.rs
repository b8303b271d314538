//! Walls in the plane.

mod frame;
mod position;
mod remesh;
mod solid;

pub(crate) use frame::is_frame;
pub(crate) use position::share;

use crate::Path;
use crate::chart::{Chart, Located};
use crate::cut_mesh::{CutMesh, OpenTriangle};
use crate::edge::Edge;
use crate::layout::{Layout, Stay};
use crate::obstacles::{band, check_clearance};
use crate::plane::{bounds, canonical, distance};
use crate::surface::{Place, Surface};
use cdt_core::{Cdt, Error, FaceId, Location, Point, Regions, VertexId};
use frame::{Framed, frame};

#[derive(Debug, Default)]
pub(crate) struct Plane {
    pub(crate) cdt: Cdt,
    /// A corner of the box round the walls.
    pub(crate) near_walls: Point,
    /// The caller's number for each point, unless that is its number here.
    numbers: Vec<usize>,
    /// The side of some regions that it keeps to.
    stay: Option<Stay>,
}

/// The triangles that paths may use.
#[derive(Clone, Copy)]
pub(crate) enum Ground<'a> {
    All,
    /// Those that have a region, among which no wall blocks but those of the first so many constraints.
    Union(&'a Regions, usize),
    /// Those that have none, and all that is outside the hull.
    Outside(&'a Regions),
}

impl Plane {
    /// The caller's number for a vertex.
    fn number(&self, vertex: VertexId) -> usize {
        let index = self.cdt.mesh().index(vertex);
        self.numbers.get(index).copied().unwrap_or(index)
    }
}

impl Chart for Plane {
    type Position = Point;
    type Location = Location;

    fn cut(layout: &Layout) -> Result<CutMesh<Self>, Error> {
        solid::cut(layout)
    }

    fn check_clearance(clearance: f64) -> Result<(), Error> {
        check_clearance(clearance)
    }

    fn band(chain: &[Point], clearance: f64) -> Result<Vec<Vec<Point>>, Error> {
        band(chain, clearance)
    }

    fn position(point: Point) -> Point {
        point
    }

    fn point(position: Point) -> Point {
        position
    }

    fn given(&self, edge: Edge) -> Point {
        self.segment(edge)[0]
    }

    fn segment(&self, edge: Edge) -> [Point; 2] {
        self.cdt.mesh().segment(edge.half(self.cdt.mesh()))
    }

    fn twin(&self, edge: Edge) -> Option<Edge> {
        let (mesh, twin) = (self.cdt.mesh(), self.cdt.mesh().twin(edge.half(self.cdt.mesh())));
        mesh.face(twin).map(|_| twin.into())
    }

    #[inline]
    fn straight(&self, [from, to]: [Point; 2]) -> Path {
        Path::straight(from, to)
    }

    fn locate(&self, point: Point) -> Result<Located<Self>, Error> {
        Ok((canonical(point), self.cdt.locate(point)?))
    }

    fn locate_all<T: Into<Point> + Copy + Sync>(
        &self,
        points: &[T],
    ) -> Result<Vec<Located<Self>>, Error> {
        if let &[point] = points {
            return Ok(vec![self.locate(point.into())?]);
        }
        let found = self.cdt.locate_each(points, |(): &mut (), point, it| Some((point, it)))?;
        Ok(found.into_iter().map(|it| it.expect("each has an answer")).collect())
    }

    #[inline]
    fn place(&self, (point, location): Located<Self>, is_open: impl Fn(Edge) -> bool) -> Place {
        Place::new(self.cdt.mesh(), point, location, is_open)
    }

    #[inline]
    fn path(&self, ends: [Located<Self>; 2], turns: &[Edge]) -> Path {
        let mesh = self.cdt.mesh();
        let vertices = turns.iter().map(|edge| mesh.ends(edge.half(mesh))[0]);
        Path::through(ends.map(|end| end.0), vertices.map(|it| (mesh.point(it), self.number(it))))
    }

    fn span(from: Point, [min, max]: [Point; 2]) -> f64 {
        let farther = |at: f64, low: f64, high: f64| if at - low > high - at { low } else { high };
        distance(from, Point::new(farther(from.x, min.x, max.x), farther(from.y, min.y, max.y)))
    }
}

impl CutMesh<Plane> {
    pub(crate) fn new(cdt: Cdt, ground: Ground<'_>) -> Result<Self, Error> {
        let has_area = cdt.mesh().faces().next().is_some();
        let Framed { cdt, gaps, is_outside } = frame(cdt)?;
        let mesh = cdt.mesh();
        // The frame leaves the triangles in the hull their handles.
        let has_region = |regions: &Regions, face: FaceId| {
            has_area && !is_outside[face.slot()] && regions.get(face).is_some()
        };
        let is_open = |face: FaceId| match ground {
            Ground::All => true,
            Ground::Union(regions, _) => has_region(regions, face),
            Ground::Outside(regions) => !has_region(regions, face),
        };
        let is_gap = |edge: Edge| {
            let half = edge.half(mesh);
            is_outside[edge.face()] != is_outside[Edge::from(mesh.twin(half)).face()]
                && gaps.binary_search(&mesh.ends(half)).is_ok()
        };
        let blocks = |half| match ground {
            Ground::Union(_, count) if count < usize::MAX => {
                cdt.passes_along(half).any(|it| it.0 < count)
            }
            _ => !is_gap(half.into()),
        };
        let triangle = |face: FaceId| OpenTriangle {
            slot: face.slot(),
            corners: mesh.corners(face).map(|vertex| (vertex.slot(), mesh.point(vertex))),
            twins: face.half_edges().map(|half| {
                let (twin, is_wall) = (mesh.twin(half), mesh.is_wall(half) && blocks(half));
                (!is_wall && mesh.face(twin).is_some_and(is_open)).then(|| twin.into())
            }),
            is_outside: is_outside[face.slot()],
        };
        let open = mesh.faces().filter(|&face| is_open(face)).map(triangle);
        let (mut cut, walls) = Self::cut(open, [mesh.face_slots(), mesh.vertex_slots()]);

        // Where regions reach the hull they end at a side that is no wall, and that may lead to a stray point.
        let corners = walls.iter().filter(|&&wall| matches!(ground, Ground::All) || !is_gap(wall));
        let corners = corners.map(|&wall| cut.start(wall)).filter(|&it| !is_frame(it));
        let [min, max] = bounds(corners).unwrap_or_default();
        cut.extent = distance(min, max);
        let stay = match ground {
            Ground::All => None,
            Ground::Union(..) => Some(Stay::Inside),
            Ground::Outside(_) => Some(Stay::Outside),
        };
        cut.chart = Plane { cdt, near_walls: min, numbers: Vec::new(), stay };
        Ok(cut)
    }
}
