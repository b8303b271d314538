use std::fmt;

/// Why linework was not snapped.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// The tolerance is not from 2⁻¹⁴² to 2²⁰¹, which is the range of coordinates.
    BadTolerance(f64),
    /// A point or an edge is bad, or the edges cross so much that they pass a limit.
    Cdt(cdt_core::Error),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BadTolerance(tolerance) => {
                write!(
                    f,
                    "the tolerance is {tolerance:?}, but must be above 0: from 2^-142 to 2^201"
                )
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
