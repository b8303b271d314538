//! The caller's numbers for points. They are never used again, so most may come to stand for nothing.

use crate::{Mesh, VertexId};
use alloc::vec::Vec;

/// Fewer numbers than this are not worth a purge.
const FEW: usize = 1 << 12;

#[derive(Clone, Debug, Default)]
pub(crate) struct Numbers {
    /// The numbers whose vertex is reported by a later one, with that. Sorted.
    pub(crate) reported_later: Vec<(usize, usize)>,
    /// The numbers that outlived the last purge, in order, each with its slot.
    early: Vec<[u32; 2]>,
    /// The first number that was given out after that.
    first: usize,
    /// The slot of each number from there on.
    pub(crate) slots: Vec<u32>,
}

impl Numbers {
    pub(crate) fn new(slots: Vec<u32>) -> Self {
        Self { slots, ..Self::default() }
    }

    /// How many have been given out.
    #[inline]
    pub(crate) fn count(&self) -> usize {
        self.first + self.slots.len()
    }

    #[inline]
    pub(crate) fn vertex(&self, mesh: &Mesh, index: usize) -> Option<VertexId> {
        let slot = match index.checked_sub(self.first) {
            Some(position) => *self.slots.get(position)?,
            None => self.early_slot(index)?,
        };
        (in_use(mesh, [index as u32, slot]) || self.is_reported_later(mesh, index, slot))
            .then_some(VertexId(slot))
    }

    /// The same without the check, which would wait for memory. It may be wrong.
    #[inline]
    pub(crate) fn likely_vertex(&self, index: usize) -> Option<VertexId> {
        self.slots.get(index.wrapping_sub(self.first)).copied().map(VertexId)
    }

    #[cold]
    #[inline]
    fn is_reported_later(&self, mesh: &Mesh, index: usize, slot: u32) -> bool {
        let number = mesh.indices.get(slot as usize).map(|&it| it as usize);
        number.is_some_and(|it| self.reported_later.binary_search(&(index, it)).is_ok())
    }

    fn early_slot(&self, index: usize) -> Option<u32> {
        let position = self.early.binary_search_by_key(&index, |it| it[0] as usize).ok()?;
        Some(self.early[position][1])
    }

    /// Each number that stands for a vertex, in order, with its slot.
    #[inline]
    pub(crate) fn in_use(&self, mesh: &Mesh) -> Vec<[u32; 2]> {
        let mut all = self.early.clone();
        all.extend(self.slots.iter().zip(self.first as u32..).map(|(&slot, index)| [index, slot]));
        all.retain(|&entry| in_use(mesh, entry));
        all
    }

    /// Gives a number of the latest edit to another vertex.
    #[inline]
    pub(crate) fn reassign(&mut self, mesh: &mut Mesh, index: usize, vertex: VertexId) {
        self.slots[index - self.first] = vertex.0;
        mesh.indices[vertex.slot()] = index as u32;
    }

    /// Drops the numbers of removed points, once they far outnumber the vertices. O(1) amortized.
    #[inline]
    pub(crate) fn purge(&mut self, mesh: &Mesh, vertices: usize) {
        if self.slots.len() > FEW + 4 * vertices.max(self.early.len()) {
            let mut early = self.in_use(mesh);
            early.shrink_to_fit();
            *self = Self { early, first: self.count(), ..Self::default() };
        }
    }
}

/// A slot that is vacant, or was filled again, has a later number.
#[inline]
fn in_use(mesh: &Mesh, [index, slot]: [u32; 2]) -> bool {
    mesh.indices.get(slot as usize).is_some_and(|&first| first <= index)
}
