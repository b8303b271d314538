//! What `cargo xtask bench` runs: our libraries beside their peers, as Markdown tables.

mod bench;
mod measurement;
mod peers;
mod revision;
mod run;
mod runners;
mod tables;

use anyhow::Result;
use clap::Parser;
use std::path::PathBuf;

/// Times the libraries beside their peers, after checking that the results agree
#[derive(Parser)]
#[command(bin_name = "cargo xtask bench")]
struct Arguments {
    /// Files or folders of your own to add, and words that a row's "table/name" must contain
    #[arg(value_name = "FILE_OR_FILTER")]
    selection: Vec<PathBuf>,
    /// Inputs a twentieth of the size, one round and no Python peers: under a minute
    #[arg(long)]
    quick: bool,
    /// Report the median of this many rounds, in which the programs take turns
    #[arg(long, default_value_t = 5)]
    rounds: usize,
    /// Also build this git revision, and time it beside each of our own runs
    #[arg(long, value_name = "REV")]
    against: Option<String>,
    /// Do one measurement in this process: the runner, its input and the threads
    #[arg(long, hide = true, num_args = 3)]
    run: Vec<String>,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    if let [runner, input, threads] = &arguments.run[..] {
        return rayon::ThreadPoolBuilder::new()
            .num_threads(threads.parse()?)
            .build()?
            .install(|| runners::run(runner, input));
    }
    tables::print_all(&bench::Bench::new(arguments)?)
}
