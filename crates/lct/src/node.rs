use crate::paths::NONE;
use core::fmt;

/// A node of a forest. Nodes count from 0 in the order they were added, except that the number of a
/// removed node is given out again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub(crate) u32);

impl NodeId {
    /// The node with this number.
    ///
    /// # Panics
    /// If `index` is 2³¹ − 1 or more.
    #[inline]
    pub const fn new(index: usize) -> Self {
        assert!(index < NONE as usize, "a forest holds fewer than 2^31 nodes");
        Self(index as u32)
    }

    /// The node's number.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

impl fmt::Display for NodeId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "node {}", self.0)
    }
}
