//! Sibson's smooth interpolant (1981).
//!
//! Each neighbour's tangent plane gives a value at the place. Their mean, weighted by λ/r for a weight λ at a
//! distance r, errs one way on a paraboloid, and the plain mean errs the other. The two are mixed so that this
//! cancels. Near a site its own plane prevails, which makes the surface smooth there too.

use crate::gradient::fit;
use crate::hull::Reach;
use crate::interpolation::{Method, Scratch};
use crate::{Error, Natural};
use cdt_core::{Cdt, Location, Point, VertexId, parallel};

/// A surface through the values at the points, whose slope is continuous (C¹) between the walls.
///
/// Its neighbours are those of [`Natural`], and it has a value where that has. Unlike that, it may pass beyond
/// the values, as a rounded summit does. A wall is a crease: the surface is linear along it.
///
/// It takes the values as exact. Where they are noisy and the sites are much closer one way than another, as on
/// survey lines, it can pass them by several times the noise, and [`Natural`] is the safer choice.
///
/// ```
/// use cdt_voronoi::{Cdt, Smooth};
///
/// let points = Vec::from_iter((0..25).map(|at| [at % 5, at / 5]));
/// let bowl = Vec::from_iter(points.iter().map(|[x, y]| f64::from(x * x + y * y)));
/// let cdt = Cdt::new(&points, &[])?;
/// let surface = Smooth::new(&cdt, &bowl)?;
/// assert_eq!(surface.gradient(7), Some([4.0, 2.0]));
/// assert!((surface.value([1.5, 2.5])?.unwrap() - 8.5).abs() < 1e-12);
/// # Ok::<(), cdt_voronoi::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Smooth<'a> {
    cdt: &'a Cdt,
    /// By slot, so that neighbours share the cache.
    values: Vec<f64>,
    gradients: Vec<[f64; 2]>,
    /// Whether a wall ends at each. Empty if there are no walls.
    creases: Vec<bool>,
}

impl<'a> Smooth<'a> {
    /// Fits the gradient at each point to the values of the points that it is joined to. O(n), on all threads.
    ///
    /// That is exact for a plane, and among evenly spread sites, for a + b·x + c·y + d·(x² + y²) too.
    /// A neighbour whose value is NaN does not count.
    ///
    /// # Errors
    /// [`Error::ValueCount`].
    pub fn new(cdt: &'a Cdt, values: &[f64]) -> Result<Self, Error> {
        let (mesh, mut surface) = (cdt.mesh(), Self::level(cdt, values)?);
        let sites = Vec::from_iter(mesh.vertices());
        let runs = parallel::map_ranges_as("fitting gradients", sites.len(), 4096, |range| {
            let mut ring = Vec::new();
            Vec::from_iter(
                sites[range].iter().map(|&site| fit(mesh, &surface.values, site, &mut ring)),
            )
        });
        runs.into_iter()
            .flatten()
            .zip(sites)
            .for_each(|(it, site)| surface.gradients[site.slot()] = it);
        Ok(surface)
    }

    /// Takes the gradients where they are known: for each point, the rise along x and along y. O(n).
    ///
    /// # Errors
    /// [`Error::ValueCount`] unless there is a value and a gradient for each point.
    pub fn with_gradients(
        cdt: &'a Cdt,
        values: &[f64],
        gradients: &[[f64; 2]],
    ) -> Result<Self, Error> {
        Natural::new(cdt).check(gradients)?;
        let (mesh, mut surface) = (cdt.mesh(), Self::level(cdt, values)?);
        mesh.vertices()
            .for_each(|site| surface.gradients[site.slot()] = gradients[mesh.index(site)]);
        Ok(surface)
    }

    /// With every gradient 0.
    fn level(cdt: &'a Cdt, given: &[f64]) -> Result<Self, Error> {
        Natural::new(cdt).check(given)?;
        let (mesh, slots) = (cdt.mesh(), cdt.mesh().vertex_slots());
        let (mut values, mut creases) = (vec![0.0; slots], Vec::new());
        mesh.vertices().for_each(|site| values[site.slot()] = given[mesh.index(site)]);
        if cdt.tally().walls > 0 {
            creases.resize(slots, false);
            let ends = mesh.walls().flat_map(|wall| mesh.ends(wall));
            ends.for_each(|end| creases[end.slot()] = true);
        }
        Ok(Self { cdt, values, gradients: vec![[0.0; 2]; slots], creases })
    }

    /// The rise along x and along y at a point, unless there is no such point. On a wall, where the surface has a
    /// slope for each side, it is one fit to both. O(1).
    pub fn gradient(&self, index: usize) -> Option<[f64; 2]> {
        self.cdt.vertex(index).map(|site| self.gradients[site.slot()])
    }

    /// The value at a place, at the cost of its [`weights`](crate::Interpolate::weights).
    ///
    /// # Errors
    /// [`Error::Cdt`] if the place is out of range.
    pub fn value(&self, at: impl Into<Point>) -> Result<Option<f64>, Error> {
        let at = at.into();
        Ok(self.value_at(&mut Scratch::default(), at, self.cdt.locate(at)?))
    }

    /// The value at each of many places, which are sorted and shared among threads as by [`Cdt::locate_each`].
    ///
    /// # Errors
    /// Those of [`value`](Self::value).
    pub fn values<P: Into<Point> + Copy + Sync>(
        &self,
        places: &[P],
    ) -> Result<Vec<Option<f64>>, Error> {
        Ok(self
            .cdt
            .locate_each(places, |scratch, at, location| self.value_at(scratch, at, location))?)
    }

    #[inline]
    fn value_at(&self, scratch: &mut Scratch, at: Point, location: Location) -> Option<f64> {
        Natural::new(self.cdt).weigh_within(Reach::Rounding, at, location, scratch);
        match scratch.weights[..] {
            [] => None,
            [(site, _)] => Some(self.values[site.slot()]),
            [(first, _), ..] => Some(self.blend(&scratch.weights, at, self.values[first.slot()])),
        }
    }

    /// Values count from a `base`, so that level ground stays level. At a crease, the plane is taken to agree with
    /// the plain mean.
    #[inline]
    fn blend(&self, weights: &[(VertexId, f64)], at: Point, base: f64) -> f64 {
        // The sums of λ/r, λr and λr²; of λ times the values; and at the sites with planes, of λ/r and that times those.
        let ([mut inverse, mut first, mut second], mut plain, [mut shares, mut planes]) =
            ([0.0; 3], 0.0, [0.0; 2]);
        for &(site, weight) in weights {
            let (point, value) = (self.cdt.mesh().point(site), self.values[site.slot()] - base);
            let (x, y, [by_x, by_y]) =
                (at.x - point.x, at.y - point.y, self.gradients[site.slot()]);
            let square = x * x + y * y;
            let share = weight / square.sqrt();
            (inverse, first, second) =
                (inverse + share, first + share * square, second + weight * square);
            plain += weight * value;
            if self.creases.get(site.slot()) != Some(&true) {
                (shares, planes) = (shares + share, planes + share * (value + by_x * x + by_y * y));
            }
        }
        base + (plain + (planes - shares * plain) * second / (first + second * inverse))
    }
}
