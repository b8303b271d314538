//! The exact walk from triangle to triangle.

use super::Spot;
use crate::predicates::{Side, side};
use crate::random::Random;
use crate::{HalfEdgeId, Mesh, Point, VertexId};

impl Mesh {
    #[inline]
    pub(super) fn side_of(&self, edge: HalfEdgeId, point: Point) -> Side {
        let [from, to] = self.segment(edge);
        side(from, to, point)
    }

    /// An edge to start a walk from, unless the vertex is alone.
    #[inline]
    pub(super) fn edge_beside(&self, vertex: VertexId) -> Option<HalfEdgeId> {
        self.prefetch_around(vertex);
        self.spoke(vertex).map(|spoke| self.finite_side(spoke.triangle()))
    }

    /// Starts at an edge that does not touch infinity. Counts its `steps`, and gives up at a `limit`.
    #[inline]
    pub(super) fn walk(
        &self,
        mut edge: HalfEdgeId,
        goal: Point,
        steps: &mut usize,
        limit: usize,
    ) -> Option<Spot> {
        let mut entry_side = self.side_of(edge, goal);
        if entry_side == Side::Right {
            (edge, entry_side) = (self.twin(edge), Side::Left);
        } else if entry_side == Side::On && self.apex(edge).is_none() {
            edge = self.twin(edge);
            if self.apex(edge).is_none() {
                return Some(self.walk_line(self.origin(edge), goal));
            }
        }
        // Walls can trap a walk in a loop unless it tries the two exits in random order.
        let mut random = Random::default();
        'walk: while let Some(mut exits) = self.other_sides(edge) {
            *steps += 1;
            if *steps == limit {
                return None;
            }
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
            return Some(end.map_or(Spot::Edge(touched), Spot::Vertex));
        }
        Some(Spot::LeftOf(edge))
    }

    /// The half that leaves the lesser end, unless that is outside the hull. Which half a walk ends at depends
    /// on where it began, and so on what other threads have asked.
    #[inline]
    pub(super) fn usual_half(&self, edge: HalfEdgeId) -> HalfEdgeId {
        let ([from, to], twin) = (self.segment(edge), self.twin(edge));
        if to < from && self.apex(twin).is_some() { twin } else { edge }
    }

    /// The spot of a new point, with no trace of the walk that found it. Then even the order in which the
    /// triangles are stored follows from the edits alone.
    #[inline]
    pub(crate) fn usual_spot(&self, spot: Spot, point: Point) -> Spot {
        match spot {
            Spot::Edge(edge) => Spot::Edge(self.usual_half(edge)),
            Spot::LeftOf(edge) if self.apex(edge).is_some() => {
                Spot::LeftOf(edge.triangle().half_edges()[0])
            }
            Spot::LeftOf(mut side) => loop {
                // The first side of the hull that faces the point. It gets a triangle on each of them anyway.
                let before = self.twin(side.previous()).previous();
                if self.side_of(before, point) != Side::Left {
                    break Spot::LeftOf(side);
                }
                side = before;
            },
            other => other,
        }
    }

    /// Walks a mesh that lies on one line with the goal.
    pub(super) fn walk_line(&self, mut at: VertexId, goal: Point) -> Spot {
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
