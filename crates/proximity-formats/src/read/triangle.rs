//! The `.node`, `.poly` and `.ele` files of Shewchuk's Triangle.

use super::lines::{Line, Lines};
use super::{Reader, text};
use crate::error::Result;
use crate::message::{counted, quoted};
use crate::{Error, height};
use proximity_model::{Faces, Model, Property, Table};

/// Whether the text starts with a full header, and a first vertex or a count of segments.
pub(super) fn begins(text: &str) -> bool {
    let mut lines = Lines::new(text);
    let header: Vec<_> = lines.next().into_iter().flat_map(Line::words).take(5).collect();
    matches!(header[..], [count, "2", attributes, "0" | "1"] if count.parse::<u64>().is_ok() && attributes.parse::<u64>().is_ok())
}

pub(super) fn read_node(reader: &mut Reader<'_>, text: &str) -> Result<()> {
    let mut lines = Lines::new(text);
    reader.document.model = vertices(reader, &mut lines)?;
    lines.expect_end()
}

pub(super) fn read_poly(reader: &mut Reader<'_>, text: &str) -> Result<()> {
    let mut lines = Lines::new(text);
    let mut model = vertices(reader, &mut lines)?;
    if model.points().is_empty() {
        // Only a file with no segments either can do without the other one.
        let needs_vertices = lines.clone().next().is_some_and(|mut line| line.word() != Some("0"));
        model = match companion_vertices(reader, "node")? {
            None if needs_vertices => {
                return Err(Error::new(
                    "the vertices are in a .node file of the same name, which is missing",
                )
                .at(1));
            }
            found => found.unwrap_or_default(),
        };
    }
    // Without a name to tell by, a .node file is read as a .poly that stops here.
    if reader.named.is_some() || lines.clone().next().is_some() {
        segments(reader, &mut lines, &mut model)?;
    }
    for (property, what) in [(Property::Holes, "holes"), (Property::Regions, "regions")] {
        if let Some(mut header) = lines.next() {
            let count = header.count(&format!("the number of {what}"))?;
            if !header.is_spent() {
                return Err(header.error(format_args!(
                    "expected the number of {what} alone; is the count before it too small?"
                )));
            }
            model.set_table(
                property,
                seeds(&mut lines, count, what, property == Property::Regions)?,
            )?;
        }
    }
    reader.document.model = model;
    lines.expect_end()
}

pub(super) fn read_ele(reader: &mut Reader<'_>, text: &str) -> Result<()> {
    let mut model = match companion_vertices(reader, "node")? {
        Some(model) => model,
        None => companion_vertices(reader, "poly")?.ok_or_else(|| {
            Error::new(
                "the vertices are in a .node or .poly file of the same name, which is missing",
            )
        })?,
    };
    let mut lines = Lines::new(text);
    let mut header = lines.expect("the number of triangles")?;
    let count = header.count("the number of triangles")?;
    // A second-order triangle lists its corners, then the nodes on the sides opposite them.
    let order: &[usize] = match header.or(3, |line| line.count("the nodes per triangle"))? {
        3 => &[0, 1, 2],
        6 => &[0, 2, 4, 3, 5, 1],
        other => return Err(header.error(format_args!("a triangle has 3 or 6 nodes, not {other}"))),
    };
    let width = attribute_count(&mut header, count, &lines)?;
    let (first, vertices) = (usize::from(model.counts_from_one()), model.points().len());
    let rows = Rows::parse(&mut lines, count, "triangles", [width, 0], |_, line| {
        line.count("a triangle number")?;
        let mut corners = [0; 6];
        for &place in order {
            corners[place] = line.vertex(first, vertices)?;
        }
        Ok(corners)
    })?;
    rows.note_surplus(reader);
    reader.document.is_second_order = order.len() == 6;
    model.set_faces(rows.heads.iter().map(|corners| &corners[..order.len()]).collect::<Faces>())?;
    model.set_table(Property::FaceAttributes, Table::new(width, rows.attributes))?;
    reader.document.model = model;
    lines.expect_end()
}

/// Makes one attribute of the vertices, numbered from 1, their height.
pub(super) fn take_heights(model: &mut Model, choice: &str) -> Result<()> {
    let attributes = model.table(Property::VertexAttributes);
    let width = attributes.map_or(0, Table::width);
    let number = choice.parse().ok().filter(|number| (1..=width).contains(number));
    let Some((number, attributes)) = number.zip(attributes) else {
        return Err(Error::new(format_args!(
            "there is no attribute {} for z: the vertices have {}, numbered from 1",
            quoted(choice),
            counted(width, "attribute")
        )));
    };
    let heights = attributes.rows().map(|row| height::checked(row[number - 1]));
    let heights = heights.collect::<Result<_>>()?;
    let others = attributes.rows().flat_map(|row| row[..number - 1].iter().chain(&row[number..]));
    let others = Table::new(width - 1, others.copied().collect());
    model.set_table(Property::VertexAttributes, others)?;
    Ok(model.set_table(Property::Height, Table::column(heights))?)
}

fn companion_vertices(reader: &mut Reader<'_>, extension: &str) -> Result<Option<Model>> {
    let Some((name, bytes)) = reader.companion(extension)? else { return Ok(None) };
    if extension == "poly" {
        reader.document.note_extra("the segments, holes and regions of the .poly beside it");
    }
    if bytes.contains(&b'#') {
        reader.document.note_extra("comments");
    }
    let text = text::decode(&bytes, &mut reader.document.notices);
    text.and_then(|text| vertices(reader, &mut Lines::new(&text)))
        .map(Some)
        .map_err(|error| error.in_file(&name))
}

/// A section's lines: each has a head, then attributes and a marker, which are 0 if left out.
struct Rows<T> {
    heads: Vec<T>,
    attributes: Vec<f64>,
    markers: Vec<f64>,
    has_surplus: bool,
}

impl<T> Default for Rows<T> {
    fn default() -> Self {
        Self { heads: Vec::new(), attributes: Vec::new(), markers: Vec::new(), has_surplus: false }
    }
}

impl<T: Send> Rows<T> {
    fn parse(
        lines: &mut Lines<'_>,
        count: usize,
        what: &str,
        [attributes, markers]: [usize; 2],
        head: impl Fn(usize, &mut Line<'_>) -> Result<T> + Sync,
    ) -> Result<Self> {
        let batches = lines.batches(count, what, |row, line, rows: &mut Self| {
            rows.heads.push(head(row, line)?);
            for _ in 0..attributes {
                rows.attributes.push(line.or(0.0, |line| line.float("an attribute"))?);
            }
            for _ in 0..markers {
                rows.markers.push(line.or(0.0, |line| line.float("a marker"))?);
            }
            rows.has_surplus |= !line.is_spent();
            Ok(())
        })?;
        let mut all = Self { heads: Vec::with_capacity(count), ..Self::default() };
        for batch in batches {
            all.heads.extend(batch.heads);
            all.attributes.extend(batch.attributes);
            all.markers.extend(batch.markers);
            all.has_surplus |= batch.has_surplus;
        }
        Ok(all)
    }

    fn note_surplus(&self, reader: &mut Reader<'_>) {
        if self.has_surplus {
            reader.document.note_extra("values that the header does not announce");
        }
    }
}

fn attribute_count(header: &mut Line<'_>, rows: usize, lines: &Lines<'_>) -> Result<usize> {
    let width = header.or(0, |line| line.count("the number of attributes"))?;
    if width.saturating_mul(rows) > lines.bytes_left() {
        return Err(header.error(format_args!(
            "{rows} rows of {width} attributes cannot fit in the rest of the file"
        )));
    }
    Ok(width)
}

fn marker_count(header: &mut Line<'_>) -> Result<usize> {
    Ok(header.or(0, |line| line.count("the number of markers"))?.min(1))
}

fn vertices(reader: &mut Reader<'_>, lines: &mut Lines<'_>) -> Result<Model> {
    let mut header = lines.expect("the number of vertices")?;
    let count = header.count("the number of vertices")?;
    let dimension = header.or(2, |line| line.count("the dimension"))?;
    if dimension != 2 && count > 0 {
        return Err(header.error(format_args!("the dimension is {dimension}, but must be 2")));
    }
    let widths = [attribute_count(&mut header, count, lines)?, marker_count(&mut header)?];
    let first = usize::from(
        count > 0 && lines.clone().next().is_some_and(|mut line| line.count("") != Ok(0)),
    );
    let rows = Rows::parse(lines, count, "vertices", widths, |row, line| {
        let number = line.count("a vertex number")?;
        if number != first + row {
            let expected = first + row;
            return Err(line.error(format_args!(
                "expected vertex {expected} of the {count} announced, found {number}"
            )));
        }
        line.point()
    })?;
    rows.note_surplus(reader);
    let mut model = Model::new(rows.heads);
    model.set_counts_from_one(first == 1);
    model.set_table(Property::VertexAttributes, Table::new(widths[0], rows.attributes))?;
    model.set_table(Property::VertexMarker, Table::column(rows.markers))?;
    Ok(model)
}

fn segments(reader: &mut Reader<'_>, lines: &mut Lines<'_>, model: &mut Model) -> Result<()> {
    let mut header = lines.expect("the number of segments")?;
    let count = header.count("the number of segments")?;
    if header.words().nth(1).is_some() {
        return Err(header.error(
            "expected the numbers of segments and markers; is the count of vertices too small?",
        ));
    }
    let (first, vertices) = (usize::from(model.counts_from_one()), model.points().len());
    let rows =
        Rows::parse(lines, count, "segments", [0, marker_count(&mut header)?], |_, line| {
            line.count("a segment number")?;
            Ok([line.vertex(first, vertices)?, line.vertex(first, vertices)?])
        })?;
    rows.note_surplus(reader);
    model.set_edges(rows.heads)?;
    Ok(model.set_table(Property::EdgeMarker, Table::column(rows.markers))?)
}

/// Holes or regions. As in Triangle, a region's one value is both its attribute and its area.
fn seeds(lines: &mut Lines<'_>, count: usize, what: &str, are_regions: bool) -> Result<Table> {
    let rows = Rows::parse(lines, count, what, [0, 0], |_, line| {
        line.count("a number")?;
        let [x, y] = [line.float("a number for x")?, line.float("a number for y")?];
        let attribute =
            if are_regions { line.or(0.0, |line| line.float("an attribute"))? } else { 0.0 };
        let has_area = are_regions && !line.is_spent();
        Ok(([x, y, attribute, if has_area { line.float("an area")? } else { attribute }], has_area))
    })?;
    let width = 2 + usize::from(are_regions) + usize::from(rows.heads.iter().any(|row| row.1));
    Ok(Table::new(width, rows.heads.iter().flat_map(|row| &row.0[..width]).copied().collect()))
}
