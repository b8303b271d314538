//! The methods that give or take a value on a node.

use super::{DynamicForest, OnNodes};
use crate::{Error, Monoid, NodeId, Update};
use alloc::vec::Vec;

/// # With values on nodes
impl<M: Monoid, U: Update<M>> DynamicForest<OnNodes, M, U> {
    /// A forest in which node i has the i-th parent, or is a root, and the i-th value. O(n).
    ///
    /// ```
    /// use lct::{Max, NodeForest, NodeId};
    ///
    /// let [a, b, c] = [0, 1, 2].map(NodeId::new);
    /// let mut forest = NodeForest::<Max<u8>>::from_parents([(Some(c), 7), (Some(c), 2), (None, 5)])?;
    /// assert_eq!([forest.fold(a, b)?, forest.fold(b, c)?], [7, 5]);
    /// # Ok::<(), lct::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoSuchNode`] for a parent, or [`Error::SameTree`] for an edge of a cycle.
    pub fn from_parents(
        nodes: impl IntoIterator<Item = (Option<NodeId>, M::Value)>,
    ) -> Result<Self, Error> {
        let mut parents = Vec::new();
        let values = nodes.into_iter().map(|(parent, value)| {
            parents.push(parent);
            value
        });
        let forest = Self::from_iter(values);
        let edges = (0..).map(NodeId).zip(parents);
        forest.with_edges(edges.filter_map(|(child, parent)| Some((child, parent?, None))))
    }

    /// Adds a lone node. O(1) amortized.
    ///
    /// # Panics
    /// If that would make 2³¹ nodes.
    pub fn add_node(&mut self, value: M::Value) -> NodeId {
        self.insert_node(value)
    }

    /// Removes a lone node, and returns its value. A later node takes its number.
    ///
    /// # Errors
    /// [`Error::NoSuchNode`] or [`Error::NotAlone`].
    pub fn remove_node(&mut self, node: NodeId) -> Result<M::Value, Error> {
        self.take_node(node)
    }

    /// Hangs the tree rooted at `child` below `parent`.
    ///
    /// # Errors
    /// [`Error::NoSuchNode`], [`Error::SameTree`] or [`Error::NotARoot`].
    pub fn link(&mut self, child: NodeId, parent: NodeId) -> Result<(), Error> {
        self.link_by(child, parent, None)
    }

    /// Joins any two nodes of different trees. The root of `b` becomes the root of both.
    ///
    /// # Errors
    /// [`Error::NoSuchNode`] or [`Error::SameTree`].
    pub fn connect(&mut self, a: NodeId, b: NodeId) -> Result<(), Error> {
        self.connect_by(a, b, None)
    }

    /// Removes the edge from `node` to its parent.
    ///
    /// # Errors
    /// [`Error::NoSuchNode`] or [`Error::IsARoot`].
    pub fn cut(&mut self, node: NodeId) -> Result<(), Error> {
        self.cut_above(node).map(drop)
    }

    /// Removes the edge between two nodes, whichever is the parent.
    ///
    /// # Errors
    /// [`Error::NoSuchNode`] or [`Error::NoSuchEdge`].
    pub fn disconnect(&mut self, a: NodeId, b: NodeId) -> Result<(), Error> {
        self.cut_between(a, b).map(drop)
    }

    /// The value of a node.
    ///
    /// # Errors
    /// [`Error::NoSuchNode`].
    pub fn get(&mut self, node: NodeId) -> Result<&M::Value, Error> {
        self.check([node])?;
        // Where no update can be made, none is waiting.
        if size_of::<Option<U>>() > 0 {
            self.paths.reach(node.0);
        }
        Ok(&self.paths.nodes[node.index()].summary.own)
    }

    /// Sets the value of a node, and returns the old one.
    ///
    /// # Errors
    /// [`Error::NoSuchNode`].
    pub fn set(&mut self, node: NodeId, value: M::Value) -> Result<M::Value, Error> {
        self.check([node])?;
        Ok(self.replace_own(node, value))
    }

    /// Each node, in order, with its value. O(n).
    pub fn values(&mut self) -> impl Iterator<Item = (NodeId, &M::Value)> {
        self.paths.push_all_down();
        self.nodes().map(|node| (node, &self.paths.nodes[node.index()].summary.own))
    }
}

/// A lone node for each value.
impl<M: Monoid, U: Update<M>> FromIterator<M::Value> for DynamicForest<OnNodes, M, U> {
    fn from_iter<I: IntoIterator<Item = M::Value>>(values: I) -> Self {
        let values = values.into_iter();
        let mut forest = Self::with_capacity(values.size_hint().0);
        values.for_each(|value| _ = forest.add_node(value));
        forest
    }
}
