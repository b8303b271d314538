//! Sums of subtrees.
//!
//! A node's subtree is its path from there down, and all that hangs from that. So each node keeps
//! the total of the paths that hang from it, adding one when it comes and subtracting it when it goes.
//! That total must still be what was added, so links, cuts and updates are made on the exposed path.

use super::folds::Folds;
use super::hanging::{Hanging, Sums};
use super::{DynamicForest, Place};
use crate::paths::DOWN;
use crate::{Error, Group, Monoid, NodeId, Update};
use alloc::vec;

impl<P: Place, M: Monoid, U: Update<M>> Folds<P, M, U> {
    /// The sum of a slot that is up to date, and of all that hangs from it.
    pub(super) fn total(&self, slot: u32) -> M::Value {
        let hanging = self.sums_in(slot).map(|sums| &sums.from_splay_subtree);
        Self::extend(self.fold_in(slot, DOWN).cloned().unwrap_or_else(M::identity), hanging)
    }

    fn sums_in(&self, slot: u32) -> Option<&Sums<M::Value>> {
        self.tables.hanging.as_ref()?.sums.get(slot as usize)
    }

    fn subtree_sum(&mut self, x: u32) -> M::Value {
        self.find_route_down(x);
        self.refresh_route();
        self.route.steps[0].iter().fold(M::identity(), |sum, step| {
            let sum =
                Self::extend(M::combine(&sum, &self.total(step.slot)), self.value_of(step.node));
            Self::extend(sum, self.sums_in(step.node).map(|sums| &sums.from_node))
        })
    }
}

/// # Sums of subtrees
/// A forest keeps these sums only once one has been asked for. That first call takes O(n).
impl<P: Place, M: Group, U: Update<M>> DynamicForest<P, M, U> {
    /// The sum of the values on `node` and its descendants, or on the edges among them.
    ///
    /// ```
    /// let mut forest = lct::NodeForest::<lct::Sum<u32>>::new();
    /// let [a, b, c] = [1; 3].map(|one| forest.add_node(one));
    /// forest.link(a, b)?;
    /// forest.link(b, c)?;
    /// let root = forest.root(a)?;
    /// assert_eq!(forest.subtree_sum(root)?, 3); // The size of the tree.
    /// assert_eq!([forest.side_sum(b, c)?, forest.side_sum(c, b)?], [2, 1]);
    /// # Ok::<(), lct::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoSuchNode`].
    pub fn subtree_sum(&mut self, node: NodeId) -> Result<M::Value, Error> {
        self.check([node])?;
        self.keep_subtree_sums();
        Ok(self.paths.subtree_sum(node.0))
    }

    /// The sum of the tree that `node` would be in if its edge to `neighbour` were cut.
    ///
    /// # Errors
    /// [`Error::NoSuchNode`] or [`Error::NoSuchEdge`].
    pub fn side_sum(&mut self, node: NodeId, neighbour: NodeId) -> Result<M::Value, Error> {
        let edge = self.find_edge(node, neighbour)?;
        let value = self.paths.tables.edges.get(edge.number).cloned();
        let below = self.subtree_sum(NodeId(edge.child))?;
        if edge.child == node.0 {
            return Ok(below);
        }
        let top = self.paths.top(edge.child);
        self.paths.refresh(top);
        let other_side = Folds::<P, M, U>::extend(below, value.as_ref());
        Ok(M::subtract(&self.paths.total(top), &other_side))
    }

    fn keep_subtree_sums(&mut self) {
        if self.paths.tables.hanging.is_none() {
            let sums = vec![Sums::new(M::identity()); self.paths.len()];
            self.paths.tables.hanging = Some(Hanging { sums, subtract: M::subtract });
            self.paths.report_hanging_paths();
        }
    }
}
