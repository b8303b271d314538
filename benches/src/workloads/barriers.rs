//! Sites among barriers, and the ends of paths among obstacles. Those points come first, and the
//! rest are the corners of rings, in order.

use super::{Workload, uniform};
use fastrand::Rng;
use std::f64::consts::TAU;

type Ring = Vec<[f64; 2]>;

impl Workload {
    /// The points, and then the rings.
    pub fn among(sites: Vec<[f64; 2]>, rings: impl IntoIterator<Item = Ring>) -> Self {
        let mut workload = Self::from_iter(sites);
        for ring in rings {
            let (first, count) = (workload.points.len(), ring.len());
            workload.edges.extend((0..count).map(|i| [first + i, first + (i + 1) % count]));
            workload.points.extend(ring);
        }
        workload
    }

    /// The number of points before the first that has an edge.
    pub fn site_count(&self) -> usize {
        self.edges.iter().flatten().copied().min().unwrap_or(self.points.len())
    }

    /// The rings that [`among`](Self::among) was given.
    pub fn rings(&self) -> impl Iterator<Item = &[[f64; 2]]> {
        let closing = self.edges.iter().filter(|[from, to]| to < from);
        closing.map(|&[last, first]| &self.points[first..=last])
    }
}

fn regular(corners: usize, [x, y]: [f64; 2], radius: f64, turn: f64) -> Ring {
    let angles = (0..corners).map(|i| turn + TAU * i as f64 / corners as f64);
    angles.map(|angle| [x + radius * angle.cos(), y + radius * angle.sin()]).collect()
}

/// Hexagons in the unit square, each in a cell of its own, and `fill` times as wide as that.
pub(super) fn islands(count: usize, fill: f64) -> impl Iterator<Item = Ring> {
    let (mut rng, side) = (Rng::with_seed(7), (count as f64).sqrt().round() as usize);
    (0..side * side).map(move |cell| {
        let place = |at: usize| (at as f64 + fill / 2.0 + (1.0 - fill) * rng.f64()) / side as f64;
        let centre = [cell / side, cell % side].map(place);
        regular(6, centre, 0.499 * fill / side as f64, rng.f64())
    })
}

fn along(count: usize, place: impl Fn(f64) -> [f64; 2]) -> Vec<[f64; 2]> {
    (0..count).map(|i| place(i as f64 / count as f64)).collect()
}

/// 200 sites on a winding track, with islands on both sides that are in no link's way.
pub fn track(count: usize) -> Workload {
    let height = |x: f64| 0.5 + 0.1 * (9.0 * x).sin();
    let is_aside = |ring: &Ring| ring.iter().all(|&[x, y]| (y - height(x)).abs() > 0.03);
    Workload::among(along(200, |x| [x, height(x)]), islands(count, 0.3).filter(is_aside))
}

/// Ten turned survey lines, among a hundred islands.
pub fn transects(sites: usize) -> Workload {
    let turned = |x: f64, y: f64| [0.4 + 0.56 * x - 0.42 * y, 0.42 * x + 0.56 * y];
    let lines = (0..10).flat_map(|line| along(sites / 10, |x| turned(x, f64::from(line) / 9.0)));
    Workload::among(lines.collect(), islands(100, 0.2))
}

/// Sites on a slanted line, and one island beside it.
pub fn line(sites: usize) -> Workload {
    Workload::among(along(sites, |x| [x, 0.3 * x]), [regular(6, [0.3, 0.6], 0.05, 0.0)])
}

/// Sites on three quarters of a circle, with one island inside it and one outside.
pub fn arc(sites: usize) -> Workload {
    let sites = along(sites, |t| [(0.75 * TAU * t).cos(), (0.75 * TAU * t).sin()]);
    Workload::among(sites, [[0.3, 0.4], [2.0, 1.0]].map(|centre| regular(6, centre, 0.05, 0.0)))
}

/// 100 sites among islands that hide almost nothing.
pub fn tiny_islands(count: usize) -> Workload {
    Workload::among(uniform(100).points, islands(count, 0.003))
}

/// 100 sites among islands that bend most links.
pub fn larger_islands(count: usize) -> Workload {
    Workload::among(uniform(100).points, islands(count, 0.3))
}

/// Uniform sites among a hundred islands, and one far away.
pub fn stray(sites: usize, stray: [f64; 2]) -> Workload {
    Workload::among([uniform(sites).points, vec![stray]].concat(), islands(100, 0.3))
}

/// Two points on opposite sides of a circle, in a room.
pub fn round_a_circle(corners: usize) -> Workload {
    let rings = [regular(corners, [0.0; 2], 1.0, 0.0), regular(4, [0.0; 2], 9.0, 0.7)];
    Workload::among(vec![[-1.5, 0.1], [1.5, 0.0]], rings)
}

/// Sites on a straight line across the fjords, which cut it into many pieces.
pub fn line_across_fjords(sites: usize) -> Workload {
    let mut workload = fjords(sites);
    workload.points[..sites].copy_from_slice(&along(sites, |x| [x, 0.3 + 0.1 * x]));
    workload
}

/// Stations from the South Atlantic to Iceland, on a track that bends between the continents. They are in degrees.
pub fn atlantic_track(sites: usize) -> Vec<[f64; 2]> {
    let at = |north: f64| [-18.0 - 24.0 * (-((north - 28.0) / 22.0).powi(2)).exp(), north];
    along(sites, |t| at(-40.0 + 100.0 * t))
}

/// A lattice in the open North Atlantic, in degrees.
pub fn atlantic_lattice(sites: usize) -> Vec<[f64; 2]> {
    let step = 22.0 / sites.isqrt() as f64;
    let points = super::lattice(sites).points.into_iter();
    points.map(|[x, y]| [-55.0 + step * x, 15.0 + step * y]).collect()
}

/// The width of the ground that so many obstacles stand on.
pub fn ground_width(obstacles: usize) -> f64 {
    10.0 * (obstacles as f64).sqrt()
}

/// A turned box, or one time in four an L, with corners that `f32` holds.
pub fn obstacle(rng: &mut Rng, [x, y]: [f64; 2]) -> Ring {
    let ([w, h], (sin, cos)) = ([0, 1].map(|_| 0.7 + 1.8 * rng.f64()), (TAU * rng.f64()).sin_cos());
    let corners = match rng.u8(..4) {
        0 => vec![[-w, -h], [w, -h], [w, 0.0], [0.0, 0.0], [0.0, h], [-w, h]],
        _ => vec![[-w, -h], [w, -h], [w, h], [-w, h]],
    };
    let turned = corners.into_iter().map(|[u, v]| [x + cos * u - sin * v, y + sin * u + cos * v]);
    turned.map(|corner| corner.map(|c| f64::from(c as f32))).collect()
}

/// Obstacles anywhere, so that some overlap, and then an outline. The sites are the ends of `paths`
/// paths, in pairs that are at most `reach` apart in x and y. They keep clear of the obstacles.
pub fn open_ground(obstacles: usize, paths: usize, reach: f64) -> Workload {
    let (rng, width) = (&mut Rng::with_seed(9), ground_width(obstacles));
    let centres = Vec::from_iter((0..obstacles).map(|_| [0, 1].map(|_| width * rng.f64())));
    let mut rings = Vec::from_iter(centres.iter().map(|&centre| obstacle(rng, centre)));
    rings.push(regular(4, [width / 2.0; 2], 0.75 * width, TAU / 8.0));
    let is_clear = |[x, y]: &[f64; 2]| centres.iter().all(|[u, v]| (x - u).hypot(y - v) > 4.5);
    let pairs = std::iter::repeat_with(|| {
        let from = [0, 1].map(|_| width * rng.f64());
        let near = |c: f64| {
            let (low, high) = ((c - reach).max(0.0), (c + reach).min(width));
            low + (high - low) * rng.f64()
        };
        [from, from.map(near)].map(|end| end.map(|c| f64::from(c as f32)))
    });
    let pairs = pairs.filter(|pair| pair.iter().all(is_clear));
    Workload::among(pairs.take(paths).flatten().collect(), rings)
}

/// Uniform sites, and then an island among them. Its fjords wind, branch, and reach halfway in.
pub fn fjords(sites: usize) -> Workload {
    // With far fewer, the coast would cross itself.
    let vertices = 40_000;
    let rng = &mut Rng::with_seed(5);
    // Each wave is 1.5 times as frequent as the last, and three quarters as high.
    let mut wave =
        |octave| [(7.0 * 1.5_f64.powi(octave)).round(), 0.06 * 0.75_f64.powi(octave), rng.f64()];
    let waves = Vec::from_iter((0..17).map(&mut wave));
    let point = |vertex: usize| {
        let turn = vertex as f64 / vertices as f64;
        let rises = waves
            .iter()
            .map(|[count, height, phase]| height * (TAU * (count * turn + phase)).sin());
        let radius = 0.29 + rises.sum::<f64>();
        let angle = TAU * turn + 0.06 * (70.0 * radius).sin();
        [0.5 + radius * angle.cos(), 0.5 + radius * angle.sin()]
    };
    Workload::among(uniform(sites).points, [(0..vertices).map(point).collect()])
}
