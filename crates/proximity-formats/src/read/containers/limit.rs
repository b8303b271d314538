//! How far a file may expand.

use crate::ErrorKind;
use crate::error::Result;

const MOST: u64 = 4 << 30;
/// Past this size, it may be at most a thousand times the file.
const FREE: u64 = 100 << 20;

/// The most bytes that a file of a size may stand for.
pub(in crate::read) fn limit(size: usize) -> u64 {
    (size as u64).saturating_mul(1000).clamp(FREE, MOST)
}

pub(in crate::read) fn check(expanded: u64, size: usize) -> Result<()> {
    match limit(size) {
        limit if expanded <= limit => Ok(()),
        MOST => Err(ErrorKind::Limit.error("it expands past the limit of 4 GiB", [])),
        _ => Err(ErrorKind::Limit
            .error("it expands a thousandfold, and past the limit of 100 MiB for that", [])),
    }
}

#[cfg(any(feature = "gzip", feature = "zip"))]
pub(in crate::read) fn damaged(what: &str, cause: impl std::fmt::Display) -> crate::Error {
    crate::Error::new(format_args!("the {what} is cut short or damaged: {cause}"))
}
