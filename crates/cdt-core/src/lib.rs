#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod adopt;
mod bits;
mod bulk;
mod cdt;
mod constraints;
#[cfg(any(feature = "geo-types", feature = "glam", feature = "mint"))]
mod conversions;

mod edge_list;
mod edit;
mod error;
mod locate;
#[doc(hidden)]
pub mod machine;
mod mesh;
mod numbers;
mod overlaps;
pub mod parallel;
mod point;
mod polygon;
pub mod predicates;
pub mod progress;
mod radix;
mod random;
mod regions;
mod revision;
mod rings;
mod routes;
mod segment;
mod sort;
#[cfg(feature = "spade")]
mod spade_support;
#[cfg(feature = "serde")]
mod stored;
mod tally;
mod union_find;
mod validate;
mod z_order;

pub use bulk::{Crossings, Options};
pub use cdt::Cdt;
pub use edit::{ConflictZone, Obstacle, Renumbering};
pub use error::Error;
pub use locate::Location;
pub use mesh::{FaceId, HalfEdgeId, Mesh, VertexId};
#[doc(hidden)]
pub use overlaps::Overlaps;
pub use point::Point;
pub use polygon::{Fill, FillRule, PolygonTriangulator, fill, triangulate_polygon};
pub use radix::sort as radix_sort;
pub use regions::{Outline, Regions};
pub use routes::OnConstraint;
pub use tally::Tally;
pub use union_find::UnionFind;
pub use validate::Violation;

/// The two, with the lesser first.
#[inline(always)]
fn sorted<T: Copy + Ord>([a, b]: [T; 2]) -> [T; 2] {
    [a.min(b), a.max(b)]
}
