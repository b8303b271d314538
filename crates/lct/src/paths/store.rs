//! How the splay trees are stored, with the room that queries work in.

use alloc::vec::Vec;

/// Set in a child slot that holds an edge number and no node.
pub(super) const EDGE: u32 = 1 << 31;
/// No node, or no edge.
pub(crate) const NONE: u32 = u32::MAX >> 1;
/// The slot above a root, or below the last node of a path.
pub(crate) const EMPTY: u32 = EDGE | NONE;

/// The side of a path that is nearer the root.
pub(crate) const UP: usize = 0;
pub(crate) const DOWN: usize = 1;

/// The edge in a child slot that holds no node, or `NONE`.
#[inline]
pub(crate) fn edge_in(slot: u32) -> u32 {
    slot & !EDGE
}

#[derive(Clone, Debug)]
#[repr(C)]
pub(crate) struct Node<S> {
    pub(crate) child: [u32; 2],
    /// What is known of the node's splay subtree.
    pub(crate) summary: S,
    /// Whether the summary is out of date. If so, those of its splay ancestors are too.
    pub(crate) is_stale: bool,
    /// Whether the children have yet to be mirrored.
    pub(super) is_reversed: bool,
}

/// The node in a slot, or else the last node. Whether a slot holds one cannot be predicted, so hot
/// loops read this and discard it, which needs no branch.
#[inline(always)]
pub(crate) fn node_or_last<S>(nodes: &[Node<S>], slot: u32) -> &Node<S> {
    &nodes[(slot as usize).min(nodes.len() - 1)]
}

#[derive(Clone, Debug)]
pub(crate) struct Paths<S, T> {
    pub(crate) nodes: Vec<Node<S>>,
    /// In the virtual tree. They are apart from the nodes so that a climb stays in the cache.
    pub(super) parents: Vec<u32>,
    /// What the summaries need beside the nodes.
    pub(crate) tables: T,
    pub(super) climbs: Climbs,
    pub(crate) route: Route,
    /// Room for `refresh` to work in.
    pub(super) stale: Vec<u32>,
    #[cfg(test)]
    pub(crate) work: Work,
}

/// What the tests of the amortized bound count.
#[cfg(test)]
#[derive(Clone, Debug, Default)]
pub(crate) struct Work {
    pub(crate) rotations: usize,
    /// Steps of a climb, and calls of `push_down`, which each descent, splay and refresh makes.
    pub(crate) visits: usize,
}

/// The last climb to the top of a virtual tree.
#[derive(Clone, Debug, Default)]
pub(super) struct Climbs {
    /// The nodes from each of two ends to the top, side by side.
    pub(super) rungs: Vec<[u32; 2]>,
    /// How much of the allowance is used.
    pub(super) climbed: usize,
}

/// A node of a path, and the subtree or edge that follows it on the way to the meeting.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Step {
    pub(crate) node: u32,
    pub(crate) slot: u32,
    /// The side of `node` that holds `slot`, and so the way in which `slot` is crossed.
    pub(crate) side: usize,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct FoundEdge {
    pub(crate) number: u32,
    pub(crate) child: u32,
    /// The end that has the edge in a child slot.
    pub(crate) holder: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Route {
    /// For each end, its steps, beginning with the one nearest the meeting.
    pub(crate) steps: [Vec<Step>; 2],
    pub(crate) meeting: u32,
    /// The lowest common ancestor.
    pub(crate) fork: u32,
}

/// How a kind of forest keeps its summaries.
pub(crate) trait Summarize {
    /// The subtree of `x` now runs the other way.
    fn mirror(&mut self, x: u32);

    /// Works out the summary of `x`. Those of its children are up to date.
    fn recompute(&mut self, x: u32);

    /// Hands an update that waits at `x` to its children.
    #[inline]
    fn push_update(&mut self, _x: u32) {}

    /// Whether to call `exchange_hanging`.
    #[inline]
    fn sums_hanging_paths(&self) -> bool {
        false
    }

    /// One splay tree now hangs from `x`, and another no longer does. Either may be `EMPTY`.
    /// Their summaries are up to date.
    fn exchange_hanging(&mut self, _x: u32, _gained: u32, _lost: u32) {}
}
