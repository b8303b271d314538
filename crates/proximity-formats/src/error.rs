use std::{fmt, io};

/// What went wrong, and where. It prints as `file: line 3: cause`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    file: Option<String>,
    line: Option<usize>,
    cause: String,
    io_kind: Option<io::ErrorKind>,
    layers: Vec<String>,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// An error with a cause, and as yet no file.
    pub fn new(cause: impl fmt::Display) -> Self {
        Self(Box::new(Details {
            file: None,
            line: None,
            cause: cause.to_string(),
            io_kind: None,
            layers: Vec::new(),
        }))
    }

    /// Sets the line, unless it is known already.
    pub(crate) fn at(mut self, line: usize) -> Self {
        self.0.line.get_or_insert(line);
        self
    }

    /// Sets the file, unless it is known already.
    #[must_use]
    pub fn in_file(mut self, name: &str) -> Self {
        self.0.file.get_or_insert_with(|| name.to_owned());
        self
    }

    /// The file at fault, if there is one.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The line at fault, from 1, if there is one.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }

    /// The layers or sheets to choose from, if the fault is that none of them was chosen.
    pub fn layers(&self) -> &[String] {
        &self.0.layers
    }

    #[cfg(any(feature = "zip", feature = "geopackage"))]
    pub(crate) fn among(mut self, layers: &[String]) -> Self {
        self.0.layers = layers.to_vec();
        self
    }

    /// The kind of failure, if reading or writing failed.
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        self.0.io_kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.file().map_or(Ok(()), |file| write!(f, "{file}: "))?;
        self.line().map_or(Ok(()), |line| write!(f, "line {line}: "))?;
        f.write_str(&self.0.cause)
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        let mut converted = Self::new(&error);
        converted.0.io_kind = Some(error.kind());
        converted
    }
}

impl From<proximity_model::Error> for Error {
    fn from(error: proximity_model::Error) -> Self {
        Self::new(error)
    }
}
