//! A table with a column for x and one for y.

use super::angles::{Angle, Hemisphere};
use super::heights::Heights;
use super::layout::Layout;
use super::numbers::{Evidence, Readings, is_missing};
use super::records::Record;
use super::{guess, rows};
use crate::Error;
use crate::NoticeKind::{Skipped, Suspect};
use crate::document::Numbering;
use crate::error::Result;
use crate::message::{Item, quoted};
use crate::read::Reader;
use crate::read::range::bounded;
use crate::read::solid::Solid;

const ANGLES: [(&str, f64); 2] = [("longitude", 360.0), ("latitude", 90.001)];

pub(super) fn read(reader: &mut Reader<'_>, layout: &Layout<'_>) -> Result<()> {
    let in_degrees = [0, 1].map(|axis| layout.in_degrees(axis));
    let (mut evidence, mut heights) = (Evidence::default(), Heights::default());
    let (mut sites, mut last_says_total) = (Vec::new(), false);
    rows::read(reader, layout, |record| {
        let mut read = |axis| coordinate(layout, record, axis, in_degrees[axis], &mut evidence);
        sites.push((record.line, [read(0)?, read(1)?]));
        heights.add(layout, record);
        last_says_total = record.cells().any(says_total);
        Ok(())
    })?;
    let (decimal, heights) = heights.finish(&evidence, layout, reader)?;
    let point = |&(line, xy): &(usize, [Readings; 2])| {
        bounded(xy.map(|it| it.with(decimal).unwrap_or(f64::NAN))).map_err(|error| error.at(line))
    };
    let mut points: Vec<_> = sites.iter().map(point).collect::<Result<_>>()?;

    let document = &mut reader.document;
    // A sheet adds up the cells without their hemispheres.
    let unsigned = |point: &[f64; 2]| {
        [0, 1].map(|i| if layout.hemispheres[i].is_some() { point[i].abs() } else { point[i] })
    };
    if last_says_total && is_sum_of_the_rest(&Vec::from_iter(points.iter().map(unsigned))) {
        points.pop();
        document.notices.push(
            Skipped.notice("skipped the row of totals on {}", [Item::Line(sites[points.len()].0)]),
        );
        document.rows.retain(|row| row.vertex != Some(points.len()));
    }
    guess::check(layout, &points)?;
    for axis in [1, 0].into_iter().filter(|&axis| in_degrees[axis] == Some(true)) {
        let (what, limit) = ANGLES[axis];
        if let Some(at) = points.iter().position(|point| point[axis].abs() > limit) {
            let items = [Item::text(points[at][axis]), Item::Line(sites[at].0), Item::text(what)];
            document.notices.push(Suspect.notice("{} on {} cannot be a {} in degrees", items));
        }
    }
    let skipped = document.rows.len() - points.len();
    if skipped > 0 {
        document.notices.extend(Skipped.of_any("skipped {} with no coordinates", skipped, "row"));
        document.note_extra("the rows with no coordinates");
    }
    let mut solid = Solid::default();
    let heights = heights.into_iter().chain(std::iter::repeat(f64::NAN));
    points.into_iter().zip(heights).for_each(|(point, z)| solid.add_vertex(point, z));
    document.in_degrees = in_degrees[1].or(in_degrees[0]);
    document.numbering = Numbering::Rows;
    document.model = solid.into_model()?;
    Ok(())
}

#[inline]
fn coordinate(
    layout: &Layout<'_>,
    record: &Record<'_>,
    axis: usize,
    in_degrees: Option<bool>,
    evidence: &mut Evidence,
) -> Result<Readings> {
    let cell = record.cell(layout.xy[axis]);
    let mut readings = Readings::of(cell);
    if readings.is_number() {
        evidence.weigh(readings, cell, record.line);
    } else {
        readings = Readings::exactly(angle(cell, axis, in_degrees)?);
    }
    match layout.hemispheres[axis].map(|column| record.cell(column)) {
        Some(letter) if !is_missing(letter) => with_sign(readings, letter, axis),
        _ => Ok(readings),
    }
}

#[cold]
fn angle(cell: &str, axis: usize, in_degrees: Option<bool>) -> Result<f64> {
    let angle = Angle::of(cell).filter(|angle| in_degrees.unwrap_or(angle.is_marked));
    match angle {
        Some(angle) if angle.axis != Some(1 - axis) => Ok(angle.degrees),
        Some(_) => Err(Error::new(format_args!(
            "{} is a {}, but stands in the column for {}",
            quoted(cell),
            ANGLES[1 - axis].0,
            ["x", "y"][axis]
        ))),
        None if cell.is_empty() => Err(Error::new("the row has one coordinate but not the other")),
        None => Err(Error::new(format_args!("{} is not a number", quoted(cell)))),
    }
}

fn with_sign(readings: Readings, letter: &str, axis: usize) -> Result<Readings> {
    let fault = match Hemisphere::of(letter).filter(|hemisphere| hemisphere.axis == axis) {
        Some(Hemisphere { is_negative: true, .. }) => return Ok(readings.map(|it| 0.0 - it.abs())),
        Some(_) if !readings.filter(|it| it < 0.0).is_number() => return Ok(readings),
        Some(_) => "contradicts the minus sign of the",
        None => "is not the hemisphere of a",
    };
    Err(Error::new(format_args!("{} {fault} {}", quoted(letter), ANGLES[axis].0)))
}

fn says_total(cell: &str) -> bool {
    cell.starts_with(char::is_alphabetic)
        && ["total", "totals", "grand total", "sum"]
            .iter()
            .any(|word| cell.trim_end_matches(':').eq_ignore_ascii_case(word))
}

/// A site may well be called Total, so the last row must add up too, as nearly as a sheet shows.
fn is_sum_of_the_rest(points: &[[f64; 2]]) -> bool {
    let [rest @ .., last] = points else { return false };
    let adds_up = |axis: usize| {
        (rest.iter().map(|point| point[axis]).sum::<f64>() - last[axis]).abs()
            <= 1e-3 * last[axis].abs()
    };
    rest.len() > 1 && adds_up(0) && adds_up(1)
}
