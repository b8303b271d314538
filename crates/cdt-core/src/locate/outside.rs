//! The part of the hull that is nearest to a point outside it.

use super::Spot;
use crate::predicates::{Side, in_disk};
use crate::{Cdt, HalfEdgeId, Point};

impl Cdt {
    /// The side of the hull that is nearest to a point outside it, twice; or the two sides that meet at the nearest
    /// vertex. They run clockwise. None if the point is inside, or there is no edge.
    ///
    /// The point must be in range. It walks along the hull, from the `hint` if that faces the point.
    #[doc(hidden)]
    #[inline]
    pub fn nearest_sides(&self, point: Point, hint: Option<HalfEdgeId>) -> Option<[HalfEdgeId; 2]> {
        let mesh = &self.mesh;
        let faces = |&side: &HalfEdgeId| mesh.side_of(side, point) == Side::Left;
        let mut side = hint.filter(faces).or_else(|| match self.find(point) {
            Spot::LeftOf(edge) => Some(edge).filter(|&edge| mesh.apex(edge).is_none()),
            Spot::Past(end) => mesh.outgoing(end).next(),
            _ => None,
        })?;
        // Whether the foot of the point on a side's line is at one of its ends, or beyond that.
        let is_past = |side: HalfEdgeId, end: usize| {
            let ends = mesh.segment(side);
            in_disk(ends[1 - end], point, ends[end])
        };
        // Each step leads nearer, since the hull is convex.
        let end = usize::from(is_past(side, 1));
        while is_past(side, end) {
            let next = match end {
                0 => mesh.twin(side.previous()).previous(),
                _ => mesh.twin(side.next()).next(),
            };
            if is_past(next, 1 - end) {
                return Some(if end == 1 { [side, next] } else { [next, side] });
            }
            side = next;
        }
        Some([side; 2])
    }
}
