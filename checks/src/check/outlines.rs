//! Seeded outlines, of every kind that is known to trip refinement.

use super::Case;
use fastrand::Rng;
use std::f64::consts::TAU;

type Ring = Vec<[f64; 2]>;

/// Polygons, each the positions of its sides among the edges. Other edges and points are loose.
pub(super) struct Outline {
    pub(super) case: Case,
    pub(super) polygons: Vec<std::ops::Range<usize>>,
    /// Whether lines cut a wedge. Only then may a sliver be apart from every sharp corner's walls.
    pub(super) has_cut_wedge: bool,
}

const SQUARE: [[f64; 2]; 4] = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];

pub(super) fn outline(seed: u64) -> Outline {
    let rng = &mut Rng::with_seed(seed);
    let (square, mut lines) = (Ring::from(SQUARE), Vec::<Ring>::new());
    // From a half down to far below what floats can tell apart near 1.
    let tiny = 0.5_f64.powi(rng.i32(1..60));
    let family = seed % 12;
    let polygons = match family {
        0 => vec![vec![star(rng, [0.5, 0.5], 0.5)]],
        // Sharp inner corners: lines that fan out from one point.
        1 => {
            let (tip, mut turn) = (if rng.bool() { [0.0; 2] } else { [0.2, 0.3] }, 0.1 * rng.f64());
            for _ in 0..rng.usize(2..6) {
                let length = 0.1 + 0.5 * rng.f64();
                turn += if rng.bool() { tiny / 4.0 } else { 0.3 * rng.f64() };
                lines.push(vec![tip, [tip[0] + length * turn.cos(), tip[1] + length * turn.sin()]]);
            }
            vec![vec![square]]
        }
        // A hairline crack, which is outside unless a second polygon fills it.
        2 => {
            let (x, tip) = (0.3 + 0.2 * rng.f64(), [0.3 + 0.4 * rng.f64(), 0.2 + 0.6 * rng.f64()]);
            let crack = vec![[x + tiny / 2.0, 1.0], tip, [x, 1.0]];
            let cracked = [&SQUARE[..3], &crack, &SQUARE[3..]].concat();
            [vec![cracked], vec![crack]][..rng.usize(1..3)].to_vec()
        }
        3 => {
            let width = 0.5_f64.powi(rng.i32(1..9));
            vec![vec![vec![[0.0, 0.0], [1.0, 0.0], [0.9 + 0.1 * rng.f64(), width], [0.0, width]]]]
        }
        // Holes that touch each other and the outline.
        4 => {
            let diamond =
                |x: f64, y: f64| vec![[x - 0.25, y], [x, y - 0.25], [x + 0.25, y], [x, y + 0.25]];
            let holes =
                [diamond(0.25, 0.5), diamond(0.75, 0.5), diamond(0.5, 0.25), diamond(0.5, 0.75)];
            vec![[square].into_iter().chain(holes.into_iter().filter(|_| rng.bool())).collect()]
        }
        // Rings that cross themselves and each other.
        5 => (0..rng.usize(1..4))
            .map(|_| vec![(0..rng.usize(3..7)).map(|_| [rng.f64(), rng.f64()]).collect()])
            .collect(),
        // Vertices beside a side, alone or at the end of a line.
        6 => {
            for _ in 0..rng.usize(1..4) {
                let line = [[rng.f64(), tiny / 2.0], [rng.f64(), rng.f64()]];
                lines.push(line[..rng.usize(1..3)].to_vec());
            }
            vec![vec![square]]
        }
        // Neighbours, of which one has vertices along the shared side that the other lacks.
        7 => {
            let overlap = if rng.bool() { tiny * 1e-6 } else { 0.0 };
            let mut stops = Vec::from_iter(
                (0..rng.usize(1..5)).map(|_| [1.0 - overlap * (rng.f64() - 0.2), rng.f64()]),
            );
            stops.sort_by(|a, b| b[1].total_cmp(&a[1]));
            vec![vec![square], vec![[&[[1.0, 0.0], [1.7, 0.4], [1.0, 1.0]], &stops[..]].concat()]]
        }
        // Ties everywhere.
        8 => {
            let mut place = || [0, 1].map(|_| f64::from(rng.u8(..9)) / 8.0);
            lines.extend((0..5).map(|_| vec![place(), place()]));
            vec![vec![square]]
        }
        // A wedge whose blunt end is in pieces, so that its triangles lie one upon another. Lines may cut it.
        9 => {
            let width = if rng.u8(..4) == 0 { 0.01 + 0.1 * rng.f64() } else { tiny * 1e-6 };
            let (tip, steps) = ([0.1, 0.5], rng.u8(1..9));
            let end = (0..=steps).map(|i| [0.9, 0.5 + width * f64::from(i) / f64::from(steps)]);
            let start = [tip, [0.2 + 0.6 * rng.f64(), 0.5]];
            lines.push(start.into_iter().chain(end).chain([tip]).collect());
            let cuts = [0.3, 0.6].map(|x| x + 0.1 * rng.f64()).map(|x| vec![[x, 0.2], [x, 0.8]]);
            lines.extend(cuts.into_iter().filter(|_| rng.bool()));
            vec![vec![square]]
        }
        // A line with a sharp corner at each end. Their slivers hide it from the points that are added.
        10 => {
            let ends = [[0.5, 0.1 + 0.2 * rng.f64()], [0.5, 0.7 + 0.2 * rng.f64()]];
            lines.push(ends.into());
            let (gap, share) = (ends[1][1] - ends[0][1], 0.1 + 0.8 * rng.f64());
            for ([x, y], (way, share)) in ends.into_iter().zip([(1.0, share), (-1.0, 1.0 - share)])
            {
                let length = gap * share * (0.3 + 0.6 * rng.f64());
                let slope = 0.001 + 0.2 * rng.f64().powi(3);
                lines.push(vec![[x, y], [x + slope * length, y + way * length]]);
            }
            lines.extend((0..rng.usize(..4)).map(|_| vec![[0.5 + 0.05 * rng.f64(), rng.f64()]]));
            vec![vec![square]]
        }
        _ => vec![
            vec![star(rng, [0.5, 0.5], 0.5), star(rng, [0.5, 0.5], 0.1)],
            vec![star(rng, [0.9, 0.5], 0.3)],
        ],
    };

    // Turned, straight runs are an ulp out of line. Moved far off, floats are coarse.
    let (sin, cos) = if rng.bool() { (TAU * rng.f64()).sin_cos() } else { (0.0, 1.0) };
    let offset = if family == 3 || rng.u8(..4) == 0 { 10_f64.powi(rng.i32(0..12)) } else { 0.0 };
    let scale = if rng.u8(..4) == 0 { 2_f64.powi(rng.i32(-60..150)) } else { 1.0 };
    let place =
        |&[x, y]: &[f64; 2]| [x * cos - y * sin, x * sin + y * cos].map(|c| (c + offset) * scale);
    let has_cut_wedge = family == 9 && lines.len() > 1;
    let mut outline = Outline { case: Case::default(), polygons: Vec::new(), has_cut_wedge };
    let mut add = |line: &Ring, is_closed: bool| {
        let (Case { points, edges }, count) = (&mut outline.case, line.len());
        let sides = (0..count - usize::from(!is_closed)).map(|i| [i, (i + 1) % count]);
        edges.extend(sides.map(|ends| ends.map(|end| points.len() + end)));
        points.extend(line.iter().map(place));
        edges.len()
    };
    let mut start = 0;
    for rings in polygons {
        let end = rings.iter().fold(start, |_, ring| add(ring, true));
        outline.polygons.push(std::mem::replace(&mut start, end)..end);
    }
    lines.iter().for_each(|line| _ = add(line, false));
    outline
}

/// A box round the origin, and a wall that passes close by it. Points lie on that wall but for
/// rounding, so hairlines lie along it, and a split has room on one side only.
pub(super) fn through_the_origin(rng: &mut Rng) -> Outline {
    let mut tenths = |low: i32, high: i32| f64::from(rng.i32(low..high)) / 10.0;
    let (near, way) = ([tenths(-2, 3), tenths(-2, 3)], [tenths(35, 80), tenths(-80, 80)]);
    let along = |share: f64| [0, 1].map(|axis| near[axis] + share * way[axis]);
    let mut points = Vec::from(SQUARE.map(|corner| corner.map(|c| 20.0 * c - 10.0)));
    points.extend([along(-1.0), along(1.0), near]);
    points.extend((0..rng.usize(..3)).map(|_| along(1.8 * rng.f64() - 0.9)));
    let case = Case { points, edges: vec![[0, 1], [1, 2], [2, 3], [3, 0], [4, 5]] };
    Outline { case, polygons: Vec::from_iter(Some(0..4)), has_cut_wedge: false }
}

fn star(rng: &mut Rng, [x, y]: [f64; 2], radius: f64) -> Ring {
    let count = rng.u8(3..20);
    let corner = |i: u8| {
        let (sin, cos) = (TAU * (f64::from(i) + rng.f64()) / f64::from(count)).sin_cos();
        let reach = radius * (0.2 + 0.8 * rng.f64());
        [x + reach * cos, y + reach * sin]
    };
    (0..count).map(corner).collect()
}
