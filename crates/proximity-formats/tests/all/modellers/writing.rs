//! From one format to another.

use super::{FORMATS, column, generate, read, write};
use fastrand::Rng;
use proximity_formats::Format;
use proximity_formats::proximity_model::{Faces, Model, Property, Table, undirected};

fn area(model: &Model) -> f64 {
    model.faces().iter().map(|face| Faces::twice_area(face, |it| model.points()[it]) / 2.0).sum()
}

fn text(model: &Model, format: Format) -> (String, Vec<String>) {
    let (bytes, notices) = write(model, format);
    (String::from_utf8(bytes).unwrap(), notices)
}

#[test]
fn heights_materials_and_boundaries_carry_over() {
    for seed in 0..160 {
        let [from, to] = [seed % 4, seed / 4 % 4].map(|it| FORMATS[it as usize]);
        let source = read(generate::file(&mut Rng::with_seed(seed), from).0, from).unwrap();
        let copy = read(write(source.model(), to).0, to).unwrap();
        let (source, copy) = (source.model(), copy.model());
        assert_eq!(
            (copy.points(), column(copy, Property::Height)),
            (source.points(), column(source, Property::Height))
        );
        assert!((area(copy) - area(source)).abs() < 1e-12, "seed {seed}");
        // The boundary has one marker, and no other edge has that.
        let markers = column(copy, Property::EdgeMarker);
        let tagged =
            copy.edges().iter().zip(markers).filter(|it| *it.1 == markers[0]).map(|it| *it.0);
        assert_eq!(Vec::from_iter(tagged), source.edges(), "seed {seed}");
        if [from, to].iter().all(|it| matches!(it, Format::Gmsh | Format::Sms)) {
            assert_eq!((markers[0], copy.faces()), (7.0, source.faces()));
            assert_eq!(
                column(copy, Property::FaceAttributes),
                column(source, Property::FaceAttributes)
            );
        }
    }
}

/// A square frame of four quadrilaterals, each clockwise.
fn frame() -> Model {
    let ring = |low: f64, high: f64| [[low, low], [high, low], [high, high], [low, high]];
    let mut model = Model::new([ring(0.0, 3.0), ring(1.0, 2.0)].concat());
    model
        .set_faces((0..4).map(|it| [it, 4 + it, 4 + (it + 1) % 4, (it + 1) % 4]).collect())
        .unwrap();
    model.set_table(Property::Height, Table::column(vec![-2.0; 8])).unwrap();
    model
}

#[test]
fn a_grid_lists_its_outline_with_the_water_on_the_left() {
    let lists = |text: &str| {
        let lines = text.lines().skip_while(|line| !line.contains("land boundary 1"));
        Vec::from_iter(lines.map(|line| line.split(" = ").next().unwrap())).join(", ")
    };
    let (grid, notices) = text(&frame(), Format::Adcirc);
    assert!(grid.starts_with("grid\n8 8\n1 0 0 2\n"), "{grid}");
    assert_eq!(lists(&grid), "5 0, 1, 2, 3, 4, 1, 5 1, 5, 8, 7, 6, 5");
    assert_eq!(notices, ["turned 4 faces counter-clockwise", "split 4 faces into triangles"]);
    assert_eq!(area(read(grid, Format::Adcirc).unwrap().model()), 8.0);

    let grid = text(&frame(), Format::Schism).0;
    assert_eq!(lists(&grid), "3 0, 1, 2, 3, 3 0, 3, 4, 1, 4 1, 5, 8, 7, 6");
    assert_eq!(read(grid, Format::Schism).unwrap().model().edges().len(), 8);
}

#[test]
fn the_kinds_of_boundary_survive_a_trip_through_names() {
    let grid = "\n1 3\n1 0 0 1\n2 1 0 1\n3 0 1 1\n1 3 1 2 3\n1\n2\n2\n2\n3\n1\n3\n3 22\n3\n1\n2\n";
    for between in [Format::Gmsh, Format::Sms] {
        let there = write(read(grid, Format::Adcirc).unwrap().model(), between).0;
        let back = text(read(there, between).unwrap().model(), Format::Adcirc).0;
        assert!(back.contains("open boundary 1\n2\n3\n") && back.contains("3 22 = "), "{back}");
    }
}

#[test]
fn a_concave_face_is_split_inside_itself() {
    let mut model = Model::new(vec![
        [0.0, 0.0],
        [2.0, 1.0],
        [4.0, 0.0],
        [4.0, 2.0],
        [4.0, 4.0],
        [2.0, 2.0],
        [0.0, 4.0],
    ]);
    model.set_faces([[0, 1, 2, 3, 4, 5, 6]].into_iter().collect()).unwrap();
    for format in FORMATS {
        let copy = read(write(&model, format).0, format).unwrap();
        let faces = copy.model().faces();
        assert!(
            faces.len() == 5
                && faces.iter().all(|it| Faces::twice_area(it, |it| model.points()[it]) > 0.0)
        );
        assert_eq!(Vec::from_iter(faces.outline().into_iter().map(undirected)).len(), 7);
    }
}

#[test]
fn materials_that_cannot_be_tags_are_numbered_and_named() {
    let mut model = frame();
    model.set_table(Property::FaceAttributes, Table::column(vec![0.5, -1.0, 0.5, 3.0])).unwrap();
    let (mesh, notices) = text(&model, Format::Gmsh);
    assert!(
        mesh.contains("2 1 \"-1.0\"\n2 2 \"0.5\"") && notices[0].contains("numbered from 1"),
        "{mesh}"
    );
    assert_eq!(
        column(read(mesh, Format::Gmsh).unwrap().model(), Property::FaceAttributes),
        [2.0, 1.0, 2.0, 3.0]
    );
}

#[test]
fn a_physical_name_is_not_put_on_an_elementary_tag() {
    let text_with = |physical: usize| {
        let head = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n1 2 \"OpenSea\"\n$EndPhysicalNames\n";
        let nodes = "$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n$EndNodes\n";
        let mesh = format!(
            "{head}{nodes}$Elements\n2\n1 1 2 {physical} 2 1 2\n2 2 0 1 2 3\n$EndElements\n"
        );
        text(read(mesh, Format::Gmsh).unwrap().model(), Format::Adcirc).0
    };
    assert!(
        text_with(2).contains("1 = Number of open") && text_with(0).contains("0 = Number of open")
    );
}

#[test]
fn a_grids_own_open_boundary_keeps_its_direction() {
    let grid = "\n1 3\n1 0 0 1\n2 1 0 1\n3 0 1 1\n1 3 1 2 3\n1\n3\n3\n3\n2\n1\n0\n0\n";
    let copy = text(read(grid, Format::Adcirc).unwrap().model(), Format::Schism).0;
    assert!(copy.contains("open boundary 1\n3\n2\n1\n"), "{copy}");
}
