#![doc = include_str!("../README.md")]

mod forest;
mod link;
mod pairs;
mod rows;
mod sight;
mod sites;
mod skeleton;

pub use cdt_core::{self, Cdt, Error, Point};
pub use cdt_paths::{Length, Path};
pub use elimination_forest::Beta;
pub use link::{Link, TooManyLinks};
pub use pairs::Selection;
pub use sites::Sites;
