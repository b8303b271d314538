//! Square height maps, row by row, in whole metres.

/// Mountains: each halving of the cells adds noise, which shrinks by `smoothing`.
pub fn fractal(side: usize, smoothing: f32) -> Vec<f32> {
    let rng = &mut fastrand::Rng::with_seed(1);
    let sides = std::iter::successors(Some(side), |&it| (it > 4).then_some(it / 2 + 2));
    let sides = Vec::from_iter(sides);
    let (mut heights, mut before) = (vec![0.0_f32; 16], 4);
    for (level, &side) in sides.iter().enumerate().rev() {
        // The noise is that of a real range, whose cells are 30 m, and is level past some tens of kilometres.
        let noise = 3.0 * smoothing.powi(level.min(8) as i32);
        let height = |at: usize| {
            let ([x, y], old) =
                ([at % side, at / side], |x: usize, y: usize| heights[y * before + x]);
            // Chaikin's weights leave no creases along the old cells.
            let [near_x, far_x, near_y, far_y] =
                [x.div_ceil(2), x / 2 + 1 - x % 2, y.div_ceil(2), y / 2 + 1 - y % 2];
            let row = |y| 0.75 * old(near_x, y) + 0.25 * old(far_x, y);
            0.75 * row(near_y) + 0.25 * row(far_y) + noise * (2.0 * rng.f32() - 1.0)
        };
        (heights, before) = ((0..side * side).map(height).collect(), side);
    }
    heights.iter_mut().for_each(|height| *height = height.round() + 0.0);
    heights
}

/// The same mountains, cut into terraces with cliffs between them, and flooded below 0.
pub fn terraces(side: usize) -> Vec<f32> {
    let terrace = |height: f32| height.max(0.0) + 60.0 * (height.max(0.0) / 150.0).floor();
    fractal(side, 2.0).into_iter().map(terrace).collect()
}
