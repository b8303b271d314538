//! Formats that people have and we do not read. To name one is kinder than to fail inside it.

use crate::Error;
use crate::error::Result;

const AS_MAP: &str = "convert it to GeoJSON or a Shapefile";
const AS_MESH: &str = "convert it to OBJ, OFF or PLY";
const AS_TABLE: &str = "save its points as CSV";

/// The first bytes of a binary file, what it is, and what to do.
const BINARY: [(&[u8], &str, &str); 13] = [
    (b"DSBB", "a Surfer grid", AS_TABLE),
    (b"DSRB", "a Surfer grid", AS_TABLE),
    (b"SQLite format 3\0", "an SQLite database", AS_MAP),
    (b"fgb\x03", "FlatGeobuf", AS_MAP),
    (b"PAR1", "Parquet", AS_MAP),
    (b"LASF", "a LAS point cloud", AS_TABLE),
    (b"II*\0", "a TIFF raster", AS_TABLE),
    (b"MM\0*", "a TIFF raster", AS_TABLE),
    (b"\x89HDF", "HDF5 or NetCDF", AS_TABLE),
    (b"CDF", "NetCDF", AS_TABLE),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook that is old or encrypted", AS_TABLE),
    (b"glTF", "glTF", AS_MESH),
    (b"AutoCAD Binary DXF", "DXF", AS_MAP),
];

/// A word near the start of an XML file, and what it is.
const XML: [(&str, &str); 5] = [
    ("<kml", "KML"),
    ("<gpx", "GPX"),
    ("<osm", "OpenStreetMap XML"),
    ("<svg", "SVG"),
    ("gml", "GML"),
];

fn refuse(found: Option<(&str, &str)>) -> Result<()> {
    found.map_or(Ok(()), |(what, advice)| {
        Err(Error::new(format_args!("the file is {what}, which cannot be read; {advice}")))
    })
}

pub(super) fn refuse_binary(bytes: &[u8], name: &str) -> Result<()> {
    if !bytes.iter().take(1024).any(|&byte| byte == 0) {
        return Ok(());
    }
    let extension = name.rsplit_once('.').map(|parts| parts.1.to_lowercase());
    let by_content = BINARY.iter().find(|entry| bytes.starts_with(entry.0));
    let is_geopackage = bytes.get(68..70) == Some(b"GP") || extension.as_deref() == Some("gpkg");
    refuse(match (by_content, extension.as_deref()) {
        (Some(_), _) if bytes.starts_with(b"SQLite") && is_geopackage => {
            Some(("a GeoPackage", AS_MAP))
        }
        (Some(&(_, what, advice)), _) => Some((what, advice)),
        (None, Some("dbf" | "shx")) => Some(("one part of a Shapefile", "name its .shp instead")),
        (None, Some("kmz")) => Some(("zipped KML", AS_MAP)),
        (None, Some("stl")) => Some(("STL", AS_MESH)),
        _ => None,
    })
}

/// By the names in a zip archive.
#[cfg(feature = "zip")]
pub(super) fn refuse_archive(names: &[String]) -> Result<()> {
    let has = |end: &str| names.iter().any(|name| name.to_lowercase().ends_with(end));
    refuse(match () {
        () if has("xl/workbook.xml") || has("xl/workbook.bin") => {
            Some(("an Excel workbook", AS_TABLE))
        }
        () if has("content.xml") && has("mimetype") => Some(("an OpenDocument file", AS_TABLE)),
        () if has(".kml") => Some(("zipped KML", AS_MAP)),
        () if has(".gdbtable") => Some(("a file geodatabase", AS_MAP)),
        () => None,
    })
}

pub(super) fn refuse_text(text: &str) -> Result<()> {
    let start = text[..text.floor_char_boundary(2048)].trim_start();
    let words = Vec::from_iter(start.split_whitespace().take(2));
    let markup = XML.iter().find(|entry| start.starts_with('<') && start.contains(entry.0));
    refuse(match words[..] {
        _ if markup.is_some() => markup.map(|entry| (entry.1, AS_MAP)),
        ["<?xml", _] => Some(("XML", AS_MAP)),
        ["0", "SECTION"] => Some(("DXF", AS_MAP)),
        ["DSAA", count] if count.parse::<u64>().is_ok() => Some(("a Surfer grid", AS_TABLE)),
        ["#", "vtk"] => Some(("VTK", AS_MESH)),
        ["solid", _] if start.contains("facet normal") => Some(("STL", AS_MESH)),
        ["ncols" | "NCOLS", count] if count.parse::<u64>().is_ok() => {
            Some(("an ASCII raster", AS_TABLE))
        }
        _ => None,
    })
}
