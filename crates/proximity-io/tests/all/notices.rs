use super::*;
use proximity_io::proximity_constraints::Crossings;

const SITES: &str = "x,y\n-1,-1\n9,9\n";

#[test]
fn what_a_format_must_repeat_is_no_repeat() {
    for text in [
        "POLYGON ((0 0, 4 0, 5 3, 0 0))",
        "LINESTRING (0 0, 4 0, 5 3, 0 0)",
        r#"{"type":"Polygon","coordinates":[[[0,0],[4,0],[5,3],[0,0]]]}"#,
        r#"{"type":"Topology","arcs":[[[0,0],[4,0]],[[4,0],[5,3]]]}"#,
    ] {
        assert_eq!(graph("t", text).notices(), [""; 0]);
    }
    assert_eq!(graph("t", "MULTIPOINT (0 0, 4 0, 0 0)").notices(), ["merged 1 repeated point"]);
}

#[test]
fn notices_and_errors_name_the_file_at_fault() {
    let walls = || Some(read("w.wkt", "MULTILINESTRING ((0 0, 2 2), (0 2, 2 0), (2 2, 0 0))"));
    let graph = try_graph(read("s.csv", format!("{SITES}9,9\n")), walls()).unwrap();
    assert_eq!(
        Vec::from_iter(
            graph.notices_by_file().map(|(file, all)| format!("{file}: {}", all.join("; ")))
        ),
        [
            "s.csv: merged 1 repeated point",
            "w.wkt: merged 2 repeated points; merged 1 repeated edge; split 3 edges, adding a vertex at 1 crossing"
        ]
    );
    let strict = GraphOptions::default().crossings(Crossings::Error);
    let refused = |name, text| PlaneGraph::new(read(name, text), walls(), &strict).unwrap_err();
    assert_eq!(refused("s.csv", SITES).file(), Some("w.wkt"));
    let both = PlaneGraph::new(
        read("s.wkt", "LINESTRING (0 1, 2 1)"),
        Some(read("w.wkt", "LINESTRING (1 0, 1 2)")),
        &strict,
    );
    assert!(both.is_err_and(
        |error| error.file() == Some("s.wkt") && error.to_string().ends_with("of w.wkt")
    ));

    let ring =
        try_graph(read("s.csv", SITES), Some(read("w.wkt", "POLYGON ((0 0, 4 0, 5 3, 0 0))")));
    assert_eq!(ring.unwrap().answer(Question::Build(Kind::Mst)).unwrap_err().file(), Some("w.wkt"));
}

#[test]
fn what_a_model_cannot_hold_is_listed() {
    for (name, text, extra) in [
        ("t.json", "[[0,0,1,7]]", "fourth coordinates"),
        ("t.json", r#"{"type":"Point","coordinates":[1,2],"title":"A"}"#, "foreign members"),
        ("t.json", r#"{"type":"Topology","arcs":[],"bbox":[0,0,1,1]}"#, "bounding boxes"),
        ("t.obj", "v 0 0 0\np 1\n", "point elements (p)"),
        ("t.obj", "v 0 0 0 # in feet\n", "comments"),
        ("t.node", "# in feet\n1 2 0 0\n0 0 0\n", "comments"),
        ("t.csv", "x,y\n# in feet\n0,0\n", "comments"),
        ("t.csv", "A survey\nx,y\n0,0\n", "the lines above the table"),
    ] {
        assert_eq!(Vec::from_iter(read(name, text).extras()), [extra]);
    }
}

#[test]
fn nested_segments_keep_their_counts_and_the_first_marker() {
    let n = 3000;
    let mut text = format!("{} 2 0 0\n", 2 * n);
    text.extend((0..2 * n).map(|i| format!("{i} {i} 0\n")));
    text += &format!("{n} 1\n");
    text.extend((0..n).map(|i| format!("{i} {} {} {}\n", n - 1 - i, n + i, i + 1)));
    let graph = graph("t.poly", &text);
    assert_eq!(graph.notices(), ["split 2999 edges at vertices"]);
    let (poly, _) = written(&graph, Question::Convert, Format::Poly);
    assert!(poly.contains("\n5999 1\n0 0 1 3000\n") && poly.contains("\n2999 2999 3000 1\n"));
}
