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

mod band;
mod coast;
mod cube;
mod glue;
mod position;

use crate::Path;
use crate::chart::{Chart, Located};
use crate::cut_mesh::CutMesh;
use crate::edge::Edge;
use crate::layout::Layout;
use crate::position::Position;
use crate::surface::Place;
use cdt_core::{Error, Location, Point, VertexId, parallel};
use coast::Coast;
use cube::Face;
use glue::Sheet;
use proximity_globe::direction::{Direction, RADIUS};
use smallvec::SmallVec;
use std::f64::consts::PI;
use std::sync::Arc;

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
        let face = self.sheets.iter().filter(|sheet| sheet.first_face <= edge.face()).count() - 1;
        let (sheet, mesh) = (&self.sheets[face], self.sheets[face].cdt.mesh());
        (Face(face), mesh.ends(Edge(edge.0 - 4 * sheet.first_face as u32).half(mesh))[0])
    }

    fn start(&self, edge: Edge) -> Direction {
        self.turn(edge).0
    }

    /// The start of an edge, with its number in the coast unless it is a crossing.
    fn turn(&self, edge: Edge) -> (Direction, Option<usize>) {
        let (face, vertex) = self.vertex(edge);
        let (sheet, mesh) = (&self.sheets[face.0], self.sheets[face.0].cdt.mesh());
        (
            face.lift(mesh.point(vertex)),
            sheet.numbers.get(mesh.index(vertex)).map(|&it| it as usize),
        )
    }
}

impl Chart for Globe {
    type Position = Direction;
    type Location = Spot;

    fn cut(layout: &Layout) -> Result<CutMesh<Self>, Error> {
        Self::glue(Arc::new(Coast::new(layout)?), Vec::new())
    }

    fn check_clearance(clearance: f64) -> Result<(), Error> {
        (1e-3..=RADIUS)
            .contains(&clearance)
            .then_some(())
            .ok_or(Error::DistanceOutOfRange(clearance))
    }

    fn band(chain: &[Direction], clearance: f64) -> Result<Vec<Vec<Point>>, Error> {
        band::band(chain, clearance)
    }

    fn position(point: Point) -> Direction {
        Direction::of(point.into()).unwrap_or_default()
    }

    fn point(position: Direction) -> Point {
        position.position().into()
    }

    fn given(&self, edge: Edge) -> Point {
        let (point, number) = self.turn(edge);
        number
            .and_then(|it| self.coast.positions.get(it).copied())
            .unwrap_or_else(|| Self::point(point))
    }

    fn segment(&self, edge: Edge) -> [Direction; 2] {
        [self.start(edge), self.start(edge.next())]
    }

    fn twin(&self, edge: Edge) -> Option<Edge> {
        Some(self.twins[edge.0 as usize])
    }

    fn straight(&self, ends: [Point; 2]) -> Path {
        Path::on_globe(
            ends,
            &[],
            Direction::distance(Self::position(ends[0]), Self::position(ends[1])),
        )
    }

    fn locate(&self, given: Point) -> Result<Located<Self>, Error> {
        let point = locate(given, None)?;
        let face = first_face(point);
        Ok((point, Spot { given, location: self.sheets[face.0].cdt.locate(face.flatten(point))? }))
    }

    fn locate_all<T: Into<Point> + Copy + Sync>(
        &self,
        points: &[T],
    ) -> Result<Vec<Located<Self>>, Error> {
        let given = |index: usize| points[index].into();
        let directions = parallel::collect(points.len(), |index| locate(given(index), None).ok());
        let mut by_face = [const { (Vec::new(), Vec::new()) }; 6];
        for (index, &direction) in directions.iter().enumerate() {
            let point = direction.map_or_else(|| locate(given(index), Some(index)), Ok)?;
            let face = first_face(point);
            by_face[face.0].0.push(index);
            by_face[face.0].1.push(face.flatten(point));
        }
        let mut locations = vec![Location::Outside; points.len()];
        for ((indices, flat), sheet) in by_face.iter().zip(&self.sheets) {
            let found = sheet.cdt.locate_each(flat, |(): &mut (), _, it| Some(it))?;
            indices
                .iter()
                .zip(found.into_iter().flatten())
                .for_each(|(&index, it)| locations[index] = it);
        }
        Ok(parallel::collect(points.len(), |index| {
            (
                directions[index].unwrap_or_default(),
                Spot { given: given(index), location: locations[index] },
            )
        }))
    }

    fn place(
        &self,
        (point, spot): Located<Self>,
        is_open: impl Fn(Edge) -> bool,
    ) -> Place<Direction> {
        let mut place = Place { point, edges: Default::default(), windows: 0 };
        for (count, face) in Face::of(point).enumerate() {
            let (sheet, flat) = (&self.sheets[face.0], face.flatten(point));
            let location = if count == 0 {
                spot.location
            } else {
                sheet.cdt.locate(flat).expect("it is in range")
            };
            let own = Place::new(sheet.cdt.mesh(), flat, location, |_| true);
            let edges = own.edges.into_iter().map(|it| sheet.edge(it.half(sheet.cdt.mesh())));
            place.edges.extend(edges.filter(|&it| is_open(it)));
            place.windows = own.windows;
        }
        place
    }

    fn path(&self, [from, to]: [Located<Self>; 2], turns: &[Edge]) -> Path {
        // It goes from the lesser end, so that it rounds alike both ways.
        if to.0 < from.0 {
            return self
                .path([to, from], &SmallVec::<[_; 32]>::from_iter(turns.iter().rev().copied()))
                .reversed();
        }
        let (given, mut turns) =
            (&self.coast.positions, turns.iter().map(|&edge| self.turn(edge)).peekable());
        let (mut before, mut length, mut kept) = (from.0, 0.0, SmallVec::<[_; 32]>::new());
        while let Some((point, number)) = turns.next() {
            // An arc bends at a border by a rounding alone. That is no turn, unless it tells the way to an antipode.
            let is_added = number.is_some_and(|number| number >= given.len());
            let leg = Direction::distance(before, point);
            if is_added {
                let after = turns.peek().map_or(to.0, |it| it.0);
                let way = leg + Direction::distance(point, after);
                if way < 3.0 * RADIUS && way - Direction::distance(before, after) < 1e-13 * RADIUS {
                    continue;
                }
            }
            (before, length) = (point, length + leg);
            kept.push(match number.filter(|_| !is_added) {
                Some(number) => (given[number], number),
                None => (point.position().into(), usize::MAX),
            });
        }
        Path::on_globe(
            [from.1.given, to.1.given],
            &kept,
            length + Direction::distance(before, to.0),
        )
    }

    fn span(_: Direction, _: [Point; 2]) -> f64 {
        PI * RADIUS
    }
}

impl CutMesh<Globe> {
    /// The same walls, with some `free` points in place of the others.
    pub(crate) fn with_points(&self, free: &[Point]) -> Result<Self, Error> {
        let free = parallel::collect(free.len(), |index| locate(free[index], Some(index)));
        Globe::glue(self.chart.coast.clone(), free.into_iter().collect::<Result<_, _>>()?)
    }
}
