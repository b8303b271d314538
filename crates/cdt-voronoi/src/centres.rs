//! The corners of cells: the centres of the triangles' circles.

use cdt_core::predicates::{circumcentre, circumcentres};
use cdt_core::{FaceId, Mesh, Point, VertexId};

/// Those that a run of vertices is likely to need. Any other is found when it is asked for.
pub(crate) struct Centres<'a> {
    mesh: &'a Mesh,
    first: usize,
    known: Vec<Point>,
}

impl<'a> Centres<'a> {
    /// A mesh is built with two triangles to a vertex, and both are laid out along one curve.
    pub(crate) fn near(mesh: &'a Mesh, vertices: &[VertexId]) -> Self {
        let first = vertices.first().map_or(0, |vertex| vertex.slot());
        let [first, end] = [first, first + vertices.len()].map(|it| mesh.face_slots().min(2 * it));
        let mut known = vec![Point::default(); end - first];
        let positions = Vec::from_iter(mesh.faces_in(first..end).map(|face| face.slot() - first));
        let triangle = |position: usize| {
            let side = mesh.half_edge(4 * (first + position));
            let ([a, b], apex) = (mesh.segment(side), mesh.apex(side).expect("it is no ghost"));
            [a, b, mesh.point(apex)]
        };
        circumcentres(positions, triangle, &mut known);
        Self { mesh, first, known }
    }

    #[inline(always)]
    pub(crate) fn get(&self, face: FaceId) -> Point {
        let known = self.known.get(face.slot().wrapping_sub(self.first));
        known.copied().unwrap_or_else(|| centre(self.mesh, face))
    }
}

#[inline]
pub(crate) fn centre(mesh: &Mesh, face: FaceId) -> Point {
    let [a, b, c] = mesh.corners(face);
    circumcentre(mesh.point(a), mesh.point(b), mesh.point(c)).expect("no triangle is flat")
}
