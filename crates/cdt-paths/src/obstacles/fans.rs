//! Free points, which break up fans of thin triangles.
//!
//! A long row of corners with open ground beside it makes a fan about some far vertex. An obstacle that came
//! there would take over the whole fan, and give it back when it went. So a fan that grows is split by points
//! that block nothing, each about as far from a part of the row as that part is long.

use super::world::World;
use crate::flat::is_frame;
use crate::plane::{Vector, distance};
use cdt_core::{Location, Point, VertexId};

/// A vertex with more edges than this has a fan.
const MOST_EDGES: usize = 48;
const SLANT: f64 = std::f64::consts::PI / 100.0;

impl World {
    /// Splits the fans about the points from the number `known` on, and about their neighbours.
    pub(super) fn break_fans(&mut self, known: usize) {
        let (mesh, mut pending) = (self.mesh(), Vec::new());
        for vertex in (known..self.cdt.index_count()).filter_map(|index| self.cdt.vertex(index)) {
            let (mut degree, neighbours) =
                (0, mesh.outgoing(vertex).map(|edge| mesh.ends(edge)[1]));
            pending
                .extend(neighbours.inspect(|_| degree += 1).filter(|&it| mesh.index(it) < known));
            pending.extend((degree > MOST_EDGES).then_some(vertex));
        }
        pending.sort_unstable();
        pending.dedup();
        while let Some(hub) = pending.pop().filter(|_| self.may_add_free_point()) {
            // It may be a crossing that rounding has taken away since.
            if !self.mesh().has_vertex(hub) || !self.has_fan(hub) {
                continue;
            }
            let degree = self.mesh().outgoing(hub).count();
            let Some(new) = self.point_for_fan(hub).and_then(|point| self.add_free_point(point))
            else {
                continue;
            };
            // Walls that meet at the hub make a fan that no point can split.
            let has_helped =
                self.mesh().has_vertex(hub) && 16 * self.mesh().outgoing(hub).count() < 15 * degree;
            pending.extend([hub, new].into_iter().filter(|_| has_helped));
        }
    }

    fn has_fan(&self, hub: VertexId) -> bool {
        let mesh = self.mesh();
        mesh.outgoing(hub).take(2 * MOST_EDGES).filter(|&edge| !mesh.is_wall(edge)).count()
            > MOST_EDGES
    }

    /// A point between a hub and the densest quarter of its rim.
    fn point_for_fan(&self, hub: VertexId) -> Option<Point> {
        let mesh = self.mesh();
        let rim = Vec::from_iter(
            mesh.outgoing(hub).map(|edge| mesh.segment(edge)[1]).filter(|&it| !is_frame(it)),
        );
        let (step, hub) = (rim.len() / 8, mesh.point(hub));
        let quarter = |first: usize| [0, 1, 2].map(|at| rim[(first + at) * step % rim.len()]);
        let length = |[a, b, c]: [Point; 3]| distance(a, b) + distance(b, c);
        let run @ [first, middle, last] =
            (0..8).map(quarter).min_by_key(|&run| length(run).to_bits())?;
        let along = Vector::new(first, last);
        let room = Vector::new(middle, hub).dot(along.right()) / along.length();
        let height = length(run).min(room.abs() / (2.0 + SLANT)).copysign(room);
        // An odd slant keeps it off the lattice that sides are often on.
        let point = along.right().plus(SLANT, along).from(middle, height / along.length());
        let is_on_open_ground = match self.cdt.locate(point).ok()? {
            Location::Face(_) => true,
            Location::Edge(edge) => !mesh.is_wall(edge),
            _ => false,
        };
        is_on_open_ground.then_some(point)
    }
}
