use std::fmt;

/// Why packing or unpacking failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The bytes do not start as a packed file does.
    NotPacked,
    /// The file has a format version that this release does not know.
    UnknownVersion(u8),
    /// The file is shorter than it says it is.
    Truncated,
    /// The checksum does not match.
    Altered,
    /// The checksum matches, but this part of the content makes no sense.
    Invalid(&'static str),
    /// The model has more vertices than can be packed.
    TooLarge {
        /// The most that can.
        limit: usize,
    },
    /// The packed bytes did not unpack to the model. This is a bug.
    Mismatch,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotPacked => {
                f.write_str("this is not a packed file: the magic number is missing")
            }
            Self::UnknownVersion(version @ (2 | 3)) => write!(
                f,
                "the file has format version {version}, with parts that this release does not know; it needs a newer release"
            ),
            Self::UnknownVersion(version) => write!(
                f,
                "the file has format version {version}, and this release reads version 1, 2 or 3; it needs a newer release"
            ),
            Self::Truncated => f.write_str("the file is cut short"),
            Self::Altered => f.write_str("the file is damaged: its checksum does not match"),
            Self::Invalid(part) => write!(f, "the file is damaged: it has invalid {part}"),
            Self::TooLarge { limit } => write!(f, "the limit is {limit} vertices"),
            Self::Mismatch => {
                f.write_str("the packed bytes did not unpack to the input; this is a bug")
            }
        }
    }
}

impl std::error::Error for Error {}
