//! Walls on the globe, whose edges are arcs of great circles.
//!
//! ```text
//!          +----+               Each face of a cube has a plane triangulation of its own. An arc that
//!          | +z |               passes from one to the next gets a vertex on their border, which both
//!     +----+----+----+----+     have. So the six join into one mesh with no edge, and a search crosses
//!     | -y | +x | +y | -x |     it with the sphere's side test.
//!     +----+----+----+----+
//!          | -z |
//!          +----+
//! ```

mod coast;
mod cube;
mod glue;
mod position;

use crate::chart::{Chart, Either, Located};
use crate::cut_mesh::CutMesh;
use crate::edge::Edge;
use crate::position::Position;
use crate::prepared::Prepared;
use crate::surface::Place;
use crate::{Path, Paths, Stay};
use cdt_core::{Error, Location, Point, VertexId};
use coast::Coast;
use cube::Face;
use glue::Sheet;
use proximity_globe::direction::{Direction, RADIUS};
use std::f64::consts::PI;
use std::sync::Arc;

impl Paths {
    /// Paths on a sphere, round lines and polygons whose corners are longitudes and latitudes. The first
    /// ring of a polygon is its outline. With no `stay`, its sides only block.
    ///
    /// Every point is then in degrees, and every length in metres on the sphere. A turn at a crossing has
    /// the number `usize::MAX`.
    #[doc(hidden)]
    pub fn on_globe(corners: Vec<Point>, lines: &[[usize; 2]], polygons: &[Vec<Vec<usize>>], stay: Option<Stay>) -> Result<Self, Error> {
        let coast = Arc::new(Coast::new(corners, lines, polygons, stay)?);
        Ok(Self(Either::Globe(Prepared::new(Globe::cut(coast, Vec::new())?))))
    }
}

#[derive(Debug, Default)]
pub(crate) struct Globe {
    coast: Arc<Coast>,
    sheets: Vec<Sheet>,
    /// By edge, whatever runs along it.
    twins: Vec<Edge>,
}

/// Where a position is in the first face that holds it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spot {
    given: Point,
    location: Location,
}

fn locate(point: Point, index: Option<usize>) -> Result<Direction, Error> {
    Direction::of(point.into()).map_err(|_| Error::CoordinateOutOfRange { index, point })
}

fn first_face(point: Direction) -> Face {
    Face::of(point).next().expect("a direction is on the cube")
}

impl Globe {
    /// The vertex that an edge leaves.
    fn vertex(&self, edge: Edge) -> (Face, VertexId) {
        let face = self.sheets.partition_point(|sheet| sheet.first_face <= edge.face()) - 1;
        let (sheet, mesh) = (&self.sheets[face], self.sheets[face].cdt.mesh());
        (Face(face), mesh.ends(Edge(edge.0 - 4 * sheet.first_face as u32).half(mesh))[0])
    }

    fn start(&self, edge: Edge) -> Direction {
        let (face, vertex) = self.vertex(edge);
        face.lift(self.sheets[face.0].cdt.mesh().point(vertex))
    }

    /// The start of an edge, with its number in the coast unless it is a crossing.
    fn turn(&self, edge: Edge) -> (Direction, Option<usize>) {
        let (face, vertex) = self.vertex(edge);
        let (sheet, mesh) = (&self.sheets[face.0], self.sheets[face.0].cdt.mesh());
        (face.lift(mesh.point(vertex)), sheet.numbers.get(mesh.index(vertex)).map(|&it| it as usize))
    }
}

impl Chart for Globe {
    type Position = Direction;
    type Location = Spot;

    fn position(point: Point) -> Direction {
        Direction::of(point.into()).unwrap_or_default()
    }

    fn locate(&self, given: Point) -> Result<Located<Self>, Error> {
        let point = locate(given, None)?;
        let face = first_face(point);
        Ok((point, Spot { given, location: self.sheets[face.0].cdt.locate(face.flatten(point))? }))
    }

    fn locate_all<T: Into<Point> + Copy + Sync>(&self, points: &[T]) -> Result<Vec<Located<Self>>, Error> {
        let unlocated = |(index, &given): (usize, &T)| {
            Ok((locate(given.into(), Some(index))?, Spot { given: given.into(), location: Location::Outside }))
        };
        let mut all = points.iter().enumerate().map(unlocated).collect::<Result<Vec<_>, Error>>()?;
        for (face, sheet) in Face::all().zip(&self.sheets) {
            let own = Vec::from_iter(all.iter_mut().filter(|it| first_face(it.0) == face));
            let flat = Vec::from_iter(own.iter().map(|it| face.flatten(it.0)));
            let found = sheet.cdt.locate_each(&flat, |(): &mut (), _, it| Some(it))?;
            own.into_iter().zip(found.into_iter().flatten()).for_each(|(it, found)| it.1.location = found);
        }
        Ok(all)
    }

    fn place(&self, (point, spot): Located<Self>, is_open: impl Fn(Edge) -> bool) -> Place<Direction> {
        let mut place = Place { point, edges: Default::default(), windows: 0 };
        for (count, face) in Face::of(point).enumerate() {
            let (sheet, flat) = (&self.sheets[face.0], face.flatten(point));
            let location = if count == 0 { spot.location } else { sheet.cdt.locate(flat).expect("it is in range") };
            let own = Place::new(sheet.cdt.mesh(), flat, location, |_| true);
            let edges = own.edges.into_iter().map(|it| sheet.edge(it.half(sheet.cdt.mesh())));
            place.edges.extend(edges.filter(|&it| is_open(it)));
            place.windows = own.windows;
        }
        place
    }

    fn path(&self, [from, to]: [Located<Self>; 2], turns: impl Iterator<Item = Edge>) -> Path {
        let (given, mut turns) = (&self.coast.given, turns.map(|edge| self.turn(edge)).peekable());
        let (mut points, mut kept) = (vec![from.0], Vec::new());
        while let Some((point, number)) = turns.next() {
            // An arc bends at a border by a rounding alone. That is no turn, unless it tells the way to an antipode.
            let (before, after) = (points[points.len() - 1], turns.peek().map_or(to.0, |it| it.0));
            let is_added = number.is_some_and(|number| number >= given.len());
            let way = Direction::distance(before, point) + Direction::distance(point, after);
            if is_added && way < 3.0 * RADIUS && way - Direction::distance(before, after) < 1e-13 * RADIUS {
                continue;
            }
            points.push(point);
            kept.push(match number.filter(|_| !is_added) {
                Some(number) => (given[number], number),
                None => (point.position().into(), usize::MAX),
            });
        }
        points.push(to.0);
        if to.0 < from.0 {
            points.reverse();
        }
        let length = points.windows(2).map(|leg| Direction::distance(leg[0], leg[1])).sum();
        Path::on_globe([from.1.given, to.1.given], kept, length)
    }

    fn span(_: Direction, _: [Point; 2]) -> f64 {
        PI * RADIUS
    }
}

impl CutMesh<Globe> {
    /// The same walls, with some `free` points in place of the others.
    pub(crate) fn with_points(&self, free: &[Point]) -> Result<Self, Error> {
        let free = free.iter().enumerate().map(|(index, &it)| locate(it, Some(index)));
        Globe::cut(self.chart.coast.clone(), free.collect::<Result<_, _>>()?)
    }
}
