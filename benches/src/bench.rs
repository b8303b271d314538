//! What the user asked to have measured, and the rounds in which the programs take turns.

use crate::measurement::{Measurement, Outcome};
use crate::peers;
use crate::revision::Revision;
use crate::run::Run;
use anyhow::{Result, bail};
use proximity_benches::workloads::Workload;
use proximity_formats::Raster;
use proximity_io::Format;
use std::path::{Path, PathBuf};

/// Noise cannot change the verdict on a run of this many seconds, so it is not repeated.
const SLOW: f64 = 8.0;

pub(crate) struct Bench {
    pub(crate) files: Vec<PathBuf>,
    pub(crate) rasters: Vec<PathBuf>,
    pub(crate) scratch: tempfile::TempDir,
    pub(crate) left_out: Vec<&'static str>,
    pub(crate) revision: Option<Revision>,
    pub(crate) rounds: usize,
    filters: Vec<String>,
    is_quick: bool,
}

impl Bench {
    pub(crate) fn new(arguments: crate::Arguments) -> Result<Self> {
        let (mut files, mut filters) = (Vec::new(), Vec::new());
        for item in arguments.selection {
            if item.is_dir() {
                files.extend(item.read_dir()?.flatten().map(|entry| entry.path()).filter(|path| {
                    Raster::is_at(path)
                        || Format::of_path(path).is_some_and(Format::is_readable)
                            && !path.ends_with("expected.tsv")
                }));
            } else if item.is_file() {
                files.push(item);
            } else {
                filters.push(item.to_string_lossy().into_owned());
            }
        }
        files.sort();
        let (rasters, files) = files.into_iter().partition(|path| Raster::is_at(path));
        Ok(Self {
            files,
            rasters,
            scratch: tempfile::tempdir()?,
            left_out: peers::left_out(arguments.quick),
            revision: arguments.against.map(Revision::build).transpose()?,
            rounds: if arguments.quick { 1 } else { arguments.rounds.max(1) },
            filters,
            is_quick: arguments.quick,
        })
    }

    pub(crate) fn wants(&self, table: &str, row: &str) -> bool {
        !self.left_out.iter().any(|input| row.split(':').next() == Some(input))
            && (self.filters.is_empty()
                || self.filters.iter().any(|filter| format!("{table}/{row}").contains(filter)))
    }

    pub(crate) fn size(&self, full: usize) -> usize {
        if self.is_quick { full / 20 } else { full }
    }

    /// Saves a workload for the runners, until the path is dropped.
    pub(crate) fn stage(&self, workload: &Workload) -> Result<tempfile::TempPath> {
        let path = tempfile::NamedTempFile::new_in(&self.scratch)?.into_temp_path();
        workload.save(&path).map(|()| path)
    }

    /// Measures each run, and the other revision's right after each of ours.
    pub(crate) fn compare(&self, runs: &[Run<'_>]) -> Result<Vec<Outcome>> {
        let own = std::env::current_exe()?.with_file_name("");
        let other = |run: Run<'_>| self.revision.as_ref().filter(|_| run.is_ours);
        let turns = runs.iter().flat_map(|&run| {
            let folders = [Some(&*own), other(run).map(|revision| &*revision.programs)];
            folders.into_iter().flatten().map(move |programs| (run, programs))
        });
        let mut outcomes = self.take_turns(&Vec::from_iter(turns))?.into_iter();
        let mut paired = Vec::new();
        for &run in runs {
            let mut outcome = outcomes.next().expect("each run had a turn");
            match &mut outcome {
                Ok(ours) if other(run).is_some() => {
                    ours.revision = outcomes.next().map(Box::new);
                }
                Err(why) if run.is_ours => bail!("our own run of {:?}: {why}", run.runner),
                _ => {}
            }
            paired.push(outcome);
        }
        Ok(paired)
    }

    /// Every other round goes backwards, so that a steady drift favours none.
    fn take_turns(&self, turns: &[(Run<'_>, &Path)]) -> Result<Vec<Outcome>> {
        let start = |run: Run<'_>| {
            let program = run.runner.split(' ').next().unwrap_or_default();
            let applies = !program.is_empty() && !self.left_out.contains(&program);
            applies.then(|| Measurement { samples: Vec::new(), revision: None }).ok_or("-".into())
        };
        let mut turns: Vec<_> = turns.iter().map(|&turn| (turn, start(turn.0))).collect();
        for round in 0..self.rounds {
            let count = turns.len();
            for turn in (0..count).map(|i| if round % 2 == 0 { i } else { count - 1 - i }) {
                let ((run, programs), outcome) = &mut turns[turn];
                if let Ok(Measurement { samples, .. }) = outcome
                    && samples.first().is_none_or(|first| first.seconds < SLOW)
                {
                    // A peer that takes longer has lost, but the command has jobs that are meant to be long.
                    let patience = if run.runner.starts_with("proximity ") { 400 } else { 40 };
                    match run.sample(programs, if self.is_quick { 2 } else { patience })? {
                        Ok(sample) => samples.push(sample),
                        Err(why) => *outcome = Err(why),
                    }
                }
            }
        }
        Ok(turns.into_iter().map(|(_, outcome)| outcome).collect())
    }
}
