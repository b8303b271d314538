//! The half-edge mesh. It stores coordinates, but only `hull` reads them, to choose where to start.
//!
//! A *ghost* triangle joins each hull edge to a vertex at infinity, so every half-edge has a twin
//! and n vertices always make 2n − 2 triangles. Points on one line have only ghosts.

mod handles;
mod rewire;

pub use handles::{FaceId, HalfEdgeId, VertexId};
pub(crate) use handles::{GHOST, MAX_VERTICES, NO_EDGE, WALL};

use crate::Point;
use crate::machine::prefetch;
use alloc::vec::Vec;

/// A triangle's three corners, then the twins of the half-edges that leave them. A plain array,
/// so that a vector of them comes zeroed from the allocator at no cost.
pub(crate) type Triangle = [[u32; 3]; 2];
pub(crate) const CORNERS: usize = 0;
pub(crate) const TWINS: usize = 1;

/// The triangles of a [`Cdt`](crate::Cdt), for algorithms that walk them by handle.
///
/// A *wall* is an edge that a constraint covers. A method that takes a handle is O(1) unless it
/// says otherwise, and may panic if the handle is stale or from another mesh.
///
///
/// ```
/// let cdt = cdt_core::Cdt::new(&[[0, -9], [0, 9], [-20, 0], [20, 0]], &[[0, 1]])?;
/// let mesh = cdt.mesh();
/// let wall = mesh.edges().find(|&edge| mesh.is_wall(edge)).unwrap();
/// let beside = [wall, mesh.twin(wall)].map(|half| mesh.apex(half).unwrap());
/// assert_eq!(mesh.sorted_indices(beside), [2, 3]);
/// # Ok::<(), cdt_core::Error>(())
/// ```
#[doc = include_str!("../../images/half-edges.svg")]
#[derive(Clone, Debug, Default)]
pub struct Mesh {
    pub(crate) points: Vec<Point>,
    /// A half-edge out of each vertex, or `NO_EDGE` if it is removed or the only one.
    pub(crate) spokes: Vec<u32>,
    /// Each vertex's number for the caller, or `VACANT` if it is removed.
    pub(crate) indices: Vec<u32>,
    pub(crate) triangles: Vec<Triangle>,
}

pub(crate) const VACANT: u32 = u32::MAX;

/// True for the ends of one half of each edge that does not touch infinity.
#[inline(always)]
pub(crate) fn stands_for_edge([from, to]: [VertexId; 2]) -> bool {
    (from < to) & (to != GHOST)
}

impl Mesh {
    /// Where the vertex is.
    #[inline(always)]
    pub fn point(&self, vertex: VertexId) -> Point {
        self.points[vertex.slot()]
    }

    /// The vertex in the caller's numbering: the first of the input points that it stands for.
    #[inline(always)]
    pub fn index(&self, vertex: VertexId) -> usize {
        self.indices[vertex.slot()] as usize
    }

    /// The length of an array with room for every [`VertexId::slot`].
    pub fn vertex_slots(&self) -> usize {
        self.points.len()
    }

    /// The length of an array with room for every [`FaceId::slot`].
    pub fn face_slots(&self) -> usize {
        self.triangles.len()
    }

    /// The length of an array with room for every [`HalfEdgeId::slot`].
    pub fn half_edge_slots(&self) -> usize {
        4 * self.triangles.len()
    }

    /// The half-edge that has a [slot](HalfEdgeId::slot).
    #[doc(hidden)]
    #[inline(always)]
    pub fn half_edge(&self, slot: usize) -> HalfEdgeId {
        debug_assert!(slot % 4 < 3 && slot < self.half_edge_slots(), "the slot is a half-edge's");
        HalfEdgeId(slot as u32)
    }

    /// Whether a handle is that of a vertex now. It need not be the one that it was made for.
    #[doc(hidden)]
    #[inline]
    pub fn has_vertex(&self, vertex: VertexId) -> bool {
        self.indices.get(vertex.slot()).is_some_and(|&index| index != VACANT)
    }

    /// Every vertex. O(n).
    pub fn vertices(&self) -> impl Iterator<Item = VertexId> + '_ {
        // Once most slots are vacant, each vertex is found by its spoke instead.
        let is_sparse = (1..self.points.len() / 4).contains(&self.triangles.len());
        let [slots, faces] =
            if is_sparse { [0, self.triangles.len()] } else { [self.points.len(), 0] };
        let by_slot = (0..slots as u32).map(VertexId).filter(|v| self.indices[v.slot()] != VACANT);
        let edges = (0..faces as u32).flat_map(|slot| FaceId(slot).half_edges());
        let spokes =
            edges.filter(|&edge| self.spokes.get(self.origin(edge).slot()) == Some(&edge.0));
        by_slot.chain(spokes.map(|edge| self.origin(edge)))
    }

    /// Every triangle. O(n).
    pub fn faces(&self) -> impl Iterator<Item = FaceId> + '_ {
        self.faces_in(0..self.face_slots())
    }

    /// The triangles whose slots are in a range, so that threads can share them out.
    #[inline]
    pub fn faces_in(&self, slots: core::ops::Range<usize>) -> impl Iterator<Item = FaceId> + '_ {
        slots.map(|slot| FaceId(slot as u32)).filter(|&face| !self.is_ghost(face))
    }

    /// One half of every edge. O(n).
    pub fn edges(&self) -> impl Iterator<Item = HalfEdgeId> + '_ {
        self.edges_in(0..self.face_slots())
    }

    /// Those of the [`edges`](Self::edges) that are walls. To ask that first saves guessing a branch for the others.
    #[doc(hidden)]
    #[inline]
    pub fn walls(&self) -> impl Iterator<Item = HalfEdgeId> + '_ {
        let has_wall = |&face: &FaceId| {
            self.triangles[face.slot()][TWINS].iter().fold(0, |any, it| any | it) & WALL != 0
        };
        let sides = (0..self.triangles.len() as u32)
            .map(FaceId)
            .filter(has_wall)
            .flat_map(FaceId::half_edges);
        sides.filter(|&edge| self.is_wall(edge) & stands_for_edge(self.ends(edge)))
    }

    /// The share of [`edges`](Self::edges) that belongs to a range of face slots.
    #[inline]
    pub fn edges_in(
        &self,
        slots: core::ops::Range<usize>,
    ) -> impl Iterator<Item = HalfEdgeId> + '_ {
        slots
            .flat_map(|slot| FaceId(slot as u32).half_edges())
            .filter(|&edge| stands_for_edge(self.ends(edge)))
    }

    /// The corners of a triangle, counter-clockwise.
    #[inline(always)]
    pub fn corners(&self, face: FaceId) -> [VertexId; 3] {
        let [a, b, c] = self.triangles[face.slot()][CORNERS];
        [VertexId(a), VertexId(b), VertexId(c)]
    }

    /// The vertex that a half-edge leaves, then the one it reaches.
    #[inline(always)]
    pub fn ends(&self, edge: HalfEdgeId) -> [VertexId; 2] {
        [self.origin(edge), self.origin(edge.next())]
    }

    /// The points at the start and the end of a half-edge.
    #[inline(always)]
    pub fn segment(&self, edge: HalfEdgeId) -> [Point; 2] {
        let [from, to] = self.ends(edge);
        [self.point(from), self.point(to)]
    }

    /// The ends in the caller's numbering, the lesser first.
    #[inline(always)]
    pub fn edge_indices(&self, edge: HalfEdgeId) -> [usize; 2] {
        self.sorted_indices(self.ends(edge))
    }

    /// Any two vertices in the caller's numbering, the lesser first.
    #[inline(always)]
    pub fn sorted_indices(&self, [a, b]: [VertexId; 2]) -> [usize; 2] {
        crate::sorted([self.index(a), self.index(b)])
    }

    /// The half-edge that runs the other way along an edge.
    #[inline(always)]
    pub fn twin(&self, edge: HalfEdgeId) -> HalfEdgeId {
        HalfEdgeId(self.link_of(edge) & !WALL)
    }

    /// Whether a constraint covers the edge.
    #[inline(always)]
    pub fn is_wall(&self, edge: HalfEdgeId) -> bool {
        self.link_of(edge) & WALL != 0
    }

    /// The triangle on the left of a half-edge, unless that is outside the hull.
    #[inline(always)]
    pub fn face(&self, edge: HalfEdgeId) -> Option<FaceId> {
        self.apex(edge).map(|_| edge.triangle())
    }

    /// The third corner of the triangle on the left of a half-edge, if there is one.
    #[inline(always)]
    pub fn apex(&self, edge: HalfEdgeId) -> Option<VertexId> {
        Some(self.origin(edge.previous())).filter(|&apex| apex != GHOST)
    }

    /// The other two sides of the triangle on the left of a half-edge, counter-clockwise from it.
    #[inline(always)]
    pub fn other_sides(&self, edge: HalfEdgeId) -> Option<[HalfEdgeId; 2]> {
        self.apex(edge).map(|_| [edge.next(), edge.previous()])
    }

    /// The half-edges that leave a vertex, counter-clockwise. O(degree).
    pub fn outgoing(&self, vertex: VertexId) -> impl Iterator<Item = HalfEdgeId> + '_ {
        self.all_outgoing(vertex).filter(|&edge| self.origin(edge.next()) != GHOST)
    }

    /// The half-edges round the hull, counter-clockwise from the least point. Points on one line
    /// are passed out and back. O(n).
    pub fn hull(&self) -> impl Iterator<Item = HalfEdgeId> + '_ {
        let start = |ray: HalfEdgeId| self.point(self.origin(ray));
        let any = self.any_ghost().map(|ghost| self.finite_side(ghost).next());
        let first = self.rays_from(any).reduce(|a, b| if start(b) < start(a) { b } else { a });
        self.rays_from(first).map(|ray| self.twin(ray.previous()))
    }

    /// The half-edges from the hull to infinity, counter-clockwise.
    fn rays_from(&self, first: Option<HalfEdgeId>) -> impl Iterator<Item = HalfEdgeId> + '_ {
        let next =
            move |&ray: &HalfEdgeId| Some(self.twin(ray.next())).filter(|&e| Some(e) != first);
        core::iter::successors(first, next)
    }

    /// O(n), however many vertices have been removed.
    pub(crate) fn any_ghost(&self) -> Option<FaceId> {
        (0..self.triangles.len() as u32).map(FaceId).find(|&face| self.is_ghost(face))
    }

    /// Starts to fetch what a walk from a vertex would otherwise wait for, one piece after another. A build
    /// puts near vertices in near slots, and their triangles in slots near twice those.
    #[inline]
    pub(crate) fn prefetch_around(&self, vertex: VertexId) {
        prefetch(&self.spokes, vertex.slot());
        for line in 0..3 {
            prefetch(&self.points, (vertex.slot() + 4 * line).wrapping_sub(4));
        }
        for line in 0..10 {
            prefetch(
                self.triangles.as_flattened().as_flattened(),
                (12 * vertex.slot() + 16 * line).wrapping_sub(72),
            );
        }
    }

    /// The walls that leave a vertex.
    pub(crate) fn walls_at(&self, vertex: VertexId) -> impl Iterator<Item = HalfEdgeId> + '_ {
        self.all_outgoing(vertex).filter(|&edge| self.is_wall(edge))
    }

    #[inline]
    pub(crate) fn points_of(&self, [a, b]: [VertexId; 2]) -> [Point; 2] {
        [self.point(a), self.point(b)]
    }

    /// Like [`outgoing`](Self::outgoing), with the edges to infinity.
    pub(crate) fn all_outgoing(&self, vertex: VertexId) -> impl Iterator<Item = HalfEdgeId> + '_ {
        let first = self.spoke(vertex);
        core::iter::successors(first, move |&e| Some(self.turn(e)).filter(|&e| Some(e) != first))
    }

    #[inline]
    pub(crate) fn spoke(&self, vertex: VertexId) -> Option<HalfEdgeId> {
        Some(self.spokes[vertex.slot()]).filter(|&edge| edge != NO_EDGE).map(HalfEdgeId)
    }

    /// The next half-edge counter-clockwise about the origin.
    #[inline(always)]
    pub(crate) fn turn(&self, edge: HalfEdgeId) -> HalfEdgeId {
        self.twin(edge.previous())
    }

    #[inline(always)]
    pub(crate) fn origin(&self, edge: HalfEdgeId) -> VertexId {
        VertexId(self.triangles[edge.triangle().slot()][CORNERS][edge.corner()])
    }

    /// The twin, with the `WALL` bit.
    #[inline(always)]
    pub(crate) fn link_of(&self, edge: HalfEdgeId) -> u32 {
        self.triangles[edge.triangle().slot()][TWINS][edge.corner()]
    }

    #[inline(always)]
    pub(crate) fn is_ghost(&self, face: FaceId) -> bool {
        let [a, b, c] = self.corners(face);
        (a == GHOST) | (b == GHOST) | (c == GHOST)
    }

    /// The side of a triangle that does not touch infinity; any side, unless it is a ghost.
    pub(crate) fn finite_side(&self, face: FaceId) -> HalfEdgeId {
        let at_infinity = self.corners(face).iter().position(|&corner| corner == GHOST);
        face.half_edges()[at_infinity.unwrap_or(2)].next()
    }

    /// Whether all vertices are on one line.
    pub(crate) fn is_flat(&self) -> bool {
        self.triangles.is_empty() || {
            let edge = self.finite_side(FaceId(0));
            self.apex(edge).is_none() && self.apex(self.twin(edge)).is_none()
        }
    }
}
