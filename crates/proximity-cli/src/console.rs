//! Notices and progress, on standard error.

use crate::wording::{printable, worded};
use cdt_core::progress::{self, Progress};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use proximity_io::{Notice, NoticeKind};
use std::io::{IsTerminal, Write, stderr};
use std::ops::ControlFlow;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

/// Reading, computing and writing.
const STAGES: u64 = 3;
/// The time between two drawings of the bar.
const TICK: Duration = Duration::from_millis(100);

pub(crate) struct Console {
    pub(crate) is_quiet: bool,
    bar: ProgressBar,
    has_bar: bool,
    /// Every notice so far, with its file, even if none was printed.
    notices: Mutex<Vec<Notice>>,
    maps: OnceLock<Vec<String>>,
}

impl Console {
    /// The bar appears on a terminal once the work has taken a second.
    pub(crate) fn new(is_quiet: bool) -> Self {
        let bar = ProgressBar::with_draw_target(Some(STAGES), ProgressDrawTarget::hidden());
        if let Ok(style) = ProgressStyle::with_template("{spinner} [{bar:24}] {msg} {elapsed}") {
            bar.set_style(style.progress_chars("=> "));
        }
        let has_bar = !is_quiet && stderr().is_terminal();
        if has_bar {
            let bar = bar.clone();
            std::thread::spawn(move || {
                std::thread::sleep(Duration::from_secs(1));
                if !bar.is_finished() {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    bar.enable_steady_tick(TICK);
                }
            });
        }
        Self { is_quiet, bar, has_bar, notices: Mutex::default(), maps: OnceLock::new() }
    }

    pub(crate) fn stage(&self, done: u64, name: &'static str) {
        self.bar.set_position(done);
        self.bar.set_message(name);
    }

    /// Runs the work, and shows on the bar how far it has come.
    pub(crate) fn watch<T>(&self, work: impl FnOnce() -> T) -> T {
        if !self.has_bar {
            return work();
        }
        let (bar, last) = (self.bar.clone(), Mutex::new(Instant::now()));
        let show = move |Progress { task, done, total, .. }| {
            if let Some(mut last) = last.try_lock().ok().filter(|last| last.elapsed() > TICK) {
                *last = Instant::now();
                bar.set_message(match total {
                    Some(total) => format!("{task}, {}%", 100 * done / total.max(1)),
                    None if done > 0 => format!("{task}, {done} so far"),
                    None => task.into(),
                });
            }
            ControlFlow::Continue(())
        };
        progress::watch(show, work).expect("the bar never asks to stop")
    }

    /// Clears the bar for good, as before writing to standard output.
    pub(crate) fn finish(&self) {
        self.bar.finish_and_clear();
    }

    /// Prints a line for each notice, under its own file or else under `name`.
    pub(crate) fn notices<'a>(&self, name: &str, notices: impl IntoIterator<Item = &'a Notice>) {
        let notices =
            Vec::from_iter(notices.into_iter().map(|notice| notice.clone().in_file(name)));
        for line in notices.chunk_by(|a, b| self.are_one_step(a, b)) {
            let texts = Vec::from_iter(line.iter().map(|notice| worded(notice.message())));
            self.say(&format!(
                "notice: {}: {}",
                line[0].file().unwrap_or(name),
                texts.join(", and ")
            ));
        }
        self.notices.lock().unwrap_or_else(PoisonError::into_inner).extend(notices);
    }

    /// Names the inputs that have no list of vertices.
    pub(crate) fn set_maps(&self, names: Vec<String>) {
        _ = self.maps.set(names);
    }

    /// The lines of a map share a vertex by repeating its position. So to merge those and to split the
    /// lines is one step, noding, which scripts expect on one line.
    fn are_one_step(&self, first: &Notice, next: &Notice) -> bool {
        let mut maps = self.maps.get().into_iter().flatten().map(|name| Some(name.as_str()));
        [first.kind(), next.kind()] == [NoticeKind::RepeatedPoints, NoticeKind::SplitEdges]
            && maps.any(|name| [first.file(), next.file()] == [name; 2])
    }

    /// Every notice so far, each with a file.
    pub(crate) fn all_notices(&self) -> Vec<Notice> {
        self.notices.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(crate) fn say(&self, line: &str) {
        if !self.is_quiet {
            self.bar.suspend(|| _ = writeln!(stderr(), "{}", printable(line)));
        }
    }
}
