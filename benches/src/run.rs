//! Takes one sample in a process of its own, so that none inherits a warm heap and each has its
//! own peak of memory.

use crate::measurement::Sample;
use crate::peers;
use anyhow::{Context, Result};
use std::hash::{DefaultHasher, Hasher};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

#[derive(Clone, Copy)]
pub(crate) struct Run<'a> {
    /// A name that `runners` or `peers` knows, or `proximity` and its arguments, which end with
    /// the name of its output.
    pub(crate) runner: &'a str,
    pub(crate) input: &'a Path,
    pub(crate) threads: usize,
    pub(crate) is_ours: bool,
}

impl<'a> Run<'a> {
    pub(crate) fn ours(runner: &'a str, input: &'a Path, threads: usize) -> Self {
        Self { runner, input, threads, is_ours: true }
    }

    /// An empty name stands for a peer that does not apply.
    pub(crate) fn peer(runner: &'a str, input: &'a Path) -> Self {
        Self { runner, input, threads: 1, is_ours: false }
    }

    /// The sample, or why there is none. `programs` is the folder of a revision's own programs.
    pub(crate) fn sample(self, programs: &Path, time_limit: u64) -> Result<Result<Sample, String>> {
        let threads = self.threads.to_string();
        warm_memory(self.input.metadata().map_or(0, |it| it.len() as usize));
        if let Some(arguments) = self.runner.strip_prefix("proximity ") {
            let folder = tempfile::tempdir()?;
            let mut command = Command::new(programs.join("proximity"));
            command.args(arguments.split(' ')).arg(self.input).current_dir(&folder);
            command.args(["--stats", "stats.json", "--threads", &threads]);
            let output = arguments.rsplit(' ').next().unwrap_or_default();
            return finish(command, time_limit, |_, peak_bytes| {
                Ok(Sample { peak_bytes, ..from_stats(folder.path(), output)? })
            });
        }
        let command = if let Some(mut command) = peers::command(self.runner, self.threads) {
            command.arg(self.input);
            command
        } else {
            let mut command = Command::new(programs.join("proximity-benches"));
            command.args(["--run", self.runner]).arg(self.input).arg(threads);
            command
        };
        finish(command, time_limit, |text, _| Sample::parse(text))
    }
}

/// Touches and frees about as much memory as a run will take, given the size of its input.
///
/// A virtual machine may hand back to its host any page that has been free for a second or two. To fetch those
/// again can take as long as the work, and would fall on whichever run follows a slow one.
fn warm_memory(input_bytes: usize) {
    let mut block = cdt_core::machine::zeroed::<u8>((96 << 20) + (12 * input_bytes).min(2 << 30));
    block.iter_mut().step_by(4096).for_each(|byte| *byte = 1);
    std::hint::black_box(block);
}

/// Waits `time_limit` seconds at most, and reads what the command printed, given the peak of its memory.
fn finish(
    mut command: Command,
    time_limit: u64,
    read: impl FnOnce(&str, u64) -> Result<Sample>,
) -> Result<Result<Sample, String>> {
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
    let (start, mut peak) = (Instant::now(), 0);
    while child.try_wait()?.is_none() {
        if start.elapsed().as_secs() >= time_limit {
            child.kill().and_then(|()| child.wait())?;
            return Ok(Err(format!("over {time_limit} s")));
        }
        peak = peak.max(crate::runners::memory(&child.id().to_string(), "VmHWM:"));
        std::thread::sleep(Duration::from_millis(10));
    }
    let output = child.wait_with_output()?;
    if !output.status.success() {
        return Ok(Err("fails".into()));
    }
    read(&String::from_utf8(output.stdout)?, peak).map(Ok)
}

/// The command's own account of its time, and a hash of the file that it wrote.
fn from_stats(folder: &Path, output: &str) -> Result<Sample> {
    let stats: serde_json::Value =
        serde_json::from_slice(&std::fs::read(folder.join("stats.json"))?)?;
    let seconds =
        |stage| stats["seconds"][stage].as_f64().context("a time is missing from --stats");
    let mut hasher = DefaultHasher::new();
    hasher.write(&std::fs::read(folder.join(output))?);
    Ok(Sample {
        seconds: seconds("compute")?,
        count: stats["result_vertices"].as_u64().unwrap_or(0),
        digest: hasher.finish(),
        files: [seconds("read")?, seconds("write")?],
        ..Sample::default()
    })
}
