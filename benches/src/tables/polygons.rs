use super::{Table, cell, lead, name_of, ours};
use crate::bench::Bench;
use crate::peers::installed;
use crate::run::Run;
use crate::runners::Polygon;
use anyhow::{Result, ensure};
use cdt_core::triangulate_polygon;
use serde_json::Value;
use std::path::Path;

/// The polygons of GeoJSON files, by their count of vertices.
pub(super) fn print(bench: &Bench) -> Result<()> {
    let columns = "count | ns a vertex | `triangulate_polygon` | i_triangle | earcut (not Delaunay) | lead | of `triangulate_polygon` | over earcut";
    let mut table = Table::new(bench, "polygons", columns);
    for path in [&installed("countries-50m.geojson")].into_iter().chain(&bench.files) {
        let name = name_of(&path.with_extension(""));
        for sizes in [3..=16, 17..=64, 65..=2000] {
            let name = format!("{name}: {} to {}", sizes.start(), sizes.end());
            if table.wants(&name) {
                let mut polygons = read(path);
                polygons.retain(|polygon| sizes.contains(&polygon.concat().len()));
                row(&mut table, &name, &polygons)?;
            }
        }
    }
    Ok(())
}

fn row(table: &mut Table<'_>, name: &str, polygons: &[Polygon]) -> Result<()> {
    let vertices: usize = polygons.iter().flatten().map(Vec::len).sum();
    if vertices == 0 {
        return Ok(());
    }
    let passes = table.bench.size(2_000_000).div_ceil(vertices);
    let input = table.bench.scratch.path().join("polygons");
    std::fs::write(&input, serde_json::to_vec(&(passes, polygons))?)?;
    let runs = [
        Run::ours("polygons ours", &input, 1),
        Run::ours("polygons once", &input, 1),
        Run::peer("polygons i_triangle", &input),
        Run::peer("polygons earcut", &input),
    ];
    let outcomes = table.compare(name, &runs)?;
    let (reused, once) = (ours(&outcomes[0]), ours(&outcomes[1]));
    for other in outcomes.iter().flatten() {
        // i_triangle rounds the points to a grid.
        let [a, b] = [reused, other].map(|run| f32::from_bits(run.first().digest as u32));
        ensure!((a / b - 1.0).abs() < 1e-4, "{name}: a peer's area is {b}, and ours is {a}");
    }
    let each = 1e9 / (passes * vertices) as f64;
    let times = outcomes.iter().map(|outcome| cell(outcome, |run| each * run.seconds));
    let leads =
        [lead(reused, &outcomes[2..3]), lead(once, &outcomes[2..3]), lead(reused, &outcomes[3..])];
    table.row(name, [polygons.len().to_string()].into_iter().chain(times).chain(leads));
    Ok(())
}

/// None, if it is not GeoJSON. Those whose rings cross are left out, since we refuse them.
fn read(path: &Path) -> Vec<Polygon> {
    let json: Value =
        serde_json::from_slice(&std::fs::read(path).unwrap_or_default()).unwrap_or_default();
    let features = json["features"].as_array().into_iter().flatten();
    let of_feature = |feature: &Value| {
        let coordinates = feature["geometry"]["coordinates"].clone();
        match feature["geometry"]["type"].as_str()? {
            "Polygon" => serde_json::from_value(coordinates).ok().map(|polygon| vec![polygon]),
            "MultiPolygon" => serde_json::from_value(coordinates).ok(),
            _ => None,
        }
    };
    let mut polygons: Vec<Polygon> = features.filter_map(of_feature).flatten().collect();
    polygons.iter_mut().flatten().for_each(|ring| {
        ring.truncate(ring.len() - usize::from(ring.len() > 1 && ring.first() == ring.last()));
    });
    polygons.retain(|polygon| triangulate_polygon(polygon).is_ok());
    polygons
}
