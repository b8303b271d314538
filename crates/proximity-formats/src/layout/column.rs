//! A stream of numbers or words. A number is told by how it differs from the one above it, so that
//! ids and tags become runs of one byte.

/// A decimal of more digits is left as text, which compresses noise better.
const MOST_DIGITS: usize = 10;

pub(super) fn put_number(bytes: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

pub(super) fn take_number(bytes: &mut &[u8]) -> Option<u64> {
    let mut number = 0;
    for shift in (0..64).step_by(7) {
        let byte = *bytes.split_off_first()?;
        number |= u64::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return Some(number);
        }
    }
    None
}

pub(super) fn take_line<'a>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
    let line = bytes.split_off(..=memchr::memchr(b'\n', bytes)?)?;
    Some(&line[..line.len() - 1])
}

/// A number that can be spelled in only one way: its digits, and how many follow the point.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Fixed {
    digits: i64,
    decimals: usize,
}

impl Fixed {
    fn of(word: &[u8]) -> Option<Self> {
        let unsigned = word.strip_prefix(b"-").unwrap_or(word);
        let point = unsigned.iter().position(|&byte| byte == b'.');
        let whole = &unsigned[..point.unwrap_or(unsigned.len())];
        let fraction = &unsigned[point.map_or(unsigned.len(), |point| point + 1)..];
        let is_plain = matches!(whole, [_] | [b'1'..=b'9', ..])
            && point.is_some() != fraction.is_empty()
            && whole.len() + fraction.len() <= MOST_DIGITS;
        let append = |sum: i64, digit: &u8| {
            digit.is_ascii_digit().then(|| 10 * sum + i64::from(digit - b'0'))
        };
        let size = is_plain.then(|| whole.iter().chain(fraction).try_fold(0, append))??;
        let is_negative = unsigned.len() < word.len();
        let digits = if is_negative { -size } else { size };
        (size > 0 || !is_negative).then_some(Self { digits, decimals: fraction.len() })
    }

    fn spell(self, text: &mut Vec<u8>) {
        let mut buffer = itoa::Buffer::new();
        let digits = buffer.format(self.digits.unsigned_abs()).as_bytes();
        text.extend((self.digits < 0).then_some(b'-'));
        text.extend(std::iter::repeat_n(b'0', (self.decimals + 1).saturating_sub(digits.len())));
        text.extend(digits);
        if self.decimals > 0 {
            text.insert(text.len() - self.decimals, b'.');
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct ColumnWriter {
    pub(super) bytes: Vec<u8>,
    last: Fixed,
}

impl ColumnWriter {
    /// A difference d is 2d + 1, or −2d if it is negative; 0 is left to announce a word.
    pub(super) fn put_whole(&mut self, digits: i64) {
        let difference = digits - self.last.digits;
        put_number(&mut self.bytes, 2 * difference.unsigned_abs() + u64::from(difference >= 0));
        self.last.digits = digits;
    }

    pub(super) fn put_word(&mut self, word: &str) {
        match Fixed::of(word.as_bytes()) {
            Some(number) if number.decimals == self.last.decimals => self.put_whole(number.digits),
            number => {
                self.bytes.extend([0].iter().chain(word.as_bytes()).chain(b"\n"));
                self.last = number.unwrap_or(self.last);
            }
        }
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct ColumnReader<'a> {
    pub(super) bytes: &'a [u8],
    last: Fixed,
}

impl<'a> ColumnReader<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, last: Fixed::default() }
    }

    pub(super) fn take_whole(&mut self) -> Option<i64> {
        let code = take_number(&mut self.bytes).filter(|&code| code > 0)?;
        let size = (code / 2) as i64;
        self.last.digits =
            self.last.digits.checked_add(if code % 2 == 1 { size } else { -size })?;
        Some(self.last.digits)
    }

    /// Appends the next word to `text`.
    pub(super) fn take_word(&mut self, text: &mut Vec<u8>) -> Option<()> {
        let Some(rest) = self.bytes.strip_prefix(&[0]) else {
            return self.take_whole().map(|_| self.last.spell(text));
        };
        self.bytes = rest;
        let word = take_line(&mut self.bytes)?;
        self.last = Fixed::of(word).unwrap_or(self.last);
        text.extend(word);
        Some(())
    }
}
