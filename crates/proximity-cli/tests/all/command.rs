//! The command's contract, from outside.

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

const PATH: &str = "3 2 0 0\n0 0 0\n1 6 0\n2 0 2\n2 0\n0 0 1\n1 1 2\n0\n";
const CROSS: &str = "MULTILINESTRING ((0 0, 2 2), (0 2, 2 0), (0 0, 2 0))";

pub(crate) struct Folder(tempfile::TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("path.poly", PATH);
        folder.write("cross.wkt", CROSS);
        folder
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), content).unwrap();
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.0.path().join(name).exists()
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn command(&self, words: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_proximity"));
        command
            .args(words.split(' '))
            .current_dir(self.0.path())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    /// Standard output and standard error, after a check of the exit status.
    #[track_caller]
    pub(crate) fn run(&self, words: &str, status: i32) -> (String, String) {
        let output = self.command(words).output().unwrap();
        let [out, error] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(status), "{words}: {error}");
        (out, error)
    }
}

#[test]
fn the_summary_has_a_row_for_each_kind_that_applies() {
    let folder = Folder::new();
    let rows = |words| {
        Vec::from_iter(
            folder
                .run(words, 0)
                .0
                .lines()
                .skip(2)
                .map(|row| Vec::from_iter(row.split_whitespace().take(2)).join(" ")),
        )
    };
    assert_eq!(rows("essential path.poly"), ["delaunay 0", "gabriel 1", "rng 1", "mst 2"]);
    assert_eq!(rows("build cross.wkt"), ["delaunay 8", "gabriel 5", "rng 5"]);
    assert_eq!(rows("build path.poly --graph beta:1.5"), ["beta:1.5 3"]);
}

#[test]
fn crossings_get_one_notice_or_are_named() {
    let folder = Folder::new();
    let (edges, notices) = folder.run("convert cross.wkt --to edges", 0);
    assert_eq!((edges.as_str(), notices.lines().count()), ("0 3\n0 4\n1 4\n2 4\n3 4\n", 1));
    assert_eq!(folder.run("convert cross.wkt --to edges --quiet", 0).1, "");
    assert!(
        folder
            .run("convert cross.wkt --crossings error", 1)
            .1
            .contains("vertex 1 (2.0, 2.0) crosses the edge from vertex 2")
    );
}

#[test]
fn failures_have_their_status_and_leave_files_alone() {
    let folder = Folder::new();
    folder.write("out.ele", "precious");
    for (words, status, cause) in [
        ("build missing.poly", 1, "missing.poly"),
        ("build cross.wkt --graph mst", 1, "rng"),
        ("build cross.wkt --graph visibility --max-edges 7", 1, "limit of 7"),
        ("build path.poly --graph rng -o out.ele", 1, "triangles only"),
        ("build path.poly -o no/folder.poly", 1, "no/folder.poly"),
        ("build path.poly --plane xz", 1, "needs a z"),
        ("unpack path.poly --to obj", 1, "not a packed file"),
        ("build path.poly --graph beta:2.5", 2, "from 1 to 2"),
        ("build path.poly -o out.xyz", 2, "--to"),
        ("essential path.poly --graph visibility", 2, "not defined"),
        ("pack path.poly -o path.poly", 2, ".pxc"),
    ] {
        let (out, error) = folder.run(words, status);
        assert!(out.is_empty() && error.contains(cause), "{words}: {error}");
    }
    assert_eq!(
        (folder.read("out.ele").as_str(), fs::read_dir(folder.0.path()).unwrap().count()),
        ("precious", 3)
    );
}

#[test]
fn an_ele_brings_its_node_but_never_over_an_input() {
    let folder = Folder::new();
    folder.run("build path.poly -o mesh.ele", 0);
    assert_eq!(folder.run("convert mesh.ele --to edges", 0).0, "0 1\n0 2\n1 2\n");
    assert!(folder.run("build mesh.node -o mesh.ele", 1).1.contains("it is an input"));
}

#[test]
fn pipes_work_and_a_closed_one_is_no_error() {
    let folder = Folder::new();
    let mut child =
        folder.command("build - --graph visibility -o -").stdin(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(PATH.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[test]
fn packing_gives_back_the_file_and_names_what_it_drops() {
    let folder = Folder::new();
    assert!(
        folder.run("pack path.poly -o path.pxc --stats stats.json", 0).0.contains("connectivity")
    );
    assert_eq!(folder.run("unpack path.pxc --to edges", 0).0, "0 1\n1 2\n");
    assert_eq!(folder.run("unpack path.pxc --to poly", 0).0[..26], PATH[..26]);
    let stats: serde_json::Value = serde_json::from_str(&folder.read("stats.json")).unwrap();
    assert_eq!(
        stats["bytes"]["total"],
        fs::metadata(folder.0.path().join("path.pxc")).unwrap().len()
    );
    assert!(stats["seconds"]["compute"].is_f64() && stats["vertices"] == 3 && stats["edges"] == 2);
    folder.write("lit.obj", "v 0 0 0\nvn 0 0 1\n");
    assert!(folder.run("pack lit.obj -o lit.pxc", 0).1.contains("not kept: normals"));
}

#[test]
fn completions_know_the_options() {
    assert!(Folder::new().run("completions bash", 0).0.contains("--max-edges"));
}

#[test]
fn mesh_writes_a_file_and_says_what_it_made() {
    let folder = Folder::new();
    folder.write("yard.wkt", "POLYGON ((0 0, 9 0, 9 3, 0 3), (1 1, 2 1, 2 2, 1 2))");
    let (summary, notices) = folder.run("mesh yard.wkt", 0);
    assert!(summary.starts_with("yard.wkt: 8 vertices, 8 triangles, least angle "), "{summary}");
    assert!(summary.ends_with(" degrees, area 26\n") && notices.is_empty());

    let (summary, _) =
        folder.run("mesh yard.wkt --min-angle 30 --max-area 0.5 -o yard.ele --stats s.json", 0);
    let stats: serde_json::Value = serde_json::from_str(&folder.read("s.json")).unwrap();
    assert!(stats["least_angle"].as_f64() >= Some(30.0) && stats["triangles"].as_u64() >= Some(52));
    assert!(summary.contains(&format!(
        "{} vertices, {} triangles",
        stats["result_vertices"], stats["triangles"]
    )));
    assert!(
        folder.run("convert yard.ele", 0).0.contains(&format!("{} edges", stats["result_edges"]))
    );

    let (one, summary) = folder.run("mesh yard.wkt --max-area 0.001 --to obj --threads 1", 0);
    assert!(one.starts_with("v 0 0 0\n") && summary.contains("area 26"));
    assert!(one == folder.run("mesh yard.wkt --max-area 0.001 --to obj --threads 3", 0).0);
}

#[test]
fn a_mesh_that_is_refused_leaves_no_output() {
    let folder = Folder::new();
    folder
        .write("stray.poly", "3 2 0 0\n0 0 0\n1 6 0\n2 0 2\n3 0\n0 0 1\n1 1 2\n2 2 0\n1\n0 5 5\n");
    for (words, status, cause) in [
        ("cross.wkt --min-angle 36", 2, "from 0 to 35 degrees"),
        ("cross.wkt --min-angle -1", 2, "from 0 to 35 degrees"),
        ("cross.wkt --max-area nan", 2, "above 0"),
        ("cross.wkt --max-area 1e-12", 1, "limit of 50000000 vertices; --max-vertices raises it"),
        ("path.poly --min-angle 30 --max-area 1 --max-vertices 5", 1, "limit of 5 vertices"),
        ("stray.poly", 1, "the hole seed at (5.0, 5.0) is outside the outline"),
    ] {
        let (_, error) = folder.run(&format!("mesh {words} -o out.obj"), status);
        assert!(error.contains(cause) && !folder.0.path().join("out.obj").exists(), "{error}");
    }
}

#[test]
fn the_samples_have_the_links_that_brute_force_gives() {
    let folder = Folder::new();
    for name in ["sites.csv", "sulawesi.geojson"] {
        folder.write(
            name,
            fs::read(format!("{}/../../samples/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap(),
        );
    }
    for (kind, links, length) in [
        ("gabriel", 86, 39.11998),
        ("beta:1.5", 69, 28.95514),
        ("rng", 65, 26.34736),
        ("mst", 59, 22.74856),
    ] {
        let words =
            format!("build sites.csv --barriers sulawesi.geojson --graph {kind} -o links.edges");
        let summary = format!(
            "sites.csv: 60 sites, {kind}: {links} links in 1 part, total length {length}\n"
        );
        assert_eq!(
            (folder.run(&words, 0), folder.read("links.edges").lines().count()),
            ((summary, String::new()), links)
        );
    }
}

#[test]
fn distances_take_several_barriers_and_refuse_what_cannot_be() {
    let folder = Folder::new();
    folder.write("sites.csv", "id,x,y\na,0,0\nb,8,0\nc,500,1\n");
    folder.write("north.wkt", "LINESTRING (4 0, 4 3)");
    folder.write("south.wkt", "MULTILINESTRING ((4 0, 4 -9), (499 0, 502 0, 499 3, 499 0))");
    let both = "sites.csv --barriers north.wkt --barriers south.wkt";
    let (matrix, notice) = folder.run(&format!("distances {both} --to matrix"), 0);
    assert_eq!(matrix, "site,a,b,c\na,0,10,inf\nb,10,0,inf\nc,inf,inf,0\n");
    assert!(notice.contains("no path joins 2 pairs of sites: barriers cut off c"), "{notice}");
    let summary = "sites.csv: 3 sites, 1 pair in 2 parts\nno path: 2 pairs\nalone: c\n";
    assert_eq!(folder.run(&format!("distances {both}"), 0).0, summary);
    assert!(
        folder
            .run("convert sites.csv --walls north.wkt --walls south.wkt", 0)
            .0
            .contains("5 edges")
    );
    for (words, status, cause) in [
        ("build sites.csv --barriers north.wkt --walls south.wkt", 2, "cannot be used with"),
        (
            "build sites.csv --barriers north.wkt --graph delaunay",
            2,
            "gabriel, beta:B, rng, mst or visibility",
        ),
        ("build - --barriers -", 2, "cannot both be standard input"),
        ("distances sites.csv --within -1", 2, "not below 0"),
        ("distances sites.csv --nearest 0", 2, "above 0"),
        ("distances sites.csv --nearest 1 --to matrix", 2, "every pair"),
        ("distances sites.csv --max-edges 2", 1, "limit of 2"),
        ("distances sites.csv --barriers north.wkt --to csv -o north.wkt", 1, "it is an input"),
        ("distances sites.csv --project", 1, "(500.0, 1.0) is out of their range"),
    ] {
        let (out, error) = folder.run(words, status);
        assert!(out.is_empty() && error.contains(cause), "{words}: {error}");
    }
}

#[test]
fn help_offers_only_what_the_command_takes() {
    let folder = Folder::new();
    let offers = |command, word| folder.run(&format!("{command} --help"), 0).0.contains(word);
    assert!(offers("build", "visibility") && !offers("essential", "visibility"));
    assert!(offers("convert", "svg") && offers("unpack", "ply") && !offers("unpack", "svg"));
    assert!(folder.run("unpack a.pxc --to svg", 2).1.contains("then convert that"));
}

#[test]
fn id_names_the_features_of_walls_whether_or_not_the_sites_have_the_field() {
    let folder = Folder::new();
    folder.write("sites.csv", "x,y,name\n0,0,ash\n4,0,elm\n");
    folder.write("walls.csv", "wkt;name;road\nLINESTRING (2 -1, 2 1);fence;A1\n");
    let wall = |words: &str| {
        let text = folder.run(&format!("convert sites.csv --to csv --walls {words}"), 0).0;
        text.lines().nth(1).and_then(|row| row.rsplit(',').next()).map(str::to_owned)
    };
    assert_eq!(wall("walls.csv --id name").as_deref(), Some("fence"));
    assert_eq!(wall("walls.csv --id road").as_deref(), Some("A1"));
    assert!(
        folder.run("build sites.csv --walls walls.csv --id road", 0).1.contains("only the walls")
    );
    assert_eq!(wall("cross.wkt --id name"), wall("cross.wkt"));
    assert!(folder.run("convert sites.csv --walls walls.csv --id title", 1).1.contains("title"));
    assert!(folder.run("distances walls.csv --id name", 1).1.contains("their vertices"));
}

#[test]
fn each_finding_has_a_line_and_the_stats_list_them_by_kind_even_when_quiet() {
    let folder = Folder::new();
    folder.write("coast.csv", "id,lon,lat\na,5.3,60.4\nb,5.3,60.4\nc,,\nd,10.7,59.9\n");
    let (_, printed) = folder.run("convert coast.csv --to csv", 0);
    let expected = [
        "coast.csv: skipped 1 row with no coordinates",
        "coast.csv: merged 1 repeated point",
        "coast.csv: the coordinates look like degrees, up to latitude 60, where lengths are distorted: project them first, with --project",
        "standard output: csv lists edges, and the input has none",
    ];
    assert_eq!(printed, expected.map(|it| format!("notice: {it}\n")).concat());

    assert_eq!(folder.run("convert coast.csv -o a.csv --stats a.json --quiet", 0).1, "");
    let stats: serde_json::Value = serde_json::from_str(&folder.read("a.json")).unwrap();
    let kinds = stats["notices"].as_object().unwrap();
    assert!(kinds.keys().eq(["degrees", "not_kept", "repeated_points", "skipped"]), "{kinds:?}");
    let count = serde_json::json!({ "count": 1, "of": "repeated point" });
    let merged = serde_json::json!([{ "file": "coast.csv", "text": "merged 1 repeated point", "items": [count] }]);
    assert_eq!(kinds["repeated_points"], merged);
}

#[test]
fn distances_by_sea_go_to_targets_and_each_error_names_its_file() {
    let folder = Folder::new();
    folder.write("land.wkt", "POLYGON ((0 0, 4 0, 4 3, 0 3))");
    folder.write("seals.csv", "tag,e,n\nseal,-1,1\n");
    folder.write("ports.csv", "tag,x,y\nquay,3.5,1\n");
    let job = "distances seals.csv --x e --y n --id tag --targets ports.csv --to matrix --barriers";
    let run = |more: &str, status| folder.run(&format!("{job} {more}"), status);
    let (matrix, notice) = run("land.wkt --stay outside --max-move inf", 0);
    assert_eq!(matrix, format!("site,quay\nseal,{}\n", 2_f64.sqrt() + 4.0 + 1.0));
    assert!(notice.contains("ports.csv: moved 1 target"), "{notice}");
    assert!(run("land.wkt", 0).1.contains("--stay keeps them to one"));
    assert!(run("land.wkt --stay sea", 2).1.contains("outside, inside"));
    assert!(run("land.wkt --max-move 1", 2).1.contains("--max-move needs --stay"));
    assert!(
        run("cross.wkt --stay outside", 1).1.contains("error: cross.wkt: --stay needs polygons")
    );
    assert!(
        run("land.wkt --stay outside", 1).1.starts_with("error: ports.csv: 1 target is inside")
    );
    // The chosen columns are there, so no others may stand in for them.
    folder.write("ports.csv", "tag,x,y,e,n\nquay,9,9,9,far\nbuoy,8,8,8,8\n");
    assert!(run("land.wkt", 1).1.starts_with("error: ports.csv"));
}

#[test]
fn a_geopackage_holds_what_geojson_does() {
    let folder = Folder::new();
    folder.write("sites.csv", "id,x,y,z\n\"a \"\"1\"\"\",0.1,0,5\nb,7,0.3,6\nc,2,9,7\n");
    for job in ["build sites.csv", "distances sites.csv --barriers path.poly", "mesh sites.csv"] {
        for name in ["a.geojson", "a.GPKG"] {
            folder.run(&format!("{job} -o {name}"), 0);
        }
        let [text, package] =
            ["a.geojson", "a.GPKG"].map(|it| folder.run(&format!("convert {it} --to obj"), 0).0);
        assert!(text.lines().count() > 3 && text == package, "{job}: {text} {package}");
    }
    folder.run("distances sites.csv -o a.gpkg", 0);
    assert!(folder.run("convert a.gpkg --id source --to csv", 0).0.contains("\"a \"\"1\"\"\""));
}

#[test]
fn a_format_that_is_only_read_is_refused_with_those_that_are_written() {
    for name in ["a.XLSX", "a.csv.gz", "a.shp"] {
        let error = Folder::new().run(&format!("convert cross.wkt -o {name}"), 2).1;
        assert!(
            error.contains("is not written")
                && error.contains("geojson")
                && !error.contains("--to"),
            "{error}"
        );
    }
}

#[test]
fn a_grid_is_copied_unless_an_option_asks_for_a_change() {
    let folder = Folder::new();
    let grid = "wall\n2 6\n1 0 0 5\n2 1 0 5\n3 0 1 5\n4 1 0 1\n5 1 1 1\n6 0 1 1\n1 3 1 2 3\n2 3 4 5 6\n0\n0\n0\n0\n";
    folder.write("a.14", grid);
    assert_eq!(folder.run("convert a.14 --to 14", 0), (grid.into(), String::new()));
    assert!(
        folder.run("convert a.14 --to 14 --positive up", 0).0.starts_with("grid\n2 4\n1 0 0 -5\n")
    );
    assert!(folder.run("convert a.14 --to 14 --nodata 1", 0).0.contains("\n4 1 1 5\n"));
}
