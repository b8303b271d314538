#![doc = include_str!("../README.md")]

mod channels;
mod error;
mod lattice;
mod options;
mod outline;
mod queue;
mod refined;
mod refiner;
mod shape;
mod sizes;
mod tiles;

pub use cdt_core::{self, Cdt, Point, Regions};
pub use error::Error;
pub use options::Options;
pub use refined::{Origin, Refined};
pub use refiner::refine;
pub use sizes::Sizes;
