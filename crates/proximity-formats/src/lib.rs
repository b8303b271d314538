#![doc = include_str!("../README.md")]

pub mod crs;
mod document;
mod error;
mod format;
mod grid;
pub mod height;
mod layout;
mod legend;
pub mod message;
mod notice;
mod outline;
mod raster;
mod read;
mod surface;
mod tags;
pub mod write;

pub use document::{Document, Feature, Numbering, Polygon, Row};
pub use error::{Error, ErrorKind};
pub use format::Format;
pub use notice::{Notice, NoticeKind};
pub use proximity_model;
pub use read::{Decimal, ReadOptions};
pub use write::write_model;
#[doc(hidden)]
pub use {
    raster::{Cells, Raster},
    tags::TagNames,
};
