//! The mesh while it is being made.

use crate::Error;
use crate::ground::{Corners, Ground, Sample};
use crate::linework::{self, Linework};
use cdt_core::{Cdt, FaceId, HalfEdgeId, VertexId};

pub(crate) struct Draft<'a> {
    pub(crate) ground: &'a dyn Ground,
    pub(crate) max_error: f64,
    pub(crate) cdt: Cdt,
    /// By the slot of each vertex.
    samples: Vec<Sample>,
    /// The points with lesser numbers are those of the linework, and stay.
    pub(crate) fixed: usize,
    /// The constraints with lesser numbers are the outline's, and the others are break lines.
    outline: usize,
}

impl<'a> Draft<'a> {
    /// Triangulates the outline and the walls alone.
    pub(crate) fn new(
        ground: &'a dyn Ground,
        lines: &Linework,
        max_error: f64,
    ) -> Result<Self, Error> {
        let cdt = lines.triangulate()?;
        let mesh = cdt.mesh();
        let mut samples = vec![Sample::default(); mesh.vertex_slots()];
        let places = Vec::from_iter(mesh.vertices().map(|vertex| mesh.point(vertex)));
        for (vertex, sample) in mesh.vertices().zip(ground.samples_at(&places)?) {
            samples[vertex.slot()] = sample;
        }
        Ok(Self {
            ground,
            max_error,
            samples,
            fixed: cdt.index_count(),
            outline: lines.outline.len(),
            cdt,
        })
    }

    #[inline(always)]
    pub(crate) fn sample(&self, vertex: VertexId) -> &Sample {
        &self.samples[vertex.slot()]
    }

    #[inline(always)]
    pub(crate) fn corners(&self, face: FaceId) -> Corners<'_> {
        let [a, b, c] = self.cdt.mesh().corners(face);
        [self.sample(a), self.sample(b), self.sample(c)]
    }

    #[inline]
    pub(crate) fn set_sample(&mut self, vertex: VertexId, sample: Sample) {
        match self.samples.get_mut(vertex.slot()) {
            Some(old) => *old = sample,
            None => self.samples.push(sample),
        }
    }

    /// By the slot of each vertex.
    pub(crate) fn into_samples(self) -> Vec<Sample> {
        self.samples
    }

    pub(crate) fn is_outline(&self, edge: HalfEdgeId) -> bool {
        linework::is_outline(&self.cdt, self.outline, edge)
    }

    pub(crate) fn is_break_line(&self, edge: HalfEdgeId) -> bool {
        linework::is_break_line(&self.cdt, self.outline, edge)
    }

    /// By the slot of each triangle, whether it is inside the outline.
    pub(crate) fn inside(&self) -> Vec<bool> {
        linework::inside(&self.cdt, self.outline)
    }
}
