//! Leads an edge through the points that are too close to it.
//!
//! ```text
//!           p                        p
//!    a------------b     =>     a---'' ''-.   .--b
//!               q                          q
//! ```

use crate::merging::in_point_order;
use cdt_core::Point;
use cdt_core::predicates::{compare_witnesses, in_disk};
use std::collections::BTreeMap;

/// A point that an edge may be led through, and its number.
pub(crate) type Stop = (Point, u32);

/// Puts the stops in order from the first end of an edge to the second, whose disk holds them all. It drops
/// each that is outside the disk of the piece that would be led through it, so every piece is shorter than
/// the edge.
///
/// The nearest to the edge come first. A neighbour's side that has a vertex on this edge is then among the
/// pieces, and goes on to meet the same stops as that piece does. So the two get the same path.
pub(crate) fn arrange(edge @ [from, to]: [Point; 2], stops: &mut Vec<Stop>) {
    if stops.len() < 2 {
        return;
    }
    let [a, b] = if from < to { edge } else { [to, from] };
    stops.sort_unstable_by(|p, q| compare_witnesses([a, b], p.0, q.0));
    // From the lesser end, so that rounding does not feel which way the edge was given.
    let along = |p: Point| ((p.x - a.x) * (b.x - a.x) + (p.y - a.y) * (b.y - a.y)).abs().to_bits();
    let mut path = BTreeMap::<_, Stop>::new();
    for stop in stops.drain(..) {
        let key = Key(along(stop.0), stop.0);
        let before = path.range(..&key).next_back().map_or(a, |it| it.1.0);
        let after = path.range(&key..).next().map_or(b, |it| it.1.0);
        if in_disk(before, after, stop.0) {
            path.insert(key, stop);
        }
    }
    stops.extend(path.into_values());
    if to < from {
        stops.reverse();
    }
}

/// How far along an edge a point is, and the point.
#[derive(PartialEq)]
struct Key(u64, Point);

impl Eq for Key {}

impl Ord for Key {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.0.cmp(&other.0).then_with(|| in_point_order(self.1, other.1))
    }
}

impl PartialOrd for Key {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}
