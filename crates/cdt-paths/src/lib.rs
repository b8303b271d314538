#![doc = include_str!("../README.md")]

mod buckets;
mod catchments;
mod ceilings;
mod chart;
mod cut_mesh;
mod dead_ends;
mod edge;
mod flat;
#[cfg(feature = "globe")]
mod globe;
mod landmarks;
mod layout;
mod many;
mod obstacles;
mod path;
mod paths;
mod plane;
mod position;
mod prepared;
mod scope;
mod search;
mod shore;
mod surface;
mod surroundings;
mod target_set;
mod targets;
mod tree_bounds;
#[cfg(test)]
mod work_tests;

#[doc(hidden)]
pub use catchments::Shortcut;
pub use cdt_core::{self, Cdt, Error, Point};
#[doc(hidden)]
pub use layout::{Layout, Stay};
pub use many::Search;
pub use obstacles::Obstacles;
pub use path::{Length, Path};
pub use paths::Paths;
pub use scope::Scope;
#[doc(hidden)]
pub use search::Hints;
pub use targets::Targets;
