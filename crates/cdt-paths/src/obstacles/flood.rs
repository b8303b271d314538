//! Finds out that a goal is walled in, without a search of all that is outside.

use super::world::World;
use crate::edge::Edge;
use crate::surface::Place;
use std::collections::BTreeSet;

/// It starts once a search has taken so many steps, and then takes one for so many of the search's.
const DELAY: usize = 1024;
const PACE: usize = 32;

/// Spreads from the goal while the search spreads from the source.
pub(super) struct Flood<'a> {
    world: &'a World,
    goal: &'a Place,
    source: &'a Place,
    pending: Vec<Edge>,
    seen: BTreeSet<usize>,
    has_met: bool,
}

impl<'a> Flood<'a> {
    pub(super) fn new(world: &'a World, goal: &'a Place, source: &'a Place) -> Self {
        Self { world, goal, source, pending: Vec::new(), seen: BTreeSet::new(), has_met: false }
    }

    /// Keeps pace with a search. Returns false once it has filled the goal's part, and not met the source.
    pub(super) fn may_meet(&mut self, steps: usize) -> bool {
        while !self.has_met && DELAY + PACE * self.seen.len() < steps {
            if self.seen.is_empty() {
                self.pending.extend(&self.goal.edges);
            }
            let Some(face) = self.pending.pop().map(Edge::face) else { return false };
            if self.seen.insert(face) {
                self.has_met = self.source.edges.iter().any(|edge| edge.face() == face);
                self.pending
                    .extend(Edge::sides(face).into_iter().filter_map(|side| self.world.twin(side)));
            }
        }
        true
    }
}
