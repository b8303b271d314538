//! Whether a forest's values are on its nodes or on its edges.

/// Where a forest's values are: [`OnNodes`] or [`OnEdges`].
pub trait Place: sealed::Place {}

/// The [`Place`] of a [`NodeForest`](crate::NodeForest).
#[derive(Clone, Copy, Debug)]
pub enum OnNodes {}

/// The [`Place`] of an [`EdgeForest`](crate::EdgeForest).
#[derive(Clone, Copy, Debug)]
pub enum OnEdges {}

impl Place for OnNodes {}
impl Place for OnEdges {}

mod sealed {
    pub trait Place {
        const IS_EDGES: bool;
    }

    impl Place for super::OnNodes {
        const IS_EDGES: bool = false;
    }

    impl Place for super::OnEdges {
        const IS_EDGES: bool = true;
    }
}
