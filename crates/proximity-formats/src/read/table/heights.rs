//! A table's column of heights. One that is no number is no reason to refuse the points.

use super::layout::Layout;
use super::numbers::{Evidence, Readings, is_missing};
use super::records::Record;
use crate::NoticeKind::{Assumed, Skipped};
use crate::error::Result;
use crate::message::{Item, Message, quoted};
use crate::read::Reader;
use crate::{Decimal, Notice, height};

#[derive(Default)]
pub(super) struct Heights {
    readings: Vec<Readings>,
    evidence: Evidence,
    /// The first cell that is no number, its line, and how many there are.
    text: Option<(String, usize, usize)>,
}

impl Heights {
    #[inline]
    pub(super) fn add(&mut self, layout: &Layout<'_>, record: &Record<'_>) {
        let Some(cell) = layout.z.map(|column| record.cell(column)) else { return };
        let readings = Readings::of(cell).filter(|z| height::checked(z).is_ok());
        if readings.is_number() {
            self.evidence.weigh(readings, cell, record.line);
        } else if !is_missing(cell) {
            self.text.get_or_insert_with(|| (cell.to_owned(), record.line, 0)).2 += 1;
        }
        self.readings.push(readings);
    }

    /// Decides the table's decimal mark, given what x and y say of it, and returns the heights.
    pub(super) fn finish(
        self,
        xy: &Evidence,
        layout: &Layout<'_>,
        reader: &mut Reader<'_>,
    ) -> Result<(Decimal, Vec<f64>)> {
        let (given, notices) = (reader.options.decimal, &mut reader.document.notices);
        let decimal =
            match xy.with_heights(&self.evidence).verdict(given, layout.delimiter, notices) {
                Err(error) if layout.z_is_optional => {
                    let decimal = xy.verdict(given, layout.delimiter, notices)?;
                    let message = Message::from("left out the heights (").then(error.message());
                    notices.push(Notice::new(Skipped, message.and(")", [])));
                    return Ok((decimal, Vec::new()));
                }
                verdict => verdict?,
            };
        notices.extend(self.text.map(|(cell, line, count)| {
            let items = [Item::Count(count, "height"), Item::Text(quoted(&cell)), Item::Line(line)];
            Assumed.notice("took {} as missing, since {} on {} is not a number", items)
        }));
        let heights = self.readings.into_iter().map(|z| z.with(decimal).unwrap_or(f64::NAN));
        Ok((decimal, heights.collect()))
    }
}
