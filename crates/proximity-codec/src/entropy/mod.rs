//! Adaptive binary range coding. It is written out here, not taken from a crate, because stored
//! files depend on every rounding in it.
//!
//! Each part of the format is one function that both packs and unpacks. It hands a [`Coder`] a
//! closure for the true value, which only the encoder calls, and goes on with the value returned.

mod mixer;
mod models;
mod range;

pub(crate) use mixer::Mixer;
pub(crate) use models::{Bit, Contexts, Number, Tree, bit_length};
pub(crate) use range::{Decoder, Encoder};

pub(crate) trait Coder {
    /// Whether the closures will be called.
    const ENCODES: bool;

    /// Codes a bit whose chance of being 1 is `chance` in 65,536.
    fn weighted(&mut self, chance: u32, bit: impl FnOnce() -> bool) -> bool;

    /// Codes one of `count` equally likely values, for a count of up to 65,536.
    fn small_uniform(&mut self, count: u32, value: impl FnOnce() -> u32) -> u32;

    /// The bytes written or read so far.
    fn position(&self) -> usize;

    #[inline]
    fn bit(&mut self, model: &mut Bit, bit: impl FnOnce() -> bool) -> bool {
        let bit = self.weighted(model.chance(), bit);
        model.learn(bit);
        bit
    }

    fn flag(&mut self, flag: impl FnOnce() -> bool) -> bool {
        self.weighted(1 << 15, flag)
    }

    /// Codes a value from 0 to `last`, sixteen bits at a time from the top.
    #[inline]
    fn uniform(&mut self, last: u64, value: impl FnOnce() -> u64) -> u64 {
        let value = Self::truth(value);
        let (mut coded, mut shift) = (0_u64, bit_length(last) as u32);
        while shift > 0 {
            let width = shift.min(16);
            shift -= width;
            let (before, mask) = (coded << width, (1 << width) - 1);
            let most = ((last >> shift) - before).min(mask);
            coded = before
                | u64::from(self.small_uniform(most as u32 + 1, || (value >> shift & mask) as u32));
        }
        coded
    }

    /// Codes a count or a choice from 0 to `last`.
    fn up_to(&mut self, last: usize, value: impl FnOnce() -> usize) -> usize {
        self.uniform(last as u64, || value() as u64) as usize
    }

    /// Codes a number that occurs once: its length, then its bits.
    fn wide(&mut self, value: impl FnOnce() -> u64) -> u64 {
        let value = Self::truth(value);
        match self.up_to(64, || bit_length(value)) {
            0 => 0,
            length => {
                1 << (length - 1)
                    | self.uniform((1 << (length - 1)) - 1, || value ^ 1 << (length - 1))
            }
        }
    }

    /// The true value when encoding, and a blank when decoding.
    #[inline]
    fn truth<T: Default>(value: impl FnOnce() -> T) -> T {
        if Self::ENCODES { value() } else { T::default() }
    }
}

/// From this many items on, the time to unpack them counts as well as their size.
pub(crate) const MANY: usize = 1 << 18;

/// The candidate with which `code` succeeds in the fewest bytes. The later ones are the slower to
/// decode, so each must gain half a percent on the one before.
pub(crate) fn cheapest<T>(
    mut candidates: Vec<T>,
    mut code: impl FnMut(&mut Encoder, &T) -> bool,
) -> T {
    let size = |&position: &usize| {
        let mut trial = Encoder::default();
        if code(&mut trial, &candidates[position]) {
            trial.position() as u64 * (200 + position as u64)
        } else {
            u64::MAX
        }
    };
    let best = if candidates.len() == 1 { None } else { (0..candidates.len()).min_by_key(size) };
    candidates.swap_remove(best.unwrap_or(0))
}
