//! Heights in rows and columns.

mod outline;
mod scan;
mod window;

use crate::Error;
use crate::ground::{Corners, Ground, Key, Miss, NO_KEY, Outline, Sample, check_heights};
use cdt_core::Point;
use window::Window;

/// Rounding may move a centre by at most this share of a cell. More would make the cells' order doubtful.
const MOST_BLUR: f64 = 1.0 / 1024.0;

/// A raster of heights, row by row, with NaN where there is no data. It borrows them as they are: as `f32`,
/// `f64`, or integers of up to 32 bits.
///
/// ```
/// let grid = cdt_terrain::Grid::new(&[0, 10, 20, 30], 2)?;
/// assert_eq!(grid.height_at([1.0, 0.5]), Some(5.0));
///
/// let north_up = grid.placed([[30.0, 0.0, 500_000.0], [0.0, -30.0, 4_000_000.0]])?;
/// assert_eq!(north_up.height_at([500_015, 3_999_955]), Some(20.0));
/// # Ok::<(), cdt_terrain::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Grid<'a, T> {
    heights: &'a [T],
    columns: usize,
    rows: usize,
    transform: [[f64; 3]; 2],
    /// The inverse of the transform's first two columns.
    inverse: [[f64; 2]; 2],
    /// The most by which rounding moves a place, in cells along either axis.
    blur: f64,
}

impl<'a, T: Into<f64> + Copy> Grid<'a, T> {
    /// Takes rows of so many `columns`. Cells are unit squares, and the first has its centre at (0.5, 0.5). O(n).
    ///
    /// # Errors
    /// [`Error::GridSize`] or [`Error::HeightOutOfRange`].
    pub fn new(heights: &'a [T], columns: usize) -> Result<Self, Error> {
        let count = heights.len();
        if columns == 0 || !count.is_multiple_of(columns) || count > u32::MAX as usize {
            return Err(Error::GridSize { heights: count, columns });
        }
        check_heights(heights)?;
        let (transform, inverse, blur) = Default::default();
        Self { heights, columns, rows: count / columns, transform, inverse, blur }
            .placed([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]])
    }

    /// Puts the grid on a map. For x and then for y, the `transform` has the step for a column, the step for a
    /// row, and the value at the first cell's outer corner. That is the order of rasterio's `Affine`.
    ///
    /// # Errors
    /// [`Error::Transform`].
    pub fn placed(self, transform: [[f64; 3]; 2]) -> Result<Self, Error> {
        let [[a, b, _], [c, d, _]] = transform;
        let area = a * d - b * c;
        let inverse = [[d / area, -b / area], [-c / area, a / area]];
        let reach = transform.map(|[across, down, start]| {
            start.abs() + across.abs() * self.columns as f64 + down.abs() * self.rows as f64
        });
        // A centre and its inverse round a dozen times, and the inverse more so as the axes close up.
        let skew = ((a * d).abs() + (b * c).abs()) / area.abs();
        let [x, y] = reach.map(|it| 16.0 * skew * f64::EPSILON * it + Point::MIN_MAGNITUDE);
        let blur = inverse.iter().map(|[by_x, by_y]| by_x.abs() * x + by_y.abs() * y).sum();
        let fits = blur <= MOST_BLUR && reach.iter().all(|&it| it <= Point::MAX_MAGNITUDE);
        fits.then_some(Self { transform, inverse, blur, ..self }).ok_or(Error::Transform)
    }

    /// The height at a place: bilinear between the centres round it that have data. There is none unless a cell
    /// that holds the place has data. O(1).
    pub fn height_at(&self, place: impl Into<Point>) -> Option<f64> {
        let (place, held) =
            (place.into(), |(height, is_held): (f64, bool)| is_held.then_some(height));
        self.centred_at(place).map(|it| it.height).or_else(|| self.bilinear(place).and_then(held))
    }

    /// The cell with data whose centre is exactly at a place. Its rounded position could not tell that.
    fn centred_at(&self, point: Point) -> Option<Sample> {
        let cell @ [column, row] = self.position(point).map(|it| it.round() as isize);
        let height = self.cell(cell).filter(|_| self.centre(cell) == point)?;
        Some(Sample { point, height, key: [row as u32, column as u32] })
    }

    /// The height from any of the four centres round a place, and whether one of their cells holds it.
    fn bilinear(&self, place: Point) -> Option<(f64, bool)> {
        let position = self.position(place);
        let (first, share) =
            (position.map(|it| it.floor() as isize), position.map(|it| it - it.floor()));
        let (mut base, mut sum, mut total, mut is_held) = (None, 0.0, 0.0, false);
        for steps in [[0, 0], [1, 0], [0, 1], [1, 1]] {
            let weights = [0, 1].map(|at| if steps[at] == 1 { share[at] } else { 1.0 - share[at] });
            if let Some(height) = self.cell([0, 1].map(|at| first[at].saturating_add(steps[at])))
                && weights[0] * weights[1] > 0.0
            {
                // Differences keep flat ground exactly flat.
                sum += weights[0] * weights[1] * (height - *base.get_or_insert(height));
                total += weights[0] * weights[1];
                is_held |= weights.iter().all(|&weight| weight >= 0.5 - self.blur);
            }
        }
        base.map(|base| (base + sum / total, is_held))
    }

    /// The height of a cell, unless it has no data or there is no such cell.
    #[inline]
    fn cell(&self, [column, row]: [isize; 2]) -> Option<f64> {
        let [column, row] = [column, row].map(|it| it as usize);
        let is_there = column < self.columns && row < self.rows;
        is_there.then(|| self.heights[row * self.columns + column].into()).filter(|it| !it.is_nan())
    }

    #[inline(always)]
    fn centre(&self, cell: [isize; 2]) -> Point {
        let [column, row] = cell.map(|it| it as f64 + 0.5);
        Point::flushed(
            self.transform.map(|[across, down, start]| start + across * column + down * row),
        )
    }

    /// The column and the row of a place, which are whole at the centres of cells.
    #[inline(always)]
    fn position(&self, place: Point) -> [f64; 2] {
        let (x, y) = (place.x - self.transform[0][2], place.y - self.transform[1][2]);
        self.inverse.map(|[by_x, by_y]| by_x * x + by_y * y - 0.5)
    }
}

impl<T: Into<f64> + Copy> Ground for Grid<'_, T> {
    fn sample_count(&self) -> usize {
        self.heights.len()
    }

    #[inline]
    fn sample(&self, key @ [row, column]: Key) -> Sample {
        let height = self.heights[row as usize * self.columns + column as usize].into();
        Sample { point: self.centre([column as isize, row as isize]), height, key }
    }

    fn tile(&self, [row, column]: Key) -> usize {
        row as usize / 64 * self.columns.div_ceil(64) + column as usize / 64
    }

    fn worst(&self, corners: Corners<'_>, limit: f64) -> Option<Miss> {
        match Window::of(corners.map(|corner| corner.key)) {
            Some(window) => self.scan_window(window, corners, limit),
            None => self.scan_rows(corners, limit),
        }
    }

    fn outline(&self) -> Outline {
        self.trace()
    }

    fn samples_at(&self, places: &[Point]) -> Result<Vec<Sample>, Error> {
        let between = |point| {
            let (height, _) = self.bilinear(point).expect("a centre with data is within a cell");
            Sample { point, height, key: NO_KEY }
        };
        Ok(places.iter().map(|&it| self.centred_at(it).unwrap_or_else(|| between(it))).collect())
    }

    fn settled(&self, point: Point) -> Point {
        let position = self.position(point);
        let is_centre = position.iter().all(|it| (it - it.round()).abs() <= self.blur);
        let cell = position.map(|it| it.round() as isize);
        if is_centre && self.cell(cell).is_some() { self.centre(cell) } else { point }
    }

    /// Where the segment crosses the columns of centres, or the rows if it crosses more of those.
    fn profile(&self, [a, b]: [Point; 2]) -> Result<Vec<Point>, Error> {
        let [from, to] = [a, b].map(|end| self.position(end));
        let axis = usize::from((to[1] - from[1]).abs() > (to[0] - from[0]).abs());
        let (from, to) = (from[axis], to[axis]);
        let lines = (from.min(to) + MOST_BLUR).ceil() as isize
            ..=(from.max(to) - MOST_BLUR).floor() as isize;
        let mut places = Vec::from_iter(lines.map(|line| {
            let share = (line as f64 - from) / (to - from);
            self.settled(Point::flushed([a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)]))
        }));
        if to < from {
            places.reverse();
        }
        Ok(places)
    }
}
