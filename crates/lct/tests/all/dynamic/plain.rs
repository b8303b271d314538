//! A forest too simple to be wrong.

use lct::{Error, NodeId};
use std::collections::BTreeMap;

/// Each value has a key: `[node, node]`, or an edge's ends in rising order.
pub(crate) type Key = [NodeId; 2];

pub(crate) fn key(a: NodeId, b: NodeId) -> Key {
    [a.min(b), a.max(b)]
}

#[derive(Default)]
pub(crate) struct Plain {
    pub(crate) parents: BTreeMap<NodeId, Option<NodeId>>,
}

impl Plain {
    pub(crate) fn has(&self, node: NodeId) -> Result<(), Error> {
        self.parents.get(&node).map(drop).ok_or(Error::NoSuchNode(node))
    }

    /// From the node itself to its root.
    pub(crate) fn ancestors(&self, node: NodeId) -> Result<Vec<NodeId>, Error> {
        self.has(node)?;
        Ok(std::iter::successors(Some(node), |at| self.parents[at]).collect())
    }

    pub(crate) fn lca(&self, a: NodeId, b: NodeId) -> Result<NodeId, Error> {
        let (above_a, above_b) = (self.ancestors(a)?, self.ancestors(b)?);
        above_a.into_iter().find(|at| above_b.contains(at)).ok_or(Error::DifferentTrees(a, b))
    }

    pub(crate) fn path(&self, a: NodeId, b: NodeId) -> Result<Vec<NodeId>, Error> {
        let fork = self.lca(a, b)?;
        let rising = self.ancestors(a)?.into_iter().take_while(|&at| at != fork);
        let falling = self.ancestors(b)?.into_iter().rev().skip_while(|&at| at != fork);
        Ok(rising.chain(falling).collect())
    }

    pub(crate) fn apart(&self, a: NodeId, b: NodeId) -> Result<(), Error> {
        self.has(a).and(self.has(b))?;
        self.lca(a, b).map_or(Ok(()), |_| Err(Error::SameTree(a, b)))
    }

    /// The lower end of an edge.
    pub(crate) fn child(&self, a: NodeId, b: NodeId) -> Result<NodeId, Error> {
        self.has(a).and(self.has(b))?;
        let found = [[a, b], [b, a]].into_iter().find(|[x, y]| self.parents[x] == Some(*y));
        found.map(|[child, _]| child).ok_or(Error::NoSuchEdge(a, b))
    }

    pub(crate) fn reroot(&mut self, node: NodeId) -> Result<(), Error> {
        let mut below = None;
        for at in self.ancestors(node)? {
            self.parents.insert(at, below.replace(at));
        }
        Ok(())
    }

    pub(crate) fn edges(&self) -> Vec<[NodeId; 2]> {
        self.parents.iter().filter_map(|(&child, &parent)| Some([child, parent?])).collect()
    }

    /// Whether `node` is in the tree of `from`, and reached without passing `fence`.
    pub(crate) fn reaches(&self, from: NodeId, node: NodeId, fence: Option<NodeId>) -> bool {
        self.path(from, node).is_ok_and(|path| fence.is_none_or(|it| !path.contains(&it)))
    }
}
