//! An index that is built once the searches without it have wasted as much time as building takes.
//!
//! So most meshes never pay for it, and no run of searches takes much over twice as long as it would
//! have with the better choice made at the start.

use alloc::boxed::Box;
use core::fmt;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use once_cell::race::OnceBox;

/// A search may take this many steps before any count as wasted.
pub(super) const FREE_STEPS: usize = 40;

pub(crate) struct OnDemand<T> {
    index: OnceBox<T>,
    /// Steps wasted so far.
    waste: AtomicUsize,
}

impl<T> OnDemand<T> {
    #[inline]
    pub(super) fn get(&self) -> Option<&T> {
        self.index.get()
    }

    /// Counts the steps of a search, and builds the index if the waste has just passed its `price`. Other
    /// threads go on without it meanwhile, so none ever waits.
    #[inline]
    pub(super) fn charge(&self, steps: usize, price: usize, build: impl FnOnce() -> T) {
        if steps > FREE_STEPS {
            let more = steps - FREE_STEPS;
            let before = self.waste.fetch_add(more, Relaxed);
            if before < price && price - before <= more && self.get().is_none() {
                _ = self.index.set(Box::new(crate::progress::unwatched(build)));
            }
        }
    }

    /// Drops the index and the count, if that has passed a `limit`.
    #[inline]
    pub(super) fn forget_beyond(&mut self, limit: usize) {
        if *self.waste.get_mut() > limit {
            *self = Self::default();
        }
    }
}

impl<T> Default for OnDemand<T> {
    #[inline]
    fn default() -> Self {
        Self { index: OnceBox::new(), waste: AtomicUsize::new(0) }
    }
}

/// A clone is mostly made to be edited, so it starts afresh.
impl<T> Clone for OnDemand<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl<T> fmt::Debug for OnDemand<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.get().is_some() { "Built" } else { "NotBuilt" })
    }
}
