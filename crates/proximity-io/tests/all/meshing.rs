//! What is inside each kind of file, and what its mesh carries over.

use super::{read, try_read};
use proximity_io::proximity_model::{Faces, Model, Property};
use proximity_io::{Document, Format, GraphOptions, MeshOptions, Meshed, PlaneGraph};
use serde_json::Value;
use std::collections::BTreeMap;

/// Two rooms side by side. It lacks its last two sections, the holes and the regions.
const ROOMS: &str = "6 2 0 0\n1 0 0\n2 2 0\n3 5 0\n4 5 2\n5 2 2\n6 0 2\n7 1\n1 1 2 7\n2 2 3 7\n3 3 4 8\n4 4 5 9\n5 5 6 9\n6 6 1 9\n7 2 5 0\n";

fn graph(sites: Document, walls: Option<Document>) -> PlaneGraph {
    PlaneGraph::new(sites, walls, &GraphOptions::default()).unwrap()
}

fn fine() -> MeshOptions {
    MeshOptions::default().min_angle(Some(28.0)).max_area(Some(0.2))
}

fn text(mesh: &Meshed<'_>, format: Format) -> String {
    let mut bytes = Vec::new();
    mesh.write(format, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn reread(mesh: &Meshed<'_>, format: Format) -> Model {
    read(&format!("mesh.{format}"), text(mesh, format)).model().clone()
}

#[test]
fn filled_heights_and_lost_regions_are_told_where_they_are_written() {
    let fields = read("f.wkt", "POLYGON ((0 0, 4 0, 4 4)) POLYGON ((0 0, 4 4, 0 4))");
    let graph = graph(read("s.csv", "x,y,z\n3,1,5\n"), Some(fields));
    let mesh = graph.mesh(&MeshOptions::default(), |_| ()).unwrap();
    let told = |format| mesh.write(format, Vec::new()).unwrap();
    assert!(mesh.notices().is_empty() && told(Format::Svg).is_empty());
    assert_eq!(told(Format::GeoJson), ["interpolated 4 missing heights"]);
    assert_eq!(
        told(Format::Obj),
        ["interpolated 4 missing heights", "obj has no place for the regions"]
    );
}

#[test]
fn further_attributes_of_faces_are_not_called_regions() {
    let text =
        "MESH2D\nNUM_MATERIALS_PER_ELEM 2\nE3T 1 1 2 3 4 7\nND 1 0 0 0\nND 2 1 0 0\nND 3 0 1 0\n";
    let graph = graph(read("m.2dm", text), None);
    let mesh = graph.mesh(&MeshOptions::default(), |_| ()).unwrap();
    let notices = mesh.write(Format::Gmsh, Vec::new()).unwrap();
    assert_eq!(notices, ["msh has no place for the face attributes after the first"]);
}

/// The area of each region, as "region: area, …", by the GeoJSON.
fn regions(graph: &PlaneGraph) -> String {
    let collection: Value =
        serde_json::from_str(&text(&graph.mesh(&fine(), |_| ()).unwrap(), Format::GeoJson))
            .unwrap();
    let mut areas = BTreeMap::<_, f64>::new();
    for feature in collection["features"].as_array().unwrap() {
        let corner = |i: usize| {
            [0, 1].map(|axis| feature["geometry"]["coordinates"][0][i][axis].as_f64().unwrap())
        };
        let area = Faces::twice_area(&[0, 1, 2], corner) / 2.0;
        assert!(area > 0.0);
        *areas.entry(feature["properties"]["region"].to_string()).or_default() += area;
    }
    Vec::from_iter(areas.iter().map(|(region, area)| format!("{region}: {area:.1}"))).join(", ")
}

#[track_caller]
fn assert_regions(name: &str, text: &str, expected: &str) {
    assert_eq!(regions(&graph(read(name, text), None)), expected);
}

fn refusal(name: &str, text: &str) -> String {
    graph(read(name, text), None).mesh(&fine(), |_| ()).unwrap_err().to_string()
}

#[test]
fn polygons_make_a_union_and_the_first_feature_names_a_triangle() {
    let (left, right) = ("((0 0, 2 0, 2 2, 0 2))", "((1 0, 4 0, 4 2, 1 2))");
    assert_regions(
        "a.wkt",
        &format!("POINT (9 9)\nPOLYGON {left}\nPOLYGON {right}"),
        "2: 4.0, 3: 4.0",
    );
    assert_regions("a.wkt", &format!("MULTIPOLYGON ({left}, {right})"), "1: 8.0");
    assert_regions("a.wkt", "POLYGON ((0 0, 2 0, 2 2, 0 2), (1 0, 4 0, 4 2, 1 2))", "1: 6.0");
    assert_regions("a.csv", &format!("id,wkt\na,\nb,\"POLYGON {left}\"\n"), "2: 4.0");
    let parts =
        "[[[0,0],[4,0],[4,4],[0,4]],[[1,1],[3,1],[3,3],[1,3]]],[],[[[2,2],[3,2],[3,3],[2,3]]]";
    assert_regions(
        "a.json",
        &format!(r#"{{"type":"MultiPolygon","coordinates":[{parts}]}}"#),
        "1: 13.0",
    );
}

#[test]
fn topojson_goes_by_the_order_of_its_objects_and_gaps_are_closed() {
    let arcs = "[[2,0],[2,2]],[[2,2],[0,2],[0,0],[2,0]],[[2,0],[5,0],[5,2]]";
    let objects =
        r#""z":{"type":"Polygon","arcs":[[2,-1]]},"a":{"type":"MultiPolygon","arcs":[[[0,1]]]}"#;
    let text = format!(r#"{{"type":"Topology","arcs":[{arcs}],"objects":{{{objects}}}}}"#);
    assert_regions("a.topojson", &text, "1: 6.0, 2: 4.0");
    let graph = graph(read("a.topojson", text), None);
    assert_eq!(graph.mesh(&fine(), |_| ()).unwrap().notices(), ["closed 1 gap in rings"]);
}

#[test]
fn polygons_that_overlap_without_end_keep_their_inside() {
    let nested =
        (0..150).map(|i| format!("POLYGON (({i} 0, {} 0, {} 1, {i} 1))\n", 300 - i, 300 - i));
    let graph = graph(read("a.wkt", String::from_iter(nested)), None);
    assert_eq!(regions(&graph), "1: 300.0");
}

#[test]
fn seeds_make_holes_and_regions_and_must_be_within_the_outline() {
    assert_regions("a.poly", &format!("{ROOMS}0\n"), "1: 10.0");
    assert_regions("a.poly", &format!("{ROOMS}1\n1 1 1\n"), "1: 6.0");
    assert_regions("a.poly", &format!("{ROOMS}0\n1\n1 3 1 2.5 -1\n"), "1: 4.0, 2.5: 6.0");
    assert_eq!(
        refusal("a.poly", &format!("{ROOMS}1\n1 6 1\n")),
        "a.poly: the hole seed at (6.0, 1.0) is outside the outline: no edges enclose it"
    );
    assert!(
        refusal("a.poly", &format!("{ROOMS}0\n1\n1 2 1 4\n"))
            .contains("region seed at (2.0, 1.0) is on an edge")
    );
    assert!(refusal("a.poly", &format!("{ROOMS}2\n1 1 1\n2 3 1\n")).contains("every part"));
    assert!(refusal("a.wkt", "LINESTRING (0 0, 1 1, 2 2)").contains("not on one line"));
}

#[test]
fn a_regional_area_applies_with_either_bound_and_not_without() {
    let graph = graph(read("a.poly", format!("{ROOMS}0\n1\n1 1 1 0.1\n")), None);
    let count = |options: MeshOptions| graph.mesh(&options, |_| ()).unwrap().triangle_count();
    assert_eq!(count(MeshOptions::default()), 4);
    assert!(count(MeshOptions::default().min_angle(Some(0.0))) > 40);
    assert!(count(MeshOptions::default().max_area(Some(99.0))) > 40);
}

#[test]
fn faces_are_the_inside_and_materials_the_regions() {
    let vertices = "v 0 0 0\nv 4 0 0\nv 4 4 0\nv 2 1 0\nv 0 4 0\nv 6 0 0\n";
    assert_regions("a.obj", &format!("{vertices}f 1 2 3 4 5\n"), "1: 10.0");
    let faces = "usemtl sand\nf 1 4 5\nusemtl rock\nf 1 2 4\nusemtl sand\nf 2 6 3\n";
    assert_regions("a.obj", &format!("{vertices}{faces}"), "1: 8.0, 2: 2.0");
}

#[test]
fn walls_bound_the_inside_only_if_the_input_does_not() {
    let with = |sites: Document, walls: &str| regions(&graph(sites, Some(read("b.wkt", walls))));
    let points = || read("a.csv", "x,y\n1,1\n9,0\n0,9\n");
    assert_eq!(with(points(), "POLYGON ((0 0, 3 0, 3 3, 0 3), (2 1, 2 2, 1 2))"), "1: 8.5");
    assert_eq!(
        with(
            read("a.poly", format!("{ROOMS}1\n1 1 0.5\n")),
            "LINESTRING (-1 1, 7 1, 7 3, -1 3, -1 1)"
        ),
        "1: 6.0"
    );
    assert_eq!(
        with(read("a.wkt", "LINESTRING (0 0, 0 2, 1 1, 2 2, 2 0)"), "LINESTRING (0 0, 2 0)"),
        "1: 3.0"
    );
    let graph = graph(points(), None);
    assert!(graph.mesh(&fine(), |_| ()).unwrap().notices()[0].contains("convex hull"));
}

#[test]
fn added_vertices_get_heights_attributes_and_markers() {
    // Both attributes are linear, and the two inner edges cross.
    let corners = [[0, 0], [4, 0], [4, 3], [0, 3], [9, 9]];
    let vertices = corners
        .iter()
        .zip(1..)
        .map(|([x, y], i)| format!("{i} {x} {y} {} {} 5\n", 2 * x + y, x - y));
    let edges = "6 1\n1 1 2 7\n2 2 3 8\n3 3 4 8\n4 4 1 8\n5 1 3 0\n6 2 4 0\n0\n";
    let text = format!("5 2 2 1\n{}{edges}", String::from_iter(vertices));
    let graph = graph(try_read("a.poly", text, "z=2").unwrap(), None);
    let mesh = graph.mesh(&fine(), |_| ()).unwrap();
    assert_eq!(mesh.notices(), ["left out 1 vertex in no triangle"]);

    let model = reread(&mesh, Format::Poly);
    let column = |property| model.table(property).unwrap().rows();
    let values = column(Property::VertexAttributes).zip(column(Property::VertexMarker));
    for (vertex, (&[x, y], (values, marker))) in model.points().iter().zip(values).enumerate() {
        assert!((values[0] - (2.0 * x + y)).abs() + (values[1] - (x - y)).abs() < 1e-13);
        let expected = match () {
            () if vertex < 4 => 5.0,
            () if y == 0.0 => 7.0,
            () => {
                if x == 0.0 || x == 4.0 || y == 3.0 {
                    8.0
                } else {
                    0.0
                }
            }
        };
        assert_eq!(marker[0], expected, "at ({x}, {y})");
    }
    let bottom = model.edges().iter().zip(column(Property::EdgeMarker)).filter(|it| it.1[0] == 7.0);
    let lengths = bottom.map(|(&[a, b], _)| (model.points()[a][0] - model.points()[b][0]).abs());
    assert!((lengths.sum::<f64>() - 4.0).abs() < 1e-13);
}

#[test]
fn every_format_is_written_and_those_that_can_be_read_give_the_mesh_again() {
    let text_of = "POLYGON ((0 0, 4 0, 4 4, 0 4), (1 1, 2 1, 2 2, 1 2))\nPOLYGON ((4 0, 9 0, 4 1))";
    let first = graph(read("a.wkt", text_of), None);
    let mesh = first.mesh(&fine(), |_| ()).unwrap();
    assert!(
        mesh.poor_count() > 0
            && text(&mesh, Format::Svg).contains(&format!("below 28°: {}", mesh.poor_count()))
    );
    assert_eq!(text(&mesh, Format::Edges).lines().count(), mesh.edge_count());
    for format in Format::all().filter(|it| it.is_writable()) {
        let written = text(&mesh, format);
        if format.is_readable() && ![Format::Node, Format::Ele].contains(&format) {
            let again = graph(read(&format!("b.{format}"), written), None);
            let again = again.mesh(&MeshOptions::default(), |_| ()).unwrap();
            assert_eq!(again.to_string(), mesh.to_string(), "{format}");
        }
    }
    assert_regions("b.poly", &text(&mesh, Format::Poly), "1: 15.0, 2: 2.5");
}

#[test]
fn a_slope_stays_flat_beside_a_vertex_that_is_an_ulp_off_a_side() {
    let wkt = "POLYGON Z ((0.5 0.7 5, 1.7 -0.1 17, 0.9 0.9 9))\nPOINT Z (1.1 0.3 11)";
    let graph = graph(read("slope.wkt", wkt), None);
    let model = reread(&graph.mesh(&fine().max_area(Some(0.002)), |_| ()).unwrap(), Format::Obj);
    let heights = model.table(Property::Height).unwrap().values();
    assert!(model.points().iter().zip(heights).all(|([x, _], z)| (10.0 * x - z).abs() < 1e-12));
}

#[test]
fn a_sliver_gets_no_seed_that_would_miss_it() {
    let wkt = "POLYGON ((0 0.3, -0.6 0.5, 0.4 0.6))\nPOLYGON ((-0.3 0.4, -0.6 0.5, 0.9 0.4))";
    let (first, mut poly) = (graph(read("two.wkt", wkt), None), Vec::new());
    let mesh = first.mesh(&MeshOptions::default(), |_| ()).unwrap();
    super::assert_says(&mesh.write(Format::Poly, &mut poly).unwrap(), "no seed fits in 1 sliver");
    let again = graph(read("two.poly", poly), None);
    assert_eq!(again.mesh(&MeshOptions::default(), |_| ()).unwrap().area(), mesh.area());
}

#[test]
fn an_outline_given_as_walls_keeps_its_markers() {
    let walls = read("rooms.poly", format!("{ROOMS}0\n"));
    let graph = graph(read("soundings.csv", "x,y\n1,1\n3,1\n"), Some(walls));
    let model = reread(&graph.mesh(&fine(), |_| ()).unwrap(), Format::Poly);
    let markers = model.table(Property::VertexMarker).unwrap().values();
    let on_right =
        model.points().iter().zip(markers).filter(|([x, y], _)| *x == 5.0 && y % 2.0 > 0.0);
    assert!(on_right.clone().count() > 0 && on_right.into_iter().all(|it| *it.1 == 8.0));
}

#[test]
fn a_ring_given_twice_is_filled_with_a_notice_and_a_region_needs_a_number() {
    let twice = graph(read("twice.wkt", "POLYGON ((0 0, 4 0, 0 4), (0 0, 4 0, 0 4))"), None);
    super::assert_says(twice.mesh(&fine(), |_| ()).unwrap().notices(), "even-odd");
    assert!(
        refusal("a.poly", &format!("{ROOMS}0\n1\n1 1 1 nan 1\n")).contains("not a finite number")
    );
}
