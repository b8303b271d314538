//! Numbers for edges, and what each edge carries.

use alloc::vec::Vec;

/// A forest has fewer edges than nodes, so there is one entry for each node. An edge takes the
/// number of the node that it was hung from if that is free, which keeps neighbours close in memory.
#[derive(Clone, Debug)]
pub(crate) struct EdgeTable<T> {
    entries: Vec<Option<T>>,
    /// Includes every free number that `is_spare` covers. Later ones are found by trying them.
    spare: Vec<u32>,
    /// Whether each number is in `spare`.
    is_spare: Vec<bool>,
}

impl<T> EdgeTable<T> {
    pub(crate) fn with_capacity(nodes: usize) -> Self {
        Self { entries: Vec::with_capacity(nodes), spare: Vec::new(), is_spare: Vec::new() }
    }

    pub(crate) fn add_node(&mut self) {
        self.entries.push(None);
    }

    /// What an edge carries, unless it is `NONE`.
    #[inline]
    pub(crate) fn get(&self, edge: u32) -> Option<&T> {
        self.entries.get(edge as usize)?.as_ref()
    }

    #[inline]
    pub(crate) fn get_mut(&mut self, edge: u32) -> Option<&mut T> {
        self.entries.get_mut(edge as usize)?.as_mut()
    }

    /// Returns the number of a new edge above `child`.
    pub(crate) fn insert(&mut self, child: u32, content: T) -> u32 {
        let mut edge = child;
        while self.entries[edge as usize].is_some() {
            edge = self.spare.pop().unwrap_or_else(|| {
                self.is_spare.push(false);
                self.is_spare.len() as u32 - 1
            });
            self.is_spare[edge as usize] = false;
        }
        self.entries[edge as usize] = Some(content);
        edge
    }

    pub(crate) fn remove(&mut self, edge: u32) -> T {
        if let Some(is_spare @ false) = self.is_spare.get_mut(edge as usize) {
            *is_spare = true;
            self.spare.push(edge);
        }
        self.entries[edge as usize].take().expect("a path holds only edges in use")
    }
}
