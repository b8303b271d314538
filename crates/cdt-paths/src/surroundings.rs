//! The edges round a point, from the nearest outwards.

use crate::edge::Edge;
use crate::plane::distance_to_segment;
use cdt_core::{HalfEdgeId, Mesh, Point};
use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

/// Gives each side of each triangle that it enters, with its distance, and then goes on across that side.
/// A disk is convex, so no edge is missed that is nearer than the last one given.
pub(crate) struct Surroundings<'a> {
    mesh: &'a Mesh,
    point: Point,
    /// By the bits of the distance.
    queue: BinaryHeap<(Reverse<u64>, HalfEdgeId)>,
    entered: BTreeSet<usize>,
}

impl<'a> Surroundings<'a> {
    /// The triangle of `start` must touch the point.
    pub(crate) fn new(mesh: &'a Mesh, point: Point, start: Edge) -> Self {
        let mut surroundings =
            Self { mesh, point, queue: BinaryHeap::new(), entered: BTreeSet::new() };
        surroundings.enter(start.half(mesh));
        surroundings
    }

    fn enter(&mut self, entry: HalfEdgeId) {
        if let Some(face) = self.mesh.face(entry).filter(|face| self.entered.insert(face.slot())) {
            let distance = |half| distance_to_segment(self.point, self.mesh.segment(half));
            self.queue
                .extend(face.half_edges().map(|half| (Reverse(distance(half).to_bits()), half)));
        }
    }
}

impl Iterator for Surroundings<'_> {
    type Item = (f64, HalfEdgeId);

    fn next(&mut self) -> Option<Self::Item> {
        let (Reverse(distance), half) = self.queue.pop()?;
        self.enter(self.mesh.twin(half));
        Some((f64::from_bits(distance), half))
    }
}
