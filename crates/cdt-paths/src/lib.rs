#![doc = include_str!("../README.md")]

mod cut_mesh;
mod dead_ends;
mod edge;
mod frame;
mod memory;
mod path;
mod paths;
mod plane;
mod prepared;
mod scope;
mod search;
mod targets;

pub use cdt_core::{self, Cdt, Error, Point};
pub use path::{Length, Path};
pub use paths::Paths;
pub use scope::Scope;
pub use search::Search;
pub use targets::Targets;
