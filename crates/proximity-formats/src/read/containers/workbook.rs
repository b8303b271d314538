//! An `.xlsx` sheet. It is spelled out as a table with tabs, a row to a line, so that every rule
//! for tables holds, and a line's number is its row's.

use super::{layers, limit};
use crate::error::Result;
use crate::read::{Reader, table, text};
use crate::{Decimal, Error, Format};
use calamine::{DataRef, Reader as _, SheetType, SheetVisible, Xlsx};
use std::io::Cursor;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

enum Cell {
    Number(f64),
    Text(String),
}

/// Rows and columns count from 0.
type Placed = ((u32, u32), Cell);

fn damaged(cause: impl std::fmt::Display) -> Error {
    limit::damaged("workbook", cause)
}

pub(super) fn read(reader: &mut Reader<'_>, bytes: &[u8]) -> Result<()> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut names, mut hidden) = (Vec::new(), Vec::new());
    for sheet in workbook.sheets_metadata().to_vec() {
        let is_named =
            reader.options.layers.iter().any(|it| it.to_lowercase() == sheet.name.to_lowercase());
        if sheet.typ == SheetType::WorkSheet
            && !cells(&mut workbook, &sheet.name, 1, reader.size)?.is_empty()
        {
            if is_named || sheet.visible == SheetVisible::Visible {
                &mut names
            } else {
                &mut hidden
            }
            .push(sheet.name);
        }
    }
    let names = [names, hidden].into_iter().find(|names| !names.is_empty());
    let names = names.ok_or_else(|| Error::new("every sheet of the workbook is empty"))?;
    let name = &names[layers::choose(reader, &names, "sheet")?];
    let place = format!("{} ({})", reader.document.name, name.escape_debug());
    let mut cells = cells(&mut workbook, name, usize::MAX, reader.size)?;
    cells.sort_by_key(|cell| cell.0);

    // Numbers have no decimal mark, so they take whichever suits the numbers that are text.
    let is_number = |text: &str| text.replace([',', '.', ' '], "").parse::<i64>().is_ok();
    let has_commas = cells
        .iter()
        .any(|it| matches!(&it.1, Cell::Text(text) if text.contains(',') && is_number(text)));
    let (given, before) = (reader.options.decimal, reader.document.clone());
    let mut attempt = |decimal| {
        let text = spell(&cells, decimal, has_commas && given.is_none(), reader.size)?;
        reader.document = before.clone();
        text::refuse_empty(&text)?;
        table::read(reader, &text)?;
        reader.finish(Format::Tsv, "a workbook", &text)
    };
    let outcome = match attempt(given.unwrap_or(Decimal::Point)) {
        Err(error) if has_commas && given.is_none() => attempt(Decimal::Comma).or(Err(error)),
        outcome => outcome,
    };
    outcome.map_err(|error| error.in_file(&place))
}

/// The first cells that are not empty.
fn cells(
    workbook: &mut Workbook<'_>,
    sheet: &str,
    count: usize,
    size: usize,
) -> Result<Vec<Placed>> {
    let (mut source, mut cells) =
        (workbook.worksheet_cells_reader(sheet).map_err(damaged)?, Vec::new());
    let mut length = 0;
    while cells.len() < count
        && let Some(cell) = source.next_cell_with_formula_metadata().map_err(damaged)?
    {
        let value = match &cell.value {
            // Programs that cannot work a formula out save it with no value.
            DataRef::Empty if cell.formula.is_some() => {
                Cell::Text("=formula with no saved value".into())
            }
            DataRef::Empty => continue,
            DataRef::Float(number) => Cell::Number(*number),
            DataRef::Int(number) => Cell::Text(number.to_string()),
            DataRef::SharedString(text) => Cell::Text((*text).to_owned()),
            DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
                Cell::Text(text.clone())
            }
            DataRef::Bool(flag) => Cell::Text(flag.to_string().to_uppercase()),
            DataRef::Error(error) => Cell::Text(error.to_string()),
            // As the number that it is, a coordinate that Excel took for a date would pass unseen.
            DataRef::DateTime(moment) if (0.0..3e6).contains(&moment.as_f64()) => {
                let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
                let time = format!("T{hour:02}:{minute:02}:{second:02}").replace("T00:00:00", "");
                Cell::Text(format!("{year}-{month:02}-{day:02}{time}"))
            }
            DataRef::DateTime(_) => Cell::Text("#DATE!".into()),
        };
        // One shared string may fill any number of cells.
        length += if let Cell::Text(text) = &value { text.len() as u64 } else { 0 };
        limit::check(length, size)?;
        cells.push((cell.pos, value));
    }
    Ok(cells)
}

/// If it `is_wary`, 1.234 gets a fourth decimal, so that it cannot pass for a thousand and more.
fn spell(cells: &[Placed], decimal: Decimal, is_wary: bool, size: usize) -> Result<String> {
    let (mut text, mut at) = (String::new(), (0, 0));
    for &((row, column), ref cell) in cells {
        let gaps = [row - at.0, if row > at.0 { column } else { column - at.1 }];
        limit::check(text.len() as u64 + u64::from(gaps[0]) + u64::from(gaps[1]), size)?;
        if (row, column) == at && !text.is_empty() {
            return Err(damaged("a cell is there twice").at(row as usize + 1));
        }
        text.extend(
            [("\n", gaps[0]), ("\t", gaps[1])].map(|(mark, count)| mark.repeat(count as usize)),
        );
        at = (row, column);
        text += &match cell {
            Cell::Text(cell) => {
                let cell = cell.replace(char::is_control, " ");
                if cell.contains('"') { format!("\"{}\"", cell.replace('"', "\"\"")) } else { cell }
            }
            Cell::Number(number) => {
                let mut text = number.to_string();
                if is_wary && text.split_once('.').is_some_and(|parts| parts.1.len() == 3) {
                    text.push('0');
                }
                if decimal == Decimal::Comma { text.replace('.', ",") } else { text }
            }
        };
    }
    Ok(text + "\n")
}
