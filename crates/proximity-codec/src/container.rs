//! The frame around the two coded streams: magic number, version, header, padding and checksum.

use crate::error::{Error, Result};
use crate::plane::Plane;

const MAGIC: [u8; 4] = *b"\x89PXC";

/// A regular mesh codes to almost nothing, so its counts could not be told from a lie. A file
/// may therefore hold this many items, and so many more for each byte; a shorter one is padded.
const FREE_ITEMS: u64 = 1 << 16;
const ITEMS_A_BYTE: u64 = 256;

/// The top bits of the byte after a version of 2 or 3. Other values are left for later releases.
const SECOND_VERSION: u8 = 0b0100_0000;

/// The methods of coding. Format 3 has those of format 2.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Version {
    #[default]
    One = 1,
    Two = 2,
}

/// The sparsest graph that helps to predict the edges. Each includes the help of those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Guide {
    #[default]
    Delaunay,
    Gabriel,
    Rng,
    Mst,
}

impl Guide {
    pub(crate) const ALL: [Self; 4] = [Self::Delaunay, Self::Gabriel, Self::Rng, Self::Mst];
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Header {
    pub(crate) version: Version,
    pub(crate) guide: Guide,
    /// Whether it is format 3, whose guide is the true RNG where older formats may have another.
    pub(crate) has_exact_rng: bool,
    pub(crate) plane: Plane,
    pub(crate) keeps_numbering: bool,
    /// The order of edges and of faces, and the corner that each face starts from.
    pub(crate) keeps_element_order: bool,
    pub(crate) has_layout: bool,
    pub(crate) counts_from_one: bool,
    pub(crate) has_crs: bool,
    pub(crate) vertices: usize,
    pub(crate) edges: usize,
    pub(crate) corners: usize,
    /// The numbers in all tables, the bytes of the crs, and the bytes and vertices of the layout.
    pub(crate) values: usize,
}

impl Header {
    fn counts(&self) -> [u64; 4] {
        [self.vertices, self.edges, self.corners, self.values].map(|count| count as u64)
    }

    pub(crate) fn items(&self) -> u64 {
        self.counts().into_iter().fold(0, u64::saturating_add)
    }

    fn least_stream_length(&self) -> u64 {
        self.items().saturating_sub(FREE_ITEMS).div_ceil(ITEMS_A_BYTE)
    }
}

pub(crate) fn seal(header: &Header, [main, mut second]: [Vec<u8>; 2]) -> Vec<u8> {
    second.resize(
        second.len().max((header.least_stream_length() as usize).saturating_sub(main.len())),
        0,
    );
    let flags = u8::from(header.keeps_numbering)
        | u8::from(header.counts_from_one) << 1
        | u8::from(header.has_crs) << 2;
    let parts = header.guide as u8
        | (header.plane as u8) << 2
        | u8::from(header.keeps_element_order) << 4
        | u8::from(header.has_layout) << 5
        | if header.version == Version::Two { SECOND_VERSION } else { 0 };
    debug_assert!(!header.has_exact_rng || header.version == Version::Two);
    let format = if header.has_exact_rng { 3 } else { header.version as u8 };
    let mut bytes = [&MAGIC[..], &[format, parts, flags]].concat();
    for mut number in header
        .counts()
        .into_iter()
        .chain([main.len(), main.len() + second.len()].map(|length| length as u64))
    {
        while number >= 0x80 {
            bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        bytes.push(number as u8);
    }
    bytes.extend(main.into_iter().chain(second));
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

pub(crate) fn open(bytes: &[u8]) -> Result<(Header, [&[u8]; 2])> {
    let is_cut_magic = !bytes.is_empty() && MAGIC.starts_with(bytes);
    let mut rest = bytes.strip_prefix(&MAGIC).ok_or(if is_cut_magic {
        Error::Truncated
    } else {
        Error::NotPacked
    })?;
    let mut byte = || rest.split_off_first().copied().ok_or(Error::Truncated);
    let format = byte()?;
    let version = match format {
        0 => return Err(Error::Altered),
        1 => Version::One,
        2 | 3 => Version::Two,
        other => return Err(Error::UnknownVersion(other)),
    };
    let (parts, flags) = (byte()?, byte()?);
    if version == Version::Two && parts & 0b1100_0000 != SECOND_VERSION {
        return Err(Error::UnknownVersion(format));
    }
    let mut number = || {
        let mut number = 0_u64;
        for shift in (0..63).step_by(7) {
            let next = byte()?;
            number |= u64::from(next & 0x7f) << shift;
            if next < 0x80 {
                return usize::try_from(number).map_err(|_| Error::Invalid("counts"));
            }
        }
        Err(Error::Altered)
    };
    let [vertices, edges, corners, values, main_length, length] =
        [number()?, number()?, number()?, number()?, number()?, number()?];
    let (stream, checksum) =
        rest.split_at_checked(length).filter(|(_, end)| end.len() >= 4).ok_or(Error::Truncated)?;
    if checksum != crc32fast::hash(&bytes[..bytes.len() - 4]).to_le_bytes() {
        return Err(Error::Altered);
    }
    let are_known = flags < 8 && (version == Version::Two || parts < 4);
    let plane = Plane::ALL.get(usize::from(parts >> 2 & 3)).filter(|_| are_known);
    let header = Header {
        version,
        guide: Guide::ALL[usize::from(parts & 3)],
        has_exact_rng: format == 3,
        plane: *plane.ok_or(Error::Invalid("flags"))?,
        keeps_element_order: parts & 16 != 0,
        has_layout: parts & 32 != 0,
        keeps_numbering: flags & 1 != 0,
        counts_from_one: flags & 2 != 0,
        has_crs: flags & 4 != 0,
        vertices,
        edges,
        corners,
        values,
    };
    let streams = stream
        .split_at_checked(main_length)
        .filter(|_| header.least_stream_length() <= length as u64);
    streams.map(|streams| (header, streams.into())).ok_or(Error::Invalid("counts"))
}
