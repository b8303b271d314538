//! Free points, which break up the thin triangles beside a dense line of sites.
//!
//! ```text
//!              +                       +              A way out from such a line would cross a triangle
//!        +           +           +           +        for each site. With a point beside each run of
//!     +     +     +     +     +     +     +     +     them, as far off as the run is long, it crosses a
//!    oooooooooooooooooooooooooooooooooooooooooooooo   few each time that its distance doubles.
//! ```
//!
//! They are neither sites nor corners, so they change no path.

use crate::tree::{Tree, midpoint};
use cdt_core::Point;

/// No shorter run gets points of its own.
const SHORTEST_RUN: usize = 4;

/// Points on both sides of each run of some places.
pub(crate) fn beside(tree: &Tree) -> Vec<Point> {
    let (mut pending, mut points) = (vec![tree.root()], Vec::new());
    while let Some(node) = pending.pop() {
        let Some(halves) = node.halves().filter(|_| node.len() >= SHORTEST_RUN) else { continue };
        pending.extend(halves);
        let [a, b] = halves.map(|half| tree.bounds(half)).map(|[min, max]| midpoint(min, max));
        let middle = midpoint(a, b);
        let beside = [1.5, -1.5].map(|times| {
            Point::new(middle.x + times * (b.y - a.y), middle.y - times * (b.x - a.x))
        });
        let has_room = |point: &Point| {
            point.is_in_range() && point.x.abs().max(point.y.abs()) < Point::MAX_MAGNITUDE
        };
        points.extend(beside.into_iter().filter(has_room));
    }
    points
}
