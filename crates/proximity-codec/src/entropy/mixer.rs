//! Logistic mixing: one chance from those of several models, with weights that learn which to trust.

use super::{Bit, Coder, bit_length};

/// The greatest log-odds, in 256ths of a bit.
const SUREST: i64 = 12 * 256 - 1;

pub(crate) struct Mixer<const N: usize> {
    /// In 65,536ths.
    weights: [i64; N],
}

impl<const N: usize> Default for Mixer<N> {
    fn default() -> Self {
        Self { weights: [80_000 / N as i64; N] }
    }
}

impl<const N: usize> Mixer<N> {
    #[inline]
    pub(crate) fn code(
        &mut self,
        coder: &mut impl Coder,
        models: [&mut Bit; N],
        bit: impl FnOnce() -> bool,
    ) -> bool {
        let odds = models.each_ref().map(|it| log(it.chance()) - log(65_536 - it.chance()));
        let sum: i64 = self.weights.iter().zip(odds).map(|(weight, odds)| weight * odds).sum();
        let chance = chance((sum >> 16).clamp(-SUREST, SUREST));
        let bit = coder.weighted(chance, bit);
        let error = (i64::from(bit) << 16) - i64::from(chance);
        for (weight, odds) in self.weights.iter_mut().zip(odds) {
            *weight = (*weight + ((error * odds + (1 << 14)) >> 15)).clamp(-1 << 20, 1 << 20);
        }
        models.into_iter().for_each(|model| model.learn(bit));
        bit
    }
}

/// 256 times the binary logarithm, straight between powers of two, plus a constant.
#[inline]
fn log(value: u32) -> i64 {
    let exponent = bit_length(value.into()) as i64 - 1;
    256 * exponent + (i64::from(value) << 8 >> exponent)
}

/// The chance that has these log-odds, by the same straight lines.
#[inline]
fn chance(log_odds: i64) -> u32 {
    let size = log_odds.unsigned_abs() as u32;
    let lesser = (1 << 24) / (((256 + size % 256) << (size / 256)) + 256);
    if log_odds > 0 { 65_536 - lesser } else { lesser }
}
