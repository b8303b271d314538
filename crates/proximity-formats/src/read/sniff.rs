//! Tells a format by its content.

use super::lines::Lines;
use super::{modellers, obj, off, shapefile, triangle, wkt};
use crate::Format;

pub(super) fn binary(bytes: &[u8]) -> Option<Format> {
    let is_ply = bytes.starts_with(b"ply\n") || bytes.starts_with(b"ply\r");
    is_ply
        .then_some(Format::Ply)
        .or(bytes.starts_with(&shapefile::MAGIC).then_some(Format::Shapefile))
}

pub(super) fn text(text: &str) -> Format {
    let mut first = Lines::new(text).next().unwrap_or_default();
    let word = first.word().unwrap_or_default();
    match word {
        _ if off::is_keyword(word) => Format::Off,
        // Its first line is a title, which may say anything.
        _ if modellers::is_grid(text) => Format::Adcirc,
        _ if word.starts_with(['{', '[', '\u{1e}']) => Format::Json,
        "ply" => Format::Ply,
        "$MeshFormat" | "$Comments" | "$NOD" => Format::Gmsh,
        "MESH2D" => Format::Sms,
        "v" | "o" | "g" | "vn" | "vt" | "mtllib" => Format::Obj,
        _ if wkt::begins(text) => Format::Wkt,
        _ if triangle::begins(text) => Format::Poly,
        _ if obj::has_vertices_and_faces(text) => Format::Obj,
        _ => Format::Csv,
    }
}

/// Whether a file with one of the modellers' extensions is plainly of another format. What is
/// merely damaged must not pass for a table.
pub(super) fn is_another(content: &str) -> bool {
    let first = content.lines().next().unwrap_or_default().to_lowercase();
    let names =
        Vec::from_iter(first.split([',', ';', '\t', ' ']).map(|name| name.trim_matches('"')));
    let names_columns = [["x", "y"], ["lon", "lat"], ["longitude", "latitude"]]
        .iter()
        .any(|pair| pair.iter().all(|name| names.contains(name)));
    let has_counts = content.lines().nth(1).is_some_and(|line| {
        line.split_whitespace().take(2).filter(|it| it.parse::<usize>().is_ok()).count() == 2
    });
    match text(content) {
        Format::Csv => names_columns && !has_counts,
        Format::Off => true,
        format => !has_counts && !format.is_for_modellers() && format != Format::Poly,
    }
}
