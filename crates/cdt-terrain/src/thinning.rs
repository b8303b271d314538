//! Removes the vertices that the error can spare. One that it cannot is moved to another sample that serves as
//! well, which often leaves a neighbour spare. No step lets a sample be missed.

use crate::Error;
use crate::draft::Draft;
use crate::hole::Hole;
use cdt_core::{VertexId, progress, radix_sort};
use std::collections::VecDeque;

/// So many vertices are finished before the next are begun, since their triangles fit the cache.
const BLOCK: usize = 4096;

#[derive(Clone, Copy, Default)]
struct State {
    /// Whether it need not be queued: it is so already, or will be with its block, or is fixed.
    is_waiting: bool,
    /// How many more times a move may be tried.
    tries: u8,
}

impl Draft<'_> {
    pub(crate) fn thin(&mut self) -> Result<(), Error> {
        let mesh = self.cdt.mesh();
        let free = mesh.vertices().filter(|&vertex| mesh.index(vertex) >= self.fixed);
        let mut order = Vec::from_iter(free.map(|vertex| (self.sample(vertex).key, vertex)));
        radix_sort(&mut order, |it| u64::from(it.0[0]) << 32 | u64::from(it.0[1]));
        radix_sort(&mut order, |it| self.ground.tile(it.0) as u64);
        // Where most samples are vertices, few have room to move, so a second try costs little.
        let tries = if 2 * order.len() > self.ground.sample_count() { 2 } else { 1 };
        let mut states = vec![State { is_waiting: true, tries }; mesh.vertex_slots()];
        let (mut hole, mut queue, mut beside) = (Hole::default(), VecDeque::new(), Vec::new());
        for (done, block) in order.chunks(BLOCK).enumerate() {
            progress::report("thinning", done * BLOCK, Some(order.len()));
            // Removals go first, since a move could spoil one.
            for &(_, vertex) in block {
                if hole.open(self, vertex) && hole.fill(self, true) {
                    self.cdt.remove_point(self.cdt.mesh().index(vertex))?;
                } else {
                    queue.push_back(vertex);
                }
            }
            while let Some(vertex) = queue.pop_front() {
                let state = &mut states[vertex.slot()];
                let may_move = state.tries > 0;
                *state = State { is_waiting: false, tries: state.tries.saturating_sub(1) };
                self.improve(vertex, may_move, &mut hole, &mut beside)?;
                let is_new =
                    |it: &VertexId| !std::mem::replace(&mut states[it.slot()].is_waiting, true);
                queue.extend(beside.drain(..).filter(is_new));
            }
        }
        Ok(())
    }

    /// Removes or moves a vertex if it can, and then lists its neighbours in `beside`.
    fn improve(
        &mut self,
        vertex: VertexId,
        may_move: bool,
        hole: &mut Hole,
        beside: &mut Vec<VertexId>,
    ) -> Result<(), Error> {
        if !(hole.open(self, vertex) && hole.fill(self, !may_move)) {
            return Ok(());
        }
        let mut list =
            |mesh: &cdt_core::Mesh| beside.extend(mesh.outgoing(vertex).map(|it| mesh.ends(it)[1]));
        let index = self.cdt.mesh().index(vertex);
        if hole.misses_nothing() {
            list(self.cdt.mesh());
            self.cdt.remove_point(index)?;
        } else if let Some(sample) = hole.substitute(self, vertex) {
            self.cdt.move_point(index, sample.point)?;
            self.set_sample(vertex, sample);
            list(self.cdt.mesh());
        }
        Ok(())
    }
}
