//! Walls, as pieces of the lines and polygons that they came from.

use super::*;
use proximity_io::proximity_constraints::elimination_forest::Critical;

const ROADS: &str = r#"{"type": "FeatureCollection", "features": [
  {"type": "Feature", "properties": {"name": "High St", "id": 7}, "geometry": {"type": "LineString", "coordinates": [[4, 0], [0, 0]]}},
  {"type": "Feature", "properties": {"name": "nowhere"}, "geometry": null},
  {"type": "Feature", "properties": {"name": null}, "geometry": {"type": "LineString", "coordinates": [[1, -1], [1, 1]]}},
  {"type": "Feature", "properties": {"name": "=Park"}, "geometry": {"type": "Polygon", "coordinates": [[[1, 0], [4, 0], [4, 3]]]}}]}"#;

/// Each edge of a conversion to CSV, with its last column.
fn last_column(graph: &PlaneGraph) -> Vec<String> {
    let row = |line: &str| {
        let cells = Vec::from_iter(line.split(','));
        format!("{} {} {}", cells[0], cells[1], cells[cells.len() - 1])
    };
    written(graph, Question::Convert, Format::Csv).0.lines().map(row).collect()
}

fn named(name: &str, text: &str) -> PlaneGraph {
    try_graph(try_read(name, text, "id=name").unwrap(), None).unwrap()
}

#[test]
fn each_wall_has_the_id_of_the_first_feature_that_covers_it() {
    let graph = named("roads.geojson", ROADS);
    let expected = [
        "source target feature",
        "0 4 High St",
        "0 5 '=Park",
        "1 4 High St",
        "2 4 ",
        "3 4 ",
        "4 5 '=Park",
    ];
    assert_eq!(last_column(&graph), expected);
    let features = written(&graph, DELAUNAY, Format::GeoJson).0;
    assert_eq!(features.matches(r#""feature":"=Park""#).count(), 2);
    assert_eq!(
        features.matches(r#""feature":null"#).count(),
        features.matches("LineString").count() - 4
    );
}

#[test]
fn there_is_no_such_column_unless_it_is_asked_for() {
    assert_eq!(last_column(&graph("roads.geojson", ROADS))[0], "source target target_vertex");
    let error = try_read("roads.geojson", ROADS, "id=title").unwrap_err().to_string();
    assert!(error.contains("no line or polygon has it"), "{error}");
}

#[test]
fn tables_faces_and_shared_arcs_are_named_too() {
    let table = "name;wkt\nfence;LINESTRING (0 0, 0 9)\nroof;TIN (((0 0, 5 0, 0 9, 0 0)))";
    let expected = ["source target feature", "0 1 fence", "0 2 roof", "1 2 roof"];
    assert_eq!(last_column(&named("a.csv", table)), expected);

    let topology = r#"{"type": "Topology", "arcs": [[[0, 0], [0, 9]], [[0, 9], [5, 0], [0, 0]], [[0, 0], [-5, 0]]],
      "objects": {"all": {"type": "GeometryCollection", "geometries": [
        {"type": "LineString", "arcs": [-1], "properties": {"name": "fence"}},
        {"type": "Polygon", "arcs": [[0, 1]], "properties": {"name": "roof"}}]}}}"#;
    assert_eq!(
        last_column(&named("a.topojson", topology)),
        [expected[0], expected[1], expected[2], "0 3 ", expected[3]]
    );
}

#[test]
fn pieces_follow_each_feature_and_shared_ones_come_for_both() {
    let pieces = graph("roads.geojson", ROADS).pieces(Kind::Gabriel).unwrap();
    let found = Vec::from_iter(
        pieces.iter().map(|it| (it.feature, it.ends.map(|end| end.map(|c| c as i8)))),
    );
    let expected = [
        (0, [[4, 0], [1, 0]]),
        (0, [[1, 0], [0, 0]]),
        (2, [[1, -1], [1, 0]]),
        (2, [[1, 0], [1, 1]]),
        (3, [[1, 0], [4, 0]]),
        (3, [[4, 0], [4, 3]]),
        (3, [[4, 3], [1, 0]]),
    ];
    assert_eq!(found, expected);
    assert_eq!((&pieces[6].reason[..], pieces[6].critical), (&[[1.0, 1.0]][..], Critical::Always));
    assert!(pieces[..6].iter().all(|it| it.reason.is_empty() && it.critical != Critical::Always));
}

#[test]
fn a_crossing_and_a_wall_get_the_attributes_and_the_marker_that_a_mesh_gives() {
    let poly = "4 2 1 1\n0 0 0 100 5\n1 2 2 300 5\n2 2 0 200 0\n3 0 2 200 0\n2 0\n0 0 1\n1 2 3\n0";
    let walls = read("walls.wkt", "LINESTRING (0 1, 1 2)");
    let graph = try_graph(read("a.poly", poly), Some(walls)).unwrap();
    for question in [Question::Convert, DELAUNAY] {
        let text = written(&graph, question, Format::Node).0;
        let added = Vec::from_iter(text.lines().skip(5));
        assert_eq!(added, ["4 0 1 150 0", "5 1 2 250 0", "6 0.5 1.5 200 0", "7 1 1 200 5"]);
    }
}
