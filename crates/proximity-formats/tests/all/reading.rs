//! Each format, as people and programs write it, and what is said when it is wrong.

use proximity_formats::proximity_model::{Model, Property};
use proximity_formats::{Decimal, Document, Error, ReadOptions};

const TRIANGLE: [[f64; 2]; 3] = [[0.0, 0.0], [4.5, 0.0], [-2.0, 1.25]];
const RING: [[usize; 2]; 3] = [[0, 1], [1, 2], [2, 0]];

fn try_read(name: &str, bytes: impl AsRef<[u8]>) -> Result<Document, Error> {
    Document::from_bytes(bytes.as_ref(), name, &ReadOptions::default())
}

#[track_caller]
fn read(name: &str, bytes: impl AsRef<[u8]>) -> Model {
    try_read(name, bytes).unwrap().model().clone()
}

#[test]
fn tables_of_every_habit_give_the_same_points() {
    for text in [
        "x,y\n0,0\n4.5,0\n-2,1.25\n",
        "Name, LATITUDE , Longitude (deg)\r\n\"A, b\",0,0\r\n\r\n,,\r\n \"C\" , 0 ,4.5\r\n\"two\nlines\",1.25,-2",
        "Sites by x, y\n\nid;easting;northing\n1;0;0\n2;4,5;0\n3;\u{2212}2;1,25\n",
        "sep=;\ny;x;\n0;0;\n0;4,5;\n1,25;-2;\n",
        "lon\tlat\tnote\n0\t0\t5\" pipe\n4,5\t0\n\t\tunknown\n-2\t1,25\t\n",
        "x,y\r\"0\",\"0\"\r\"4,5\",\"0\"\r\"-2\",\"1,25\"\r",
        "0 0\n  4.5   0\n-2\t1.25\n",
        "A survey\n0,0,7\n4.5,0,9\n-2,1.25,8\n",
        "name,x,y,elevation\nA,0,0,7\nB,4.5,0,unknown\nTotal,-2,1.25,1\nTotal,2.5,1.25,8\n",
        "a|0|0\nb|4.5|0\nc|-2|1.25\n",
    ] {
        assert_eq!(read("t.csv", text).points(), TRIANGLE, "{text:?}");
    }
    assert_eq!(read("t.csv", "x;y\n1.234,5;2.000\n").points(), [[1234.5, 2000.0]]);
    let options = ReadOptions::default()
        .x(Some("3".into()))
        .y(Some("b".into()))
        .decimal(Some(Decimal::Point));
    let chosen = Document::from_bytes(b"a\tb\tc\n1\t2\t1,234\n", "t.tsv", &options).unwrap();
    assert_eq!(chosen.model().points(), [[1234.0, 2.0]]);
}

#[test]
fn every_text_format_takes_every_encoding_and_is_known_by_content() {
    for (name, text) in [
        ("t.csv", "née,x,y\nA,0,0\nB,4.5,0\nC,-2,1.25\n"),
        ("t.poly", "# née\n3 2 0 0\n1 0 0\n2 .45D+01 0\n3 -2 1.25 # last\n0 0\n0\n"),
        ("t.node", "3 2 0 0\n0 0 0\n1 4.5 0\n2 -2 1.25\n"),
        ("t.json", "[[0, 0],\n[4.5, 0], [-2, 1.25, 3]]"),
        ("t.json", r#"{"coordinates":[[0,0],[4.5,0],[-2,1.25]],"type":"MultiPoint"}"#),
        ("t.wkt", "point(0 0)\nMULTIPOINT Z (4.5 0 1, -2 1.25 2)\n"),
        ("t.obj", "v 0 0 0\nv 4.5 \\\n 0 0\nv -2 1.25\n"),
        ("t.off", "COFF\n3 0 0\n0 0 0 1 1 1\n4.5 0 0\n-2 1.25 0\n"),
        (
            "t.ply",
            "ply\nformat ascii 1.0\nelement vertex 3\nproperty float y\nproperty float x\nend_header\n0 0\n0 4.5\n1.25 -2\n",
        ),
    ] {
        let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        let forms: [Vec<u8>; 6] = [
            text.into(),
            text.replace('\n', "\r").into(),
            text.chars().map(|c| c as u8).collect(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.into(),
        ];
        for bytes in forms {
            assert_eq!(read(name, &bytes).points(), TRIANGLE, "{name}");
            assert_eq!(read("no extension", &bytes).points(), TRIANGLE, "{name}");
        }
    }
}

#[test]
fn map_formats_give_the_same_ring() {
    for (name, text) in [
        ("a.geojson", r#"{"type":"Polygon","coordinates":[[[0,0,1],[4.5,0],[-2,1.25]]]}"#),
        (
            "a.json",
            r#"{"features":[{"type":"Feature","geometry":null},{"type":"Feature","properties":{"note":"Topology"},"geometry":
               {"type":"GeometryCollection","geometries":[{"type":"MultiPolygon","coordinates":[]},{"type":"LineString","coordinates":[[0,0],[4.5,0]]},
               {"type":"MultiLineString","coordinates":[[[4.5,0],[-2,1.25],[-0.0,0]]]}]}}],"type":"FeatureCollection"}"#,
        ),
        (
            "a.json",
            r#"{"type":"Topology","transform":{"scale":[0.5,0.25],"translate":[-2,0]},"arcs":[[[4,0],[9,0],[-13,5],[4,-5]]],"objects":
               {"a":{"type":"Polygon","arcs":[[0]]},"b":{"type":"Polygon","arcs":[[-1]]},"c":{"type":"Point","coordinates":[13,0]}}}"#,
        ),
        (
            "a.wkt",
            "SRID=4326;GEOMETRYCOLLECTION (POINT EMPTY, POLYGON((0 0 1, 4.5 0 2,\n -2 1.25 3, 0 0 1)))",
        ),
        (
            "a.wkt",
            "MULTILINESTRING M ((0 0 9, 4.5 0 9), (4.5 0 9, -2 1.25 9))\nLINESTRING(-2 1.25, 0 0)",
        ),
    ] {
        let model = read(name, text);
        assert_eq!((model.points(), model.edges()), (&TRIANGLE[..], &RING[..]), "{text}");
    }
}

#[test]
fn obj_takes_every_form_of_index() {
    let model = read(
        "a.obj",
        "v 0 0 1\nv 1 0 2\nv 1 1 3\nvt 0 0\nf 1/1 2//1 -1/1/1 4\nv 0 1 4\nl 1 3 -1\n",
    );
    assert_eq!((&model.faces()[0], model.edges()), (&[0, 1, 2, 3][..], &[[0, 2], [2, 3]][..]));
}

#[test]
fn binary_ply_is_read_in_both_byte_orders() {
    for order in ["little", "big"] {
        let mut bytes = format!(
            "ply\nformat binary_{order}_endian 1.0\nelement vertex 3\nproperty float x\nproperty double y\nproperty short z\n\
             element face 1\nproperty list uchar int vertex_index\nend_header\n"
        )
        .into_bytes();
        let mut put = |little: &[u8]| {
            if order == "big" { bytes.extend(little.iter().rev()) } else { bytes.extend(little) }
        };
        for [x, y] in TRIANGLE {
            [&(x as f32).to_le_bytes()[..], &y.to_le_bytes(), &(-3_i16).to_le_bytes()]
                .into_iter()
                .for_each(&mut put);
        }
        put(&[3]);
        [2_i32, 1, 0].into_iter().for_each(|corner| put(&corner.to_le_bytes()));
        let model = read("a.ply", &bytes);
        assert_eq!((model.points(), &model.faces()[0]), (&TRIANGLE[..], &[2, 1, 0][..]));
        assert_eq!(model.table(Property::Height).unwrap().values(), [-3.0; 3]);
        assert!(
            try_read("a.ply", &bytes[..bytes.len() - 1])
                .unwrap_err()
                .to_string()
                .contains("face 0 of 1")
        );
    }
}

#[test]
fn triangles_files_find_their_companions() {
    let folder = tempfile::tempdir().unwrap();
    let open = |name: &str, text: &str| {
        std::fs::write(folder.path().join(name), text).unwrap();
        Document::open(folder.path().join(name), &ReadOptions::default())
            .map(|document| document.model().clone())
    };
    let poly = "0 2 0 0\n1 1\n1 3 1 -7\n1\n1 0.5 0.25\n2\n1 1 0 5\n2 2 0 6 0.5\n";
    assert!(open("a.poly", poly).unwrap_err().to_string().contains(".node file"));
    open("a.node", "3 2 1 1\n1 0 0 0.5 1\n2 4.5 0\n3 -2 1.25 1.5 2\n").unwrap();
    let model = open("a.poly", poly).unwrap();
    let tables: Vec<_> = model.tables().map(|(_, table)| table.values()).collect();
    let regions = [1.0, 0.0, 5.0, 5.0, 2.0, 0.0, 6.0, 0.5];
    assert_eq!(tables, [&[0.5, 0.0, 1.5][..], &[1.0, 0.0, 2.0], &[-7.0], &[0.5, 0.25], &regions]);
    assert_eq!(model.edges(), [[2, 0]]);
    assert_eq!(open("a.ele", "1 3 0\n1 2 3 1\n").unwrap().faces()[0], [1, 2, 0]);
}

#[test]
fn errors_give_the_file_the_line_and_the_cause() {
    let deep_json = r#"{"type":"Point","coordinates":"#.to_owned() + &"[".repeat(200);
    let deep_wkt = "GEOMETRYCOLLECTION(".repeat(200);
    for (name, text, line, cause) in [
        ("a.csv", "x,y\n1,2\n\n3,four\n", 4, "\"four\" is not a number"),
        ("a.csv", "x,y\n1,2\n3,\n", 3, "one coordinate"),
        ("a.csv", "x,y\n1,2\nNaN,2\n", 3, "out of range"),
        ("a.csv", "x,y,lon,lat\n1,2,3,4\n", 1, "x/y or lon/lat"),
        ("a.csv", "x\ty\n1,234\t5\n", 2, "ambiguous"),
        ("a.csv", "x;y\n1,5;2\n3.25;4\n", 3, "decimal comma"),
        ("a.csv", "name,x,y\nA,1,2\nB, 7,3,4\n", 3, "4 cells"),
        ("a.csv", "x,y,name\n1,2,\"A\n3,4,B\n", 2, "never closed"),
        ("a.csv", "1,5,5\n2,6,1\n3,0,4\n", 1, "id, x, y"),
        ("a.csv", "1,oops\n2,6\n3,0\n", 1, "not a number"),
        ("a.poly", "", 1, "empty"),
        ("a.poly", "99999999999 2 0 0\n0 1 1\n", 2, "ends after 1 of the 99999999999"),
        ("a.poly", "1 2 99999999999 0\n0 1 1\n", 1, "cannot fit"),
        ("a.poly", "2 2 0 0\n1 0 0\n2 1 1\n1 0\n1 0 2\n", 5, "vertex 0 is out of range"),
        ("a.node", "1 2 0 0\n0 1e300 0\n", 2, "2^201"),
        ("a.node", "1 2 0 0\n0 1 0\n1 2 0\n", 3, "more lines"),
        ("a.obj", "v 0 0 0\nf 1 2 9\nv 1 1 1\n", 2, "vertex 9 is out of range"),
        ("a.obj", "v 0 0 inf\n", 1, "finite"),
        ("a.off", "OFF\n1 1 0\n0 0 0\n3 0 0\n", 4, "end of the line"),
        ("a.json", "[[0, 0],\n[1]]", 2, "expected a position"),
        ("a.json", "{\"type\":\"Point\",\n\"coordinates\":[1e-200,0]\n}", 2, "out of range"),
        (
            "a.json",
            "{\"type\":\"Feature\",\n\"geometry\":{\"type\":\"Circle\"}}",
            2,
            "not a GeoJSON type",
        ),
        ("a.json", "[[0, 0],\n[1, NaN]]", 2, "found \"NaN\""),
        ("a.json", &deep_json, 1, "limit of 128"),
        ("a.wkt", &deep_wkt, 1, "limit of 128"),
        ("a.wkt", "POINT (0 0)\nLINESTRING (0 0, 1)", 2, "bad LINESTRING"),
    ] {
        let error = try_read(name, text).unwrap_err();
        assert_eq!((error.file(), error.line()), (Some(name), Some(line)), "{error}");
        assert!(error.to_string().contains(cause), "{error}");
    }
}
