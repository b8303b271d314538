//! Follows a segment through the mesh, and makes room for it.

mod cavity;
mod polygon;

pub(crate) use cavity::Cavity;

use crate::mesh::GHOST;
use crate::predicates::{Side, side};
use crate::{HalfEdgeId, Mesh, Point, VertexId};
use core::hint::select_unpredictable;

/// Few vertices have more neighbours than this.
const QUICK_TURNS: usize = 16;

/// How a segment leaves a vertex.
#[derive(Clone, Copy)]
pub(crate) enum Departure {
    /// Along this half-edge.
    Along(HalfEdgeId),
    /// Across this one, which faces the vertex and runs from the segment's right to its left.
    Across(HalfEdgeId),
}

/// What a segment meets after it crosses an edge.
pub(crate) enum Step {
    /// A vertex on the segment.
    Arrive(VertexId),
    /// Another edge. The side says where the vertex that it passes lies.
    Cross(HalfEdgeId, Side),
}

/// What came of trying to make a wall of the next piece of a segment.
pub(crate) enum Raised {
    Wall([VertexId; 2]),
    /// The piece crosses this wall, so the mesh is unchanged.
    Blocked([VertexId; 2], HalfEdgeId),
    /// It crosses more triangles than were allowed, so nothing has changed.
    TooLong,
}

/// The part of a segment that is still to be followed.
pub(crate) struct Stretch(pub(crate) [VertexId; 2]);

impl Stretch {
    /// How the stretch leaves its first end, unless nothing is left of it. Looks round both ends
    /// in turn and may exchange them, so a vertex of high degree costs nothing extra.
    #[inline]
    pub(crate) fn depart(&mut self, mesh: &Mesh) -> Option<Departure> {
        if self.0[0] == self.0[1] {
            return None;
        }
        if let Some(departure) = self.depart_quickly(mesh) {
            return Some(departure);
        }
        let (mut spoke, mut other_spoke) = (mesh.spoke(self.0[0])?, None);
        loop {
            for _ in 0..12 {
                if let Some(departure) = self.depart_beside(mesh, spoke) {
                    return Some(departure);
                }
                spoke = mesh.turn(spoke);
            }
            self.0.swap(0, 1);
            spoke = other_spoke.replace(spoke).or(mesh.spoke(self.0[0]))?;
        }
    }

    /// The departure from the first end, if it is among a few spokes and rounding does not hide
    /// it. The search has only one branch to guess, and then its find is checked exactly.
    #[inline(always)]
    pub(crate) fn depart_quickly(&self, mesh: &Mesh) -> Option<Departure> {
        let (from, to) = (mesh.point(self.0[0]), mesh.point(self.0[1]));
        let leftness = |vertex: VertexId| {
            let p = mesh.points.get(vertex.slot()).unwrap_or(&Point::NOWHERE);
            (to.x - from.x) * (p.y - from.y) - (to.y - from.y) * (p.x - from.x)
        };
        let mut spoke = mesh.spoke(self.0[0])?;
        let mut right = mesh.origin(spoke.next());
        let mut is_right = leftness(right) < 0.0;
        for _ in 0..QUICK_TURNS {
            let left = mesh.origin(spoke.previous());
            let leftness = leftness(left);
            if (right == self.0[1]) | is_right & (leftness > 0.0) {
                return self.depart_beside(mesh, spoke);
            }
            (spoke, right, is_right) = (mesh.turn(spoke), left, leftness < 0.0);
        }
        None
    }

    /// The departure along `spoke` or through the triangle on its left, if it is there.
    #[inline(always)]
    fn depart_beside(&self, mesh: &Mesh, spoke: HalfEdgeId) -> Option<Departure> {
        let (right, left) = (mesh.origin(spoke.next()), mesh.origin(spoke.previous()));
        if right == self.0[1] {
            return Some(Departure::Along(spoke));
        }
        if right == GHOST || left == self.0[1] {
            return None;
        }
        let (from, to, right) = (mesh.point(self.0[0]), mesh.point(self.0[1]), mesh.point(right));
        match side(from, to, right) {
            Side::On if (from < right) == (from < to) => Some(Departure::Along(spoke)),
            Side::Right if left != GHOST && side(from, to, mesh.point(left)) == Side::Left => {
                Some(Departure::Across(spoke.next()))
            }
            _ => None,
        }
    }

    /// What comes after the crossing of `edge`.
    #[inline]
    pub(crate) fn step(&self, mesh: &Mesh, edge: HalfEdgeId) -> Step {
        let entry = mesh.twin(edge);
        let apex = mesh.origin(entry.previous());
        if apex == self.0[1] {
            return Step::Arrive(apex);
        }
        match side(mesh.point(self.0[0]), mesh.point(self.0[1]), mesh.point(apex)) {
            Side::On => Step::Arrive(apex),
            side => {
                let next = select_unpredictable(side == Side::Left, entry.next(), entry.previous());
                Step::Cross(next, side)
            }
        }
    }

    /// Makes a wall of the piece up to the next vertex, and moves on. None if nothing is left.
    #[inline(always)]
    pub(crate) fn raise(
        &mut self,
        mesh: &mut Mesh,
        cavity: &mut Cavity,
        budget: usize,
    ) -> Option<Raised> {
        let (piece, obstacle) = match self.depart(mesh)? {
            Departure::Along(edge) => {
                mesh.set_wall(edge, true);
                (mesh.ends(edge), None)
            }
            Departure::Across(edge) => {
                if !cavity.dig(mesh, edge, self.0[1], budget) {
                    return Some(Raised::TooLong);
                }
                let found = (cavity.ends(), cavity.obstacle());
                if found.1.is_none() {
                    cavity.fill(mesh);
                }
                found
            }
        };
        debug_assert_eq!(piece[0], self.0[0], "a piece starts where the last one ended");
        self.0[0] = piece[1];
        Some(obstacle.map_or(Raised::Wall(piece), |wall| Raised::Blocked(piece, wall)))
    }

    /// Moves one end on to the next vertex of the segment, or returns the wall in the way.
    pub(crate) fn advance(&mut self, mesh: &Mesh) -> Result<(), HalfEdgeId> {
        self.0[0] = match self.depart(mesh) {
            None => return Ok(()),
            Some(Departure::Along(edge)) => mesh.origin(edge.next()),
            Some(Departure::Across(mut edge)) => loop {
                if mesh.is_wall(edge) {
                    return Err(edge);
                }
                match self.step(mesh, edge) {
                    Step::Arrive(vertex) => break vertex,
                    Step::Cross(next, _) => edge = next,
                }
            },
        };
        Ok(())
    }
}

impl Mesh {
    /// The half-edge from one vertex to another, if they are neighbours. O(the lesser degree).
    pub fn find_edge(&self, from: VertexId, to: VertexId) -> Option<HalfEdgeId> {
        // Most vertices have few neighbours, and looking through those reads no coordinates.
        let near = self.all_outgoing(from).take(12).find(|edge| self.origin(edge.next()) == to);
        match near.map(Departure::Along).or_else(|| Stretch([from, to]).depart(self))? {
            Departure::Along(edge) if self.ends(edge) == [from, to] => Some(edge),
            Departure::Along(edge) if self.ends(edge) == [to, from] => Some(self.twin(edge)),
            _ => None,
        }
    }

    /// Whether two distinct vertices have neither a wall nor a vertex between them.
    /// O(the lesser degree + the edges crossed).
    pub fn sees(&self, a: VertexId, b: VertexId) -> bool {
        let mut rest = Stretch([a, b]);
        a != b && rest.advance(self).is_ok() && rest.0[0] == rest.0[1]
    }

    /// A wall that the segment between two vertices crosses.
    pub(crate) fn obstacle(&self, ends: [VertexId; 2]) -> Option<HalfEdgeId> {
        let mut rest = Stretch(ends);
        while rest.0[0] != rest.0[1] {
            if let Err(wall) = rest.advance(self) {
                return Some(wall);
            }
        }
        None
    }
}
