#![doc = include_str!("../README.md")]

mod body;
mod container;
mod cover;
mod edges;
mod entropy;
mod error;
mod essential;
mod faces;
mod graph;
mod layout;
mod lists;
mod net;
mod old_rng;
mod order;
mod packed;
mod plan;
mod plane;
mod points;
mod scale;
mod sizes;
mod tables;

pub use error::Error;
pub use packed::{Options, Packed, pack, unpack};
pub use sizes::Sizes;
pub use {proximity_constraints::Kind, proximity_model};
