//! The generated files: `api/`, `docs/images/` and each crate's `images/`. `PROXIMITY` may name a
//! command that is already built.

use crate::{api, figures};
use anyhow::{Result, ensure};
use std::fs;
use std::process::Command;
use xtask::shell;

const COMMANDS: [&str; 10] = [
    "",
    "essential",
    "build",
    "distances",
    "mesh",
    "tin",
    "convert",
    "pack",
    "unpack",
    "completions",
];

const PICTURES: [(&str, &str); 9] = [
    (
        "ports",
        "distances samples/ports.csv --barriers samples/sulawesi.geojson --project --stay outside --max-move 20000",
    ),
    ("mesh", "mesh samples/sulawesi.geojson --min-angle 30 --max-area 0.01"),
    (
        "gulf",
        "mesh samples/gulf.geojson --project --size 12000 --outline-size 2500 --resample --open samples/gulf_mouth.geojson",
    ),
    ("sulawesi", "build samples/sites.csv --walls samples/sulawesi.geojson --graph gabriel"),
    ("barriers", "build samples/sites.csv --barriers samples/sulawesi.geojson --graph gabriel"),
    ("delaunay", "build samples/river.poly --graph delaunay"),
    ("gabriel", "build samples/river.poly --graph gabriel"),
    ("rng", "build samples/river.poly --graph rng"),
    ("mst", "build samples/river.poly --graph mst"),
];

pub(crate) fn run(only_check: bool) -> Result<()> {
    let proximity = |words: &str| {
        let built = std::env::var_os("PROXIMITY").map(Command::new);
        let mut command = built.unwrap_or_else(|| shell::cargo("run --quiet --bin proximity --"));
        shell::output(command.args(words.split_whitespace()).current_dir(shell::root()))
    };
    let help: Result<String> = COMMANDS
        .iter()
        .map(|command| Ok(proximity(&format!("{command} --help"))? + "\n"))
        .collect();
    let mut files = vec![("api/help.txt".to_owned(), help?)];
    for folder in shell::libraries(shell::root())? {
        files.push((format!("api/{}.txt", shell::file_name(&folder)), api::list(&folder)?));
    }
    for (name, words) in PICTURES {
        files.push((format!("docs/images/{name}.svg"), proximity(&format!("{words} --to svg"))?));
    }
    let valley = proximity(
        "tin samples/valley.asc --max-error 4 --walls samples/valley_lines.wkt --to svg",
    )?;
    files.push(("crates/cdt-terrain/images/valley.svg".into(), valley));
    files.extend(figures::all()?.map(|(name, svg)| (name.to_owned(), svg)));

    files.retain(|(name, text)| {
        !fs::read_to_string(shell::root().join(name)).is_ok_and(|old| old == *text)
    });
    let stale: Vec<_> = files.iter().map(|file| file.0.as_str()).collect();
    ensure!(
        !only_check || stale.is_empty(),
        "out of date: {}\nRun `cargo xtask snapshots` and read the diff: a line that leaves api/ breaks a user.",
        stale.join(", ")
    );
    for (name, text) in &files {
        let path = shell::root().join(name);
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        fs::write(path, text)?;
        println!("wrote {name}");
    }
    Ok(())
}
