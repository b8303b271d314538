//! Chooses a reader of rasters, and applies the caller's choices to what it finds.

mod ascii;
#[cfg(feature = "geotiff")]
mod geotiff;

use super::{ReadOptions, Reader, foreign, heights, text};
use crate::NoticeKind::Assumed;
use crate::crs::{self, System};
use crate::error::Result;
use crate::height::{Positive, known};
use crate::raster::{Cells, Transform};
use crate::{Document, Error, ErrorKind, Notice, Raster};
use proximity_model::Model;
use std::io::Read;
use std::path::Path;

/// The first bytes of a TIFF and of a BigTIFF, in either byte order.
const TIFF: [&[u8]; 4] = [b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"];

/// What a reader finds.
struct Grid {
    size: [usize; 2],
    transform: Transform,
    values: Vec<f64>,
    /// The name, code or text of its coordinate system.
    system: Option<String>,
    /// Whether it is in degrees, if it says so but names no system.
    in_degrees: Option<bool>,
}

impl Raster {
    /// Whether a file is meant as a raster, by its name or its first bytes.
    pub fn is_one(path: &Path, bytes: &[u8]) -> bool {
        let name = path.to_string_lossy().to_lowercase();
        let is_named_so =
            [".tif", ".tiff", ".tif.gz", ".asc.gz"].iter().any(|it| name.ends_with(it));
        is_named_so || TIFF.iter().any(|start| bytes.starts_with(start)) || ascii::has_header(bytes)
    }

    /// Whether the plain file at a path [is one](Self::is_one).
    pub fn is_at(path: &Path) -> bool {
        let mut start = Vec::new();
        // A file that cannot be read is refused by whichever reader is tried.
        _ = std::fs::File::open(path).and_then(|it| it.take(256).read_to_end(&mut start));
        Self::is_one(path, &start)
    }

    /// Reads a file, with the `.prj` beside it. Of the options, those on no data and on the sign count.
    ///
    /// # Errors
    /// If it cannot be read, is no raster, is damaged, has several bands, or does not say where it lies.
    pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let (path, name) = (path.as_ref(), path.as_ref().display().to_string());
        let bytes = std::fs::read(path).map_err(|error| Error::from(error).in_file(&name))?;
        read(Reader::new(&bytes, &name, Some(path), options), &bytes)
            .map_err(|it| it.in_file(&name))
    }

    /// Reads a file from memory. `name` is for messages.
    ///
    /// # Errors
    /// Those of [`open`](Self::open).
    pub fn from_bytes(bytes: &[u8], name: &str, options: &ReadOptions) -> Result<Self> {
        read(Reader::new(bytes, name, None, options), bytes).map_err(|it| it.in_file(name))
    }

    /// Takes values row by row, of so many columns and rows, and a [`transform`](Self::transform).
    ///
    /// # Errors
    /// If the cells have no area.
    ///
    /// # Panics
    /// If there is not one value for each cell.
    pub fn new(
        name: &str,
        size: [usize; 2],
        transform: Transform,
        values: Vec<f64>,
    ) -> Result<Self> {
        assert_eq!(values.len(), size[0] * size[1], "a value for each cell");
        let grid = Grid { size, transform, values, system: None, in_degrees: None };
        settle(grid, Document::from_model(Model::default(), name), &ReadOptions::default())
    }
}

fn read(mut reader: Reader<'_>, bytes: &[u8]) -> Result<Raster> {
    #[cfg(feature = "gzip")]
    let expanded = super::containers::expand_gzip(&mut reader, bytes)?;
    #[cfg(feature = "gzip")]
    let bytes = expanded.as_deref().unwrap_or(bytes);
    let mut grid = parse(&mut reader, bytes)?;
    if grid.system.is_none() {
        grid.system =
            reader.companion("prj")?.map(|it| String::from_utf8_lossy(&it.1).trim().into());
    }
    apply_sidecar(&mut reader, &mut grid.values, &mut grid.system)?;
    settle(grid, reader.document, reader.options)
}

fn settle(grid: Grid, mut document: Document, options: &ReadOptions) -> Result<Raster> {
    let Grid { size, transform, mut values, system, in_degrees } = grid;
    for value in &mut values {
        // A file of 32-bit floats holds the fill value rounded.
        let is_fill = options.no_data.is_some_and(|it| [it, f64::from(it as f32)].contains(value));
        *value = if is_fill || value.is_infinite() { f64::NAN } else { known(*value) };
    }
    document.notices.extend(heights::fill_notice(&values, Positive::Up));
    if options.positive == Some(Positive::Down) {
        values.iter_mut().for_each(|value| *value = Positive::Down.convert(*value));
        document.notices.push(Notice::new(Assumed, Positive::Down.message(None)));
    }
    document.notices = document.notices.drain(..).map(|it| it.in_file(&document.name)).collect();
    document.in_degrees =
        system.as_ref().and_then(|it| System::named(it).in_degrees()).or(in_degrees);

    let mut raster = Raster { document, size, transform, cells: Cells::new(values) };
    let ([[a, b, _], [c, d, _]], [width, height]) = (transform, size.map(|it| it as f64));
    let corners =
        [[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]].map(|it| raster.place(it));
    if !(a * d - b * c).is_normal()
        || corners.as_flattened().iter().any(|c| c.is_nan() || c.abs() > 1e60)
    {
        return Err(Error::new("the raster's cells have no area, or no place on a map"));
    }
    raster.document.model = Model::new(corners.into());
    raster.document.model.set_crs(system.as_deref().map(crs::member));
    Ok(raster)
}

/// GDAL keeps what a file has no place for in an `.aux.xml` beside it.
fn apply_sidecar(
    reader: &mut Reader<'_>,
    values: &mut [f64],
    system: &mut Option<String>,
) -> Result<()> {
    let own =
        reader.path.as_ref().and_then(|it| it.extension()).unwrap_or_default().to_string_lossy();
    let Some((name, bytes)) = reader.companion(&format!("{own}.aux.xml"))? else { return Ok(()) };
    let text = String::from_utf8_lossy(&bytes);
    let element =
        |tag: &str| Some(text.split_once(&format!("<{tag}"))?.1.split(['>', '<']).nth(1)?.trim());
    let number = |tag: &str, default: f64| {
        let parsed = element(tag).map_or(Ok(default), str::parse);
        parsed.map_err(|_| Error::new(format_args!("its {tag} is no number")).in_file(&name))
    };
    let (fill, scale, offset) =
        (number("NoDataValue", f64::NAN)?, number("Scale", 1.0)?, number("Offset", 0.0)?);
    for value in values {
        *value = if [fill, f64::from(fill as f32)].contains(value) {
            f64::NAN
        } else {
            *value * scale + offset
        };
    }
    *system = system.take().or(element("SRS").map(str::to_owned));
    Ok(())
}

#[cfg_attr(not(feature = "geotiff"), expect(unused_variables))]
fn parse(reader: &mut Reader<'_>, bytes: &[u8]) -> Result<Grid> {
    if TIFF.iter().any(|start| bytes.starts_with(start)) {
        #[cfg(feature = "geotiff")]
        return geotiff::read(reader, bytes);
        #[cfg(not(feature = "geotiff"))]
        return Err(ErrorKind::Unsupported.error("a TIFF needs the feature geotiff", []));
    }
    let advice =
        "it is not a GeoTIFF or an ESRI ASCII raster; convert it to one, as gdal_translate does";
    let text =
        foreign::refuse_binary(bytes, "").and_then(|()| text::decode(bytes, &mut Vec::new()));
    match text {
        Ok(text) if ascii::has_header(text.as_bytes()) => ascii::read(&text),
        _ if bytes.len() < 4 => Err(Error::new("the raster is empty or cut short")),
        _ => Err(ErrorKind::Unsupported.error(advice, [])),
    }
}
