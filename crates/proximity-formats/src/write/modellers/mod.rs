//! Gmsh, SMS, ADCIRC and SCHISM, from a model that has no layout of theirs.

mod adcirc;
mod chains;
mod elements;
mod gmsh;
mod sms;
mod tags;
mod words;

use super::report::Report;
use crate::NoticeKind::Adapted;
use crate::error::Result;
use crate::legend::Legend;
use crate::{Format, height};
use proximity_model::{Model, Property};
use std::io::Write;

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
    report.notices.extend(Adapted.of_any("wrote {} as 0", missing, "missing height"));
    Ok(report)
}
