use crate::cut_mesh::CutMesh;
use crate::memory::Memory;
use std::sync::Mutex;

/// What all the searches among one set of walls share.
#[derive(Debug)]
pub(crate) struct Prepared {
    pub(crate) mesh: CutMesh,
    /// What finished searches have left, so that the next need not clear O(n) of its own.
    pub(crate) spare: Mutex<Vec<Memory>>,
}
