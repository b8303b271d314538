//! Finds the peers that are programs of their own.

use std::path::{Path, PathBuf};
use std::process::Command;

/// The Python peers, and the module that each needs.
const PYTHON: [(&str, &str); 9] = [
    // Our own, which is installed when it is wanted.
    ("package", "numpy"),
    ("triangle", "triangle"),
    ("gmsh", "gmsh"),
    ("scipy", "scipy"),
    ("quitefastmst", "quitefastmst"),
    ("libpysal", "libpysal"),
    ("pyvisgraph", "pyvisgraph"),
    ("draco", "DracoPy"),
    ("delatin", "pydelatin"),
];

pub(crate) fn home() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Where `benches/peers/install` puts things.
pub(crate) fn installed(name: &str) -> PathBuf {
    home().join("../target/peers").join(name)
}

/// Cargo, for the runner of polyanya.
fn for_polyanya(words: &str) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.args(words.split(' ')).current_dir(home().join("peers/polyanya"));
    command.env("CARGO_TARGET_DIR", installed("polyanya"));
    command
}

/// Builds that runner, and returns polyanya's own folder, which has maps and scenarios.
pub(crate) fn polyanya() -> Option<PathBuf> {
    succeeds(&mut for_polyanya("build --release --locked")).then_some(())?;
    let output = for_polyanya("metadata --format-version 1").output().ok()?;
    let metadata: serde_json::Value = serde_json::from_slice(&output.stdout).ok()?;
    let package = metadata["packages"].as_array()?.iter().find(|it| it["name"] == "polyanya")?;
    Some(Path::new(package["manifest_path"].as_str()?).parent()?.into())
}

/// Builds the Python package as it stands, for the peers' interpreter. The system's is left alone.
pub(crate) fn install_package() -> bool {
    let mut pip = Command::new(installed("venv/bin/pip"));
    pip.args(["install", "--force-reinstall", "--no-deps"])
        .arg(home().join("../crates/proximity-py"));
    succeeds(&mut pip)
}

/// The program for a peer, which takes its input next. Those that are linked in have none.
pub(crate) fn command(peer: &str, threads: usize) -> Option<Command> {
    if peer == "cgal" {
        return Some(Command::new(installed("cgal")));
    }
    if let Some(arguments) = peer.strip_prefix("polyanya ") {
        let mut command = Command::new(installed("polyanya/release/polyanya-peer"));
        command.args(arguments.split(' '));
        return Some(command);
    }
    PYTHON.iter().any(|&(name, _)| peer.split(' ').next() == Some(name)).then(|| {
        let mut command = python();
        command.env("OMP_NUM_THREADS", threads.to_string()).env("OPENBLAS_NUM_THREADS", "1");
        command.env("RAYON_NUM_THREADS", threads.to_string());
        command.arg(home().join("peers/peers.py")).arg(peer);
        command
    })
}

/// The peers and inputs that are not installed, or that a quick run does without.
pub(crate) fn left_out(is_quick: bool) -> Vec<&'static str> {
    let has_module = |module: &str| {
        let test = format!("import importlib.util as u; assert u.find_spec('{module}')");
        !is_quick && succeeds(python().args(["-c", &test]))
    };
    let has_file = |name| !is_quick && installed(name).exists();
    let others = [
        ("cgal", has_cgal()),
        ("xz", succeeds(Command::new("xz").arg("--version"))),
        ("aurora", !is_quick),
        ("open ground", !is_quick),
        ("clearance", !is_quick),
        ("land_clean", has_file("node_modules/world-atlas")),
        ("countries-50m", has_file("countries-50m.geojson")),
    ];
    let all = PYTHON.into_iter().map(|(peer, module)| (peer, has_module(module))).chain(others);
    all.filter_map(|(name, is_present)| (!is_present).then_some(name)).collect()
}

fn python() -> Command {
    Command::new(
        Some(installed("venv/bin/python")).filter(|path| path.exists()).unwrap_or("python3".into()),
    )
}

fn succeeds(command: &mut Command) -> bool {
    command.output().is_ok_and(|output| output.status.success())
}

/// Compiles the runner for CGAL if that has not been done and can be.
fn has_cgal() -> bool {
    let mut compile = Command::new("c++");
    compile
        .args(["-std=c++17", "-O3", "-DNDEBUG", "-o"])
        .arg(installed("cgal"))
        .arg(home().join("peers/cgal.cpp"))
        .args(["-lgmp", "-lmpfr"]);
    installed("cgal").exists()
        || std::fs::create_dir_all(installed("")).is_ok() && succeeds(&mut compile)
}
