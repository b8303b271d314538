//! The modellers' formats in jobs.

use super::{assert_says, graph, read, written};
use proximity_io::proximity_model::Property;
use proximity_io::{Format, MeshOptions, Question};

const CHANNEL: &str = include_str!("../fixtures/channel.2dm");
const HARBOUR: &str = include_str!("../fixtures/harbour.14");
const SQUARE: &str = include_str!("../fixtures/square-4.msh");

fn meshed(name: &str, text: &str, format: Format) -> String {
    let (graph, mut bytes) = (graph(name, text), Vec::new());
    let mesh = graph.mesh(&MeshOptions::default().max_area(Some(0.1)), |_| ()).unwrap();
    mesh.write(format, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn a_higher_order_element_is_its_corners_and_the_vertices_keep_their_numbers() {
    let text =
        CHANNEL.replace("ND 9 4.0 2.0 2.5\n", "").replace("ND 1 ", "ND 9 4.0 2.0 2.5\nND 1 ");
    let channel = graph("a.2dm", &text);
    assert_eq!(
        written(&channel, Question::Convert, Format::Edges).0,
        "1 2\n1 4\n2 3\n2 5\n3 4\n3 5\n"
    );
    assert!(channel.notices().is_empty(), "{:?}", channel.notices());
    let (mesh, notices) = written(&channel, Question::Convert, Format::Gmsh);
    assert!(mesh.contains("1 8 \"left bank\"") && mesh.contains("\n5 2 2 2 2 2 5 3\n"), "{mesh}");
    assert_says(&notices, "the nodes between corners");
}

#[test]
fn a_conversion_that_changes_nothing_keeps_everything() {
    let harbour = graph("fort.14", HARBOUR);
    let (text, notices) = written(&harbour, Question::Convert, Format::Adcirc);
    assert!(
        text.ends_with("2 24 ! a weir\n6 3 1.500 1.000 1.000\n5 2 1.750 1.000 1.000\n")
            && notices.is_empty()
    );
    let (text, notices) = written(&harbour, Question::Convert, Format::Obj);
    assert!(text.starts_with("v 0 0 -2.5\n"), "{text}");
    assert_says(&notices, "no place for the tagged boundaries");
    assert_says(&notices, "the heights and coefficients of weirs");
}

#[test]
fn a_finer_mesh_keeps_its_version_materials_and_tags_and_gains_the_rest_of_its_outline() {
    let text = meshed("a.msh", SQUARE, Format::Gmsh);
    assert!(text.starts_with("$MeshFormat\n4.1 "));
    let document = read("b.msh", text);
    let (model, mut lengths) = (document.model(), [0.0; 2]);
    assert!(
        model.faces().len() >= 10
            && model.table(Property::FaceAttributes).unwrap().values().iter().all(|&it| it == 3.0)
    );
    for (ends, marker) in
        model.edges().iter().zip(model.table(Property::EdgeMarker).unwrap().values())
    {
        let [a, b] = ends.map(|end| model.points()[end]);
        lengths[*marker as usize - 7] += (a[0] - b[0]).abs() + (a[1] - b[1]).abs();
    }
    assert_eq!(lengths, [1.0, 3.0]);
}

#[test]
fn a_mesh_has_its_outside_and_its_islands_apart() {
    let lake = "POLYGON ((0 0, 3 0, 3 3, 0 3), (1 1, 2 1, 2 2, 1 2))";
    let grid = meshed("lake.wkt", lake, Format::Adcirc);
    let kinds = grid
        .lines()
        .filter(|line| line.contains("for land"))
        .filter_map(|line| line.split(' ').nth(1));
    assert_eq!(Vec::from_iter(kinds), ["0", "1"]);
    for format in [Format::Gmsh, Format::Sms] {
        let document = read(&format!("b.{format}"), meshed("lake.wkt", lake, format));
        let model = document.model();
        assert_eq!(model.edges().len(), model.faces().outline().len());
        for (ends, &marker) in
            model.edges().iter().zip(model.table(Property::EdgeMarker).unwrap().values())
        {
            let is_outside = model.points()[ends[0]].iter().any(|c| c % 3.0 == 0.0);
            assert_eq!(marker, if is_outside { 1.0 } else { 2.0 });
        }
    }
}

#[test]
fn the_materials_of_an_obj_carry_over() {
    let text = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nusemtl sand\nf 1 2 3\nusemtl mud\nf 1 3 4\n";
    let cards = written(&graph("a.obj", text), Question::Convert, Format::Sms).0;
    assert!(cards.contains("E3T 1 1 2 3 1\nE3T 2 1 3 4 2\n"), "{cards}");
}
