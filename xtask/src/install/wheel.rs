//! Installs the Python package in each way that its README names.

use crate::shell::{self, file_name};
use anyhow::{Context, Result, ensure};
use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

const PACKAGE: &str = "crates/proximity-py";
const CALL: &str = "import proximity_constraints as pc; print(pc.build([[0, 0], [1, 1]]).tolist())";

/// `build` makes a command share the other builds' work. Each way but the wheel compiles the
/// crates once more, so those are tried only if `is_thorough`.
pub(super) fn check(
    environment: &Path,
    clone: &Path,
    url: &str,
    scratch: &Path,
    is_thorough: bool,
    build: impl Fn(Command) -> Command,
) -> Result<()> {
    shell::run(Command::new("python3").args(["-m", "venv"]).arg(environment))?;
    let program = |name: &str, words: &str| {
        let mut command = build(Command::new(environment.join("bin").join(name)));
        command.args(words.split_whitespace()).env("MATURIN_PEP517_ARGS", "--profile dev");
        command
            .env("PIP_QUIET", "1")
            .env("PIP_DISABLE_PIP_VERSION_CHECK", "1")
            .env("PIP_NO_CACHE_DIR", "1");
        command
    };
    shell::run(&mut program("pip", "install maturin numpy"))?;
    let (folder, built) = (clone.join(PACKAGE), scratch.join("built"));
    for words in ["sdist --out", "build --quiet --profile dev --out"] {
        shell::output(program("maturin", words).arg(&built).current_dir(&folder))?;
    }
    let file = |end: &str| {
        let found = shell::entries(&built)?.into_iter().find(|path| file_name(path).contains(end));
        found.map(OsString::from).with_context(|| format!("maturin made no {end}"))
    };
    let sources = [
        ("its folder", folder.into()),
        ("an sdist", file(".tar.gz")?),
        ("git", format!("git+{url}#subdirectory={PACKAGE}").into()),
        ("a wheel", file("-abi3-")?),
    ];
    for (name, source) in sources.into_iter().filter(|it| is_thorough || it.0 == "a wheel") {
        shell::run(program("pip", "install --force-reinstall --no-deps").arg(source))?;
        let edges = shell::output(program("python", "-c").arg(CALL))?;
        let table =
            shell::output(program("proximity", "essential").arg(clone.join("samples/river.poly")))?;
        ensure!(
            edges == "[[0, 1]]\n" && table.contains("mst"),
            "from {name}: {edges:?} and {table:?}"
        );
        println!("installed the Python package from {name}, and ran it and its command");
    }
    Ok(())
}
