//! The order of the vertices, edges and faces, which the rest of the format stores as sets.

pub(crate) mod corners;
pub(crate) mod elements;
pub(crate) mod incidence;
mod lanes;
mod remaining;
mod steps;
pub(crate) mod vertices;

use crate::entropy::{Coder, Encoder, MANY};

/// How many items a method is tried on.
const TRIAL: usize = 1 << 15;

pub(crate) fn inverse(permutation: &[usize]) -> Vec<usize> {
    let mut inverse = vec![0; permutation.len()];
    permutation.iter().enumerate().for_each(|(i, &value)| inverse[value] = i);
    inverse
}

/// Codes any order in log₂ n! bits, as the swaps of a Fisher–Yates shuffle.
fn shuffle<C: Coder>(coder: &mut C, count: usize, truth: &[usize]) -> Vec<usize> {
    let (mut items, mut places) = (Vec::from_iter(0..count), Vec::from_iter(0..truth.len()));
    for next in 0..count {
        let place = next + coder.up_to(count - 1 - next, || places[truth[next]] - next);
        if C::ENCODES {
            places[items[next]] = place;
        }
        items.swap(next, place);
    }
    items
}

/// What a method would cost for `count` items, in bits, from a trial that codes as many as it is
/// told. Where there are many, it is also charged `slowness` bits for each.
fn cost(count: usize, slowness: usize, trial: impl FnOnce(&mut Encoder, usize)) -> u64 {
    let (mut encoder, tried) = (Encoder::default(), count.min(TRIAL));
    trial(&mut encoder, tried);
    let charge = if count >= MANY { slowness * count } else { 0 };
    8 * encoder.position() as u64 * count as u64 / tried.max(1) as u64 + charge as u64
}
