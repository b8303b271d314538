//! Encodings and line ends, for every text format.

use crate::NoticeKind::{Assumed, Skipped};
use crate::error::Result;
use crate::{Error, Notice};
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;

pub(super) const PADDED: &str = "skipped NUL bytes at the end";

pub(super) fn refuse_empty(text: &str) -> Result<()> {
    if text.trim_start().is_empty() { Err(Error::new("the file is empty").at(1)) } else { Ok(()) }
}

/// The text, with no byte-order mark and with `\n` for every line end.
pub(super) fn decode<'a>(bytes: &'a [u8], notices: &mut Vec<Notice>) -> Result<Cow<'a, str>> {
    let refusal = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            "the file is in UTF-32; save it as UTF-8"
        }
        [0x1f, 0x8b, ..] | [b'P', b'K', 3, 4, ..] => {
            "the file is compressed or a workbook; unpack it, or save it as CSV"
        }
        [0x89, b'P', b'X', b'C', ..] => "the file is packed; run `proximity unpack` on it first",
        _ => "",
    };
    if !refusal.is_empty() {
        return Err(Error::new(refusal));
    }
    let mut text = match declared(bytes) {
        Some((encoding, mark)) => encoding
            .decode_without_bom_handling_and_without_replacement(&bytes[mark..])
            .ok_or_else(|| {
                Error::new(format_args!(
                    "the file starts as {} but does not go on so",
                    encoding.name()
                ))
            })?,
        None => {
            UTF_8.decode_without_bom_handling_and_without_replacement(bytes).unwrap_or_else(|| {
                notices.push(Assumed.notice("not UTF-8, so read as Windows-1252", []));
                WINDOWS_1252.decode_without_bom_handling(bytes).0
            })
        }
    };
    if memchr::memchr3(0, b'\r', 0x1a, text.as_bytes()).is_some() {
        let length = text.trim_end_matches(['\0', '\n', '\r', ' ']).len();
        if text[length..].contains('\0') {
            notices.push(Skipped.notice(PADDED, []));
            text.to_mut().truncate(length);
        }
        // DOS programs end a file with 0x1a.
        text = with_line_feeds(text.trim_end_matches('\u{1a}')).into();
        if let Some(position) = text.find('\0') {
            return Err(
                Error::new("a NUL byte: this is not a text file").at(line_at(&text, position))
            );
        }
    }
    Ok(text)
}

fn with_line_feeds(mut rest: &str) -> String {
    let mut text = String::with_capacity(rest.len());
    while let Some(end) = memchr::memchr(b'\r', rest.as_bytes()) {
        text.push_str(&rest[..end]);
        text.push('\n');
        // A second conversion to CRLF doubles the CR.
        let length = match rest.as_bytes()[end..] {
            [_, b'\r', b'\n', ..] => 3,
            [_, b'\n', ..] => 2,
            _ => 1,
        };
        rest = &rest[end + length..];
    }
    text + rest
}

/// The line, from 1, that holds a byte position.
pub(super) fn line_at(text: &str, position: usize) -> usize {
    1 + memchr::memchr_iter(b'\n', &text.as_bytes()[..position]).count()
}

/// The encoding that the first bytes show, and the length of its byte-order mark.
fn declared(bytes: &[u8]) -> Option<(&'static encoding_rs::Encoding, usize)> {
    match bytes {
        [1..=127, 0, _, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=127, 0, _, ..] => Some((UTF_16BE, 0)),
        _ => encoding_rs::Encoding::for_bom(bytes),
    }
}

/// What [`decode`] takes away, so that it can be put back.
#[derive(Clone, Copy)]
pub(crate) struct Encoding {
    characters: &'static encoding_rs::Encoding,
    has_mark: bool,
    has_returns: bool,
}

impl Encoding {
    const CHARACTERS: [&'static encoding_rs::Encoding; 4] =
        [UTF_8, WINDOWS_1252, UTF_16LE, UTF_16BE];

    pub(super) fn of(bytes: &[u8]) -> Self {
        let guess = || (if str::from_utf8(bytes).is_ok() { UTF_8 } else { WINDOWS_1252 }, 0);
        let (characters, mark) = declared(bytes).unwrap_or_else(guess);
        let has_returns = memchr::memchr2(b'\r', b'\n', bytes).is_some_and(|at| bytes[at] == b'\r');
        Self { characters, has_mark: mark > 0, has_returns }
    }

    pub(crate) fn code(self) -> u8 {
        let characters = Self::CHARACTERS.iter().position(|&it| it == self.characters).unwrap_or(0);
        characters as u8 | u8::from(self.has_mark) << 2 | u8::from(self.has_returns) << 3
    }

    pub(crate) fn of_code(code: u8) -> Option<Self> {
        let characters = Self::CHARACTERS[usize::from(code & 3)];
        (code < 16).then_some(Self {
            characters,
            has_mark: code & 4 != 0,
            has_returns: code & 8 != 0,
        })
    }

    pub(crate) fn mark(self) -> &'static str {
        if self.has_mark { "\u{feff}" } else { "" }
    }

    pub(crate) fn line_end(self) -> &'static str {
        if self.has_returns { "\r\n" } else { "\n" }
    }

    /// None if the text has a character that the encoding lacks.
    pub(crate) fn encode(self, text: &str) -> Option<Cow<'_, [u8]>> {
        let unit = match self.characters {
            it if it == UTF_16LE => u16::to_le_bytes,
            it if it == UTF_16BE => u16::to_be_bytes,
            it => return Some(it.encode(text)).filter(|result| !result.2).map(|result| result.0),
        };
        Some(text.encode_utf16().flat_map(unit).collect())
    }
}
