//! Counts the work of searches, so that a cliff fails a test with no clock.

use crate::{Cdt, Paths, Point};
use std::f64::consts::TAU;

/// The path between two points round some rings, and its steps.
fn search(rings: &[Vec<[f64; 2]>], ends: [[f64; 2]; 2]) -> (usize, usize) {
    // An end that is a vertex has a whole fan of triangles.
    let targets = round(rings).with_points(&[ends[1].into()]).unwrap().targets(&ends).unwrap();
    let mut budget = usize::MAX;
    let path = targets.between([0, 1], f64::INFINITY, &mut budget).flatten().unwrap();
    (path.turns().len(), usize::MAX - budget)
}

fn round(rings: &[Vec<[f64; 2]>]) -> Paths {
    let mut sides = Vec::new();
    for ring in rings {
        let first = sides.len();
        sides.extend((0..ring.len()).map(|at| [first + at, first + (at + 1) % ring.len()]));
    }
    Paths::new(&Cdt::new(&rings.concat(), &sides).unwrap()).unwrap()
}

fn circle(count: usize, radius: f64) -> Vec<[f64; 2]> {
    let angles = (0..count).map(|at| TAU * at as f64 / count as f64);
    angles.map(|angle| [radius * angle.cos(), radius * angle.sin()]).collect()
}

#[test]
fn a_path_round_a_curve_takes_a_few_steps_for_each_corner() {
    let rounded = |ring: Vec<[f64; 2]>| {
        Vec::from_iter(ring.into_iter().map(|it| it.map(|c| f64::from(c as f32))))
    };
    for count in [4000, 40_000] {
        for (name, rings) in [
            ("alone", vec![circle(count, 1.0)]),
            ("in a room", vec![circle(count, 1.0), circle(4, 9.0)]),
            ("in a channel", vec![circle(count, 1.0), circle(count, 1.2)]),
            ("rounded to f32", vec![rounded(circle(count, 1.0))]),
        ] {
            let (turns, steps) = search(&rings, [[-1.1, 0.1], [1.1, 0.0]]);
            assert!(
                turns > 500 && steps < 20 * count,
                "{name}: {turns} turns of {count} in {steps} steps"
            );
        }
    }
}

#[test]
fn landmarks_shorten_searches_and_change_no_path() {
    // Long fences with a few gates make paths wind.
    let rng = &mut fastrand::Rng::with_seed(1);
    let mut rings = vec![vec![[-1.0, -1.0], [61.0, -1.0], [61.0, 61.0], [-1.0, 61.0]]];
    for (x, y) in (0..60).flat_map(|x| (0..60).map(move |y| (f64::from(x), f64::from(y)))) {
        let [right, up] = [0.3 * rng.f64(), 0.3 * rng.f64()].map(|it| it + 0.1);
        rings.push(match x % 12.0 == 6.0 && rng.u8(..20) > 0 {
            true => vec![[x, y], [x, y + 1.0]],
            false => vec![[x + right, y + up], [x + 0.7, y + 0.5], [x + 0.5, y + 0.8]],
        });
    }
    let ends = Vec::from_iter((0..200).map(|_| Point::new(60.0 * rng.f64(), 60.0 * rng.f64())));
    let paths = round(&rings);
    let targets = paths.targets(&ends).unwrap();
    let run = |pairs: std::ops::Range<usize>| {
        let mut budget = usize::MAX;
        let found = Vec::from_iter(
            pairs.map(|at| targets.between([at, at + 1], f64::INFINITY, &mut budget).unwrap()),
        );
        (found, usize::MAX - budget)
    };
    let (first, cold) = run(0..5);
    let all = run(0..199).0;
    let (again, warm) = run(0..5);
    assert!(first == again && 3 * warm < 2 * cold, "{cold} steps, and then {warm}");
    for (at, path) in all.into_iter().enumerate().step_by(4) {
        assert_eq!(path, paths.to_each(ends[at], &ends[at + 1..at + 2]).unwrap()[0]);
    }
}
