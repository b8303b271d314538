//! Seeded inputs: generic ones, and every kind that is known to trip triangulators.

use super::Case;
use super::exact::Exact;
use fastrand::Rng;

/// The whole-number points of a circle of radius 25.
const CIRCLE: [[f64; 2]; 5] = [[25.0, 0.0], [24.0, 7.0], [20.0, 15.0], [15.0, 20.0], [7.0, 24.0]];

fn nudge(value: f64, rng: &mut Rng) -> f64 {
    if value == 0.0 { value } else { f64::from_bits(value.to_bits() + rng.u64(..5) - 2) }
}

fn points(rng: &mut Rng, count: usize) -> Vec<[f64; 2]> {
    let (family, size, turn) = (rng.u8(..13), rng.u8(2..7), rng.f64());
    let point = |_| {
        let (x, y, t) = (f64::from(rng.u8(..size)), f64::from(rng.u8(..size)), rng.f64());
        match family {
            0 | 1 => [t, rng.f64()],
            2 | 3 => [x, y],
            4 => [0.1 * x, 0.1 * y],
            5 => [x * turn.cos() - y * turn.sin(), x * turn.sin() + y * turn.cos()],
            6 if t < 0.1 => [0.0, 0.0],
            6 => (0..rng.u8(..4)).fold(CIRCLE[rng.usize(..5)], |[x, y], _| [-y, x]),
            7 => [(6.3 * t).cos(), (6.3 * t).sin()],
            8 if x > 0.0 => [t, nudge(0.3 + turn * t, rng)],
            8 => [t, rng.f64()],
            9 => [1e9, -0.7].map(|offset| nudge(nudge(offset, rng), rng)),
            10 => [nudge(x + 1.0, rng), nudge(y + 1.0, rng)],
            // A tight spiral round its centre, where elimination paths are long.
            11 if x > 0.0 => [t.cos(), t.sin()].map(|c| c * (1.0 + t * turn.powi(4))),
            11 => [0.0, 0.0],
            _ => {
                [x - 2.0, y - 2.0].map(|c| c * 2_f64.powi([-140, -60, 0, 90, 198][rng.usize(..5)]))
            }
        }
    };
    let mut points: Vec<_> = (0..count).map(point).collect();
    // A far outlier, as a row with no data is.
    if let Some(point) = points.first_mut().filter(|_| family < 12 && rng.u8(..8) == 0) {
        *point = [0, 1].map(|_| (rng.f64() - 0.5) * 10_f64.powi(rng.i32(3..13)));
    }
    if family < 12 && rng.u8(..4) == 0 {
        let scale = 2_f64.powi(rng.i32(-70..160));
        points.iter_mut().flatten().for_each(|c| *c *= scale);
    }
    points
}

pub(super) fn case(seed: u64) -> Case {
    let rng = &mut Rng::with_seed(seed);
    let count = if seed % 100 == 99 { rng.usize(14..30) } else { rng.usize(..=12) };
    let mut case = Case { points: points(rng, count), edges: Vec::new() };
    let exact = Exact::new(&case.points);
    let (mut spare_crossings, avoids_cycles) = (rng.usize(..4) / 3 * 4, rng.bool());
    for _ in 0..rng.usize(..=2 * count) {
        let edge = [rng.usize(..count), rng.usize(..count)];
        let crossings = case.edges.iter().filter(|&&other| exact.cross(edge, other)).count();
        let adds_leaf = !case.edges.as_flattened().contains(&edge[1]);
        if crossings <= spare_crossings && (adds_leaf || !avoids_cycles) {
            spare_crossings -= crossings;
            case.edges.push(edge);
        }
    }
    case
}

/// Query points: one that is likely on a vertex or an edge, one in line with two vertices, and
/// two anywhere about.
pub(super) fn probes(points: &[[f64; 2]], rng: &mut Rng) -> Vec<[f64; 2]> {
    let mut pick = || rng.choice(points.iter().copied()).unwrap_or([1.0, 2.0]);
    let corners = [(); 4].map(|()| [pick(), pick(), pick()]);
    let weights = [
        [0.5, 0.0],
        [2.0, 0.0],
        [0.3 + 0.2 * rng.f64(), 0.2 + 0.2 * rng.f64()],
        [1.4 * rng.f64() - 0.2, rng.f64()],
    ];
    let mix = |([a, b, c], [s, t]): ([[f64; 2]; 3], [f64; 2])| {
        [0, 1].map(|i| a[i] + s * (b[i] - a[i]) + t * (c[i] - a[i]))
    };
    let in_range =
        |c: f64| if (2_f64.powi(-142)..=2_f64.powi(201)).contains(&c.abs()) { c } else { 0.0 };
    corners.into_iter().zip(weights).map(mix).map(|probe| probe.map(in_range)).collect()
}
