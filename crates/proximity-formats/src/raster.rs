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
    /// Row by row, with NaN for no data.
    pub(crate) values: Vec<f64>,
}

/// For x and for y: its step for a column, its step for a row, and its value at the outer corner.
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

    /// The value of a cell, unless it has no data or there is no such cell.
    #[inline]
    pub fn cell(&self, [column, row]: [usize; 2]) -> Option<f64> {
        let is_there = column < self.size[0] && row < self.size[1];
        is_there.then(|| self.values[row * self.size[0] + column]).filter(|it| !it.is_nan())
    }

    /// Where a pixel position is on the map.
    #[inline]
    pub fn place(&self, [column, row]: [f64; 2]) -> [f64; 2] {
        self.transform.map(|[across, down, start]| start + across * column + down * row)
    }

    /// The pixel position of a place.
    #[inline]
    pub fn pixel(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let [[a, b, x0], [c, d, y0]] = self.transform;
        let (x, y) = (x - x0, y - y0);
        if b == 0.0 && c == 0.0 {
            return [x / a, y / d];
        }
        [d * x - b * y, a * y - c * x].map(|it| it / (a * d - b * c))
    }

    /// The value at a place, bilinear between the centres of the cells round it that have data. There is none
    /// unless a cell that holds the place has data.
    pub fn value(&self, place: [f64; 2]) -> Option<f64> {
        let pixel = self.pixel(place);
        let holds = |axis: usize| (0.0..=self.size[axis] as f64).contains(&pixel[axis]);
        if !(holds(0) && holds(1)) {
            return None;
        }
        // Counted from a cell before the first, so that they are not negative.
        let (after, share) =
            (pixel.map(|it| (it + 0.5) as usize), pixel.map(|it| (it + 0.5).fract()));
        let (mut first, mut sum, mut total, mut is_held) = (None, 0.0, 0.0, false);
        for steps in [[0, 0], [1, 0], [0, 1], [1, 1]] {
            let weights = [0, 1].map(|at| if steps[at] == 1 { share[at] } else { 1.0 - share[at] });
            if let Some(value) = self.cell([0, 1].map(|at| (after[at] + steps[at]).wrapping_sub(1)))
                && weights[0] * weights[1] > 0.0
            {
                // Differences keep flat ground exactly flat.
                sum += weights[0] * weights[1] * (value - *first.get_or_insert(value));
                total += weights[0] * weights[1];
                is_held |= weights[0] >= 0.5 && weights[1] >= 0.5;
            }
        }
        first.filter(|_| is_held).map(|first| first + sum / total)
    }
}
