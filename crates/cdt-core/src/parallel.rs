//! Loops that use rayon if that feature is on, and are plain loops if not.
//!
//! They are for algorithms on a [`Mesh`](crate::Mesh) that must build either way. Results come in
//! the order of the input, so they do not depend on the number of threads. Work that is
//! [watched](crate::progress) stays so on every thread, and may stop between the parts of a loop.
//!
//! ```
//! use cdt_core::{Cdt, parallel};
//!
//! let cdt = Cdt::new(&[[0, 0], [4, 0], [0, 3], [4, 4]], &[])?;
//! let mesh = cdt.mesh();
//! let counts = parallel::map_ranges(mesh.face_slots(), parallel::GRAIN, |slots| {
//!     mesh.edges_in(slots).count()
//! });
//! assert_eq!(counts.iter().sum::<usize>(), 5);
//! # Ok::<(), cdt_core::Error>(())
//! ```

pub use crate::edge_list::sorted_pairs;
use crate::progress;
use alloc::vec::Vec;
use core::ops::Range;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Work on fewer items than this is not worth handing to another thread.
pub const GRAIN: usize = 1 << 14;

/// The number of threads that work is shared among.
pub fn threads() -> usize {
    #[cfg(feature = "rayon")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "rayon"))]
    1
}

/// Runs both closures, side by side if `size` items of work make that worthwhile.
#[cfg_attr(not(feature = "rayon"), expect(unused_variables))]
pub fn join<A: Send, B: Send>(
    size: usize,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    #[cfg(feature = "rayon")]
    if size > GRAIN && threads() > 1 {
        let (mut a, mut b, mut results) = (Some(a), Some(b), (None, None));
        shared::both(&mut || results.0 = a.take().map(|a| a()), &mut || {
            results.1 = b.take().map(|b| b())
        });
        return results.0.zip(results.1).expect("both have run");
    }
    (a(), b())
}

/// Runs both closures side by side, and the first on this thread, so that it need not be `Send`.
#[doc(hidden)]
#[inline]
pub fn join_here<A>(here: impl FnOnce() -> A, elsewhere: &mut (dyn FnMut() + Send)) -> A {
    #[cfg(feature = "rayon")]
    if threads() > 1 {
        return progress::Handover::with(|watcher| {
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| watcher.run(elsewhere));
                watcher.run(here)
            })
        });
    }
    let result = here();
    elsewhere();
    result
}

/// Applies `work` to consecutive ranges of at most `chunk` numbers that cover `0..len`.
///
/// # Panics
/// If `chunk` is 0.
pub fn map_ranges<T: Send>(
    len: usize,
    chunk: usize,
    work: impl Fn(Range<usize>) -> T + Sync + Send,
) -> Vec<T> {
    let mut results = Vec::from_iter((0..len.div_ceil(chunk)).map(|_| None));
    update_each(&mut results, |i, result| {
        *result = Some(work(i * chunk..len.min((i + 1) * chunk)))
    });
    results.into_iter().map(|result| result.expect("every range has run")).collect()
}

/// Does what [`map_ranges`] does, and [reports](progress::report) the numbers done as a `task`.
///
/// # Panics
/// If `chunk` is 0.
pub fn map_ranges_as<T: Send>(
    task: &'static str,
    len: usize,
    chunk: usize,
    work: impl Fn(Range<usize>) -> T + Sync + Send,
) -> Vec<T> {
    let done = AtomicUsize::new(0);
    progress::report(task, 0, Some(len));
    map_ranges(len, chunk, |range| {
        let (count, result) = (range.len(), work(range));
        progress::report(task, done.fetch_add(count, Relaxed) + count, Some(len));
        result
    })
}

/// Collects `item(0)` to `item(len - 1)`, each of which is little work.
pub fn collect<T: Send>(len: usize, item: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
    const BETWEEN_POLLS: usize = 64 * GRAIN;
    let mut items = Vec::with_capacity(len);
    for some in (0..len).step_by(BETWEEN_POLLS).map(|start| start..len.min(start + BETWEEN_POLLS)) {
        progress::poll();
        #[cfg(feature = "rayon")]
        if some.len() > GRAIN && threads() > 1 {
            use rayon::prelude::*;
            progress::Handover::with(|_| {
                items.par_extend(some.into_par_iter().with_min_len(GRAIN).map(&item))
            });
            continue;
        }
        items.extend(some.map(&item));
    }
    items
}

/// Calls `update` with each item's position and the item.
pub fn update<T: Send>(items: &mut [T], update: impl Fn(usize, &mut T) + Sync + Send) {
    update_in_runs(items, GRAIN, update);
}

/// Calls `update` with each item's position and the item, where one item is enough work for a thread.
pub fn update_each<T: Send>(items: &mut [T], update: impl Fn(usize, &mut T) + Sync + Send) {
    update_in_runs(items, 1, update);
}

fn update_in_runs<T: Send>(
    items: &mut [T],
    run: usize,
    update: impl Fn(usize, &mut T) + Sync + Send,
) {
    let update_run = |number: usize, items: &mut [T]| {
        (number * run..).zip(items).for_each(|(i, item)| update(i, item));
    };
    #[cfg(feature = "rayon")]
    if items.len() > run && threads() > 1 {
        let runs = Vec::from_iter(items.chunks_mut(run).map(std::sync::Mutex::new));
        return shared::each(runs.len(), &|number| {
            update_run(number, &mut runs[number].lock().expect("only this part takes its run"));
        });
    }
    for (number, items) in items.chunks_mut(run).enumerate() {
        progress::poll();
        update_run(number, items);
    }
}

/// Sorts items by a key, in parallel and not stably. The standard sort on a share for each thread beats
/// rayon's own.
pub fn sort_by_key<T: Send, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K + Sync + Copy + Send) {
    fn sort<T: Send, K: Ord>(
        items: &mut [T],
        ways: usize,
        key: impl Fn(&T) -> K + Sync + Copy + Send,
    ) {
        let len = items.len();
        if ways < 2 || len <= GRAIN {
            return items.sort_unstable_by_key(key);
        }
        let (low, _, high) = items.select_nth_unstable_by_key(len / ways * (ways / 2), key);
        join(len, move || sort(low, ways / 2, key), move || sort(high, ways - ways / 2, key));
    }
    sort(items, if items.len() > GRAIN { threads() } else { 1 }, key);
}

/// These are not generic, so that rayon's machinery is compiled once, and not for each loop.
#[cfg(feature = "rayon")]
mod shared {
    use crate::progress::Handover;
    use rayon::prelude::*;

    pub(super) fn both(a: &mut (dyn FnMut() + Send), b: &mut (dyn FnMut() + Send)) {
        Handover::with(|watcher| rayon::join(|| watcher.run(a), || watcher.run(b)));
    }

    pub(super) fn each(count: usize, part: &(dyn Fn(usize) + Sync)) {
        Handover::with(|watcher| {
            (0..count).into_par_iter().for_each(|it| watcher.run(|| part(it)))
        });
    }
}
