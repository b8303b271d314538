//! The jobs of sites among barriers: a graph of the sites alone, and their distances.

mod ground;
mod links;
mod map;
mod metres;
mod places;
mod reach;
mod stream;

pub use ground::BarrierSet;
pub(crate) use ground::Space;
pub use links::Links;
pub(crate) use links::Pair;
pub use map::BarrierMap;
pub use places::{Listed, Places};
