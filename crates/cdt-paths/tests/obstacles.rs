//! The rules of obstacles, one by one. `cargo xtask check` compares them with brute force.

use cdt_paths::{Error, Obstacles, Path, Point};

fn square([x, y]: [f64; 2], width: f64) -> [[f64; 2]; 4] {
    [[x, y], [x + width, y], [x + width, y + width], [x, y + width]]
}

fn length(world: &Obstacles, from: impl Into<Point>, to: impl Into<Point>) -> Option<f64> {
    world.path(from, to).unwrap().map(|path| path.length().get())
}

#[test]
fn a_path_between_opposite_corners_goes_round_the_square() {
    let mut world = Obstacles::new();
    world.insert_line(&[[9, 9], [9, 8]]).unwrap();
    let number = world.insert(&[square([0.0; 2], 2.0)]).unwrap();
    let path = world.path([0, 0], [2, 2]).unwrap().unwrap();
    assert_eq!(path.points(), [[0, 0], [0, 2], [2, 2]].map(Point::from));
    assert!(path.turns().eq([number]));
    assert_eq!([length(&world, [1, 1], [5, 5]), length(&world, [1, 1], [1, 1])], [None, None]);
}

#[test]
fn an_agent_on_its_own_path_has_the_rest_of_it() {
    let mut world = Obstacles::new();
    world.insert(&[[[1, 1], [8, 4], [5, -9]]]).unwrap();
    let mut inside = 0;
    for share in (1..100).map(|step| f64::from(step) / 100.0) {
        let exact = [1.0 + 7.0 * share, 1.0 + 3.0 * share];
        for from in [Point::from(exact), exact.map(|c| c as f32).into()] {
            let path = world.path(from, [9, 3]).unwrap().unwrap();
            assert_eq!(path.points(), [from, [8, 4].into(), [9, 3].into()]);
            assert_eq!(world.first_hit(from, [8, 4]).unwrap(), None);
            inside += usize::from(world.nearest_free(from).unwrap() != Some(from));
        }
    }
    assert!(inside > 50);
}

#[test]
fn the_tolerance_is_four_ulps_of_f32() {
    let (mut world, ulp) = (Obstacles::new(), f64::from(1024.0 * f32::EPSILON));
    world.insert(&[square([1100.0; 2], 100.0)]).unwrap();
    world.insert_line(&[[1300, 1100], [1300, 1200]]).unwrap();
    let from_inside = |ulps: f64| length(&world, [1100.0 + ulps * ulp, 1150.0], [1050, 1150]);
    assert!(from_inside(3.9).is_some() && from_inside(4.1).is_none());
    let from_behind =
        |ulps: f64| length(&world, [1300.0 + ulps * ulp, 1150.0], [1250, 1150]).unwrap();
    assert!(from_behind(3.9) < 51.0 && from_behind(4.1) > 100.0);
}

#[test]
fn a_thin_wall_far_from_the_origin_still_blocks_a_free_end() {
    let (mut world, far) = (Obstacles::new(), 5e6);
    world.insert(&[[[far, -20.0], [far + 0.3, -20.0], [far + 0.3, 20.0], [far, 20.0]]]).unwrap();
    assert!(length(&world, [far - 0.5, 0.0], [far + 5.0, 0.0]).unwrap() > 40.0);
}

#[test]
fn holes_and_outlines_bound_the_free_ground_until_they_go() {
    let mut world = Obstacles::new();
    let pillar = world.insert(&[square([4.0; 2], 2.0)]).unwrap();
    let court = world.insert(&[square([0.0; 2], 10.0), square([2.0; 2], 6.0)]).unwrap();
    let is_free =
        |world: &Obstacles| [-5, 1, 3, 5].map(|x| length(world, [x, 5], [x, 5]).is_some());
    assert_eq!(
        (is_free(&world), length(&world, [-5, 5], [3, 5])),
        ([true, false, true, false], None)
    );
    let outline = world.insert_outline(&[square([-1.0; 2], 12.0)]).unwrap();
    world.remove(court).unwrap();
    world.remove(pillar).unwrap();
    assert_eq!(is_free(&world), [false, true, true, true]);
    assert_eq!(world.nearest_free([-5, 5]), Ok(Some([-1, 5].into())));
    world.insert_outline(&[square([20.0; 2], 1.0)]).unwrap();
    assert_eq!(world.nearest_free([0, 0]), Ok(None));
    world.remove(outline).unwrap();
    assert_eq!(world.nearest_free([0, 0]), Ok(Some([20, 20].into())));
}

#[test]
fn a_ray_stops_at_the_first_side_that_it_would_cross() {
    let mut world = Obstacles::new();
    for corner in [[0.0, 0.0], [2.0, 2.0], [2.0, 4.0], [8.0, 0.0]] {
        world.insert(&[square(corner, 2.0)]).unwrap();
    }
    world.insert_line(&[[6, 1], [6, -1]]).unwrap();
    let hit = |from: [i32; 2], to: [i32; 2]| world.first_hit(from, to).unwrap();
    assert_eq!(hit([12, 1], [-5, 1]), Some([10, 1].into()));
    assert_eq!(
        hit([-1, 0], [12, 0]),
        Some([6, 0].into()),
        "along a side, and then across the line"
    );
    assert_eq!(hit([1, 3], [3, 1]), Some([2, 2].into()), "between corners that touch");
    assert_eq!(hit([0, 4], [9, 4]), Some([2, 4].into()), "between sides that touch");
    assert_eq!(hit([1, 1], [-5, 1]), Some([1, 1].into()), "from inside");
    assert_eq!([hit([-1, 1], [0, 1]), hit([-1, 1], [1, -1]), hit([6, -5], [6, 5])], [None; 3]);
}

#[test]
fn a_clearance_is_kept_and_wastes_under_two_parts_in_a_hundred() {
    let through_gap = |gap: f64| {
        let mut world = Obstacles::with_clearance(1.0).unwrap();
        world.insert_outline(&[[[-9.0, 0.0], [9.0, 0.0], [9.0, 9.0], [-9.0, 9.0]]]).unwrap();
        world.insert(&[[[0.0, gap], [3.0, 20.0], [-1.0, 20.0]]]).unwrap();
        length(&world, [-7, 5], [7, 5])
    };
    assert!(through_gap(1.999).is_none() && through_gap(2.04).is_some());
}

#[test]
fn an_agent_that_touches_a_corner_has_a_path() {
    let mut world = Obstacles::with_clearance(1.0).unwrap();
    world.insert(&[square([-4.0; 2], 4.0)]).unwrap();
    for (sin, cos) in (0..=90).map(|degrees| f64::from(degrees).to_radians().sin_cos()) {
        assert!(length(&world, [cos as f32, sin as f32], [-9, -9]).is_some());
        assert_eq!(length(&world, [0.999 * cos, 0.999 * sin], [-9, -9]), None);
    }
}

#[test]
fn bad_input_is_refused_and_changes_nothing() {
    for radius in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(Obstacles::with_clearance(radius), Err(Error::DistanceOutOfRange(_))));
    }
    let mut world = Obstacles::with_clearance(0.5).unwrap();
    for bad in [f64::NAN, f64::INFINITY, Point::MAX_MAGNITUDE, 1e-300] {
        let rings = [square([0.0; 2], 4.0), [[1.0, 1.0], [2.0, bad], [2.0, 2.0], [1.0, 2.0]]];
        assert!(matches!(
            world.insert(&rings),
            Err(Error::CoordinateOutOfRange { index: Some(5), .. })
        ));
    }
    assert!(
        world.path([0, 0], [f64::NAN, 0.0]).is_err()
            && world.first_hit([0, 0], [1e300, 0.0]).is_err()
    );
    assert!(world.nearest_free([f64::NAN, 0.0]).is_err());
    assert_eq!(world.path([-1, 2], [9, 2]), Ok(Some(Path::straight([-1, 2], [9, 2]))));
    assert_eq!(world.insert_line::<[f64; 2]>(&[]), Ok(0));
    assert_eq!([world.remove(0), world.remove(0)], [Ok(()), Err(Error::NoSuchObstacle(0))]);
}
