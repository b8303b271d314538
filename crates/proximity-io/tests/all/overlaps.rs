//! Edges that nest on one line cover millions of walls between them, but only a few distinct ones.

use super::*;
use proximity_io::MeshOptions;

const COUNT: usize = 3000;

/// Nested edges along y = 10 from x = `west`, of which only the innermost has a marker. Two more make a triangle of them.
fn nested(west: f64) -> Document {
    let longitude = |x: f64| if x > 180.0 { x - 360.0 } else { x };
    let points =
        (0..2 * COUNT).map(|i| format!("{i} {} 10\n", longitude(west + i as f64 / 1024.0)));
    let marker = |i| if i + 1 == COUNT { 7 } else { 0 };
    let edges = (0..COUNT).map(|i| format!("{i} {i} {} {}\n", 2 * COUNT - 1 - i, marker(i)));
    let (apex, points, edges) = (2 * COUNT, String::from_iter(points), String::from_iter(edges));
    let roof = format!("{COUNT} 0 {apex} 0\n{} {} {apex} 0", COUNT + 1, apex - 1);
    let text =
        format!("{} 2 0 0\n{points}{apex} {west} 15\n{} 1\n{edges}{roof}\n0", apex + 1, COUNT + 2);
    read("nested.poly", text)
}

#[test]
fn they_are_projected_and_meshed_as_their_distinct_pieces() {
    for (west, is_projected) in [(0.0, false), (177.0, true)] {
        let options = GraphOptions::default().project(is_projected);
        let graph = PlaneGraph::new(nested(west), None, &options).unwrap();
        assert_eq!((graph.vertex_count(), graph.edge_count()), (6001, 5999 + 2));
        let (mesh, mut poly) = (graph.mesh(&MeshOptions::default(), |_| ()).unwrap(), Vec::new());
        assert_eq!((mesh.triangle_count(), mesh.notices()), (5999, &[][..]));
        mesh.write(Format::Poly, &mut poly).unwrap();
        let poly = String::from_utf8(poly).unwrap();
        assert_eq!(poly.lines().filter(|line| line.ends_with(" 2999 3000 7")).count(), 1);
    }
}

#[test]
fn a_polygon_keeps_its_inside_when_they_lie_along_its_side() {
    let lines = (0..COUNT).map(|i| format!("LINESTRING ({i} 0, {} 0)\n", 2 * COUNT - 1 - i));
    let text = String::from_iter(lines) + "POLYGON ((10.5 0, 20.5 0, 10.5 4)) POINT (0 9)";
    let graph = graph("nested.wkt", &text);
    assert_eq!(graph.mesh(&MeshOptions::default(), |_| ()).unwrap().area(), 20.0);
}
