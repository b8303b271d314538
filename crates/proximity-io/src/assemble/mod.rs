//! The first step of a job: from documents to one plane graph, with the user's numbers, ids and values.

mod arcs;
mod findings;
mod graph;
mod ids;
mod input;
mod linework;
mod options;
mod rings;
mod systems;
mod triangulate;
mod values;

pub use graph::PlaneGraph;
pub(crate) use input::{File, Role};
pub(crate) use linework::{Linework, Side, most_sides};
pub use options::{GraphOptions, Plane};
pub(crate) use systems::{check_range, compare_targets};
pub(crate) use values::Values;
