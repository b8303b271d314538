//! Rates many places for a Steiner point at once.
//!
//! They are all in the circle of one triangle, so their cavities share most of their triangles. One search
//! from there serves them all, with a bit and a lane of a vector for each place. It only estimates, in 32-bit
//! floats, and so it chooses among places but never decides whether one can be inserted.

use super::Refiner;
use cdt_core::{HalfEdgeId, Point};
use std::array::from_fn;

/// A search gives up after so many edges. Rounding could otherwise lead it round for ever.
const MOST_EDGES: usize = 128;
/// Estimates that differ by less than this factor are as good as equal.
const CLOSE: f32 = 1.00002;

/// Places by columns, as [`beside`](crate::shape::beside) takes them.
#[derive(Clone, Copy)]
pub(super) struct Places<const N: usize> {
    xs: [f32; N],
    ys: [f32; N],
}

impl<const N: usize> Places<N> {
    pub(super) fn new(place: impl Fn(usize) -> [f64; 2]) -> Self {
        Self { xs: from_fn(|i| place(i)[0] as f32), ys: from_fn(|i| place(i)[1] as f32) }
    }
}

/// An edge to look across, its ends, and the places whose cavities reach it.
pub(super) type Pending = (HalfEdgeId, [[f32; 2]; 2], u32);

pub(super) struct Rating<const N: usize> {
    /// How many of each place's triangles would need mending.
    pub(super) costs: [u32; N],
    /// The squared distance to the nearest vertex, in lengths of the base.
    pub(super) spacings: [f32; N],
    /// The places that are behind a wall or the hull, or in a wall's lens.
    pub(super) barred: u32,
}

impl Refiner<'_> {
    /// Rates the `open` ones of some places beside a base from `p` to `q`. Their cavities start at these `sides` of a triangle.
    pub(super) fn rate<const N: usize>(
        &mut self,
        (Places { xs, ys }, open): (Places<N>, u32),
        [p, q]: [Point; 2],
        sides: &[HalfEdgeId],
        region: usize,
    ) -> Rating<N> {
        let (mesh, pending, scale) =
            (self.cdt.mesh(), &mut self.pending, 1.0 / p.squared_distance(q));
        let (along, across) = ((q.x - p.x) * scale, (q.y - p.y) * scale);
        let local = |it: Point| {
            let (x, y) = (it.x - p.x, it.y - p.y);
            [(x * along + y * across - 0.5) as f32, (y * along - x * across) as f32]
        };
        let most = (2.0 * self.options.area_in(region) * scale) as f32;
        let least_sin = square(self.bound.sin as f32) * CLOSE;
        let lens_cos = square(1.0 - 2.0 * square(self.lens.sin as f32)) * CLOSE;
        let bits: [u32; N] = from_fn(|i| 1 << i);

        pending.clear();
        pending.extend(sides.iter().map(|&side| (side, mesh.segment(side).map(local), open)));
        let (mut costs, mut spacings, mut barred, mut edges) = ([0; N], [f32::MAX; N], 0, 0);
        while let Some((edge, [a, b], mut rim)) = pending.pop() {
            edges += 1;
            let (twin, is_wall) = (mesh.twin(edge), mesh.is_wall(edge));
            let behind = mesh.apex(twin).zip(mesh.other_sides(twin));
            if let Some((apex, [first, second])) = behind.filter(|_| !is_wall && edges < MOST_EDGES)
            {
                let c = local(mesh.point(apex));
                let ((_, cos, sin), mut beyond) = (angle(c, [b, a]), 0);
                for i in 0..N {
                    let (_, own_cos, own_sin) = angle([xs[i], ys[i]], [b, a]);
                    beyond |= if cos * own_sin > sin * own_cos { bits[i] } else { 0 };
                }
                if beyond & rim != 0 {
                    pending.extend([(first, [a, c], beyond & rim), (second, [c, b], beyond & rim)]);
                }
                rim &= !beyond;
            }
            if rim == 0 {
                continue;
            }
            let (length, mut too_near) = (square(b[0] - a[0]) + square(b[1] - a[1]), 0);
            for i in 0..N {
                let ([to_a, to_b], cos, sin) = angle([xs[i], ys[i]], [a, b]);
                let is_rim = rim & bits[i] != 0;
                let is_good = (sin * sin > least_sin * to_a * to_b)
                    & (sin * sin > least_sin * length * to_a)
                    & (sin * sin > least_sin * length * to_b)
                    & (sin <= most);
                let is_in_lens = (cos < 0.0) & (cos * cos > lens_cos * to_a * to_b);
                costs[i] += u32::from(is_rim & !is_good);
                spacings[i] = if is_rim & (to_a < spacings[i]) { to_a } else { spacings[i] };
                too_near |= if (sin <= 0.0) | is_wall & is_in_lens { bits[i] } else { 0 };
            }
            barred |= too_near & rim;
        }
        Rating { costs, spacings, barred }
    }
}

impl<const N: usize> Rating<N> {
    /// Those of the `open` places that may be the best: all whose triangles would be good, or else those with the
    /// fewest flawed and the most room. Each must have `least` for its spacing.
    pub(super) fn shortlist(&self, open: u32, least: f32) -> u32 {
        let (Self { costs, spacings, .. }, open) = (self, open & !self.barred);
        let is_open = |i: usize| (open >> i & 1 != 0) & (spacings[i] * CLOSE >= least);
        let costs: [_; N] = from_fn(|i| if is_open(i) { costs[i] } else { u32::MAX });
        let Some(fewest) = costs.into_iter().min().filter(|&it| it != u32::MAX) else { return 0 };
        let room =
            |i: usize| if (costs[i] == fewest) & (fewest > 0) { spacings[i].to_bits() } else { 0 };
        let most = f32::from_bits((0..N).map(room).max().unwrap_or(0));
        (0..N).map(|i| u32::from((costs[i] == fewest) & (spacings[i] * CLOSE >= most)) << i).sum()
    }
}

/// The squared distances from a point to two ends, and the cosine and sine between them, times both distances.
#[inline(always)]
fn angle([x, y]: [f32; 2], [a, b]: [[f32; 2]; 2]) -> ([f32; 2], f32, f32) {
    let (ax, ay, bx, by) = (a[0] - x, a[1] - y, b[0] - x, b[1] - y);
    ([ax * ax + ay * ay, bx * bx + by * by], ax * bx + ay * by, ax * by - ay * bx)
}

#[inline(always)]
fn square(value: f32) -> f32 {
    value * value
}
