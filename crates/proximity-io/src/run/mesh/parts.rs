//! The parts into which some edges cut a triangulation.

use cdt_core::predicates::twice_area;
use cdt_core::{FaceId, HalfEdgeId, Mesh};

pub(super) struct Parts {
    /// By slot.
    of_face: Vec<usize>,
    pub(super) all: Vec<Part>,
}

pub(super) struct Part {
    pub(super) faces: Vec<FaceId>,
    /// Whether no way leads out of it past the hull.
    pub(super) is_enclosed: bool,
}

impl Parts {
    pub(super) fn new(mesh: &Mesh, is_border: impl Fn(HalfEdgeId) -> bool) -> Self {
        let mut parts = Self { of_face: vec![usize::MAX; mesh.face_slots()], all: Vec::new() };
        for start in mesh.faces() {
            if parts.of_face[start.slot()] != usize::MAX {
                continue;
            }
            parts.of_face[start.slot()] = parts.all.len();
            let (mut part, mut next) = (Part { faces: vec![start], is_enclosed: true }, 0);
            while let Some(&face) = part.faces.get(next) {
                for side in face.half_edges().into_iter().filter(|&side| !is_border(side)) {
                    match mesh.face(mesh.twin(side)) {
                        Some(beyond) if parts.of_face[beyond.slot()] == usize::MAX => {
                            parts.of_face[beyond.slot()] = parts.all.len();
                            part.faces.push(beyond);
                        }
                        Some(_) => {}
                        None => part.is_enclosed = false,
                    }
                }
                next += 1;
            }
            parts.all.push(part);
        }
        parts
    }

    /// The position of a triangle's part.
    pub(super) fn of(&self, face: FaceId) -> usize {
        self.of_face[face.slot()]
    }
}

/// The area of some triangles, which does not depend on their order.
pub(super) fn area(mesh: &Mesh, faces: &[FaceId]) -> f64 {
    let one = |&face: &FaceId| {
        let mut corners = mesh.corners(face).map(|corner| mesh.point(corner));
        corners.sort_by(|a, b| a.partial_cmp(b).expect("points are finite"));
        twice_area(corners[0], corners[1], corners[2]).abs() / 2.0
    };
    crate::run::sum(faces.iter().map(one).collect())
}
