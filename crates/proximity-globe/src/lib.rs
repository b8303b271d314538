#![doc = include_str!("../README.md")]

#[doc(hidden)]
pub mod arcs;
mod centre;
mod degrees;
#[doc(hidden)]
pub mod direction;
mod ellipsoid;
mod error;
#[doc(hidden)]
pub mod flat_map;
mod projection;
#[doc(hidden)]
pub mod seam;
#[doc(hidden)]
pub mod sphere;
mod stereographic;

pub use cdt_core::{self, Point};
pub use degrees::{could_be_degrees, distorted_latitude};
pub use ellipsoid::{distance, triangle_area};
pub use error::Error;
pub use projection::Projection;
