//! Gmsh, SMS, ADCIRC and SCHISM, from a model that has no layout of theirs.

mod adcirc;
mod chains;
mod elements;
mod gmsh;
mod sms;
mod tags;

use super::text::Text;
use crate::error::Result;
use crate::legend::Legend;
use crate::message::counted;
use crate::{Format, height};
use proximity_model::{Model, Property};
use std::io::Write;

/// What the format had no place for, and what had to change, in words for the user.
#[derive(Default)]
pub(super) struct Report {
    pub(super) lost: Vec<String>,
    pub(super) notices: Vec<String>,
}

pub(super) fn write(
    model: &Model,
    legend: &Legend,
    format: Format,
    output: &mut dyn Write,
) -> Result<Report> {
    let mut report = Report::default();
    let elements = elements::Elements::new(model, format, &mut report);
    match format {
        Format::Gmsh => gmsh::write(model, &elements, legend, &mut report, output),
        Format::Sms => sms::write(model, &elements, legend, &mut report, output),
        _ => adcirc::write(model, &elements, legend, format, &mut report, output),
    }?;
    let heights = model.table(Property::Height).map_or(&[][..], |heights| heights.values());
    let missing = heights.iter().filter(|&&z| height::known(z).is_nan()).count();
    report.notices.extend(
        (missing > 0).then(|| format!("wrote {} as 0", counted(missing, "missing height"))),
    );
    Ok(report)
}

/// A node must have a height, so one that has none lies at 0.
fn position(model: &Model, vertex: usize) -> [f64; 3] {
    let z = model
        .table(Property::Height)
        .map_or(0.0, |heights| height::known(heights.values()[vertex]));
    let [x, y] = model.points()[vertex];
    [x, y, if z.is_nan() { 0.0 } else { z }]
}

/// Appends the ids of some vertices, which count from 1.
fn nodes<'a>(text: &'a mut Text, vertices: &[usize]) -> &'a mut Text {
    text.counts(vertices.iter().map(|vertex| vertex + 1))
}

/// A name that cannot end its quotes or its line, nor start a comment.
fn quotable(name: &str) -> String {
    name.replace(|c: char| c.is_control() || c == '#', " ").replace('"', "'")
}
