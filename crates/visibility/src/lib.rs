#![doc = include_str!("../README.md")]

mod expansion;
mod fans;
mod graph;
mod lower_bound;
mod queries;
mod region;

pub use cdt_core::{self, Cdt, Error, Point};
pub use cdt_paths::{Length, Path, Paths, Scope, Search, Targets};
pub use graph::{Sightline, TooManyEdges, graph, sightlines};
pub use queries::{seen_from_point, seen_from_vertex, sees};
pub use region::region;
