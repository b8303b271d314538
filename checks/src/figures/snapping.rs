//! What `cdt-snap` makes.

use super::sketch::{BLUE, RED, Sketch, rings};
use anyhow::Result;
use cdt_snap::{Point, snap};

pub(super) fn parcels() -> Result<String> {
    let parcels = [
        [[0, 0], [40, 1], [38, 30], [1, 31]],
        [[42, 0], [90, 2], [88, 32], [36, 32]],
        [[0, 33], [62, 30], [60, 62], [2, 60]],
        [[64, 33], [90, 33], [91, 61], [63, 60]],
    ];
    let points = Vec::from_iter(parcels.as_flattened().iter().map(|&it| Point::from(it)));
    let (sides, mut sketch) = (rings(&[4; 4]), Sketch::default());
    let snapped = snap(&points, &sides, 5.0)?;
    let moved =
        |vertex: usize| Point::new(snapped.points()[vertex].x + 110.0, snapped.points()[vertex].y);
    sketch.lines(sides.iter().map(|side| side.map(|end| points[end])), RED, 1.2);
    sketch.lines(snapped.edges().iter().map(|edge| edge.map(moved)), BLUE, 1.6);
    let dots = points.iter().copied().chain((0..snapped.points().len()).map(moved));
    dots.for_each(|dot| sketch.dot(dot, "black", 4.0));
    sketch.svg("Four parcels as they were drawn, and snapped")
}
