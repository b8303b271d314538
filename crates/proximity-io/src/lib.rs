#![doc = include_str!("../README.md")]

mod graph;
mod write;

pub use graph::{
    Answer, BarrierMap, GraphOptions, Links, MeshError, MeshOptions, Meshed, Piece, Plane,
    PlaneGraph, Question,
};
pub use proximity_formats::{Decimal, Document, Error, Format, ReadOptions, write_model};
pub use {cdt_refine, proximity_constraints, proximity_model};

type Result<T> = std::result::Result<T, Error>;

/// For display; no graph depends on it. A square root is rounded the same way on every platform,
/// which `hypot` is not.
fn length([a, b]: [[f64; 2]; 2]) -> f64 {
    proximity_constraints::Point::from(a).squared_distance(b.into()).sqrt()
}

/// From the least up, so that it does not depend on the order of the input.
fn sum(mut terms: Vec<f64>) -> f64 {
    terms.sort_unstable_by(f64::total_cmp);
    terms.iter().fold(0.0, |sum, term| sum + term)
}

/// The notice of heights that were filled in, if any were.
fn interpolated(count: usize) -> Option<String> {
    let heights = proximity_formats::message::counted(count, "missing height");
    (count > 0).then(|| format!("interpolated {heights}"))
}
