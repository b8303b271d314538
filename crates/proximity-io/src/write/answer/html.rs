//! The content of the interactive page. Every decision is made here, exactly; its script only
//! compares β with thresholds, and draws.

use crate::write::output::{title, unit};
use crate::{Answer, Question, Result};
use cdt_core::predicates::lune_threshold;
use cdt_core::{Cdt, HalfEdgeId};
use elimination_forest::{Beta, Critical, CriticalBetas, witness};
use proximity_constraints::{Kind, Reason, build_from, reasons};
use proximity_draw::Page;
use std::collections::BTreeMap;
use std::io::Write;

pub(super) fn write(answer: &Answer<'_>, output: &mut dyn Write) -> Result<()> {
    let (graph, cdt, mesh) = (answer.graph, &answer.graph.cdt, answer.graph.cdt.mesh());
    let mut edges: Vec<_> = mesh.edges().collect();
    edges.sort_by_cached_key(|&edge| mesh.edge_indices(edge));
    let ends: Vec<_> = edges.iter().map(|&edge| mesh.edge_indices(edge)).collect();
    let position = |edge: [usize; 2]| ends.partition_point(|&other| other < edge);
    let critical = CriticalBetas::new(cdt);
    let threshold = |&edge: &HalfEdgeId| match critical.get(edge) {
        Critical::Always => 0.0,
        Critical::Above(threshold) => threshold,
        Critical::Never => 2.0,
    };
    let reasons_for = |kind| {
        let entry = |(edge, reason)| match reason {
            Reason::Witness(point) => Some((position(edge), vec![point])),
            Reason::Replacement(shorter) => Some((position(edge), shorter.into())),
            _ => None,
        };
        reasons(cdt, kind).into_iter().flatten().filter_map(entry).collect()
    };
    let eliminated_walls =
        edges.iter().enumerate().filter(|(_, edge)| mesh.is_wall(**edge) && threshold(edge) < 2.0);
    let mut page = Page::default();
    page.kind = answer.question.kind().map_or("input".into(), |kind| kind.to_string());
    page.points = (0..cdt.index_count()).map(|index| graph.point(index)).collect();
    (page.labels, page.unit) = (graph.labels_of_places(), unit(graph));
    page.walls = edges.iter().map(|&edge| mesh.is_wall(edge)).collect();
    page.thresholds = edges.iter().map(threshold).collect();
    page.witnesses = eliminated_walls
        .map(|(i, edge)| (i, nearest_witnesses(cdt, *edge, threshold(edge))))
        .collect();
    page.circle_witnesses = reasons_for(Kind::Delaunay);
    page.tree =
        build_from(cdt, Kind::Mst).ok().map(|tree| tree.into_iter().map(position).collect());
    page.replacements = reasons_for(Kind::Mst);
    page.sightlines =
        (answer.question == Question::Build(Kind::Visibility)).then(|| answer.edges.clone());
    if let Some(ids) = graph.feature_ids() {
        let mut features = BTreeMap::<&str, Vec<usize>>::new();
        for edge in (0..ends.len()).filter(|&edge| page.walls[edge]) {
            let own = graph.sources(ends[edge]).into_iter().filter_map(|source| ids[source]);
            own.for_each(|id| features.entry(id).or_default().push(edge));
        }
        page.features = features.into_iter().map(|(id, edges)| (id.into(), edges)).collect();
    }
    if graph.is_on_globe() {
        let shown = ends.iter().chain(page.sightlines.iter().flatten());
        page.lengths = shown.map(|&ends| graph.length(ends) as f32).collect();
    }
    page.ends = ends;
    Ok(page.write(title(graph), output)?)
}

/// The nearest witness as β falls from 2: each is the nearest while β is above its threshold.
fn nearest_witnesses(cdt: &Cdt, edge: HalfEdgeId, critical: f64) -> Vec<(f64, usize)> {
    let (mesh, mut found) = (cdt.mesh(), Vec::new());
    let [u, v] = mesh.segment(edge);
    let mut beta = 2.0;
    while let Some(vertex) =
        Beta::new(beta).ok().filter(|_| beta > critical).and_then(|beta| witness(cdt, edge, beta))
    {
        beta = if beta == 1.0 { 0.0 } else { lune_threshold(u, v, mesh.point(vertex)) };
        found.push((beta, mesh.index(vertex)));
    }
    found
}
