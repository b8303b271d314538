//! Point location: jump to a landmark, then walk.

mod batch;
mod landmarks;
mod near;
mod nearest;
mod outside;
mod ranges;

pub(crate) use landmarks::Landmarks;
pub(crate) use near::is_near;

use crate::predicates::{Side, side};
use crate::random::Random;
use crate::{Cdt, Error, FaceId, HalfEdgeId, Mesh, Point, VertexId};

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
    /// O(log n) to reach a vertex nearby, then a walk: expected O(1) among well-shaped triangles,
    /// O(n) among long thin ones.
    pub fn locate(&self, point: impl Into<Point>) -> Result<Location, Error> {
        Ok(self.publish(self.find(point.into().checked(None)?)))
    }

    /// Finds where a point is by a walk from the point numbered `hint`, at a cost in step with the
    /// triangles between them.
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
        Ok(self.publish(self.mesh.walk(start, point.checked(None)?)))
    }

    pub(crate) fn find(&self, goal: Point) -> Spot {
        self.landmarks
            .near(&self.mesh, goal)
            .map_or(Spot::Empty, |start| self.mesh.walk(start, goal))
    }

    fn publish(&self, spot: Spot) -> Location {
        match spot {
            Spot::Vertex(vertex) => Location::Vertex(vertex),
            Spot::Edge(edge) => Location::Edge(edge),
            Spot::LeftOf(edge) => self.mesh.face(edge).map_or(Location::Outside, Location::Face),
            Spot::Past(_) | Spot::Empty => Location::Outside,
        }
    }
}

impl Mesh {
    #[inline]
    fn side_of(&self, edge: HalfEdgeId, point: Point) -> Side {
        let [from, to] = self.segment(edge);
        side(from, to, point)
    }

    pub(crate) fn walk(&self, start: VertexId, goal: Point) -> Spot {
        match self.spoke(start) {
            Some(spoke) => self.walk_from(self.finite_side(spoke.triangle()), goal),
            None => self.walk_line(start, goal),
        }
    }

    /// Starts at an edge that does not touch infinity.
    #[inline]
    fn walk_from(&self, mut edge: HalfEdgeId, goal: Point) -> Spot {
        let mut entry_side = self.side_of(edge, goal);
        if entry_side == Side::Right {
            (edge, entry_side) = (self.twin(edge), Side::Left);
        } else if entry_side == Side::On && self.apex(edge).is_none() {
            edge = self.twin(edge);
            if self.apex(edge).is_none() {
                return self.walk_line(self.origin(edge), goal);
            }
        }
        // Walls can trap a walk in a loop unless it tries the two exits in random order.
        let mut random = Random::default();
        'walk: while let Some(mut exits) = self.other_sides(edge) {
            exits.swap(0, random.below(2));
            let mut touched = (entry_side == Side::On).then_some(edge);
            for exit in exits {
                match self.side_of(exit, goal) {
                    Side::Right => {
                        (edge, entry_side) = (self.twin(exit), Side::Left);
                        continue 'walk;
                    }
                    Side::On => touched = Some(exit),
                    Side::Left => {}
                }
            }
            let Some(touched) = touched else { break };
            let end = self.ends(touched).into_iter().find(|&end| self.point(end) == goal);
            return end.map_or(Spot::Edge(touched), Spot::Vertex);
        }
        Spot::LeftOf(edge)
    }

    /// Walks a mesh that lies on one line with the goal.
    fn walk_line(&self, mut at: VertexId, goal: Point) -> Spot {
        while self.point(at) != goal {
            let rising = self.point(at) < goal;
            let ahead = |edge| self.segment(edge)[1];
            let onward = self.outgoing(at).find(|&edge| (self.point(at) < ahead(edge)) == rising);
            let Some(edge) = onward else { return Spot::Past(at) };
            if ahead(edge) != goal && (goal < ahead(edge)) == rising {
                return Spot::Edge(edge);
            }
            at = self.ends(edge)[1];
        }
        Spot::Vertex(at)
    }
}
