//! What the two kinds of interpolation share.

use crate::hull::Reach;
use crate::tidy::precedes;
use crate::{Error, Voronoi};
use cdt_core::{Cdt, ConflictZone, Location, Mesh, Point, VertexId};
use std::hint::select_unpredictable;

/// Points by number, each with its share of a value. The shares are positive, and sum to 1 but
/// for rounding.
pub type Weights = Vec<(usize, f64)>;

/// Values between the points of a triangulation, from one value for each.
///
/// At a point the result is exactly its value; where points repeat, that of the first. Outside the
/// hull there is none, but a place within 64 ulps of a side, by the largest coordinate of its ends, takes
/// the value on that side. No result depends on the order of the points, or on the threads.
pub trait Interpolate: Method {
    /// The weights at a place, at the cost of [`Cdt::locate`] and a step or two for each.
    ///
    /// # Errors
    /// [`Error::Cdt`] if the place is out of range.
    fn weights(&self, at: impl Into<Point>) -> Result<Option<Weights>, Error> {
        let (at, mut scratch) = (at.into(), Scratch::default());
        self.weigh_within(Reach::Rounding, at, self.cdt().locate(at)?, &mut scratch);
        let weights = scratch.weights.iter().map(|&(vertex, weight)| (self.number(vertex), weight));
        Ok(Some(weights.collect()).filter(|weights: &Weights| !weights.is_empty()))
    }

    /// The value at a place, at the cost of its [`weights`](Self::weights).
    ///
    /// # Errors
    /// [`Error::ValueCount`], or [`Error::Cdt`] if the place is out of range.
    fn value(&self, values: &[f64], at: impl Into<Point>) -> Result<Option<f64>, Error> {
        self.check(values)?;
        let (at, mut scratch) = (at.into(), Scratch::default());
        self.weigh_within(Reach::Rounding, at, self.cdt().locate(at)?, &mut scratch);
        Ok(scratch.blend(|vertex| values[self.number(vertex)]))
    }

    /// The value at each of many places, which are sorted and shared among threads as by
    /// [`Cdt::locate_each`].
    ///
    /// # Errors
    /// Those of [`value`](Self::value).
    fn values<P>(&self, values: &[f64], places: &[P]) -> Result<Vec<Option<f64>>, Error>
    where
        P: Into<Point> + Copy + Sync,
    {
        self.values_within(Reach::Rounding, values, places)
    }
}

/// Natural-neighbour interpolation (Sibson, 1981), which is smooth except at the sites. A site's
/// weight is the area that a new site at the place would take from its cell, to ten digits or more.
/// On the hull the weights are the linear ones, and so they are where those areas overflow a float.
impl Interpolate for Voronoi<'_> {}

pub(crate) use sealed::{Method, Scratch};

/// These are public only in name, so that no other crate can implement the trait.
mod sealed {
    use super::{Cdt, ConflictZone, Error, Location, Point, Reach, VertexId};

    pub trait Method: Sync {
        fn cdt(&self) -> &Cdt;

        fn index_count(&self) -> usize {
            self.cdt().index_count()
        }

        #[inline]
        fn number(&self, vertex: VertexId) -> usize {
            self.cdt().mesh().index(vertex)
        }

        /// Sets the weights, in an order that follows from coordinates.
        fn weigh(&self, at: Point, location: Location, scratch: &mut Scratch);

        #[inline]
        fn weigh_within(&self, reach: Reach, at: Point, location: Location, scratch: &mut Scratch) {
            match location {
                Location::Outside => scratch.weigh_outside(self.cdt(), at, reach),
                _ => self.weigh(at, location, scratch),
            }
        }

        fn values_within<P>(
            &self,
            reach: Reach,
            values: &[f64],
            places: &[P],
        ) -> Result<Vec<Option<f64>>, Error>
        where
            P: Into<Point> + Copy + Sync,
        {
            self.check(values)?;
            // In the order of the mesh, neighbours' values share the cache.
            let (mesh, mut near) = (self.cdt().mesh(), Vec::new());
            if 8 * places.len() > mesh.vertex_slots() {
                near.resize(mesh.vertex_slots(), 0.0);
                mesh.vertices().for_each(|it| near[it.slot()] = values[self.number(it)]);
            }
            let value = |it: VertexId| {
                near.get(it.slot()).copied().unwrap_or_else(|| values[self.number(it)])
            };
            Ok(self.cdt().locate_each(places, |scratch: &mut Scratch, at, location| {
                self.weigh_within(reach, at, location, scratch);
                scratch.blend(value)
            })?)
        }

        fn check<T>(&self, values: &[T]) -> Result<(), Error> {
            let (points, values) = (self.index_count(), values.len());
            if points == values { Ok(()) } else { Err(Error::ValueCount { points, values }) }
        }
    }

    #[derive(Debug, Default)]
    pub struct Scratch {
        pub(crate) weights: Vec<(VertexId, f64)>,
        pub(crate) zone: ConflictZone,
        pub(crate) estimates: Vec<crate::estimate::Estimate>,
        /// The side of the hull that was nearest to the last place outside.
        pub(crate) last_side: Option<cdt_core::HalfEdgeId>,
    }
}

impl Scratch {
    /// Scales the weights to a sum of 1, and drops those of 0.
    #[inline]
    pub(crate) fn normalize(&mut self) {
        let (sum, mut are_positive): (f64, _) = (self.weights.iter().map(|it| it.1).sum(), true);
        for (_, weight) in &mut self.weights {
            *weight /= sum;
            are_positive &= *weight > 0.0;
        }
        if !are_positive {
            self.weights.retain(|it| it.1 > 0.0);
        }
    }

    #[inline]
    fn blend(&self, value: impl Fn(VertexId) -> f64) -> Option<f64> {
        let terms = self.weights.iter().map(|&(vertex, weight)| (value(vertex), weight));
        (!self.weights.is_empty()).then(|| blend(terms))
    }
}

/// The sum of values times their weights. Rounding never takes it past the values, so that level
/// ground stays level.
#[inline]
pub(crate) fn blend(terms: impl Iterator<Item = (f64, f64)>) -> f64 {
    let (mut sum, mut least, mut most) = (-0.0, f64::INFINITY, f64::NEG_INFINITY);
    for (value, weight) in terms {
        (sum, least, most) = (sum + weight * value, value.min(least), value.max(most));
    }
    if sum < least {
        least
    } else if sum > most {
        most
    } else {
        sum
    }
}

/// The position of the least point.
#[inline]
pub(crate) fn least(mesh: &Mesh, vertices: impl Iterator<Item = VertexId>) -> usize {
    let points = vertices.map(|vertex| mesh.point(vertex)).enumerate();
    points.reduce(|a, b| select_unpredictable(precedes(b.1, a.1), b, a)).map_or(0, |it| it.0)
}
