use crate::message::{Item, Message};
use std::{fmt, io};

/// What went wrong, and where. It prints as `file: line 3: cause`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

/// What kind of thing an [`Error`] tells of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The content is damaged or makes no sense, or the fault is of none of the other kinds.
    Invalid,
    /// Reading or writing failed; see [`Error::io_kind`].
    Io,
    /// The user must make a choice, or has made one that does not fit the file.
    Choice,
    /// The format cannot be read, cannot be written, or cannot express the result.
    Unsupported,
    /// The job would pass a limit on its size.
    Limit,
    /// The coordinates are in a system that does not suit another file's, or the projection.
    CoordinateSystems,
    /// Two edges cross, and may not be split.
    Crossing,
    /// The edges have a cycle, and so are in no spanning tree.
    Cycle,
    /// There is nothing to mesh.
    NoInside,
    /// The job needs more memory than the process can have.
    OutOfMemory,
    /// Sites are too far on the wrong side of the barriers.
    WrongSide,
}

impl ErrorKind {
    /// An error of this kind, whose `words` have `{}` in the place of each item.
    pub fn error(self, words: &'static str, items: impl IntoIterator<Item = Item>) -> Error {
        let (kind, cause) = (self, Message::new(words, items));
        Error(Box::new(Details {
            kind,
            cause,
            file: None,
            line: None,
            io_kind: None,
            layers: Vec::new(),
        }))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    file: Option<String>,
    line: Option<usize>,
    cause: Message,
    io_kind: Option<io::ErrorKind>,
    layers: Vec<String>,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// An error of the kind [`ErrorKind::Invalid`] with a cause, and as yet no file.
    pub fn new(cause: impl fmt::Display) -> Self {
        ErrorKind::Invalid.error("{}", [Item::text(cause)])
    }

    /// Adds a clause to the cause, as [`Message::and`] does.
    #[must_use]
    pub fn and(mut self, words: &'static str, items: impl IntoIterator<Item = Item>) -> Self {
        self.0.cause = self.0.cause.and(words, items);
        self
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// All that the error says: its file and its line if it has them, and then its cause.
    pub fn message(&self) -> Message {
        let file = self.file().map(|file| Message::new("{}: ", [Item::File(file.into())]));
        let line = self.line().map(|line| Message::new("{}: ", [Item::Line(line)]));
        line.into_iter().chain(file).fold(self.0.cause.clone(), |rest, start| start.then(rest))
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
        (self.0.kind, self.0.layers) = (ErrorKind::Choice, layers.to_vec());
        self
    }

    /// The kind of failure, if reading or writing failed.
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        self.0.io_kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(f)
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        let mut converted = ErrorKind::Io.error("{}", [Item::text(&error)]);
        converted.0.io_kind = Some(error.kind());
        converted
    }
}

impl From<proximity_model::Error> for Error {
    fn from(error: proximity_model::Error) -> Self {
        Self::new(error)
    }
}
