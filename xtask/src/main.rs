//! `cargo xtask`, which builds and starts only what a task needs.

mod install;
mod released;

use anyhow::Result;
use std::ffi::OsString;
use std::process::{Command, ExitCode};
use xtask::shell;

const HELP: &str = "\
Usage: cargo xtask TASK

Tasks:
  check [OPTIONS]                Compare every crate with brute force in exact arithmetic
  bench [OPTIONS]                Time the libraries beside their peers
  snapshots [--check]            Write the snapshots of the public interface, and the pictures in the manual
  install-check [--python DIR]   Install the last commit as a stranger would, and run the commands in the manual.
                                 With DIR, try only the Python package's wheel, and leave it in that environment
  released COMMIT                Run the tests and examples of a release against these crates

`check --help` and `bench --help` list their options.";

fn main() -> Result<ExitCode> {
    let arguments = Vec::from_iter(std::env::args_os().skip(1));
    let words = Vec::from_iter(arguments.iter().map(|word| word.to_str().unwrap_or_default()));
    match words[..] {
        ["check" | "snapshots", ..] | ["help", "check" | "snapshots"] => {
            return start(&["proximity-checks"], &arguments);
        }
        ["bench", ..] => return start(&["proximity-benches", "proximity-cli"], &arguments[1..]),
        ["help" | "--help" | "-h", ..] | [_, "--help" | "-h"] => println!("{HELP}"),
        ["install-check"] => install::run(None)?,
        ["install-check", "--python", _] => install::run(Some(arguments[2].as_ref()))?,
        ["install-check", option] if let Some(folder) = option.strip_prefix("--python=") => {
            install::run(Some(folder.as_ref()))?
        }
        ["released", commit] => released::run(commit)?,
        _ => {
            eprintln!("{HELP}");
            return Ok(ExitCode::from(2));
        }
    }
    Ok(ExitCode::SUCCESS)
}

/// Builds some packages together, so that what they share is built once, and runs the first.
fn start(packages: &[&str], arguments: &[OsString]) -> Result<ExitCode> {
    let options = packages.iter().flat_map(|package| ["--package", package]);
    shell::run(shell::cargo("build --release --quiet").args(options).current_dir(shell::root()))?;
    let status =
        Command::new(shell::target().join("release").join(packages[0])).args(arguments).status()?;
    Ok(status.code().map_or(ExitCode::FAILURE, |code| ExitCode::from(code as u8)))
}
