//! The second step of a job: asking the geometry crates, and putting their answer in the user's terms.

mod answer;
mod barriers;
mod mesh;
mod pieces;
mod terrain;

pub use answer::{Answer, Question};
pub use barriers::{BarrierMap, BarrierSet, Links, Listed, Places};
pub(crate) use barriers::{Pair, Space};
pub use mesh::{Elevation, MeshError, MeshOptions, MeshPlan, Meshed, SizeFunction, SizeSource};
pub use pieces::Piece;
pub use terrain::Terrain;

/// Adds from the least up, so that the sum does not depend on the order of the input.
fn sum(mut terms: Vec<f64>) -> f64 {
    terms.sort_unstable_by(f64::total_cmp);
    terms.iter().fold(0.0, |sum, term| sum + term)
}
