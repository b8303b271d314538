//! The triangulation, cut open along its walls.
//!
//! ```text
//!      \  a  /         The walls at a vertex part the triangles about it into *wedges*. Each wedge
//!    b  \   /          is a vertex of the cut mesh, so no path there can slip from one to another.
//!        \ /           A wedge of 180° or more, like b, is a *corner*: only there can a
//!         o   b        shortest path turn.
//! ```

use crate::dead_ends::DeadEnds;
use crate::edge::Edge;
use crate::frame::{Framed, frame};
use cdt_core::predicates::{Side, side};
use cdt_core::{Cdt, Error, HalfEdgeId, Location, Point, UnionFind};

const WALL: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
struct Triangle {
    wedges: [u32; 3],
    /// Each side's twin, or `WALL`.
    twins: [u32; 3],
    /// Triangles have the same part unless walls keep them apart.
    part: u32,
    is_outside: bool,
    /// Whether each side's twin is the way out of a dead end.
    leads_in: [bool; 3],
}

/// A slot with no triangle has no way out.
impl Default for Triangle {
    fn default() -> Self {
        Self { wedges: [0; 3], twins: [WALL; 3], part: 0, is_outside: false, leads_in: [false; 3] }
    }
}

#[derive(Debug)]
pub(crate) struct CutMesh {
    /// For point location.
    pub(crate) cdt: Cdt,
    triangles: Vec<Triangle>,
    /// By wedge. The first of each vertex has that vertex's slot.
    points: Vec<Point>,
    /// By wedge, the caller's number for its vertex.
    indices: Vec<u32>,
    is_corner: Vec<bool>,
    /// By wedge, the first of its edges counter-clockwise.
    spokes: Vec<Option<Edge>>,
    pub(crate) dead_ends: DeadEnds,
    extent: f64,
}

impl CutMesh {
    pub(crate) fn new(cdt: &Cdt) -> Result<Self, Error> {
        let Framed { cdt, gaps, is_outside, extent } = frame(cdt)?;
        let (mesh, slots) = (cdt.mesh(), cdt.mesh().vertex_slots());
        let mut cut = Self {
            cdt: Cdt::default(),
            triangles: vec![Triangle::default(); mesh.face_slots()],
            points: vec![Point::default(); slots],
            indices: vec![0; slots],
            is_corner: vec![false; slots],
            spokes: vec![None; slots],
            dead_ends: DeadEnds::default(),
            extent,
        };
        let (mut parts, mut walls) = (UnionFind::new(mesh.face_slots()), Vec::new());
        for face in mesh.faces() {
            let mut triangle =
                Triangle { is_outside: is_outside[face.slot()], ..Default::default() };
            for (i, (half, edge)) in
                face.half_edges().into_iter().zip(Edge::sides(face.slot())).enumerate()
            {
                let ends = mesh.ends(half);
                let is_open = !mesh.is_wall(half) || gaps.binary_search(&ends).is_ok();
                let twin = edge_of(&cdt, mesh.twin(half)).filter(|_| is_open);
                match twin {
                    Some(twin) if twin.face() < face.slot() => {
                        _ = parts.join(twin.face(), face.slot())
                    }
                    Some(_) => {}
                    None => walls.push(edge),
                }
                let vertex = ends[0].slot();
                (triangle.wedges[i], triangle.twins[i]) =
                    (vertex as u32, twin.map_or(WALL, |it| it.0));
                (cut.points[vertex], cut.spokes[vertex]) = (mesh.point(ends[0]), Some(edge));
            }
            cut.triangles[face.slot()] = triangle;
        }
        cut.triangles
            .iter_mut()
            .enumerate()
            .for_each(|(slot, it)| it.part = parts.find(slot) as u32);
        mesh.vertices().for_each(|it| cut.indices[it.slot()] = mesh.index(it) as u32);
        cut.part_wedges(&walls);
        let (dead_ends, exits) = DeadEnds::new(cut.face_count(), |edge| cut.twin(edge));
        for exit in exits {
            let entrance = cut.twin(exit).expect("a way out is no wall");
            cut.triangles[entrance.face()].leads_in[entrance.position()] = true;
        }
        Ok(Self { cdt, dead_ends, ..cut })
    }

    /// Each wall is the first edge of a wedge.
    fn part_wedges(&mut self, walls: &[Edge]) {
        let (mut is_taken, mut spokes) = (vec![false; self.points.len()], Vec::new());
        for &wall in walls {
            let (mut wedge, point) = (self.wedge(wall), self.start(wall));
            if std::mem::replace(&mut is_taken[wedge], true) {
                self.indices.push(self.indices[wedge]);
                wedge = self.points.len();
                self.points.push(point);
                self.is_corner.push(false);
                self.spokes.push(None);
            }
            self.spokes[wedge] = Some(wall);
            spokes.clear();
            spokes.extend(self.spokes(wedge));
            for spoke in &spokes {
                self.triangles[spoke.face()].wedges[spoke.position()] = wedge as u32;
            }
            let last = self.start(spokes[spokes.len() - 1].previous());
            self.is_corner[wedge] = side(point, self.start(wall.next()), last) != Side::Left;
        }
    }

    pub(crate) fn face_count(&self) -> usize {
        self.triangles.len()
    }

    pub(crate) fn wedge_count(&self) -> usize {
        self.points.len()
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

    #[inline(always)]
    pub(crate) fn start(&self, edge: Edge) -> Point {
        self.point(self.wedge(edge))
    }

    /// The caller's number for the vertex that an edge leaves.
    pub(crate) fn start_index(&self, edge: Edge) -> u32 {
        self.indices[self.wedge(edge)]
    }

    #[inline(always)]
    pub(crate) fn is_corner(&self, wedge: usize) -> bool {
        self.is_corner[wedge]
    }

    /// An edge as the triangle across it has it, unless it is a wall.
    #[inline(always)]
    pub(crate) fn twin(&self, edge: Edge) -> Option<Edge> {
        Some(Edge(self.triangles[edge.face()].twins[edge.position()])).filter(|it| it.0 != WALL)
    }

    /// Whether to cross it is to go into a dead end, or deeper.
    #[inline(always)]
    pub(crate) fn leads_in(&self, edge: Edge) -> bool {
        self.triangles[edge.face()].leads_in[edge.position()]
    }

    /// Whether its triangle is outside the hull of the caller's points.
    #[inline(always)]
    pub(crate) fn is_outside(&self, edge: Edge) -> bool {
        self.triangles[edge.face()].is_outside
    }

    pub(crate) fn part(&self, edge: Edge) -> u32 {
        self.triangles[edge.face()].part
    }

    /// The edges that leave a wedge, one for each of its triangles.
    pub(crate) fn spokes(&self, wedge: usize) -> impl Iterator<Item = Edge> {
        let first = self.spokes[wedge];
        let next = move |edge: &Edge| self.twin(edge.previous()).filter(|&it| Some(it) != first);
        std::iter::successors(first, next)
    }

    /// For each triangle that touches a location, the side that leaves it or holds it, or else any.
    pub(crate) fn edges_at(&self, location: Location) -> impl Iterator<Item = Edge> {
        let mesh = self.cdt.mesh();
        let (vertex, halves) = match location {
            Location::Vertex(vertex) => (Some(vertex), [None, None]),
            Location::Edge(half) => (None, [Some(half), Some(mesh.twin(half))]),
            Location::Face(face) => (None, [Some(face.half_edges()[0]), None]),
            Location::Outside => (None, [None, None]),
        };
        let halves =
            vertex.into_iter().flat_map(|it| mesh.outgoing(it)).chain(halves.into_iter().flatten());
        halves.filter_map(|half| edge_of(&self.cdt, half))
    }

    /// How far a length, or a bound of one, may be from the truth. A search drops only what loses
    /// by more, so that no result depends on how it rounds. The most comes from [`twice_area`],
    /// which places a ray on an edge to 2⁻³⁹ of it; the rest allows for 10⁵ roundings in one sum.
    ///
    /// [`twice_area`]: cdt_core::predicates::twice_area
    #[inline(always)]
    pub(crate) fn margin(&self, length: f64) -> f64 {
        (self.extent + length) / (1_u64 << 35) as f64
    }
}

fn edge_of(cdt: &Cdt, half: HalfEdgeId) -> Option<Edge> {
    let face = cdt.mesh().face(half)?;
    face.half_edges().into_iter().position(|it| it == half).map(|i| Edge::sides(face.slot())[i])
}
