//! The first step of a job: from documents to one plane graph, with the user's numbers, ids and values.

mod arcs;
mod findings;
mod gaps;
mod graph;
mod ids;
mod input;
mod linework;
mod options;
mod redrawn;
pub(crate) mod rings;
mod snapping;
mod systems;
mod triangulate;
mod values;

pub use graph::PlaneGraph;
pub(crate) use input::{File, Role, project};
pub(crate) use linework::{Linework, Side, most_sides};
pub use options::{GraphOptions, Plane};
pub(crate) use redrawn::Site;
pub(crate) use snapping::three_digits;
pub(crate) use systems::{bounds, check_range, compare_targets, compare_walls};
pub(crate) use values::Values;
