//! What is written, and that it reads back.

use proximity_io::proximity_constraints::Kind;
use proximity_io::{
    Document, Format, GraphOptions, Plane, PlaneGraph, Question, ReadOptions, write_model,
};

fn read(name: &str, text: impl AsRef<[u8]>) -> Document {
    Document::from_bytes(text.as_ref(), name, &ReadOptions::default()).unwrap()
}

fn graph(name: &str, text: &str, walls: Option<&str>) -> PlaneGraph {
    PlaneGraph::new(
        read(name, text),
        walls.map(|walls| read("walls.wkt", walls)),
        &GraphOptions::default(),
    )
    .unwrap()
}

fn written(graph: &PlaneGraph, question: Question, format: Format) -> String {
    let mut bytes = Vec::new();
    graph.answer(question).unwrap().write(format, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

const GABRIEL: Question = Question::Build(Kind::Gabriel);

#[test]
fn gal_has_every_row_and_only_links_between_sites() {
    let sites = "id,x,y\nA a,0,0\nnowhere,,\nB,0,1\ntwin,0,1\nbeyond,3,0\n";
    let graph = graph("folder/sites.csv", sites, Some("LINESTRING (2 -9, 2 9)"));
    let expected =
        "0 5 sites.csv id\nA%20a 2\nB twin\nnowhere 0\n\nB 1\nA%20a\ntwin 1\nA%20a\nbeyond 0\n\n";
    assert_eq!(written(&graph, GABRIEL, Format::Gal), expected);
    assert_eq!(written(&graph, Question::Convert, Format::Edges), "5 6\n");
    assert_eq!(graph.notices(), ["skipped 1 row with no coordinates", "merged 1 repeated point"]);
}

#[test]
fn edge_lists_say_what_each_edge_is() {
    let text = r#"{"type":"LineString","crs":{"type":"name","properties":{"name":"EPSG:27700"}},"coordinates":[[0,0],[8,0],[4,3]]}"#;
    let graph = graph("a.json", text, None);
    let table = "source,target,length,wall,essential,reason,source_vertex,target_vertex\n\
                 0,1,8,true,true,witness 2,0,1\n0,2,5,false,false,,0,2\n1,2,5,true,false,,1,2\n";
    assert_eq!(written(&graph, GABRIEL, Format::Csv), table);
    let json: serde_json::Value =
        serde_json::from_str(&written(&graph, Question::Essential(Kind::Mst), Format::GeoJson))
            .unwrap();
    assert_eq!(json["crs"]["properties"]["name"], "EPSG:27700");
    assert_eq!(json["features"][0]["properties"]["reason"], "shorter edge 0 to 2");
    assert_eq!(json["features"][0]["geometry"]["coordinates"], serde_json::json!([[0, 0], [8, 0]]));
}

#[test]
fn ids_and_names_stay_text() {
    let graph = graph(
        "<b>&{{}}.csv",
        "id,x,y\n\"=SUM(A1,\"\"x\"\")\",0,0\n</script><!--,1,0\n-5,2,0\n",
        None,
    );
    let table = written(&graph, GABRIEL, Format::Csv);
    assert!(
        table.contains("\n\"'=SUM(A1,\"\"x\"\")\",</script><!--,") && table.contains(",-5,"),
        "{table}"
    );
    let json: serde_json::Value =
        serde_json::from_str(&written(&graph, GABRIEL, Format::GeoJson)).unwrap();
    assert_eq!(json["features"][0]["properties"]["source"], "=SUM(A1,\"x\")");
    let page = written(&graph, GABRIEL, Format::Html);
    assert_eq!(
        (page.matches("</script>").count(), page.contains("<!--"), page.contains("<b>")),
        (2, false, false)
    );
    assert!(written(&graph, GABRIEL, Format::Svg).contains("&#60;b&#62;&#38;"));
}

#[test]
fn heights_do_not_take_numbers_and_crossings_come_last() {
    let graph = graph(
        "a.wkt",
        "LINESTRING Z (0 0 0, 2 2 4) POINT Z (0 0 9) LINESTRING Z (0 2 6, 2 0 6)",
        None,
    );
    assert_eq!(written(&graph, Question::Convert, Format::Edges), "0 4\n1 4\n2 4\n3 4\n");
    assert!(written(&graph, Question::Convert, Format::Obj).contains("v 1 1 4\n"));
}

#[test]
fn a_mesh_with_y_up_keeps_its_axes() {
    let mesh = "OFF\n4 2 0\n0 0 0\n0 1 4\n4 1 0\n4 0 4\n3 0 1 2\n3 2 1 3\n";
    assert!(graph("a.off", mesh, None).notices().concat().contains("--plane xz"));
    let upright =
        PlaneGraph::new(read("a.off", mesh), None, &GraphOptions::default().plane(Plane::Xz))
            .unwrap();
    assert_eq!(written(&upright, Question::Convert, Format::Off), mesh);
    assert_eq!(
        written(&upright, Question::Build(Kind::Delaunay), Format::Off),
        mesh.replace("2 1 3", "1 3 2")
    );
}

#[test]
fn models_read_back() {
    let solid = read("a.obj", "v 0.1 0 1e-7\nv 1e21 -0 2\nv 1 1 3\nv 0 1 4\nf 1 2 3 4\nl 3 1\n");
    let poly = read(
        "a.poly",
        "2 2 1 1\n1 0 0 0.5 1\n2 1 1 1.5 2\n1 1\n1 2 1 -7\n1\n1 0.5 0.25\n1\n1 1 0 5\n",
    );
    for (document, format) in
        [(&solid, Format::Obj), (&solid, Format::Off), (&solid, Format::Ply), (&poly, Format::Poly)]
    {
        let mut bytes = Vec::new();
        assert!(write_model(document.model(), format, &mut bytes).unwrap().is_empty());
        assert_eq!(read(&format!("b.{format}"), bytes).model(), document.model());
    }
    assert_eq!(
        write_model(solid.model(), Format::Csv, Vec::new()).unwrap(),
        ["csv has no place for 1 edge, 1 face"]
    );
}

#[test]
fn geojson_rings_are_counter_clockwise() {
    let mut bytes = Vec::new();
    write_model(
        read("a.obj", "v 0 0\nv 0 1\nv 1 0\nf 1 2 3\n").model(),
        Format::GeoJson,
        &mut bytes,
    )
    .unwrap();
    let text = String::from_utf8(bytes).unwrap();
    assert!(text.contains("[0,1,2]") && text.contains("[[[1,0],[0,1],[0,0],[1,0]]]"), "{text}");
}
