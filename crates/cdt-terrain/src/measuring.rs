//! The greatest error that is left in the finished mesh.

use crate::ground::{Corners, Ground, Sample};
use cdt_core::predicates::twice_area;
use cdt_core::progress;

/// It is known to be at most `bound`. That is exact, and this is rounded.
pub(crate) fn greatest_error(
    ground: &dyn Ground,
    vertices: &[Sample],
    triangles: &[[usize; 3]],
    bound: f64,
) -> f64 {
    let mut greatest = 0.0;
    for (done, corners) in triangles.iter().enumerate() {
        progress::step("measuring", done, Some(triangles.len()));
        greatest = measure(ground, corners.map(|corner| &vertices[corner]), greatest);
        if greatest >= bound {
            return bound;
        }
    }
    greatest
}

/// The greatest error in a triangle, or `floor` if that is greater. The ground's own estimate is poor in a sliver,
/// so each sample that it finds is measured by areas, which keep twelve digits.
fn measure(ground: &dyn Ground, corners: Corners<'_>, floor: f64) -> f64 {
    let (mut greatest, mut limit) = (floor, floor);
    while let Some(miss) = ground.worst(corners, limit) {
        let (sample, [a, b, c]) = (ground.sample(miss.key), corners.map(|it| it.point));
        let shares = [[b, c], [c, a], [a, b]].map(|[p, q]| twice_area(sample.point, p, q));
        let rises = corners.map(|corner| corner.height - sample.height);
        let rise = (0..3).map(|i| shares[i] * rises[i]).sum::<f64>() / shares.iter().sum::<f64>();
        greatest = greatest.max(rise.abs());
        // The next limit must clear this sample: by the error of those digits, and by the ulp of its height to
        // which the exact test rounds a limit down.
        let doubt =
            1e-11 * rises.map(f64::abs).iter().sum::<f64>() + f64::EPSILON * sample.height.abs();
        limit = (limit.max(greatest) + doubt).next_up();
    }
    greatest
}
