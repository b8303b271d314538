//! Lines of words parted by white space, with `#` comments: the shape of the mesh formats.

use crate::Error;
use crate::error::Result;
use crate::message::quoted;
use cdt_core::{parallel, progress};
use std::ops::Range;

/// About how many bytes one thread parses at a time.
const BATCH: usize = 1 << 17;

/// The lines of a text that are not blank or comments.
#[derive(Clone, Copy)]
pub(super) struct Lines<'a> {
    rest: &'a str,
    /// The number of the last line taken.
    number: usize,
}

impl<'a> Lines<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self::after(0, text)
    }

    /// The lines of a text that follows `lines` others.
    pub(super) fn after(lines: usize, text: &'a str) -> Self {
        Self { rest: text, number: lines }
    }

    pub(super) fn bytes_left(&self) -> usize {
        self.rest.len()
    }

    /// The next line, which must hold `what`.
    pub(super) fn expect(&mut self, what: &str) -> Result<Line<'a>> {
        self.next().ok_or_else(|| {
            Error::new(format_args!("the file ends where {what} should be")).at(self.number.max(1))
        })
    }

    pub(super) fn expect_end(&mut self) -> Result<()> {
        self.next().map_or(Ok(()), |line| {
            Err(line.error("there are more lines than the counts in the file announce"))
        })
    }

    /// Parses the next `count` lines in parallel batches. `parse` gets a line's position among them.
    pub(super) fn batches<T: Default + Send>(
        &mut self,
        count: usize,
        what: &str,
        parse: impl Fn(usize, &mut Line<'a>, &mut T) -> Result<()> + Sync,
    ) -> Result<Vec<T>> {
        let batch = |rows: Range<usize>, lines: &mut Self| {
            let mut output = T::default();
            for row in rows {
                let Some(mut line) = lines.next() else {
                    let cause = format_args!(
                        "the file ends after {row} of the {count} {what} that it announces"
                    );
                    return Err(Error::new(cause).at(lines.number));
                };
                parse(row, &mut line, &mut output)?;
            }
            Ok(output)
        };
        let (mut starts, mut first) = (Vec::new(), 0);
        while first < count {
            let start = *self;
            // If the text has ended, a batch of all the other rows will say so.
            let end = self.skip_some(count - first).map_or(count, |rows| first + rows);
            starts.push((first..end, start));
            first = end;
        }
        // Collected in two steps, so that the error reported is always the first.
        let outputs = parallel::map_ranges(starts.len(), 1, |one| {
            let (rows, mut lines) = starts[one.start].clone();
            batch(rows, &mut lines)
        });
        outputs.into_iter().collect()
    }

    /// Skips about a batch of lines, and no more than `most`. Returns how many, unless there are none.
    fn skip_some(&mut self, most: usize) -> Option<usize> {
        let bytes = self.rest.as_bytes();
        let end = memchr::memrchr(b'\n', &bytes[..bytes.len().min(BATCH)]).map_or(0, |it| it + 1);
        // Where every line starts with a word, it is enough to count their ends, which is vectorized.
        let is_bare = |byte: &u8| (*byte <= b' ') | (*byte == b'#');
        let pairs = bytes.iter().zip(bytes.get(1..end).unwrap_or_default());
        let has_bare_start =
            pairs.fold(false, |any, (&before, byte)| any | (before == b'\n') & is_bare(byte));
        let ends = memchr::memchr_iter(b'\n', &bytes[..end]).count();
        if (1..=most).contains(&ends) && !has_bare_start && !is_bare(&bytes[0]) {
            *self = Self::after(self.number + ends, &self.rest[end..]);
            return Some(ends);
        }
        Some(self.by_ref().take(most.min(ends.max(1))).count()).filter(|&rows| rows > 0)
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Line<'a>> {
        while !self.rest.is_empty() {
            let end = memchr::memchr(b'\n', self.rest.as_bytes()).unwrap_or(self.rest.len());
            self.number += 1;
            progress::step("reading", self.number, None);
            let mut line = Line { rest: &self.rest[..end], number: self.number };
            self.rest = self.rest.get(end + 1..).unwrap_or_default();
            if !line.is_spent() {
                return Some(line);
            }
        }
        None
    }
}

/// What is left of one line.
#[derive(Clone, Copy, Default)]
pub(super) struct Line<'a> {
    rest: &'a str,
    pub(super) number: usize,
}

#[inline]
fn ends_word(byte: Option<&u8>) -> bool {
    byte.is_none_or(|&byte| byte <= b' ' || byte == b'#')
}

impl<'a> Line<'a> {
    #[cold]
    pub(super) fn error(&self, cause: impl std::fmt::Display) -> Error {
        Error::new(cause).at(self.number)
    }

    /// Skips white space, and says whether no words are left.
    #[inline]
    pub(super) fn is_spent(&mut self) -> bool {
        self.rest = &self.rest[self.rest.bytes().take_while(|&byte| byte <= b' ').count()..];
        self.rest.is_empty() || self.rest.starts_with('#')
    }

    pub(super) fn word(&mut self) -> Option<&'a str> {
        (!self.is_spent()).then(|| {
            let end = self.rest.bytes().take_while(|byte| !ends_word(Some(byte))).count();
            let word;
            (word, self.rest) = self.rest.split_at(end);
            word
        })
    }

    /// The words that are left, as a name. In one, as in "Material #25", a `#` starts a comment only
    /// if a space follows it.
    pub(super) fn name(self) -> impl Iterator<Item = &'a str> {
        self.rest.split_ascii_whitespace().take_while(|&word| word != "#")
    }

    pub(super) fn words(mut self) -> impl Iterator<Item = &'a str> {
        std::iter::from_fn(move || self.word())
    }

    #[cold]
    fn unexpected(&mut self, what: &str) -> Error {
        match self.word() {
            Some(word) => self.error(format_args!("expected {what}, found {}", quoted(word))),
            None => self.error(format_args!("expected {what}, found the end of the line")),
        }
    }

    /// The next word as a number, which may be NaN or infinite.
    #[inline]
    pub(super) fn float(&mut self, what: &str) -> Result<f64> {
        self.is_spent();
        match fast_float2::parse_partial(self.rest) {
            Ok((value, length)) if ends_word(self.rest.as_bytes().get(length)) => {
                self.rest = &self.rest[length..];
                Ok(value)
            }
            _ => self.fortran_float().ok_or_else(|| self.unexpected(what)),
        }
    }

    #[cold]
    fn fortran_float(&mut self) -> Option<f64> {
        let mut line = *self;
        float(line.word()?).inspect(|_| *self = line)
    }

    /// The next word as a whole number that is not negative.
    #[inline(always)]
    pub(super) fn count(&mut self, what: &str) -> Result<usize> {
        let (bytes, mut value) = (self.rest.as_bytes(), 0_u64);
        let start = bytes.iter().take_while(|&&byte| byte <= b' ').count();
        let mut end = start;
        while let Some(digit @ 0..10) = bytes.get(end).map(|it| it.wrapping_sub(b'0')) {
            (value, end) = (value.wrapping_mul(10).wrapping_add(digit.into()), end + 1);
        }
        // Up to 19 digits cannot have wrapped.
        if (1..20).contains(&(end - start)) && ends_word(bytes.get(end)) {
            self.rest = &self.rest[end..];
            return usize::try_from(value)
                .map_err(|_| self.error(format_args!("{value} is too large")));
        }
        self.count_in_another_form(what)
    }

    #[cold]
    fn count_in_another_form(&mut self, what: &str) -> Result<usize> {
        let mut line = *self;
        line.word().and_then(whole).inspect(|_| *self = line).ok_or_else(|| self.unexpected(what))
    }

    /// The next word as read by `read`, or `default` if the line has ended.
    #[inline]
    pub(super) fn or<T>(
        &mut self,
        default: T,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if self.is_spent() { Ok(default) } else { read(self) }
    }

    /// The next two words as a point that is in range.
    #[inline]
    pub(super) fn point(&mut self) -> Result<[f64; 2]> {
        let point = [self.float("a number for x")?, self.float("a number for y")?];
        super::range::bounded(point).map_err(|error| error.at(self.number))
    }

    /// The next word as one of `count` vertices that are numbered from `first`.
    #[inline(always)]
    pub(super) fn vertex(&mut self, first: usize, count: usize) -> Result<usize> {
        let number = self.count("a vertex number")?;
        number.checked_sub(first).filter(|&vertex| vertex < count).ok_or_else(|| {
            self.error(format_args!(
                "vertex {number} is out of range: there are {count}, numbered from {first}"
            ))
        })
    }
}

/// A number, which may be NaN or infinite. Fortran writes 1.5D+02.
#[inline]
pub(super) fn float(word: &str) -> Option<f64> {
    fast_float2::parse(word).ok().or_else(|| word.replace(['D', 'd'], "e").parse().ok())
}

/// A whole number that is not negative. Numeric tools write them as 3.0 or 3e0.
#[inline]
pub(super) fn whole(word: &str) -> Option<usize> {
    let as_float = || float(word).filter(|it| it.fract() == 0.0 && (0.0..1e15).contains(it));
    let value = word.parse::<i64>().ok().or_else(|| as_float().map(|value| value as i64));
    value?.try_into().ok()
}

#[test]
fn batches_have_the_rows_and_the_line_numbers_of_one_pass() {
    let long_word = "7".repeat(BATCH + 9);
    for odd in ["", "# note", "  \t", "  5", "5 # note", &long_word] {
        for every in [7, 30_011] {
            let line = |row: usize| {
                if row % every == 3 && (row < 99 || odd.len() < 99) {
                    odd.into()
                } else {
                    format!("{row} 1.5")
                }
            };
            let text = Vec::from_iter((0..70_000).map(line)).join("\n");
            let all = Vec::from_iter(Lines::new(&text).map(|line| line.number).enumerate());
            for count in [1, 20_000, all.len() - 1, all.len(), all.len() + 1] {
                let mut lines = Lines::new(&text);
                let note = |row, line: &mut Line<'_>, rows: &mut Vec<_>| {
                    rows.push((row, line.number));
                    Ok(())
                };
                match lines.batches(count, "rows", note) {
                    Ok(batches) => assert!(batches.concat() == all[..count]),
                    Err(error) => assert!(
                        count > all.len()
                            && error.to_string().contains(&format!("after {} of", all.len()))
                    ),
                }
                assert_eq!(lines.next().map(|line| line.number), all.get(count).map(|it| it.1));
            }
        }
    }
}
