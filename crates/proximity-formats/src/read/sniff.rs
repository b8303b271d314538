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
        // A grid's first line is a title, which may say anything.
        _ if off::is_keyword(word) && first.or(0, |line| line.count("")).is_ok() => Format::Off,
        _ if modellers::is_grid(text) => Format::Adcirc,
        _ if word.starts_with(['{', '[', '\u{1e}']) => Format::Json,
        "ply" => Format::Ply,
        "$MeshFormat" | "$Comments" | "$NOD" => Format::Gmsh,
        "MESH2D" => Format::Sms,
        "v" | "o" | "g" | "vn" | "vt" | "mtllib" => Format::Obj,
        _ if off::is_keyword(word) => Format::Off,
        _ if wkt::begins(text) => Format::Wkt,
        _ if triangle::begins(text) => Format::Poly,
        _ if obj::has_vertices_and_faces(text) => Format::Obj,
        _ => Format::Csv,
    }
}

/// Whether a file with one of the modellers' extensions is plainly of another format. What is
/// merely damaged must not pass for a table.
pub(super) fn is_another(content: &str) -> bool {
    let lines = content.lines().filter(|line| !line.starts_with('#') && !line.trim().is_empty());
    let numbers = |line: &str| {
        line.split([',', ';', '|', '\t', ' ']).filter(|it| it.parse::<f64>().is_ok()).count()
    };
    // A grid has two numbers on its second line, and four on its third.
    let counts = Vec::from_iter(lines.skip(1).take(4).map(numbers));
    let is_even = counts.iter().all(|&count| count >= 2 && count == counts[0]);
    let is_table = is_even && (counts.len() > 2 || counts.len() == 2 && content.ends_with('\n'));
    match text(content) {
        format if format.is_for_modellers() => false,
        Format::Csv | Format::Poly => is_table,
        _ => counts.first() != Some(&2) || is_table,
    }
}
