//! Chooses a reader. Each reader fills in a [`Document`] and touches no file itself.

mod containers;
mod foreign;
mod json;
mod lines;
mod modellers;
mod obj;
mod off;
mod ply;
mod range;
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

pub(crate) use modellers::Corners;
pub(crate) use text::Encoding;

use crate::error::Result;
use crate::message::quoted;
use crate::{Document, Error, Format};
use std::path::{Path, PathBuf};

/// The deepest nesting that a reader follows.
const MAX_NESTING: usize = 128;

/// The character before the fraction of a number in a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Decimal {
    /// As in 1,234.5.
    Point,
    /// As in 1.234,5.
    Comma,
}

/// Choices for reading. Whatever is `None` is found from the file.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    format: Option<Format>,
    x: Option<String>,
    y: Option<String>,
    z: Option<String>,
    id: Option<String>,
    feature_id: Option<String>,
    decimal: Option<Decimal>,
    #[cfg_attr(not(any(feature = "zip", feature = "geopackage")), allow(dead_code))]
    layers: Vec<String>,
    is_tolerant: bool,
}

impl ReadOptions {
    /// Sets the format.
    #[must_use]
    pub fn format(self, format: Option<Format>) -> Self {
        Self { format, ..self }
    }

    /// Sets a table's x column, by name or by number from 1.
    #[must_use]
    pub fn x(self, x: Option<String>) -> Self {
        Self { x, ..self }
    }

    /// Sets a table's y column, by name or by number from 1.
    #[must_use]
    pub fn y(self, y: Option<String>) -> Self {
        Self { y, ..self }
    }

    /// Sets a table's column of heights in the same way, or which attribute of Triangle's vertices,
    /// from 1, is the height.
    #[must_use]
    pub fn z(self, z: Option<String>) -> Self {
        Self { z, ..self }
    }

    /// Sets the column, JSON property or Shapefile field that names each site, line or polygon.
    #[must_use]
    pub fn id(self, id: Option<String>) -> Self {
        Self { id, ..self }
    }

    /// Sets the field that names each line or polygon, where the file has it. Unlike
    /// [`id`](Self::id), it is no error if the file lacks it, so one name can serve several files.
    #[must_use]
    pub fn feature_id(self, feature_id: Option<String>) -> Self {
        Self { feature_id, ..self }
    }

    /// The field to take ids from.
    fn id_field(&self) -> &str {
        self.id.as_deref().or(self.feature_id.as_deref()).unwrap_or("id")
    }

    /// Sets a table's decimal mark.
    #[must_use]
    pub fn decimal(self, decimal: Option<Decimal>) -> Self {
        Self { decimal, ..self }
    }

    /// Of a file with several layers or sheets, reads the first of these that it has. One list can
    /// serve several files, and [`Document::layer`] says which was taken.
    #[must_use]
    pub fn layers(self, layers: Vec<String>) -> Self {
        Self { layers, ..self }
    }

    /// Accepts two things that are errors by default: a quote in a table that is never closed, as
    /// text, and a coordinate below 2⁻¹⁴², which `proximity-io` then takes as 0.
    #[must_use]
    pub fn tolerant(self, is_tolerant: bool) -> Self {
        Self { is_tolerant, ..self }
    }
}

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

struct Reader<'a> {
    options: &'a ReadOptions,
    /// The format that the options or the file's name give.
    named: Option<Format>,
    /// Companions are beside the path, or else among the members of an archive, by extension.
    path: Option<PathBuf>,
    members: Vec<(String, Vec<u8>)>,
    /// The size of the outermost file, and how many have been opened on the way in.
    #[cfg_attr(not(any(feature = "gzip", feature = "zip")), expect(dead_code))]
    size: usize,
    depth: usize,
    document: Document,
}

impl Reader<'_> {
    fn read(
        bytes: &[u8],
        name: &str,
        path: Option<&Path>,
        options: &ReadOptions,
    ) -> Result<Document> {
        let mut reader = Reader {
            options,
            named: options.format.or(Format::of_path(name)),
            path: path.map(Path::to_owned),
            members: Vec::new(),
            size: bytes.len(),
            depth: 0,
            document: Document { name: name.to_owned(), ..Document::default() },
        };
        reader.parse(bytes).map_err(|error| error.in_file(name))?;
        Ok(reader.document)
    }

    fn parse(&mut self, bytes: &[u8]) -> Result<()> {
        if let Some(outcome) = containers::read(self, bytes) {
            return outcome;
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

    /// Sees that no choice goes unheeded. The rules are those of `format`, and messages use `name`.
    fn finish(&mut self, format: Format, name: &str, text: &str) -> Result<()> {
        if !self.options.is_tolerant {
            range::refuse_tiny(self.document.model.points(), text)?;
        }
        let is_table = matches!(format, Format::Csv | Format::Tsv);
        if !is_table && (self.options.x.is_some() || self.options.y.is_some()) {
            return Err(Error::new(format_args!("--x and --y are for tables, and this is {name}")));
        }
        match (&self.options.z, format) {
            (Some(z), Format::Node | Format::Poly | Format::Ele) => {
                triangle::take_heights(&mut self.document.model, z)?;
            }
            (Some(_), _) if !is_table => {
                return Err(Error::new(format_args!("{name} has no columns to take z from")));
            }
            _ => {}
        }
        let (document, options) = (&mut self.document, self.options);
        document.id_is_chosen =
            options.id.is_some() || options.feature_id.is_some() && document.has_feature_ids;
        if options.id.is_some() && document.has_named_points {
            let notice = "the ids name its lines and polygons; its points go by their numbers";
            document.notices.push(notice.into());
        }
        match &options.id {
            Some(id) if document.id_column.is_none() && !document.has_feature_ids => {
                Err(Error::new(format_args!(
                    "--id names {}, but there are no points with such a field, and no line or polygon has it",
                    quoted(id)
                )))
            }
            _ => Ok(()),
        }
    }

    fn parse_text(&mut self, text: &str, format: Format) -> Result<()> {
        if text.trim_start().is_empty() {
            return Err(Error::new("the file is empty").at(1));
        }
        use Format::{Ele, Node, Obj, Off, Poly};
        if matches!(format, Node | Poly | Ele | Obj | Off) && text.contains('#') {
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
            _ => Err(Error::new(format_args!("{format} is a format that can only be written"))),
        }
    }

    /// The name and content of the file that differs from this one only in its extension, in
    /// either case, if there is one. It may be compressed.
    fn companion(&mut self, extension: &str) -> Result<Option<(String, Vec<u8>)>> {
        if let Some(member) = self.members.iter().find(|member| member.0 == extension) {
            return Ok(Some((
                format!("{} (its .{extension})", self.document.name),
                member.1.clone(),
            )));
        }
        let ends = [extension.to_owned(), extension.to_uppercase(), format!("{extension}.gz")];
        let paths = ends[..2 + usize::from(cfg!(feature = "gzip"))]
            .iter()
            .map(|end| Some(self.path.as_ref()?.with_extension(end)));
        let Some(path) = paths.flatten().find(|path| path.is_file()) else { return Ok(None) };
        let name = path.display().to_string();
        let bytes = std::fs::read(&path).map_err(Error::from);
        #[cfg(feature = "gzip")]
        let bytes = bytes.and_then(|bytes| match bytes.starts_with(containers::gzip::MAGIC) {
            true => containers::gzip::expand(&bytes, bytes.len()),
            false => Ok(bytes),
        });
        self.document.companions.push(path);
        bytes.map_err(|error| error.in_file(&name)).map(|bytes| Some((name, bytes)))
    }
}
