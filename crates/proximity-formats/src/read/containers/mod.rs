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
pub(super) mod limit;
#[cfg(feature = "xlsx")]
mod workbook;

use super::Reader;
use crate::error::Result;

/// What became of a container.
#[cfg_attr(not(feature = "xlsx"), allow(dead_code))]
pub(super) enum Opened {
    /// It has layers or sheets, and one is now in the document.
    Read,
    /// It holds a file that is yet to be read: its content, and its name in errors.
    Holds(Vec<u8>, String),
}

/// How a kind of file starts, and what opens it.
type Container = (&'static [u8], fn(&mut Reader<'_>, &[u8]) -> Result<Opened>);

const CONTAINERS: &[Container] = &[
    #[cfg(feature = "gzip")]
    (gzip::MAGIC, open_gzip),
    #[cfg(feature = "zip")]
    (b"PK\x03\x04", open_archive),
    #[cfg(feature = "zip")]
    (b"PK\x05\x06", open_archive),
    #[cfg(feature = "geopackage")]
    (b"SQLite format 3\0", |reader, bytes| geopackage::read(reader, bytes).map(|()| Opened::Read)),
];

/// A workbook in an archive in a `.gz` is as deep as anyone goes.
const DEEPEST: usize = 3;

/// None unless the bytes are one of these.
pub(super) fn open(reader: &mut Reader<'_>, bytes: &[u8]) -> Option<Result<Opened>> {
    let (_, open) =
        CONTAINERS.iter().find(|it| reader.depth < DEEPEST && bytes.starts_with(it.0))?;
    reader.depth += 1;
    Some(open(reader, bytes))
}

/// What the bytes hold, if they are a `.gz`.
#[cfg(feature = "gzip")]
pub(super) fn expand_gzip(reader: &mut Reader<'_>, bytes: &[u8]) -> Result<Option<Vec<u8>>> {
    Ok(match bytes.starts_with(gzip::MAGIC).then(|| open_gzip(reader, bytes)).transpose()? {
        Some(Opened::Holds(content, _)) => Some(content),
        _ => None,
    })
}

#[cfg(feature = "gzip")]
fn open_gzip(reader: &mut Reader<'_>, bytes: &[u8]) -> Result<Opened> {
    use std::path::Path;
    let bare = |path: &Path| {
        let is_named_so = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("gz"));
        if is_named_so { path.with_extension("") } else { path.to_owned() }
    };
    reader.named = reader.named.or(crate::Format::of_path(bare(reader.document.name.as_ref())));
    reader.path = reader.path.as_deref().map(bare);
    Ok(Opened::Holds(gzip::expand(bytes, reader.size)?, reader.document.name.clone()))
}

#[cfg(feature = "zip")]
fn open_archive(reader: &mut Reader<'_>, bytes: &[u8]) -> Result<Opened> {
    Ok(archive::read(reader, bytes)?
        .map_or(Opened::Read, |(content, name)| Opened::Holds(content, name)))
}
