//! Small inputs whose right result is known. `cargo xtask check` tests the promises on seeded ones.

use cdt_snap::{Error, Point, Snapped, snap};

fn path(snapped: &Snapped, edge: usize) -> Vec<[f64; 2]> {
    snapped.path(edge).unwrap().iter().map(|&it| snapped.points()[it].into()).collect()
}

#[test]
fn input_at_exactly_the_tolerance_is_unchanged() {
    let (points, edges) = ([[10, 0], [0, 0], [5, 1], [5, 3]], [[3, 2], [0, 1]]);
    let snapped = snap(&points, &edges, 2.0).unwrap();
    assert_eq!(snapped.points(), points.map(Point::from));
    assert_eq!((snapped.edges(), snapped.farthest_move()), (&edges[..], None));
    let snapped = snap(&points, &edges, 2_f64.next_up()).unwrap();
    assert_eq!(snapped.edges(), [[0, 2], [2, 1]]);
}

#[test]
fn a_junction_stays_joined_when_its_vertex_moves() {
    // The lane's end merges into a point that is too far from the road to draw it.
    let points = [[0.0, 0.0], [10.0, 0.0], [5.0, 0.0], [5.0, 9.0], [4.9, 0.9]];
    let snapped = snap(&points, &[[0, 1], [2, 3]], 1.0).unwrap();
    assert_eq!(path(&snapped, 0), [[0.0, 0.0], [4.9, 0.9], [10.0, 0.0]]);
    assert_eq!(path(&snapped, 1), [[4.9, 0.9], [5.0, 9.0]]);
}

#[test]
fn copies_of_a_point_go_the_same_way() {
    let points = [[0.0, 0.0], [0.749, 0.0], [0.751, 0.0], [1.5, 0.0]];
    let snapped = snap(&points, &[], 1.0).unwrap();
    assert_eq!(snapped.vertex_of(1), snapped.vertex_of(2));
}

#[test]
fn a_crossing_merges_into_a_vertex_nearby() {
    let points = [[0.0, 0.0], [10.0, 0.0], [5.0, -0.8], [5.0, 9.0]];
    let snapped = snap(&points, &[[0, 1], [2, 3]], 1.0).unwrap();
    assert_eq!(snapped.edges(), [[0, 2], [2, 1], [2, 3]]);
    let moved = snapped.farthest_move().unwrap();
    assert_eq!((moved.distance, moved.place), (0.8, [5.0, -0.8].into()));
}

#[test]
fn a_tolerance_past_the_extent_leaves_the_least_point() {
    let snapped = snap(&[[3, 1], [0, 2], [0, 1]], &[[0, 1], [1, 1]], 9.0).unwrap();
    assert_eq!((snapped.points(), snapped.point_of(0)), (&[[0, 1].into()][..], Some(2)));
    assert_eq!((snapped.path(0), snapped.path(2)), (Some(&[0][..]), None));
}

#[test]
fn bad_input_is_refused() {
    for tolerance in [0.0, -1.0, 1e-300, f64::INFINITY] {
        assert_eq!(snap(&[[0, 0]], &[], tolerance).err(), Some(Error::BadTolerance(tolerance)));
    }
    assert!(snap(&[[0, 0]], &[], f64::NAN).is_err());
    assert!(snap(&[[0.0, f64::NAN]], &[], 1.0).is_err());
    let missing = snap(&[[0, 0]], &[[0, 1]], 1.0).unwrap_err();
    assert_eq!(missing.to_string(), "constraint 0 ends at point 1, which does not exist");
    assert!(snap::<Point>(&[], &[], 1.0).unwrap().points().is_empty());
}
