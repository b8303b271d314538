//! A modeller's file with its geometry taken out, as the bytes of a [`Layout`].
//!
//! Each line is a *template*, whose small letters stand for words that come from the model or from
//! a stream. The line `E3T 7 4 5 9 2` has the template `fE3T e c0 c1 c2 m`, as thousands more do.
//! Packed files hold these bytes, so `docs/format.md` specifies them, and they never change.
//!
//! [`Layout`]: proximity_model::Layout

mod column;
mod record;
mod render;

pub(crate) use record::Recorder;
pub(crate) use render::{formats, render};

use crate::Format;

/// The small letters of a template.
pub(crate) mod slot {
    /// The line is about the next vertex, or the next face. These print nothing.
    pub(crate) const VERTEX: u8 = b'v';
    pub(crate) const FACE: u8 = b'f';
    /// The next id of a node, printed or not, and of an element.
    pub(crate) const NODE_ID: u8 = b'i';
    pub(crate) const SILENT_NODE_ID: u8 = b'j';
    pub(crate) const ELEMENT_ID: u8 = b'e';
    pub(crate) const X: u8 = b'x';
    pub(crate) const Y: u8 = b'y';
    pub(crate) const Z: u8 = b'z';
    pub(crate) const DEPTH: u8 = b'd';
    /// The face's next attribute, printed or not.
    pub(crate) const MATERIAL: u8 = b'm';
    pub(crate) const SILENT_MATERIAL: u8 = b's';
    /// Before a number of the model: if it is whole, it is not spelled as its like are.
    pub(crate) const OTHERWISE: u8 = b'o';
    /// The id of the face's corner whose position follows, counted from the character `0`.
    pub(crate) const CORNER: u8 = b'c';
    /// The id of the layout's next vertex.
    pub(crate) const NODE: u8 = b'n';
    /// The next entry of a column, and the next line of the stream of text.
    pub(crate) const WORD: u8 = b'w';
    pub(crate) const TEXT: u8 = b't';
}

/// The streams, which the columns of words follow.
const TEMPLATES: usize = 0;
const LINES: usize = 1;
const TEXTS: usize = 2;
const NODE_IDS: usize = 3;
const ELEMENT_IDS: usize = 4;
const WORDS: usize = 5;
/// Words further along a line share the last column.
const COLUMNS: usize = 16;
const STREAMS: usize = WORDS + 3 * COLUMNS;

/// By the first byte, the formats that the text is in. The last is a grid that came with no name.
const FORMATS: [&[Format]; 5] = [
    &[Format::Gmsh],
    &[Format::Sms],
    &[Format::Adcirc],
    &[Format::Schism],
    &[Format::Adcirc, Format::Schism],
];

/// What a line is about. Each kind has columns of its own.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Row {
    #[default]
    Other,
    Vertex,
    Face,
}

impl Row {
    fn of(template: &[u8]) -> Self {
        match template.first() {
            Some(&slot::VERTEX) => Self::Vertex,
            Some(&slot::FACE) => Self::Face,
            _ => Self::Other,
        }
    }

    /// The stream of a line's word.
    fn column(self, word: usize) -> usize {
        WORDS + 3 * word.min(COLUMNS - 1) + self as usize
    }
}

/// The bit that says whether such a number has a point when it is whole.
fn spelling_bit(slot: u8, attribute: usize) -> u64 {
    1 << match slot {
        slot::X => 0,
        slot::Y => 1,
        slot::Z | slot::DEPTH => 2,
        _ => 3 + attribute.min(60),
    }
}

/// The shortest form that reads back the same. A whole number ends in `.0` only if it `has_point`.
fn spell(value: f64, has_point: bool, buffer: &mut zmij::Buffer) -> &str {
    let text = buffer.format(value);
    text.strip_suffix(".0").filter(|_| !has_point).unwrap_or(text)
}
