//! What only some machines offer: wider vectors, huge pages and prefetching. None changes a result, and this is
//! all of the crate's `unsafe` code.

#![allow(unsafe_code)]

use alloc::vec::Vec;

/// Runs `work` with 256-bit vectors if the processor has them. The first time, asking takes tens of
/// microseconds in a virtual machine, so the caller says whether that is worthwhile.
///
/// The same source is compiled both ways, and gives the same bits, since Rust never fuses or reorders operations
/// on floats. Only inlined code is widened.
#[cfg_attr(not(all(feature = "std", target_arch = "x86_64")), expect(unused_variables))]
#[inline(always)]
pub(crate) fn with_wide_vectors<T>(is_worth_asking: bool, work: impl FnOnce() -> T) -> T {
    #[cfg(all(feature = "std", target_arch = "x86_64"))]
    if is_worth_asking && std::is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn widened<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: the processor has just said that it has the feature.
        return unsafe { widened(work) };
    }
    work()
}

/// A vector of zeros that is about to be filled. Plain numbers and arrays come zeroed from the allocator, so
/// each page is first touched by the thread that fills it.
#[inline]
pub fn zeroed<T: Copy + Default>(count: usize) -> Vec<T> {
    let items = alloc::vec![T::default(); count];
    ask_for_huge_pages(items.as_ptr().cast(), size_of_val(&items[..]));
    items
}

/// An empty vector that is about to be filled, nearly to its `capacity`.
#[inline]
pub fn with_capacity<T>(capacity: usize) -> Vec<T> {
    let items = Vec::<T>::with_capacity(capacity);
    ask_for_huge_pages(items.as_ptr().cast(), capacity * size_of::<T>());
    items
}

/// Faulting in a mesh 4 kB at a time takes a fifth of a build.
#[cfg_attr(not(all(feature = "std", target_os = "linux", not(miri))), expect(unused_variables))]
fn ask_for_huge_pages(block: *const u8, size: usize) {
    #[cfg(all(feature = "std", target_os = "linux", not(miri)))]
    // A smaller block need not hold a whole huge page.
    if size >= 3 << 20 {
        use core::ffi::{c_int, c_void};
        const MADV_HUGEPAGE: c_int = 14;
        unsafe extern "C" {
            fn madvise(start: *mut c_void, length: usize, advice: c_int) -> c_int;
        }
        // From the start of its page, or the mapping would split and could not grow in place.
        let offset = block.addr() % 4096;
        // SAFETY: this advice changes neither the contents of memory nor the right to use it, whatever the
        // range. A kernel that declines it leaves plain pages.
        unsafe {
            madvise(block.wrapping_sub(offset).cast_mut().cast(), offset + size, MADV_HUGEPAGE)
        };
    }
}

/// Starts to bring an item into the cache, if there is one at that position.
#[cfg_attr(not(all(target_arch = "x86_64", target_feature = "sse")), expect(unused_variables))]
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T], position: usize) {
    // SAFETY: the target has the instruction, and it faults on no address.
    #[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
    unsafe {
        use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(items.as_ptr().wrapping_add(position).cast());
    }
}
