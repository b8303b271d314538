use cdt_paths::Path;
use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Two sites, and the shortest path from the first to the second. Lists of links are sorted by their ends.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Link {
    /// The lesser number is first.
    pub ends: [usize; 2],
    /// The shortest path, from the first of the two sites.
    pub path: Path,
}

impl Link {
    /// The path starts at `from`.
    pub(crate) fn new([from, to]: [usize; 2], path: Path) -> Self {
        if from < to {
            Self { ends: [from, to], path }
        } else {
            Self { ends: [to, from], path: path.reversed() }
        }
    }
}

pub(crate) fn sorted(parts: Vec<Vec<Link>>) -> Vec<Link> {
    let mut links = Vec::with_capacity(parts.iter().map(Vec::len).sum());
    links.extend(parts.into_iter().flatten());
    cdt_core::parallel::sort_by_key(&mut links, |link| link.ends);
    links
}

/// An answer would have more links than it may.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TooManyLinks {
    /// The most that it may have.
    pub limit: usize,
}

impl fmt::Display for TooManyLinks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the result would pass the limit of {} links", self.limit)
    }
}

impl std::error::Error for TooManyLinks {}

/// Counts the links that threads find, so that all stop once there are too many.
pub(crate) struct Quota {
    count: AtomicUsize,
    limit: usize,
}

impl Quota {
    pub(crate) fn new(limit: usize) -> Self {
        Self { count: AtomicUsize::new(0), limit }
    }

    pub(crate) fn take(&self, count: usize) -> Result<(), TooManyLinks> {
        let total = self.count.fetch_add(count, Ordering::Relaxed).saturating_add(count);
        if total > self.limit { Err(TooManyLinks { limit: self.limit }) } else { Ok(()) }
    }
}
