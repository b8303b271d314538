//! Inputs whose elimination paths are long, each built against one step of `docs/paper.md`.

use cdt_core::Cdt;
use fastrand::Rng;
use std::f64::consts::{PI, TAU};

/// Points along a curve, a few walls that do not cross, and the β at which they are hardest.
#[derive(Clone, Debug)]
pub struct Spiral {
    /// The curve's points come last.
    pub points: Vec<[f64; 2]>,
    /// Each is one edge of the triangulation.
    pub walls: Vec<[usize; 2]>,
    /// Above 1, and at most 2.
    pub beta: f64,
}

fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

fn polar([x, y]: [f64; 2], radius: f64, angle: f64) -> [f64; 2] {
    [x + radius * angle.cos(), y + radius * angle.sin()]
}

/// From 0 to 1 in `count` values.
fn shares(count: usize) -> impl Iterator<Item = f64> {
    (0..count).map(move |i| i as f64 / (count - 1) as f64)
}

/// Makes a spiral from a seed and the number of points on its curve.
type Family = fn(u64, usize) -> Spiral;

impl Spiral {
    /// Each family, by name.
    pub const FAMILIES: [(&str, Family); 3] =
        [("curl", Self::curl), ("fan", Self::fan), ("oval", Self::oval)];

    /// A spiral of `count` points round the end of the wall 2–3, which cuts a cap off the lune of
    /// the edge 0–1. It starts in that cap, so its first points are in the lune but hidden. Its
    /// paths, one after another, lead round the wall's end to the edge.
    pub fn curl(seed: u64, count: usize) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let beta = [2.0, 1.9, between(rng, 1.75, 2.0)][rng.usize(..3)];
        let (radius, tip) = (beta / 2.0, ((beta - 1.0) / beta).acos());
        let mut outside = |centre: f64, low: f64, high: f64, is_left: bool| {
            let angle = tip * between(rng, low, high);
            let reach = radius * between(rng, 1.002, 1.012);
            polar([centre, 0.0], reach, if is_left { PI - angle } else { angle })
        };
        let (end, far) =
            (outside(radius, 0.7, 0.85, true), outside(1.0 - radius, 0.2, 0.35, false));
        let first = (far[1] - end[1]).atan2(far[0] - end[0]) + between(rng, 0.2, 0.4);
        let last = PI + end[1].atan2(end[0]) - between(rng, 0.85, 1.0);
        let (size, growth) = (between(rng, 0.04, 0.09), between(rng, 0.15, 0.3));
        let curve = shares(count)
            .map(|t| polar(end, size * (1.0 + growth * t), first + (last - first) * t));
        let points = [[0.0, 0.0], [1.0, 0.0], far, end].into_iter().chain(curve).collect();
        Self { points, walls: vec![[2, 3]], beta }.turned(rng)
    }

    /// An arc of `count` points that are all joined to its centre. The radius rises and falls, and
    /// has dips, at which some apexes leave the lunes to come back after.
    pub fn fan(seed: u64, count: usize) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let (angle, peak, fall) = (between(rng, 0.5, 3.0), rng.f64(), between(rng, -1.0, 3.0));
        // A deeper dip would hide its neighbours from the centre.
        let rise = 0.4 * (angle / count as f64).powi(2);
        let height = |t: f64| if t < peak { t } else { peak - fall * (t - peak) };
        let mut radii = Vec::from_iter(shares(count).map(|t| 1.0 + rise * height(t)));
        for _ in 0..rng.usize(..count.ilog2() as usize) {
            radii[rng.usize(..count)] -= rise * rng.f64();
        }
        let curve = shares(count).zip(radii).map(|(t, radius)| polar([0.0; 2], radius, angle * t));
        let points = [[0.0; 2]].into_iter().chain(curve).collect();
        let walls = (0..rng.usize(..3)).map(|_| [0, 1 + rng.usize(..count)]).collect();
        Self { points, walls, beta: 2.0 }.turned(rng)
    }

    /// A nearly round ellipse of `count` points, whose triangles make a strip with no common corner.
    pub fn oval(seed: u64, count: usize) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let (width, noise) = (1.0 - 0.3 * rng.f64().powi(3), rng.f64() / (count as f64).powi(3));
        let place = |i: usize| {
            let angle = TAU * (i as f64 + 0.5 * rng.f64()) / count as f64;
            let [x, y] = polar([0.0; 2], 1.0 + noise * rng.f64(), angle);
            [x, width * y]
        };
        let points = (0..count).map(place).collect();
        let chord = rng.usize(1..count / 2);
        let walls = Vec::from_iter(rng.bool().then_some([chord, count - chord]));
        Self { points, walls, beta: between(rng, 1.01, 2.0) }.turned(rng)
    }

    /// Its triangulation.
    pub fn cdt(&self) -> Cdt {
        Cdt::new(&self.points, &self.walls).expect("a spiral is valid")
    }

    /// Turning and mirroring change the order in which a mesh stores its triangles.
    fn turned(mut self, rng: &mut Rng) -> Self {
        let ((sin, cos), mirror) = ((TAU * rng.f64()).sin_cos(), [1.0, -1.0][rng.usize(..2)]);
        for [x, y] in &mut self.points {
            (*x, *y) = (*x * cos - *y * sin, mirror * (*x * sin + *y * cos));
        }
        self
    }
}
