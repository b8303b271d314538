//! Segments that overlap or cross a great deal.

use cdt_core::predicates::line_intersection;
use cdt_core::{Cdt, Crossings, Error, Options, Point};
use fastrand::Rng;

fn split() -> Options {
    Options::default().crossings(Crossings::Split)
}

fn in_twos(points: &[[f64; 2]]) -> Vec<[usize; 2]> {
    (0..points.len() / 2).map(|i| [2 * i, 2 * i + 1]).collect()
}

/// Each wall by its coordinates, and what `about` says of it.
fn walls<T: PartialOrd>(cdt: &Cdt, about: impl Fn([usize; 2]) -> T) -> Vec<([Point; 2], T)> {
    let entry = |wall: [usize; 2]| {
        let [a, b] = wall.map(|end| cdt.point(end).unwrap());
        (if a < b { [a, b] } else { [b, a] }, about(wall))
    };
    let mut walls: Vec<_> = cdt.walls().map(entry).collect();
    walls.sort_by(|a, b| a.partial_cmp(b).unwrap());
    walls
}

#[test]
fn merged_pieces_are_the_same_walls_with_the_same_first_segments() {
    let rng = &mut Rng::with_seed(1);
    let mut on_three_lines = Vec::new();
    for line in (0..900).map(|i| i % 3) {
        let ends = [rng.i32(-300..300), rng.i32(-300..300)].map(f64::from);
        on_three_lines.extend(ends.map(|t| [[t, 0.5], [7.0, t], [3.0 * t, 1.0 - 2.0 * t]][line]));
    }
    let scattered = Vec::from_iter((0..600).map(|_| [rng.f64(), rng.f64()]));
    for points in [on_three_lines, scattered] {
        let segments = in_twos(&points);
        let (merged, firsts) = Cdt::from_linework(&points, &segments, &split()).unwrap();
        let (firsts, full) =
            (firsts.unwrap(), Cdt::with_options(&points, &segments, &split()).unwrap());
        merged.validate().unwrap();
        assert_eq!(merged.index_count(), full.index_count());
        assert_eq!(
            walls(&merged, |wall| (
                wall,
                merged.sources(wall).iter().map(|&piece| firsts[piece]).min()
            )),
            walls(&full, |wall| (wall, full.sources(wall).first().copied()))
        );
    }
}

#[test]
fn nested_segments_keep_the_numbers_of_points_and_of_segments() {
    let mut points = Vec::from_iter((0..20_000).map(|x| [x, 0]));
    let mut segments = Vec::from_iter((0..10_000).rev().map(|i| [i, 19_999 - i]));
    let (cdt, _) = Cdt::from_linework(&points, &segments, &Options::default()).unwrap();
    assert_eq!((cdt.index_count(), cdt.walls().count()), (20_000, 19_999));
    points.extend([[1, -1], [2, 1]]);
    segments.push([20_000, 20_001]);
    let refused = Cdt::from_linework(&points, &segments, &Options::default());
    assert_eq!(refused.unwrap_err(), Error::Crossing([9_998, 10_000]));
}

#[test]
fn a_bundle_settles_the_same_in_any_order() {
    let rng = &mut Rng::with_seed(2);
    let points = Vec::from_iter((0..1000).map(|_| rng.f64()).map(|t| [t, 0.7 * t + 0.1]));
    let mut segments = in_twos(&points);
    let (cdt, _) = Cdt::from_linework(&points, &segments, &split()).unwrap();
    cdt.validate().unwrap();
    let vertices = cdt.mesh().vertices().map(|vertex| cdt.mesh().point(vertex));
    assert!(vertices.into_iter().all(|p| (p.y - 0.7 * p.x - 0.1).abs() < 1e-15));
    assert!(cdt.mesh().vertices().all(|v| cdt.mesh().outgoing(v).any(|e| cdt.mesh().is_wall(e))));
    assert!((25_000..100_000).contains(&cdt.walls().count()));
    rng.shuffle(&mut segments);
    let (other, _) = Cdt::from_linework(&points, &segments, &split()).unwrap();
    assert_eq!(walls(&cdt, |_| ()), walls(&other, |_| ()));
}

#[test]
fn segments_side_by_side_miss_no_crossing() {
    let rng = &mut Rng::with_seed(3);
    let ends = (0..240).map(|i| f64::from(i % 2) + rng.f64() / 9.0);
    let points = Vec::from_iter(ends.map(|t| [t, (0.7e9 * t).round() / 1e9]));
    let cdt = Cdt::with_options(&points, &in_twos(&points), &split()).unwrap();
    let mut crossings = 0;
    for pair in (0..120).flat_map(|a| (0..a).map(move |b| [a, b])) {
        let four = pair.map(|i| [points[2 * i], points[2 * i + 1]]);
        if Cdt::new(four.as_flattened(), &[[0, 1], [2, 3]]).is_err() {
            let [a, b] = four.map(|ends| ends.map(Point::from));
            let found = cdt.locate(line_intersection(a, b).unwrap());
            assert!(matches!(found, Ok(cdt_core::Location::Vertex(_))));
            crossings += 1;
        }
    }
    assert!(crossings > 1000);
}

#[test]
fn too_many_crossings_are_refused() {
    let rng = &mut Rng::with_seed(4);
    let points = Vec::from_iter((0..20_000).map(|_| [rng.f64(), rng.f64()]));
    let refused = |options| Cdt::from_linework(&points, &in_twos(&points), &options).unwrap_err();
    assert_eq!(refused(split()), Error::TooManyPieces { limit: 4_120_000 });
    let Error::Crossing(pair) = refused(Options::default()) else { panic!("another error") };
    assert!(Cdt::new(&points, &pair.map(|i| [2 * i, 2 * i + 1])).is_err());
}
