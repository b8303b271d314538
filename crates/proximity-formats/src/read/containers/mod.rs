//! Files that hold others, or several layers. Each is behind a feature, and is read in memory.

#[cfg(feature = "zip")]
mod archive;
#[cfg(feature = "geopackage")]
mod geopackage;
#[cfg(feature = "gzip")]
pub(super) mod gzip;
#[cfg(any(feature = "zip", feature = "geopackage"))]
mod layers;
#[cfg(any(feature = "gzip", feature = "zip", feature = "geopackage"))]
mod limit;
#[cfg(feature = "xlsx")]
mod workbook;

use super::Reader;
use crate::error::Result;

/// How a kind of file starts, and its reader.
type Container = (&'static [u8], fn(&mut Reader<'_>, &[u8]) -> Result<()>);

const CONTAINERS: &[Container] = &[
    #[cfg(feature = "gzip")]
    (gzip::MAGIC, gzip::read),
    #[cfg(feature = "zip")]
    (b"PK\x03\x04", archive::read),
    #[cfg(feature = "zip")]
    (b"PK\x05\x06", archive::read),
    #[cfg(feature = "geopackage")]
    (b"SQLite format 3\0", geopackage::read),
];

/// A workbook in an archive in a `.gz` is as deep as anyone goes.
const DEEPEST: usize = 3;

/// None unless the bytes are one of these.
pub(super) fn read(reader: &mut Reader<'_>, bytes: &[u8]) -> Option<Result<()>> {
    let (_, read) =
        CONTAINERS.iter().find(|it| reader.depth < DEEPEST && bytes.starts_with(it.0))?;
    reader.depth += 1;
    Some(read(reader, bytes))
}
