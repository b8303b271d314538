//! What all the searches among one set of walls share.

use crate::Path;
use crate::chart::{Chart, Located};
use crate::cut_mesh::CutMesh;
use crate::landmarks::{Landmarks, WINDING};
use crate::position::Position;
use crate::search::{Engine, Goals, One, Spare};
use crate::surface::Surface;
use cdt_core::predicates::Side;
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
    pub(crate) fn between(
        &self,
        ends: [Located<C>; 2],
        radius: f64,
        budget: &mut usize,
    ) -> Option<Option<Path>> {
        let [from, to] = &ends.map(|end| self.mesh.place(end));
        if !self.mesh.joins(from, to) {
            return Some(None);
        }
        let goal = One::new(&self.mesh, to, self.landmarks.towards(to, &self.mesh));
        let mut engine = Engine::new(&self.mesh, &goal, &self.spare);
        let is_done = engine.head_for_it(from, radius, |steps| steps < *budget);
        *budget = budget.saturating_sub(engine.steps);
        if is_done
            && engine.reached().any(|it| it.1 > WINDING * Position::distance(from.point, to.point))
        {
            self.landmarks.count(engine.steps, from, &self.mesh, &self.spare);
        }
        is_done.then(|| self.path(&engine, 0, ends))
    }

    /// The path that a search has found to a target.
    #[inline]
    pub(crate) fn path<G: Goals<C::Position>>(
        &self,
        engine: &Engine<'_, C::Position, CutMesh<C>, G>,
        target: usize,
        ends @ [from, to]: [Located<C>; 2],
    ) -> Option<Path> {
        let turns = engine.turns(target)?;
        // A straight way over half round the globe keeps the first corner that it passes. So that is the
        // same both ways, it is found from the lesser end.
        if C::Position::HORIZON.is_finite() && !(G::IS_ONE && from.0 < to.0) {
            let points = [from.0]
                .into_iter()
                .chain(turns.iter().map(|&it| self.mesh.start(it)))
                .chain([to.0]);
            let mut last = [from.0; 3];
            let is_flat = |(count, point)| {
                last = [last[1], last[2], point];
                let [a, b, c] = last;
                count > 1 && Position::side(a, b, c) == Side::On && Position::is_between(a, b, c)
            };
            if from.0.is_antipode_of(to.0) || points.enumerate().any(is_flat) {
                let path = self.between(
                    if from.0 < to.0 { ends } else { [to, from] },
                    f64::INFINITY,
                    &mut { usize::MAX },
                )??;
                return Some(if from.0 < to.0 { path } else { path.reversed() });
            }
        }
        Some(self.mesh.chart.path(ends, &turns))
    }
}
