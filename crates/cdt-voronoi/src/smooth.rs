//! Sibson's smooth interpolant (1981), and the gradients that it takes.
//!
//! Each neighbour's tangent plane gives a value at the place. Their mean, weighted by λ/r for a weight λ at a
//! distance r, errs as far one way on a paraboloid as the plain mean errs the other. The two are mixed so that this
//! cancels. Near a site its own plane prevails, which makes the surface smooth there too.

use crate::hull::Reach;
use crate::interpolation::{Method, Scratch, least, tabled};
use crate::voronoi::copy_to_repeats;
use crate::{Error, Natural};
use cdt_core::predicates::twice_area;
use cdt_core::{HalfEdgeId, Mesh, Point, VertexId, parallel};

/// The rise of a value along x and along y.
type Gradient = [f64; 2];

/// A Voronoi edge may be half this many times as long as its sites are apart. A longer one would drown the others.
const LONGEST: f64 = 1000.0;

impl Natural<'_> {
    /// The gradient at each point, fitted to the values of the points that it is joined to. O(n), on all threads.
    ///
    /// It is exact for a plane, and away from the hull and the walls for a + b·x + c·y + d·(x² + y²) too. Repeats of
    /// a point have its gradient, and a removed point has NaN. A neighbour whose value is NaN does not count.
    ///
    /// # Errors
    /// [`Error::ValueCount`].
    pub fn gradients(&self, values: &[f64]) -> Result<Vec<[f64; 2]>, Error> {
        self.check(values)?;
        let mesh = self.0.mesh();
        let (sites, near) = (
            Vec::from_iter(mesh.vertices()),
            tabled(mesh, usize::MAX, |it| values[mesh.index(it)]),
        );
        let runs = parallel::map_ranges_as("fitting gradients", sites.len(), 4096, |range| {
            let mut scratch = Default::default();
            Vec::from_iter(sites[range].iter().map(|&site| fit(mesh, &near, site, &mut scratch)))
        });
        let mut gradients = vec![[f64::NAN; 2]; values.len()];
        runs.into_iter()
            .flatten()
            .zip(&sites)
            .for_each(|(it, &site)| gradients[mesh.index(site)] = it);
        copy_to_repeats(self.0, &mut gradients);
        Ok(gradients)
    }

    /// The value at each place of a surface that has the given `values` and [`gradients`](Self::gradients) at the
    /// points, and a continuous slope (C¹) between the walls. Unlike the others, it may pass beyond the values.
    ///
    /// A wall is a crease: the surface is linear along it, and the gradients at its points are not used.
    ///
    /// ```
    /// let points = [[0, 0], [4, 0], [4, 4], [0, 4]];
    /// let cdt = cdt_voronoi::Cdt::new(&points, &[])?;
    /// let bowl = points.map(|[x, y]| f64::from(x * x + y * y));
    /// let slopes = points.map(|point| point.map(|c| f64::from(2 * c)));
    /// let found = cdt_voronoi::Natural::new(&cdt).smooth_values(&bowl, &slopes, &[[1, 2]])?;
    /// assert!((found[0].unwrap() - 5.0).abs() < 1e-12);
    /// # Ok::<(), cdt_voronoi::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::ValueCount`] unless there is a value and a gradient for each point, or [`Error::Cdt`] if a place is
    /// out of range.
    ///
    /// # Complexity
    /// That of [`values`](crate::Interpolate::values).
    pub fn smooth_values<P>(
        &self,
        values: &[f64],
        gradients: &[[f64; 2]],
        places: &[P],
    ) -> Result<Vec<Option<f64>>, Error>
    where
        P: Into<Point> + Copy + Sync,
    {
        self.check(values)?;
        self.check(gradients)?;
        let (mesh, has_walls) = (self.0.mesh(), self.0.tally().walls > 0);
        let tangent = |site: VertexId| {
            let is_crease = has_walls && mesh.outgoing(site).any(|spoke| mesh.is_wall(spoke));
            (values[mesh.index(site)], (!is_crease).then_some(gradients[mesh.index(site)]))
        };
        let tangent = tabled(mesh, places.len(), tangent);
        Ok(self.0.locate_each(places, |scratch: &mut Scratch, at, location| {
            self.weigh_within(Reach::Rounding, at, location, scratch);
            let plain = scratch.blend(|site| tangent(site).0)?;
            Some(plain + correction(mesh, &scratch.weights, at, plain, &tangent))
        })?)
    }
}

/// What the tangent planes add to the `plain` mean. A site with no plane agrees with that.
#[inline]
fn correction(
    mesh: &Mesh,
    weights: &[(VertexId, f64)],
    at: Point,
    plain: f64,
    tangent: impl Fn(VertexId) -> (f64, Option<Gradient>),
) -> f64 {
    if weights.len() == 1 {
        return 0.0;
    }
    // The sums of λ/r, λr and λr², and of λ/r times what each plane adds.
    let (mut inverse, mut first, mut second, mut rise) = (0.0, 0.0, 0.0, 0.0);
    for &(site, weight) in weights {
        let (x, y) = (at.x - mesh.point(site).x, at.y - mesh.point(site).y);
        let (square, (value, gradient)) = (x * x + y * y, tangent(site));
        let share = weight / square.sqrt();
        (inverse, first, second) =
            (inverse + share, first + share * square, second + weight * square);
        rise += gradient.map_or(0.0, |[by_x, by_y]| share * (value - plain + by_x * x + by_y * y));
    }
    rise * second / (first + second * inverse)
}

/// The gradient by least squares on the slopes to the neighbours.
///
/// A slope counts by the length of the Voronoi edge over the distance. The ways to the neighbours cancel under
/// those weights, and so does a paraboloid's curvature. Where the cell is open or very long, the
/// nearest count most instead.
#[inline]
fn fit(
    mesh: &Mesh,
    value: impl Fn(VertexId) -> f64,
    site: VertexId,
    (spokes, weights): &mut (Vec<HalfEdgeId>, Vec<f64>),
) -> Gradient {
    spokes.clear();
    spokes.extend(mesh.outgoing(site));
    // From the least neighbour on, so that the sums do not depend on the order of the input.
    let first = least(mesh, spokes.iter().map(|&spoke| mesh.ends(spoke)[1]));
    spokes.rotate_left(first);
    let rise = |spoke: HalfEdgeId| value(mesh.ends(spoke)[1]) - value(site);
    let (centre, end) = (mesh.point(site), |at: usize| mesh.segment(spokes[at])[1]);
    let mut is_round =
        spokes.iter().all(|&it| mesh.apex(it).is_some() & !mesh.is_wall(it) & !rise(it).is_nan());
    weights.clear();
    weights.resize(spokes.len(), 0.0);
    for at in (0..spokes.len()).take_while(|_| is_round) {
        // Each spoke of a triangle gains the cotangent of the angle across from it.
        let next = if at + 1 == spokes.len() { 0 } else { at + 1 };
        let (a, b) = (end(at), end(next));
        let scale = 1.0 / twice_area(centre, a, b);
        let dot = |tip: Point, other: Point| {
            (centre.x - tip.x) * (other.x - tip.x) + (centre.y - tip.y) * (other.y - tip.y)
        };
        weights[at] += dot(b, a) * scale;
        weights[next] += dot(a, b) * scale;
    }
    is_round &= weights.iter().all(|&weight| weight < LONGEST);
    let [mut xx, mut xy, mut yy, mut xz, mut yz] = [0.0; 5];
    for (at, &spoke) in spokes.iter().enumerate().filter(|it| !rise(*it.1).is_nan()) {
        let (x, y) = (end(at).x - centre.x, end(at).y - centre.y);
        let nearness = 1.0 / (x * x + y * y);
        let weight = nearness * if is_round { weights[at].max(0.0) } else { nearness };
        (xx, xy, yy) = (xx + weight * x * x, xy + weight * x * y, yy + weight * y * y);
        (xz, yz) = (xz + weight * x * rise(spoke), yz + weight * y * rise(spoke));
    }
    let scale = 1.0 / (xx + yy);
    let [xx, xy, yy, xz, yz] = [xx, xy, yy, xz, yz].map(|sum| sum * scale);
    match xx * yy - xy * xy {
        determinant @ 1e-14.. => [xz * yy - yz * xy, yz * xx - xz * xy].map(|it| it / determinant),
        // The neighbours are in line but for rounding, and say nothing of the slope across it.
        ..1e-14 => [xz, yz],
        // No neighbour counts.
        _ => [if value(site).is_nan() { f64::NAN } else { 0.0 }; 2],
    }
}
