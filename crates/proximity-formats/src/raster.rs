//! A grid of values over a map.

use crate::Document;

/// A raster of one band, from a GeoTIFF or an ESRI ASCII file.
///
/// A *pixel position* is a column and a row, counted from the outer corner of the first cell. So that cell's
/// centre is at (0.5, 0.5).
#[derive(Clone, Debug)]
pub struct Raster {
    /// Its name, its system and the notices of reading it. The points are its four corners.
    pub(crate) document: Document,
    pub(crate) size: [usize; 2],
    pub(crate) transform: Transform,
    pub(crate) cells: Cells,
}

/// The values of a raster, row by row, with NaN for no data.
#[derive(Clone, Debug)]
pub enum Cells {
    /// Where that rounds none of them.
    Singles(Vec<f32>),
    /// Otherwise.
    Doubles(Vec<f64>),
}

impl Cells {
    pub(crate) fn new(mut values: Vec<f64>) -> Self {
        if !values.iter().all(|&it| f64::from(it as f32) == it || it.is_nan()) {
            return Self::Doubles(values);
        }
        // From the end, so that one list gives its memory back as the other takes it.
        let mut singles = vec![0.0; values.len()];
        for (part, singles) in singles.chunks_mut(1 << 22).enumerate().rev() {
            singles.iter_mut().zip(values.drain(part << 22..)).for_each(|(to, it)| *to = it as f32);
            values.shrink_to_fit();
        }
        Self::Singles(singles)
    }
}

pub(crate) type Transform = [[f64; 3]; 2];

impl Raster {
    /// What the file is called and says of itself, with the raster's four corners as its points.
    pub fn document(&self) -> &Document {
        &self.document
    }

    /// The numbers of columns and of rows.
    pub fn size(&self) -> [usize; 2] {
        self.size
    }

    /// For x and for y: its step for a column, its step for a row, and its value at the outer corner.
    pub fn transform(&self) -> Transform {
        self.transform
    }

    /// Every value.
    pub fn cells(&self) -> &Cells {
        &self.cells
    }

    /// The value of a cell, unless it has no data or there is no such cell.
    #[inline]
    pub fn cell(&self, [column, row]: [usize; 2]) -> Option<f64> {
        let is_there = column < self.size[0] && row < self.size[1];
        let value = || match &self.cells {
            Cells::Singles(all) => all[row * self.size[0] + column].into(),
            Cells::Doubles(all) => all[row * self.size[0] + column],
        };
        is_there.then(value).filter(|it| !it.is_nan())
    }

    /// Where a pixel position is on the map.
    #[inline]
    pub fn place(&self, [column, row]: [f64; 2]) -> [f64; 2] {
        self.transform.map(|[across, down, start]| start + across * column + down * row)
    }
}
