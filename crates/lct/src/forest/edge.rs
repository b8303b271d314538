use crate::NodeId;

/// An edge that a query found.
#[derive(Debug, PartialEq, Eq)]
pub struct Edge<'a, C> {
    pub(super) ends: [NodeId; 2],
    pub(super) cost: &'a C,
}

// A derive would ask the same of `C`, though only a reference is held.
impl<C> Clone for Edge<'_, C> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<C> Copy for Edge<'_, C> {}

impl<'a, C> Edge<'a, C> {
    /// The two nodes, in the order they were given when the edge was made. That is child, then
    /// parent, unless the tree has been re-rooted since.
    pub fn ends(&self) -> [NodeId; 2] {
        self.ends
    }

    /// The edge's cost.
    pub fn cost(&self) -> &'a C {
        self.cost
    }
}
