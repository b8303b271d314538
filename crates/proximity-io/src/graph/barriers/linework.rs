//! What of a file is a barrier.

use crate::Document;
use crate::graph::globe;

/// Its edges and the sides of its faces. On the globe, a stretch of the antimeridian that polygons
/// have at both −180° and 180° is only where the map was cut, and is left out.
pub(in crate::graph) fn edges(document: &Document, is_on_globe: bool) -> Vec<[usize; 2]> {
    let (points, mut edges) = (document.model().points(), document.model().edges_and_sides());
    if !is_on_globe || document.polygons().is_empty() {
        return edges;
    }
    let (longitude, latitude) = (|end| globe::longitude(points[end]), |end: usize| points[end][1]);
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
    edges
}
