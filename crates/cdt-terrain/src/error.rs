use std::fmt;

/// Why there is no mesh.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// The bound on the error is negative, or is not a number up to 2²⁰¹.
    MaxError(f64),
    /// The heights do not fill whole rows, or are 2³² or more.
    GridSize {
        /// How many heights were given.
        heights: usize,
        /// How many a row should have.
        columns: usize,
    },
    /// The transform gives the cells no area, or so little that rounding blurs them, or puts them out of range.
    Transform,
    /// There is not one height for each point.
    HeightCount {
        /// How many points were given.
        points: usize,
        /// How many heights.
        heights: usize,
    },
    /// The height at this position is infinite, or has a magnitude above 2²⁰¹.
    HeightOutOfRange(usize),
    /// The points at these positions are at one place, and have different heights.
    TwoHeights([usize; 2]),
    /// No three neighbouring cells have data, or the points with data are on one line.
    NoArea,
    /// A point or the end of a wall is out of range, or there are too many.
    Cdt(cdt_core::Error),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::MaxError(given) => {
                write!(f, "the greatest error must be a number from 0 to 2^201, not {given:?}")
            }
            Self::GridSize { heights, columns } => {
                write!(f, "{heights} heights do not make whole rows of {columns}, or are too many")
            }
            Self::Transform => {
                f.write_str("the cells are out of range, or too small for their coordinates")
            }
            Self::HeightCount { points, heights } => {
                write!(f, "there are {points} points, but {heights} heights")
            }
            Self::HeightOutOfRange(index) => {
                write!(f, "height {index} is infinite, or has a magnitude above 2^201")
            }
            Self::TwoHeights([first, second]) => {
                write!(f, "points {first} and {second} are at one place, with different heights")
            }
            Self::NoArea => f.write_str("the places that have heights enclose no area"),
            Self::Cdt(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for Error {}

impl From<cdt_core::Error> for Error {
    fn from(error: cdt_core::Error) -> Self {
        Self::Cdt(error)
    }
}
