//! Sibson's weights. Where an estimate is in doubt, they are found with no subtraction, so that
//! slivers cost no accuracy.
//!
//! A query q takes a convex piece of each neighbour p's cell. Its corners are the centres of two
//! new triangles, and between them those of the old triangles at p that q replaces. The piece is
//! cut into a fan from the first new centre, g:
//!
//! ```text
//!          c ------- c          Each side but g–h lies on the bisector of p and a neighbour r.
//!         /     _.-'  \         Its length, and its distance from g, are each the *power* of a
//!        /  _.-'       \        point about a circle, divided by |pr| or by an area; and both
//!       g ------------- h       of those are known to full accuracy.
//! ```
//!
//! This needs only that the edges inside the query's conflict zone are Delaunay, so it holds among walls too.

use crate::estimate::estimate;
use crate::interpolation::{Method, Scratch, least};
use crate::{Linear, Voronoi};
use cdt_core::predicates::{power, twice_area};
use cdt_core::{Cdt, HalfEdgeId, Location, Mesh, Point, VertexId};

impl Method for Voronoi<'_> {
    fn cdt(&self) -> &Cdt {
        &self.plain
    }

    fn index_count(&self) -> usize {
        self.input.index_count()
    }

    #[inline]
    fn number(&self, vertex: VertexId) -> usize {
        Voronoi::number(self, vertex)
    }

    fn weigh(&self, at: Point, location: Location, scratch: &mut Scratch) {
        weigh(&self.plain, at, location, scratch);
    }
}

#[inline]
pub(crate) fn weigh(cdt: &Cdt, at: Point, location: Location, scratch: &mut Scratch) {
    let mesh = cdt.mesh();
    let start = match location {
        Location::Face(face) => Some(face.half_edges()[0]),
        Location::Edge(edge) => Some(edge),
        _ => None,
    };
    scratch.weights.clear();
    if start.is_some_and(|start| scratch.zone.find(cdt, at, start).is_ok()) {
        let Scratch { zone, weights, estimates, .. } = scratch;
        let rim = zone.rim();
        // Among sites on a circle, one query can have them all as neighbours.
        if rim.len() > 64 {
            cdt_core::progress::poll();
        }
        estimate(mesh, at, rim, estimates);
        // From the least vertex on, so that their sum does not depend on the order of the input.
        let first = least(mesh, rim.iter().map(|&edge| mesh.ends(edge)[0]));
        let wrapped = |i: usize| if i < rim.len() { i } else { i - rim.len() };
        weights.extend((first..first + rim.len()).map(wrapped).map(|i| {
            let edges = [rim[wrapped(i + rim.len() - 1)], rim[i]];
            let area = estimates[i].sure().unwrap_or_else(|| taken_area(mesh, at, edges));
            (mesh.ends(rim[i])[0], area)
        }));
        scratch.normalize();
    }
    // On the hull or a wall the weights are the linear ones, in the limit. Those serve too if areas overflow.
    if scratch.weights.is_empty() {
        Linear::new(cdt).weigh(at, location, scratch);
    }
}

/// Eight times the area that `q` takes from the cell of the vertex between two edges of its rim.
#[inline(never)]
fn taken_area(mesh: &Mesh, q: Point, [before, after]: [HalfEdgeId; 2]) -> f64 {
    let ([last, p], [_, first]) = (mesh.segment(before), mesh.segment(after));
    let (mut spoke, mut from, mut area) = (after, first, 0.0);
    // Counter-clockwise about p, through the old triangles (p, from, to).
    loop {
        let (Some(to), Some([_, back])) = (mesh.apex(spoke), mesh.other_sides(spoke)) else {
            unreachable!("the zone is inside the hull")
        };
        let (to, is_last) = (mesh.point(to), back == before);
        spoke = mesh.twin(back);
        let length = match mesh.apex(spoke).filter(|_| !is_last).map(|it| mesh.point(it)) {
            Some(next) => power([p, from, to], next) / twice_area(p, to, next),
            None => -power([p, from, to], q) / twice_area(q, last, p),
        };
        area += length * power([q, p, first], to);
        if is_last {
            return area;
        }
        from = to;
    }
}
