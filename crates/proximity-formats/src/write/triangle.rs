//! Triangle's `.node`, `.poly` and `.ele`.

use super::text::{Text, lines};
use crate::Error;
use crate::error::Result;
use proximity_model::{Faces, Model, Property, Table};
use std::io::Write;

fn width(model: &Model, property: Property) -> usize {
    model.table(property).map_or(0, Table::width)
}

/// Appends a row of each table, or zeros past its end.
#[inline(always)]
fn append_rows(text: &mut Text, tables: &[Option<&Table>], row: usize) {
    for table in tables.iter().flatten() {
        if row < table.rows().len() {
            text.str(" ").floats(" ", table.row(row).iter().copied());
        } else {
            text.counts(vec![0; table.width()]);
        }
    }
}

pub(super) fn node(model: &Model, output: &mut dyn Write) -> Result<()> {
    let attributes = width(model, Property::VertexAttributes) + width(model, Property::Height);
    writeln!(
        output,
        "{} 2 {attributes} {}",
        model.points().len(),
        width(model, Property::VertexMarker)
    )?;
    let tables = [Property::VertexAttributes, Property::Height, Property::VertexMarker]
        .map(|property| model.table(property));
    lines(output, model.points().len(), |vertex, text| {
        text.count(vertex + usize::from(model.counts_from_one()))
            .str(" ")
            .floats(" ", model.points()[vertex]);
        append_rows(text, &tables, vertex);
    })
}

pub(super) fn poly(model: &Model, output: &mut dyn Write) -> Result<()> {
    node(model, output)?;
    let first = usize::from(model.counts_from_one());
    let edges: std::borrow::Cow<'_, _> = if model.faces().is_empty() {
        model.edges().into()
    } else {
        model.edges_and_sides().into()
    };
    let markers = [model.table(Property::EdgeMarker)];
    writeln!(output, "{} {}", edges.len(), width(model, Property::EdgeMarker))?;
    lines(output, edges.len(), |edge, text| {
        let [from, to] = edges[edge];
        text.row([first + edge, first + from, first + to]);
        append_rows(text, &markers, edge);
    })?;
    for (property, is_required) in [(Property::Holes, true), (Property::Regions, false)] {
        let table = model.table(property);
        let count = table.map_or(0, |table| table.rows().len());
        if is_required || count > 0 {
            writeln!(output, "{count}")?;
            lines(output, count, |row, text| append_rows(text.count(first + row), &[table], row))?;
        }
    }
    Ok(())
}

pub(super) fn ele(model: &Model, is_second_order: bool, output: &mut dyn Write) -> Result<()> {
    let faces = model.faces();
    let six_nodes = |face: &[usize]| {
        let face: &[usize; 6] = face.try_into().ok()?;
        let start = if is_second_order { 0 } else { first_corner(model, face)? };
        // The corners, then the nodes on the sides opposite them.
        Some([0, 2, 4, 3, 5, 1].map(|place| face[(start + place) % 6]))
    };
    let nodes = if faces.iter().next().is_some_and(|face| face.len() == 6) { 6 } else { 3 };
    let fits = |face: &[usize]| face.len() == nodes && (nodes == 3 || six_nodes(face).is_some());
    if !faces.iter().all(fits) || faces.is_empty() && !model.edges().is_empty() {
        return Err(Error::new(
            "ele holds triangles only; use poly for edges, or obj, off or ply for other faces",
        ));
    }
    let first = usize::from(model.counts_from_one());
    writeln!(output, "{} {nodes} {}", faces.len(), width(model, Property::FaceAttributes))?;
    lines(output, faces.len(), |face, text| {
        let six = six_nodes(&faces[face]);
        let nodes = six.as_ref().map_or(&faces[face], |nodes| nodes);
        text.count(first + face).counts(nodes.iter().map(|node| first + node));
        append_rows(text, &[model.table(Property::FaceAttributes)], face);
    })
}

/// 0 or 1 if the face is a six-node triangle. A packed face may start anywhere, so the corners are
/// known by spanning more than the other nodes, and by lying further from between their neighbours.
fn first_corner(model: &Model, face: &[usize; 6]) -> Option<usize> {
    let point = |at: usize| model.points()[face[at % 6]];
    let off_centre = |at: usize| {
        let [a, b] = [point(at + 5), point(at + 1)];
        let [x, y] = [0, 1].map(|axis| point(at)[axis] - a[axis].midpoint(b[axis]));
        (x * x + y * y).sqrt()
    };
    let offset = |first: usize| [0, 2, 4].map(|step| off_centre(first + step)).iter().sum::<f64>();
    let area = |first: usize| Faces::twice_area(&[first, first + 2, first + 4], point).abs();
    (0..2).find(|&first| area(first) >= 1.5 * area(1 - first) && offset(first) > offset(1 - first))
}
