#![doc = include_str!("../README.md")]

mod cells;
mod centres;
mod clip;
mod error;
mod estimate;
mod interpolation;
mod sibson;
mod tidy;
mod voronoi;

pub use cdt_core::{self, Cdt, Point};
pub use cells::Cells;
pub use error::Error;
pub use interpolation::{Interpolate, Linear, Weights};
pub use voronoi::Voronoi;
