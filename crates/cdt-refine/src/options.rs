use crate::{Error, Sizes};
use cdt_core::Point;
use std::collections::BTreeMap;
use std::fmt;

/// What [`refine`](crate::refine) is to meet. By default that is nothing, and it adds no vertex.
#[derive(Clone)]
pub struct Options<'a> {
    pub(crate) min_angle: f64,
    max_area: f64,
    region_areas: BTreeMap<usize, f64>,
    pub(crate) size: Option<&'a dyn Fn(Point) -> f64>,
    pub(crate) sizes: Option<&'a Sizes>,
    pub(crate) budget: usize,
    pub(crate) max_vertices: usize,
    pub(crate) room: usize,
    pub(crate) most_in_channels: usize,
    pub(crate) splits_walls: bool,
    pub(crate) is_conforming: bool,
    pub(crate) progress: Option<&'a dyn Fn(usize)>,
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self {
            min_angle: 0.0,
            max_area: f64::INFINITY,
            region_areas: BTreeMap::new(),
            size: None,
            sizes: None,
            budget: usize::MAX,
            max_vertices: Self::MAX_VERTICES,
            room: usize::MAX,
            most_in_channels: usize::MAX,
            splits_walls: true,
            is_conforming: false,
            progress: None,
        }
    }
}

impl<'a> Options<'a> {
    /// The greatest bound on angles, in degrees.
    pub const MAX_ANGLE: f64 = 35.0;
    /// The default of [`max_vertices`](Self::max_vertices).
    pub const MAX_VERTICES: usize = 50_000_000;

    /// Sets the least angle of a triangle, from 0 to 35 degrees. Above 28.6 it is an aim.
    #[must_use]
    pub fn min_angle(self, degrees: f64) -> Self {
        Self { min_angle: degrees, ..self }
    }

    /// Sets the greatest area of a triangle.
    #[must_use]
    pub fn max_area(self, max_area: f64) -> Self {
        Self { max_area, ..self }
    }

    /// Sets the greatest area in one region. Of all the bounds on a triangle, the least holds.
    #[must_use]
    pub fn region_area(mut self, region: usize, max_area: f64) -> Self {
        self.region_areas.insert(region, max_area);
        self
    }

    /// Sets a function that gives the greatest area of a triangle from its centroid. It is asked nowhere
    /// else, so it can miss a fine patch; [`sizes`](Self::sizes) cannot.
    #[must_use]
    pub fn size(self, size: &'a dyn Fn(Point) -> f64) -> Self {
        Self { size: Some(size), ..self }
    }

    /// Sets the lengths that edges should have. The triangles are then nearly equilateral, and the added
    /// vertices are smoothed. No triangle has a side of over twice the least size anywhere in it, unless it is
    /// beside a wall that may not be split, or floats have no room.
    #[must_use]
    pub fn sizes(self, sizes: &'a Sizes) -> Self {
        Self { sizes: Some(sizes).filter(|it| !it.is_empty()), ..self }
    }

    /// Sets a number of vertices at which refinement stops, and returns the mesh so far. A large one is refined
    /// part by part, so some parts may then be done and others untouched.
    /// [`is_finished`](crate::Refined::is_finished) tells whether it did.
    #[must_use]
    pub fn budget(self, budget: usize) -> Self {
        Self { budget, ..self }
    }

    /// Sets the most vertices that the triangles of the inside may have.
    #[must_use]
    pub fn max_vertices(self, max_vertices: usize) -> Self {
        Self { max_vertices, ..self }
    }

    /// Sets the most vertices that there is memory for.
    #[doc(hidden)]
    #[must_use]
    pub fn room(self, room: usize) -> Self {
        Self { room, ..self }
    }

    /// Sets a lower limit on the vertices that walls which run close together may call for.
    #[doc(hidden)]
    #[must_use]
    pub fn most_in_channels(self, most_in_channels: usize) -> Self {
        Self { most_in_channels, ..self }
    }

    /// Refuses a mesh that will have at least so many vertices, if that is too many.
    #[inline]
    pub(crate) fn allow(&self, vertices: usize) -> Result<(), Error> {
        match vertices {
            _ if vertices > self.max_vertices => {
                Err(Error::TooManyVertices { limit: self.max_vertices })
            }
            _ if vertices > self.room => Err(Error::OutOfMemory { room: self.room }),
            _ => Ok(()),
        }
    }

    /// Refuses a mesh that would take at least so many vertices to finish, unless the budget ends it in time.
    pub(crate) fn expect(&self, vertices: usize) -> Result<(), Error> {
        self.allow(vertices.min(self.budget))
    }

    /// Sets whether the input's walls may be split. If none is, meshes that share a wall fit together.
    /// Areas are still met; angles beside a long wall may not be.
    #[must_use]
    pub fn split_walls(self, splits_walls: bool) -> Self {
        Self { splits_walls, ..self }
    }

    /// Sets whether walls are split until each is a Delaunay edge, so that the result is also the
    /// triangulation of its points alone. [`nonconforming_walls`](crate::Refined::nonconforming_walls)
    /// tells where that cannot be met.
    #[must_use]
    pub fn conforming(self, is_conforming: bool) -> Self {
        Self { is_conforming, ..self }
    }

    /// Sets a function that is told the number of vertices from time to time. To stop the work as
    /// well, use [`cdt_core::progress`].
    #[must_use]
    pub fn progress(self, progress: &'a dyn Fn(usize)) -> Self {
        Self { progress: Some(progress), ..self }
    }

    /// Checks the bounds, as [`refine`](crate::refine) does first.
    ///
    /// # Errors
    /// [`Error::BadAngle`] or [`Error::BadArea`].
    pub fn check(&self) -> Result<(), Error> {
        if !(0.0..=Self::MAX_ANGLE).contains(&self.min_angle) {
            return Err(Error::BadAngle(self.min_angle));
        }
        let mut areas = self.region_areas.values().chain([&self.max_area]);
        areas.try_for_each(|&area| checked_area(area).map(drop))
    }

    /// The bound on area in a region, apart from the size function.
    #[inline]
    pub(crate) fn area_in(&self, region: usize) -> f64 {
        self.region_areas.get(&region).map_or(self.max_area, |area| area.min(self.max_area))
    }

    pub(crate) fn has_area(&self) -> bool {
        self.max_area.is_finite() || !self.region_areas.is_empty() || self.size.is_some()
    }
}

#[inline]
pub(crate) fn checked_area(area: f64) -> Result<f64, Error> {
    if area > 0.0 { Ok(area) } else { Err(Error::BadArea(area)) }
}

impl fmt::Debug for Options<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("min_angle", &self.min_angle)
            .field("max_area", &self.max_area)
            .field("region_areas", &self.region_areas)
            .field("max_vertices", &self.max_vertices)
            .field("splits_walls", &self.splits_walls)
            .field("is_conforming", &self.is_conforming)
            .finish_non_exhaustive()
    }
}
