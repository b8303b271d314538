#![doc = include_str!("../README.md")]

mod barriers;
mod candidates;
mod clusters;
mod estimates;
mod forest;
mod free_points;
mod globe;
mod graph;
mod link;
mod matrix;
mod pairs;
mod routes;
mod rows;
mod sight;
mod sites;
mod skeleton;
mod strays;
#[cfg(test)]
mod tests;
mod tree;
mod witnesses;

pub use barriers::{Barriers, Rules, Stay};
pub use cdt_core::{self, Cdt, Error, Point};
pub use cdt_paths::{Length, Path};
pub use elimination_forest::Beta;
pub use link::{Link, TooManyLinks};
pub use matrix::Matrix;
pub use pairs::Selection;
pub use routes::{Route, Routes};
pub use sites::Sites;
