#![doc = include_str!("../README.md")]

mod error;
mod gaps;
mod leading;
mod merging;
mod network;
mod snapped;
mod tolerance;
mod tree;

pub use cdt_core::{self, Point};
pub use error::Error;
#[doc(hidden)]
pub use gaps::{Gap, gaps};
pub use snapped::{Move, Snapped, snap};
