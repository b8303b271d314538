//! The rings of a polygon, from its sides, and the points that a ring goes round.

use cdt_core::progress;

pub(super) fn sides(ring: &[usize]) -> impl Iterator<Item = [usize; 2]> {
    proximity_model::Faces::sides(ring)
}

/// Joins sides that may run either way. Where rings touch, it goes on by the side that is next in the file.
pub(crate) fn traced(sides: &[[usize; 2]]) -> Vec<Vec<usize>> {
    let mut by_end =
        Vec::from_iter(sides.iter().zip(0..).flat_map(|(ends, side)| ends.map(|end| (end, side))));
    by_end.sort_unstable();
    let (mut is_used, mut rings) = (vec![false; sides.len()], Vec::new());
    for first in 0..sides.len() {
        let (mut ring, mut next, mut here) =
            (Vec::new(), Some(first).filter(|&it| !is_used[it]), sides[first][0]);
        while let Some(side) = next {
            is_used[side] = true;
            ring.push(here);
            here = sides[side][0] + sides[side][1] - here;
            let from = |least: usize| {
                let onward = by_end[by_end.partition_point(|&it| it < (here, least))..].iter();
                onward.take_while(|it| it.0 == here).map(|it| it.1).find(|&it| !is_used[it])
            };
            next = if here == ring[0] { None } else { from(side).or_else(|| from(0)) };
        }
        rings.extend((!ring.is_empty()).then_some(ring));
    }
    rings
}

/// A point of a ring that is unlikely to be on another: the middle of its longest side that is not at a map's edge.
pub(super) fn mark(ring: &[usize], corners: &[[f64; 2]]) -> [f64; 2] {
    let rank = |&[[ax, ay], [bx, by]]: &[[f64; 2]; 2]| {
        let is_plain = ax != bx && ay != by && (bx - ax).abs() <= 180.0;
        (is_plain, ((bx - ax).abs() + (by - ay).abs()).to_bits())
    };
    let [a, b] =
        sides(ring).map(|side| side.map(|end| corners[end])).max_by_key(rank).unwrap_or_default();
    [a[0].midpoint(b[0]), a[1].midpoint(b[1])]
}

/// Points in the order of x, so that each side of a ring meets only those that are above it or below.
pub(super) struct Sweep {
    points: Vec<([f64; 2], usize)>,
    is_in_degrees: bool,
    tolerance: f64,
}

impl Sweep {
    pub(super) fn new(points: &[[f64; 2]], is_in_degrees: bool, tolerance: f64) -> Self {
        let mut points = Vec::from_iter(points.iter().copied().zip(0..));
        if is_in_degrees {
            points.iter_mut().for_each(|it| it.0[0] = wrapped(it.0[0]));
        }
        points.sort_unstable_by(|a, b| a.0[0].total_cmp(&b.0[0]));
        Self { points, is_in_degrees, tolerance }
    }

    /// Tells `crosses` of each point an odd number of times if the ring goes round it, and tells `touches` of
    /// those that are on a side.
    pub(super) fn cross(
        &self,
        ring: &[usize],
        corners: &[[f64; 2]],
        mut crosses: impl FnMut(usize),
        mut touches: impl FnMut(usize),
    ) {
        let (mut turn, mut height) = (0.0, 0.0);
        for (count, [[ax, ay], [mut bx, by]]) in
            sides(ring).map(|side| side.map(|end| corners[end])).enumerate()
        {
            if count % 1024 == 0 {
                progress::poll();
            }
            let is_at_pole = ay.abs() >= 89.998 && by.abs() >= 89.998;
            let jumps = self.is_in_degrees
                && (180.0..359.99).contains(&(bx - ax).abs().next_down())
                && !is_at_pole;
            let given = bx;
            bx -= if jumps { 360_f64.copysign(bx - ax) } else { 0.0 };
            (turn, height) = (turn + (bx - given), height + (bx - ax).abs() * (ay + by));
            let is_cut = self.is_in_degrees
                && (is_at_pole || ax.abs().min(bx.abs()) >= 179.998 && (ax - bx).abs() < 0.004);
            for shift in &[0.0, -360.0, 360.0][..if self.is_in_degrees { 3 } else { 1 }] {
                let (west, east) = (ax.min(bx) + shift, ax.max(bx) + shift);
                let first = self.points.partition_point(|it| it.0[0] < west - self.tolerance);
                for &([x, y], point) in
                    self.points[first..].iter().take_while(|it| it.0[0] <= east + self.tolerance)
                {
                    let left = (bx - ax) * (y - ay) - (by - ay) * (x - shift - ax);
                    if west <= x && x < east && (left < 0.0) == (ax < bx) {
                        crosses(point);
                    }
                    let is_level =
                        ay.min(by) - self.tolerance <= y && y <= ay.max(by) + self.tolerance;
                    if is_level
                        && !is_cut
                        && left.abs() <= self.tolerance * ((bx - ax).abs() + (by - ay).abs())
                    {
                        touches(point);
                    }
                }
            }
        }
        // The crossings are those on the way north, which ends inside a ring round that pole.
        if turn.abs() > 180.0 && height > 0.0 {
            self.points.iter().for_each(|it| crosses(it.1));
        }
    }
}

fn wrapped(longitude: f64) -> f64 {
    if (-180.0..180.0).contains(&longitude) {
        longitude
    } else {
        (longitude + 180.0).rem_euclid(360.0) - 180.0
    }
}
