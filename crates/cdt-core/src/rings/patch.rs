//! The walls that an edit may change, and the rim of those that it must not.

use crate::bulk::reach;
use crate::constraints::Record;
use crate::locate::is_near;
use crate::predicates::{Side, line_intersection, segments_cross, side};
use crate::{Cdt, HalfEdgeId, Point, VertexId};
use alloc::collections::BTreeSet;
use alloc::vec::Vec;

/// A round of splitting moves a piece by one reach at most, and there are at most 64. So two constraints
/// whose pieces ever meet are within half as many reaches of each other, and of each other's pieces.
const REACHES: f64 = 256.0;

/// The distance within which rounding may bring something to a constraint with these ends.
#[inline]
pub(super) fn margin_of(ends: [Point; 2]) -> f64 {
    REACHES * reach(ends)
}

/// Walls are kept as records with no constraint.
#[derive(Default)]
pub(super) struct Patch {
    /// What counts as near.
    pub(super) margin: f64,
    /// The greatest margin of the constraints that are new or loose.
    pub(super) needed: f64,
    /// The walls to lay afresh.
    pub(super) loose: BTreeSet<Record>,
    /// The other walls that are near those. Each is a first piece of every constraint that covers it.
    pub(super) rim: BTreeSet<Record>,
    /// The slots of the vertices that are near what is loose or has changed.
    pub(super) vertices: BTreeSet<u32>,
    /// Loose walls whose surroundings have yet to be searched.
    pending: Vec<[VertexId; 2]>,
    /// Room for the edges that are near one segment.
    edges: Vec<HalfEdgeId>,
}

impl Patch {
    /// Loosens the walls near some segments, each from a vertex to a point.
    #[inline]
    pub(super) fn new(cdt: &Cdt, segments: &[(VertexId, Point)], margin: f64) -> Self {
        let own = |&(from, to): &(VertexId, Point)| [cdt.mesh.point(from), to];
        let needed =
            segments.iter().map(own).filter(|[a, b]| a != b).map(margin_of).fold(0.0, f64::max);
        let mut patch = Self { margin: margin.max(needed), needed, ..Self::default() };
        for &(from, to) in segments {
            let own @ [a, b] = [cdt.mesh.point(from), to];
            // A constraint that only shares an end with the segment gets no stop from it.
            let only_shares_end = |other: &Record| {
                let [p, q] = cdt.mesh.points_of(other.ends);
                own.contains(&p) && side(a, b, q) != Side::On
                    || own.contains(&q) && side(a, b, p) != Side::On
            };
            for wall in patch.walls_near(cdt, from, to) {
                match cdt.constraints.covering(wall).iter().all(only_shares_end) {
                    true => patch.add_to_rim(cdt, wall),
                    false => patch.loosen(cdt, wall),
                }
            }
        }
        patch
    }

    #[inline]
    pub(super) fn loosen(&mut self, cdt: &Cdt, wall: [VertexId; 2]) {
        self.rim.remove(&Record::new(wall, 0));
        if self.loose.insert(Record::new(wall, 0)) {
            self.pending.push(wall);
            for constraint in cdt.constraints.covering(wall) {
                self.needed = self.needed.max(margin_of(cdt.mesh.points_of(constraint.ends)));
            }
        }
    }

    /// Finds the rest of the rim.
    #[inline]
    pub(super) fn close(&mut self, cdt: &Cdt) {
        while let Some([from, to]) = self.pending.pop() {
            for wall in self.walls_near(cdt, from, cdt.mesh.point(to)) {
                self.add_to_rim(cdt, wall);
            }
        }
    }

    /// Later rounds only add stops. So a piece is a first piece if its constraint passes each of its ends
    /// just once, and as a first stop. Any other is loosened.
    #[inline]
    fn add_to_rim(&mut self, cdt: &Cdt, wall: [VertexId; 2]) {
        let is_first_piece = |&constraint: &Record| {
            let is_plain = |&end: &VertexId| {
                passes_once(cdt, constraint, end) && is_first_stop(cdt, constraint.ends, end)
            };
            !cdt.constraints.is_split(constraint.id) || wall.iter().all(is_plain)
        };
        let record = Record::new(wall, 0);
        if !self.loose.contains(&record)
            && self.rim.insert(record)
            && !cdt.constraints.covering(wall).iter().all(is_first_piece)
        {
            self.loosen(cdt, wall);
        }
    }

    #[inline]
    fn walls_near(&mut self, cdt: &Cdt, from: VertexId, to: Point) -> Vec<[VertexId; 2]> {
        let mut walls = Vec::new();
        self.vertices.insert(from.0);
        cdt.mesh.find_edges_near(from, to, self.margin, &mut self.edges);
        for &edge in &self.edges {
            let ends = cdt.mesh.ends(edge);
            for end in ends {
                if end != from
                    && is_near([cdt.mesh.point(from), to], cdt.mesh.point(end), self.margin)
                {
                    self.vertices.insert(end.0);
                }
            }
            walls.extend(cdt.mesh.is_wall(edge).then_some(ends));
        }
        walls
    }
}

#[inline]
fn passes_once(cdt: &Cdt, constraint: Record, vertex: VertexId) -> bool {
    let pieces = cdt
        .mesh
        .walls_at(vertex)
        .map(|wall| cdt.constraints.times(constraint.id, cdt.mesh.ends(wall)));
    pieces.sum::<u32>() == 2 - u32::from(constraint.ends.contains(&vertex))
}

/// Whether the first round of splitting leads a constraint through a vertex that is on its route.
#[inline]
fn is_first_stop(cdt: &Cdt, ends: [VertexId; 2], vertex: VertexId) -> bool {
    let (own @ [a, b], point) = (cdt.mesh.points_of(ends), cdt.mesh.point(vertex));
    let crosses_here = |other: &Record| {
        let other = cdt.mesh.points_of(other.ends);
        segments_cross(own, other) && line_intersection(own, other) == Some(point)
    };
    ends.contains(&vertex)
        || cdt.rings.is_bend(vertex)
        || !cdt.rings.is_crossing(vertex) && side(a, b, point) == Side::On
        || cdt.constraints_at(vertex).iter().any(crosses_here)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many walls an edit along a segment lays afresh.
    fn loose(cdt: &Cdt, from: Point, to: Point) -> usize {
        let from = cdt.vertex(cdt.nearest(from).unwrap().unwrap()).unwrap();
        let mut patch = Patch::new(cdt, &[(from, to)], cdt.rings.margin.unwrap());
        patch.close(cdt);
        patch.loose.len()
    }

    #[test]
    fn an_edit_stays_local_at_a_hub_along_a_road_and_after_a_huge_ring() {
        let (mut cdt, hub) = (Cdt::default(), Point::new(0.0, -50.0));
        let rim = |i: i32| Point::new(f64::from(i), -40.0);
        (0..100).for_each(|i| _ = cdt.insert_ring(&[hub, rim(i), rim(i + 1)]).unwrap());
        assert!(loose(&cdt, hub, rim(50)) < 10);

        // Rounding puts the corners of the houses a hair to either side of the road.
        let turned = |[x, y]: [f64; 2]| Point::new(0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y);
        cdt.insert_ring(&[[0.0, 0.0], [301.0, 0.0], [0.0, -1.0]].map(turned)).unwrap();
        for x in (0..100).map(|i| 3.0 * f64::from(i) + 0.7) {
            cdt.insert_ring(&[[x, 0.0], [x + 1.1, 0.0], [x, 1.0]].map(turned)).unwrap();
        }
        let huge =
            cdt.insert_ring(&[[1e15, 0.0], [2e15, 1e15], [2e15, 0.0], [1e15, 1e15]]).unwrap();
        cdt.remove_ring(huge).unwrap();
        (0..9).for_each(|i| _ = cdt.insert_ring(&[[-9, i]]).unwrap());
        assert!(loose(&cdt, turned([150.7, 0.0]), turned([151.8, 0.0])) < 20);
    }
}
