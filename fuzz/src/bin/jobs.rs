//! Meshes, links round barriers and pieces of features, in the plane and under a projection.

#![no_main]

use proximity_io::proximity_constraints::Kind;
use proximity_io::{
    BarrierMap, Document, Format, GraphOptions, MeshOptions, PlaneGraph, ReadOptions,
};
use std::io::sink;

/// A lattice whose rows are off by a rounding, or an ulp beside it. It may lie across the origin, the
/// antimeridian or a pole.
fn position(place: u8, [x, y]: [u8; 2]) -> String {
    let [east, north, step] =
        [[-0.8, -0.8, 0.1], [10.0, 60.0, 0.3], [176.0, -20.0, 0.5], [-180.0, 60.0, 2.0]]
            [usize::from(place % 4)];
    let coordinate = |from: f64, byte: u8| {
        let exact = from + f64::from(byte % 16) * step;
        if byte >= 224 && exact != 0.0 { exact.next_down() } else { exact }
    };
    let longitude = coordinate(east, x);
    format!("{} {}", longitude - if longitude > 180.0 { 360.0 } else { 0.0 }, coordinate(north, y))
}

fn read(text: &str, name: &str) -> Option<Document> {
    Document::from_bytes(text.as_bytes(), name, &ReadOptions::default().tolerant(true)).ok()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [place, choice, bound, ref rest @ ..] = *bytes else { return };
    let (mut sites, mut shapes) = (String::new(), String::new());
    for part in rest[..rest.len().min(120)].split(|&byte| byte == 255) {
        let Some((kind, corners)) = part.split_first() else { continue };
        let corners = Vec::from_iter(corners.as_chunks().0.iter().map(|&it| position(place, it)));
        match kind % 3 {
            0 => corners.iter().for_each(|corner| sites += &format!("POINT ({corner})\n")),
            1 => shapes += &format!("LINESTRING ({})\n", corners.join(", ")),
            _ => shapes += &format!("POLYGON (({}))\n", corners.join(", ")),
        }
    }
    let Some(shapes) = read(&shapes, "shapes.wkt") else { return };
    let options = GraphOptions::default().project(place & 4 != 0);
    let format = Format::all().nth(usize::from(choice) % Format::all().count()).unwrap();
    let kind = [Kind::Gabriel, Kind::Beta(1.5), Kind::Rng, Kind::Mst][usize::from(bound % 4)];

    if let Some(sites) = read(&sites, "sites.wkt") {
        let Ok(map) = BarrierMap::new(sites, vec![shapes], &options) else { return };
        let rows = Vec::from_iter((0..map.site_count()).map(|site| map.distances_from(site)));
        for (a, b) in (0..rows.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            assert_eq!(rows[a][b], rows[b][a], "between the sites {a} and {b}");
        }
        _ = map.links(kind).unwrap().write(format, sink());
    } else if let Ok(graph) = PlaneGraph::new(shapes, None, &options) {
        if let Ok(pieces) = graph.pieces(kind) {
            assert!(pieces.len() >= graph.edge_count(), "every wall is a piece of some feature");
        }
        let bounds =
            MeshOptions::default().min_angle(Some(f64::from(bound % 36))).max_vertices(3000);
        if let Ok(mesh) = graph.mesh(&bounds, |_| ()) {
            assert!(mesh.poor_count() > 0 || mesh.least_angle() >= f64::from(bound % 36));
            _ = mesh.write(format, sink());
        }
    }
});
