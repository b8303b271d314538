//! Advances a front of nearly equilateral triangles from the walls (Rebay, 1993).
//!
//! A triangle is *accepted* once its circle is small enough for the size. The front is the edges between
//! those, or the walls, and the others. A new vertex makes a triangle of the right size on such an edge.
//!
//! ```text
//!            c          c  the centre of the large triangle's circle
//!            :
//!            *          *  the new vertex: a size from p and q, but no farther than c
//!          /   \
//!   ------p-----q------ the front
//!         accepted
//! ```

use super::Refiner;
use super::stopping_rules::Scale;
use crate::Error;
use crate::queue::{Buckets, Task};
use crate::shape::{Shape, beside, distance, dot};
use cdt_core::predicates::twice_area;
use cdt_core::{FaceId, HalfEdgeId};

/// A triangle is accepted if the square of its circle's radius is under this, in sizes. An equilateral one has a third.
const ACCEPTED: f64 = 0.5;
/// A new vertex keeps so many sizes from all others.
const NEAREST: f64 = 0.6;
/// Where the input is finer than the size, a new triangle's sides are at most so many times its base.
const GROWTH: f64 = 1.3;

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    Accepted,
    /// It is too large, with this rank, and is not in the queue.
    Waiting(u16),
    Queued,
}

#[derive(Default)]
struct Front {
    /// By slot.
    states: Vec<State>,
    /// The largest triangles come first. One patch then grows far before it meets another, so there are few seams.
    queue: Buckets,
}

impl Front {
    #[inline]
    fn is_accepted(&self, face: FaceId) -> bool {
        self.states[face.slot()] == State::Accepted
    }
}

impl Refiner<'_> {
    pub(super) fn advance_front(&mut self) -> Result<(), Error> {
        let (mesh, mut front) = (self.cdt.mesh(), Front::default());
        let inside = mesh.faces().filter(|&face| self.regions.get(face).is_some());
        let mut faces = Vec::from_iter(inside.map(|face| (Shape::of(mesh, face).0, face)));
        faces.sort_unstable_by(|a, b| [a.0.p, a.0.q].partial_cmp(&[b.0.p, b.0.q]).expect("finite"));
        let faces = Vec::from_iter(faces.into_iter().map(|it| it.1));
        faces.iter().for_each(|&face| self.classify(&mut front, face));
        faces.iter().for_each(|&face| self.offer(&mut front, face));
        while let Some(task) = front.queue.pop().filter(|_| !self.is_spent()) {
            if !task.exists(self.cdt.mesh()) || front.is_accepted(task.face) {
                continue;
            }
            let Some(edge) = self.front_edge(&front, task.face) else {
                self.classify(&mut front, task.face);
                continue;
            };
            if !self.advance(edge, task.face)? {
                front.states[task.face.slot()] = State::Accepted;
                let mesh = self.cdt.mesh();
                for side in [edge].into_iter().chain(mesh.other_sides(edge).into_iter().flatten()) {
                    self.offer_beyond(&mut front, side);
                }
                continue;
            }
            self.zone.faces().iter().for_each(|&face| self.classify(&mut front, face));
            for &face in self.zone.faces() {
                if front.is_accepted(face) {
                    self.offer_beyond(&mut front, face.half_edges()[0]);
                } else {
                    self.offer(&mut front, face);
                }
            }
        }
        Ok(())
    }

    /// The square of the radius of a triangle's circle, in sizes.
    fn excess(&self, face: FaceId) -> f64 {
        let mesh = self.cdt.mesh();
        // From the least corner, so that rounding does not follow the layout in memory.
        let [a, b, c] = mesh.corners(face).map(|it| (mesh.point(it), self.sizes[mesh.index(it)]));
        let [a, b, c] = match (b.0 < a.0, c.0 < a.0, c.0 < b.0) {
            (false, false, _) => [a, b, c],
            (true, _, false) => [b, c, a],
            _ => [c, a, b],
        };
        let size = ((a.1 + b.1 + c.1) / 3.0).min(self.longest_in(Some(face)));
        let (ab, bc, ca) =
            (a.0.squared_distance(b.0), b.0.squared_distance(c.0), c.0.squared_distance(a.0));
        let area = twice_area(a.0, b.0, c.0);
        ab / area * (bc / area) * (ca / (4.0 * size * size))
    }

    #[inline]
    fn classify(&self, front: &mut Front, face: FaceId) {
        if face.slot() >= front.states.len() {
            front.states.resize(2 * self.cdt.mesh().face_slots(), State::Accepted);
        }
        front.states[face.slot()] = match self.excess(face) {
            excess if excess < ACCEPTED || self.slivers.holds(face) => State::Accepted,
            excess => State::Waiting(!(excess.to_bits() >> 51) as u16),
        };
    }

    /// Queues a triangle if it is at the front.
    #[inline]
    fn offer(&self, front: &mut Front, face: FaceId) {
        if let State::Waiting(rank) = front.states[face.slot()]
            && face.half_edges().into_iter().any(|side| self.is_on_front(front, side))
        {
            front.states[face.slot()] = State::Queued;
            front.queue.push(Task::new(self.cdt.mesh(), face), rank);
        }
    }

    #[inline]
    fn is_on_front(&self, front: &Front, side: HalfEdgeId) -> bool {
        let mesh = self.cdt.mesh();
        mesh.is_wall(side) || mesh.face(mesh.twin(side)).is_none_or(|it| front.is_accepted(it))
    }

    fn offer_beyond(&self, front: &mut Front, edge: HalfEdgeId) {
        let mesh = self.cdt.mesh();
        if let Some(beyond) = mesh.face(mesh.twin(edge)).filter(|_| !mesh.is_wall(edge)) {
            self.offer(front, beyond);
        }
    }

    /// The shortest of a triangle's sides that are on the front.
    fn front_edge(&self, front: &Front, face: FaceId) -> Option<HalfEdgeId> {
        let mesh = self.cdt.mesh();
        let rank = |side| (self.squared_length(side), mesh.segment(side)[0]);
        let sides = face.half_edges().into_iter().filter(|&side| self.is_on_front(front, side));
        sides.reduce(|a, b| if rank(b) < rank(a) { b } else { a })
    }

    /// Returns whether it added a vertex.
    fn advance(&mut self, edge: HalfEdgeId, face: FaceId) -> Result<bool, Error> {
        let mesh = self.cdt.mesh();
        let (Some(apex), Some(region)) = (mesh.apex(edge), self.regions.get(face)) else {
            return Ok(false);
        };
        let ([p, q], apex, most) =
            (mesh.segment(edge), mesh.point(apex), self.longest_in(Some(face)));
        let (length, [from, to]) = (distance(p, q), mesh.edge_indices(edge));
        let centre = dot(apex, p, q) / (2.0 * twice_area(p, q, apex));
        let place = |size: f64| {
            let side = (size.min(most) / length).min(GROWTH);
            let height = (side * side - 0.25).max(0.25).sqrt().min(centre);
            beside(p, q, [0.0, height])
        };
        let here = self.sizes[from].midpoint(self.sizes[to]);
        let size = here.midpoint(self.size(place(here)));
        let least = NEAREST * size.min(most).min(GROWTH * length);
        match self.try_point(place(size), edge) {
            Ok(trial) if trial.spacing > least * least => {
                self.insert(region, Scale::of_squared(trial.spacing))
            }
            _ => Ok(false),
        }
    }
}
