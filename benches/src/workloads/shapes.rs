//! The shapes that real data has, at any size. Lines are turned, since upright ones flatter boxes and grids.

use super::barriers::islands;
use super::{Workload, circle, clusters, fan, lattice, outlier};
use fastrand::Rng;
use std::f64::consts::TAU;

/// A name, and what makes about so many points.
pub type Shape = (&'static str, fn(usize) -> Workload);

/// Those that every job is run on.
pub const SHAPES: [Shape; 8] = [
    ("survey lines", survey_lines),
    ("circle", |count| Workload::among(Vec::new(), [circle(count).points])),
    ("contours", contours),
    ("lattice", lattice),
    ("clusters", clusters),
    ("outlier", outlier),
    ("thin strip", thin_strip),
    ("small polygons", |count| Workload::among(Vec::new(), islands(count / 6, 0.7))),
];

/// Those whose triangles are nearly all long and thin. They have no walls.
pub const THIN: [Shape; 3] = [
    ("four survey lines", survey_lines),
    ("circle", circle),
    ("fan", |count| Workload::from_iter(fan(count).points)),
];

fn turned([x, y]: [f64; 2]) -> [f64; 2] {
    [0.96 * x - 0.28 * y, 0.28 * x + 0.96 * y]
}

/// Four lines that are not quite parallel. Each point strays by up to a tenth of the spacing.
fn survey_lines(count: usize) -> Workload {
    let (mut rng, length) = (Rng::with_seed(4), count / 4);
    let mut place = |line: usize, step: usize| {
        let [along, aside] = [step as f64, 0.0].map(|it| (it + 0.1 * rng.f64()) / length as f64);
        turned([along, line as f64 / 3.0 * (0.9 + 0.1 * along) + aside])
    };
    (0..4 * length).map(|i| place(i / length, i % length)).collect()
}

/// Twenty nested, wavy rings.
fn contours(count: usize) -> Workload {
    let ring = |level: usize| {
        let corners = count * level / 210;
        let corner = |angle: f64| {
            let radius =
                level as f64 * (1.0 + 0.2 * (3.0 * angle).sin()) + 0.3 * (11.0 * angle).sin();
            [radius * angle.cos(), radius * angle.sin()]
        };
        Vec::from_iter((0..corners).map(|i| corner(TAU * i as f64 / corners as f64)))
    };
    Workload::among(Vec::new(), (1..=20).map(ring))
}

/// A straight canal, eight spacings wide. Its banks are rough by half a spacing.
fn thin_strip(count: usize) -> Workload {
    let (mut rng, length) = (Rng::with_seed(5), count / 2);
    let steps =
        (0..length).map(|step| (step, 0.0)).chain((0..length).rev().map(|step| (step, 8.0)));
    let ring = steps.map(|(step, bank)| turned([step as f64, bank + 0.5 * rng.f64()]));
    Workload::among(Vec::new(), [ring.collect()])
}

/// The first so many points of a [clean](Workload::clean) map, which are sorted by x, and their edges.
pub fn western_part(map: &Workload, count: usize) -> Workload {
    let edges = map.edges.iter().copied().filter(|ends| ends.iter().all(|&end| end < count));
    Workload { points: map.points[..count].into(), edges: edges.collect() }
}

/// Random places in a shape's hull, each between two of its points.
pub fn places(shape: &Workload, count: usize) -> Vec<[f64; 2]> {
    let mut rng = Rng::with_seed(6);
    let mut place = || {
        let ([a, b], share) =
            ([0; 2].map(|_| shape.points[rng.usize(..shape.points.len())]), rng.f64());
        [0, 1].map(|axis| a[axis] + share * (b[axis] - a[axis]))
    };
    (0..count).map(|_| place()).collect()
}
