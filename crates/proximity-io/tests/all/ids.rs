use super::*;

fn features(members: &[(&str, &str, &str)]) -> String {
    let feature = |(id, kind, coordinates): &(&str, &str, &str)| {
        let geometry = format!(r#"{{"type":"{kind}","coordinates":{coordinates}}}"#);
        format!(r#"{{"type":"Feature","properties":{{"id":{id}}},"geometry":{geometry}}}"#)
    };
    String::from_iter(members.iter().map(feature))
}

#[test]
fn ids_that_do_not_tell_rows_apart_give_way_to_numbers() {
    let nulls = features(&[("0", "Point", "[0,0]"), ("null", "Point", "[4,0]")]);
    for (name, text) in
        [("t.csv", "id,x,y\n,0,0\n,4,0\n"), ("t.csv", "id,x,y\n0,0,0\n0,4,0\n"), ("t.json", &nulls)]
    {
        let (gal, notices) = written(&graph(name, text), DELAUNAY, Format::Gal);
        assert_eq!(entries(&gal), "0 1");
        assert_says(&notices, "row numbers");
        let (table, notices) = written(&graph(name, text), DELAUNAY, Format::Csv);
        assert!(table.contains("\n0,1,4,"), "{table}");
        assert_says(&notices, "row numbers");

        let chosen = try_graph(try_read(name, text, "id=id").unwrap(), None).unwrap();
        let error = chosen.answer(DELAUNAY).unwrap().write(Format::Gal, Vec::new()).unwrap_err();
        assert!(error.to_string().contains("choose another --id"), "{error}");
    }
}

#[test]
fn an_empty_geometry_keeps_its_entry() {
    for (kind, coordinates) in [
        ("Polygon", "[]"),
        ("Polygon", "[[]]"),
        ("LineString", "[]"),
        ("Point", "null"),
        ("Point", "[NaN,NaN]"),
    ] {
        let text =
            features(&[("7", "Point", "[0,0]"), ("8", kind, coordinates), ("9", "Point", "[4,0]")]);
        let (gal, _) = written(&graph("t.json", &text), DELAUNAY, Format::Gal);
        assert_eq!(gal, "0 3 t.json id\n7 1\n9\n8 0\n\n9 1\n7\n");
    }
}

#[test]
fn entries_that_are_vertices_say_so() {
    for (kind, coordinates) in
        [("Polygon", "[[[0,0],[1,0],[0,1]]]"), ("MultiPoint", "[[0,0],[1,0],[0,1]]")]
    {
        let (gal, notices) = written(
            &graph("t.json", &features(&[("7", kind, coordinates)])),
            DELAUNAY,
            Format::Gal,
        );
        assert_eq!(entries(&gal), "0 1 2");
        assert_says(&notices, "not its features");
    }
}

#[test]
fn topojson_points_have_ids() {
    let text = r#"{"type":"Topology","arcs":[],"objects":{"a":{"type":"GeometryCollection","geometries":[
        {"type":"Point","id":"A","properties":{"name":"Ash"},"coordinates":[0,0]},
        {"type":null,"id":"B","properties":{"name":"Box"}}]}}}"#;
    for (choices, ids) in [("", "A B"), ("id=name", "Ash Box")] {
        let graph = try_graph(try_read("t.json", text, choices).unwrap(), None).unwrap();
        assert_eq!(entries(&written(&graph, DELAUNAY, Format::Gal).0), ids);
    }
}
