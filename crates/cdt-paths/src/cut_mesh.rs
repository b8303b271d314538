//! A triangulation that does not change, cut open along its walls so that each wedge is a vertex.

use crate::dead_ends::DeadEnds;
use crate::edge::Edge;
use crate::frame::{Framed, frame, is_frame};
use crate::plane::{bounds, distance};
use crate::surface::{Place, Surface};
use cdt_core::predicates::{Side, side};
use cdt_core::{Cdt, Error, Location, Point, Regions, VertexId};
use std::ops::Range;

const WALL: u32 = u32::MAX;
/// Set in a twin if to cross to it is to go into a dead end, or deeper.
const LEADS_IN: u32 = 1 << 31;

#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
struct Triangle {
    wedges: [u32; 3],
    /// Each side's twin, or `WALL`.
    twins: [u32; 3],
    is_corner: [bool; 3],
    is_open: bool,
    is_outside: bool,
}

/// A slot with no triangle, or with one that paths must keep out of.
const CLOSED: Triangle = Triangle {
    wedges: [0; 3],
    twins: [WALL; 3],
    is_corner: [false; 3],
    is_open: false,
    is_outside: false,
};

#[derive(Debug)]
pub(crate) struct CutMesh {
    /// For point location.
    pub(crate) cdt: Cdt,
    triangles: Vec<Triangle>,
    /// By wedge. The first of each vertex has that vertex's slot.
    points: Vec<Point>,
    /// By wedge, the first of its edges counter-clockwise.
    spokes: Vec<Option<Edge>>,
    /// By corner, the wedges at the far ends of its walls, or others at those points.
    wall_ends: Vec<[u32; 2]>,
    dead_ends: DeadEnds,
    /// The diagonal of the box round the walls, and a corner of that box.
    pub(crate) extent: f64,
    pub(crate) near_walls: Point,
    /// The caller's number for each point, unless that is its number here.
    pub(crate) numbers: Vec<usize>,
    /// Whether it keeps to some regions.
    pub(crate) is_limited: bool,
}

impl CutMesh {
    /// With `regions`, only their triangles are open.
    pub(crate) fn new(cdt: Cdt, regions: Option<&Regions>) -> Result<Self, Error> {
        let has_area = cdt.mesh().faces().next().is_some();
        let Framed { cdt, gaps, is_outside } = frame(cdt)?;
        let (mesh, slots) = (cdt.mesh(), cdt.mesh().vertex_slots());
        // The frame leaves the triangles in the hull their handles.
        let is_open = |face: cdt_core::FaceId| {
            regions.is_none_or(|it| has_area && !is_outside[face.slot()] && it.get(face).is_some())
        };
        let mut cut = Self {
            cdt: Cdt::default(),
            triangles: vec![CLOSED; mesh.face_slots()],
            points: vec![Point::default(); slots],
            spokes: vec![None; slots],
            wall_ends: vec![[0; 2]; slots],
            dead_ends: DeadEnds::default(),
            extent: 0.0,
            near_walls: Point::default(),
            numbers: Vec::new(),
            is_limited: regions.is_some(),
        };
        let mut walls = Vec::new();
        for face in mesh.faces().filter(|&face| is_open(face)) {
            let mut triangle =
                Triangle { is_open: true, is_outside: is_outside[face.slot()], ..CLOSED };
            for (i, (half, vertex)) in
                face.half_edges().into_iter().zip(mesh.corners(face)).enumerate()
            {
                let twin = mesh.twin(half);
                let is_gap = || {
                    is_outside[face.slot()] != is_outside[Edge::from(twin).face()]
                        && gaps.binary_search(&mesh.ends(half)).is_ok()
                };
                if (!mesh.is_wall(half) || is_gap()) && mesh.face(twin).is_some_and(is_open) {
                    triangle.twins[i] = Edge::from(twin).0;
                } else {
                    walls.push(half.into());
                }
                triangle.wedges[i] = vertex.slot() as u32;
                (cut.points[vertex.slot()], cut.spokes[vertex.slot()]) =
                    (mesh.point(vertex), Some(half.into()));
            }
            cut.triangles[face.slot()] = triangle;
        }
        let (dead_ends, entrances) = DeadEnds::new(cut.face_count(), |edge| cut.twin(edge));
        // The wedges of the largest part get the vertices' own slots, so that they are close in memory.
        let largest = dead_ends.largest_part();
        let is_in_largest = |wall: &Edge| largest.contains(&dead_ends.number(wall.face()));
        let (mut walls, others): (Vec<_>, Vec<_>) = walls.into_iter().partition(is_in_largest);
        walls.extend(others);
        cut.part_wedges(&walls);

        // Where regions reach the hull they end at a side that is no wall, and that may lead to a stray point.
        let is_hull = |wall: Edge| {
            is_outside[Edge::from(mesh.twin(wall.half(mesh))).face()]
                && gaps.binary_search(&mesh.ends(wall.half(mesh))).is_ok()
        };
        let corners = walls.iter().filter(|&&wall| regions.is_none() || !is_hull(wall));
        let corners = corners.map(|&wall| cut.start(wall)).filter(|&it| !is_frame(it));
        let [min, max] = bounds(corners).unwrap_or_default();
        (cut.extent, cut.near_walls) = (distance(min, max), min);
        for entrance in entrances {
            cut.triangles[entrance.face()].twins[entrance.position()] |= LEADS_IN;
        }
        Ok(Self { cdt, dead_ends, ..cut })
    }

    /// Whether paths may use a triangle.
    #[inline(always)]
    pub(crate) fn is_open(&self, face: usize) -> bool {
        self.triangles[face].is_open
    }

    /// The caller's number for a vertex.
    pub(crate) fn number(&self, vertex: VertexId) -> usize {
        let index = self.cdt.mesh().index(vertex);
        self.numbers.get(index).copied().unwrap_or(index)
    }

    /// Each wall is the first edge of a wedge.
    fn part_wedges(&mut self, walls: &[Edge]) {
        let (mut is_taken, mut spokes) = (vec![false; self.points.len()], Vec::new());
        for &wall in walls {
            let (mut wedge, point) = (self.wedge(wall), self.start(wall));
            if std::mem::replace(&mut is_taken[wedge], true) {
                wedge = self.points.len();
                self.points.push(point);
                self.spokes.push(None);
                self.wall_ends.push([0; 2]);
            }
            self.spokes[wedge] = Some(wall);
            spokes.clear();
            spokes.extend(self.spokes(wedge));
            let [first, last] =
                [self.wedge(wall.next()), self.wedge(spokes[spokes.len() - 1].previous())];
            let is_corner = side(point, self.point(first), self.point(last)) != Side::Left;
            self.wall_ends[wedge] = [first as u32, last as u32];
            for spoke in &spokes {
                let triangle = &mut self.triangles[spoke.face()];
                triangle.wedges[spoke.position()] = wedge as u32;
                triangle.is_corner[spoke.position()] = is_corner;
            }
        }
    }

    pub(crate) fn face_count(&self) -> usize {
        self.triangles.len()
    }

    /// The wedge that an edge leaves.
    #[inline(always)]
    pub(crate) fn wedge(&self, edge: Edge) -> usize {
        self.triangles[edge.face()].wedges[edge.position()] as usize
    }

    #[inline(always)]
    pub(crate) fn point(&self, wedge: usize) -> Point {
        self.points[wedge]
    }

    /// An edge as the triangle across it has it, unless it is a wall.
    #[inline(always)]
    pub(crate) fn twin(&self, edge: Edge) -> Option<Edge> {
        let twin = self.triangles[edge.face()].twins[edge.position()];
        (twin != WALL).then_some(Edge(twin & !LEADS_IN))
    }

    /// Whether its triangle is outside the hull of the caller's points.
    #[inline(always)]
    pub(crate) fn is_outside(&self, edge: Edge) -> bool {
        self.triangles[edge.face()].is_outside
    }

    /// Triangles have the same part unless walls keep them apart.
    pub(crate) fn part(&self, edge: Edge) -> u32 {
        self.dead_ends.part(edge.face())
    }

    pub(crate) fn part_count(&self) -> usize {
        self.dead_ends.parts.len()
    }

    /// Whether there is a path from one place to another.
    pub(crate) fn joins(&self, from: &Place, to: &Place) -> bool {
        let mut parts =
            smallvec::SmallVec::<[u32; 8]>::from_iter(from.edges.iter().map(|&it| self.part(it)));
        parts.dedup();
        to.edges.iter().any(|&edge| parts.contains(&self.part(edge)))
    }

    /// The edges that leave a wedge, one for each of its triangles.
    pub(crate) fn spokes(&self, wedge: usize) -> impl Iterator<Item = Edge> {
        let first = self.spokes[wedge];
        let next = move |edge: &Edge| self.twin(edge.previous()).filter(|&it| Some(it) != first);
        std::iter::successors(first, next)
    }

    /// The wedges at the far ends of a wedge's edges.
    pub(crate) fn neighbours(&self, wedge: usize) -> impl Iterator<Item = usize> {
        let first = self.spokes[wedge].map(|spoke| self.wedge(spoke.next()));
        first.into_iter().chain(self.spokes(wedge).map(|spoke| self.wedge(spoke.previous())))
    }

    /// The sides of the triangles that paths may use.
    pub(crate) fn open_sides(&self) -> impl Iterator<Item = Edge> {
        (0..self.face_count()).filter(|&face| self.is_open(face)).flat_map(Edge::sides)
    }

    #[inline]
    pub(crate) fn place(&self, point: Point, location: Location) -> Place {
        Place::new(self.cdt.mesh(), point, location, |edge| self.is_open(edge.face()))
    }

    pub(crate) fn locate(&self, point: Point) -> Result<Place, Error> {
        Ok(self.place(point, self.cdt.locate(point)?))
    }
}

impl Surface for CutMesh {
    #[inline(always)]
    fn start(&self, edge: Edge) -> Point {
        self.point(self.wedge(edge))
    }

    #[inline(always)]
    fn across(&self, edge: Edge, is_wanted: impl FnOnce(Range<u32>) -> bool) -> Option<Edge> {
        let link = self.triangles[edge.face()].twins[edge.position()];
        let twin = Edge(link & !LEADS_IN);
        (link < LEADS_IN || link != WALL && is_wanted(self.dead_ends.behind(twin.face())))
            .then_some(twin)
    }

    fn dead_end(&self, face: usize) -> u32 {
        self.dead_ends.number(face)
    }

    #[inline(always)]
    fn corner(&self, edge: Edge) -> Option<usize> {
        self.triangles[edge.face()].is_corner[edge.position()].then(|| self.wedge(edge))
    }

    #[inline(always)]
    fn walls(&self, corner: usize) -> Option<[Point; 2]> {
        let [first, last] = self.wall_ends[corner];
        Some([self.point(first as usize), self.point(last as usize)])
    }

    fn corner_slots(&self) -> usize {
        self.points.len()
    }

    fn turn_number(&self, edge: Edge) -> usize {
        let mesh = self.cdt.mesh();
        self.number(mesh.ends(edge.half(mesh))[0])
    }
}
