use crate::hull::Reach;
use crate::interpolation::{Method, Scratch, blend, least};
use crate::{Error, Interpolate};
use cdt_core::predicates::twice_area;
use cdt_core::{Cdt, Location, Point};

/// A point and its value.
type Sample = (Point, f64);

/// Linear interpolation on the triangles as they are, so that it follows the walls.
///
/// ```
/// use cdt_voronoi::{Cdt, Interpolate, Linear};
///
/// let ridge = Cdt::new(&[[0, 0], [4, -1], [8, 0], [4, 1]], &[[0, 2]])?;
/// assert_eq!(Linear::new(&ridge).value(&[9.0, 1.0, 9.0, 1.0], [4, 0])?, Some(9.0));
/// # Ok::<(), cdt_voronoi::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Linear<'a>(&'a Cdt);

impl<'a> Linear<'a> {
    /// Interpolates on a triangulation, with no preparation. O(1).
    pub fn new(cdt: &'a Cdt) -> Self {
        Self(cdt)
    }

    /// The value at a place on or beside the way between two points, which need not be neighbours.
    /// Only their values count, each by the place's distance from the other. O(1).
    ///
    /// # Errors
    /// [`Error::Cdt`] if there is no such point, or [`Error::ValueCount`] if it has no value.
    pub fn along(&self, values: &[f64], ends: [usize; 2], at: Point) -> Result<f64, Error> {
        Ok(value_along([self.sample(values, ends[0])?, self.sample(values, ends[1])?], at))
    }

    /// The value at a place in a counter-clockwise triangle of points. A place that rounding has put
    /// outside the triangle takes the value on the side that it has passed. O(1).
    ///
    /// # Errors
    /// Those of [`along`](Self::along).
    pub fn within(&self, values: &[f64], corners: [usize; 3], at: Point) -> Result<f64, Error> {
        let [a, b, c] = corners.map(|corner| self.sample(values, corner));
        let mut corners = [a?, b?, c?];
        // From the least point, so that rounding does not depend on the order of the input.
        let first = (1..3).fold(0, |a, b| if corners[b].0 < corners[a].0 { b } else { a });
        corners.rotate_left(first);
        let shares = shares_within(corners.map(|corner| corner.0), at);
        let side = |corner: usize| [corners[(corner + 1) % 3], corners[(corner + 2) % 3]];
        let detour =
            |[(a, _), (b, _)]: [Sample; 2]| distance(a, at) + distance(b, at) - distance(a, b);
        // Beside a sliver the areas mean nothing, so only the side counts.
        let passed = (0..3).filter(|&corner| shares[corner] < 0.0).map(side);
        Ok(match passed.min_by(|&a, &b| detour(a).total_cmp(&detour(b))) {
            Some(side) => value_along(side, at),
            None => mean(corners, shares),
        })
    }

    /// The value at each place, where one outside the hull takes that of the hull's nearest point.
    /// With no points at all, the values are NaN.
    ///
    /// ```
    /// let cdt = cdt_voronoi::Cdt::new(&[[0, 0], [4, 0], [0, 4]], &[])?;
    /// let slope = cdt_voronoi::Linear::new(&cdt);
    /// assert_eq!(slope.values_or_nearest(&[0.0, 8.0, 0.0], &[[1, 1], [3, -9]])?, [2.0, 6.0]);
    /// # Ok::<(), cdt_voronoi::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`values`](Interpolate::values).
    pub fn values_or_nearest<P>(&self, values: &[f64], places: &[P]) -> Result<Vec<f64>, Error>
    where
        P: Into<Point> + Copy + Sync,
    {
        let found = self.values_within(Reach::Anywhere, values, places)?;
        Ok(found.into_iter().map(|value| value.unwrap_or(f64::NAN)).collect())
    }

    fn sample(&self, values: &[f64], index: usize) -> Result<Sample, Error> {
        let point = self.0.point(index).ok_or(cdt_core::Error::NoSuchPoint(index))?;
        let missing = Error::ValueCount { points: self.0.index_count(), values: values.len() };
        Ok((point, *values.get(index).ok_or(missing)?))
    }
}

impl Interpolate for Linear<'_> {}

impl Method for Linear<'_> {
    fn cdt(&self) -> &Cdt {
        self.0
    }

    #[inline]
    fn weigh(&self, at: Point, location: Location, scratch: &mut Scratch) {
        let (mesh, weights) = (self.0.mesh(), &mut scratch.weights);
        weights.clear();
        match location {
            Location::Outside => {}
            Location::Vertex(vertex) => weights.push((vertex, 1.0)),
            Location::Edge(edge) => {
                let mut ends = mesh.ends(edge);
                ends.rotate_left(least(mesh, mesh.ends(edge).into_iter()));
                // The place is exactly on the edge, where these are in step with its distances.
                let span = |end: Point| (end.x - at.x).abs() + (end.y - at.y).abs();
                let shares = [ends[1], ends[0]].map(|other| span(mesh.point(other)));
                weights.extend(ends.into_iter().zip(shares));
            }
            Location::Face(face) => {
                let mut corners = mesh.corners(face);
                corners.rotate_left(least(mesh, mesh.corners(face).into_iter()));
                let shares = shares_within(corners.map(|it| mesh.point(it)), at);
                weights.extend(corners.into_iter().zip(shares));
            }
        }
        scratch.normalize();
    }
}

/// The shares of a triangle's corners in a place, before they are scaled to a sum of 1.
#[inline]
fn shares_within([a, b, c]: [Point; 3], at: Point) -> [f64; 3] {
    [twice_area(at, b, c), twice_area(at, c, a), twice_area(at, a, b)]
}

fn value_along([a, b]: [Sample; 2], at: Point) -> f64 {
    let ends = if a.0 < b.0 { [a, b] } else { [b, a] };
    mean(ends, [ends[1], ends[0]].map(|other| distance(other.0, at)))
}

fn distance(a: Point, b: Point) -> f64 {
    a.squared_distance(b).sqrt()
}

fn mean<const N: usize>(samples: [Sample; N], shares: [f64; N]) -> f64 {
    let sum: f64 = shares.iter().sum();
    let terms = samples.into_iter().zip(shares).map(|((_, value), share)| (value, share / sum));
    blend(terms.filter(|&(_, weight)| weight != 0.0))
}
