//! ESRI's ASCII grid: lines of a keyword and a number, and then the values, from the top row down.

use super::Grid;
use crate::Error;
use crate::error::Result;
use crate::message::quoted;
use crate::read::text::line_at;
use std::collections::BTreeMap;

const KEYWORDS: [&str; 10] = [
    "ncols",
    "nrows",
    "xllcorner",
    "yllcorner",
    "xllcenter",
    "yllcenter",
    "cellsize",
    "dx",
    "dy",
    "nodata_value",
];

pub(super) fn has_header(bytes: &[u8]) -> bool {
    // A byte-order mark and the zeros of UTF-16 are passed over.
    let start = bytes.iter().take(200).filter(|byte| (1..128).contains(*byte));
    let start = String::from_iter(start.map(|&byte| char::from(byte.to_ascii_lowercase())));
    start.split_whitespace().next().is_some_and(|word| KEYWORDS[..7].contains(&word))
}

pub(super) fn read(text: &str) -> Result<Grid> {
    let at = |word: &str, error: Error| {
        error.at(line_at(text, word.as_ptr().addr() - text.as_ptr().addr()))
    };
    // Some programs write the decimal mark of their language.
    let number = |word: &str| {
        let parsed =
            fast_float2::parse(word).or_else(|_| fast_float2::parse(word.replacen(',', ".", 1)));
        parsed.map_err(|_| at(word, Error::new(format_args!("{} is not a number", quoted(word)))))
    };
    let (mut words, mut header) = (text.split_whitespace().peekable(), BTreeMap::<_, f64>::new());
    let keyword = |word: &str| KEYWORDS.into_iter().find(|it| it.eq_ignore_ascii_case(word));
    while let Some(word) = words.next_if(|word| keyword(word).is_some()) {
        let value = words.next().ok_or_else(|| Error::new("the header is cut short"))?;
        if header.insert(keyword(word).unwrap_or_default(), number(value)?).is_some() {
            return Err(at(word, Error::new(format_args!("the header has {word} twice"))));
        }
    }
    let get = |names: &[&str]| {
        let value = names.iter().find_map(|name| header.get(name)).copied();
        value.ok_or_else(|| Error::new(format_args!("the header lacks {}", names[0])))
    };
    let (size, steps) = (
        [get(&["ncols"])?, get(&["nrows"])?],
        [get(&["cellsize", "dx"])?, get(&["cellsize", "dy"])?],
    );
    if !size.iter().all(|&it| it.fract() == 0.0 && (1.0..=4e9).contains(&it)) {
        return Err(Error::new("ncols and nrows must be whole numbers above 0"));
    } else if !steps.iter().all(|&step| step > 0.0) {
        return Err(Error::new("the size of a cell must be above 0"));
    }
    let start = |corner: &str, centre: &str, step: f64| match header.get(centre) {
        Some(centre) if !header.contains_key(corner) => Ok(centre - step / 2.0),
        _ => get(&[corner]),
    };
    let (west, south) =
        (start("xllcorner", "xllcenter", steps[0])?, start("yllcorner", "yllcenter", steps[1])?);
    let transform = [[steps[0], 0.0, west], [0.0, -steps[1], south + size[1] * steps[1]]];

    // The format's own default.
    let (fill, mut values) = (header.get("nodata_value").copied().unwrap_or(-9999.0), Vec::new());
    for word in words.filter(|&word| word != "\u{1a}") {
        cdt_core::progress::step("reading", values.len(), None);
        let value: f64 = number(word)?;
        let is_fill = value == fill || fill.abs() > 1e30 && value as f32 == fill as f32;
        values.push(if is_fill { f64::NAN } else { value });
    }
    let ([columns, rows], count) = (size, values.len());
    if count as f64 != columns * rows {
        let fault = if (count as f64) < columns * rows { "is cut short" } else { "is too long" };
        return Err(Error::new(format_args!(
            "the raster {fault}: it has {count} values, for {columns} columns and {rows} rows"
        )));
    }
    Ok(Grid { size: size.map(|it| it as usize), transform, values, system: None, in_degrees: None })
}
