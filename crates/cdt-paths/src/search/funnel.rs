//! Takes the cones of a long curve across the triangles together.
//!
//! ```text
//!       _ . - '   _ . - '  outer       A path round a curve turns at every corner, and each sends a
//!   - o ----- o - - - - - -            thin cone along its tangent. Each of those would cross all the
//!               ` o  - .   inner       edges that leave the curve farther on: n² steps in all.
//!         wall      ` o  ` .
//! ```
//!
//! But each cone shares a ray with the next, so they lie in order along any window that they share.
//! One step then serves for them all, but for those at one end, which leave the funnel for good.

use super::memory::{Cone, Turn};
use super::{Engine, Goals};
use crate::edge::Edge;
use crate::position::Position;
use crate::surface::Surface;
use cdt_core::predicates::Side;
use cdt_core::progress;
use std::collections::VecDeque;

/// A funnel does not wait for its turn in the queue, so it starts only after so many turns to one side.
pub(super) const LONG_CURL: u8 = 24;

impl<P: Position, S: Surface<P>, G: Goals<P>> Engine<'_, P, S, G> {
    /// Follows the cone that goes straight on from a root, with those of the roots that come after it.
    #[inline(never)]
    pub(super) fn slide(&mut self, first: Cone<P>) {
        let turn = self.memory.roots[first.root as usize].turn;
        // From the outer to the inner. Their own windows are out of date.
        let (mut funnel, mut window) = (VecDeque::from([first]), first.window);
        while let Some(&last) = funnel.back()
            && let Some(entry) = self.entry(window)
        {
            if self.is_past_horizon([funnel[0].root, last.root], window) {
                return funnel.into_iter().for_each(|cone| self.offer(Cone { window, ..cone }));
            }
            self.steps += 1;
            if self.steps.is_multiple_of(4096) {
                progress::poll();
            }
            let goals = self.goals;
            goals.in_face(entry.face()).for_each(|target| self.find_in(&funnel, target, turn));
            let [outer, inner] = outer_first([entry.next(), entry.previous()], turn);
            let [_, ray] = outer_first([last.right, last.left], turn);
            let [outward, _] = outer_first([Side::Right, Side::Left], turn);
            let (root, apex) =
                (self.memory.roots[last.root as usize].point, self.mesh.start(entry.previous()));
            if ray.side(root, apex) == outward && self.entry(inner).is_some() {
                while let Some(cone) = funnel.pop_front() {
                    let [leaving, staying] = self.parts(&cone, entry, turn);
                    leaving.into_iter().for_each(|cone| self.offer(cone));
                    if let Some(cone) = staying {
                        funnel.push_front(cone);
                        break;
                    }
                }
                window = inner;
            } else {
                // What goes by the inner side meets a wall.
                while let Some(cone) = funnel.pop_back() {
                    if let [Some(cone), _] = self.parts(&cone, entry, turn) {
                        funnel.push_back(cone);
                        break;
                    }
                }
                window = outer;
            }
            let next = funnel.back().and_then(|last| self.next_root(last, window, turn));
            funnel.extend(next.and_then(|root| self.open_shadow(root)));
        }
    }

    /// Whether some root from the first to the last may be so far from a window that its cone must be watched alone.
    fn is_past_horizon(&self, roots: [u32; 2], window: Edge) -> bool {
        let [first, last] = roots.map(|root| &self.memory.roots[root as usize]);
        P::HORIZON.is_finite()
            && last.length - first.length + P::distance(last.point, self.mesh.start(window))
                > P::HORIZON
    }

    /// Reaches a target by the cones that hold it, which are a run.
    fn find_in(&mut self, funnel: &VecDeque<Cone<P>>, target: usize, turn: Turn) {
        let [outward, inward] = outer_first([Side::Right, Side::Left], turn);
        let sides = |cone: &Cone<P>| {
            let root = self.memory.roots[cone.root as usize].point;
            outer_first([cone.right, cone.left], turn)
                .map(|ray| ray.side(root, self.goals.point(target)))
        };
        let first = funnel.partition_point(|cone| sides(cone)[1] == inward);
        let count = funnel.range(first..).take_while(|cone| sides(cone)[0] != outward).count();
        self.steps += count;
        funnel.range(first..first + count).for_each(|cone| self.look_at(cone, target));
    }

    /// The outer and the inner part of a cone, past a triangle.
    fn parts(&mut self, cone: &Cone<P>, entry: Edge, turn: Turn) -> [Option<Cone<P>>; 2] {
        let (root, from_apex) = (self.memory.roots[cone.root as usize].point, entry.previous());
        let parts = match self.meet_apex(cone, root, from_apex) {
            [Side::Right, _] => [None, Some(Cone { window: from_apex, ..*cone })],
            [_, Side::Left] => [Some(Cone { window: entry.next(), ..*cone }), None],
            [of_right, of_left] => [
                (of_right != Side::On).then(|| self.right_part(cone, from_apex)),
                (of_left != Side::On).then(|| self.left_part(cone, from_apex)),
            ],
        };
        outer_first(parts, turn)
    }

    /// The root on a cone's inner ray whose first cone has the same window, and so lies beside it.
    fn next_root(&self, cone: &Cone<P>, window: Edge, turn: Turn) -> Option<u32> {
        let (spoke, [_, ray]) = (window.previous(), outer_first([cone.right, cone.left], turn));
        let id = self.memory.corners[self.mesh.corner(spoke)?].head;
        let root = self.memory.roots.get(id as usize)?;
        let is_beside =
            root.point == ray.point && root.behind == self.memory.roots[cone.root as usize].point;
        let has_window = || self.find_shadow(root.behind, root.spoke, turn) == Some(spoke);
        (is_beside && root.turn == turn && !root.is_filled && has_window()).then_some(id)
    }
}

fn outer_first<T>([right, left]: [T; 2], turn: Turn) -> [T; 2] {
    if turn == Turn::Left { [right, left] } else { [left, right] }
}
