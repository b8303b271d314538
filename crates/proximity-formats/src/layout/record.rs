//! Makes a layout, as a reader says what each word of a line is.

use super::column::{ColumnWriter, put_number};
use super::{ELEMENT_IDS, FORMATS, LINES, NODE_IDS, Row, STREAMS, TEMPLATES, TEXTS};
use super::{slot, spell, spelling_bit};
use crate::Format;
use crate::read::Encoding;
use proximity_model::Layout;
use std::collections::HashMap;

pub(crate) struct Recorder<'a> {
    streams: Vec<ColumnWriter>,
    templates: HashMap<Vec<u8>, usize>,
    /// The line so far: its template, its words, and how many attributes it has had.
    template: Vec<u8>,
    words: Vec<&'a str>,
    attributes: usize,
    /// The last template and its number, which the next line is likely to share.
    last: (Vec<u8>, usize),
    /// By their number of corners, the template of the first face; and by 0, of the first vertex.
    usual: HashMap<usize, usize>,
    /// By stream, the first word on the line of a vertex or a face.
    first_words: Vec<Option<&'a str>>,
    /// The kinds of number that have had a whole value, and those where it had a point.
    spelled: u64,
    with_point: u64,
    /// Whether the text would be wrong if vertices or faces changed places.
    pub(crate) fixes_order: bool,
}

impl Default for Recorder<'_> {
    fn default() -> Self {
        Self {
            streams: vec![ColumnWriter::default(); STREAMS],
            templates: HashMap::new(),
            template: Vec::new(),
            words: Vec::new(),
            attributes: 0,
            last: (b"\n".into(), 0),
            usual: HashMap::new(),
            first_words: vec![None; STREAMS],
            spelled: 0,
            with_point: 0,
            fixes_order: false,
        }
    }
}

/// Whether a whole number is spelled as it would be printed.
fn is_plain(word: &str) -> bool {
    matches!(word.as_bytes(), [_] | [b'1'..=b'9', ..]) && word.bytes().all(|it| it.is_ascii_digit())
}

impl<'a> Recorder<'a> {
    /// Slots, or what is printed as it stands: spaces, commas, and a few capitals and digits.
    #[inline]
    pub(crate) fn push(&mut self, part: &[u8]) {
        self.template.extend(part);
    }

    /// Says that the line is that of the next vertex, or of the next face.
    pub(crate) fn claim(&mut self, slot: u8) {
        self.template.insert(0, slot);
    }

    pub(crate) fn word(&mut self, word: &'a str) {
        self.push(&[slot::WORD]);
        self.words.push(word);
    }

    pub(crate) fn text(&mut self, text: &str) {
        self.fixes_order |= Row::of(&self.template) != Row::Other;
        self.push(&[slot::TEXT]);
        self.streams[TEXTS].bytes.extend(text.bytes().chain([b'\n']));
    }

    /// A word that a slot would have spelled in another way.
    fn odd_word(&mut self, word: &'a str) {
        self.fixes_order = true;
        self.word(word);
    }

    pub(crate) fn node_id(&mut self, id: usize, word: &'a str) {
        self.streams[NODE_IDS].put_whole(id as i64);
        if is_plain(word) {
            self.push(&[slot::NODE_ID]);
        } else {
            self.push(&[slot::SILENT_NODE_ID]);
            self.odd_word(word);
        }
    }

    pub(crate) fn element_id(&mut self, word: &'a str) {
        self.streams[ELEMENT_IDS].put_word(word);
        self.push(&[slot::ELEMENT_ID]);
    }

    /// The id of a node, as the corner at a position or else as the layout's next vertex. Returns
    /// whether it took such a vertex.
    pub(crate) fn node(&mut self, corner: Option<usize>, word: &'a str) -> bool {
        match corner {
            _ if !is_plain(word) => self.odd_word(word),
            Some(corner) => self.push(&[slot::CORNER, b'0' + corner as u8]),
            None => {
                self.fixes_order |= Row::of(&self.template) != Row::Other;
                self.push(&[slot::NODE]);
                return true;
            }
        }
        false
    }

    /// A number that the model holds, and that the slot would print as `value`.
    #[inline]
    pub(crate) fn number(&mut self, slot: u8, value: f64, word: &'a str) {
        let bit = spelling_bit(slot, self.attributes);
        self.attributes += usize::from(slot == slot::MATERIAL);
        if value.is_finite() && value.fract() != 0.0 {
            return self.push(&[slot]);
        }
        let has_point = !word.trim_start_matches(['-', '+']).bytes().all(|it| it.is_ascii_digit());
        if !value.is_finite() || !has_point && spell(value, false, &mut zmij::Buffer::new()) != word
        {
            self.template.extend((slot == slot::MATERIAL).then_some(slot::SILENT_MATERIAL));
            return self.odd_word(word);
        }
        self.with_point |= if has_point { bit & !self.spelled } else { 0 };
        self.spelled |= bit;
        self.template
            .extend((has_point != (self.with_point & bit != 0)).then_some(slot::OTHERWISE));
        self.push(&[slot]);
    }

    /// `corners` are those of the line's face.
    pub(crate) fn end_line(&mut self, corners: usize) {
        let (row, count) = (Row::of(&self.template), self.templates.len());
        for (position, word) in self.words.drain(..).enumerate() {
            let column = row.column(position);
            self.streams[column].put_word(word);
            self.fixes_order |=
                row != Row::Other && *self.first_words[column].get_or_insert(word) != word;
        }
        if self.template != self.last.0 {
            let number = *self.templates.entry(self.template.clone()).or_insert(count);
            self.last = (self.template.clone(), number);
        }
        let number = self.last.1;
        // A face with its usual template has the code 0, so triangles and quadrilaterals mix freely.
        // Only a new template can become that, since it is stored with its number of corners.
        let first = if number == count { number } else { usize::MAX };
        let usual = (row != Row::Other).then(|| *self.usual.entry(corners).or_insert(first));
        self.fixes_order |= usual.is_some_and(|usual| usual != number);
        let is_usual = row == Row::Face && usual == Some(number);
        if number == count {
            let templates = &mut self.streams[TEMPLATES].bytes;
            put_number(templates, if is_usual { corners as u64 } else { 0 });
            templates.extend(self.template.iter().chain(b"\n"));
        }
        put_number(&mut self.streams[LINES].bytes, if is_usual { 0 } else { 1 + number as u64 });
        self.template.clear();
        self.attributes = 0;
    }

    pub(crate) fn finish(
        self,
        formats: &[Format],
        encoding: Encoding,
        vertices: Vec<usize>,
    ) -> Layout {
        let formats = FORMATS.iter().position(|&known| known == formats);
        let mut bytes = vec![formats.expect("a modeller's format") as u8, encoding.code()];
        put_number(&mut bytes, self.with_point);
        let used =
            self.streams.iter().rposition(|it| !it.bytes.is_empty()).map_or(0, |last| last + 1);
        for stream in &self.streams[..used] {
            put_number(&mut bytes, stream.bytes.len() as u64);
            bytes.extend(&stream.bytes);
        }
        Layout::new(bytes, vertices, self.fixes_order)
    }
}
