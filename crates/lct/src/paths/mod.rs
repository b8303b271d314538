//! The shape of a forest: it is cut into paths, and each path is kept in a splay tree.
//!
//! A splay tree of k nodes has k + 1 empty child slots, and the edges live there:
//!
//! ```text
//!   path, from the top:  (up) --e0-- a --e1-- b --e2-- c          b
//!                                                               /   \
//!                                                              a     c
//!                                                             / \   / \
//!                                                           e0  e1 e2  EMPTY
//! ```
//!
//! Rotating, splitting, joining and reversing all keep each edge between its two nodes, so edges
//! need no splay nodes of their own. The top of a splay tree has as its parent the node that the
//! path hangs from. With those links, the splay trees of one tree make its *virtual tree*.
//!
//! Values are not known here. Each kind of forest has its own summary in every node, and keeps it up
//! to date through [`Summarize`].

mod climb;
mod listing;
mod route;
mod splay;
mod store;
mod summaries;

pub(crate) use store::{
    DOWN, EMPTY, FoundEdge, NONE, Paths, Step, Summarize, UP, edge_in, node_or_last,
};

use alloc::vec::Vec;
use store::{Climbs, EDGE, Node, Route};

impl<S, T> Paths<S, T> {
    pub(crate) fn new(tables: T, capacity: usize) -> Self {
        Self {
            nodes: Vec::with_capacity(capacity),
            parents: Vec::with_capacity(capacity),
            tables,
            climbs: Climbs::default(),
            route: Route::default(),
            stale: Vec::new(),
            #[cfg(test)]
            work: store::Work::default(),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Adds a lone node. The caller makes room for it in the tables.
    pub(crate) fn push(&mut self, summary: S) -> u32 {
        assert!(self.len() < NONE as usize, "a forest holds fewer than 2^31 nodes");
        self.nodes.push(Node { child: [EMPTY; 2], summary, is_stale: true, is_reversed: false });
        self.parents.push(NONE);
        self.len() as u32 - 1
    }

    /// Hangs `x`, a root that is on top of its virtual tree, below `parent`, and tells no summary.
    pub(crate) fn hang(&mut self, x: u32, parent: u32, edge: u32) {
        debug_assert!(
            self.is_on_top(x) && self.child(x, UP) == EMPTY,
            "the node is a splayed root"
        );
        let node = self.node(x);
        (node.child[UP], node.is_stale) = (EDGE | edge, true);
        self.parents[x as usize] = parent;
    }

    /// What is on one side of a node whose reversals have been pushed down.
    #[inline]
    pub(crate) fn child(&self, x: u32, side: usize) -> u32 {
        self.nodes[x as usize].child[side]
    }

    /// Whether `x` is on top of its virtual tree, as `expose` leaves it.
    #[inline]
    fn is_on_top(&self, x: u32) -> bool {
        self.parents[x as usize] == NONE
    }

    #[inline]
    fn node(&mut self, x: u32) -> &mut Node<S> {
        &mut self.nodes[x as usize]
    }
}

impl<S, T> Paths<S, T>
where
    Self: Summarize,
{
    /// Makes root-to-`x` one path, with `x` on top of its splay tree.
    pub(crate) fn expose(&mut self, x: u32) {
        let (mut below, mut at) = (EMPTY, x);
        while at != NONE {
            self.splay(at);
            self.splice(at, below);
            (below, at) = (at, self.parents[at as usize]);
        }
        self.splay(x);
        debug_assert!(self.is_on_top(x) && self.child(x, DOWN) == EMPTY, "the path ends here");
    }

    /// Continues the path of `x`, which has just been splayed, by one that hangs from it. The
    /// former continuation hangs from it instead.
    #[inline]
    fn splice(&mut self, x: u32, below: u32) {
        let former = core::mem::replace(&mut self.node(x).child[DOWN], below);
        self.rehang(x, former, below);
    }

    pub(crate) fn is_root(&mut self, x: u32) -> bool {
        self.splay(x);
        self.child(x, UP) == EMPTY
    }

    pub(crate) fn root(&mut self, x: u32) -> u32 {
        self.expose(x);
        self.splay_end(x, UP)
    }

    pub(crate) fn reroot(&mut self, x: u32) {
        self.expose(x);
        self.reverse(x);
    }

    /// Splits the path just above `x`. Returns its parent and the edge to it, unless it is a root.
    /// That leaves `x` on top of its splay tree, with the edge in its upper slot.
    pub(crate) fn split_above(&mut self, x: u32) -> Option<(u32, u32)> {
        self.splay(x);
        if self.child(x, UP) & EDGE == 0 {
            let parent = self.splay_end(self.child(x, UP), DOWN);
            debug_assert_eq!(self.child(parent, DOWN), x, "a splay leaves the old top close by");
            self.splice(parent, EMPTY);
        }
        let slot = self.child(x, UP);
        (slot != EMPTY).then(|| (self.parents[x as usize], edge_in(slot)))
    }

    /// Hangs the root `x` below a `parent` that `connected` has just found in another tree.
    ///
    /// That climb left the parent within the allowance of the top. So only a bounded number of
    /// subtrees grow, and the amortized bound holds with no need to expose it.
    pub(crate) fn attach(&mut self, x: u32, parent: u32, edge: u32) {
        if self.sums_hanging_paths() {
            self.expose(parent);
        }
        self.splay(x);
        self.hang(x, parent, edge);
        self.rehang(parent, x, EMPTY);
    }

    /// Removes the edge above `x`. Returns its parent and that edge, unless it is a root.
    pub(crate) fn detach(&mut self, x: u32) -> Option<(u32, u32)> {
        if self.sums_hanging_paths() {
            // The split then leaves the parent on top, with no sum above it to be told.
            self.expose(x);
        }
        let (parent, edge) = self.split_above(x)?;
        self.parents[x as usize] = NONE;
        self.rehang(parent, EMPTY, x);
        let node = self.node(x);
        (node.child[UP], node.is_stale) = (EMPTY, true);
        Some((parent, edge))
    }
}
