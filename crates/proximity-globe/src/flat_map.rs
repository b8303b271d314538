//! Edges as files draw them: straight in degrees, on a map that is cut at 180°.
//!
//! This serves `proximity-io`, which has checked the positions.

use crate::degrees::longitude;
use cdt_core::predicates::{Side, side};
use cdt_core::{Cdt, Crossings, Error, Options, Point};
use std::collections::HashMap;

/// The vertices that are inside each edge on the flat map. In a projection they are beside it.
#[derive(Clone, Debug, Default)]
pub struct Junctions(ByEdge);

/// By the ends of an edge, the lesser first: the vertices inside it, from that end on.
type ByEdge = HashMap<[usize; 2], Vec<usize>>;

impl Junctions {
    /// Finds the junctions by a triangulation of the flat map.
    ///
    /// # Errors
    /// Those of [`Cdt::with_options`].
    pub fn new(positions: &[[f64; 2]], edges: &[[usize; 2]]) -> Result<Self, Error> {
        let points = |west| Vec::from_iter(positions.iter().map(|&it| east_of(west, it)));
        let is_plain = |ends: &[usize; 2]| west_of(ends.map(|end| positions[end])) < 0.0;
        let (plain, passing): (Vec<_>, Vec<_>) =
            edges.iter().map(|&it| undirected(it)).partition(is_plain);
        let mut stops = in_plane(&points(-180.0), &plain)?;
        stops.extend(in_plane(&points(0.0), &passing)?);
        Ok(Self(stops))
    }

    /// The pieces of an edge between the vertices inside it; or the edge itself, if it has none.
    pub fn cut(&self, ends: [usize; 2]) -> impl Iterator<Item = [usize; 2]> {
        let stops = self.0.get(&undirected(ends)).map_or(&[][..], Vec::as_slice);
        let [first, last] = if stops.is_empty() { ends } else { undirected(ends) };
        let starts = [first].into_iter().chain(stops.iter().copied());
        starts.zip(stops.iter().copied().chain([last])).map(Into::into)
    }
}

fn undirected([a, b]: [usize; 2]) -> [usize; 2] {
    [a.min(b), a.max(b)]
}

/// A position as an edge with these `ends` would write it: on their side of the cut.
pub fn beside(ends: [[f64; 2]; 2], [x, y]: [f64; 2]) -> [f64; 2] {
    let [a, b] = ends.map(|end| end[0]);
    let is_on_other_side = (x - a).abs().min((x - b).abs()) > 180.0;
    [if is_on_other_side { x + 360_f64.copysign(a - x) } else { x }, y]
}

/// An edge on a flat map that holds it whole, and whether that map runs from 0° to 360°.
pub fn laid_out(ends: [[f64; 2]; 2]) -> ([Point; 2], bool) {
    let west = west_of(ends);
    (ends.map(|end| east_of(west, end)), west == 0.0)
}

/// An edge goes the short way round. Those that pass 180° are laid out from 0° to 360° instead.
fn west_of(ends: [[f64; 2]; 2]) -> f64 {
    let [a, b] = ends.map(|end| east_of(-180.0, end));
    if (a.x - b.x).abs() <= 180.0 { -180.0 } else { 0.0 }
}

fn east_of(west: f64, [x, y]: [f64; 2]) -> Point {
    if x < west {
        Point::new(x + 360.0, y)
    } else {
        Point::new(if x >= west + 360.0 { x - 360.0 } else { x }, y)
    }
}

fn in_plane(points: &[Point], edges: &[[usize; 2]]) -> Result<ByEdge, Error> {
    let mut stops = ByEdge::new();
    if edges.is_empty() {
        return Ok(stops);
    }
    let cdt = Cdt::with_options(points, edges, &Options::default().crossings(Crossings::Split))?;
    for wall in cdt.walls() {
        for edge in cdt.sources(wall).into_iter().map(|source| edges[source]) {
            let [a, b] = edge.map(|end| points[end]);
            let is_inside =
                |&p: &Point| p != a && p != b && (a < p) == (p < b) && side(a, b, p) == Side::On;
            for stop in wall.into_iter().filter(|&end| points.get(end).is_some_and(is_inside)) {
                stops.entry(edge).or_default().push(stop);
            }
        }
    }
    for (&[a, b], stops) in &mut stops {
        stops.sort_by(|&p, &q| points[p].partial_cmp(&points[q]).expect("points are finite"));
        stops.dedup();
        if points[b] < points[a] {
            stops.reverse();
        }
    }
    Ok(stops)
}

/// Takes out of the sides of polygons each stretch of the antimeridian that they have at both −180°
/// and 180°, since that is only where the map was cut.
pub fn remove_cut(positions: &[[f64; 2]], edges: &mut Vec<[usize; 2]>) {
    let (longitude, latitude) = (|end| longitude(positions[end]), |end: usize| positions[end][1]);
    let is_on_seam =
        |&mut [a, b]: &mut [usize; 2]| longitude(a) == longitude(b) && longitude(a).abs() == 180.0;
    // Each end, with 1 where its edge starts and −1 where it stops, going north.
    let steps = |[a, b]: [usize; 2]| {
        if latitude(a) < latitude(b) { [(a, 1), (b, -1)] } else { [(b, 1), (a, -1)] }
    };
    let mut ends = Vec::from_iter(edges.extract_if(.., is_on_seam).flat_map(steps));
    ends.sort_by(|a, b| latitude(a.0).total_cmp(&latitude(b.0)));
    let mut depths = [0, 0];
    for (&(south, step), &(north, _)) in ends.iter().zip(ends.iter().skip(1)) {
        depths[usize::from(longitude(south) > 0.0)] += step;
        if (depths[0] > 0) != (depths[1] > 0) && latitude(south) < latitude(north) {
            edges.push([south, north]);
        }
    }
}
