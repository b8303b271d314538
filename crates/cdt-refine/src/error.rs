use crate::Options;
use cdt_core::Point;
use std::fmt;

/// Why a refinement was refused.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// The bound on angles is not from 0 to [`Options::MAX_ANGLE`] degrees.
    BadAngle(f64),
    /// A bound on area, or a value of the size function, is not above 0.
    BadArea(f64),
    /// The mesh would have more vertices than this.
    TooManyVertices {
        /// The most allowed.
        limit: usize,
    },
    /// Two walls are so close that the mesh between them would pass the limit on vertices.
    TooNarrow {
        /// The most vertices allowed.
        limit: usize,
        /// The point near which the walls call for the most vertices.
        place: Point,
    },
    /// The mesh would have more vertices than there is memory for.
    #[doc(hidden)]
    OutOfMemory {
        /// How many there is memory for.
        room: usize,
    },
    /// Floats are too far apart near this point for triangles within the bound on area.
    NoRoom(Point),
    /// The triangulation refused an edit.
    Cdt(cdt_core::Error),
    /// A size is not above 0.
    BadSize(f64),
    /// A grade is below 0, or is not finite.
    BadGrade(f64),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BadAngle(angle) => {
                let most = Options::MAX_ANGLE;
                write!(f, "the least angle is {angle}, but must be from 0 to {most} degrees")
            }
            Self::BadArea(area) => write!(f, "the greatest area is {area}, but must be above 0"),
            Self::TooManyVertices { limit } => {
                write!(f, "the mesh would pass the limit of {limit} vertices")
            }
            Self::TooNarrow { limit, place } => write!(
                f,
                "edges run so close together near {place} that the mesh would pass the limit of {limit} vertices"
            ),
            Self::OutOfMemory { room } => write!(f, "there is memory for only {room} vertices"),
            Self::NoRoom(point) => {
                write!(f, "near {point} the coordinates are too coarse for so small an area")
            }
            Self::BadSize(size) => write!(f, "a size is {size}, but must be above 0"),
            Self::BadGrade(grade) => {
                write!(f, "the grade is {grade}, but must be a finite number, and not below 0")
            }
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
