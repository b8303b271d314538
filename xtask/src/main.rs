//! `cargo xtask`: one module a command.

mod api;
mod check;
mod figures;
mod install;
mod released;
mod shell;
mod snapshots;

use anyhow::Result;
use clap::Parser;
use std::ffi::OsString;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Compare every crate with brute force in exact arithmetic
    Check(check::Arguments),
    /// Time the libraries beside their peers; `--help` lists the options
    #[command(disable_help_flag = true)]
    Bench {
        #[arg(allow_hyphen_values = true, trailing_var_arg = true)]
        arguments: Vec<OsString>,
    },
    /// Write the snapshots of the public interface, and the pictures in the manual
    Snapshots {
        /// Write nothing, and fail if any is out of date
        #[arg(long)]
        check: bool,
    },
    /// Install the last commit as a stranger would, and run the commands in the manual
    InstallCheck {
        /// Try only the wheel of the Python package, and leave it installed in this virtual environment
        #[arg(long, value_name = "DIR")]
        python: Option<std::path::PathBuf>,
    },
    /// Run the tests and examples of a release against these crates
    Released { commit: String },
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Check(arguments) => check::run(&arguments),
        Task::Bench { arguments } => {
            shell::run(
                shell::cargo(
                    "build --release --quiet --package proximity-cli --package proximity-benches",
                )
                .current_dir(shell::root()),
            )?;
            shell::run(
                std::process::Command::new(shell::target().join("release/proximity-benches"))
                    .args(arguments),
            )
        }
        Task::Snapshots { check } => snapshots::run(check),
        Task::InstallCheck { python } => install::run(python.as_deref()),
        Task::Released { commit } => released::run(&commit),
    }
}
