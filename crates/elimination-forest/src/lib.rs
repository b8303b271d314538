#![doc = include_str!("../README.md")]

mod beta;
mod ceilings;
mod critical;
mod forest;
mod path;
mod skeleton;
mod witness;

pub use beta::{Beta, BetaOutOfRange};
pub use cdt_core::{self, Cdt};
pub use critical::{Critical, CriticalBetas};
pub use forest::Forest;
pub use path::{elimination_path, is_locally_gabriel};
pub use skeleton::Skeleton;
pub use witness::witness;
