//! Without `std` there is neither storage for each thread nor unwinding, so nothing is watched.

#[inline(always)]
pub(super) fn tell(_: Option<(&'static str, usize, Option<usize>)>) {}

pub(crate) struct Handover;

impl Handover {
    #[inline(always)]
    pub(crate) fn with<T>(work: impl FnOnce(&Self) -> T) -> T {
        work(&Self)
    }

    #[inline(always)]
    pub(crate) fn run<T>(&self, work: impl FnOnce() -> T) -> T {
        work()
    }
}
