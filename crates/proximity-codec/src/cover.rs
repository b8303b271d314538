//! Which triangles the faces cover, and which edges lie inside a face.

use crate::net::Net;
use cdt_core::{HalfEdgeId, Mesh};

pub(crate) const OPEN: u8 = 0;
pub(crate) const COUNTER_CLOCKWISE: u8 = 1;
pub(crate) const CLOCKWISE: u8 = 2;

#[derive(Default)]
pub(crate) struct Cover {
    /// By triangle: `OPEN`, or the winding of the face that covers it.
    pub(crate) windings: Vec<u8>,
    /// By half-edge: whether it is inside a face.
    pub(crate) joined: Vec<bool>,
}

impl Cover {
    pub(crate) fn new(net: &Net) -> Self {
        Self {
            windings: vec![OPEN; net.mesh().face_slots()],
            joined: vec![false; net.mesh().half_edge_slots()],
        }
    }

    pub(crate) fn set_joined(&mut self, mesh: &Mesh, edge: HalfEdgeId, joined: bool) {
        for half in [edge, mesh.twin(edge)] {
            self.joined[half.slot()] = joined;
        }
    }

    #[inline]
    pub(crate) fn winding_left_of(&self, mesh: &Mesh, edge: HalfEdgeId) -> u8 {
        mesh.face(edge).map_or(OPEN, |triangle| self.windings[triangle.slot()])
    }

    /// How many faces have this edge as a side.
    pub(crate) fn faces_beside(&self, mesh: &Mesh, edge: HalfEdgeId) -> usize {
        let is_side = |half: &HalfEdgeId| {
            !self.joined[half.slot()] && self.winding_left_of(mesh, *half) != OPEN
        };
        [edge, mesh.twin(edge)].into_iter().filter(is_side).count()
    }
}
