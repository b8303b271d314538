//! An index that is built once the searches without it have wasted as much time as building takes.
//!
//! So most meshes never pay for it, and the others pay about twice its price.

use alloc::boxed::Box;
use core::fmt;
use core::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use once_cell::race::OnceBox;

/// A search may take this many steps before any count as wasted.
pub(super) const FREE_STEPS: usize = 40;

pub(crate) struct OnDemand<T> {
    /// The index of the mesh as it is.
    current: OnceBox<T>,
    /// One from before an edit. It serves until searches have wasted the price of another.
    outdated: OnceBox<T>,
    /// Steps wasted since the last was built.
    waste: AtomicUsize,
    /// Whether a thread has begun to build the current one.
    is_claimed: AtomicBool,
}

impl<T> OnDemand<T> {
    #[inline]
    pub(super) fn get(&self) -> Option<&T> {
        self.current.get().or_else(|| self.outdated.get())
    }

    /// Counts the steps of a search, and builds the index if the waste has reached its `price`. Other
    /// threads go on without it meanwhile, so none ever waits.
    #[inline]
    pub(super) fn charge(&self, steps: usize, price: usize, build: impl FnOnce() -> T) {
        if steps > FREE_STEPS && !self.is_claimed.load(Relaxed) {
            let more = steps - FREE_STEPS;
            let waste = self.waste.fetch_add(more, Relaxed).saturating_add(more);
            if waste >= price && !self.is_claimed.swap(true, Relaxed) {
                _ = self.current.set(Box::new(crate::progress::unwatched(build)));
            }
        }
    }

    /// Notes an edit, of an index that is still of some use afterwards.
    #[inline]
    pub(crate) fn outdate(&mut self) {
        if *self.is_claimed.get_mut() {
            *self = Self { outdated: core::mem::take(&mut self.current), ..Self::default() };
        }
    }

    /// Notes an edit, of an index that is not. What was wasted before it is no reason to build one.
    #[inline]
    pub(crate) fn forget(&mut self) {
        if *self.waste.get_mut() > 0 {
            *self = Self::default();
        }
    }
}

impl<T> Default for OnDemand<T> {
    #[inline]
    fn default() -> Self {
        let (waste, is_claimed) = Default::default();
        Self { current: OnceBox::new(), outdated: OnceBox::new(), waste, is_claimed }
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
