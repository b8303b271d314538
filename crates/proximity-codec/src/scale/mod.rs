//! Turns floats into small whole numbers, called marks, and back.

mod choice;
mod grid;

pub(crate) use choice::candidates;

use crate::container::Version;
use crate::entropy::{Bit, Coder, Number};
use crate::error::{Error, Result};
use grid::{BINARY_BIAS, Grid, MOST_DECIMALS, MOST_DIGITS, from_rank, rank};

/// Evenly spaced places on a grid: mark m stands for the whole number `base + m · step`.
#[derive(Clone, Copy, Debug, Default)]
struct Ruler {
    grid: Grid,
    base: i64,
    step: u64,
    last: u64,
    /// Whether some value is not exactly that of its mark.
    needs_patches: bool,
}

impl Ruler {
    #[inline]
    fn value(&self, mark: u64) -> f64 {
        self.grid.value(self.base.wrapping_add(mark.wrapping_mul(self.step) as i64))
    }

    #[inline]
    fn mark(&self, value: f64) -> u64 {
        let offset = self.grid.whole(value).max(self.base).abs_diff(self.base);
        let mark =
            if self.step == 1 { offset } else { offset.saturating_add(self.step / 2) / self.step };
        mark.min(self.last)
    }

    fn code(&self, coder: &mut impl Coder, version: Version) -> Result<Self> {
        let (family, detail) = match self.grid {
            Grid::Double => (0, 0),
            Grid::Single => (1, 0),
            Grid::Binary(biased) => (2, biased),
            Grid::Decimal(decimals) => (3, decimals),
            Grid::DecimalSingle(decimals) => (4, decimals),
            Grid::Steps { .. } => (5, 0),
            Grid::Significant(digits) => (6, digits),
            Grid::SingleDecimal(decimals) => (7, decimals),
            Grid::SingleSignificant(digits) => (8, digits),
        };
        let grid = match coder.up_to(if version == Version::One { 5 } else { 8 }, || family) {
            0 => Grid::Double,
            1 => Grid::Single,
            2 => Grid::Binary(coder.up_to(2 * BINARY_BIAS - 1, || detail)),
            3 => Grid::Decimal(coder.up_to(MOST_DECIMALS, || detail)),
            4 => Grid::DecimalSingle(coder.up_to(MOST_DECIMALS, || detail)),
            6 => Grid::Significant(1 + coder.up_to(MOST_DIGITS - 1, || detail - 1)),
            7 => Grid::SingleDecimal(coder.up_to(MOST_DECIMALS, || detail)),
            8 => Grid::SingleSignificant(1 + coder.up_to(MOST_DIGITS - 1, || detail - 1)),
            _ => {
                let given = if let Grid::Steps { origin, unit } = self.grid {
                    [origin, unit]
                } else {
                    [0.0; 2]
                };
                let [origin, unit] =
                    given.map(|part| f64::from_bits(coder.uniform(u64::MAX, || part.to_bits())));
                (origin.is_finite() && unit.is_normal())
                    .then_some(Grid::Steps { origin, unit })
                    .ok_or(Error::Invalid("scales"))?
            }
        };
        let magnitude = coder.wide(|| self.base.unsigned_abs()) as i64;
        let base = if coder.flag(|| self.base < 0) { magnitude.wrapping_neg() } else { magnitude };
        let (step, last) = (coder.wide(|| self.step).max(1), coder.wide(|| self.last));
        Ok(Self { grid, base, step, last, needs_patches: coder.flag(|| self.needs_patches) })
    }
}

/// A ruler, or a list of the few values that occur, which is itself stored on the ruler.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scale {
    ruler: Ruler,
    list: Vec<f64>,
    /// Whether each entry is only the greatest of a cluster, such as a lattice's column in which
    /// the last digits are noise.
    has_clusters: bool,
}

impl Scale {
    /// The greatest mark.
    #[inline]
    pub(crate) fn last(&self) -> u64 {
        self.list.len().checked_sub(1).map_or(self.ruler.last, |last| last as u64)
    }

    #[inline]
    pub(crate) fn value(&self, mark: u64) -> f64 {
        self.list.get(mark as usize).copied().unwrap_or_else(|| self.ruler.value(mark))
    }

    /// The mark at or beside a value.
    #[inline]
    pub(crate) fn mark(&self, value: f64) -> u64 {
        if self.list.is_empty() {
            return self.ruler.mark(value);
        }
        (self.list.partition_point(|&listed| rank(listed) < rank(value)) as u64).min(self.last())
    }

    /// Codes the scale of a column of `rows` numbers.
    pub(crate) fn code(
        &self,
        coder: &mut impl Coder,
        version: Version,
        rows: usize,
    ) -> Result<Self> {
        let mut scale = Self { ruler: self.ruler.code(coder, version)?, ..Self::default() };
        let length = coder.wide(|| self.list.len() as u64);
        if length > rows as u64 {
            return Err(Error::Invalid("scales"));
        }
        let (mut gaps, mut patches, mut mark) = (Number::default(), Patches::new(&scale), 0_u64);
        for i in 0..length as usize {
            mark = mark.wrapping_add(
                gaps.unsigned(coder, || scale.ruler.mark(self.list[i]).wrapping_sub(mark)),
            );
            scale.list.push(patches.code(coder, scale.ruler.value(mark), || self.list[i]));
        }
        scale.has_clusters =
            version == Version::Two && length > 0 && coder.flag(|| self.has_clusters);
        let ascends = scale.list.is_sorted_by(|&a, &b| rank(a) < rank(b));
        ascends.then_some(scale).ok_or(Error::Invalid("scales"))
    }
}

/// Takes the value of a mark to the true one, where they differ.
pub(crate) struct Patches {
    is_on: bool,
    is_needed: [Bit; 2],
    was_needed: bool,
    repeats: Bit,
    /// The last value that needed a patch.
    latest: f64,
    distances: Number,
    /// The entries of a scale of clusters, each with its last value.
    clusters: Vec<[f64; 2]>,
}

impl Patches {
    pub(crate) fn new(scale: &Scale) -> Self {
        let (is_needed, was_needed, repeats, latest, distances) = Default::default();
        Self {
            is_on: scale.ruler.needs_patches && scale.list.is_empty() || scale.has_clusters,
            clusters: scale.list.iter().filter(|_| scale.has_clusters).map(|&it| [it; 2]).collect(),
            is_needed,
            was_needed,
            repeats,
            latest,
            distances,
        }
    }

    #[inline]
    pub(crate) fn code<C: Coder>(
        &mut self,
        coder: &mut C,
        near: f64,
        value: impl FnOnce() -> f64,
    ) -> f64 {
        if !self.is_on {
            return near;
        }
        let value = rank(C::truth(value));
        let cluster = self.clusters.partition_point(|entry| rank(entry[0]) < rank(near));
        if let Some([_, last]) = self.clusters.get_mut(cluster) {
            let distance = self.distances.signed(coder, || value.wrapping_sub(rank(*last)));
            *last = from_rank(rank(*last).wrapping_add(distance));
            return *last;
        }
        self.was_needed =
            coder.bit(&mut self.is_needed[usize::from(self.was_needed)], || value != rank(near));
        if !self.was_needed {
            return near;
        }
        if !coder.bit(&mut self.repeats, || value == rank(self.latest)) {
            let distance = self.distances.signed(coder, || value.wrapping_sub(rank(near)));
            self.latest = from_rank(rank(near).wrapping_add(distance));
        }
        self.latest
    }
}
