//! A table with a column of well-known text.

use super::heights::Heights;
use super::layout::Layout;
use super::numbers::Evidence;
use super::rows;
use crate::error::Result;
use crate::read::Reader;
use crate::read::shapes::{Part, Shapes};
use crate::read::wkt::Feature;

pub(super) fn read(reader: &mut Reader<'_>, layout: &Layout<'_>) -> Result<()> {
    let (mut features, mut heights) = (Vec::new(), Heights::default());
    rows::read(reader, layout, |record| {
        features.push((record.line, Feature::parse(record.cell(layout.xy[0]))?));
        heights.add(layout, record);
        Ok(())
    })?;
    let (_, heights) = heights.finish(&Evidence::default(), layout, reader)?;
    for ((_, feature), &z) in features.iter_mut().zip(&heights) {
        let positions = feature.parts.iter_mut().flat_map(Part::positions_mut);
        // A column gives way to the geometry's own z, unless the user chose it.
        let takes_it =
            |position: &&mut [f64; 3]| position[2].is_nan() || reader.options.z.is_some();
        positions.filter(takes_it).for_each(|position| position[2] = z);
    }

    let are_sites = features.iter().all(|it| matches!(it.1.parts[..], [] | [Part::Point(_)]));
    let mut shapes = if are_sites { Shapes::numbered_by_row() } else { Shapes::default() };
    let mut features = features.into_iter();
    for row in std::mem::take(&mut reader.document.rows) {
        let (line, feature) = row.vertex.and_then(|_| features.next()).unwrap_or_default();
        let added = feature.add_to(&mut shapes, row.id, &mut reader.document);
        added.map_err(|error| error.at(line))?;
    }
    shapes.finish(&mut reader.document)
}
