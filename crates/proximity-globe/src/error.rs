use std::fmt;

/// Why some positions cannot be projected or measured.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// This is not a longitude and a latitude in degrees.
    NotDegrees([f64; 2]),
    /// No hemisphere holds all the positions.
    NoHemisphere,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotDegrees([x, y]) => {
                write!(f, "({x}, {y}) is not a longitude and a latitude in degrees")
            }
            Self::NoHemisphere => {
                f.write_str("no hemisphere holds the positions, so no one plane can stand for them")
            }
        }
    }
}

impl std::error::Error for Error {}
