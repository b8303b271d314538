//! The changes of shape that the two places share. Where the nodes hold the values, an edge is given
//! none, and its number means nothing.

use super::folds::Folds;
use super::{DynamicForest, Place};
use crate::paths::FoundEdge;
use crate::{Error, Monoid, NodeId, Update};
use alloc::vec::Vec;

const REMOVED: u32 = u32::MAX;

impl<P: Place, M: Monoid, U: Update<M>> DynamicForest<P, M, U> {
    pub(super) fn with_capacity(nodes: usize) -> Self {
        let paths = Folds::with_capacity(nodes);
        Self { paths, degrees: Vec::with_capacity(nodes), removed: Vec::new() }
    }

    pub(super) fn check<const N: usize>(&self, nodes: [NodeId; N]) -> Result<(), Error> {
        let is_missing =
            |node: &NodeId| self.degrees.get(node.index()).is_none_or(|&it| it == REMOVED);
        nodes.into_iter().find(is_missing).map_or(Ok(()), |node| Err(Error::NoSuchNode(node)))
    }

    pub(super) fn insert_node(&mut self, value: M::Value) -> NodeId {
        if let Some(node) = self.removed.pop().map(NodeId) {
            self.degrees[node.index()] = 0;
            self.replace_own(node, value);
            return node;
        }
        let node = self.paths.add_node(value);
        self.degrees.push(0);
        NodeId(node)
    }

    pub(super) fn take_node(&mut self, node: NodeId) -> Result<M::Value, Error> {
        self.check([node])?;
        if self.degrees[node.index()] > 0 {
            return Err(Error::NotAlone(node));
        }
        self.degrees[node.index()] = REMOVED;
        self.removed.push(node.0);
        Ok(self.replace_own(node, M::identity()))
    }

    pub(super) fn replace_own(&mut self, node: NodeId, value: M::Value) -> M::Value {
        self.paths.reach(node.0);
        let old =
            core::mem::replace(&mut self.paths.nodes[node.index()].summary.own, value.clone());
        self.paths.report_change(node.0, &value, &old);
        old
    }

    fn check_apart(&mut self, a: NodeId, b: NodeId) -> Result<(), Error> {
        if self.connected(a, b)? { Err(Error::SameTree(a, b)) } else { Ok(()) }
    }

    pub(super) fn link_by(
        &mut self,
        child: NodeId,
        parent: NodeId,
        value: Option<M::Value>,
    ) -> Result<(), Error> {
        self.check_apart(child, parent)?;
        if !self.paths.is_root(child.0) {
            return Err(Error::NotARoot(child));
        }
        let edge = self.record_edge(child, parent, value);
        self.paths.attach(child.0, parent.0, edge);
        Ok(())
    }

    pub(super) fn connect_by(
        &mut self,
        a: NodeId,
        b: NodeId,
        value: Option<M::Value>,
    ) -> Result<(), Error> {
        self.check_apart(a, b)?;
        self.paths.reroot(a.0);
        let edge = self.record_edge(a, b, value);
        self.paths.attach(a.0, b.0, edge);
        Ok(())
    }

    /// Gives a forest of lone nodes its edges, each a child, its parent and perhaps a value.
    pub(super) fn with_edges(
        mut self,
        edges: impl Iterator<Item = (NodeId, NodeId, Option<M::Value>)>,
    ) -> Result<Self, Error> {
        for (child, parent, value) in edges {
            self.check([parent])?;
            let edge = self.record_edge(child, parent, value);
            self.paths.hang(child.0, parent.0, edge);
        }
        self.paths.bottom_up().map_err(|[a, b]| Error::SameTree(NodeId(a), NodeId(b)))?;
        Ok(self)
    }

    /// Returns the new edge's number.
    fn record_edge(&mut self, child: NodeId, parent: NodeId, value: Option<M::Value>) -> u32 {
        [child, parent].iter().for_each(|end| self.degrees[end.index()] += 1);
        value.map_or(0, |value| self.paths.tables.edges.insert(child.0, value))
    }

    pub(super) fn find_edge(&mut self, a: NodeId, b: NodeId) -> Result<FoundEdge, Error> {
        self.check([a, b])?;
        self.paths.find_edge(a.0, b.0).ok_or(Error::NoSuchEdge(a, b))
    }

    /// Returns the number of the edge that was removed.
    pub(super) fn cut_above(&mut self, node: NodeId) -> Result<u32, Error> {
        self.check([node])?;
        let (parent, edge) = self.paths.detach(node.0).ok_or(Error::IsARoot(node))?;
        [node.0, parent].iter().for_each(|&end| self.degrees[end as usize] -= 1);
        Ok(edge)
    }

    pub(super) fn cut_between(&mut self, a: NodeId, b: NodeId) -> Result<u32, Error> {
        let child = self.find_edge(a, b)?.child;
        self.cut_above(NodeId(child))
    }

    pub(super) fn numbered_edges(
        &mut self,
    ) -> impl Iterator<Item = ([NodeId; 2], u32)> + use<P, M, U> {
        let edges = (0..).zip(self.paths.edges());
        edges.filter_map(|(child, up)| up.map(|(parent, edge)| ([child, parent].map(NodeId), edge)))
    }
}
