use crate::Property;
use std::fmt;

/// Something that does not fit the model it was given to. The model is unchanged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// This edge names a vertex that does not exist.
    BadEdge(usize),
    /// This face names a vertex that does not exist, or has fewer than three corners.
    BadFace(usize),
    /// The table for this property has the wrong number of rows or columns.
    BadTable(Property),
    /// The layout names a vertex that does not exist.
    BadLayout,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BadEdge(edge) => write!(f, "edge {edge} names a vertex that does not exist"),
            Self::BadFace(face) => {
                write!(f, "face {face} names a missing vertex or has fewer than three corners")
            }
            Self::BadTable(property) => write!(f, "the table of {property} has the wrong shape"),
            Self::BadLayout => f.write_str("the layout names a vertex that does not exist"),
        }
    }
}

impl std::error::Error for Error {}
