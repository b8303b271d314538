//! A `.gz` of any format.

use super::limit;
use crate::Format;
use crate::error::Result;
use crate::read::Reader;
use flate2::bufread::MultiGzDecoder;
use std::io::Read;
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
    let length = limit::measure(MultiGzDecoder::new(bytes), limit::limit(size)).map_err(damaged)?;
    limit::check(length, size)?;
    let mut expanded = Vec::with_capacity(length as usize);
    MultiGzDecoder::new(bytes).read_to_end(&mut expanded).map_err(damaged)?;
    Ok(expanded)
}
