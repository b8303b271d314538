//! Known lengths and areas, and what is refused. `proximity-io` tests whole jobs on the globe.

use proximity_globe::{Error, Projection, distance, distorted_latitude, triangle_area};

#[test]
fn a_quarter_meridian_and_an_octant_have_their_published_sizes() {
    assert!((distance([7.0, 0.0], [0.0, 90.0]).unwrap() - 10_001_965.729).abs() < 1e-3);
    let octant = triangle_area([[0.0, 0.0], [90.0, 0.0], [0.0, 90.0]]).unwrap();
    assert!((8.0 * octant / 5.100_656_217_24e14 - 1.0).abs() < 1e-11);
}

#[test]
fn a_place_at_180_or_at_a_pole_has_one_point() {
    let positions = [[180.0, 70.0], [-180.0, 70.0], [10.0, 90.0], [-95.0, 90.0005]];
    let (_, points) = Projection::about(&positions).unwrap();
    assert!(points[0] == points[1] && points[2] == points[3] && points[0] != points[2]);
}

#[test]
fn what_is_not_degrees_or_not_in_a_hemisphere_is_refused() {
    let metres = [500_000.0, 6_000_000.0];
    assert_eq!(Projection::about(&[[0.0, 0.0], metres]).err(), Some(Error::NotDegrees(metres)));
    assert!(distance([f64::NAN, 0.0], [0.0, 0.0]).is_err() && triangle_area([metres; 3]).is_err());
    let all_round = [[0.0, -20.0], [120.0, -20.0], [-120.0, -20.0], [0.0, 90.0]];
    assert_eq!(Projection::about(&all_round).err(), Some(Error::NoHemisphere));
}

#[test]
fn degrees_are_told_by_their_source_or_else_by_their_look() {
    let (coast, drawing) = ([[5.3, 60.4], [10.7, 59.9]], [[0.0, 0.5], [40.0, 50.5]]);
    assert_eq!([None, Some(false)].map(|it| distorted_latitude(&coast, it)), [Some(60.4), None]);
    assert_eq!([None, Some(true)].map(|it| distorted_latitude(&drawing, it)), [None, Some(50.5)]);
}
