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
        self.str(itoa::Buffer::new().format(count))
    }

    /// The shortest form that reads back the same.
    #[inline]
    pub(super) fn float(&mut self, value: f64) -> &mut Self {
        let mut buffer = zmij::Buffer::new();
        let text = buffer.format(value);
        self.str(text.strip_suffix(".0").unwrap_or(text))
    }

    /// The values, with `separator` between them.
    pub(super) fn floats(
        &mut self,
        separator: &str,
        values: impl IntoIterator<Item = f64>,
    ) -> &mut Self {
        for (i, value) in values.into_iter().enumerate() {
            self.str(if i > 0 { separator } else { "" }).float(value);
        }
        self
    }

    /// The counts, with a space before each.
    pub(super) fn counts(&mut self, counts: impl IntoIterator<Item = usize>) -> &mut Self {
        counts.into_iter().fold(self, |text, count| text.str(" ").count(count))
    }

    pub(super) fn json_string(&mut self, text: &str) -> &mut Self {
        serde_json::to_writer(&mut self.0, text).expect("a string can be written to memory");
        self
    }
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
    let mut batches = vec![Text::default(); count.div_ceil(size).min(BATCHES_AT_ONCE)];
    for start in (0..count).step_by(size * BATCHES_AT_ONCE) {
        progress::report("writing", start, Some(count));
        parallel::update_each(&mut batches, |batch, shared| {
            // Moved out, or threads would fight over the cache line that holds the lengths.
            let mut text = std::mem::take(shared);
            text.0.clear();
            for row in start + batch * size..count.min(start + (batch + 1) * size) {
                line(row, &mut text);
                text.0.push(b'\n');
            }
            *shared = text;
        });
        batches.iter().try_for_each(|text| output.write_all(&text.0))?;
    }
    Ok(())
}

/// A vertex's x and y, and its z if it has one.
pub(super) fn position(model: &proximity_model::Model, vertex: usize) -> impl Iterator<Item = f64> {
    let height =
        model.table(proximity_model::Property::Height).map(|heights| heights.values()[vertex]);
    model.points()[vertex].into_iter().chain(height.filter(|height| !height.is_nan()))
}
