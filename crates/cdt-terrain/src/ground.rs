//! What the mesh asks of the heights that it approximates, whether those are cells or scattered points.

use crate::Error;
use cdt_core::Point;

/// A place and its height.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Sample {
    pub(crate) point: Point,
    pub(crate) height: f64,
    pub(crate) key: Key,
}

/// Where a ground keeps a sample.
pub(crate) type Key = [u32; 2];

/// The key of a point on a line, which need not be a sample of the ground.
pub(crate) const NO_KEY: Key = [u32::MAX; 2];

/// Three samples, counter-clockwise.
pub(crate) type Corners<'a> = [&'a Sample; 3];

/// A sample that a triangle misses by more than some limit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Miss {
    pub(crate) key: Key,
    /// The vertical distance, rounded.
    pub(crate) error: f64,
}

/// The border of the data.
#[derive(Debug, Default)]
pub(crate) struct Outline {
    /// The sides of closed rings. What is behind an odd number of them is inside.
    pub(crate) sides: Vec<[Point; 2]>,
    /// Samples that are not inside, nor on a side.
    pub(crate) lone: Vec<Point>,
    /// Whether it is a convex hull, which samples may lie as close to as they like.
    pub(crate) is_hull: bool,
}

pub(crate) trait Ground {
    fn sample_count(&self) -> usize;

    fn sample(&self, key: Key) -> Sample;

    /// The number of a sample's *tile*: some thousands that are close together, whose mesh fits the cache.
    fn tile(&self, key: Key) -> usize;

    /// Of the samples in or on a counter-clockwise triangle, one of the farthest from it, unless all are
    /// within `limit`. That verdict is exact, but the choice goes by rounded distances, and favours the middle.
    fn worst(&self, corners: Corners<'_>, limit: f64) -> Option<Miss>;

    /// The same, or to save time any miss near a `place`.
    fn miss_near(&self, corners: Corners<'_>, limit: f64, _place: Point) -> Option<Miss> {
        self.worst(corners, limit)
    }

    fn outline(&self) -> Outline;

    /// The ground at each place, all of which are inside but for rounding.
    fn samples_at(&self, places: &[Point]) -> Result<Vec<Sample>, Error>;

    /// A point, or the centre of a cell with data if only rounding keeps it from that.
    fn settled(&self, point: Point) -> Point {
        point
    }

    /// The places between the ends of a segment at which the ground's slope can change, in order.
    fn profile(&self, segment: [Point; 2]) -> Result<Vec<Point>, Error>;
}

/// Refuses a height that the exact test cannot take. NaN stands for no data.
pub(crate) fn check_heights<T: Into<f64> + Copy>(heights: &[T]) -> Result<(), Error> {
    let stray = heights.iter().position(|&it| it.into().abs() > Point::MAX_MAGNITUDE);
    stray.map_or(Ok(()), |index| Err(Error::HeightOutOfRange(index)))
}
