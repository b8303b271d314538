#![doc = include_str!("../README.md")]

mod blocks;
mod candidates;
mod claims;
mod kruskal;
mod link_cut;
mod rooted;
mod tree;

pub use cdt_core::{self, Cdt};
pub use tree::{Cycle, SpanningTree};

/// An edge, by its two vertices.
type Edge = [cdt_core::VertexId; 2];

/// The items that `keep` accepts, with no branch on a verdict that a processor cannot predict.
#[inline(always)]
fn retained<T: Copy>(mut items: Vec<T>, mut keep: impl FnMut(T) -> bool) -> Vec<T> {
    let mut kept = 0;
    for position in 0..items.len() {
        let item = items[position];
        items[kept] = item;
        kept += usize::from(keep(item));
    }
    items.truncate(kept);
    items
}
