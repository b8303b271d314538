//! Barriers that are solid, targets, and the whole globe.

use crate::barriers::text;
use crate::{assert_says, read};
use proximity_io::proximity_constraints::Kind;
use proximity_io::{BarrierMap, Error, ErrorKind, Format, GraphOptions, NoticeKind, Stay};

const ISLAND: &str = "POLYGON ((0 0, 4 0, 4 3, 0 3))";
/// The metres in a degree of the equator.
const DEGREE: f64 = 111_319.490_793_273_57;

fn at_sea() -> GraphOptions {
    GraphOptions::default().stay(Some(Stay::Outside))
}

fn map(sites: &str, land: &str, options: &GraphOptions) -> Result<BarrierMap, Error> {
    BarrierMap::new(read("s.csv", sites), vec![read("land.wkt", land)], options)
}

fn matrix(map: &BarrierMap) -> String {
    let mut bytes = Vec::new();
    map.write_matrix(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn ports_that_were_snapped_to_the_shore_get_a_notice_or_go_round() {
    // Rounding puts a third of the way along a slanted side on neither side for sure.
    let (land, ports) =
        ("POLYGON ((0 0, 9 0, 3 7))", "x,y\n1,2.3333333333333335\n7,2.333333333333333\n");
    let loose = map(ports, land, &GraphOptions::default()).unwrap();
    assert_eq!(loose.findings()[0].kind(), NoticeKind::Shore);
    assert_says(&[loose.findings()[0].to_string()], "2 on a side");
    let length = |stay| {
        map(ports, land, &GraphOptions::default().stay(Some(stay))).unwrap().distances_from(0)[1]
    };
    let round = (58_f64.sqrt() + 85_f64.sqrt()) * 2.0 / 3.0;
    assert!(
        (length(Stay::Outside) - round).abs() < 1e-12 && (length(Stay::Inside) - 6.0).abs() < 1e-12
    );
}

#[test]
fn a_site_inland_moves_or_is_refused_with_the_distance_that_would_do() {
    let sites = "id,x,y\nquay,3.5,1\nhill,1,1.5\nbuoy,9,1\n";
    let error = map(sites, ISLAND, &at_sea().max_move(0.4)).unwrap_err();
    assert_eq!((error.kind(), error.file()), (ErrorKind::WrongSide, Some("s.csv")));
    assert_says(&[error.to_string()], "2 sites are inside the polygons: quay, hill");
    assert_says(&[error.to_string()], "--max-move of 1 would do");
    let moved = map(sites, ISLAND, &at_sea().max_move(1.0)).unwrap();
    assert_says(
        &moved.notices(),
        "moved 2 sites to the nearest allowed point; the farthest move is 1, of site hill",
    );
    assert_eq!(moved.distances_from(0), [0.0, 6.5, 5.0]);

    let error = map(sites, "LINESTRING (0 0, 4 0, 4 3, 0 0)", &at_sea()).unwrap_err();
    assert_eq!((error.kind(), error.file()), (ErrorKind::Choice, Some("land.wkt")));
}

#[test]
fn staying_inside_keeps_to_the_union_where_only_lines_block() {
    let lakes = "POLYGON ((0 0, 4 0, 4 4, 0 4)) POLYGON ((4 0, 8 0, 8 4, 4 4))";
    let length = |land: &str| {
        let options = GraphOptions::default().stay(Some(Stay::Inside));
        map("x,y\n0,0\n8,0\n", land, &options).unwrap().distances_from(0)[1]
    };
    assert_eq!([length(lakes), length(&format!("{lakes} LINESTRING (4 -1, 4 3)"))], [8.0, 10.0]);
}

#[test]
fn the_stranded_sites_are_blamed_though_they_are_the_more() {
    let sites = "id,x,y\na,1,1\nb,2,1\nc,3,1\nship,9,9\nboat,8,8\n";
    assert_says(
        &map(sites, ISLAND, &GraphOptions::default()).unwrap().notices(),
        "cut off a, b, c",
    );
}

#[test]
fn each_site_is_measured_to_each_target() {
    let with = |targets: &str| {
        let (sites, land) = (read("s.csv", "id,x,y\nwest,0,1\neast,5,1\n"), read("l.wkt", ISLAND));
        BarrierMap::with_targets(sites, vec![land], read("t.csv", targets), &at_sea())
    };
    let map = with("id,x,y\np,4,1\nlost,,\n=q,-2,1\nr,0,3\n").unwrap();
    assert!(matrix(&map).starts_with("site,p,'=q,r\nwest,6,2,2\neast,1,"), "{}", matrix(&map));
    let edges = |within, nearest| text(&map.distances(within, nearest).unwrap(), Format::Edges);
    assert_eq!([edges(None, Some(1)), edges(Some(2.0), None)], ["0 2\n1 0\n", "0 2\n0 3\n1 0\n"]);
    let all = map.distances(None, None).unwrap();
    assert_eq!((all.count(), text(&all, Format::Csv).lines().nth(1)), (6, Some("west,p,6,4")));
    for format in Format::all().filter(|&it| it.is_writable() && it != Format::Ele) {
        assert_eq!(all.write(format, Vec::new()).is_ok(), format != Format::Gal, "{format}");
    }
    assert!(map.links(Kind::Gabriel).is_err());
    assert_eq!(with("x,y\n2,1\n").unwrap_err().file(), Some("t.csv"));
}

#[test]
fn a_matrix_that_is_found_at_once_has_the_rows_of_each_site() {
    let places = (0..150).map(|at| format!("{},{}\n", at * 7 % 13 - 4, at * 5 % 11 - 4));
    let map = map(&format!("x,y\n{}", String::from_iter(places)), ISLAND, &GraphOptions::default())
        .unwrap();
    let rows = map.matrix_rows();
    assert!((0..150).all(|site| rows.get(&map, site) == map.distances_from(site)));
}

#[test]
fn the_cut_of_a_map_is_no_coast_and_no_channel() {
    // One land lies across 180°, and another holds the south pole.
    let halves = "POLYGON ((170 -10, 179.999 -10, 179.999 10, 170 10)) POLYGON ((-180 -10, -170 -10, -170 10, -180 10))";
    let cap = "POLYGON ((-180 -70, -90 -70, 0 -70, 90 -70, 180 -70, 180 -90, -180 -90))";
    let sites = "lon,lat\n180,20\n180,-20\n0,-60\n180,-60\n179,0\n";
    let sea =
        map(sites, &format!("{halves} {cap}"), &at_sea().project(true).max_move(f64::INFINITY))
            .unwrap();
    assert!((44.0..49.0).contains(&(sea.distances_from(0)[1] / DEGREE)));
    assert!((68.0..73.0).contains(&(sea.distances_from(2)[3] / DEGREE)));
    assert_says(
        &sea.notices(),
        "moved 1 site to the nearest allowed point; the farthest move is 1002000 m",
    );
}

#[test]
fn data_that_no_hemisphere_holds_is_on_the_sphere_and_its_paths_are_cut_at_180() {
    let sites = "lon,lat\n170,0\n-170,0\n60,0\n-60,0\n0,89\n0,-89\n";
    let map = map(sites, "LINESTRING (0 -5, 0 5)", &GraphOptions::default().project(true)).unwrap();
    assert!((map.distances_from(0)[1] / DEGREE - 20.0).abs() < 1e-9);
    assert!(map.distances_from(2)[3] / DEGREE > 120.1);
    let features = text(&map.distances(Some(21.0 * DEGREE), None).unwrap(), Format::GeoJson);
    assert!(features.contains("[180,0]],[[-180,0]"), "{features}");
    for format in [Format::Svg, Format::Html] {
        assert!(!text(&map.links(Kind::Gabriel).unwrap(), format).contains("NaN"));
    }
}

#[test]
fn an_ocean_keeps_its_inside_and_its_islands_whatever_corners_it_has_at_the_cut() {
    let (sites, island) = ("lon,lat\n-35,25\n-5,25\n", "(-30 10, -10 10, -10 40, -30 40)");
    let length = |polygon: &str, stay| {
        let options = GraphOptions::default().project(true).stay(Some(stay));
        map(sites, &format!("POLYGON ({polygon})"), &options).unwrap().distances_from(0)[1]
    };
    for outline in [
        "-180 -90, 180 -90, 180 90, -180 90",
        "-180 -90, 180 -90, 180 0, 180 90, -180 90, -180 30",
        "-180 -60, -60 -60, 60 -60, 180 -59.999999, 180 90, -180 90",
        "-180 0, 180 0, 180 80, -180 80",
    ] {
        let inside = length(&format!("({outline}), {island}"), Stay::Inside);
        assert_eq!(inside, length(island, Stay::Outside), "{outline}");
    }
}

#[test]
fn a_box_or_a_line_right_across_the_map_follows_its_parallel() {
    let (sites, options) = ("lon,lat\n0,60\n180,60\n", at_sea().project(true));
    let degrees = |ice: &str| {
        map(sites, &format!("{ISLAND} {ice}"), &options).unwrap().distances_from(0)[1] / DEGREE
    };
    assert!(degrees("") < 60.2);
    for ice in ["POLYGON ((-180 66, 180 66, 180 90, -180 90))", "LINESTRING (-180 66, 180 66)"] {
        // Two tangents of 18.56° and 41.06° along the parallel, where a degree is 0.2% longer.
        assert!((78.3..78.4).contains(&degrees(ice)), "{}", degrees(ice));
    }
}

#[test]
fn an_edge_that_spans_over_half_the_map_gets_a_notice() {
    let (sites, land) =
        ("lon,lat\n0,60\n20,60\n", "POLYGON ((-100 -30, 100 -30, 100 30, -100 30))");
    let wide = map(sites, land, &at_sea().project(true)).unwrap();
    assert_says(&wide.notices(), "from (-100.0, -30.0) to (100.0, -30.0) goes the short way");
}

#[test]
fn longitudes_over_180_are_cut_at_180_too() {
    let map = map("lon,lat\n170,0\n190,0\n", ISLAND, &at_sea().project(true)).unwrap();
    let features = text(&map.distances(None, None).unwrap(), Format::GeoJson);
    assert!(
        features.contains("[180,0]],[[-180,0]") && features.contains("[-170,0]]]"),
        "{features}"
    );
}
