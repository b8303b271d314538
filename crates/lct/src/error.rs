use crate::NodeId;
use core::fmt;

/// A call that makes no sense for the forest as it stands. The forest is unchanged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The node has a parent already.
    NotARoot(NodeId),
    /// The node has no edge to a parent.
    IsARoot(NodeId),
    /// An edge between these nodes would close a cycle.
    SameTree(NodeId, NodeId),
    /// No path joins these nodes.
    DifferentTrees(NodeId, NodeId),
    /// No edge joins these nodes.
    NoSuchEdge(NodeId, NodeId),
    /// The cost given for this node's edge does not compare with itself, as NaN does not.
    UnorderedCost(NodeId),
    /// The node was never added, or has been removed.
    NoSuchNode(NodeId),
    /// The node cannot be removed while it has an edge.
    NotAlone(NodeId),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotARoot(node) => write!(f, "{node} has a parent already"),
            Self::IsARoot(node) => write!(f, "{node} is a root, so it has no edge to a parent"),
            Self::SameTree(a, b) => write!(f, "an edge from {a} to {b} would close a cycle"),
            Self::DifferentTrees(a, b) => write!(f, "{a} and {b} are in different trees"),
            Self::NoSuchEdge(a, b) => write!(f, "no edge joins {a} and {b}"),
            Self::UnorderedCost(node) => write!(f, "the cost for {node} cannot be compared"),
            Self::NoSuchNode(node) => write!(f, "the forest has no {node}"),
            Self::NotAlone(node) => write!(f, "{node} still has an edge"),
        }
    }
}

impl core::error::Error for Error {}
