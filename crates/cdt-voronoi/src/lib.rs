#![doc = include_str!("../README.md")]

mod cells;
mod centres;
mod clip;
mod error;
mod estimate;
mod hull;
mod interpolation;
mod linear;
mod sibson;
mod tidy;
mod voronoi;

pub use cdt_core::{self, Cdt, Point};
pub use cells::Cells;
pub use error::Error;
pub use interpolation::{Interpolate, Weights};
pub use linear::Linear;
pub use voronoi::Voronoi;
