//! What is refined: a plane graph and its inside, as they were given or as they have been redrawn.

use super::inside::Inside;
use crate::{Plane, PlaneGraph};
use cdt_core::{FaceId, HalfEdgeId};
use std::borrow::Cow;

pub(super) struct Ground<'a> {
    pub(super) graph: Cow<'a, PlaneGraph>,
    pub(super) inside: Inside,
    /// The plane of the input's files.
    pub(super) plane: Plane,
    /// Once it is redrawn, the input's point for each of its first points. The others are new.
    pub(super) kept: Option<Vec<usize>>,
}

impl Ground<'_> {
    /// The region on the left of a half-edge.
    pub(super) fn region(&self, half: HalfEdgeId) -> Option<usize> {
        self.inside.regions.get(self.graph.cdt.mesh().face(half)?)
    }

    pub(super) fn faces(&self) -> impl Iterator<Item = FaceId> {
        self.graph.cdt.mesh().faces().filter(|&face| self.inside.regions.get(face).is_some())
    }

    /// Whether a half-edge has the inside on its left alone.
    pub(super) fn is_on_outline(&self, half: HalfEdgeId) -> bool {
        self.region(half).is_some() && self.region(self.graph.cdt.mesh().twin(half)).is_none()
    }

    pub(super) fn outline(&self) -> impl Iterator<Item = HalfEdgeId> {
        self.faces().flat_map(FaceId::half_edges).filter(|&side| self.is_on_outline(side))
    }

    /// The input's edges that cover an edge.
    pub(super) fn sources(&self, edge: HalfEdgeId) -> Vec<usize> {
        let mesh = self.graph.cdt.mesh();
        if mesh.is_wall(edge) { self.graph.sources(mesh.edge_indices(edge)) } else { Vec::new() }
    }

    pub(super) fn marker(&self, edge: HalfEdgeId) -> f64 {
        self.graph.input.edge_marker(self.sources(edge)).unwrap_or(0.0)
    }

    pub(super) fn is_open(&self, edge: HalfEdgeId) -> bool {
        self.graph.input.sites.is_open(self.marker(edge))
    }

    /// By number, whether a point is a corner of a triangle of the inside.
    pub(super) fn used_points(&self) -> Vec<bool> {
        let (mesh, mut is_used) =
            (self.graph.cdt.mesh(), vec![false; self.graph.cdt.index_count()]);
        self.faces().flat_map(|it| mesh.corners(it)).for_each(|it| is_used[mesh.index(it)] = true);
        is_used
    }
}
