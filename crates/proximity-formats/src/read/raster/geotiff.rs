//! GeoTIFF (OGC 19-008r4), with GDAL's tags for no data and for a scale and an offset.

use super::Grid;
use crate::error::Result;
use crate::raster::Transform;
use crate::read::Reader;
use crate::read::containers::limit;
use crate::{Error, ErrorKind, message::Item};
use std::io::Cursor;
use tiff::TiffError;
use tiff::decoder::{ChunkType, Decoder, DecodingResult, Limits};
use tiff::tags::Tag;

type Tiff<'a> = Decoder<Cursor<&'a [u8]>>;

const GDAL_METADATA: u16 = 42112;

/// The keys that say whether it is projected, what a pixel stands for, and which system of each kind it is in.
const MODEL_TYPE: u16 = 1024;
const RASTER_TYPE: u16 = 1025;
const GEOGRAPHIC_SYSTEM: u16 = 2048;
const PROJECTED_SYSTEM: u16 = 3072;
const USER_DEFINED: u16 = 32767;

/// A file has a few smaller copies of its image and of its mask, and no more is looked at.
const MOST_IMAGES: usize = 64;

fn explain(error: TiffError) -> Error {
    match error {
        TiffError::UnsupportedError(cause) => unsupported(format!("cannot be read ({cause})")),
        TiffError::LimitsExceeded => {
            limit::damaged("raster", "a part is larger than the file can hold")
        }
        other => limit::damaged("raster", other),
    }
}

fn unsupported(fault: impl Into<String>) -> Error {
    let words = "the raster {}; save it as one band of numbers, with LZW or Deflate";
    ErrorKind::Unsupported.error(words, [Item::Text(fault.into())])
}

pub(super) fn read(reader: &mut Reader<'_>, bytes: &[u8]) -> Result<Grid> {
    let mut limits = Limits::default();
    limits.decoding_buffer_size = limit::limit(bytes.len()) as usize;
    (limits.intermediate_buffer_size, limits.ifd_value_size) = (bytes.len(), 1 << 20);
    let tiff = &mut Decoder::new(Cursor::new(bytes)).map_err(explain)?.with_limits(limits);
    let keys = tiff.find_tag_unsigned_vec::<u16>(Tag::GeoKeyDirectoryTag).map_err(explain)?;
    let key = |id: u16| {
        let mut entries = keys.as_deref().unwrap_or_default().chunks_exact(4).skip(1);
        entries.find(|entry| entry[0] == id && entry[1] == 0).map(|entry| entry[3])
    };
    let transform = match transform(tiff, key(RASTER_TYPE) == Some(2))? {
        Some(transform) => transform,
        None => world_file(reader)?,
    };
    let is_projected = key(MODEL_TYPE).map_or(key(PROJECTED_SYSTEM).is_some(), |it| it == 1);
    let code = key(if is_projected { PROJECTED_SYSTEM } else { GEOGRAPHIC_SYSTEM });
    let system = code.filter(|it| (1..USER_DEFINED).contains(it)).map(|it| format!("EPSG:{it}"));
    let in_degrees = key(MODEL_TYPE).filter(|it| [1, 2].contains(it)).map(|it| it == 2);

    let (width, height) = tiff.dimensions().map_err(explain)?;
    let size = [width as usize, height as usize];
    let mut values = cells(tiff, size, bytes.len())?;
    let metadata = text(tiff, Tag::from_u16_exhaustive(GDAL_METADATA))?.unwrap_or_default();
    let (scale, offset) = (role(&metadata, "scale")?, role(&metadata, "offset")?);
    if scale.or(offset).is_some() {
        values.iter_mut().for_each(|it| *it = *it * scale.unwrap_or(1.0) + offset.unwrap_or(0.0));
    }
    refuse_mask(tiff)?;
    Ok(Grid { size, transform, values, system, in_degrees })
}

fn text(tiff: &mut Tiff<'_>, tag: Tag) -> Result<Option<String>> {
    tiff.find_tag(tag).and_then(|it| it.map(|it| it.into_string()).transpose()).map_err(explain)
}

fn number(text: &str, what: &str) -> Result<f64> {
    let text = text.trim_matches(|c: char| c.is_whitespace() || c == '\0');
    text.parse().map_err(|_| limit::damaged("raster", format_args!("its {what} is no number")))
}

/// The number in GDAL's item of metadata that has a role.
fn role(metadata: &str, role: &str) -> Result<Option<f64>> {
    let item = metadata
        .split_once(&format!("role=\"{role}\""))
        .and_then(|it| it.1.split(['>', '<']).nth(1));
    item.map(|it| number(it, role)).transpose()
}

fn transform(tiff: &mut Tiff<'_>, is_pixel_point: bool) -> Result<Option<Transform>> {
    let mut numbers = |tag| {
        let all = tiff.find_tag(tag).and_then(|it| it.map(|it| it.into_f64_vec()).transpose());
        all.map(Option::unwrap_or_default).map_err(explain)
    };
    let (scale, ties) = (numbers(Tag::ModelPixelScaleTag)?, numbers(Tag::ModelTiepointTag)?);
    let transform = match (&scale[..], &ties[..], &numbers(Tag::ModelTransformationTag)?[..]) {
        (&[across, up, ..], &[column, row, _, x, y, ..], _) => {
            [[across, 0.0, x - column * across], [0.0, -up, y + row * up]]
        }
        (.., &[a, b, _, x, c, d, _, y, ..]) => [[a, b, x], [c, d, y]],
        _ => return Ok(None),
    };
    Ok(Some(if is_pixel_point { from_centre(transform) } else { transform }))
}

/// A transform that starts at the first cell's centre, moved to start at its corner.
fn from_centre(transform: Transform) -> Transform {
    transform.map(|[across, down, start]| [across, down, start - (across + down) / 2.0])
}

fn world_file(reader: &mut Reader<'_>) -> Result<Transform> {
    let cause =
        "the raster does not say where it lies: it has no pixel size, and no .tfw is beside it";
    let (name, bytes) = reader.companion("tfw")?.ok_or_else(|| Error::new(cause))?;
    let numbers: std::result::Result<Vec<f64>, _> =
        String::from_utf8_lossy(&bytes).split_whitespace().map(str::parse).collect();
    match numbers.as_deref() {
        Ok(&[a, c, b, d, x, y]) => Ok(from_centre([[a, b, x], [c, d, y]])),
        _ => Err(Error::new("a world file must have six numbers").in_file(&name)),
    }
}

/// Row by row, with NaN for no data.
fn cells(tiff: &mut Tiff<'_>, [width, height]: [usize; 2], file_size: usize) -> Result<Vec<f64>> {
    let mut tag = |tag| {
        tiff.find_tag_unsigned_vec::<u16>(tag).map(|it| it?.first().copied()).map_err(explain)
    };
    let (bands, bits) =
        (tag(Tag::SamplesPerPixel)?.unwrap_or(1), tag(Tag::BitsPerSample)?.unwrap_or(1));
    if bands != 1 {
        return Err(unsupported(format!("has {bands} bands")));
    } else if ![8, 16, 32, 64].contains(&bits) {
        return Err(unsupported(format!("has values of {bits} bits")));
    } else if tag(Tag::PhotometricInterpretation)? != Some(1) {
        return Err(unsupported("holds colours"));
    }
    let count = width.saturating_mul(height);
    limit::check((count as u64).saturating_mul(u64::from(bits / 8)), file_size)?;
    let fill =
        text(tiff, Tag::GdalNodata)?.map(|it| number(&it, "value for no data")).transpose()?;
    // A sparse file leaves out the chunks that have no data, or else only zeros.
    let (left_out, fill) = fill.map_or((0.0, f64::NAN), |fill| (f64::NAN, fill));
    let is_tiled = tiff.get_chunk_type() == ChunkType::Tile;
    let lengths = if is_tiled { Tag::TileByteCounts } else { Tag::StripByteCounts };
    let lengths = tiff.get_tag_u64_vec(lengths).map_err(explain)?;
    let starts = if is_tiled { Tag::TileOffsets } else { Tag::StripOffsets };
    let starts = tiff.get_tag_u64_vec(starts).map_err(explain)?;
    if starts
        .iter()
        .zip(&lengths)
        .any(|(start, &length)| start.saturating_add(length) > file_size as u64)
    {
        return Err(limit::damaged("raster", "its cells go on past the end of the file"));
    }
    let (across, down) = tiff.chunk_dimensions();
    let [across, down] = [across, down].map(|it| (it as usize).max(1));
    limit::check((across as u64).saturating_mul(down.min(height) as u64), file_size)?;
    let columns = width.div_ceil(across);
    if lengths.len() != columns * height.div_ceil(down) {
        return Err(limit::damaged("raster", "its strips or tiles do not cover it"));
    }

    let mut values = Vec::new();
    values.try_reserve_exact(count).map_err(|_| {
        ErrorKind::OutOfMemory
            .error("there is too little memory for {}", [Item::Count(count, "cell")])
    })?;
    for (chunk, &length) in lengths.iter().enumerate() {
        cdt_core::progress::report("reading", chunk, Some(lengths.len()));
        let (left, top) = (chunk % columns * across, chunk / columns * down);
        values.resize(width * height.min(top + down), f64::NAN);
        let own = across.min(width - left);
        let read = match length {
            0 => vec![left_out; own * down.min(height - top)],
            _ => widen(tiff.read_chunk(chunk as u32).map_err(explain)?, fill),
        };
        for (row, cells) in values[top * width..].chunks_mut(width).zip(read.chunks_exact(own)) {
            row[left..left + own].copy_from_slice(cells);
        }
    }
    Ok(values)
}

fn widen(chunk: DecodingResult, fill: f64) -> Vec<f64> {
    fn each<T>(values: Vec<T>, fill: f64, widen: impl Fn(T) -> f64) -> Vec<f64> {
        values.into_iter().map(widen).map(|it| if it == fill { f64::NAN } else { it }).collect()
    }
    match chunk {
        DecodingResult::U8(all) => each(all, fill, f64::from),
        DecodingResult::U16(all) => each(all, fill, f64::from),
        DecodingResult::U32(all) => each(all, fill, f64::from),
        DecodingResult::U64(all) => each(all, fill, |it| it as f64),
        DecodingResult::I8(all) => each(all, fill, f64::from),
        DecodingResult::I16(all) => each(all, fill, f64::from),
        DecodingResult::I32(all) => each(all, fill, f64::from),
        DecodingResult::I64(all) => each(all, fill, |it| it as f64),
        DecodingResult::F16(all) => {
            // Half floats have eleven bits, to which the value for no data was rounded.
            let is_fill = |it: &f64| (it - fill).abs() <= fill.abs() / 2048.0;
            let fill = all.iter().map(|it| it.to_f64()).find(is_fill).unwrap_or(fill);
            each(all, fill, f64::from)
        }
        DecodingResult::F32(all) => each(all, f64::from(fill as f32), f64::from),
        DecodingResult::F64(all) => each(all, fill, f64::from),
    }
}

/// Cells that a mask hides hold values like any others, which would pass for data.
fn refuse_mask(tiff: &mut Tiff<'_>) -> Result<()> {
    for _ in 0..MOST_IMAGES {
        if !tiff.more_images() || tiff.next_image().is_err() {
            break;
        }
        if tiff.get_tag_u32(Tag::NewSubfileType).is_ok_and(|kind| kind & 4 != 0) {
            let words = "the raster marks its missing cells with a mask, which is not read; give them a value for no data";
            return Err(ErrorKind::Unsupported.error(words, []));
        }
    }
    Ok(())
}
