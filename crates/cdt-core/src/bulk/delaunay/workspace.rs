//! The share of a mesh that one thread builds.
//!
//! Here every ghost has infinity at corner 2, so the ghosts of a part form a doubly linked ring
//! that runs clockwise round its hull. A triangle is named by its first half-edge.

use crate::mesh::{CORNERS, NO_EDGE, TWINS, Triangle};
use crate::{HalfEdgeId, Point};

/// A triangulated run of points.
#[derive(Clone, Copy)]
pub(super) struct Part {
    /// The first of its vertices.
    pub(super) first: u32,
    /// Two of its ghosts, far apart if that is known; or `NO_EDGE` for a lone point.
    pub(super) ghosts: [u32; 2],
}

/// The slots that belong to a run of points.
pub(super) struct Workspace<'a> {
    pub(super) points: &'a [Point],
    triangles: &'a mut [Triangle],
    spokes: &'a mut [u32],
    first_vertex: u32,
}

/// The first of the two triangles that a vertex brings.
#[inline(always)]
pub(super) fn slot_of(vertex: u32) -> u32 {
    8 * vertex
}

impl<'a> Workspace<'a> {
    pub(super) fn new(
        points: &'a [Point],
        triangles: &'a mut [Triangle],
        spokes: &'a mut [u32],
    ) -> Self {
        Self { points, triangles, spokes, first_vertex: 0 }
    }

    /// Lends out all slots but the two that merging the halves will take.
    pub(super) fn split(&mut self, middle: usize) -> (Workspace<'_>, Workspace<'_>) {
        let Self { points, first_vertex, .. } = *self;
        let (low, high) = self.triangles.split_at_mut(2 * middle);
        let (low_spokes, high_spokes) = self.spokes.split_at_mut(middle);
        let half =
            |triangles, spokes, first_vertex| Workspace { points, triangles, spokes, first_vertex };
        (
            half(&mut low[..2 * middle - 2], low_spokes, first_vertex),
            half(high, high_spokes, first_vertex + middle as u32),
        )
    }

    /// Borrows this workspace's slots for a shorter time. A loop keeps such a copy in registers, which
    /// it cannot do with a borrow.
    #[inline(always)]
    pub(super) fn reborrow(&mut self) -> Workspace<'_> {
        Workspace { triangles: self.triangles, spokes: self.spokes, ..*self }
    }

    pub(super) fn lone(&self, offset: usize) -> Part {
        Part { first: self.first_vertex + offset as u32, ghosts: [NO_EDGE; 2] }
    }

    /// The triangles and spokes of `count` points.
    #[inline(always)]
    pub(super) fn slots(&mut self, offset: usize, count: usize) -> (&mut [Triangle], &mut [u32]) {
        (&mut self.triangles[2 * offset..][..2 * count - 2], &mut self.spokes[offset..][..count])
    }

    #[inline(always)]
    pub(super) fn triangle(&mut self, edge: u32) -> &mut Triangle {
        &mut self.triangles[((edge - slot_of(self.first_vertex)) >> 2) as usize]
    }

    #[inline(always)]
    pub(super) fn twin(&mut self, edge: u32) -> &mut u32 {
        &mut self.triangle(edge)[TWINS][HalfEdgeId(edge).corner()]
    }

    #[inline(always)]
    pub(super) fn point(&self, vertex: u32) -> Point {
        self.points[vertex as usize]
    }

    #[inline(always)]
    pub(super) fn anchor(&mut self, vertex: u32, edge: u32) {
        self.spokes[(vertex - self.first_vertex) as usize] = edge;
    }

    /// End 0 is where a ghost's edge starts, and end 1 is where it stops.
    #[inline(always)]
    pub(super) fn end<const END: usize>(&mut self, ghost: u32) -> u32 {
        self.triangle(ghost)[CORNERS][END]
    }

    /// The ghost that shares this one's `END`.
    #[inline(always)]
    pub(super) fn beyond<const END: usize>(&mut self, ghost: u32) -> u32 {
        self.triangle(ghost)[TWINS][2 - END] & !3
    }

    /// The point across a ghost's edge, unless that is infinity too.
    #[inline(always)]
    pub(super) fn behind(&mut self, ghost: u32) -> Option<&'a Point> {
        let inner = self.triangle(ghost)[TWINS][0];
        let apex = self.triangle(inner)[CORNERS][HalfEdgeId(inner).previous().corner()];
        self.points.get(apex as usize)
    }

    #[inline(always)]
    pub(super) fn chain(&mut self, first: u32, second: u32) {
        self.triangle(first)[TWINS][1] = second + 2;
        self.triangle(second)[TWINS][2] = first + 1;
    }
}
