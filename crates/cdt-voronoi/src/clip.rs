//! Cuts a cell down to a box.
//!
//! Every corner is an exact point, correctly rounded. Rounding keeps the order of coordinates and
//! leaves the box's own alone, so it cannot move a corner across a side; and the two cells of an
//! edge get the same ends for it, so that they leave no gap.

use cdt_core::Point;
use cdt_core::predicates::{Side, bisector_intersection, compare_lengths, side};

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
    #[inline]
    pub(crate) fn holds(self, p: Point) -> bool {
        (self.min.x <= p.x) & (p.x <= self.max.x) & (self.min.y <= p.y) & (p.y <= self.max.y)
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
        let ends = clip_x(edge.sites.map(swap), ends.map(swap), [self.min.y, self.max.y])?;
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

/// The part of an edge on the bisector of two sites that lies in a range of x.
fn clip_x(sites: [Point; 2], [a, b]: [Point; 2], [low, high]: [f64; 2]) -> Option<[Point; 2]> {
    let cut = |end: Point| {
        let x = end.x.clamp(low, high);
        let upright = [Point::new(x, 0.0), Point::new(x, 1.0)];
        let crossing = (x != end.x).then(|| bisector_intersection(sites, upright)).flatten();
        crossing.map_or(end, |it| Point::new(x, it.y.clamp(a.y.min(b.y), a.y.max(b.y))))
    };
    (a.x.max(b.x) >= low && a.x.min(b.x) <= high).then(|| [cut(a), cut(b)])
}

/// Makes the corners from `start` on a simple polygon that begins at the least, or none at all.
#[inline]
pub(crate) fn tidy(corners: &mut Vec<Point>, start: usize) {
    if !is_convex(&corners[start..]) {
        let mut cell = corners.split_off(start);
        cell.dedup();
        if cell.first() == cell.last() {
            cell.pop();
        }
        corners.extend(if is_convex(&cell) || is_star_shaped(&cell) { cell } else { hull(cell) });
    }
    let cell = &mut corners[start..];
    let least = (1..cell.len()).fold(0, |least, i| if cell[i] < cell[least] { i } else { least });
    cell.rotate_left(least);
}

#[inline]
fn is_convex(cell: &[Point]) -> bool {
    let [.., mut a, mut b] = *cell else { return false };
    cell.iter().all(|&c| {
        let turn = side(a, b, c);
        (a, b) = (b, c);
        turn == Side::Left
    })
}

/// Rounding may dent a side that is a few ulps long. That is kept, as the next cell fills the dent.
fn is_star_shaped(cell: &[Point]) -> bool {
    let Some(&least) = cell.iter().reduce(|a, b| if b < a { b } else { a }) else { return false };
    let most = cell.iter().fold(least, |a, &b| if b > a { b } else { a });
    let offset = |p: &&Point| cdt_core::predicates::twice_area(least, most, **p).abs();
    let far = cell.iter().max_by(|a, b| {
        offset(a).total_cmp(&offset(b)).then(a.x.total_cmp(&b.x)).then(a.y.total_cmp(&b.y))
    });
    let far = far.unwrap_or(&least);
    let inner = Point::new(
        least.x.midpoint(most.x).midpoint(far.x),
        least.y.midpoint(most.y).midpoint(far.y),
    );
    let mut sides = cell.iter().zip(cell.iter().cycle().skip(1));
    inner.is_in_range() && sides.all(|(&a, &b)| side(a, b, inner) == Side::Left)
}

/// For a cell that is thinner than the gaps between floats. By Andrew's monotone chains.
fn hull(mut points: Vec<Point>) -> Vec<Point> {
    points.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    let mut hull = Vec::new();
    for _ in 0..2 {
        let start = hull.len();
        for &point in &points {
            while matches!(hull[start..], [.., a, b] if side(a, b, point) != Side::Left) {
                hull.pop();
            }
            hull.push(point);
        }
        hull.pop();
        points.reverse();
    }
    if hull.len() > 2 { hull } else { Vec::new() }
}
