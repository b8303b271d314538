#![doc = include_str!("../README.md")]

#[cfg(feature = "barriers")]
mod barriers;
mod error;
mod graphs;
mod kind;
mod reason;

pub use cdt_core::{Cdt, Crossings, Options, Point};
#[cfg(feature = "refine")]
pub use cdt_refine;
#[cfg(feature = "snap")]
pub use cdt_snap;
#[cfg(feature = "terrain")]
pub use cdt_terrain;
#[cfg(feature = "voronoi")]
pub use cdt_voronoi;
pub use error::Error;
pub use graphs::{MAX_EDGES, build, build_at_most, build_from, essential, essential_from};
pub use kind::Kind;
#[cfg(feature = "globe")]
pub use proximity_globe;
pub use reason::{Reason, reasons};
#[cfg(feature = "barriers")]
pub use {barrier_graphs, barriers::build_among};
pub use {cdt_core, cdt_paths, constrained_mst, elimination_forest, lct, visibility};
