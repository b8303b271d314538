//! `cargo xtask check` compares cells and weights with exact clipping.

use cdt_voronoi::{Cdt, Error, Interpolate, Linear, Natural, Point, Smooth, Voronoi};
use scenes::Scene;

fn area(cell: &[Point]) -> f64 {
    let sides = cell
        .windows(2)
        .map(|it| cdt_voronoi::cdt_core::predicates::twice_area(cell[0], it[0], it[1]));
    sides.sum::<f64>() / 2.0
}

fn areas<P: Into<Point> + Copy + Sync>(
    sites: &[P],
    corner: [i32; 2],
    opposite: [i32; 2],
) -> Vec<f64> {
    let cdt = Cdt::new(sites, &[]).unwrap();
    Voronoi::new(&cdt).cells(corner, opposite).unwrap().iter().map(area).collect()
}

#[test]
fn few_sites_and_sites_on_a_line_have_cells() {
    assert_eq!(areas::<Point>(&[], [0, 0], [4, 2]), []);
    assert_eq!(areas(&[[9, 9]], [0, 0], [4, 2]), [8.0]);
    assert_eq!(areas(&[[0, 0], [2, 2], [4, 4], [9, 9]], [4, 4], [0, 0]), [2.0, 12.0, 2.0, 0.0]);
    assert_eq!(areas(&[[1, 1], [3, 1]], [0, 0], [0, 2]), [0.0, 0.0]);
    assert_eq!(areas(&[[-1, 1], [1, 1]], [0, 0], [4, 2]), [0.0, 8.0]);
}

#[test]
fn repeats_share_a_cell_and_a_removed_point_has_none() {
    let mut cdt = Cdt::new(&[[9, 9], [1, 1], [3, 1], [1, 1]], &[[1, 2]]).unwrap();
    cdt.remove_point(0).unwrap();
    let cells = Voronoi::new(&cdt).cells([0, 0], [6, 2]).unwrap();
    assert_eq!(Vec::from_iter(cells.iter().map(area)), [0.0, 4.0, 8.0, 4.0]);
    assert_eq!(Voronoi::new(&cdt).value(&[0.0, 5.0, 7.0, 9.0], [1, 1]), Ok(Some(5.0)));
}

#[test]
fn cells_fill_the_box_whatever_the_walls() {
    Scene::check(500, |scene| {
        let (walled, plain) = (scene.cdt(), Cdt::new(&scene.points, &[]).unwrap());
        let cells = |cdt| Voronoi::new(cdt).cells([-1, 1], [9, 7]).unwrap();
        let (with, without) = (cells(&walled), cells(&plain));
        assert!(with.iter().eq(without.iter()));
        let distinct = plain.mesh().vertices().map(|it| area(&with[plain.mesh().index(it)]));
        assert!(scene.points.is_empty() || (distinct.sum::<f64>() - 60.0).abs() < 1e-12);
    });
}

#[test]
fn a_batch_gives_the_single_values_and_keeps_a_plane() {
    fn check(method: &impl Interpolate, heights: &[f64], queries: &[[f64; 2]]) {
        let batch = method.values(heights, queries).unwrap();
        assert!(batch.iter().flatten().count() > queries.len() / 2 && batch.contains(&None));
        for (&[x, y], value) in queries.iter().zip(batch) {
            assert_eq!(method.value(heights, [x, y]), Ok(value));
            assert!(value.is_none_or(|value| (value - (3.0 * x - y)).abs() < 1e-9));
        }
    }
    let rng = &mut fastrand::Rng::with_seed(1);
    let mut place = |steps: u32| [0, 1].map(|_| f64::from(rng.u32(..=steps)) / f64::from(steps));
    let sites = Vec::from_iter((0..300).map(|_| place(32)));
    let queries = Vec::from_iter((0..20_000).map(|_| place(288).map(|c| 1.125 * c)));
    let heights = Vec::from_iter(sites.iter().map(|[x, y]| 3.0 * x - y));
    let cdt = Cdt::new(&sites, &[[0, 1]]).unwrap();
    check(&Linear::new(&cdt), &heights, &queries);
    check(&Voronoi::new(&cdt), &heights, &queries);
}

#[test]
fn level_ground_stays_level_and_a_missing_value_spreads_no_further_than_its_weight() {
    let cdt = Cdt::new(&[[0, 0], [7, 0], [7, 5], [0, 6], [3, 2]], &[]).unwrap();
    let voronoi = Voronoi::new(&cdt);
    assert_eq!(voronoi.value(&[0.1; 5], [1.7, 2.9]), Ok(Some(0.1)));
    let heights = [1.0, 8.0, 0.0, 0.0, f64::NAN];
    assert_eq!(voronoi.value(&heights, [3.5, 0.0]), Ok(Some(4.5)));
    assert!(voronoi.value(&heights, [3, 1]).unwrap().unwrap().is_nan());
}

#[test]
fn bad_questions_are_refused() {
    let cdt = Cdt::new(&[[0, 0], [4, 0], [0, 4]], &[]).unwrap();
    let voronoi = Voronoi::new(&cdt);
    assert_eq!(voronoi.value(&[1.0], [1, 1]), Err(Error::ValueCount { points: 3, values: 1 }));
    let refusal = voronoi.values(&[1.0; 3], &[[1.0, 1.0], [f64::NAN, 0.0]]).unwrap_err();
    assert!(refusal.to_string().starts_with("point 1 is at (NaN"));
    assert!(voronoi.cells([0.0, 0.0], [f64::INFINITY, 1.0]).is_err());
}

#[test]
fn a_shallow_edge_that_rounds_onto_a_corner_of_the_box_ends_where_it_truly_leaves() {
    // The bisector is y = 1/2 + x / 2⁵⁹, which rounds to 1/2 all through the box.
    let tilt = 2_f64.powi(-60);
    let cdt = Cdt::new(&[[tilt, 0.0], [-tilt, 1.0]], &[]).unwrap();
    let cells = Voronoi::new(&cdt).cells([-1.0, -1.0], [1.0, 0.5]).unwrap();
    let below = [[-1.0, -1.0], [1.0, -1.0], [1.0, 0.5], [0.0, 0.5], [-1.0, 0.5]];
    assert_eq!((&cells[0], cells[1].len()), (&below.map(Into::into)[..], 0));
}

#[test]
fn a_rounded_place_takes_its_value_from_the_points_that_it_was_made_from() {
    let cdt = Cdt::new(&[[0, 0], [8, 0], [0, 8], [4, -1]], &[]).unwrap();
    let (linear, values) = (cdt_voronoi::Linear::new(&cdt), [0.0, 8.0, 80.0, 1e9]);
    assert_eq!(linear.along(&values, [1, 0], [2, 0].into()), Ok(2.0));
    // This place is 5 from the first point and 7 from the second.
    let beside = linear.along(&values, [0, 1], [2.5, 18.75_f64.sqrt()].into()).unwrap();
    assert!((beside - 8.0 * 5.0 / 12.0).abs() < 1e-14);
    assert_eq!(linear.within(&values, [1, 2, 0], [2, 2].into()), Ok(22.0));
    assert_eq!(linear.within(&values, [0, 1, 2], [2.0, -1e-30].into()), Ok(2.0));
    assert!(linear.along(&values, [0, 4], [2, 0].into()).is_err());
    assert!(linear.within(&values[..2], [0, 1, 2], [2, 2].into()).is_err());
}

#[test]
fn the_nearest_value_is_found_outside_a_line_a_point_and_nothing() {
    let outside = |points: &[[i32; 2]], values: &[f64]| {
        let cdt = Cdt::new(points, &[]).unwrap();
        cdt_voronoi::Linear::new(&cdt).values_or_nearest(values, &[[1, 5], [9, 9]]).unwrap()
    };
    assert_eq!(outside(&[[4, 0], [0, 0], [2, 0]], &[7.0, 1.0, 3.0]), [2.0, 7.0]);
    assert_eq!(outside(&[[4, 0]], &[7.0]), [7.0, 7.0]);
    assert!(outside(&[], &[]).iter().all(|value| value.is_nan()));
}

#[test]
fn a_place_has_a_value_to_exactly_64_ulps_outside_at_any_scale() {
    let has_value = |points: &[[f64; 2]], at: [f64; 2]| {
        let cdt = Cdt::new(points, &[]).unwrap();
        Voronoi::new(&cdt).weights(at).unwrap().is_some()
    };
    let reach = 64.0 * f64::EPSILON;
    for scale in [-142, -97, -1, 0, 199].map(|it| 2_f64.powi(it)) {
        let has_value = |at: [f64; 2]| {
            let points = [[1.0, 1.0], [1.5, 1.0], [1.0, 1.5]];
            has_value(&points.map(|it| it.map(|c| scale * c)), at.map(|c| scale * c))
        };
        let edge = 1.5 + reach;
        assert!(has_value([edge, 1.0]) && !has_value([edge.next_up(), 1.0]), "{scale:e}");
        assert!(!has_value([edge, 1_f64.next_up()]), "{scale:e}");
        let [near, far] = [45.0, 46.0].map(|ulps| 1.25 + ulps * f64::EPSILON);
        assert!(has_value([near; 2]) && !has_value([far; 2]), "{scale:e}");
    }
    // A side at a height of 10⁻⁴⁰ is that much too far, beside it and at its end.
    for (height, is_near) in [(0.0, true), (1e-40, false)] {
        let points = [[0.0, height], [1.0, height], [0.0, 1.0]];
        assert_eq!([0.5, 1.0].map(|x| has_value(&points, [x, -reach])), [is_near; 2]);
    }
}

#[test]
fn flat_ground_below_a_walled_cliff_stays_flat() {
    // The foot of the cliff is a wall along y = 0, and its top is just behind it.
    let points = [[0, 0], [100, 0], [0, 1], [50, 1], [100, 1], [0, -60], [100, -60], [50, -40]];
    let cdt = Cdt::new(&points, &[[0, 1], [2, 4]]).unwrap();
    let heights = points.map(|[_, y]| if y > 0 { 50.0 } else { 0.0 });
    let (natural, places) = (Natural::new(&cdt), [[50, -1], [50, 0], [20, -30]]);
    assert!(Voronoi::new(&cdt).value(&heights, places[0]).unwrap() > Some(40.0));
    assert_eq!(natural.values(&heights, &places).unwrap(), [Some(0.0); 3]);
    assert_eq!(Smooth::new(&cdt, &heights).unwrap().values(&places).unwrap(), [Some(0.0); 3]);
}

#[test]
fn a_turned_grid_has_a_value_at_every_point_of_a_finer_one() {
    let (sin, cos) = 0.4_f64.sin_cos();
    let grid = |steps: i32| {
        let side = 8 * steps + 1;
        let cells = (0..side * side)
            .map(|it| [it % side, it / side].map(|c| f64::from(c) / f64::from(steps)));
        Vec::from_iter(cells.map(|[x, y]| [500.0 + cos * x - sin * y, sin * x + cos * y]))
    };
    let (cdt, places) = (Cdt::new(&grid(1), &[]).unwrap(), grid(10));
    let heights = Vec::from_iter(grid(1).iter().map(|it| it[0] + 2.0 * it[1]));
    let is_outside =
        |&&at: &&[f64; 2]| cdt.locate(at) == Ok(cdt_voronoi::cdt_core::Location::Outside);
    assert!(places.iter().filter(is_outside).count() > 20);
    for found in
        [Linear::new(&cdt).values(&heights, &places), Voronoi::new(&cdt).values(&heights, &places)]
    {
        for (at, value) in places.iter().zip(found.unwrap()) {
            assert!((value.unwrap() - at[0] - 2.0 * at[1]).abs() < 1e-9, "{at:?}");
        }
    }
}

#[test]
fn a_smooth_surface_has_each_sites_gradient_from_every_side() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let points = Vec::from_iter((0..60).map(|_| [rng.f64(), rng.f64()]));
    let (cdt, step) = (Cdt::new(&points, &[]).unwrap(), 1e-8);
    let hull = cdt.hull();
    let bowl = Vec::from_iter(points.iter().map(|[x, y]| x * x + y * y - x));
    let rough = Vec::from_iter(points.iter().map(|_| rng.f64()));
    let surface = Smooth::new(&cdt, &rough).unwrap();
    for (site, &[x, y]) in points.iter().enumerate().filter(|it| !hull.contains(&it.0)) {
        let gradient = surface.gradient(site).unwrap();
        for [east, north] in [[1.0, 0.0], [-0.6, 0.8], [0.0, -1.0]] {
            let beside = surface.value([x + step * east, y + step * north]).unwrap().unwrap();
            assert!(
                ((beside - rough[site]) / step - gradient[0] * east - gradient[1] * north).abs()
                    < 0.01,
                "{site}"
            );
        }
    }
    let known = Vec::from_iter(points.iter().map(|[x, y]| [2.0 * x - 1.0, 2.0 * y]));
    let found = Smooth::with_gradients(&cdt, &bowl, &known).unwrap().value([0.5, 0.25]);
    assert!((found.unwrap().unwrap() + 0.1875).abs() < 1e-10);
}

#[test]
fn gradients_on_a_line_at_repeats_and_beside_a_missing_value() {
    let line = Cdt::new(&[[0, 0], [1, 1], [1, 1], [3, 3]], &[]).unwrap();
    let slope = Smooth::new(&line, &[0.0, 2.0, 9.0, 6.0]).unwrap();
    assert_eq!([0, 2, 4].map(|it| slope.gradient(it)), [Some([1.0; 2]), Some([1.0; 2]), None]);
    let square = Cdt::new(&[[0, 0], [2, 0], [2, 2], [0, 2], [1, 1]], &[]).unwrap();
    let gapped = Smooth::new(&square, &[0.0, 2.0, f64::NAN, 0.0, 1.0]).unwrap();
    let [missing, middle] = [2, 4].map(|it| gapped.gradient(it).unwrap());
    assert!(missing[0].is_nan() && (middle[0] - 1.0).hypot(middle[1]) < 1e-15);
    assert_eq!(
        Smooth::new(&square, &[0.0]).err(),
        Some(Error::ValueCount { points: 5, values: 1 })
    );
}

#[test]
fn a_paraboloids_gradient_is_exact_among_even_sites_and_noise_between_close_ones_is_not_spread() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let points =
        Vec::from_iter((0..49).map(|at| [at % 7, at / 7].map(|c| f64::from(c) + 0.2 * rng.f64())));
    let bowl = Vec::from_iter(points.iter().map(|[x, y]| x * x + y * y - x));
    let cdt = Cdt::new(&points, &[]).unwrap();
    for site in [16, 17, 18, 24, 30, 32] {
        let ([x, y], gradient) =
            (points[site], Smooth::new(&cdt, &bowl).unwrap().gradient(site).unwrap());
        assert!((gradient[0] - 2.0 * x + 1.0).hypot(gradient[1] - 2.0 * y) < 1e-9);
    }
    let places = Vec::from_iter((0..2500).map(|at| [at % 50, at / 50].map(|c| 2 * c)));
    for gap in [1.0, 1e-2, 1e-9] {
        let cdt = Cdt::new(
            &[
                [0.0, 0.0],
                [100.0, 0.0],
                [100.0, 100.0],
                [0.0, 100.0],
                [50.0, 50.0],
                [50.0 + gap, 50.0],
            ],
            &[],
        )
        .unwrap();
        let found =
            Smooth::new(&cdt, &[0.0, 0.0, 0.0, 0.0, 0.0, 0.1]).unwrap().values(&places).unwrap();
        assert!(found.iter().all(|it| it.unwrap().abs() < 0.2), "{gap}");
    }
}

#[test]
fn a_sliver_between_a_cells_side_and_a_ring_stays_with_that_cell() {
    for degrees in 1..90 {
        let (sin, cos) = f64::from(degrees).to_radians().sin_cos();
        let turned = |[x, y]: [f64; 2]| Point::new(x * cos - y * sin, x * sin + y * cos);
        let sites = Vec::from_iter((0..36).map(|at| turned([at / 6, at % 6].map(f64::from))));
        let ring =
            [[0.5, 0.5], [4.5, 0.5], [4.5, 4.5], [2.5, 4.5], [2.5, 2.5], [0.5, 2.5]].map(turned);
        let rule = cdt_voronoi::cdt_core::FillRule::EvenOdd;
        let cells =
            Voronoi::new(&Cdt::new(&sites, &[]).unwrap()).cells_within(&[ring], rule).unwrap();
        for (site, cell) in sites.iter().zip(cells) {
            assert!(
                cell.concat().concat().iter().all(|it| it.squared_distance(*site) < 0.500_001),
                "{degrees}"
            );
        }
    }
}
