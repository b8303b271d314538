//! What all the searches among one set of walls share.

use crate::Path;
use crate::chart::{Chart, Located};
use crate::cut_mesh::CutMesh;
use crate::landmarks::{Landmarks, WINDING};
use crate::position::Position;
use crate::search::{Engine, One, Spare};
use std::sync::Arc;

#[derive(Debug)]
pub(crate) struct Prepared<C: Chart> {
    pub(crate) mesh: CutMesh<C>,
    pub(crate) spare: Spare<C::Position>,
    landmarks: Landmarks,
}

impl<C: Chart> Prepared<C> {
    pub(crate) fn new(mesh: CutMesh<C>) -> Arc<Self> {
        Arc::new(Self { mesh, spare: Spare::default(), landmarks: Landmarks::default() })
    }

    /// The shortest path, if there is one that is at most `radius` long. It takes its steps from the
    /// `budget`, and has no answer if that runs out.
    pub(crate) fn between(&self, ends: [Located<C>; 2], radius: f64, budget: &mut usize) -> Option<Option<Path>> {
        let [from, to] = &ends.map(|end| self.mesh.place(end));
        if !self.mesh.joins(from, to) {
            return Some(None);
        }
        let goal = One::new(&self.mesh, to, self.landmarks.towards(to, &self.mesh));
        let mut engine = Engine::new(&self.mesh, &goal, &self.spare);
        let is_done = engine.head_for_it(from, radius, |steps| steps < *budget);
        *budget = budget.saturating_sub(engine.steps);
        if is_done && engine.reached().any(|it| it.1 > WINDING * Position::distance(from.point, to.point)) {
            self.landmarks.count(engine.steps, from, &self.mesh, &self.spare);
        }
        is_done.then(|| Some(self.mesh.chart.path(ends, engine.turns(0)?)))
    }
}
