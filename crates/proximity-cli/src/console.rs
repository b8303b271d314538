//! Notices and progress, on standard error.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::{IsTerminal, Write, stderr};
use std::time::Duration;

/// Reading, computing and writing.
const STAGES: u64 = 3;

pub(crate) struct Console {
    pub(crate) is_quiet: bool,
    bar: ProgressBar,
}

impl Console {
    /// The bar appears on a terminal once the work has taken a second.
    pub(crate) fn new(is_quiet: bool) -> Self {
        let bar = ProgressBar::with_draw_target(Some(STAGES), ProgressDrawTarget::hidden());
        if let Ok(style) = ProgressStyle::with_template("{spinner} [{bar:24}] {msg} {elapsed}") {
            bar.set_style(style.progress_chars("=> "));
        }
        if !is_quiet && stderr().is_terminal() {
            let bar = bar.clone();
            std::thread::spawn(move || {
                std::thread::sleep(Duration::from_secs(1));
                if !bar.is_finished() {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    bar.enable_steady_tick(Duration::from_millis(100));
                }
            });
        }
        Self { is_quiet, bar }
    }

    pub(crate) fn stage(&self, done: u64, name: &'static str) {
        self.bar.set_position(done);
        self.bar.set_message(name);
    }

    /// Says how far the stage has come.
    pub(crate) fn progress(&self, message: String) {
        self.bar.set_message(message);
    }

    /// Clears the bar for good, as before writing to standard output.
    pub(crate) fn finish(&self) {
        self.bar.finish_and_clear();
    }

    /// Prints all there is to say about one file as one notice.
    pub(crate) fn notice(&self, name: &str, remarks: &[String]) {
        if !self.is_quiet && !remarks.is_empty() {
            self.say(&format!("notice: {name}: {}", remarks.join("; ")));
        }
    }

    pub(crate) fn say(&self, line: &str) {
        if !self.is_quiet {
            self.bar.suspend(|| _ = writeln!(stderr(), "{}", printable(line)));
        }
    }
}

/// Keeps names that come from files from steering the terminal.
pub(crate) fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}
