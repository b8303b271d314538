//! Where output goes. A file appears whole or not at all, and never in place of an input.

mod clash;
mod draft;
mod place;

pub(crate) use clash::refuse_clashes;
pub(crate) use draft::remove_drafts;
pub(crate) use place::is_standard_output;

use crate::arguments::Target;
use crate::console::Console;
use crate::failure::Failure;
use crate::names::{self, is_standard};
use draft::Draft;
use place::Place;
use proximity_formats::write::GeoPackage;
use proximity_io::{Error, Format, Writable};
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

/// The extensions of files that are read, but are no `Format`.
const CONTAINERS: [&str; 3] = ["xlsx", "zip", "gz"];

/// The files of one result, each with its format.
pub(crate) struct Destination(Vec<(PathBuf, Format)>);

/// It holds what GeoJSON does.
fn is_geopackage(path: &Path) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case("gpkg"))
}

impl Target {
    /// None if neither `-o` nor `--to` was given.
    pub(crate) fn destination(&self) -> Result<Option<Destination>, Failure> {
        let Some(path) = self.output.clone().or(self.to.map(|_| "-".into())) else {
            return Ok(None);
        };
        let of_name = Format::of_path(&path).or(is_geopackage(&path).then_some(Format::GeoJson));
        let format = self.to.or(of_name).or(is_standard(&path).then_some(Format::Edges));
        let extension =
            path.extension().map(|it| it.to_string_lossy().to_lowercase()).unwrap_or_default();
        let cause = match format {
            Some(format) if format.is_writable() => {
                return Ok(Some(Destination(vec![(path, format)])));
            }
            Some(format) => {
                format!("{format} is a format that can only be read, and is not written")
            }
            None if CONTAINERS.contains(&&*extension) => {
                format!("{extension} is a format that can only be read, and is not written")
            }
            None if extension == "pxc" => {
                "pxc is not written by this command, but by pack and tin".into()
            }
            None => format!("cannot tell a format from the name {}; use --to", path.display()),
        };
        let written = Vec::from_iter(
            Format::all().filter(|it| it.is_writable()).map(Format::extension).chain(["gpkg"]),
        );
        Err(Failure::usage(format_args!(
            "{cause}; the formats that are written are {}",
            written.join(", ")
        )))
    }
}

impl Destination {
    pub(crate) fn format(&self) -> Format {
        self.0[0].1
    }

    /// Triangle's `.ele` needs its `.node`, so if there are triangles either one brings the other.
    pub(crate) fn with_companion(mut self, has_triangles: bool) -> Self {
        let (path, format) = self.0[0].clone();
        let companion = match format {
            _ if Format::of_path(&path) != Some(format) => None,
            Format::Ele => Some(Format::Node),
            Format::Node if has_triangles => Some(Format::Ele),
            _ => None,
        };
        self.0.extend(companion.map(|format| (path.with_extension(format.extension()), format)));
        self
    }

    pub(crate) fn paths(&self) -> impl Iterator<Item = &Path> {
        self.0.iter().map(|file| file.0.as_path())
    }

    pub(crate) fn write(&self, result: &dyn Writable, console: &Console) -> Result<(), Failure> {
        if self.paths().any(is_standard_output) {
            console.finish();
        }
        let (mut notices, mut drafts) = (Vec::new(), Vec::new());
        for (path, format) in &self.0 {
            drafts.extend(send(path, |output| {
                let more = if *format == Format::GeoJson && is_geopackage(path) {
                    let mut package = GeoPackage::default();
                    let notices = result.write_to(*format, &mut package)?;
                    package
                        .finish(&path.file_stem().unwrap_or_default().to_string_lossy(), output)?;
                    notices
                } else {
                    result.write_to(*format, output)?
                };
                let new = Vec::from_iter(more.into_iter().filter(|new| !notices.contains(new)));
                notices.extend(new);
                Ok(())
            })?);
        }
        draft::commit(drafts)?;
        console.notices(&names::of_output(&self.0[0].0), &notices);
        Ok(())
    }
}

/// Where a job's result goes. With no destination, that is its summary on standard output.
pub(crate) fn results(destination: Option<&Destination>) -> Vec<&Path> {
    destination.map_or(vec![Path::new("-")], |it| it.paths().collect())
}

/// Whether a summary goes to standard output: as the result, or beside files that leave it free.
pub(crate) fn prints_summary<'a>(
    files: Option<impl Iterator<Item = &'a Path>>,
    stats: Option<&'a Path>,
    console: &Console,
) -> bool {
    files.is_none_or(|it| !console.is_quiet && !it.chain(stats).any(is_standard_output))
}

pub(crate) fn save(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    draft::commit(Vec::from_iter(send(path, |output| Ok(output.write_all(bytes)?))?))
}

pub(crate) fn print(bytes: &[u8]) -> Result<(), Failure> {
    save(Path::new("-"), bytes)
}

/// Writes to a stream, or to the draft of a file.
fn send(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> Result<(), Error>,
) -> Result<Option<Draft>, Failure> {
    let buffered = |output: &mut dyn Write| {
        let mut output = BufWriter::new(output);
        write(&mut output).and_then(|()| Ok(output.flush()?))
    };
    let attempt = || match Place::of(path)? {
        Place::StandardOutput => buffered(&mut io::stdout().lock()).map(|()| None),
        Place::StandardError => buffered(&mut io::stderr().lock()).map(|()| None),
        Place::Stream => buffered(&mut File::options().append(true).open(path)?).map(|()| None),
        Place::File(place) => {
            let mut draft = Draft::beside(place)?;
            buffered(draft.file()).map(|()| Some(draft))
        }
    };
    attempt().map_err(Failure::at(names::of_output(path)))
}
