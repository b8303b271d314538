use crate::{DELAUNAY, assert_says, barriers, read, written};
use proximity_io::proximity_constraints::Kind;
use proximity_io::{BarrierMap, Error, Format, GraphOptions, MeshOptions, PlaneGraph, Question};

fn projected(name: &str, text: &str) -> Result<PlaneGraph, Error> {
    PlaneGraph::new(read(name, text), None, &GraphOptions::default().project(true))
}

fn edges(sites: &str, question: Question) -> String {
    written(&projected("s.csv", &format!("lon,lat\n{sites}")).unwrap(), question, Format::Edges).0
}

#[test]
fn circles_stay_circles_and_there_is_no_seam() {
    let gabriel = Question::Build(Kind::Gabriel);
    // At 60° north the third site is 0.7 of a degree from the middle, and the others only 0.5.
    assert_eq!(edges("0,60\n2,60\n1,60.7\n", gabriel), "0 1\n0 2\n1 2\n");
    assert_eq!(edges("179,0\n-179,0\n178,0.1\n-178,0.1\n", gabriel), "0 1\n0 2\n1 3\n");
    assert_eq!(edges("0,89\n180,89\n55,90\n-180,89\n7,90\n", gabriel), "0 2\n1 2\n");
}

#[test]
fn lengths_are_metres_on_the_ellipsoid() {
    let sites = read("s.csv", "lon,lat\n0,0\n1,0\n0,-1\n0,60\n");
    let map = BarrierMap::new(sites, Vec::new(), &GraphOptions::default().project(true)).unwrap();
    let table =
        |within, nearest| barriers::text(&map.distances(within, nearest).unwrap(), Format::Csv);
    // A degree of the equator is a × π / 180, and the first degree of a meridian is shorter.
    let near = table(Some(111_319.5), None);
    assert!(near.contains("\n0,1,111319.49079") && near.contains("\n0,2,110574.38855"), "{near}");
    assert_eq!(
        [near, table(Some(111_319.4), None), table(None, Some(1))].map(|it| it.lines().count() - 1),
        [2, 1, 3]
    );
    assert_says(map.graph().notices(), "the scale of the projection varies by 7.");
}

#[test]
fn a_vertex_on_an_edge_stays_on_it() {
    for shapes in
        ["LINESTRING (0 60, 2 60), POINT (1 60)", "LINESTRING (179 60, -179 60), POINT (180 60)"]
    {
        let graph = projected("s.wkt", &format!("GEOMETRYCOLLECTION ({shapes})")).unwrap();
        assert_eq!(written(&graph, Question::Convert, Format::Edges).0, "0 2\n1 2\n");
    }
    // So two polygons that meet in a T leave no sliver between them.
    let graph =
        projected("s.wkt", "POLYGON ((0 60, 2 60, 1 59))\nPOLYGON ((0 60, 1 60, 1 61))").unwrap();
    let mesh = graph.mesh(&MeshOptions::default(), |_| ()).unwrap();
    assert_eq!((mesh.vertex_count(), mesh.triangle_count()), (5, 3));
}

#[test]
fn given_vertices_keep_their_coordinates_and_added_ones_come_back() {
    let graph =
        projected("s.wkt", "MULTILINESTRING ((189.1 -1, 190.9 1), (189.1 1, 190.9 -1))").unwrap();
    let model = read("s.obj", written(&graph, DELAUNAY, Format::Obj).0);
    let [first, .., [x, y]] = *model.model().points() else { panic!("there are five") };
    assert!(first == [189.1, -1.0] && (x - 190.0).abs() < 1e-12 && y.abs() < 1e-12, "{x} {y}");

    let square = "4 2 0 0\n0 10 50\n1 11 50\n2 11 51\n3 10 51\n4 0\n0 0 1\n1 1 2\n2 2 3\n3 3 0\n0\n1\n0 10.5 50.5 7 1e8\n";
    let graph = projected("s.poly", square).unwrap();
    let mesh = graph.mesh(&MeshOptions::default().min_angle(Some(25.0)), |_| ()).unwrap();
    assert!(
        (7.88e9..7.90e9).contains(&mesh.area()) && (79..200).contains(&mesh.triangle_count()),
        "{mesh}"
    );
}

#[test]
fn only_degrees_within_a_hemisphere_are_projected() {
    let refusal = |text| projected("s.csv", text).unwrap_err().to_string();
    assert!(refusal("x,y\n10,91\n").contains("(10.0, 91.0) is out of their range"));
    assert!(
        refusal("easting,northing\n10,20\n").contains("only longitude and latitude in degrees")
    );
    assert!(refusal("lon,lat\n0,-10\n120,-10\n-120,-10\n0,80\n").contains("no hemisphere"));
    assert!(projected("s.csv", "lon,lat\n0,0\n90,0\n180,0\n-90,0\n0,80\n").is_ok());
}

#[test]
fn the_plane_does_not_depend_on_the_order() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let mut rows =
        Vec::from_iter((0..64).map(|i| format!("{i},{},{}\n", i % 8 * 5, 30 + i / 8 * 5)));
    let mut links = || {
        rng.shuffle(&mut rows);
        let table = written(
            &projected("s.csv", &format!("id,lon,lat\n{}", rows.concat())).unwrap(),
            DELAUNAY,
            Format::Csv,
        )
        .0;
        let pairs = table.lines().map(|row| {
            std::collections::BTreeSet::from_iter(row.split(',').take(3).map(String::from))
        });
        std::collections::BTreeSet::from_iter(pairs)
    };
    assert_eq!(links(), links());
}

#[test]
fn a_cut_at_the_antimeridian_and_a_lone_point_are_no_barriers() {
    let sites = read("s.csv", "lon,lat\n179.5,0.5\n-179.5,0.5\n-178,0.5\n");
    let island = "POLYGON ((179 0, 180 0, 180 1, 179 1))\nPOLYGON ((-179 0, -180 0, -180 0.2, -180 0.9999999, -179 1))\nPOINT (0 0)";
    let map =
        BarrierMap::new(sites, vec![read("i.wkt", island)], &GraphOptions::default().project(true))
            .unwrap();
    assert_eq!(barriers::text(&map.distances(None, None).unwrap(), Format::Edges), "0 1\n");
}

#[test]
fn seeds_that_are_written_can_be_read_and_long_edges_get_a_notice() {
    for outline in ["179 60, -179 60, -179 61, 179 61", "0 60, 10 60, 10 60.05, 0 60.05"] {
        let graph = projected("s.wkt", &format!("POLYGON EMPTY\nPOLYGON (({outline}))")).unwrap();
        assert_eq!(
            graph.notices().iter().any(|it| it.contains("may change sides")),
            outline.starts_with('0')
        );
        let [mut poly, mut table] = [Vec::new(), Vec::new()];
        graph
            .mesh(&MeshOptions::default(), |_| ())
            .unwrap()
            .write(Format::Poly, &mut poly)
            .unwrap();
        let again = projected("s.poly", str::from_utf8(&poly).unwrap()).unwrap();
        again
            .mesh(&MeshOptions::default(), |_| ())
            .unwrap()
            .write(Format::Csv, &mut table)
            .unwrap();
        assert_eq!(
            String::from_utf8(table).unwrap().lines().filter(|row| row.starts_with("2,")).count(),
            2
        );
    }
}

#[test]
fn edges_that_are_split_and_enclose_nothing_are_meshed_in_their_hull() {
    let lines = super::read("a.wkt", "MULTILINESTRING ((0 2, 3 2), (2 2, 2 3))");
    let graph = PlaneGraph::new(lines, None, &GraphOptions::default().project(true)).unwrap();
    let mesh = graph.mesh(&proximity_io::MeshOptions::default(), |_| ()).unwrap();
    super::assert_says(mesh.notices(), "fills the convex hull");
    assert_eq!(mesh.vertex_count(), 4);
}
