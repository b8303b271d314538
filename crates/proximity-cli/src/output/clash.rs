//! Whether an output would destroy an input, or another output. Every command asks here, before it
//! computes or writes anything.

use super::place::Place;
use crate::failure::Failure;
use crate::names::{self, is_standard};
use same_file::Handle;
use std::io;
use std::path::{Path, PathBuf};

/// A file, under whatever name, link or redirection. Terminals and pipes have none.
#[derive(PartialEq)]
enum Identity {
    Open(Handle),
    /// The real path of one that does not exist yet, or cannot be read.
    Named(PathBuf),
}

impl Identity {
    fn of_handle(handle: io::Result<Handle>) -> Option<Self> {
        let is_file = |handle: &Handle| handle.as_file().metadata().is_ok_and(|it| it.is_file());
        handle.ok().filter(is_file).map(Self::Open)
    }

    fn of_path(path: &Path) -> Option<Self> {
        // Opening a pipe would wait for its other end.
        path.is_file().then(|| Self::of_handle(Handle::from_path(path)))?
    }

    fn of_input(path: &Path) -> Option<Self> {
        if is_standard(path) { Self::of_handle(Handle::stdin()) } else { Self::of_path(path) }
    }

    fn of_output(path: &Path, place: Place) -> Option<Self> {
        match place {
            Place::StandardOutput => Self::of_handle(Handle::stdout()),
            Place::StandardError => Self::of_handle(Handle::stderr()),
            Place::Stream => Self::of_path(path),
            Place::File(real) => Self::of_path(&real).or(Some(Self::Named(real))),
        }
    }
}

pub(crate) fn refuse_clashes<'a>(
    inputs: impl IntoIterator<Item = &'a PathBuf>,
    outputs: impl IntoIterator<Item = &'a Path>,
) -> Result<(), Failure> {
    let inputs = Vec::from_iter(inputs.into_iter().filter_map(|path| Identity::of_input(path)));
    let mut earlier: Vec<(Identity, bool)> = Vec::new();
    for path in outputs {
        let place =
            Place::of(path).map_err(|error| Failure::at(names::of_output(path))(error.into()))?;
        let replaces = matches!(place, Place::File(_));
        let Some(identity) = Identity::of_output(path, place) else { continue };
        if inputs.contains(&identity) {
            return Err(Failure::input(format_args!(
                "{} would be overwritten, but it is an input; choose another name",
                names::of_output(path)
            )));
        }
        // Streams take turns in one file, and lose nothing.
        if earlier.iter().any(|other| other.0 == identity && (other.1 || replaces)) {
            return Err(Failure::usage(format_args!(
                "two outputs would go to {}, and one would be lost; choose another name",
                names::of_output(path)
            )));
        }
        earlier.push((identity, replaces));
    }
    Ok(())
}
