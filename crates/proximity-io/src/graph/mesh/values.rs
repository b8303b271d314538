//! The heights, attributes and markers of a mesh's vertices.
//!
//! An added vertex is placed on the input's own triangles, so the surface that they make is kept.

use super::super::PlaneGraph;
use crate::{Result, length};
use cdt_refine::cdt_core::predicates::twice_area;
use cdt_refine::cdt_core::{Cdt, Point, parallel};
use cdt_refine::{Origin, Refined};
use proximity_model::{Property, Table};

/// A row for each vertex. What the input lacks is empty.
#[derive(Clone, Debug)]
pub(crate) struct Values {
    pub(crate) heights: Vec<f64>,
    /// How many of the input's were missing.
    pub(crate) filled_heights: usize,
    pub(crate) attributes: Table,
    pub(crate) markers: Vec<f64>,
}

impl Values {
    /// `indices` are the vertices' points in `refined`.
    pub(super) fn new(
        graph: &PlaneGraph,
        refined: &Refined<'_>,
        indices: &[usize],
        notices: &mut Vec<String>,
    ) -> Result<Self> {
        let mut columns = Vec::from_iter(graph.heights());
        let has_heights = !columns.is_empty();
        let filled_heights = columns.first_mut().map_or(Ok(0), |it| graph.fill_heights(it))?;
        columns.extend(graph.attributes()?);
        let count = if columns.is_empty() { 0 } else { indices.len() };
        let weights = parallel::collect(count, |vertex| weights(refined, indices[vertex]));
        let (heights, attributes) = columns.split_at(usize::from(has_heights));
        let rows = |columns: &[Vec<f64>]| {
            Vec::from_iter(
                weights.iter().flat_map(|weights| columns.iter().map(|it| blend(weights, it))),
            )
        };
        for walls in
            graph.others.iter().filter(|it| it.model().table(Property::VertexAttributes).is_some())
        {
            notices.push(format!("left out the vertex attributes of {}", walls.name()));
        }
        let has_markers = graph.has(Property::VertexMarker) || graph.has(Property::EdgeMarker);
        let marked = if has_markers { indices } else { &[] };
        Ok(Self {
            heights: rows(heights),
            filled_heights,
            attributes: Table::new(attributes.len(), rows(attributes)),
            markers: marked
                .iter()
                .map(|&index| vertex_marker(graph, refined.cdt(), index))
                .collect(),
        })
    }
}

/// Points of the input, and their shares of a point of the mesh, which need not sum to 1.
fn weights(refined: &Refined<'_>, index: usize) -> [(usize, f64); 3] {
    let point = |index: usize| refined.cdt().point(index).unwrap_or_default();
    // In point order, so that rounding does not depend on the input's.
    let by_place = |&a: &usize, &b: &usize| {
        point(a).x.total_cmp(&point(b).x).then(point(a).y.total_cmp(&point(b).y))
    };
    let at = point(index);
    let span = |end| length([at, point(end)].map(Point::into));
    let area = |from, to| twice_area(at, point(from), point(to));
    let along = |mut ends: [usize; 2]| {
        ends.sort_by(by_place);
        [(ends[0], span(ends[1])), (ends[1], span(ends[0])), (ends[1], 0.0)]
    };
    match refined.origin(index) {
        Some(Origin::Edge(ends)) => along(ends),
        Some(Origin::Triangle(mut corners)) => {
            let [a, b, c] = corners;
            let gap = |&[from, to]: &[usize; 2]| {
                span(from) + span(to) - length([from, to].map(|it| point(it).into()))
            };
            // Rounding may have put it past the hull. Beside a sliver, areas then mean nothing.
            let passed =
                [[a, b], [b, c], [c, a]].into_iter().filter(|&[from, to]| area(from, to) < 0.0);
            if let Some(side) =
                passed.min_by(|a, b| gap(a).total_cmp(&gap(b)).then(by_place(&a[0], &b[0])))
            {
                return along(side);
            }
            corners.sort_by(by_place);
            let [a, b, c] = corners;
            [(a, area(b, c).abs()), (b, area(c, a).abs()), (c, area(a, b).abs())]
        }
        _ => [(index, 1.0), (index, 0.0), (index, 0.0)],
    }
}

/// As steps from the first value, so that equal values stay exactly as they are.
fn blend([first, rest @ ..]: &[(usize, f64); 3], values: &[f64]) -> f64 {
    let (start, sum) = (values[first.0], first.1 + rest[0].1 + rest[1].1);
    let differing = rest.iter().filter(|it| values[it.0] != start && it.1 > 0.0);
    differing.fold(start, |value, &(point, share)| value + share / sum * (values[point] - start))
}

/// The first marker other than 0 among some constraints, unless none of them is an edge of the input.
pub(in crate::graph) fn edge_marker(
    graph: &PlaneGraph,
    sources: impl IntoIterator<Item = usize>,
) -> Option<f64> {
    let markers = sources.into_iter().filter_map(|source| {
        let (document, file) = graph.files().find(|it| it.1.edges.contains(&source))?;
        let markers = document.model().table(Property::EdgeMarker).map_or(&[][..], Table::values);
        Some(markers.get(source - file.edges.start).copied().unwrap_or(0.0))
    });
    markers.reduce(|first, next| if first == 0.0 { next } else { first })
}

/// Its own, or else that of its edges. Where edges have none, that which their two ends share.
pub(in crate::graph) fn vertex_marker(graph: &PlaneGraph, cdt: &Cdt, index: usize) -> f64 {
    let own = |index: usize| {
        let (document, file) = graph.files().find(|it| it.1.points.contains(&index))?;
        document
            .model()
            .table(Property::VertexMarker)?
            .values()
            .get(index - file.points.start)
            .copied()
    };
    let spokes = cdt.vertex(index).into_iter().flat_map(|vertex| cdt.mesh().outgoing(vertex));
    let walls = spokes.filter(|&edge| cdt.mesh().is_wall(edge));
    let mut sources = Vec::from_iter(
        walls
            .flat_map(|edge| cdt.sources(cdt.mesh().edge_indices(edge)))
            .map(|it| graph.source(it)),
    );
    sources.sort_unstable();
    let of_ends = || {
        let [a, b] = graph.input.geometry(&graph.sites).1.get(*sources.first()?)?.map(own);
        a.filter(|_| a == b && !graph.has(Property::EdgeMarker))
    };
    own(index)
        .or_else(of_ends)
        .or_else(|| edge_marker(graph, sources.iter().copied()))
        .unwrap_or(0.0)
}
