//! Fast text output.

use crate::error::Result;
use cdt_core::{parallel, progress};
use std::io::Write;

const BATCH: usize = 1 << 12;
const BATCHES_AT_ONCE: usize = 16;

#[derive(Clone, Debug, Default)]
pub(super) struct Text(Vec<u8>);

impl Text {
    #[inline]
    pub(super) fn str(&mut self, text: &str) -> &mut Self {
        self.0.extend_from_slice(text.as_bytes());
        self
    }

    #[inline]
    pub(super) fn count(&mut self, count: usize) -> &mut Self {
        self.row([count])
    }

    /// The counts, with a space between each two.
    #[inline(always)]
    pub(super) fn row<const N: usize>(&mut self, counts: [usize; N]) -> &mut Self {
        if counts.iter().any(|&count| count >= 100_000_000) {
            return self.long_row(&counts);
        }
        // Room for all comes first, so that the place to write stays in a register.
        let (start, mut end) = (self.0.len(), 0);
        self.0.extend_from_slice([[0; 9]; N].as_flattened());
        let room = &mut self.0[start..];
        for count in counts {
            let (digits, length) = digits(count);
            room[end..end + 8].copy_from_slice(&digits);
            room[end + length] = b' ';
            end += length + 1;
        }
        self.0.truncate(start + end - 1);
        self
    }

    #[cold]
    fn long_row(&mut self, counts: &[usize]) -> &mut Self {
        counts.iter().for_each(|&count| _ = self.str(itoa::Buffer::new().format(count)).str(" "));
        self.0.pop();
        self
    }

    /// The shortest form that reads back the same.
    #[inline]
    pub(super) fn float(&mut self, value: f64) -> &mut Self {
        let mut buffer = zmij::Buffer::new();
        let text = buffer.format(value);
        self.str(text.strip_suffix(".0").unwrap_or(text))
    }

    /// The values, with `separator` between them.
    #[inline]
    pub(super) fn floats(
        &mut self,
        separator: &str,
        values: impl IntoIterator<Item = f64>,
    ) -> &mut Self {
        for (i, value) in values.into_iter().enumerate() {
            if i > 0 {
                self.str(separator);
            }
            self.float(value);
        }
        self
    }

    /// The counts, with a space before each.
    #[inline]
    pub(super) fn counts(&mut self, counts: impl IntoIterator<Item = usize>) -> &mut Self {
        counts.into_iter().fold(self, |text, count| text.str(" ").count(count))
    }

    pub(super) fn json_string(&mut self, text: &str) -> &mut Self {
        serde_json::to_writer(&mut self.0, text).expect("a string can be written to memory");
        self
    }
}

/// The digits of a count that has at most eight, and how many they are.
#[inline(always)]
fn digits(count: usize) -> ([u8; 8], usize) {
    /// The four digits of each number, with the first in the lowest byte.
    static FOURS: [u32; 10_000] = {
        let (mut fours, mut number) = ([0; 10_000], 1);
        while number < 10_000 {
            fours[number] = fours[number / 10] >> 8 | (number as u32 % 10) << 24;
            number += 1;
        }
        fours
    };
    let digits = u64::from(FOURS[count / 10_000]) | u64::from(FOURS[count % 10_000]) << 32;
    let zeros = (digits | 1 << 56).trailing_zeros() as usize / 8;
    (((digits | 0x3030_3030_3030_3030) >> (8 * zeros)).to_le_bytes(), 8 - zeros)
}

/// Writes `count` lines in order. They are formatted in parallel, a bounded number at a time.
pub(super) fn lines(
    output: &mut dyn Write,
    count: usize,
    line: impl Fn(usize, &mut Text) + Sync,
) -> Result<()> {
    lines_in_batches(output, count, BATCH, line)
}

/// Writes `count` lines in order, formatted in batches of `size`.
pub(super) fn lines_in_batches(
    output: &mut dyn Write,
    count: usize,
    size: usize,
    line: impl Fn(usize, &mut Text) + Sync,
) -> Result<()> {
    let format = |start: usize, batches: &mut [Text]| {
        parallel::update_each(batches, |batch, shared| {
            // Moved out, or threads would fight over the cache line that holds the lengths.
            let mut text = std::mem::take(shared);
            text.0.clear();
            for row in start + batch * size..count.min(start + (batch + 1) * size) {
                line(row, &mut text);
                text.0.push(b'\n');
            }
            *shared = text;
        })
    };
    let mut write =
        |batches: &[Text]| batches.iter().try_for_each(|text| output.write_all(&text.0));
    let mut ready = vec![Text::default(); count.div_ceil(size).min(BATCHES_AT_ONCE)];
    let (mut next, step) = (ready.clone(), size * BATCHES_AT_ONCE);
    format(0, &mut ready);
    for start in (step..count).step_by(step) {
        progress::report("writing", start - step, Some(count));
        // The system takes about as long over the bytes as we do over the numbers.
        parallel::join_here(|| write(&ready), &mut || format(start, &mut next))?;
        std::mem::swap(&mut ready, &mut next);
    }
    Ok(write(&ready)?)
}

/// A vertex's x and y, and its z if it has one.
pub(super) fn position(model: &proximity_model::Model, vertex: usize) -> impl Iterator<Item = f64> {
    let height =
        model.table(proximity_model::Property::Height).map(|heights| heights.values()[vertex]);
    model.points()[vertex].into_iter().chain(height.filter(|height| !height.is_nan()))
}

#[test]
fn counts_are_written_as_the_standard_library_writes_them() {
    let both_halves = (0..10_000).flat_map(|it| [it, 10_000 * it, 10_001 * it, 10_000 * it + 9999]);
    for count in both_halves.chain([100_000_000, usize::MAX]) {
        assert_eq!(Text::default().str("#").count(count).0, format!("#{count}").as_bytes());
        let row = format!("{count} 0 {}", count / 7);
        assert_eq!(Text::default().row([count, 0, count / 7]).0, row.as_bytes());
    }
}
