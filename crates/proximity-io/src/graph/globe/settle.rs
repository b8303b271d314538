//! Finds the vertices that are on edges in the file's own coordinates.

use proximity_constraints::cdt_core::predicates::{Side, side};
use proximity_constraints::cdt_core::{Cdt, Crossings, Error, Options, Point};
use proximity_model::undirected;
use std::collections::HashMap;

/// By the ends of an edge, the lesser first: the vertices inside it, from that end on.
pub(super) type Stops = HashMap<[usize; 2], Vec<usize>>;

pub(super) fn stops(positions: &[[f64; 2]], edges: &[[usize; 2]]) -> Result<Stops, Error> {
    let points = |west| Vec::from_iter(positions.iter().map(|&it| east_of(west, it)));
    let is_plain = |ends: &[usize; 2]| west_of(ends.map(|end| positions[end])) < 0.0;
    let (plain, passing): (Vec<_>, Vec<_>) =
        edges.iter().map(|&it| undirected(it)).partition(is_plain);
    let mut stops = in_plane(&points(-180.0), &plain)?;
    stops.extend(in_plane(&points(0.0), &passing)?);
    Ok(stops)
}

/// An edge on a flat map that holds it whole, and whether that map runs from 0° to 360°.
pub(in crate::graph) fn laid_out(ends: [[f64; 2]; 2]) -> ([Point; 2], bool) {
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

fn in_plane(points: &[Point], edges: &[[usize; 2]]) -> Result<Stops, Error> {
    let mut stops = Stops::new();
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
