//! A range coder with a 32-bit range that emits bytes.

use super::Coder;
use cdt_core::progress;

const LEAST_RANGE: u32 = 1 << 24;

pub(crate) struct Encoder {
    bytes: Vec<u8>,
    low: u32,
    range: u32,
}

impl Default for Encoder {
    fn default() -> Self {
        Self { bytes: Vec::new(), low: 0, range: u32::MAX }
    }
}

impl Encoder {
    #[inline]
    fn narrow(&mut self, start: u32, size: u32) {
        let mut carry;
        (self.low, carry) = self.low.overflowing_add(start);
        let mut written = self.bytes.iter_mut().rev();
        while carry && let Some(byte) = written.next() {
            (*byte, carry) = byte.overflowing_add(1);
        }
        self.range = size;
        while self.range < LEAST_RANGE {
            self.bytes.push((self.low >> 24) as u8);
            if self.bytes.len().is_multiple_of(1 << 12) {
                // Trials and the two streams each have their own length, so none is reported.
                progress::report("packing", 0, None);
            }
            (self.low, self.range) = (self.low << 8, self.range << 8);
        }
    }

    pub(crate) fn finish(mut self) -> Vec<u8> {
        self.bytes.extend(self.low.to_be_bytes());
        self.bytes
    }
}

impl Coder for Encoder {
    const ENCODES: bool = true;

    #[inline]
    fn weighted(&mut self, chance: u32, bit: impl FnOnce() -> bool) -> bool {
        let (bit, split) = (bit(), (self.range >> 16) * chance);
        if bit {
            self.narrow(0, split)
        } else {
            self.narrow(split, self.range - split)
        }
        bit
    }

    #[inline]
    fn small_uniform(&mut self, count: u32, value: impl FnOnce() -> u32) -> u32 {
        let (value, size) = (value(), self.range / count);
        self.narrow(value * size, size);
        value
    }

    fn position(&self) -> usize {
        self.bytes.len()
    }
}

pub(crate) struct Decoder<'a> {
    bytes: &'a [u8],
    read: usize,
    /// How far the coded number is above the bottom of the range.
    offset: u32,
    range: u32,
}

impl<'a> Decoder<'a> {
    pub(crate) fn new(bytes: &'a [u8]) -> Self {
        let mut decoder = Self { bytes, read: 0, offset: 0, range: u32::MAX };
        (0..4).for_each(|_| decoder.shift());
        decoder
    }

    /// Past the end it reads zeros, and `ended_cleanly` will be false.
    #[inline]
    fn shift(&mut self) {
        self.offset = self.offset << 8 | u32::from(self.bytes.get(self.read).copied().unwrap_or(0));
        self.read += 1;
        progress::step("unpacking", self.read, Some(self.bytes.len().max(self.read)));
    }

    #[inline]
    fn narrow(&mut self, start: u32, size: u32) {
        (self.offset, self.range) = (self.offset - start, size);
        while self.range < LEAST_RANGE {
            self.shift();
            self.range <<= 8;
        }
    }

    /// Whether the stream ends just as an encoder would have ended it, with only padding after.
    pub(crate) fn ended_cleanly(&self) -> bool {
        self.offset == 0
            && self.bytes.get(self.read..).is_some_and(|rest| rest.iter().all(|&byte| byte == 0))
    }
}

impl Coder for Decoder<'_> {
    const ENCODES: bool = false;

    #[inline]
    fn weighted(&mut self, chance: u32, _: impl FnOnce() -> bool) -> bool {
        let split = (self.range >> 16) * chance;
        let bit = self.offset < split;
        let (start, size) = if bit { (0, split) } else { (split, self.range - split) };
        self.narrow(start, size);
        bit
    }

    #[inline]
    fn small_uniform(&mut self, count: u32, _: impl FnOnce() -> u32) -> u32 {
        let size = if count.is_power_of_two() {
            self.range >> count.trailing_zeros()
        } else {
            self.range / count
        };
        let value = (self.offset / size).min(count - 1);
        self.narrow(value * size, size);
        value
    }

    fn position(&self) -> usize {
        self.read
    }
}
