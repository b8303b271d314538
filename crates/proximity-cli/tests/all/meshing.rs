//! `--snap`, and the flags of graded meshes. `cargo xtask check` has their promises, on seeded shapes.

use crate::command::Folder;
use serde_json::Value;

const BAY: &str = "POLYGON ((0 0, 100 0, 100 60, 0 60), (40 20, 60 20, 50 40))";
/// The height is −x − y / 10 between the centres of the cells.
const BED: &str = "ncols 2\nnrows 2\nxllcenter 0\nyllcenter 0\ncellsize 100\n-10 -110\n0 -100\n";

fn bay() -> Folder {
    let folder = Folder::new();
    folder.write("bay.wkt", BAY);
    folder.write("bed.asc", BED);
    folder
}

/// The figures of a job, and its notices.
#[track_caller]
fn stats(folder: &Folder, words: &str) -> (Value, String) {
    let notices = folder.run(&format!("{words} --stats s.json"), 0).1;
    (serde_json::from_str(&folder.read("s.json")).unwrap(), notices)
}

/// The x, y and depth of each node of a `fort.14`, and the nodes of each of its open boundaries.
fn grid(text: &str) -> (Vec<[f64; 3]>, Vec<Vec<[f64; 3]>>) {
    let lines = Vec::from_iter(
        text.lines()
            .map(|it| Vec::from_iter(it.split(' ').map_while(|word| word.parse::<f64>().ok()))),
    );
    let (elements, count) = (lines[1][0] as usize, lines[1][1] as usize);
    let nodes = Vec::from_iter(lines[2..2 + count].iter().map(|it| [it[1], it[2], it[3]]));
    let mut rest = lines[2 + count + elements..].iter().map(|it| it[0] as usize);
    let (lists, _) = (rest.next().unwrap(), rest.next());
    let list =
        |_| Vec::from_iter((0..rest.next().unwrap()).map(|_| nodes[rest.next().unwrap() - 1]));
    let open = (0..lists).map(list).collect();
    (nodes, open)
}

#[test]
fn a_tide_grid_has_its_depths_and_its_open_boundary() {
    let folder = bay();
    // One line is cut from the outline, and one is drawn by hand.
    for line in ["LINESTRING (0 10, 0 60, 30 60)", "LINESTRING (-1 10, -0.5 61, 30 60.4)"] {
        folder.write("mouth.wkt", line);
        let words = "mesh bay.wkt --size 8 --outline-size 2 --resample --elevation bed.asc --open mouth.wkt --renumber -o fort.14";
        let (figures, notices) = stats(&folder, words);
        assert!(
            notices.lines().all(|it| it.contains("redrew"))
                && figures["mean_quality"].as_f64() > Some(0.96),
            "{notices}"
        );
        let (nodes, open) = grid(&folder.read("fort.14"));
        assert!(nodes.iter().all(|[x, y, depth]| (x + y / 10.0 - depth).abs() < 1e-9));
        let ends = [open[0][0], open[0][open[0].len() - 1]].map(|[x, y, _]| [x.round(), y.round()]);
        assert_eq!((open.len(), ends), (1, [[30.0, 60.0], [0.0, 10.0]]));
        assert!(
            (14..26).contains(&open[0].len()),
            "the open part does not ask for the outline's size"
        );
    }
    let notices = folder.run("mesh bay.wkt --size 8 -o fort.14", 0).1;
    assert!(
        notices.contains("no depths; --elevation") && notices.contains("no open boundary; --open")
    );
}

#[test]
fn the_first_elevation_that_has_a_value_wins_and_the_rest_take_the_nearest() {
    let folder = bay();
    folder.write("survey.csv", "x,y,depth\n-1,-1,7\n30,-1,7\n30,70,7\n-1,70,7\n");
    folder.run("mesh bay.wkt --size 8 --elevation survey.csv --elevation bed.asc -o a.14", 0);
    let is_right = |&[x, y, depth]: &[f64; 3]| {
        (depth - if x <= 30.0 { 7.0 } else { x + y / 10.0 }).abs() < 1e-9
    };
    assert!(grid(&folder.read("a.14")).0.iter().all(is_right));
    let both = folder.run("mesh bay.wkt --elevation survey.csv --elevation bed.asc --to obj", 0).0;
    assert!(both.contains("v 0 0 -7\nv 100 0 -100\n"), "{both}");
    let notices = folder.run("mesh bay.wkt --elevation survey.csv -o a.14", 0).1;
    assert!(notices.contains("no height under 5 vertices"), "{notices}");
    assert!(grid(&folder.read("a.14")).0.iter().all(|it| it[2] == 7.0));
}

#[test]
fn a_file_a_field_and_a_raster_ask_for_sizes_alike() {
    let folder = bay();
    let patch = r#"{"type":"Polygon","coordinates":[[[0,0],[30,0],[30,30],[0,30],[0,0]]]}"#;
    folder.write(
        "patch.geojson",
        format!(r#"{{"type":"Feature","properties":{{"h":1}},"geometry":{patch}}}"#),
    );
    folder.write("patch.asc", "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 30\n1 -9999\n");
    for source in [
        "--size-at patch.geojson=1",
        "--size-raster patch.asc",
        "--walls patch.geojson --size-field h",
    ] {
        folder.run(&format!("mesh bay.wkt --size 10 {source} -o a.14"), 0);
        let nodes = grid(&folder.read("a.14")).0;
        let count = |west: f64| {
            nodes
                .iter()
                .filter(|[x, y, _]| (west..west + 20.0).contains(x) && (5.0..25.0).contains(y))
                .count()
        };
        // A lattice of unit triangles has 462 vertices in such a square.
        assert!((430..500).contains(&count(5.0)) && count(75.0) < 12, "{source}");
    }
}

#[test]
fn bad_sizes_and_rasters_are_refused_and_leave_no_output() {
    let folder = bay();
    folder.write("cut.asc", &BED[..BED.len() - 6]);
    folder.write("far.asc", BED.replace("xllcenter 0", "xllcenter 9000"));
    folder.write("far.wkt", "LINESTRING (900 0, 900 9)");
    folder.write("grouped.csv", "x;y;h\n5;5;1,500\n");
    folder.write("zero.csv", "x,y,h\n5,5,0\n");
    for (flags, status, cause) in [
        ("--elevation cut.asc", 1, "cut short"),
        ("--elevation far.asc", 1, "misses the mesh"),
        ("--size-raster far.asc", 1, "misses the mesh"),
        ("--size-raster bed.asc", 1, "must be above 0"),
        ("--size 0", 2, "above 0"),
        ("--size-at far.wkt=-1", 2, "above 0"),
        ("--size-field h", 1, "no feature has"),
        ("--size-field h --walls zero.csv", 1, "above 0"),
        ("--size-field h --walls grouped.csv", 1, "decimals or thousands"),
        ("--size 1e-9", 1, "limit"),
        ("--outline-size 1e-9 --resample", 1, "limit"),
        ("--open far.wkt", 1, "runs along the outline"),
        ("--resample", 2, "--size"),
        ("--repair", 1, "no faces"),
        ("--snap 0", 2, "above 0"),
        ("--snap 999", 1, "--snap has left"),
    ] {
        let error = folder.run(&format!("mesh bay.wkt {flags} -o a.14"), status).1;
        assert!(error.contains(cause) && !folder.has("a.14"), "{flags}: {error}");
    }
    folder.run("mesh bay.wkt --elevation bed.asc -o bed.asc --to 14", 1);
    assert_eq!(folder.read("bed.asc"), BED);
}

#[test]
fn a_narrow_gap_is_told_with_a_tolerance_that_closes_it() {
    let folder = Folder::new();
    folder.write("crack.wkt", "POLYGON ((0 0, 1 0, 1 1, 0 1)) POLYGON ((1.00000001 0.25, 2 0.25, 2 0.75, 1.00000001 0.75))");
    folder.write(
        "overlap.wkt",
        "POLYGON ((0 0, 1 0, 1 1, 0 1)) POLYGON ((0.99999997 0, 2 0, 2 1, 0.99999997 1))",
    );
    for (file, status, edges) in [("crack.wkt", 0, 9), ("overlap.wkt", 1, 7)] {
        let told = folder.run(&format!("mesh {file} --min-angle 25"), status).1;
        assert!(told.lines().last().unwrap().ends_with("--snap 1e-7 would close it"), "{told}");
        let (figures, notices) = stats(&folder, &format!("mesh {file} --min-angle 25 --snap 1e-7"));
        assert!(figures["edges"] == edges && figures["triangles"].as_u64() < Some(30), "{figures}");
        assert!(notices.contains("farthest") && !notices.contains("would close"), "{notices}");
    }
    folder.write("dense.wkt", "POLYGON ((0 0, 1e-9 0, 2e-9 1e-10, 1 0, 1 1))");
    assert_eq!(folder.run("mesh dense.wkt", 0).1, "", "neighbours along a line have no gap");
}

#[test]
fn a_point_that_stays_keeps_its_number_and_its_height() {
    let folder = Folder::new();
    folder.write("sites.csv", "x,y,z\n0.01,0,5\n9,0,1\n0,9,2\n0,0,7\n");
    assert_eq!(folder.run("build sites.csv --snap 0.1 --to edges", 0).0, "1 2\n1 3\n2 3\n");
    assert!(
        folder.run("convert sites.csv --snap 0.1 --to obj", 0).0.ends_with("v 0 9 2\nv 0 0 7\n")
    );
    folder.write("fence.wkt", "LINESTRING (4 -99, 4 0.99) LINESTRING (4 1.01, 4 99)");
    folder.write("pair.csv", "x,y\n0,1\n8,1\n");
    let links =
        |snap| folder.run(&format!("build pair.csv --barriers fence.wkt --to csv{snap}"), 0).0;
    assert!(links("").contains("0,1,8,8") && links(" --snap 0.1").contains("0,1,196."));
}

#[test]
fn a_hole_keeps_its_seed_when_its_side_moves_past() {
    let folder = Folder::new();
    let points = "0 0 0\n1 30 0\n2 30 30\n3 0 30\n4 10 10\n5 20 10\n6 20 20\n7 10 20\n8 15 10.4";
    let edges = "0 0 1\n1 1 2\n2 2 3\n3 3 0\n4 4 5\n5 5 6\n6 6 7\n7 7 4";
    folder.write("yard.poly", format!("9 2 0 0\n{points}\n8 0\n{edges}\n1\n0 15 10.1\n"));
    assert!(folder.run("mesh yard.poly --snap 1", 0).0.ends_with("area 802\n"));
    folder.run("convert yard.poly --snap 1 -o snapped.poly", 0);
    assert!(folder.run("mesh snapped.poly", 0).0.ends_with("area 802\n"));
}

#[test]
fn the_hull_and_a_repair_are_named_where_they_would_help() {
    let folder = bay();
    folder.write("spots.csv", "x,y\n-50,-50\n150,-50\n150,150\n-50,150\n");
    assert!(folder.run("mesh spots.csv --walls bay.wkt", 0).1.contains("--inside hull"));
    assert!(
        folder.run("mesh spots.csv --walls bay.wkt --inside hull", 0).0.ends_with("area 40000\n")
    );

    folder.write("mouth.wkt", "LINESTRING (0 0, 0 60)");
    folder.run(
        "mesh bay.wkt --min-angle 15 --max-area 20 --elevation bed.asc --open mouth.wkt -o old.14",
        0,
    );
    let (grown, notices) = stats(&folder, "mesh old.14 --min-angle 32");
    let (mended, _) = stats(&folder, "mesh old.14 --min-angle 32 --repair -o new.14");
    assert!(
        notices.contains("--repair")
            && mended["result_vertices"].as_u64() < grown["result_vertices"].as_u64()
    );
    let [(old, _), (new, open)] = ["old.14", "new.14"].map(|it| grid(&folder.read(it)));
    assert!(new.starts_with(&old) && open.len() == 1 && open[0].iter().all(|it| it[0] == 0.0));
}

#[test]
fn a_narrow_gap_is_not_stretched_into_a_hole() {
    let folder = Folder::new();
    folder.write("parcels.wkt", "POLYGON ((9.94 6.81, 9.01 8.45, -2.15 9.83)) POLYGON ((-1.76 9.83, 10.08 8.35, 6.86 18.59)) POLYGON ((18.55 11.03, 11.16 8.62, 10.28 8.22, 9.68 5.78)) POLYGON ((10.32 8.53, 18.5 10.92, 7.12 18.54))");
    let figures = stats(&folder, "mesh parcels.wkt --snap 2").0;
    let [vertices, edges, triangles] =
        ["result_vertices", "result_edges", "triangles"].map(|it| figures[it].as_u64().unwrap());
    assert_eq!(vertices + triangles, edges + 1);
}

#[test]
fn a_line_that_leaves_the_outline_slowly_marks_all_that_it_follows() {
    let folder = Folder::new();
    let shore = String::from_iter((0..=50).map(|at| format!("{} 0, ", 20 * at)));
    folder.write("bay.wkt", format!("POLYGON (({shore}1000 900, 0 900))"));
    folder.write("mouth.wkt", "LINESTRING (0 0, 1000 0.3) LINESTRING (400 400, 500 500)");
    let notices = folder.run("mesh bay.wkt --open mouth.wkt -o a.14", 0).1;
    assert!(notices.contains("passed over 1 line") && grid(&folder.read("a.14")).1[0].len() == 51);
}
