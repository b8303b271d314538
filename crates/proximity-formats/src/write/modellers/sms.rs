//! SMS's 2DM. Edges along the sides of elements are node strings, and others are elements.

use super::super::text::lines;
use super::chains;
use super::elements::Elements;
use super::tags::Tags;
use super::words::{nodes, position, quotable};
use crate::error::Result;
use crate::legend::Legend;
use crate::write::report::Report;
use proximity_model::{Faces, Model, Property, Table, undirected};
use std::collections::{BTreeMap, HashSet};
use std::io::Write;

/// As many as SMS writes.
const NODES_A_CARD: usize = 10;

pub(super) fn write(
    model: &Model,
    elements: &Elements,
    legend: &Legend,
    report: &mut Report,
    output: &mut dyn Write,
) -> Result<()> {
    let (faces, materials) = (&elements.faces, model.table(Property::FaceAttributes));
    let width = materials.map_or(1, Table::width);
    writeln!(output, "MESH2D")?;
    // QGIS crashes on this card in a file with no faces.
    if !faces.is_empty() {
        writeln!(output, "NUM_MATERIALS_PER_ELEM {width}")?;
    }
    lines(output, faces.len(), |face, text| {
        let row = materials.map_or(&[1.0][..], |table| table.row(elements.sources[face]));
        text.str(if faces[face].len() == 3 { "E3T " } else { "E4Q " }).count(face + 1);
        nodes(text, &faces[face]).str(" ").floats(" ", row.iter().copied());
    })?;

    let (edges, tags) = (model.edges(), Tags::of_edges(model, elements, legend, report));
    let mut loose = HashSet::<_>::from_iter(edges.iter().copied().map(undirected));
    faces.iter().flat_map(Faces::sides).for_each(|side| _ = loose.remove(&undirected(side)));
    let (alone, along): (Vec<_>, Vec<_>) =
        (0..edges.len()).partition(|&edge| loose.contains(&undirected(edges[edge])));
    lines(output, alone.len(), |row, text| {
        text.str("E2L ").count(faces.len() + row + 1);
        nodes(text, &edges[alone[row]]).counts([tags.each[alone[row]]]).counts(vec![0; width - 1]);
    })?;
    lines(output, model.points().len(), |vertex, text| {
        text.str("ND ").count(vertex + 1).str(" ").floats(" ", position(model, vertex));
    })?;

    let mut strings = BTreeMap::<_, Vec<_>>::new();
    along
        .into_iter()
        .for_each(|edge| strings.entry(tags.each[edge]).or_default().push(edges[edge]));
    for (tag, edges) in &strings {
        let name =
            tags.names.get(tag).map_or(String::new(), |name| format!(" \"{}\"", quotable(name)));
        for path in chains::paths(edges) {
            let mut ids = Vec::from_iter(path.iter().map(|vertex| (vertex + 1).to_string()));
            ids[path.len() - 1] = format!("-{} {tag}{name}", ids[path.len() - 1]);
            ids.chunks(NODES_A_CARD)
                .try_for_each(|card| writeln!(output, "NS {}", card.join(" ")))?;
        }
    }
    if tags.names.keys().any(|tag| !strings.contains_key(tag)) {
        report.lost.push("the names of lines".into());
    }
    report.lost.extend((!legend.materials.is_empty()).then(|| "the names of materials".into()));
    Ok(())
}
