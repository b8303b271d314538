//! What `cargo xtask check` and `cargo xtask snapshots` run.

mod api;
mod check;
mod figures;
mod snapshots;

use anyhow::Result;
use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Compare every crate with brute force in exact arithmetic
    Check(check::Arguments),
    /// Write the snapshots of the public interface, and the pictures in the manual
    Snapshots {
        /// Write nothing, and fail if any is out of date
        #[arg(long)]
        check: bool,
    },
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Check(arguments) => check::run(&arguments),
        Task::Snapshots { check } => snapshots::run(check),
    }
}
