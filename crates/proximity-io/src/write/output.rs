//! The one place that chooses a writer by the format.

use crate::NoticeKind::NotKept;
use crate::{Document, ErrorKind, Format, Notice, PlaneGraph, Result};
use proximity_formats::crs::System;
use proximity_formats::message::Item;
use proximity_formats::write::ModelWriter;
use proximity_model::Model;
use std::io::{self, Write};

/// A result that can be written to a file.
///
/// ```
/// use proximity_io::proximity_model::Model;
/// use proximity_io::{Format, NoticeKind, Writable};
///
/// let mut model = Model::new(vec![[0.0, 0.0], [2.5, 1.0]]);
/// model.set_edges(vec![[0, 1]])?;
/// let notices = model.write_to(Format::Csv, &mut Vec::new())?;
/// assert_eq!(notices[0].kind(), NoticeKind::NotKept);
/// # Ok::<(), proximity_io::Error>(())
/// ```
pub trait Writable {
    /// Writes the result, and returns notices of anything that the format could not hold as it was.
    ///
    /// # Errors
    /// If writing fails, or the format cannot be written or cannot express the result at all.
    fn write_to(&self, format: Format, output: &mut dyn Write) -> Result<Vec<Notice>>;
}

impl Writable for Model {
    fn write_to(&self, format: Format, output: &mut dyn Write) -> Result<Vec<Notice>> {
        ModelWriter::new(self).write(format, output)
    }
}

/// What a result is in each family of formats.
pub(super) trait Content {
    fn pairs(&self, output: &mut Output<'_>) -> Result<()>;
    fn weights(&self, output: &mut Output<'_>) -> Result<()>;
    fn table(&self, output: &mut Output<'_>) -> Result<()>;
    fn features(&self, output: &mut Output<'_>) -> Result<()>;
    fn picture(&self, output: &mut Output<'_>) -> Result<()>;
    fn page(&self, output: &mut Output<'_>) -> Result<()>;
    fn model(&self, output: &mut Output<'_>) -> Result<()>;
}

pub(super) fn write(
    content: &dyn Content,
    format: Format,
    bytes: &mut dyn Write,
) -> Result<Vec<Notice>> {
    cdt_core::progress::report("writing", 0, None);
    let mut output = Output { format, bytes, notices: Vec::new() };
    match format {
        Format::Edges => content.pairs(&mut output),
        Format::Gal => content.weights(&mut output),
        Format::Csv | Format::Tsv => content.table(&mut output),
        Format::GeoJson | Format::Json => content.features(&mut output),
        Format::Svg => content.picture(&mut output),
        Format::Html => content.page(&mut output),
        _ if format.is_for_meshes() => content.model(&mut output),
        _ => Err(ErrorKind::Unsupported
            .error("{} is a format that can only be read", [Item::text(format)])),
    }?;
    Ok(output.notices)
}

/// Where the bytes go, with the notices so far.
pub(super) struct Output<'a> {
    pub(super) format: Format,
    bytes: &'a mut dyn Write,
    pub(super) notices: Vec<Notice>,
}

impl Output<'_> {
    /// Says what the format lacks, in `words` that have `{}` for its name.
    pub(super) fn lacks(&mut self, words: &'static str) {
        self.notices.push(NotKept.notice(words, [Item::text(self.format)]));
    }

    /// Writes a model that a job has made. `source` names its tags, and `plane` has each vertex as the job saw it.
    pub(super) fn write_result<'a>(
        &mut self,
        (graph, source): (&'a PlaneGraph, &'a Document),
        mut model: ModelWriter<'a>,
        plane: &'a [[f64; 2]],
    ) -> Result<()> {
        if self.format.is_for_modellers() {
            self.notices.extend(graph.input.files().filter_map(|file| file.0.depth_notice()));
            if graph.arcs.is_none() {
                model = model.made_in(plane, graph.projection.is_some());
            }
        }
        self.write_model(model.derived_from(source))
    }

    pub(super) fn write_model(&mut self, model: ModelWriter<'_>) -> Result<()> {
        let notices = model.write(self.format, &mut *self)?;
        self.notices.extend(notices);
        Ok(())
    }
}

impl Write for Output<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        cdt_core::progress::poll();
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.bytes.flush()
    }
}

/// The name of the input without its folder, so that outputs do not give away a path.
pub(super) fn title(graph: &PlaneGraph) -> &str {
    file_name(graph.input.sites.name())
}

pub(super) fn file_name(name: &str) -> &str {
    std::path::Path::new(name).file_name().and_then(|name| name.to_str()).unwrap_or(name)
}

/// The symbol of the unit in which a job's lengths are reported, or nothing if no file says.
pub(super) fn unit(graph: &PlaneGraph) -> &'static str {
    if graph.input.options.is_projected {
        return "m";
    }
    graph.input.files().find_map(|file| unit_of(file.0)).unwrap_or_default()
}

pub(super) fn unit_of(document: &Document) -> Option<&'static str> {
    let named = document.model().crs().and_then(System::of).and_then(|it| it.unit_of_length());
    named.or((document.in_degrees() == Some(true)).then_some("°"))
}

/// The weight of a picture's strokes, which thin out as the vertices crowd.
pub(super) fn weight(vertices: usize) -> f64 {
    (24.0 / (vertices.max(1) as f64).sqrt()).clamp(0.3, 1.8)
}
