//! The `proximity` command, as a function, so that the Python package can carry it.

#[doc(hidden)]
pub mod allocator;
mod arguments;
mod barriers;
mod console;
mod failure;
mod graphs;
#[cfg(target_os = "linux")]
mod huge_pages;
mod input;
mod mesh;
mod names;
mod output;
mod packing;
mod plan;
mod stats;
mod tin;
mod wording;

#[cfg(target_os = "linux")]
pub use huge_pages::HugePages;

use arguments::{Arguments, BuildJob, Command};
use clap::{CommandFactory, Parser};
use console::Console;
use failure::Failure;
use proximity_io::Question;
use std::ffi::OsString;

/// Does what the program does with these arguments, of which the first is its name, and returns its
/// exit status. Once it has written a file, it ends the process on an interrupt.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let arguments = match Arguments::try_parse_from(arguments) {
        Ok(arguments) => arguments,
        // Help and the version come this way too.
        Err(error) => {
            _ = error.print();
            return error.exit_code() as u8;
        }
    };
    let console = Console::new(arguments.quiet);
    let outcome = run(arguments, &console);
    console.finish();
    outcome.map_or_else(Failure::report, |()| 0)
}

fn run(arguments: Arguments, console: &Console) -> Result<(), Failure> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(arguments.threads.unwrap_or(0).into());
    let pool = pool.build().map_err(|error| {
        Failure::input(format_args!(
            "cannot start the threads, for too little memory or a limit on processes: {error}"
        ))
    })?;
    pool.install(|| {
        console.watch(|| match arguments.command {
            Command::Essential(job) => {
                graphs::run(&job.common, Question::Essential, job.graph, console)
            }
            Command::Build(BuildJob { barriers, job, .. }) if barriers.is_empty() => {
                graphs::run(&job.common, Question::Build, job.graph, console)
            }
            Command::Build(job) => barriers::build(&job, console),
            Command::Distances(job) => barriers::distances(&job, console),
            Command::Mesh(job) => mesh::run(&job, console),
            Command::Tin(job) => tin::run(&job, console),
            Command::Convert(job) => graphs::run(&job, |_| Question::Convert, None, console),
            Command::Pack(job) => packing::pack(&job, console),
            Command::Unpack(job) => packing::unpack(&job, console),
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Arguments::command(), "proximity", &mut script);
                output::print(&script)
            }
        })
    })
}
