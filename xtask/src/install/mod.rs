//! Uses the last commit from outside the checkout. Nothing is published.

mod manual;
mod wheel;

use crate::shell::{self, file_name};
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::Path;
use std::process::Command;

/// No library may need these.
const COMMAND_ONLY: [&str; 4] = ["clap", "indicatif", "tempfile", "proximity-cli"];

/// With an environment `python`, the Python package is installed there, and only from its wheel.
pub(crate) fn run(python: Option<&Path>) -> Result<()> {
    let scratch = std::env::temp_dir().join(format!("proximity-install-{}", std::process::id()));
    fs::create_dir(&scratch)?;
    let outcome = run_in(&scratch, python);
    outcome.and(fs::remove_dir_all(&scratch).map_err(Into::into))
}

fn run_in(scratch: &Path, python: Option<&Path>) -> Result<()> {
    let url = format!("file://{}", shell::root().display());
    let clone = scratch.join("clone");
    shell::run(Command::new("git").args(["clone", "--quiet", &url]).arg(&clone))?;
    // One target folder serves all the builds, so that each dependency is compiled once.
    let build = |mut command: Command, folder: &Path| {
        command
            .current_dir(folder)
            .env("CARGO_TARGET_DIR", scratch.join("target"))
            .env("CARGO_TERM_QUIET", "true");
        command.env("CARGO_PROFILE_DEV_OPT_LEVEL", "0").env("CARGO_PROFILE_DEV_DEBUG", "false");
        command
    };
    let cargo = |words: &str, folder: &Path| build(shell::cargo(words), folder);

    shell::run(
        cargo("install --locked --debug proximity-cli --root installed --git", scratch).arg(&url),
    )?;
    let count = manual::run(&clone, &scratch.join("installed/bin"))?;
    println!("installed from git, and ran {count} commands of the manual");

    // The README's run command must find the one binary that it means.
    shell::output(&mut cargo("run --locked -- essential samples/river.poly", &clone))?;

    shell::run(&mut cargo(
        "package --workspace --exclude xtask --exclude proximity-checks --exclude scenes --exclude proximity-benches --exclude proximity-py --no-verify",
        &clone,
    ))?;
    let command = unpack_crates(&scratch.join("target/package"), &scratch.join("crates"))?;
    let table = shell::output(
        cargo("run -- essential", &command).arg(clone.join("samples/sulawesi.geojson")),
    )?;
    ensure!(table.contains("gabriel"), "the packaged command printed {table:?}");
    println!("built from the .crate files, and ran the main job");

    for library in shell::libraries(&clone)? {
        let (name, project) =
            (package_name(&library)?, scratch.join(format!("uses-{}", file_name(&library))));
        let mut examples = shell::entries(&library.join("examples"))?;
        examples.retain(|path| path.is_file());
        let example = fs::read_to_string(&examples[0])?;
        fs::create_dir_all(project.join("src"))?;
        fs::write(project.join("src/main.rs"), example)?;
        let manifest = format!(
            "[package]\nname = \"uses-{name}\"\nedition = \"2024\"\n[dependencies]\n{name} = {{ git = {url:?} }}\n"
        );
        fs::write(project.join("Cargo.toml"), manifest)?;
        ensure!(
            !shell::output(&mut cargo("run", &project))?.is_empty(),
            "the example of {name} printed nothing"
        );
        let tree = shell::output(&mut cargo("tree --prefix none", &project))?;
        let stray = tree.split_whitespace().find(|word| COMMAND_ONLY.contains(word));
        ensure!(stray.is_none(), "{name} pulls in {stray:?}");
        println!("a new project ran the example of {name}");
    }
    let environment = python.map_or(Ok(scratch.join("python")), std::path::absolute)?;
    wheel::check(&environment, &clone, &url, scratch, python.is_none(), |command| {
        build(command, scratch)
    })
}

fn package_name(folder: &Path) -> Result<String> {
    let manifest = fs::read_to_string(folder.join("Cargo.toml"))?;
    let name = manifest
        .lines()
        .find_map(|line| line.strip_prefix("name = "))
        .context("a package has a name")?;
    Ok(name.trim_matches('"').to_owned())
}

/// Unpacks every `.crate` so that they stand in for the registry's, and returns the command's folder.
fn unpack_crates(packages: &Path, into: &Path) -> Result<std::path::PathBuf> {
    fs::create_dir_all(into.join(".cargo"))?;
    for package in
        shell::entries(packages)?.iter().filter(|path| file_name(path).ends_with(".crate"))
    {
        shell::run(Command::new("tar").arg("-xzf").arg(package).current_dir(into))?;
    }
    let (mut patches, mut command) = (String::from("[patch.crates-io]\n"), None);
    for folder in
        shell::entries(into)?.into_iter().filter(|folder| folder.join("Cargo.toml").exists())
    {
        ensure!(
            folder.join("LICENSE-MIT").exists() && folder.join("README.md").exists(),
            "{} lacks a licence or a README",
            file_name(&folder)
        );
        match package_name(&folder)?.as_str() {
            "proximity-cli" => command = Some(folder),
            name => patches += &format!("{name} = {{ path = {folder:?} }}\n"),
        }
    }
    fs::write(into.join(".cargo/config.toml"), patches)?;
    command.context("the command was not packaged")
}
