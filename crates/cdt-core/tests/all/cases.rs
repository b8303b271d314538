//! Small inputs with known answers.

use cdt_core::predicates::line_intersection;
use cdt_core::{Cdt, Crossings, Error, Options, Point, triangulate_polygon};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

const SQUARE: [[f32; 2]; 4] = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];

#[test]
fn the_diagonal_of_a_square_avoids_the_greatest_point() {
    let cdt = Cdt::new(&SQUARE, &[]).unwrap();
    assert!(cdt.edges().any(|edge| edge == [1, 3]));
    assert_eq!(cdt.hull(), [0, 1, 2, 3]);
    assert_eq!(cdt.neighbours(1).count(), 3);
}

#[test]
fn points_on_a_line_make_a_path() {
    let cdt = Cdt::new(&[(2, 2), (0, 0), (1, 1), (0, 0)], &[[0, 3], [2, 0]]).unwrap();
    assert_eq!(cdt.hull(), [1, 2, 0]);
    assert_eq!((cdt.sources([1, 2]), cdt.sources([2, 0])), (vec![0], vec![0, 1]));
    assert!(Cdt::new::<Point>(&[], &[]).unwrap().hull().is_empty());
    assert_eq!(Cdt::new(&[(0.0, 0.0), (-0.0, 0.0)], &[[0, 1]]).unwrap().hull(), [0]);
}

#[test]
fn errors_name_the_culprit() {
    let error = |points: &[[f32; 2]], constraints: &[_]| Cdt::new(points, constraints).unwrap_err();
    assert_eq!(error(&SQUARE, &[[0, 1], [0, 2], [1, 3]]), Error::Crossing([1, 2]));
    assert_eq!(error(&SQUARE, &[[0, 4]]), Error::EndOutOfRange { constraint: 0, index: 4 });
    assert!(
        error(&[[0.0, 0.0], [f32::NAN, 0.0]], &[]).to_string().starts_with("point 1 is at (NaN")
    );
    let mut cdt = Cdt::new(&SQUARE, &[[0, 2]]).unwrap();
    assert_eq!(cdt.insert_constraint([1, 3]), Err(Error::WouldCross(0)));
    assert_eq!(cdt.remove_point(2), Err(Error::PointInUse { index: 2, constraint: 0 }));
    assert_eq!(cdt.remove_constraint([1, 2]), Err(Error::NoSuchConstraint([1, 2])));
}

#[test]
fn crossings_are_rounded_correctly_and_numbered_last() {
    let options = Options::default().crossings(Crossings::Split);
    let cdt =
        Cdt::with_options(&[[0, 0], [1, 2], [1, 0], [0, 1]], &[[0, 1], [2, 3]], &options).unwrap();
    assert_eq!(cdt.point(4), Some(Point::new(1.0 / 3.0, 2.0 / 3.0)));
    assert_eq!((cdt.index_count(), cdt.sources([4, 3])), (5, vec![1]));
    let [a, b, c, d] = SQUARE.map(Point::from);
    assert_eq!(line_intersection([a, b], [d, c]), None);
}

#[test]
fn quadratic_overlaps_are_refused() {
    let points: Vec<_> = (0..6000).map(|x| [x, 0]).collect();
    let nested: Vec<_> = (0..3000).map(|i| [i, 5999 - i]).collect();
    assert!(matches!(Cdt::new(&points, &nested), Err(Error::TooManyPieces { .. })));
}

#[test]
fn rings_that_share_an_edge_are_both_inside() {
    assert_eq!(triangulate_polygon(&[SQUARE, SQUARE.map(|[x, y]| [x + 1.0, y])]).unwrap().len(), 4);
}

#[test]
fn a_fan_that_winds_twice_is_not_adopted() {
    let points = [[0, 0], [9, 0], [-7, 5], [3, -9], [3, 9], [-7, -5]];
    let star: Vec<_> = (0..5).map(|i| [0, 1 + i, 1 + (i + 1) % 5]).collect();
    assert!(matches!(Cdt::from_triangles(&points, &star), Err(Error::BadTriangle(_))));
}

#[cfg(feature = "serde")]
#[test]
fn format_1_loads_and_damage_does_not() {
    let text = r#"{"version":1,"points":[[0,0],null,[2,0],[1,0],[1,1]],
        "constraints":[null,[0,2]],"pieces":[[1,[0,3]],[1,[2,3]]]}"#;
    assert_eq!(serde_json::from_str::<Cdt>(text).unwrap().sources([0, 3]), [1]);
    for (good, bad) in
        [(":1,", ":2,"), ("[0,2]]", "[0,1]]"), ("[2,3]", "[4,3]"), ("[[1,[", "[[0,[")]
    {
        assert!(serde_json::from_str::<Cdt>(&text.replace(good, bad)).is_err(), "{bad}");
    }
}

#[cfg(all(feature = "mint", feature = "geo-types"))]
#[test]
fn points_of_other_crates_go_in_and_come_back() {
    let point = Point::new(1.0, 2.0);
    assert_eq!(Cdt::new(&[mint::Point2 { x: 1_f32, y: 2.0 }], &[]).unwrap().point(0), Some(point));
    assert_eq!(Cdt::new(&[geo_types::Point::new(1, 2)], &[]).unwrap().point(0), Some(point));
    assert_eq!(mint::Point2::from(point), mint::Point2 { x: 1.0, y: 2.0 });
    assert_eq!(geo_types::Point::from(point).x_y(), (1.0, 2.0));
}

#[test]
fn a_filter_of_edges_is_asked_once_about_each() {
    let (cdt, calls) = (Cdt::new(&SQUARE, &[]).unwrap(), AtomicUsize::new(0));
    let kept = cdt.mesh().sorted_edges(|_| calls.fetch_add(1, Relaxed) % 2 == 0);
    assert_eq!((kept.len(), calls.into_inner()), (3, 5));
}
