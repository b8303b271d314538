//! `tin`. `cargo xtask check` has its promises, on seeded terrains.

use crate::command::Folder;
use serde_json::Value;

/// Rough ground of 30 by 20 cells, with a hole of no data.
fn hills() -> Folder {
    let height = |at: i32| match [at % 30, at / 30] {
        [8..12, 5..9] => "-9999 ".into(),
        [x, y] => format!("{} ", (x - 14).abs() * 3 + (x * 7 + y * y * 3) % 11),
    };
    let (folder, header) =
        (Folder::new(), "ncols 30\nnrows 20\nxllcorner 500\nyllcorner 700\ncellsize 10\n");
    folder.write("hills.asc", format!("{header}{}", String::from_iter((0..600).map(height))));
    folder
}

#[test]
fn a_packed_terrain_unpacks_to_the_mesh_and_only_its_lines_are_essential() {
    let folder = hills();
    folder.write("road.wkt", "LINESTRING (400 772.5, 900 772.5)");
    let job = "tin hills.asc --max-error 6 --walls road.wkt";
    let (summary, notices) = folder.run(&format!("{job} -o a.pxc --stats s.json"), 0);
    assert_eq!(notices, "notice: road.wkt: left out what lies beyond the data, of 1 edge\n");
    let stats: Value = serde_json::from_str(&folder.read("s.json")).unwrap();
    let [vertices, triangles, bytes] =
        [&stats["result_vertices"], &stats["triangles"], &stats["bytes"]["total"]];
    assert_eq!(
        summary,
        format!(
            "hills.asc: {vertices} vertices, {triangles} triangles, greatest error 6, {bytes} bytes\n"
        )
    );

    folder.run(&format!("{job} -o a.obj"), 0);
    assert_eq!(folder.run("unpack a.pxc --to obj", 0).0, folder.read("a.obj"));
    let essential: Value =
        serde_json::from_str(&folder.run("essential a.obj --to geojson", 0).0).unwrap();
    let edges = essential["features"].as_array().unwrap();
    let ends = edges.iter().flat_map(|edge| edge["geometry"]["coordinates"].as_array().unwrap());
    let ends = Vec::from_iter(ends.map(|end| [0, 1].map(|axis| end[axis].as_f64().unwrap())));
    let is_on_hole =
        |[x, y]: [f64; 2]| (575.0..=625.0).contains(&x) && (805.0..=855.0).contains(&y);
    assert!(ends.iter().any(|end| end[1] == 772.5));
    assert!(ends.iter().all(|&end| end[1] == 772.5 || is_on_hole(end)), "{ends:?}");
}

#[test]
fn a_table_stands_for_the_raster_and_its_depths_stay_depths() {
    let folder = Folder::new();
    folder.write("a.csv", "x,y,depth\n0,0,5\n400,0,5\n400,400,5\n0,400,5\n100,200,7\n200,200,9\n200,200,8\n300,300,\n");
    let (grid, notices) = folder.run("tin a.csv --max-error 1 --to gr3", 0);
    assert!(grid.contains("\n4 5\n") && grid.contains(" 200 200 8\n"), "{grid}");
    for words in
        ["skipped 1 point with no height", "the least height at 1 place", "greatest error 0.5"]
    {
        assert!(notices.contains(words), "{notices}");
    }
}

#[test]
fn bad_jobs_are_named_and_write_nothing() {
    let folder = hills();
    folder.write("flat.csv", "x,y\n0,0\n1,0\n0,1\n");
    folder.write("row.asc", "ncols 3\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2 3");
    for (words, status, cause) in [
        ("hills.asc --max-error -1", 2, "from 0"),
        ("hills.asc --max-error nan", 2, "from 0"),
        ("hills.asc --max-error 1 --z height", 1, "it is a raster"),
        ("flat.csv --max-error 1", 1, "--z names"),
        ("row.asc --max-error 1", 1, "enclose no area"),
    ] {
        let message = folder.run(&format!("tin {words} -o a.pxc"), status).1;
        assert!(message.contains(cause) && !folder.has("a.pxc"), "{message}");
    }
    assert!(
        folder.run("tin hills.asc --max-error 1 --to obj -o hills.asc", 1).1.contains("hills.asc")
    );
}
