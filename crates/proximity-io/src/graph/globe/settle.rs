//! Finds the vertices that are on edges in the file's own coordinates.

use proximity_constraints::cdt_core::predicates::{Side, side};
use proximity_constraints::cdt_core::{Cdt, Crossings, Error, Options, Point};
use proximity_model::undirected;
use std::collections::HashMap;

/// By the ends of an edge, the lesser first: the vertices inside it, from that end on.
pub(super) type Stops = HashMap<[usize; 2], Vec<usize>>;

/// An edge goes the short way round. Those that pass 180° are laid out from 0° to 360° instead.
pub(super) fn stops(positions: &[[f64; 2]], edges: &[[usize; 2]]) -> Result<Stops, Error> {
    let laid_out = |west: f64| {
        let turned = |x: f64| {
            if x < west {
                x + 360.0
            } else if x >= west + 360.0 {
                x - 360.0
            } else {
                x
            }
        };
        Vec::from_iter(positions.iter().map(|&[x, y]| Point::new(turned(x), y)))
    };
    let points = laid_out(-180.0);
    let is_plain = |&[a, b]: &[usize; 2]| (points[a].x - points[b].x).abs() <= 180.0;
    let (plain, passing): (Vec<_>, Vec<_>) =
        edges.iter().map(|&it| undirected(it)).partition(is_plain);
    let mut stops = in_plane(&points, &plain)?;
    stops.extend(in_plane(&laid_out(0.0), &passing)?);
    Ok(stops)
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
