//! Questions about a path, and its update.

use super::{DynamicForest, Place};
use crate::paths::{DOWN, Step};
use crate::{Error, Monoid, NodeId, Update};
use core::cmp::Ordering;

/// # Paths
/// A path includes both its ends. The path from a node to itself has one node and no edge.
impl<P: Place, M: Monoid, U: Update<M>> DynamicForest<P, M, U> {
    /// The fold of the values on the path, in order from `a` to `b`.
    ///
    /// # Errors
    /// [`Error::NoSuchNode`] or [`Error::DifferentTrees`].
    pub fn fold(&mut self, a: NodeId, b: NodeId) -> Result<M::Value, Error> {
        self.find_route(a, b)?;
        self.paths.refresh_route();
        Ok(self.paths.fold_route())
    }

    /// Applies `update` to every value on the path.
    ///
    /// ```
    /// use lct::{Add, EdgeForest, Min};
    ///
    /// let mut forest = EdgeForest::<Min<i32>, Add<i32>>::new();
    /// let [a, b, c] = [(); 3].map(|()| forest.add_node());
    /// forest.connect(a, b, 9)?;
    /// forest.connect(b, c, 4)?;
    /// let bottleneck = forest.fold(a, c)?;
    /// forest.update_path(a, c, Add(-bottleneck))?;
    /// assert_eq!(forest.get(a, b)?, &5);
    /// # Ok::<(), lct::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoSuchNode`] or [`Error::DifferentTrees`].
    pub fn update_path(&mut self, a: NodeId, b: NodeId, update: U) -> Result<(), Error> {
        let fork = self.lca(a, b)?;
        for end in [a, b] {
            // What is then below the fork is the path from it to this end.
            self.paths.expose(end.0);
            self.paths.splay(fork.0);
            let slot = self.paths.child(fork.0, DOWN);
            self.paths.update_slot(slot, &update);
        }
        self.paths.update_node(fork.0, &update);
        Ok(())
    }

    /// The lowest common ancestor. A node is its own ancestor.
    ///
    /// # Errors
    /// [`Error::NoSuchNode`] or [`Error::DifferentTrees`].
    pub fn lca(&mut self, a: NodeId, b: NodeId) -> Result<NodeId, Error> {
        self.find_route(a, b)?;
        Ok(NodeId(self.paths.route.fork))
    }

    /// The number of edges between `node` and its root.
    ///
    /// # Errors
    /// [`Error::NoSuchNode`].
    pub fn depth(&mut self, node: NodeId) -> Result<usize, Error> {
        self.check([node])?;
        self.paths.expose(node.0);
        self.paths.refresh(node.0);
        Ok(self.paths.nodes_in(node.0) - 1)
    }

    /// The number of edges on the path.
    ///
    /// # Errors
    /// [`Error::NoSuchNode`] or [`Error::DifferentTrees`].
    pub fn distance(&mut self, a: NodeId, b: NodeId) -> Result<usize, Error> {
        Ok(self.edges_to_meeting(a, b)?.iter().sum())
    }

    /// The node that is `k` edges from `a` on the way to `b`, unless the path is shorter.
    ///
    /// ```
    /// let mut forest = lct::EdgeForest::<lct::Sum<u32>>::new();
    /// let [a, b, c] = [(); 3].map(|()| forest.add_node());
    /// forest.link(a, b, 10)?;
    /// forest.link(c, b, 20)?;
    /// assert_eq!((forest.depth(a)?, forest.distance(a, c)?), (1, 2));
    /// assert_eq!([forest.kth_node(a, c, 1)?, forest.kth_node(a, c, 3)?], [Some(b), None]);
    /// # Ok::<(), lct::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoSuchNode`] or [`Error::DifferentTrees`].
    pub fn kth_node(&mut self, a: NodeId, b: NodeId, k: usize) -> Result<Option<NodeId>, Error> {
        let [from_a, from_b] = self.edges_to_meeting(a, b)?;
        let Some(left) = (from_a + from_b).checked_sub(k) else { return Ok(None) };
        let (end, mut skipped) = if k < from_a { (0, k) } else { (1, left) };
        for &Step { node, slot, side } in self.paths.route.steps[end].iter().rev() {
            let inside = self.paths.nodes_in(slot);
            match skipped.checked_sub(1) {
                None => return Ok(Some(NodeId(node))),
                Some(rest) if rest < inside => return Ok(Some(self.select(slot, side, rest))),
                Some(rest) => skipped = rest - inside,
            }
        }
        Ok(Some(NodeId(self.paths.route.meeting)))
    }

    fn find_route(&mut self, a: NodeId, b: NodeId) -> Result<(), Error> {
        self.check([a, b])?;
        if self.paths.find_route(a.0, b.0) { Ok(()) } else { Err(Error::DifferentTrees(a, b)) }
    }

    fn edges_to_meeting(&mut self, a: NodeId, b: NodeId) -> Result<[usize; 2], Error> {
        self.find_route(a, b)?;
        self.paths.refresh_route();
        let nodes = |step: &Step| 1 + self.paths.nodes_in(step.slot);
        Ok(self.paths.route.steps.each_ref().map(|steps| steps.iter().map(nodes).sum()))
    }

    /// The node that follows `skipped` others in the subtree of `x`, crossed towards `side`.
    fn select(&mut self, mut x: u32, side: usize, mut skipped: usize) -> NodeId {
        loop {
            self.paths.push_down(x);
            let [before, after] = [1 - side, side].map(|side| self.paths.child(x, side));
            let count = self.paths.nodes_in(before);
            match skipped.cmp(&count) {
                Ordering::Less => x = before,
                Ordering::Greater => (x, skipped) = (after, skipped - count - 1),
                Ordering::Equal => break,
            }
        }
        // The splay pays for the descent.
        self.paths.splay(x);
        NodeId(x)
    }
}
