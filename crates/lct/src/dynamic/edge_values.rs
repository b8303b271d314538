//! The methods that give or take a value on an edge.

use super::{DynamicForest, OnEdges};
use crate::{Error, Monoid, NodeId, Update};
use alloc::vec::Vec;

const IN_USE: &str = "a path holds only edges in use";

/// # With values on edges
/// An edge has the same value whichever way it is crossed.
impl<M: Monoid, U: Update<M>> DynamicForest<OnEdges, M, U> {
    /// A forest of `count` lone nodes. O(`count`).
    ///
    /// # Panics
    /// If `count` is 2³¹ or more.
    pub fn with_nodes(count: usize) -> Self {
        let mut forest = Self::with_capacity(count);
        (0..count).for_each(|_| _ = forest.add_node());
        forest
    }

    /// A forest in which node i has the i-th parent and value on the edge to it, or is a root. O(n).
    ///
    /// ```
    /// use lct::{EdgeForest, NodeId, Sum};
    ///
    /// let [a, b, c] = [0, 1, 2].map(NodeId::new);
    /// let mut forest = EdgeForest::<Sum<f64>>::from_parents([Some((c, 1.5)), Some((c, 2.0)), None])?;
    /// assert_eq!(forest.fold(a, b)?, 3.5);
    /// # Ok::<(), lct::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoSuchNode`] for a parent, or [`Error::SameTree`] for an edge of a cycle.
    pub fn from_parents(
        nodes: impl IntoIterator<Item = Option<(NodeId, M::Value)>>,
    ) -> Result<Self, Error> {
        let parents = Vec::from_iter(nodes);
        let forest = Self::with_nodes(parents.len());
        let edges = (0..).map(NodeId).zip(parents);
        forest.with_edges(
            edges.filter_map(|(child, up)| up.map(|(parent, value)| (child, parent, Some(value)))),
        )
    }

    /// Adds a lone node. O(1) amortized.
    ///
    /// # Panics
    /// If that would make 2³¹ nodes.
    pub fn add_node(&mut self) -> NodeId {
        self.insert_node(M::identity())
    }

    /// Removes a lone node. A later node takes its number.
    ///
    /// # Errors
    /// [`Error::NoSuchNode`] or [`Error::NotAlone`].
    pub fn remove_node(&mut self, node: NodeId) -> Result<(), Error> {
        self.take_node(node).map(drop)
    }

    /// Hangs the tree rooted at `child` below `parent`, by an edge with this value.
    ///
    /// # Errors
    /// [`Error::NoSuchNode`], [`Error::SameTree`] or [`Error::NotARoot`].
    pub fn link(&mut self, child: NodeId, parent: NodeId, value: M::Value) -> Result<(), Error> {
        self.link_by(child, parent, Some(value))
    }

    /// Joins any two nodes of different trees. The root of `b` becomes the root of both.
    ///
    /// # Errors
    /// [`Error::NoSuchNode`] or [`Error::SameTree`].
    pub fn connect(&mut self, a: NodeId, b: NodeId, value: M::Value) -> Result<(), Error> {
        self.connect_by(a, b, Some(value))
    }

    /// Removes the edge from `node` to its parent, and returns its value.
    ///
    /// # Errors
    /// [`Error::NoSuchNode`] or [`Error::IsARoot`].
    pub fn cut(&mut self, node: NodeId) -> Result<M::Value, Error> {
        let edge = self.cut_above(node)?;
        Ok(self.paths.tables.edges.remove(edge))
    }

    /// Removes the edge between two nodes, whichever is the parent, and returns its value.
    ///
    /// # Errors
    /// [`Error::NoSuchNode`] or [`Error::NoSuchEdge`].
    pub fn disconnect(&mut self, a: NodeId, b: NodeId) -> Result<M::Value, Error> {
        let edge = self.cut_between(a, b)?;
        Ok(self.paths.tables.edges.remove(edge))
    }

    /// The value of the edge between two nodes.
    ///
    /// # Errors
    /// [`Error::NoSuchNode`] or [`Error::NoSuchEdge`].
    pub fn get(&mut self, a: NodeId, b: NodeId) -> Result<&M::Value, Error> {
        let edge = self.find_edge(a, b)?.number;
        Ok(self.paths.tables.edges.get(edge).expect(IN_USE))
    }

    /// Sets the value of the edge between two nodes, and returns the old one.
    ///
    /// # Errors
    /// [`Error::NoSuchNode`] or [`Error::NoSuchEdge`].
    pub fn set(&mut self, a: NodeId, b: NodeId, value: M::Value) -> Result<M::Value, Error> {
        let edge = self.find_edge(a, b)?;
        let held = self.paths.tables.edges.get_mut(edge.number).expect(IN_USE);
        let old = core::mem::replace(held, value.clone());
        self.paths.report_change(edge.holder, &value, &old);
        Ok(old)
    }

    /// Each edge as a child and its parent, in order of the child, with its value. O(n).
    pub fn values(&mut self) -> impl Iterator<Item = ([NodeId; 2], &M::Value)> {
        let edges = self.numbered_edges();
        let table = &self.paths.tables.edges;
        edges.map(|(ends, edge)| (ends, table.get(edge).expect(IN_USE)))
    }
}
