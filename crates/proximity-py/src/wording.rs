//! Errors and notices in the words of the Python package.

use proximity_io::message::{Item, Message, Setting};
use proximity_io::{ErrorKind, NoticeKind};
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;

/// The text of a message, with the argument for each setting and a `name` for each site.
pub(crate) fn worded(message: &Message, mut name: impl FnMut(usize) -> Option<String>) -> String {
    message.render(|item| match item {
        Item::Setting(Setting::Project) => Some("project=True".into()),
        Item::Setting(Setting::Stay) => Some("stay".into()),
        Item::Setting(Setting::MaxMove) => Some("max_move".into()),
        Item::Setting(Setting::Clearance) => Some("clearance".into()),
        Item::Setting(Setting::Snap) => Some("snap".into()),
        Item::Setting(Setting::Size) => Some("size".into()),
        Item::Setting(Setting::Resample) => Some("resample=True".into()),
        Item::Setting(Setting::InsideHull) => Some("inside='hull'".into()),
        Item::Setting(Setting::Repair) => Some("repair=True".into()),
        Item::Setting(Setting::Elevation) => Some("elevation".into()),
        Item::Setting(Setting::Open) => Some("open".into()),
        Item::Setting(_) => None,
        Item::Site(position, number) => name(*position).or(Some(number.clone())),
        other => Some(other.to_string()),
    })
}

/// The text of an exception, from an error of any of the crates.
pub(crate) enum Refusal {
    Value(String),
    Memory(String),
}

pub(crate) fn refusal(error: impl Into<Refusal>) -> PyErr {
    match error.into() {
        Refusal::Value(text) => PyValueError::new_err(text),
        Refusal::Memory(text) => PyMemoryError::new_err(text),
    }
}

/// The exception for an error, with a `name` for each site.
pub(crate) fn refusal_naming(
    error: &proximity_io::Error,
    name: impl FnMut(usize) -> Option<String>,
) -> PyErr {
    refusal(Refusal::of(error, name))
}

impl Refusal {
    fn of(error: &proximity_io::Error, name: impl FnMut(usize) -> Option<String>) -> Self {
        let kind = if error.kind() == ErrorKind::OutOfMemory { Self::Memory } else { Self::Value };
        kind(worded(&error.message(), name))
    }
}

/// What `cdt-core` calls a constraint is an edge here.
impl From<cdt_core::Error> for Refusal {
    fn from(error: cdt_core::Error) -> Self {
        use cdt_core::Error::{Crossing, EndOutOfRange, TooLarge};
        Self::Value(match error {
            Crossing([a, b]) => format!("edges {a} and {b} cross"),
            EndOutOfRange { constraint, index } => {
                format!("edge {constraint} ends at point {index}, which does not exist")
            }
            TooLarge { limit } => {
                format!("the limit is {limit} points, or three times as many edges")
            }
            other => other.to_string(),
        })
    }
}

impl From<proximity_constraints::Error> for Refusal {
    fn from(error: proximity_constraints::Error) -> Self {
        match error {
            proximity_constraints::Error::Input(error) => error.into(),
            other => Self::Value(other.to_string()),
        }
    }
}

impl From<proximity_io::Error> for Refusal {
    fn from(error: proximity_io::Error) -> Self {
        Self::of(&error, |_| None)
    }
}

impl From<proximity_io::MeshError> for Refusal {
    fn from(error: proximity_io::MeshError) -> Self {
        match error {
            proximity_io::MeshError::Input(error) => error.into(),
            other => Self::Value(other.to_string()),
        }
    }
}

macro_rules! in_their_own_words {
    ($($error:ty),*) => {$(
        impl From<$error> for Refusal {
            fn from(error: $error) -> Self {
                Self::Value(error.to_string())
            }
        }
    )*};
}

in_their_own_words!(
    cdt_voronoi::Error,
    proximity_codec::Error,
    proximity_io::proximity_model::Error
);

/// A notice, and its text if its sites have been named already.
#[pyclass(frozen)]
pub(crate) struct Notice(proximity_io::Notice, Option<String>);

impl Notice {
    pub(crate) fn naming(
        notice: &proximity_io::Notice,
        name: impl FnMut(usize) -> Option<String>,
    ) -> Self {
        Self(notice.clone(), Some(worded(notice.message(), name)))
    }
}

pub(crate) fn notices<'a>(all: impl IntoIterator<Item = &'a proximity_io::Notice>) -> Vec<Notice> {
    all.into_iter().map(|it| Notice(it.clone(), None)).collect()
}

#[pymethods]
impl Notice {
    /// The text, after the name of the argument that it is about. Sites go by their `ids`, if those are given.
    fn text(&self, ids: Option<Bound<'_, PyAny>>) -> String {
        let name = |site| Some(ids.as_ref()?.get_item(site).ok()?.to_string());
        self.0.file().map(|file| format!("{file}: ")).unwrap_or_default()
            + &self.1.clone().unwrap_or_else(|| worded(self.0.message(), name))
    }

    /// A coordinate system that is known overrules a guess from the numbers. Sites on both sides of a
    /// coast may be meant, so those get a warning only from a call whose result keeps no notices.
    fn suggests_mistake(&self, has_crs: bool, is_kept: bool) -> bool {
        match self.0.kind() {
            NoticeKind::Degrees => !has_crs,
            NoticeKind::Sides => !is_kept,
            NoticeKind::LeftOut => {
                self.0.message().items().any(|it| *it == Item::Setting(Setting::InsideHull))
            }
            kind => kind.suggests_mistake(),
        }
    }
}
