//! The system's allocator, with Linux asked to back large blocks by huge pages.
//!
//! Faulting in a mesh 4 kB at a time takes a seventh of a build. The request is only advice: a
//! kernel that declines it leaves the plain allocator, which is also what other systems use.

#![expect(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout, System};

/// The least block that is sure to hold a whole huge page.
const LARGE: usize = 4 << 20;

struct HugePages;

#[global_allocator]
static ALLOCATOR: HugePages = HugePages;

// SAFETY: every call goes to `System` unchanged, and `advised` returns the block that it is given.
unsafe impl GlobalAlloc for HugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        advised(unsafe { System.realloc(block, layout, size) }, size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

#[inline]
fn advised(block: *mut u8, size: usize) -> *mut u8 {
    if size >= LARGE && !block.is_null() {
        // SAFETY: the first call only reads a setting. This advice changes neither the contents of
        // memory nor the right to use it, whatever the range.
        unsafe {
            // From the start of its page, or the mapping would split and could not grow in place.
            let offset = block.addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
            libc::madvise(block.wrapping_sub(offset).cast(), offset + size, libc::MADV_HUGEPAGE);
        }
    }
    block
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_block_comes_zeroed_and_keeps_its_bytes_as_it_grows() {
        let mut block = vec![0_u8; LARGE + 1];
        assert!(block.iter().all(|&byte| byte == 0));
        block[LARGE] = 7;
        block.resize(5 * LARGE, 1);
        assert_eq!(block[LARGE - 1..LARGE + 2], [0, 7, 1]);
    }

    #[test]
    fn a_large_block_is_marked_where_the_kernel_has_huge_pages() {
        let block = std::hint::black_box(vec![1_u8; LARGE]);
        let holds_block = |line: &str| {
            let (from, to) = line.split(' ').next()?.split_once('-')?;
            let [from, to] = [from, to].map(|address| usize::from_str_radix(address, 16).ok());
            (from?..to?).contains(&block.as_ptr().addr()).then_some(())
        };
        let maps = std::fs::read_to_string("/proc/self/smaps").unwrap();
        let mut lines = maps.lines().skip_while(|line| holds_block(line).is_none());
        let flags = lines.find(|line| line.starts_with("VmFlags:")).unwrap();
        let is_offered = std::path::Path::new("/sys/kernel/mm/transparent_hugepage").exists();
        assert!(flags.contains(" hg") || !is_offered, "{flags}");
    }
}
