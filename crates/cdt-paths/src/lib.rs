#![doc = include_str!("../README.md")]

mod buckets;
mod catchments;
mod cut_mesh;
mod dead_ends;
mod edge;
mod frame;
mod landmarks;
mod many;
mod obstacles;
mod path;
mod paths;
mod plane;
mod remesh;
mod scope;
mod search;
mod surface;
mod surroundings;
mod targets;
mod tree_bounds;
#[cfg(test)]
mod work_tests;

#[doc(hidden)]
pub use catchments::Shortcut;
pub use cdt_core::{self, Cdt, Error, Point};
pub use many::Search;
pub use obstacles::Obstacles;
pub use path::{Length, Path};
pub use paths::Paths;
pub use scope::Scope;
#[doc(hidden)]
pub use search::Hints;
pub use targets::Targets;
