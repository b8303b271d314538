use crate::wording::{printable, worded};
use std::fmt::Display;
use std::io::{self, ErrorKind, Write};

/// Why the command stopped early.
pub(crate) enum Failure {
    Input(String),
    Usage(String),
    /// The reader of the output has seen enough, which is no error.
    ClosedPipe,
}

impl Failure {
    pub(crate) fn input(message: impl Display) -> Self {
        Self::Input(message.to_string())
    }

    pub(crate) fn usage(message: impl Display) -> Self {
        Self::Usage(message.to_string())
    }

    /// Names the file that an error is about, unless it names one itself.
    pub(crate) fn at(name: impl Display) -> impl Fn(proximity_io::Error) -> Self {
        move |error| match (error.io_kind(), error.file()) {
            (Some(ErrorKind::BrokenPipe), _) => Self::ClosedPipe,
            (_, Some(_)) => error.into(),
            (_, None) => Self::input(format_args!("{name}: {}", worded(&error.message()))),
        }
    }

    pub(crate) fn report(self) -> u8 {
        let (message, status) = match self {
            Self::Input(message) => (message, 1),
            Self::Usage(message) => (message, 2),
            Self::ClosedPipe => return 0,
        };
        // If standard error is closed there is nobody left to tell.
        _ = writeln!(io::stderr(), "error: {}", printable(&message));
        status
    }
}

impl From<proximity_io::Error> for Failure {
    fn from(error: proximity_io::Error) -> Self {
        Self::Input(worded(&error.message()))
    }
}
