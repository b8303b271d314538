use std::fmt;

/// Why a question was refused.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// There is not one value for each point, repeated and removed ones included.
    ValueCount {
        /// How many points have a number.
        points: usize,
        /// How many values were given.
        values: usize,
    },
    /// A query or a corner of the box is out of range.
    Cdt(cdt_core::Error),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ValueCount { points, values } => {
                write!(f, "there are {points} points, but {values} values")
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
