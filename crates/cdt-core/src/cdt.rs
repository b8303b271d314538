use crate::constraints::Constraints;
use crate::locate::{Hierarchy, Landmarks, OnDemand, Trapezoids};
use crate::numbers::Numbers;
use crate::revision::Revision;
use crate::rings::Rings;
use crate::segment::Cavity;
use crate::{Error, HalfEdgeId, Mesh, Point, VertexId};
use alloc::vec::Vec;

/// A constrained Delaunay triangulation.
///
/// Points and constraints are numbered by their positions in the input. Those added later take
/// the next numbers, and only [`compact`](Self::compact) uses a number again. Where points repeat, any of their numbers
/// is accepted and the first is reported. Iterators go in no particular order unless they say so.
#[derive(Clone, Debug, Default)]
pub struct Cdt {
    pub(crate) mesh: Mesh,
    pub(crate) numbers: Numbers,
    /// Slots of removed vertices, to be used again.
    pub(crate) vacant: Vec<VertexId>,
    pub(crate) constraints: Constraints,
    pub(crate) landmarks: Landmarks,
    pub(crate) trapezoids: OnDemand<Trapezoids>,
    pub(crate) hierarchy: OnDemand<Hierarchy>,
    pub(crate) cavity: Cavity,
    /// Edges that an edit has yet to check.
    pub(crate) doubtful: Vec<HalfEdgeId>,
    pub(crate) rings: Rings,
    pub(crate) revision: Revision,
}

impl Cdt {
    #[inline(always)]
    pub(crate) fn assemble(mesh: Mesh, vertices: Vec<u32>, constraints: Constraints) -> Self {
        // To fill in a default would build and drop the fields that are given, which shows on a few points.
        Self {
            landmarks: Landmarks::new(&mesh.points, &mesh.indices),
            mesh,
            numbers: Numbers::new(vertices),
            vacant: Vec::new(),
            constraints,
            trapezoids: OnDemand::default(),
            hierarchy: OnDemand::default(),
            cavity: Cavity::default(),
            doubtful: Vec::new(),
            rings: Rings::default(),
            revision: Revision::default(),
        }
    }

    /// Every edit calls this.
    #[inline]
    pub(crate) fn note_edit(&mut self) {
        self.revision.advance();
        self.trapezoids.outdate();
        self.hierarchy.forget();
    }

    /// The half-edge mesh. O(1).
    #[inline]
    pub fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    /// A number that grows with every edit. While it stays the same, handles stay valid. O(1).
    pub fn revision(&self) -> u64 {
        self.revision.edits()
    }

    /// The number of distinct points. O(1).
    pub fn vertex_count(&self) -> usize {
        self.mesh.vertex_slots() - self.vacant.len()
    }

    /// How many numbers points have taken, repeated and removed points included. O(1).
    pub fn index_count(&self) -> usize {
        self.numbers.count()
    }

    /// The vertex that stands for a point, unless there is no such point or it was removed. O(1),
    /// or O(log n) for an old point once most points have been removed.
    #[inline]
    pub fn vertex(&self, index: usize) -> Option<VertexId> {
        self.numbers.vertex(&self.mesh, index)
    }

    pub(crate) fn existing_vertex(&self, index: usize) -> Result<VertexId, Error> {
        self.vertex(index).ok_or(Error::NoSuchPoint(index))
    }

    pub(crate) fn existing_ends(&self, [a, b]: [usize; 2]) -> Result<[VertexId; 2], Error> {
        for index in [a, b] {
            self.numbers
                .likely_vertex(index)
                .into_iter()
                .for_each(|it| self.mesh.prefetch_around(it));
        }
        Ok([self.existing_vertex(a)?, self.existing_vertex(b)?])
    }

    /// Where a point is, unless there is no such point or it was removed. Costs [`vertex`](Self::vertex).
    #[inline]
    pub fn point(&self, index: usize) -> Option<Point> {
        self.vertex(index).map(|vertex| self.mesh.point(vertex))
    }

    /// Has repeated points reported by other numbers than their first. There is one for each point from 0 on,
    /// which is that of a point at the same place.
    #[doc(hidden)]
    #[inline]
    pub fn report_as(&mut self, numbers: impl Iterator<Item = usize>) {
        let later = Vec::from_iter(numbers.enumerate().filter(|(index, number)| index < number));
        for &(_, number) in &later {
            if let Some(vertex) = self.vertex(number) {
                self.mesh.indices[vertex.slot()] = number as u32;
            }
        }
        self.numbers.reported_later = later;
        self.hierarchy.forget();
    }

    /// Every triangle, counter-clockwise. O(n).
    pub fn triangles(&self) -> impl Iterator<Item = [usize; 3]> + '_ {
        self.mesh.faces().map(|face| self.mesh.corners(face).map(|corner| self.mesh.index(corner)))
    }

    /// Every edge, with the lesser number first. O(n).
    pub fn edges(&self) -> impl Iterator<Item = [usize; 2]> + '_ {
        self.mesh.edges().map(|edge| self.mesh.edge_indices(edge))
    }

    /// The edges that constraints cover, with the lesser number first. O(n).
    pub fn walls(&self) -> impl Iterator<Item = [usize; 2]> + '_ {
        self.mesh.walls().map(|edge| self.mesh.edge_indices(edge))
    }

    /// The neighbours of a point, counter-clockwise; none if there is no such point. O(degree).
    pub fn neighbours(&self, index: usize) -> impl Iterator<Item = usize> + '_ {
        let spokes = self.vertex(index).into_iter().flat_map(|vertex| self.mesh.outgoing(vertex));
        spokes.map(|edge| self.mesh.index(self.mesh.ends(edge)[1]))
    }

    /// The points on the convex hull, each once, counter-clockwise from the least. O(n).
    ///
    /// ```
    /// let cdt = cdt_core::Cdt::new(&[[0, 4], [1, 1], [4, 0], [0, 0]], &[])?;
    /// assert_eq!(cdt.hull(), [3, 2, 0]);
    /// # Ok::<(), cdt_core::Error>(())
    /// ```
    #[inline]
    pub fn hull(&self) -> Vec<usize> {
        let mut hull: Vec<_> = self.mesh.hull().map(|edge| self.mesh.origin(edge)).collect();
        if hull.is_empty() {
            hull.extend(self.lone_vertex());
        } else if self.mesh.is_flat() {
            hull.truncate(self.vertex_count());
        }
        hull.into_iter().map(|vertex| self.mesh.index(vertex)).collect()
    }

    /// The vertex, if there is only one.
    #[inline]
    pub(crate) fn lone_vertex(&self) -> Option<VertexId> {
        (self.vertex_count() == 1).then(|| self.landmarks.near(&self.mesh, Point::default()))?
    }

    /// The constraints that cover an edge, in ascending order; none unless it is a wall.
    /// O(log n) for each.
    ///
    /// ```
    /// let cdt = cdt_core::Cdt::new(&[[0, 0], [1, 0], [2, 0]], &[[0, 2], [1, 2]])?;
    /// assert_eq!((cdt.sources([0, 1]), cdt.sources([1, 2])), (vec![0], vec![0, 1]));
    /// # Ok::<(), cdt_core::Error>(())
    /// ```
    #[inline]
    pub fn sources(&self, [a, b]: [usize; 2]) -> Vec<usize> {
        let Some((a, b)) = self.vertex(a).zip(self.vertex(b)) else { return Vec::new() };
        let mut sources: Vec<_> = self.constraints.sources([a, b]).map(|id| id as usize).collect();
        crate::sort::ascending(&mut sources);
        sources.dedup();
        sources
    }
}
