#![doc = include_str!("../README.md")]

mod cells;
mod centres;
mod clip;
mod edges;
mod error;
mod estimate;
mod gradient;
mod hull;
mod interpolation;
mod linear;
mod natural;
mod overlay;
mod sibson;
mod smooth;
mod tidy;
mod voronoi;

pub use cdt_core::{self, Cdt, Point};
pub use cells::Cells;
pub use edges::Edge;
pub use error::Error;
pub use interpolation::{Interpolate, Weights};
pub use linear::Linear;
pub use natural::Natural;
pub use overlay::Polygon;
pub use smooth::Smooth;
pub use voronoi::Voronoi;
