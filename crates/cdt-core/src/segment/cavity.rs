//! Replaces the triangles that a segment crosses with ones that have it as an edge.
//!
//! ```text
//!         o-----o-----o   left bank           o-----o-----o
//!       / | \   |   / | \                   /   \   |   /   \
//!   from..|...\.|./...|..to      =>     from ================= to
//!       \ |    \|/    | /                   \    /  |  \    /
//!         o-----o-----o   right bank          o-----o-----o
//! ```

use super::polygon::Triangulator;
use super::{Departure, Step, Stretch};
use crate::mesh::{CORNERS, GHOST, WALL};
use crate::predicates::Side;
use crate::{FaceId, HalfEdgeId, Mesh, VertexId};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

/// A side of a crossed triangle that stays.
#[derive(Clone, Copy, Debug)]
struct Shore {
    inner: HalfEdgeId,
    /// The link to the twin.
    outer: u32,
    /// Whether the twin is in the cavity too, as when an edge juts into it.
    juts: bool,
}

/// The rim on the left of a segment, from its start to its end.
#[derive(Clone, Debug, Default)]
struct Bank {
    vertices: Vec<VertexId>,
    shores: Vec<Shore>,
}

impl Bank {
    fn restart(&mut self, start: VertexId) {
        self.vertices.clear();
        self.shores.clear();
        self.vertices.push(start);
    }

    #[inline]
    fn extend(&mut self, mesh: &Mesh, inner: HalfEdgeId, vertex: VertexId) {
        self.vertices.push(vertex);
        self.shores.push(Shore { inner, outer: mesh.link_of(inner), juts: false });
    }
}

/// Buffers that are used again for each segment.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cavity {
    banks: [Bank; 2],
    faces: Vec<FaceId>,
    obstacle: Option<HalfEdgeId>,
    triangulator: Triangulator,
    /// The new half of a jutting edge that waits for its twin, by the lesser of the old halves.
    jutting: BTreeMap<u32, HalfEdgeId>,
    /// New edges that may not be Delaunay.
    doubtful: Vec<HalfEdgeId>,
}

impl Cavity {
    /// The quick way for a short segment. Makes it one wall and returns true, or else changes nothing.
    #[inline(always)]
    pub(crate) fn raise_whole(&mut self, mesh: &mut Mesh, ends: [VertexId; 2]) -> bool {
        // Up to this many triangles, filling a cavity changes no others.
        const BUDGET: usize = 20;
        match Stretch(ends).depart_quickly(mesh) {
            Some(Departure::Along(edge)) if mesh.ends(edge) == ends => mesh.set_wall(edge, true),
            Some(Departure::Across(edge))
                if self.dig(mesh, edge, ends[1], BUDGET)
                    && self.ends() == ends
                    && self.obstacle.is_none() =>
            {
                self.fill(mesh)
            }
            _ => return false,
        }
        true
    }

    /// Notes the triangles from the apex of `edge` towards `to`, as far as the next vertex.
    /// Gives up, returning false, after `budget` of them, or at the rim of a patch. The mesh is
    /// not changed.
    #[inline]
    pub(crate) fn dig(
        &mut self,
        mesh: &Mesh,
        mut edge: HalfEdgeId,
        to: VertexId,
        budget: usize,
    ) -> bool {
        let stretch = Stretch([mesh.origin(edge.previous()), to]);
        let [left, right] = &mut self.banks;
        left.restart(stretch.0[0]);
        right.restart(stretch.0[0]);
        left.extend(mesh, edge.next(), mesh.origin(edge.next()));
        right.extend(mesh, edge.previous(), mesh.origin(edge));
        self.faces.clear();
        self.faces.push(edge.triangle());
        self.obstacle = None;
        while self.faces.len() <= budget {
            if mesh.is_wall(edge) {
                self.obstacle = Some(edge);
            }
            let entry = mesh.twin(edge);
            let apex = mesh.origin(entry.previous());
            if apex == GHOST {
                return false;
            }
            self.faces.push(entry.triangle());
            let shores = [entry.previous(), entry.next()];
            let Step::Cross(next, side) = stretch.step(mesh, edge) else {
                (0..2).for_each(|bank| self.banks[bank].extend(mesh, shores[bank], apex));
                return true;
            };
            let bank = usize::from(side == Side::Right);
            self.banks[bank].extend(mesh, shores[bank], apex);
            edge = next;
        }
        false
    }

    /// The ends of the piece that was dug.
    #[inline]
    pub(crate) fn ends(&self) -> [VertexId; 2] {
        let vertices = &self.banks[0].vertices;
        [vertices[0], vertices[vertices.len() - 1]]
    }

    /// A wall that the piece crosses.
    pub(crate) fn obstacle(&self) -> Option<HalfEdgeId> {
        self.obstacle
    }

    /// Makes the piece a wall, and the triangles beside it constrained Delaunay.
    pub(crate) fn fill(&mut self, mesh: &mut Mesh) {
        if self.faces.len() == 2 {
            let diagonal = mesh.flip(self.banks[0].shores[0].inner.previous());
            return mesh.set_wall(diagonal, true);
        }
        // Seen from the other end, the right bank is a left bank.
        self.banks[1].vertices.reverse();
        self.banks[1].shores.reverse();
        for face in &self.faces {
            mesh.triangles[face.slot()][CORNERS] = [GHOST.0; 3];
        }
        for shore in self.banks.iter_mut().flat_map(|bank| &mut bank.shores) {
            let beyond = HalfEdgeId(shore.outer & !WALL).triangle();
            shore.juts = mesh.triangles[beyond.slot()][CORNERS] == [GHOST.0; 3];
        }
        let (left, right) = (self.fill_bank(mesh, 0), self.fill_bank(mesh, 1));
        mesh.link(left, right.0 | WALL);
        if !self.jutting.is_empty() {
            self.jutting.clear();
        }
        mesh.restore_delaunay(&mut self.doubtful);
    }

    /// Lays the triangles from the rim inwards, each turning two shores into one. Returns the last
    /// shore, which is the new half-edge along the segment.
    #[inline]
    fn fill_bank(&mut self, mesh: &mut Mesh, bank: usize) -> HalfEdgeId {
        let Bank { vertices, shores } = &mut self.banks[bank];
        let (triangles, is_delaunay) = self.triangulator.triangulate(mesh, vertices);
        let unused = self.faces.len() - triangles.len();
        for (&[start, end, apex], &face) in triangles.iter().rev().zip(&self.faces[unused..]) {
            let corners = [vertices[start], vertices[end], vertices[apex]];
            let [chord, late, early] = mesh.set_triangle(face, corners);
            for (edge, Shore { inner, outer, juts }) in
                [(early, shores[start]), (late, shores[apex])]
            {
                if !juts {
                    mesh.link(edge, outer);
                } else if let Some(twin) = self.jutting.insert(inner.0.min(outer & !WALL), edge) {
                    mesh.link(edge, twin.0 | outer & WALL);
                }
            }
            if !is_delaunay {
                self.doubtful.extend([late, early]);
            }
            shores[start] = Shore { inner: chord, outer: chord.0, juts: false };
        }
        self.faces.truncate(unused);
        shores[0].inner
    }
}
