//! Bare pairs, CSV and TSV.

use super::Value;
use super::text::{Text, lines, lines_in_batches, position};
use crate::Format;
use crate::error::Result;
use proximity_model::{Model, Property};
use std::io::Write;

/// Writes `count` lines of two numbers each.
///
/// # Errors
/// If writing fails.
pub fn write_pairs(
    count: usize,
    pair: impl Fn(usize) -> [usize; 2] + Sync,
    mut output: impl Write,
) -> Result<()> {
    lines(&mut output, count, |i, text| _ = text.row(pair(i)))
}

/// Writes a header and `count` rows, with tabs if `format` is [`Format::Tsv`] and else with commas.
/// Text that a spreadsheet would run as a formula gets an apostrophe before it.
///
/// ```
/// use proximity_formats::Format;
/// use proximity_formats::write::{Value, write_table};
///
/// let (names, mut text) = (["a, b", "=1+1"], Vec::new());
/// let row = |i: usize| [Value::Count(i), Value::Text(names[i].into())];
/// write_table(&["row", "name"], 2, row, Format::Csv, &mut text)?;
/// assert_eq!(text, b"row,name\n0,\"a, b\"\n1,'=1+1\n");
/// # Ok::<(), proximity_formats::Error>(())
/// ```
///
/// # Errors
/// If writing fails.
pub fn write_table<'a, Row: AsRef<[Value<'a>]>>(
    header: &[&str],
    count: usize,
    row: impl Fn(usize) -> Row + Sync,
    format: Format,
    mut output: impl Write,
) -> Result<()> {
    let header = Vec::from_iter(header.iter().map(|&name| Value::Text(name.into())));
    write_rows(1, |_| &header, format, &mut output)?;
    write_rows(count, row, format, output)
}

/// Writes further rows of a [table](write_table).
#[doc(hidden)]
pub fn write_rows<'a, Row: AsRef<[Value<'a>]>>(
    count: usize,
    row: impl Fn(usize) -> Row + Sync,
    format: Format,
    mut output: impl Write,
) -> Result<()> {
    lines(&mut output, count, |i, text| {
        for (column, value) in row(i).as_ref().iter().enumerate() {
            value.append(text.str(if column > 0 { delimiter(format) } else { "" }), "", cell);
        }
    })
}

/// Writes a square table of CSV, with `names` along its top and its left, and `corner` where those
/// meet. Infinity is `inf`. Only a few rows are in memory at a time.
///
/// ```
/// let (names, rows, mut text) = (["a".into(), "b".into()], [[0.0, 2.5], [f64::INFINITY, 0.0]], Vec::new());
/// proximity_formats::write::write_matrix("site", &names, |i| rows[i].into(), &mut text)?;
/// assert_eq!(text, b"site,a,b\na,0,2.5\nb,inf,0\n");
/// # Ok::<(), proximity_formats::Error>(())
/// ```
///
/// # Errors
/// If writing fails.
pub fn write_matrix(
    corner: &str,
    names: &[String],
    row: impl Fn(usize) -> Vec<f64> + Sync,
    mut output: impl Write,
) -> Result<()> {
    write_matrix_head(corner, names, &mut output)?;
    write_matrix_rows(names, row, output)
}

/// Writes the first line of a [matrix](write_matrix) whose columns have names of their own.
#[doc(hidden)]
pub fn write_matrix_head(corner: &str, columns: &[String], mut output: impl Write) -> Result<()> {
    lines(&mut output, 1, |_, text| {
        cell(text, corner);
        columns.iter().for_each(|name| cell(text.str(","), name));
    })
}

/// Writes some of its rows.
#[doc(hidden)]
pub fn write_matrix_rows(
    names: &[String],
    row: impl Fn(usize) -> Vec<f64> + Sync,
    mut output: impl Write,
) -> Result<()> {
    lines_in_batches(&mut output, names.len(), 2, |i, text| {
        let row = row(i);
        cell(text, &names[i]);
        text.str(if row.is_empty() { "" } else { "," }).floats(",", row);
    })
}

fn delimiter(format: Format) -> &'static str {
    if format == Format::Tsv { "\t" } else { "," }
}

/// Quotes what needs it, and puts an apostrophe before what a spreadsheet would run as a formula.
fn cell(text: &mut Text, value: &str) {
    let is_formula = value.trim_start().starts_with(['=', '+', '-', '@'])
        && !value.parse().is_ok_and(f64::is_finite);
    let guard = if is_formula || value.starts_with(['\t', '\r']) { "'" } else { "" };
    let quote = if value.contains([',', ';', '"', '\t', '\r', '\n']) { "\"" } else { "" };
    text.str(quote).str(guard).str(&value.replace('"', "\"\"")).str(quote);
}

pub(super) fn points(model: &Model, format: Format, output: &mut dyn Write) -> Result<()> {
    let columns = 2 + usize::from(model.table(Property::Height).is_some());
    writeln!(output, "{}", ["x", "y", "z"][..columns].join(delimiter(format)))?;
    lines(output, model.points().len(), |vertex, text| {
        let lacks_height = position(model, vertex).count() < columns;
        text.floats(delimiter(format), position(model, vertex)).str(if lacks_height {
            delimiter(format)
        } else {
            ""
        });
    })
}
