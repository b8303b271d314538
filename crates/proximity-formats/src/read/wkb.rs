//! Well-known binary (OGC 06-103r4, section 8.2).

use super::MAX_NESTING;
use super::shapes::{Part, Position, Shapes};
use super::wkt::Feature;
use crate::error::Result;
use crate::{Document, Error};

impl Document {
    /// A map of features that are given as well-known binary. `name` is for messages.
    ///
    /// # Errors
    /// If a geometry is damaged or curved, or a coordinate is not finite.
    pub fn from_wkb(
        geometries: impl IntoIterator<Item = impl AsRef<[u8]>>,
        name: &str,
    ) -> Result<Self> {
        Self::from_wkb_with_ids(geometries, &[], name)
    }

    /// Does the same, and gives the first features some ids.
    ///
    /// # Errors
    /// Those of [`from_wkb`](Self::from_wkb).
    #[doc(hidden)]
    pub fn from_wkb_with_ids(
        geometries: impl IntoIterator<Item = impl AsRef<[u8]>>,
        ids: &[Option<String>],
        name: &str,
    ) -> Result<Self> {
        let (mut document, mut shapes) =
            (Self { name: name.to_owned(), ..Self::default() }, Shapes::default());
        for (number, bytes) in geometries.into_iter().enumerate() {
            let id = ids.get(number).cloned().flatten();
            let added =
                feature(bytes.as_ref()).and_then(|it| it.add_to(&mut shapes, id, &mut document));
            added.map_err(|error| {
                Error::new(format_args!("geometry {number}: {error}")).in_file(name)
            })?;
        }
        shapes.finish(&mut document).map(|()| document)
    }
}

pub(super) fn feature(rest: &[u8]) -> Result<Feature> {
    let mut parser = Parser {
        rest,
        is_big_endian: false,
        has_z: false,
        has_measure: false,
        feature: Feature::default(),
    };
    parser.geometry(false, 0)?;
    match parser.rest.len() {
        0 => Ok(parser.feature),
        count => Err(Error::new(format_args!("{count} bytes follow the geometry"))),
    }
}

struct Parser<'a> {
    rest: &'a [u8],
    /// These three are of the innermost geometry.
    is_big_endian: bool,
    has_z: bool,
    has_measure: bool,
    feature: Feature,
}

impl Parser<'_> {
    /// The next bytes, the least significant first.
    fn bytes<const N: usize>(&mut self) -> Result<[u8; N]> {
        let (bytes, rest) =
            self.rest.split_first_chunk().ok_or_else(|| Error::new("the geometry is cut short"))?;
        let mut bytes = *bytes;
        if self.is_big_endian {
            bytes.reverse();
        }
        self.rest = rest;
        Ok(bytes)
    }

    /// A count and so many items. Each takes some bytes, so a false count soon fails.
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        (0..u32::from_le_bytes(self.bytes()?)).map(|_| item(self)).collect()
    }

    fn position(&mut self) -> Result<Position> {
        let mut position = [f64::NAN; 3];
        for coordinate in &mut position[..2 + usize::from(self.has_z)] {
            *coordinate = f64::from_le_bytes(self.bytes()?);
        }
        self.has_measure.then(|| self.bytes::<8>()).transpose()?;
        Ok(position)
    }

    /// `is_face` within a polyhedral surface.
    fn geometry(&mut self, is_face: bool, depth: usize) -> Result<()> {
        self.is_big_endian = self.bytes()? == [0];
        let code = u32::from_le_bytes(self.bytes()?);
        // ISO adds 1000 for z and 2000 for measures. Older programs set the top two bits.
        let (shape, thousands) = ((code & 0x3fff_ffff) % 1000, (code & 0x3fff_ffff) / 1000);
        self.has_z = thousands & 1 != 0 || code >> 31 != 0;
        self.has_measure = thousands & 2 != 0 || code >> 30 & 1 != 0;
        self.feature.has_measures |= self.has_measure;
        let part = match shape {
            _ if thousands > 3 => {
                return Err(Error::new(format_args!("{code} is not a type of geometry")));
            }
            1 => Some(Part::point(self.position()?)),
            2 => Some(Part::Line(self.list(Self::position)?)),
            3 | 17 => {
                let mut rings = self.list(|parser| parser.list(Self::position))?;
                if (is_face || shape == 17) && rings.len() == 1 {
                    rings.pop().map(Part::Face)
                } else {
                    Part::polygon(rings)
                }
            }
            4..=7 | 15 | 16 if depth == MAX_NESTING => {
                return Err(Error::new(format_args!(
                    "the nesting passes the limit of {MAX_NESTING}"
                )));
            }
            4..=7 | 15 | 16 => {
                return self.list(|parser| parser.geometry(shape >= 15, depth + 1)).map(drop);
            }
            8..=14 => {
                return Err(Error::new(
                    "the geometry may be curved; convert it to straight lines first",
                ));
            }
            _ => return Err(Error::new(format_args!("{code} is not a type of geometry"))),
        };
        self.feature.parts.extend(part);
        Ok(())
    }
}
