//! The gradient at a site, by least squares on the slopes to its neighbours.
//!
//! A slope counts by the length of the Voronoi edge over the distance. The ways to the neighbours cancel under
//! those weights, and so does a paraboloid's curvature. Where the cell is open or very long, the nearest
//! neighbours count most instead.
//!
//! The slope to a neighbour that is far closer than the others is mostly the noise in their values, and would be
//! carried across the whole cell. So a distance counts as at least half of the usual one.

use crate::tidy::precedes;
use cdt_core::{Mesh, Point, VertexId};
use std::hint::select_unpredictable;

/// A Voronoi edge may be half this many times as long as its sites are apart. A longer one would drown the others.
const LONGEST: f64 = 1000.0;

/// The way to a neighbour, and the rise along it.
pub(crate) type Spoke = [f64; 3];

/// The sums of the normal equations: of xx, xy, yy, xz and yz, each times its weight.
#[derive(Default)]
struct Sums([f64; 5]);

impl Sums {
    #[inline(always)]
    fn add(&mut self, [x, y, z]: Spoke, weight: f64) {
        let (wx, wy) = (weight * x, weight * y);
        self.0
            .iter_mut()
            .zip([wx * x, wx * y, wy * y, wx * z, wy * z])
            .for_each(|(sum, it)| *sum += it);
    }

    #[inline(always)]
    fn solve(self) -> [f64; 2] {
        let scale = 1.0 / (self.0[0] + self.0[2]);
        let [xx, xy, yy, xz, yz] = self.0.map(|sum| sum * scale);
        match xx * yy - xy * xy {
            area @ 1e-14.. => [xz * yy - yz * xy, yz * xx - xz * xy].map(|it| it / area),
            // The neighbours are in line but for rounding, and say nothing of the slope across it.
            ..1e-14 => [xz, yz],
            // There are none.
            _ => [0.0; 2],
        }
    }
}

/// `values` go by slot.
#[inline(always)]
pub(crate) fn fit(mesh: &Mesh, values: &[f64], site: VertexId, ring: &mut Vec<Spoke>) -> [f64; 2] {
    let (centre, own) = (mesh.point(site), values[site.slot()]);
    if own.is_nan() {
        return [f64::NAN; 2];
    }
    // The sums start from the least neighbour, so that they do not depend on the order of the input.
    let (mut is_closed, mut least) = (true, (0, Point::new(f64::INFINITY, 0.0)));
    ring.clear();
    for spoke in mesh.outgoing(site) {
        let neighbour = mesh.ends(spoke)[1];
        let (point, rise) = (mesh.point(neighbour), values[neighbour.slot()] - own);
        is_closed &= mesh.apex(spoke).is_some() & !mesh.is_wall(spoke) & !rise.is_nan();
        least = select_unpredictable(precedes(point, least.1), (ring.len(), point), least);
        ring.push([point.x - centre.x, point.y - centre.y, rise]);
    }
    let count = ring.len();
    let spoke = |step: usize| {
        let at = least.0 + step;
        ring[select_unpredictable(at < count, at, at.wrapping_sub(count))]
    };
    let square = |[x, y, _]: Spoke| x * x + y * y;
    if is_closed && count > 2 {
        // Of the angles across from a and from b, in their triangle with the site.
        let cotangents = |a: Spoke, b: Spoke| {
            let (dot, scale) = (a[0] * b[0] + a[1] * b[1], 1.0 / (a[0] * b[1] - a[1] * b[0]).abs());
            [(square(b) - dot) * scale, (square(a) - dot) * scale]
        };
        let floor = (0..count).map(|step| square(spoke(step))).sum::<f64>() / (4 * count) as f64;
        let (mut sums, mut is_round) = (Sums::default(), true);
        let (mut here, mut behind) = (spoke(0), cotangents(spoke(count - 1), spoke(0))[1]);
        for step in 1..=count {
            let next = spoke(step);
            let [ahead, next_behind] = cotangents(here, next);
            is_round &= behind.abs() + ahead.abs() < LONGEST;
            sums.add(here, (behind + ahead) / square(here).max(floor));
            (here, behind) = (next, next_behind);
        }
        if is_round {
            return sums.solve();
        }
    }
    // Here the usual distance is the median, since a side of the hull may be of any length.
    let mut squares = Vec::from_iter(ring.iter().map(|&it| square(it)));
    squares.sort_unstable_by(f64::total_cmp);
    let (mut sums, floor) = (Sums::default(), squares.get(count / 2).map_or(0.0, |it| it / 4.0));
    let known = (0..count).map(spoke).filter(|it| !it[2].is_nan());
    known.for_each(|it| sums.add(it, 1.0 / square(it).max(floor).powi(2)));
    sums.solve()
}
