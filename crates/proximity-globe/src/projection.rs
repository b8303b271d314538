use crate::degrees::{check, latitude};
use crate::stereographic::{Stereographic, on_sphere};
use crate::{Error, centre};
use cdt_core::predicates::twice_area;
use cdt_core::{Point, parallel};

/// The stereographic projection whose scale varies least over some positions. It keeps angles, and
/// its unit is a metre at its centre.
#[derive(Clone, Debug)]
pub struct Projection {
    plane: Stereographic,
    scales: [f64; 2],
    /// Longitudes are given back within 180° of this, since files count from −180° or from 0°.
    middle: f64,
}

impl Projection {
    /// Finds the projection for some positions, and returns it with their points. Neither depends on
    /// their order, or on the platform. O(n).
    ///
    /// # Errors
    /// [`Error::NotDegrees`] or [`Error::NoHemisphere`].
    pub fn about(positions: &[[f64; 2]]) -> Result<(Self, Vec<Point>), Error> {
        check(positions)?;
        let places = parallel::collect(positions.len(), |it| on_sphere(positions[it]));
        let plane = Stereographic::about(centre::of(&places).ok_or(Error::NoHemisphere)?);
        let scales =
            places.iter().zip(positions).map(|(&place, &it)| plane.scale(place, latitude(it)));
        let scales = scales.fold([1.0, 1.0], |[min, max], it| [it.min(min), it.max(max)]);
        let middle = if positions.iter().any(|it| it[0] > 180.001) { 180.0 } else { 0.0 };
        let points = Vec::from_iter(places.into_iter().map(|place| plane.point(place).into()));
        Ok((Self { plane, scales, middle }, points))
    }

    /// The point of a position.
    ///
    /// # Errors
    /// [`Error::NotDegrees`].
    pub fn point(&self, position: [f64; 2]) -> Result<Point, Error> {
        check(&[position]).map(|()| self.plane.point(on_sphere(position)).into())
    }

    /// The position of a point. Its longitude counts from −180°, or from 0° if the given ones did.
    pub fn position(&self, point: Point) -> [f64; 2] {
        let [longitude, latitude] = self.plane.position(point.into());
        [if longitude < self.middle - 180.0 { longitude + 360.0 } else { longitude }, latitude]
    }

    /// The least and the greatest length in the plane of a metre, at the centre or at a given position.
    pub fn scales(&self) -> [f64; 2] {
        self.scales
    }

    /// The metres by which a straight edge in the plane misses the middle of its line in degrees,
    /// if that is over 1% of its length.
    ///
    /// # Errors
    /// [`Error::NotDegrees`].
    pub fn bow(&self, a: [f64; 2], b: [f64; 2]) -> Result<Option<f64>, Error> {
        check(&[a, b])?;
        // An edge that spans less cannot bow so, and one that spans more was not drawn straight in degrees.
        if !(1.0..=180.0).contains(&(a[0] - b[0]).abs()) {
            return Ok(None);
        }
        let (from, to) = (self.point(a)?, self.point(b)?);
        let middle = self.point([0, 1].map(|i| a[i].midpoint(b[i])))?;
        let length = from.squared_distance(to).sqrt();
        Ok(Some(twice_area(from, to, middle).abs() / length).filter(|&bow| bow > 0.01 * length))
    }
}
