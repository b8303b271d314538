//! Cuts a cell down to a box.
//!
//! Every corner is an exact point, correctly rounded. Rounding keeps the order of coordinates and
//! leaves the box's own alone, so it cannot move a corner across a side; and the two cells of an
//! edge get the same ends for it, so that they leave no gap.

use cdt_core::Point;
use cdt_core::predicates::{bisector_intersection, compare_lengths};

#[derive(Clone, Copy)]
pub(crate) struct Frame {
    pub(crate) min: Point,
    pub(crate) max: Point,
}

/// An edge of a cell, which has `sites[0]` on its left. An end may be infinite.
pub(crate) struct Edge {
    pub(crate) sites: [Point; 2],
    pub(crate) ends: [Point; 2],
}

impl Frame {
    /// Whether a rounded point is surely inside. One on the border may truly lie beyond it.
    #[inline]
    pub(crate) fn holds(self, p: Point) -> bool {
        (self.min.x < p.x) & (p.x < self.max.x) & (self.min.y < p.y) & (p.y < self.max.y)
    }

    /// Counter-clockwise from the least.
    fn corners(self) -> [Point; 4] {
        let Self { min, max } = self;
        [min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)]
    }

    /// Appends the corners of a cell, given its edges in counter-clockwise order.
    pub(crate) fn clip(self, edges: &[Edge], corners: &mut Vec<Point>) {
        let parts = Vec::from_iter(edges.iter().filter_map(|edge| self.part_of(edge)));
        for (part, next) in parts.iter().zip(parts.iter().cycle().skip(1)) {
            corners.extend(part);
            if part[1] != next[0] {
                corners.extend(self.corners_between(part[1], next[0]));
            }
        }
        // A cell whose border misses the box holds all of it, or none.
        let holds = |&corner: &Point| {
            edges
                .iter()
                .all(|it| compare_lengths([corner, it.sites[0]], [corner, it.sites[1]]).is_le())
        };
        if parts.is_empty() && self.corners().iter().filter(|&corner| holds(corner)).count() > 2 {
            corners.extend(self.corners());
        }
    }

    /// The part of an edge that is in the box, unless it has no length.
    fn part_of(self, edge: &Edge) -> Option<[Point; 2]> {
        let swap = |p: Point| Point::new(p.y, p.x);
        let ends = clip_x(edge.sites, edge.ends, [self.min.x, self.max.x])?;
        // A mirror image has the other site on its left.
        let mirrored = [swap(edge.sites[1]), swap(edge.sites[0])];
        let ends = clip_x(mirrored, ends.map(swap), [self.min.y, self.max.y])?;
        Some(ends.map(swap)).filter(|ends| ends[0] != ends[1])
    }

    /// The corners that are passed on the way counter-clockwise along the box's border.
    fn corners_between(self, from: Point, to: Point) -> impl Iterator<Item = Point> {
        let Self { min, max } = self;
        // A side begins at its corner, and a point's place on it grows along it.
        let place = |p: Point| match () {
            () if p.y == min.y && p.x < max.x => (0, p.x),
            () if p.x == max.x && p.y < max.y => (1, p.y),
            () if p.y == max.y && p.x > min.x => (2, -p.x),
            () => (3, -p.y),
        };
        let (from, to) = (place(from), place(to));
        let last = if to < from { to.0 + 4 } else { to.0 };
        (from.0 + 1..=last).map(move |side| self.corners()[side % 4])
    }
}

/// The part of an edge on the bisector of two sites that lies in a range of x. The first is on its left.
///
/// An end that is rounded onto a limit may truly lie beyond it, and if the edge is steep, far from where
/// the edge crosses it. So such an end is cut too. If it was not beyond, the clamp gives it back.
fn clip_x(sites: [Point; 2], [a, b]: [Point; 2], [low, high]: [f64; 2]) -> Option<[Point; 2]> {
    if a.x.max(b.x) < low || a.x.min(b.x) > high {
        return None;
    }
    if sites[0].y == sites[1].y {
        let [left, right] = if sites[0] < sites[1] { sites } else { [sites[1], sites[0]] };
        let nearer = |at: Point| compare_lengths([at, left], [at, right]);
        let [at_low, at_high] = [low, high].map(|x| nearer(Point::new(x, left.y)));
        return (at_low.is_le() && at_high.is_ge()).then_some([a, b]);
    }
    let cut = |end: Point, x: f64, is_beyond: bool| {
        let upright = [Point::new(x, 0.0), Point::new(x, 1.0)];
        let crossing = is_beyond.then(|| bisector_intersection(sites, upright)).flatten();
        crossing.map_or(end, |it| Point::new(x, it.y.clamp(a.y.min(b.y), a.y.max(b.y))))
    };
    let cut_left = |end: Point| cut(end, low, end.x <= low);
    let cut_right = |end: Point| cut(end, high, end.x >= high);
    let runs_right = sites[0].y > sites[1].y;
    Some(if runs_right { [cut_left(a), cut_right(b)] } else { [cut_right(a), cut_left(b)] })
}
