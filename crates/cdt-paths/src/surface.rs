//! What a search asks of the triangles that it crosses.

use crate::dead_ends::DeadEnd;
use crate::edge::Edge;
use crate::plane::canonical;
use cdt_core::{Location, Mesh, Point};
use smallvec::SmallVec;

/// Triangles with walls among them.
///
/// ```text
///      \  a  /         The walls at a vertex part the triangles about it into *wedges*, and no path
///    b  \   /          can slip from one to another. A wedge of 180° or more, like b, is a *corner*:
///        \ /           only there can a shortest path turn.
///         o   b
/// ```
pub(crate) trait Surface<P = Point> {
    /// The point that an edge leaves.
    fn start(&self, edge: Edge) -> P;

    /// An edge as the triangle across it has it, unless it is a wall. If it leads into a dead end, `is_wanted`
    /// may be asked about that.
    fn across(&self, edge: Edge, is_wanted: impl FnOnce(DeadEnd) -> bool) -> Option<Edge>;

    /// A triangle's number, as dead ends know it.
    fn dead_end(&self, face: usize) -> u32;

    /// The wedge that an edge leaves, if that is a corner.
    fn corner(&self, edge: Edge) -> Option<usize>;

    /// The far ends of a corner's two walls, counter-clockwise, if they are at hand.
    fn walls(&self, corner: usize) -> Option<[P; 2]>;

    /// The length of an array with room for every corner.
    fn corner_slots(&self) -> usize;

    /// Whether anything at all blocks.
    fn has_walls(&self) -> bool {
        true
    }
}

/// A point, with the triangles by which a path may leave it or reach it.
#[derive(Clone, Debug)]
pub(crate) struct Place<P = Point> {
    pub(crate) point: P,
    /// For each triangle, the side that leaves the point or holds it, or else any.
    pub(crate) edges: SmallVec<[Edge; 10]>,
    /// How many sides of each do not touch the point: those that follow that one.
    pub(crate) windows: usize,
}

impl Place {
    /// Takes the triangles that touch a location and pass a test.
    #[inline]
    pub(crate) fn new(
        mesh: &Mesh,
        point: Point,
        location: Location,
        is_open: impl Fn(Edge) -> bool,
    ) -> Self {
        let mut edges = SmallVec::new();
        let mut add = |half| {
            if mesh.face(half).is_some() && is_open(Edge::from(half)) {
                edges.push(Edge::from(half));
            }
        };
        let windows = match location {
            Location::Vertex(vertex) => {
                mesh.outgoing(vertex).for_each(add);
                1
            }
            Location::Edge(half) => {
                [half, mesh.twin(half)].into_iter().for_each(add);
                2
            }
            Location::Face(face) => {
                add(face.half_edges()[0]);
                3
            }
            Location::Outside => 0,
        };
        Self { point: canonical(point), edges, windows }
    }
}

impl<P> Place<P> {
    /// A vertex, as one of its wedges has it.
    pub(crate) fn at_wedge(point: P, spokes: impl Iterator<Item = Edge>) -> Self {
        Self { point, edges: spokes.collect(), windows: 1 }
    }

    pub(crate) fn is_vertex(&self) -> bool {
        self.windows == 1
    }
}
