//! Sorting by integer keys, in two stages: threads deal the items into buckets that fit the cache,
//! and then each bucket is sorted digit by digit. Both stages keep equal keys in their order.

use crate::parallel::{self, GRAIN};
use alloc::vec;
use alloc::vec::Vec;
use core::slice::IterMut;

/// Below this many items, comparing them is faster than counting digits.
const FEW: usize = 192;
/// Passes of bubble sort, which has no branch to guess, before insertion sort does what is left.
const PASSES: usize = 3;

/// Where each share of the input puts its items, so that threads can write side by side.
///
/// ```text
///   | share 0 | share 1 | share 2 | share 0 | share 1 | share 2 | ...
///   |          bucket 0           |          bucket 1           |
/// ```
pub(crate) struct Layout {
    /// By share, and then by bucket.
    counts: Vec<Vec<usize>>,
}

impl Layout {
    /// Counts the items, given the bucket of each in a share.
    pub(crate) fn new<I: Iterator<Item = usize>>(
        shares: usize,
        buckets: usize,
        buckets_in: impl Fn(usize) -> I + Sync + Send,
    ) -> Self {
        let counts = parallel::map_ranges(shares, 1, |share| {
            let mut counts = vec![0; buckets];
            buckets_in(share.start).for_each(|bucket| counts[bucket] += 1);
            counts
        });
        Self { counts }
    }

    fn bucket_count(&self) -> usize {
        self.counts.first().map_or(0, Vec::len)
    }

    /// For each share, its places in each bucket.
    pub(crate) fn places<'a, T>(&self, mut items: &'a mut [T]) -> Vec<Vec<IterMut<'a, T>>> {
        let mut places =
            Vec::from_iter(self.counts.iter().map(|row| Vec::with_capacity(row.len())));
        for bucket in 0..self.bucket_count() {
            for (places, counts) in places.iter_mut().zip(&self.counts) {
                places.push(take(&mut items, counts[bucket]).iter_mut());
            }
        }
        places
    }

    pub(crate) fn buckets<'a, T>(
        &self,
        mut items: &'a mut [T],
    ) -> impl Iterator<Item = &'a mut [T]> {
        (0..self.bucket_count())
            .map(move |bucket| take(&mut items, self.counts.iter().map(|row| row[bucket]).sum()))
    }
}

fn take<'a, T>(items: &mut &'a mut [T], count: usize) -> &'a mut [T] {
    items.split_off_mut(..count).expect("the layout is of these items")
}

/// Fills the next of some [`Layout::places`].
#[inline(always)]
pub(crate) fn put<T>(places: &mut IterMut<'_, T>, item: T) {
    *places.next().expect("every item was counted") = item;
}

/// The length of the shares to cut `count` things into: a few for each thread.
pub(crate) fn share_size(count: usize, least: usize) -> usize {
    count.div_ceil(4 * parallel::threads()).max(least)
}

/// Sorts the items of all `parts` by a pair of numbers, into `sorted`, which has room for just them.
/// `widen` and `narrow` convert between the two types without loss.
pub(crate) fn sort_by_pair<T: Copy + Send + Sync, U: Copy + Send>(
    parts: &[Vec<T>],
    sorted: &mut [U],
    pair: impl Fn(&T) -> [u32; 2] + Sync,
    (widen, narrow): (impl Fn(T) -> U + Sync, impl Fn(U) -> T + Sync),
) {
    let sort_bucket = |bucket: &mut [U]| {
        let mut items = Vec::from_iter(bucket.iter().map(|&item| narrow(item)));
        sort_nearby(&mut items, &pair);
        bucket.iter_mut().zip(items).for_each(|(place, item)| *place = widen(item));
    };
    if sorted.len() <= GRAIN {
        sorted.iter_mut().zip(parts.iter().flatten()).for_each(|(to, &item)| *to = widen(item));
        return sort_bucket(sorted);
    }
    let shares = Vec::from_iter(parts.chunks(share_size(parts.len(), 1)));
    let items = |share: usize| shares[share].iter().flatten();
    let bits = parallel::map_ranges(shares.len(), 1, |share| {
        items(share.start).fold(0, |bits, item| bits | pair(item)[0])
    });
    let width = bits.into_iter().max().unwrap_or(0).max(1).ilog2() + 1;
    let bucket_bits = (sorted.len().ilog2() - 12).min(10).min(width);
    let (shift, pair) = (width - bucket_bits, &pair);
    let bucket = move |item: &T| (pair(item)[0] >> shift) as usize;

    let layout = Layout::new(shares.len(), 1 << bucket_bits, |share| items(share).map(bucket));
    parallel::update_each(&mut layout.places(sorted), |share, places| {
        for part in shares[share] {
            for item in part {
                put(&mut places[bucket(item)], widen(*item));
            }
        }
    });
    parallel::update_each(&mut Vec::from_iter(layout.buckets(sorted)), |_, it| sort_bucket(it));
}

/// Sorts stably. Where the first numbers are near each other and each is in only a few pairs, as
/// the ends of edges are, one count by the first number leaves little more to do.
#[inline]
fn sort_nearby<T: Copy>(items: &mut Vec<T>, pair: impl Fn(&T) -> [u32; 2]) {
    let key = |item: &T| u64::from(pair(item)[0]) << 32 | u64::from(pair(item)[1]);
    let (least, most) =
        items.iter().fold((u32::MAX, 0), |(a, b), it| (a.min(pair(it)[0]), b.max(pair(it)[0])));
    let span = most.saturating_sub(least) as usize;
    if items.is_empty() || span > 8 * items.len() {
        return sort(items, key);
    }
    let mut starts = vec![0_usize; span + 1];
    items.iter().for_each(|item| starts[(pair(item)[0] - least) as usize] += 1);
    if starts.iter().map(|count| count * count).sum::<usize>() > 32 * items.len() {
        return sort(items, key);
    }
    starts.iter_mut().fold(0, |sum, start| sum + core::mem::replace(start, sum));
    for item in items.clone() {
        let start = &mut starts[(pair(&item)[0] - least) as usize];
        items[*start] = item;
        *start += 1;
    }
    sort_nearly_sorted(items, key);
}

#[inline(always)]
fn sort_nearly_sorted<T: Copy>(items: &mut [T], key: impl Fn(&T) -> u64) {
    for _ in 0..PASSES {
        let mut greatest = items[0];
        for i in 1..items.len() {
            let (next, is_less) = (items[i], key(&items[i]) < key(&greatest));
            items[i - 1] = core::hint::select_unpredictable(is_less, next, greatest);
            greatest = core::hint::select_unpredictable(is_less, greatest, next);
        }
        items[items.len() - 1] = greatest;
    }
    for mut i in 1..items.len() {
        while i > 0 && key(&items[i]) < key(&items[i - 1]) {
            items.swap(i - 1, i);
            i -= 1;
        }
    }
}

/// Sorts stably, by the digits in which the keys differ, from the lowest.
#[inline]
pub(crate) fn sort<T: Copy>(items: &mut Vec<T>, key: impl Fn(&T) -> u64) {
    match items.len() {
        0..FEW => items.sort_by_key(key),
        FEW..2048 => sort_by_digits::<_, 256>(items, key),
        _ => sort_by_digits::<_, 2048>(items, key),
    }
}

fn sort_by_digits<T: Copy, const BASE: usize>(items: &mut Vec<T>, key: impl Fn(&T) -> u64) {
    let first = key(&items[0]);
    let mut unsorted = items.iter().fold(0, |bits, item| bits | key(item) ^ first);
    let mut moved = items.clone();
    while unsorted != 0 {
        let shift = unsorted.trailing_zeros();
        unsorted &= !((BASE as u64 - 1) << shift);
        let digit = |item: &T| (key(item) >> shift) as usize % BASE;
        let mut starts = [0_usize; BASE];
        items.iter().for_each(|item| starts[digit(item)] += 1);
        starts.iter_mut().fold(0, |sum, start| sum + core::mem::replace(start, sum));
        for item in &*items {
            let start = &mut starts[digit(item)];
            moved[*start] = *item;
            *start += 1;
        }
        core::mem::swap(items, &mut moved);
    }
}

#[cfg(test)]
#[test]
fn pairs_sort_stably_whatever_their_number_and_spread() {
    let mut random = crate::random::Random::default();
    for count in [0, 1, FEW, 3000, GRAIN + 1, 5 * GRAIN] {
        for span in [1, 7, count / 3 + 1, u32::MAX as usize] {
            let mut draw = |id| [random.below(span) as u32, random.below(9) as u32, id];
            let mut items = Vec::from_iter((0..count as u32).map(&mut draw));
            let parts = Vec::from_iter(items.chunks(1000).map(<[_]>::to_vec));
            let mut sorted = vec![[0; 3]; count];
            sort_by_pair(&parts, &mut sorted, |&[a, b, _]| [a, b], (|it| it, |it| it));
            items.sort_unstable();
            assert!(sorted == items, "{count} pairs over {span}");
        }
    }
}
