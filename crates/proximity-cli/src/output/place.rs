//! What an output's name stands for.

use crate::names::is_standard;
use std::io;
use std::path::{Path, PathBuf};

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

#[derive(PartialEq)]
pub(super) enum Place {
    StandardOutput,
    StandardError,
    /// A device, a pipe or an open descriptor, which can be added to but not replaced.
    Stream,
    /// The real path of a file, which need not exist. Links that lead to it stay.
    File(PathBuf),
}

impl Place {
    pub(super) fn of(path: &Path) -> io::Result<Self> {
        if is_standard(path) {
            return Ok(Self::StandardOutput);
        }
        // One link at a time: the last may lead nowhere yet, or be a descriptor's.
        let mut path = std::path::absolute(path)?;
        for _ in 0..MAX_LINKS {
            let is_folder = path.is_dir() || path.as_os_str().as_encoded_bytes().ends_with(b"/");
            let (Some(folder), Some(name), false) = (path.parent(), path.file_name(), is_folder)
            else {
                return Err(io::ErrorKind::IsADirectory.into());
            };
            let folder = folder.canonicalize()?;
            if lists_own_descriptors(&folder) {
                return Ok(match name.to_str() {
                    Some("1") => Self::StandardOutput,
                    Some("2") => Self::StandardError,
                    _ => Self::Stream,
                });
            }
            let real = folder.join(name);
            match real.read_link() {
                Ok(target) => path = folder.join(target),
                Err(_) if real.exists() && !real.is_file() => return Ok(Self::Stream),
                Err(_) => return Ok(Self::File(real)),
            }
        }
        Err(io::Error::other("too many levels of symbolic links"))
    }
}

fn lists_own_descriptors(folder: &Path) -> bool {
    let is_own = || Path::new("/proc/self").canonicalize().is_ok_and(|own| folder.starts_with(own));
    folder == Path::new("/dev/fd") || folder.ends_with("fd") && is_own()
}

pub(crate) fn is_standard_output(path: &Path) -> bool {
    Place::of(path).is_ok_and(|place| place == Place::StandardOutput)
}
