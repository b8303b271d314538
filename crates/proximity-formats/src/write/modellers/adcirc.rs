//! ADCIRC's `fort.14` and SCHISM's `.gr3`. The whole outline is listed, in one boundary for each
//! stretch of one marker, with the water on its left.

use super::super::text::lines;
use super::chains::{self, Ring};
use super::elements::Elements;
use super::words::{nodes, position};
use crate::Format;
use crate::NoticeKind::Adapted;
use crate::error::Result;
use crate::legend::{Boundary, Legend};
use crate::message::counted;
use crate::write::report::Report;
use proximity_model::{Model, Property, undirected};
use std::collections::{HashMap, HashSet};
use std::io::Write;

/// A part of the outline.
struct Stretch {
    vertices: Vec<usize>,
    marker: f64,
    kind: Boundary,
}

pub(super) fn write(
    model: &Model,
    elements: &Elements,
    legend: &Legend,
    format: Format,
    report: &mut Report,
    output: &mut dyn Write,
) -> Result<()> {
    let faces = &elements.faces;
    writeln!(output, "grid\n{} {}", faces.len(), model.points().len())?;
    lines(output, model.points().len(), |vertex, text| {
        let [x, y, z] = position(model, vertex);
        text.count(vertex + 1).str(" ").floats(" ", [x, y, 0.0 - z]);
    })?;
    lines(output, faces.len(), |face, text| {
        nodes(text.count(face + 1).counts([faces[face].len()]), &faces[face]);
    })?;

    let mut stretches = stretches(model, elements, legend, report);
    if format == Format::Schism {
        stretches = stretches.into_iter().flat_map(|stretch| for_schism(stretch, report)).collect();
    }
    let (open, land): (Vec<_>, Vec<_>) = stretches.iter().partition(|it| it.kind == Boundary::Open);
    for (stretches, what) in [(open, "open"), (land, "land")] {
        let total: usize = stretches.iter().map(|stretch| stretch.vertices.len()).sum();
        writeln!(output, "{} = Number of {what} boundaries", stretches.len())?;
        writeln!(output, "{total} = Total number of {what} boundary nodes")?;
        for (Stretch { vertices, kind, .. }, number) in stretches.into_iter().zip(1..) {
            let kind =
                if let Boundary::Land(kind) = kind { format!(" {kind}") } else { String::new() };
            writeln!(
                output,
                "{}{kind} = Number of nodes for {what} boundary {number}",
                vertices.len()
            )?;
            lines(output, vertices.len(), |row, text| _ = text.count(vertices[row] + 1))?;
        }
    }
    Ok(())
}

/// In the order of their markers, and those with none last.
fn stretches(
    model: &Model,
    elements: &Elements,
    legend: &Legend,
    report: &mut Report,
) -> Vec<Stretch> {
    let marker =
        |edge: usize| model.table(Property::EdgeMarker).map_or(0.0, |it| it.values()[edge]);
    let edges = model.edges().iter().enumerate().rev();
    let mut markers = HashMap::<_, _>::from_iter(
        edges.map(|(edge, &ends)| (undirected(ends), marker(edge).to_bits())),
    );
    let named = |marker: f64| Boundary::named(legend.boundaries.get(&(marker as i64))?);
    let directed = HashSet::<_>::from_iter(model.edges().iter().copied());
    let (mut stretches, mut has_weirs) = (Vec::new(), false);
    for Ring { vertices, is_island } in chains::outline(model, &elements.faces) {
        let sides = vertices.windows(2).map(|side| [side[0], side[1]]);
        let mut sides = Vec::from_iter(
            sides.map(|side| (side, markers.remove(&undirected(side)).unwrap_or(0))),
        );
        let change = sides.windows(2).position(|pair| pair[0].1 != pair[1].1);
        if vertices.first() == vertices.last() {
            sides.rotate_left(change.map_or(0, |last| last + 1));
        }
        for run in sides.chunk_by(|a, b| a.1 == b.1) {
            let marker = f64::from_bits(run[0].1);
            // Only a whole ring is an island, and a weir without its heights is a shore.
            let is_ring = is_island && change.is_none();
            let kind =
                named(marker).filter(|kind| kind.values() == 0 && (is_ring || !kind.is_island()));
            has_weirs |= named(marker).is_some_and(|kind| kind.values() > 0);
            let mut vertices: Vec<_> =
                [run[0].0[0]].into_iter().chain(run.iter().map(|side| side.0[1])).collect();
            // Tides and fluxes are given node by node, so a grid's own list keeps its direction.
            let is_own_list = legend.is_grid && kind.is_some() && !is_ring;
            if is_own_list && run.iter().all(|&([from, to], _)| directed.contains(&[to, from])) {
                vertices.reverse();
            }
            stretches.push(Stretch {
                vertices,
                marker,
                kind: kind.unwrap_or(Boundary::Land(is_ring.into())),
            });
        }
    }
    stretches.sort_by(|a, b| {
        (a.marker == 0.0).cmp(&(b.marker == 0.0)).then(a.marker.total_cmp(&b.marker))
    });

    report.notices.extend(has_weirs.then(|| Adapted.notice("weirs are written as plain land", [])));
    if stretches.iter().any(|it| it.marker != 0.0 && named(it.marker).is_none()) {
        report.notices.push(Adapted.notice("the boundaries are listed in the order of their tags, as land unless they are named \"open\"", []));
    }
    report.lost.extend(
        (!markers.is_empty())
            .then(|| format!("{} off the outline", counted(markers.len(), "edge"))),
    );
    stretches
}

/// SCHISM knows only land and islands. An island does not repeat its first node, and other land
/// may not close on itself.
fn for_schism(mut stretch: Stretch, report: &mut Report) -> Vec<Stretch> {
    let Boundary::Land(kind) = stretch.kind else { return vec![stretch] };
    let (is_island, lost) = (stretch.kind.is_island(), "the types of land boundaries".to_owned());
    if kind > 1 && !report.lost.contains(&lost) {
        report.lost.push(lost);
    }
    stretch.kind = Boundary::Land(is_island.into());
    if is_island {
        stretch.vertices.pop();
    } else if stretch.vertices.first() == stretch.vertices.last() {
        let second = stretch.vertices.split_off(stretch.vertices.len() / 2);
        stretch.vertices.push(second[0]);
        return vec![
            Stretch { vertices: stretch.vertices, ..stretch },
            Stretch { vertices: second, ..stretch },
        ];
    }
    vec![stretch]
}
