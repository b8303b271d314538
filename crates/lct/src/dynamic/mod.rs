//! The forest that folds values along paths: its type, and questions about its shape.

mod edge_values;
mod editing;
mod folds;
mod hanging;
mod node_values;
mod path_queries;
mod place;
mod subtrees;
#[cfg(test)]
mod tests;

pub use place::{OnEdges, OnNodes, Place};

use crate::{Error, Monoid, NodeId, Update};
use alloc::vec::Vec;
use core::convert::Infallible;
use core::fmt;
use folds::Folds;

/// Rooted trees with values on their nodes or their edges, folded along paths by the monoid `M`
/// and changed along paths by the update `U`. Name it as [`NodeForest`] or [`EdgeForest`].
///
/// Only `reroot` and the making or removal of an edge change a root. If roots mean nothing to you,
/// use `connect`, `disconnect` and `side_sum`, which take the nodes as they come.
///
/// A call that makes no sense returns an [`Error`], and changes nothing.
///
/// # Complexity
/// A method that takes a node is O(log n) amortized, and one call can take O(n). Here n is the most
/// nodes that the forest has held at once, and a call of `M` or `U` counts as one step.
pub struct DynamicForest<P, M: Monoid, U = Infallible> {
    paths: Folds<P, M, U>,
    /// The number of edges at each node, or `REMOVED`.
    degrees: Vec<u32>,
    removed: Vec<u32>,
}

/// A [`DynamicForest`] with a value on each node.
pub type NodeForest<M, U = Infallible> = DynamicForest<OnNodes, M, U>;

/// A [`DynamicForest`] with a value on each edge.
pub type EdgeForest<M, U = Infallible> = DynamicForest<OnEdges, M, U>;

/// # The shape of the forest
impl<P: Place, M: Monoid, U: Update<M>> DynamicForest<P, M, U> {
    /// A forest with no nodes.
    pub fn new() -> Self {
        Self::with_capacity(0)
    }

    /// The number of nodes. O(1). Once some are removed, a node's own number may be greater.
    pub fn node_count(&self) -> usize {
        self.degrees.len() - self.removed.len()
    }

    /// The nodes, in order. O(n).
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> {
        (0..self.degrees.len()).map(NodeId::new).filter(|&node| self.check([node]).is_ok())
    }

    /// Each edge as a child and its parent, in order of the child. O(n).
    pub fn edges(&mut self) -> impl Iterator<Item = [NodeId; 2]> + use<P, M, U> {
        self.numbered_edges().map(|(ends, _)| ends)
    }

    /// The parent of `node`, unless it is a root.
    ///
    /// # Errors
    /// [`Error::NoSuchNode`].
    pub fn parent(&mut self, node: NodeId) -> Result<Option<NodeId>, Error> {
        self.check([node])?;
        Ok(self.paths.split_above(node.0).map(|(parent, _)| NodeId(parent)))
    }

    /// The root of the tree that holds `node`.
    ///
    /// # Errors
    /// [`Error::NoSuchNode`].
    pub fn root(&mut self, node: NodeId) -> Result<NodeId, Error> {
        self.check([node])?;
        Ok(NodeId(self.paths.root(node.0)))
    }

    /// Makes `node` the root of its tree.
    ///
    /// # Errors
    /// [`Error::NoSuchNode`].
    pub fn reroot(&mut self, node: NodeId) -> Result<(), Error> {
        self.check([node])?;
        self.paths.reroot(node.0);
        Ok(())
    }

    /// Whether the nodes share a tree.
    ///
    /// # Errors
    /// [`Error::NoSuchNode`].
    pub fn connected(&mut self, a: NodeId, b: NodeId) -> Result<bool, Error> {
        self.check([a, b])?;
        Ok(self.paths.connected(a.0, b.0))
    }

    /// Whether an edge joins the nodes.
    ///
    /// # Errors
    /// [`Error::NoSuchNode`].
    pub fn adjacent(&mut self, a: NodeId, b: NodeId) -> Result<bool, Error> {
        self.check([a, b])?;
        Ok(self.paths.find_edge(a.0, b.0).is_some())
    }
}

impl<P: Place, M: Monoid, U: Update<M>> Default for DynamicForest<P, M, U> {
    fn default() -> Self {
        Self::new()
    }
}

impl<P, M: Monoid, U: Clone> Clone for DynamicForest<P, M, U> {
    fn clone(&self) -> Self {
        Self {
            paths: self.paths.clone(),
            degrees: self.degrees.clone(),
            removed: self.removed.clone(),
        }
    }
}

impl<P: Place, M: Monoid, U: Update<M>> fmt::Debug for DynamicForest<P, M, U> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DynamicForest").field("nodes", &self.node_count()).finish_non_exhaustive()
    }
}
