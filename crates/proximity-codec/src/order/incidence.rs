//! The vertices of each edge or face, and the edges or faces at each vertex.

use crate::lists::Lists;
use cdt_core::Point;

/// Edges or faces in stored order.
pub(crate) struct Elements<'a> {
    /// The stored vertices of each.
    pub(crate) lists: &'a Lists,
    pub(crate) places: &'a [Point],
    /// The number of each stored vertex, and the reverse.
    pub(crate) numbers: &'a [usize],
    pub(crate) order: &'a [usize],
}

/// Some elements for each vertex.
pub(super) struct Groups {
    pub(super) starts: Vec<usize>,
    pub(super) members: Vec<u32>,
}

impl Groups {
    /// From pairs of a vertex and an element, whose order holds within each group.
    pub(super) fn new<I: Iterator<Item = (u32, u32)>>(
        vertices: usize,
        pairs: impl Fn() -> I,
    ) -> Self {
        // Shifted by one, so that filling a group moves its mark from its start to its end.
        let mut starts = vec![0; vertices + 2];
        pairs().for_each(|(vertex, _)| starts[vertex as usize + 2] += 1);
        (2..starts.len()).for_each(|i| starts[i] += starts[i - 1]);
        let mut members = vec![0; starts[vertices + 1]];
        pairs().for_each(|(vertex, element)| {
            let mark = &mut starts[vertex as usize + 1];
            members[*mark] = element;
            *mark += 1;
        });
        Self { starts, members }
    }

    #[inline]
    pub(super) fn of(&self, vertex: usize) -> &[u32] {
        &self.members[self.starts[vertex]..self.starts[vertex + 1]]
    }
}
