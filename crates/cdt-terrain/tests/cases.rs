//! `cargo xtask check --family terrains` measures the error of small terrains at every cell, in exact fractions.

use cdt_terrain::{Error, Grid, Point, Tin};

const NONE: f64 = f64::NAN;

/// Rough hills with a cliff, a flat lake, and many holes, so that even the outline is shared among threads.
fn terrain(side: usize) -> Vec<f32> {
    let rng = &mut fastrand::Rng::with_seed(1);
    let height = |at: usize| {
        let [x, y] = [at % side, at / side].map(|it| it as f32);
        let hills = (30.0 * (x / 19.0).sin() * (y / 13.0).cos() + 3.0 * rng.f32()).max(-10.0);
        let is_hole = y > 150.0 && rng.u8(..8) == 0;
        if is_hole { f32::NAN } else { hills + if x + y / 3.0 > 200.0 { 80.0 } else { 0.0 } }
    };
    (0..side * side).map(height).collect()
}

#[test]
fn every_cell_of_a_large_terrain_is_within_the_error_on_any_number_of_threads() {
    let (side, walls) = (320, [[[-9.0, 7.3], [300.2, 310.0]], [[40.5, 300.5], [250.5, 20.5]]]);
    let (heights, walls) = (terrain(side), walls.map(|wall| wall.map(Point::from)));
    let [tin, on_three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| Tin::of_grid(&Grid::new(&heights, side).unwrap(), 2.0, &walls).unwrap())
    });
    assert!(tin == on_three && tin.walls().len() > 50);

    let mut errors = vec![f64::NAN; heights.len()];
    for corners in tin.triangles() {
        let [a, b, c] = corners.map(|it| tin.points()[it]);
        let span = |all: [f64; 3]| {
            all.map(|it| it as usize).into_iter().min().unwrap()
                ..=all.into_iter().fold(0.0, f64::max) as usize
        };
        for (row, column) in
            span([a.y, b.y, c.y]).flat_map(|row| span([a.x, b.x, c.x]).map(move |it| (row, it)))
        {
            let (x, y) = (column as f64 + 0.5, row as f64 + 0.5);
            let shares = [[b, c], [c, a], [a, b]]
                .map(|[p, q]| (p.x - x) * (q.y - y) - (p.y - y) * (q.x - x));
            if shares.iter().all(|&share| share >= 0.0) {
                let sum: f64 = (0..3).map(|i| shares[i] * tin.heights()[corners[i]]).sum();
                let (height, at) = (sum / shares.iter().sum::<f64>(), row * side + column);
                assert!(!heights[at].is_nan(), "a cell with no data is inside, at {x}, {y}");
                errors[at] = errors[at].max((height - f64::from(heights[at])).abs());
            }
        }
    }
    for (at, error) in errors.iter().enumerate().filter(|it| !heights[it.0].is_nan()) {
        let centre = Point::new((at % side) as f64 + 0.5, (at / side) as f64 + 0.5);
        assert!(
            *error <= 2.0 || error.is_nan() && tin.points().contains(&centre),
            "{error} at {centre}"
        );
    }
    assert!((errors.into_iter().fold(0.0, f64::max) - tin.greatest_error()).abs() < 1e-9);
}

#[test]
fn a_plane_takes_four_vertices_with_no_error_at_all() {
    let heights = Vec::from_iter((0..900).map(|at| 3 * (at % 30) - at / 30));
    let tin = Tin::of_grid(&Grid::new(&heights, 30).unwrap(), 0.0, &[]).unwrap();
    assert_eq!((tin.heights(), tin.greatest_error()), (&[0.0, -29.0, 87.0, 58.0][..], 0.0));
}

#[test]
fn an_error_that_equals_the_bound_is_within_it_and_one_ulp_more_is_not() {
    let count = |peak: f64| {
        let heights = [0.0, 0.0, 0.0, 0.0, peak, 0.0, 0.0, 0.0, 0.0];
        Tin::of_grid(&Grid::new(&heights, 3).unwrap(), 0.1, &[]).unwrap().points().len()
    };
    assert_eq!([0.1, 0.1_f64.next_up(), -0.1, (-0.1_f64).next_down()].map(count), [4, 5, 4, 5]);
}

#[test]
fn a_wall_across_a_valley_follows_the_ground() {
    let heights = Vec::from_iter((0..21 * 5).map(|at: i32| 10 * (at % 21 - 10).abs()));
    let wall = [[-5.0, 2.25], [30.0, 2.25]].map(Point::from);
    let tin = Tin::of_grid(&Grid::new(&heights, 21).unwrap(), 1.0, &[wall]).unwrap();
    let ends =
        tin.walls().iter().map(|wall| wall.map(|end| (tin.points()[end].x, tin.heights()[end])));
    assert_eq!(Vec::from_iter(ends), [[(0.5, 100.0), (10.5, 0.0)], [(10.5, 0.0), (20.5, 100.0)]]);
}

#[test]
fn heights_are_bilinear_between_the_centres_that_have_data() {
    let grid = Grid::new(&[4.0, 8.0, NONE, 0.0, 2.5, 6.0], 3).unwrap();
    let grid = grid.placed([[2.0, 0.0, -1.0], [0.0, -2.0, 3.0]]).unwrap();
    let places =
        [[0.0, 0.0], [1.0, 1.0], [-1.0, 0.5], [2.5, 2.0], [3.5, 2.0], [-1.1, 0.0], [1e300, NONE]];
    let heights = [Some(0.0), Some(3.625), Some(1.0), Some(8.0), None, None, None];
    assert_eq!(places.map(|it| grid.height_at(it)), heights);
}

#[test]
fn bad_input_is_named() {
    let tin =
        |heights: &[f64], columns, error| Tin::of_grid(&Grid::new(heights, columns)?, error, &[]);
    assert_eq!(tin(&[0.0; 5], 2, 1.0), Err(Error::GridSize { heights: 5, columns: 2 }));
    assert_eq!(tin(&[0.0, 1.0, f64::MAX, 0.0], 2, 1.0), Err(Error::HeightOutOfRange(2)));
    assert_eq!(tin(&[0.0; 4], 2, -1.0), Err(Error::MaxError(-1.0)));
    for (heights, columns) in
        [(&[0.0; 4][..], 4), (&[0.0; 4], 1), (&[], 3), (&[NONE, 0.0, 0.0, NONE], 2)]
    {
        assert_eq!(tin(heights, columns, 1.0), Err(Error::NoArea));
    }
    let grid = Grid::new(&[0; 4], 2).unwrap();
    for transform in
        [[[1.0, 2.0, 0.0], [2.0, 4.0, 0.0]], [[1.0, 0.0, 1e15], [0.0, 1.0, 0.0]], [[NONE; 3]; 2]]
    {
        assert_eq!(grid.placed(transform).err(), Some(Error::Transform));
    }
    assert!(matches!(Tin::of_grid(&grid, 1.0, &[[Point::new(NONE, 0.0); 2]]), Err(Error::Cdt(_))));

    let points = |points: &[[i32; 2]], heights: &[f64]| Tin::of_points(points, heights, 1.0, &[]);
    assert_eq!(points(&[[0, 0]], &[]), Err(Error::HeightCount { points: 1, heights: 0 }));
    assert_eq!(
        points(&[[0, 0], [1, 1], [0, 0]], &[1.0, NONE, 2.0]),
        Err(Error::TwoHeights([0, 2]))
    );
    assert_eq!(points(&[[0, 0], [1, 1], [2, 2]], &[0.0; 3]), Err(Error::NoArea));
    assert_eq!(points(&[], &[]), Err(Error::NoArea));
}

#[test]
fn a_wall_that_ends_a_hair_from_a_corner_hides_no_cell_of_that_edge() {
    let heights = Vec::from_iter((0..100).map(|at| if at == 94 { 100 } else { 0 }));
    let grid =
        Grid::new(&heights, 10).unwrap().placed([[0.1, 0.0, 0.0], [0.0, -0.1, 1.0]]).unwrap();
    for hair in (0..40).map(|power| 1e-17 * 1.5_f64.powi(power)) {
        let tin = Tin::of_grid(&grid, 1.0, &[[[0.95, 0.05 + hair], [0.5, 0.6]].map(Point::from)])
            .unwrap();
        assert!(tin.heights().contains(&100.0), "{hair}");
    }
}

#[test]
fn ground_that_is_level_but_for_ulps_is_measured() {
    let heights = Vec::from_iter((0..49).map(|at| 1000.0 + f64::from(at * at % 3) * 1.2e-13));
    let tin = Tin::of_grid(&Grid::new(&heights, 7).unwrap(), 1.0, &[]).unwrap();
    assert!(tin.points().len() == 4 && tin.greatest_error() < 1e-12);
}
