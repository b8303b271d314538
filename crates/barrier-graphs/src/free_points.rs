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

use crate::Sites;
use crate::tree::{Tree, midpoint};
use cdt_core::Point;
use cdt_paths::{Paths, Scope, Targets};

/// No shorter run gets points of its own.
const SHORTEST_RUN: usize = 4;

/// How many places tell whether free points are needed.
pub(crate) const SAMPLE: usize = 64;

/// The places as vertices, with free points beside some of them, if a triangulation has room for those.
pub(crate) fn spread(sites: &Sites, some: impl Iterator<Item = usize>) -> Option<Targets> {
    among(&sites.paths, &sites.places, some)?.targets(&sites.places).ok()
}

/// The same paths, with some points as vertices and free points beside some of those.
pub(crate) fn among(
    paths: &Paths,
    points: &[Point],
    some: impl Iterator<Item = usize>,
) -> Option<Paths> {
    let mut beside = beside(&Tree::new(points, some));
    beside.retain(|point| !paths.is_on_globe() || point.y.abs() < 90.0);
    paths.with_points(&[points, &beside].concat()).ok()
}

/// Spreads all the places, if a search for a few of the nearest is often long.
pub(crate) fn for_neighbours(sites: &Sites) -> Option<Targets> {
    let (count, mut search) = (sites.places.len(), sites.near.search());
    let is_long =
        |&at: &usize| !search.try_from_target(at * count / SAMPLE, Scope::Nearest(3), 256);
    let is_needed = count >= 16 * SAMPLE
        && count.saturating_mul(count) > 64 * sites.corner_count
        && 16 * (0..SAMPLE).filter(is_long).count() > SAMPLE;
    is_needed.then(|| spread(sites, (0..count).filter(|place| !sites.strays.contains(place))))?
}

/// Points on both sides of each run of some places.
fn beside(tree: &Tree) -> Vec<Point> {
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
