//! The ids in the dBASE table beside a Shapefile.

use super::code_page::CodePage;
use crate::Error;
use crate::NoticeKind::Assumed;
use crate::error::Result;
use crate::message::{Item, quoted};
use crate::read::Reader;

/// The place of the language driver byte.
const DRIVER: usize = 29;

#[derive(Default)]
pub(super) struct Record {
    pub(super) id: Option<String>,
    pub(super) is_deleted: bool,
}

/// A record for each shape, if there is a table.
pub(super) fn read(reader: &mut Reader<'_>) -> Result<Option<Vec<Record>>> {
    let Some((name, bytes)) = reader.companion("dbf")? else { return Ok(None) };
    reader.document.note_extra("the attributes in the .dbf");
    let label = reader.companion("cpg")?.map(|(_, label)| CodePage::UTF_8.decode(&label));
    let label = label.as_deref().map(str::trim).filter(|label| !label.is_empty());
    let declared = label.and_then(CodePage::labelled);
    let driver = bytes.get(DRIVER).copied().and_then(CodePage::of_driver);
    // Programs write UTF-8 under an old driver byte, and a whole table is seldom valid UTF-8 by chance.
    let is_utf_8 = str::from_utf8(&bytes[records_start(&bytes)..]).is_ok();
    let text = |bytes: &[u8]| {
        let guess = if str::from_utf8(bytes).is_ok() { CodePage::UTF_8 } else { CodePage::WESTERN };
        let code_page = declared.or(driver.filter(|_| !is_utf_8)).unwrap_or(guess);
        code_page.decode(bytes).trim_matches([' ', '\0']).to_owned()
    };

    let wanted = reader.options.id_field();
    let (records, has_field) = parse(&bytes, wanted, text)
        .ok_or_else(|| Error::new("the table is cut short or damaged").in_file(&name))?;
    reader.document.id_column = has_field.then(|| wanted.to_owned());
    if let Some(label) = label.filter(|_| has_field && declared.is_none()) {
        let notice =
            Assumed.notice("the .cpg names {}, an unknown encoding", [Item::Text(quoted(label))]);
        reader.document.notices.push(notice);
    }
    Ok(Some(records))
}

fn number(bytes: &[u8], at: usize, size: usize) -> Option<usize> {
    Some(bytes.get(at..at + size)?.iter().rev().fold(0, |sum, &byte| sum << 8 | usize::from(byte)))
}

fn records_start(bytes: &[u8]) -> usize {
    number(bytes, 8, 2).unwrap_or(0).min(bytes.len())
}

/// The records, and whether they have the wanted field.
fn parse(
    bytes: &[u8],
    wanted: &str,
    text: impl Fn(&[u8]) -> String,
) -> Option<(Vec<Record>, bool)> {
    let (count, width) = (number(bytes, 4, 4)?, number(bytes, 10, 2)?.max(1));
    let (header, records) = bytes.split_at_checked(number(bytes, 8, 2)?)?;
    // The first byte of a record marks it as deleted.
    let (mut start, mut place) = (1, None);
    for field in header.get(32..)?.chunks_exact(32).take_while(|field| field[0] != b'\r') {
        let end = start + usize::from(field[16]);
        if text(field[..11].split(|&byte| byte == 0).next()?).eq_ignore_ascii_case(wanted) {
            place = Some(start..end);
        }
        start = end;
    }
    let is_null = |id: &String| id.bytes().all(|byte| byte == b'*');
    let id = |record: &[u8]| Some(text(record.get(place.clone()?)?)).filter(|id| !is_null(id));
    let records = records.get(..count.checked_mul(width)?)?.chunks_exact(width);
    let records = records.map(|record| Record { id: id(record), is_deleted: record[0] == b'*' });
    Some((records.collect(), place.is_some()))
}
