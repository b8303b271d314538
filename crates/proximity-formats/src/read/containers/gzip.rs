//! A `.gz` of any format.

use super::limit;
use crate::Format;
use crate::error::Result;
use crate::read::Reader;
use flate2::bufread::GzDecoder;
use std::io::{self, Read, Write};
use std::path::Path;

pub(in crate::read) const MAGIC: &[u8] = b"\x1f\x8b";

pub(super) fn read(reader: &mut Reader<'_>, bytes: &[u8]) -> Result<()> {
    let bare = |path: &Path| {
        let is_named_so = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("gz"));
        if is_named_so { path.with_extension("") } else { path.to_owned() }
    };
    reader.named = reader.named.or(Format::of_path(bare(reader.document.name.as_ref())));
    reader.path = reader.path.as_deref().map(bare);
    reader.parse(&expand(bytes, reader.size)?)
}

/// `size` is that of the file on the disk.
pub(in crate::read) fn expand(bytes: &[u8], size: usize) -> Result<Vec<u8>> {
    let damaged = |error| limit::damaged("compressed file", error);
    let length = inflate(bytes, limit::limit(size), &mut io::sink()).map_err(damaged)?;
    limit::check(length, size)?;
    let mut expanded = Vec::with_capacity(length as usize);
    inflate(bytes, length, &mut expanded).map_err(damaged)?;
    Ok(expanded)
}

/// Returns the length, or one more than `limit`. A file may have several parts, and zeros after them.
fn inflate(mut rest: &[u8], limit: u64, output: &mut impl Write) -> io::Result<u64> {
    let mut length = 0;
    while length <= limit && rest.iter().any(|&byte| byte != 0) {
        length += io::copy(&mut GzDecoder::new(&mut rest).take(limit - length + 1), output)?;
    }
    Ok(length)
}
