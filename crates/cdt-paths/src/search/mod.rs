//! A search by intervals (Cui, Harabor and Grastien, 2017), with no visibility graph.
//!
//! ```text
//!                  . ' shadow          Cones spread from the source, triangle by triangle. Each
//!   source ------ o - - - - -          corner that one reaches becomes a *root*, whose own cones
//!          ` .     \ wall              fill the shadow behind it.
//! ```
//!
//! Cones are closed, and their rays are placed exactly. Lengths are rounded, so every path that is
//! within a margin of the shortest is kept, and `ties` chooses among those.

mod bounds;
mod cones;
mod engine;
mod funnel;
mod goals;
mod memory;
mod rims;
mod roots;
mod ties;
mod witnesses;

pub(crate) use engine::{Engine, ROUNDING};
pub(crate) use goals::{Goals, Nearby, One};
pub(crate) use memory::{Ray, Spare};
pub use witnesses::Hints;
