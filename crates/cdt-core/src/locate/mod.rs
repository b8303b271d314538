//! Point location: jump to a landmark, then walk. Where those walks prove long, an index takes over.

mod batch;
mod hierarchy;
mod landmarks;
mod near;
mod nearest;
mod on_demand;
mod outside;
mod ranges;
#[cfg(test)]
mod tests;
mod trapezoids;
mod walk;

pub(crate) use hierarchy::Hierarchy;
pub(crate) use landmarks::Landmarks;
pub(crate) use near::is_near;
pub(crate) use on_demand::OnDemand;
pub(crate) use trapezoids::Trapezoids;

use crate::{Cdt, Error, FaceId, HalfEdgeId, Point, VertexId};
use on_demand::FREE_STEPS;

/// A triangle's share in building the trapezoids, in steps of a walk.
const PRICE: usize = 2;

/// Where a point lies in a triangulation. [`Cdt::mesh`] turns the handles into the caller's numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Location {
    /// At a vertex.
    Vertex(VertexId),
    /// On an edge, between its ends. Between two triangles it is the half that leaves the lesser end,
    /// and beside one it is that triangle's.
    Edge(HalfEdgeId),
    /// Inside a triangle.
    Face(FaceId),
    /// Outside the hull.
    Outside,
}

/// A location, with what an insertion needs to know outside the hull.
pub(crate) enum Spot {
    Vertex(VertexId),
    Edge(HalfEdgeId),
    /// Strictly left of this half-edge: in its triangle, or outside the hull if that is a ghost.
    LeftOf(HalfEdgeId),
    /// On the line that holds all vertices, past this last one.
    Past(VertexId),
    Empty,
}

impl Cdt {
    /// Finds where a point lies.
    ///
    /// ```
    /// use cdt_core::{Cdt, Location};
    ///
    /// let cdt = Cdt::new(&[[0, 0], [4, 0], [0, 4]], &[])?;
    /// let Location::Edge(edge) = cdt.locate([2, 2])? else { panic!() };
    /// assert_eq!(cdt.mesh().edge_indices(edge), [1, 2]);
    /// assert_eq!(cdt.locate([3, 3])?, Location::Outside);
    /// # Ok::<(), cdt_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::CoordinateOutOfRange`].
    ///
    /// # Complexity
    /// Expected O(log n) among well-shaped triangles. Among long thin ones, once walks have proved long, it
    /// builds a small index: typically O(log n) again, amortized over the calls between two edits.
    pub fn locate(&self, point: impl Into<Point>) -> Result<Location, Error> {
        Ok(self.publish(self.find(point.into().checked(None)?)))
    }

    /// Finds where a point is by a walk from the point numbered `hint`, at a cost in step with the
    /// triangles between them. If those are many, it does as [`locate`](Self::locate) does.
    ///
    /// # Errors
    /// [`Error::CoordinateOutOfRange`] or [`Error::NoSuchPoint`].
    pub fn locate_near(&self, point: impl Into<Point>, hint: usize) -> Result<Location, Error> {
        self.locate_from(point.into(), self.existing_vertex(hint)?)
    }

    /// Does the same from a vertex.
    #[doc(hidden)]
    #[inline]
    pub fn locate_from(&self, point: Point, start: VertexId) -> Result<Location, Error> {
        Ok(self.publish(self.find_near(start, point.checked(None)?)))
    }

    #[inline]
    pub(crate) fn find(&self, goal: Point) -> Spot {
        self.find_counting(goal, &mut 0)
    }

    /// Starts with no `steps`, and counts them.
    fn find_counting(&self, goal: Point, steps: &mut usize) -> Spot {
        let mesh = &self.mesh;
        let start = match self.trapezoids.get().and_then(|it| it.near(mesh, goal, steps)) {
            Some(edge) => edge,
            None => {
                let Some(vertex) = self.landmarks.near(mesh, goal) else { return Spot::Empty };
                let Some(edge) = mesh.edge_beside(vertex) else {
                    return mesh.walk_line(vertex, goal);
                };
                edge
            }
        };
        let spot = mesh.walk(start, goal, steps, usize::MAX).expect("the walk has no limit");
        self.trapezoids.charge(*steps, PRICE * mesh.face_slots(), || Trapezoids::new(mesh));
        spot
    }

    /// Tries a short walk first.
    #[inline]
    pub(crate) fn find_near(&self, start: VertexId, goal: Point) -> Spot {
        self.mesh.edge_beside(start).map_or_else(|| self.find(goal), |it| self.find_from(it, goal))
    }

    #[inline]
    fn find_from(&self, start: HalfEdgeId, goal: Point) -> Spot {
        self.mesh.walk(start, goal, &mut 0, FREE_STEPS).unwrap_or_else(|| self.find(goal))
    }

    #[inline]
    fn publish(&self, spot: Spot) -> Location {
        let mesh = &self.mesh;
        match spot {
            Spot::Vertex(vertex) => Location::Vertex(vertex),
            Spot::Edge(edge) => Location::Edge(mesh.usual_half(edge)),
            Spot::LeftOf(edge) => mesh.face(edge).map_or(Location::Outside, Location::Face),
            Spot::Past(_) | Spot::Empty => Location::Outside,
        }
    }
}
