#![doc = include_str!("../README.md")]

mod draft;
mod error;
mod facet;
mod grid;
mod ground;
mod hole;
mod insertion;
mod linework;
mod measuring;
mod numbering;
mod queue;
mod scatter;
mod thinning;
mod tin;

pub use cdt_core::{self, Point};
pub use error::Error;
pub use grid::Grid;
pub use tin::Tin;
