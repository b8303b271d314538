//! What the paths on the command line are called in messages.

use std::path::Path;

/// Whether a path stands for standard input or output.
pub(crate) fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub(crate) fn of_input(path: &Path) -> String {
    if is_standard(path) { "standard input".into() } else { path.display().to_string() }
}

pub(crate) fn of_output(path: &Path) -> String {
    if is_standard(path) { "standard output".into() } else { path.display().to_string() }
}
