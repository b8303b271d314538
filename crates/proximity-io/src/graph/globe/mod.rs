//! Longitude and latitude: the plane in which edges are chosen, and lengths on the ellipsoid.

mod centre;
mod settle;
mod stereographic;

use super::overlaps::through;
use crate::{Error, Result};
use geographiclib_rs::{Geodesic, InverseGeodesic, PolygonArea, Winding};
use proximity_constraints::Point;
use proximity_constraints::cdt_core::{self, parallel, predicates::twice_area};
use proximity_model::undirected;
use settle::Stops;
pub(super) use settle::laid_out;
use stereographic::{Stereographic, on_sphere};

/// A *position* is a longitude and a latitude in degrees, and a *point* is in the plane.
#[derive(Clone, Debug)]
pub(super) struct Globe {
    projection: Stereographic,
    ellipsoid: Geodesic,
    stops: Stops,
    /// Of the edges that bow, the most metres by which one misses its middle in degrees.
    bow: f64,
    /// The least and the greatest length in the plane of a metre.
    scales: [f64; 2],
    /// Longitudes are given back within 180° of this, since files count from −180° or from 0°.
    middle: f64,
}

impl Globe {
    /// Also returns the points of the positions.
    pub(super) fn new(positions: &[[f64; 2]]) -> Result<(Self, Vec<[f64; 2]>)> {
        let places = parallel::collect(positions.len(), |it| on_sphere(positions[it]));
        let centre = centre::of(&places).ok_or_else(|| {
            Error::new("no hemisphere holds the points of all the files, so no one plane can stand for them; keep only a part")
        })?;
        let projection = Stereographic::about(centre);
        let scales =
            places.iter().zip(positions).map(|(&place, &it)| projection.scale(place, latitude(it)));
        let globe = Self {
            bow: 0.0,
            scales: scales.fold([1.0, 1.0], |[min, max], it| [it.min(min), it.max(max)]),
            middle: if positions.iter().any(|it| it[0] > 180.001) { 180.0 } else { 0.0 },
            stops: Stops::new(),
            ellipsoid: Geodesic::wgs84(),
            projection,
        };
        let points = Vec::from_iter(places.into_iter().map(|place| globe.projection.point(place)));
        Ok((globe, points))
    }

    /// Finds the vertices that are on the edges in the file, and how far the edges bow.
    pub(super) fn add_edges(
        &mut self,
        positions: &[[f64; 2]],
        points: &[[f64; 2]],
        edges: &[[usize; 2]],
    ) -> std::result::Result<(), cdt_core::Error> {
        self.stops = settle::stops(positions, edges)?;
        let bow = |[a, b]: [usize; 2]| {
            self.bow([positions[a], positions[b]], [points[a].into(), points[b].into()])
        };
        let pieces = edges.iter().flat_map(|&edge| through(edge, self.stops(edge)));
        self.bow = pieces.filter_map(bow).fold(0.0, f64::max);
        Ok(())
    }

    /// How far an edge in the plane misses its middle in degrees, if by over 1% of its length.
    fn bow(&self, [a, b]: [[f64; 2]; 2], [from, to]: [Point; 2]) -> Option<f64> {
        // One that spans less cannot, and one that spans more was not drawn straight in degrees.
        let span = (a[0] - b[0]).abs();
        let middle = (1.0..=180.0)
            .contains(&span)
            .then(|| self.point([0, 1].map(|i| a[i].midpoint(b[i]))))?;
        let length = from.squared_distance(to).sqrt();
        Some(twice_area(from, to, middle.into()).abs() / length).filter(|&bow| bow > 0.01 * length)
    }

    pub(super) fn point(&self, position: [f64; 2]) -> [f64; 2] {
        self.projection.point(on_sphere(position))
    }

    pub(super) fn position(&self, point: Point) -> [f64; 2] {
        let [longitude, latitude] = self.projection.position(point.into());
        [if longitude < self.middle - 180.0 { longitude + 360.0 } else { longitude }, latitude]
    }

    /// The vertices that are on an edge in the file, from its lesser end on. In the plane they are
    /// beside it.
    pub(super) fn stops(&self, ends: [usize; 2]) -> &[usize] {
        self.stops.get(&undirected(ends)).map_or(&[], Vec::as_slice)
    }

    /// In metres, and the same both ways.
    pub(super) fn distance(&self, [a, b]: [[f64; 2]; 2]) -> f64 {
        let [a, b] = if b < a { [b, a] } else { [a, b] };
        self.ellipsoid.inverse(latitude(a), a[0], latitude(b), b[0])
    }

    /// Of a counter-clockwise triangle, in square metres, and the same from any corner.
    pub(super) fn area(&self, mut corners: [[f64; 2]; 3]) -> f64 {
        let least = (1..3).fold(0, |a, b| if corners[b] < corners[a] { b } else { a });
        corners.rotate_left(least);
        let mut polygon = PolygonArea::new(&self.ellipsoid, Winding::CounterClockwise);
        corners.into_iter().for_each(|corner| polygon.add_point(latitude(corner), corner[0]));
        polygon.compute(true).1
    }

    /// No path is longer in the plane than this times its metres. Between the points the scale can
    /// pass theirs only by the ellipsoid's flattening.
    pub(super) fn greatest_scale(&self) -> f64 {
        1.01 * self.scales[1]
    }

    pub(super) fn notices(&self) -> impl Iterator<Item = String> {
        let percent = 100.0 * (self.scales[1] / self.scales[0] - 1.0);
        let scale = format!("the scale of the projection varies by {percent:.1}% over the data");
        let bow = format!(
            "long edges lie up to {:.1} km from their lines in degrees, so what is beside one may change sides: give them more vertices",
            self.bow / 1e3
        );
        (percent > 1.0).then_some(scale).into_iter().chain((self.bow > 0.0).then_some(bow))
    }
}

/// Files pass the poles by a rounding.
fn latitude(position: [f64; 2]) -> f64 {
    position[1].clamp(-90.0, 90.0)
}

/// They miss the antimeridian by one too, where the two sides of a cut must meet.
pub(super) fn longitude([x, _]: [f64; 2]) -> f64 {
    if (x.abs() - 180.0).abs() < 1e-12 { 180_f64.copysign(x) } else { x }
}
