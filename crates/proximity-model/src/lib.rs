#![doc = include_str!("../README.md")]

mod error;
mod faces;
mod layout;
mod model;
mod table;

pub use error::Error;
pub use faces::Faces;
pub use layout::Layout;
pub use model::Model;
pub use table::{Element, Property, Table};

/// An edge with no direction: its lesser end first.
#[inline]
pub fn undirected([a, b]: [usize; 2]) -> [usize; 2] {
    [a.min(b), a.max(b)]
}
