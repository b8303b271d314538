#![doc = include_str!("../README.md")]

mod assemble;
#[doc(hidden)]
pub mod memory;
mod run;
mod write;

pub use assemble::{GraphOptions, Plane, PlaneGraph};
pub use barrier_graphs::Stay;
pub use proximity_formats::{
    Decimal, Document, Error, ErrorKind, Format, Notice, NoticeKind, ReadOptions, message,
    write_model,
};
#[doc(hidden)]
pub use proximity_globe::arcs::pieces_on_map;
pub use run::{Answer, BarrierMap, Links, MeshError, MeshOptions, Meshed, Piece, Question};
#[doc(hidden)]
pub use run::{BarrierSet, Elevation, Listed, MeshPlan, Places, SizeFunction, SizeSource, Terrain};
pub use write::Writable;
#[doc(hidden)]
pub use write::neighbours_by_place;
pub use {cdt_core, cdt_refine, proximity_constraints, proximity_model};

type Result<T> = std::result::Result<T, Error>;

/// The released calls give each notice as its text.
fn texts<'a>(notices: impl IntoIterator<Item = &'a Notice>) -> Vec<String> {
    notices.into_iter().map(Notice::to_string).collect()
}
