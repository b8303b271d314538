//! Chooses a reader. Each reader fills in a [`Document`] and touches no file itself.

mod choices;
mod containers;
mod foreign;
mod heights;
mod json;
mod lines;
mod modellers;
mod obj;
mod off;
mod options;
mod ply;
mod range;
mod raster;
mod reader;
mod shapefile;
mod shapes;
mod sniff;
mod solid;
mod table;
mod text;
mod triangle;
mod wkb;
mod wkt;
mod words;

pub use options::{Decimal, ReadOptions};
pub(crate) use text::Encoding;

use crate::error::Result;
use crate::message::Item;
use crate::{Document, Error, ErrorKind, Format, notice};
use containers::Opened;
use reader::{MAX_NESTING, Reader};
use std::path::Path;

impl Document {
    /// Reads a file, with the files beside it that belong to it.
    ///
    /// # Errors
    /// If it cannot be read, its format is unknown, or its content is bad.
    pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let (path, name) = (path.as_ref(), path.as_ref().display().to_string());
        let bytes = std::fs::read(path).map_err(|error| Error::from(error).in_file(&name))?;
        Reader::read(&bytes, &name, Some(path), options)
    }

    /// Reads a file from memory. `name` is for messages, and its extension suggests the format.
    ///
    /// ```
    /// use proximity_formats::{Document, ReadOptions};
    ///
    /// let options = ReadOptions::default();
    /// let line = Document::from_bytes(b"LINESTRING (0 0, 6 1, 7 3)", "river.wkt", &options)?;
    /// assert_eq!(line.model().edges(), [[0, 1], [1, 2]]);
    /// let error = Document::from_bytes(b"v 0 0 0\nv 1 oops 0", "mesh.obj", &options).unwrap_err();
    /// assert_eq!((error.file(), error.line()), (Some("mesh.obj"), Some(2)));
    /// # Ok::<(), proximity_formats::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the format is unknown, the content is bad, or it needs a second file.
    pub fn from_bytes(bytes: &[u8], name: &str, options: &ReadOptions) -> Result<Self> {
        Reader::read(bytes, name, None, options)
    }
}

impl Reader<'_> {
    fn read(
        bytes: &[u8],
        name: &str,
        path: Option<&Path>,
        options: &ReadOptions,
    ) -> Result<Document> {
        let mut reader = Reader::new(bytes, name, path, options);
        reader.parse(bytes).map_err(|error| error.in_file(name))?;
        let mut document = reader.document;
        document.notices = document.notices.into_iter().map(|it| it.in_file(name)).collect();
        Ok(Document { notice_texts: notice::texts(&document.notices), ..document })
    }

    fn parse(&mut self, bytes: &[u8]) -> Result<()> {
        match containers::open(self, bytes).transpose()? {
            Some(Opened::Read) => return Ok(()),
            Some(Opened::Holds(content, name)) => {
                return self.parse(&content).map_err(|error| error.in_file(&name));
            }
            None => {}
        }
        modellers::refuse_binary(bytes)?;
        foreign::refuse_binary(bytes, &self.document.name)?;
        let mut text = "".into();
        let format = match self.named.or_else(|| sniff::binary(bytes)) {
            Some(format @ Format::Shapefile) => shapefile::read(self, bytes).map(|()| format)?,
            Some(format @ Format::Ply) if bytes.starts_with(b"ply") => {
                ply::read(self, bytes).map(|()| format)?
            }
            _ => {
                text = text::decode(bytes, &mut self.document.notices)?;
                foreign::refuse_text(&text)?;
                // Other programs use the modellers' extensions too.
                self.named.take_if(|it| {
                    self.options.format.is_none()
                        && it.is_for_modellers()
                        && sniff::is_another(&text)
                });
                let format = self.named.unwrap_or_else(|| sniff::text(&text));
                if format.is_for_modellers() && !text.trim_start().is_empty() {
                    modellers::read(self, &text, format, Encoding::of(bytes))?;
                } else {
                    self.parse_text(&text, format)?;
                }
                format
            }
        };
        self.finish(format, format.extension(), &text)
    }

    fn parse_text(&mut self, text: &str, format: Format) -> Result<()> {
        text::refuse_empty(text)?;
        use Format::{Ele, Node, Obj, Off, Poly};
        if matches!(format, Node | Poly | Ele | Obj | Off)
            && memchr::memchr(b'#', text.as_bytes()).is_some()
        {
            self.document.note_extra("comments");
        }
        match format {
            Format::Node => triangle::read_node(self, text),
            Format::Poly => triangle::read_poly(self, text),
            Format::Ele => triangle::read_ele(self, text),
            Format::GeoJson | Format::TopoJson | Format::Json => json::read(self, text),
            Format::Wkt => wkt::read(self, text),
            Format::Csv | Format::Tsv => table::read(self, text),
            Format::Obj => obj::read(self, text),
            Format::Off => off::read(self, text),
            Format::Ply => ply::read(self, text.as_bytes()),
            _ => Err(ErrorKind::Unsupported
                .error("{} is a format that can only be written", [Item::text(format)])),
        }
    }
}
