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

/// Where a point lies in a triangulation. [`Cdt::mesh`] turns the handles into the caller's numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Location {
    /// At a vertex.
    Vertex(VertexId),
    /// On an edge, between its ends.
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
    /// builds a small index: typically O(log n) again, amortized over the calls since the last edit.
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
        let start = match self.trapezoids.get().map(|trapezoids| trapezoids.near(mesh, goal, steps))
        {
            Some(Ok(edge)) => Ok(edge),
            Some(Err(vertex)) if mesh.has_vertex(vertex) => mesh.edge_beside(vertex).ok_or(vertex),
            _ => match self.landmarks.near(mesh, goal) {
                Some(vertex) => mesh.edge_beside(vertex).ok_or(vertex),
                None => return Spot::Empty,
            },
        };
        let spot = match start {
            Ok(edge) => mesh.walk(edge, goal, steps, usize::MAX).expect("the walk has no limit"),
            Err(lone) => mesh.walk_line(lone, goal),
        };
        self.trapezoids.charge(*steps, self.price_of_trapezoids(), || Trapezoids::new(mesh));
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

    /// Building them takes about as long as this many steps of a walk.
    #[inline]
    fn price_of_trapezoids(&self) -> usize {
        2 * self.mesh.face_slots()
    }

    /// Trapezoids outlast edits, until walks from them have wasted their price again.
    #[inline]
    pub(crate) fn drop_stale_indexes(&mut self) {
        let prices = 1 + usize::from(self.trapezoids.get().is_some());
        self.trapezoids.forget_beyond(prices * self.price_of_trapezoids());
        self.hierarchy.forget_beyond(0);
    }

    #[inline]
    fn publish(&self, spot: Spot) -> Location {
        let mesh = &self.mesh;
        match spot {
            Spot::Vertex(vertex) => Location::Vertex(vertex),
            // The half must not depend on where the walk began, since other threads decide that.
            Spot::Edge(edge) => {
                let ([from, to], twin) = (mesh.segment(edge), mesh.twin(edge));
                Location::Edge(if to < from && mesh.apex(twin).is_some() { twin } else { edge })
            }
            Spot::LeftOf(edge) => mesh.face(edge).map_or(Location::Outside, Location::Face),
            Spot::Past(_) | Spot::Empty => Location::Outside,
        }
    }
}
