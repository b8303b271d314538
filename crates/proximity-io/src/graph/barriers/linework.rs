//! What of a file is a barrier.

use crate::Document;
use crate::graph::globe;

/// Its edges and the sides of its faces. On the globe, the two sides of a cut at ±180° are left out.
pub(in crate::graph) fn edges(document: &Document, is_on_globe: bool) -> Vec<[usize; 2]> {
    let (points, mut edges) = (document.model().points(), document.model().edges_and_sides());
    if !is_on_globe || document.polygons().is_empty() {
        return edges;
    }
    let latitudes = |edge: &[usize; 2], longitude: f64| {
        let [a, b] = edge.map(|end| points[end]);
        (globe::longitude(a) == longitude && globe::longitude(b) == longitude)
            .then_some([a[1].min(b[1]), a[1].max(b[1])])
    };
    let cuts = [-180.0, 180.0].map(|longitude| {
        (longitude, union(edges.iter().filter_map(|edge| latitudes(edge, -longitude)).collect()))
    });
    edges.retain(|edge| {
        !cuts.iter().any(|(longitude, opposite)| {
            latitudes(edge, *longitude).is_some_and(|[south, north]| {
                opposite[..opposite.partition_point(|span| span[0] <= south)]
                    .last()
                    .is_some_and(|span| north <= span[1])
            })
        })
    });
    edges
}

fn union(mut spans: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
    spans.dedup_by(|next, kept| {
        let meets = next[0] <= kept[1];
        kept[1] = if meets { kept[1].max(next[1]) } else { kept[1] };
        meets
    });
    spans
}
