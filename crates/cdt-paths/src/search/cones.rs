//! How a cone crosses a triangle.
//!
//! ```text
//!           apex           An apex inside the cone is reached, and splits it in two.
//!     \     /|\     /      One on a ray is reached too, and the cone passes it on the
//!      \   / | \   /       inner side. So each ray is followed on the side of its
//!       \ o-window-o       cone, and one that walls touch is never taken through them.
//!   left \   |   / right
//!          root
//! ```

use super::Search;
use crate::Scope;
use crate::edge::Edge;
use crate::memory::{Cone, Ray, RayKind, Task};
use cdt_core::predicates::Side;
use std::cmp::Reverse;

impl Search<'_> {
    /// The ray through the start of an edge.
    #[inline(always)]
    pub(super) fn ray(&self, edge: Edge) -> Ray {
        let wedge = self.mesh.wedge(edge);
        let kind = if self.targets.at_wedges.get(wedge).len() > 0 {
            RayKind::Target
        } else {
            RayKind::Vertex
        };
        Ray { point: self.mesh.point(wedge), kind }
    }

    /// Reaches the targets of the window's triangle that are in the cone.
    #[inline(always)]
    pub(super) fn look_for_targets(&mut self, cone: &Cone, face: usize) {
        let targets = self.targets;
        for target in targets.in_faces.get(face) {
            let (root, point) =
                (self.memory.roots[cone.root as usize].point, targets.points[target]);
            if cone.right.side(root, point) != Side::Right
                && cone.left.side(root, point) != Side::Left
                && let Some(length) = self.extend(cone, point)
            {
                self.reach_target(target, cone.root, length);
            }
        }
    }

    /// The twin of an edge, unless it is a wall or leads into a dead end that has no target.
    #[inline(always)]
    pub(super) fn across(&self, edge: Edge) -> Option<Edge> {
        let (mesh, wanted) = (self.mesh, &self.targets.in_dead_ends);
        mesh.twin(edge)
            .filter(|twin| !mesh.leads_in(edge) || mesh.dead_ends.holds_any(twin.face(), wanted))
    }

    /// The edge by which a cone enters the next triangle, if it may.
    #[inline(always)]
    fn entry(&self, window: Edge) -> Option<Edge> {
        self.across(window).filter(|&entry| self.may_leave_hull || !self.mesh.is_outside(entry))
    }

    /// Keeps a cone for later, unless it is stopped or out of the scope.
    #[inline(always)]
    pub(super) fn offer(&mut self, mut cone: Cone) {
        if self.entry(cone.window).is_none() {
            return;
        }
        let Some(rank) = self.rank(&mut cone) else { return };
        let memory = &mut self.memory;
        // Only a search that stops at the nearest needs its cones in order.
        let is_next =
            |first: &(Reverse<u64>, Task)| memory.stack.is_empty() && rank.to_bits() <= first.0.0;
        if !matches!(self.scope, Scope::Nearest(_)) || memory.queue.peek().is_some_and(is_next) {
            return memory.stack.push(cone);
        }
        let place = memory.vacant.pop().unwrap_or(memory.queued.len() as u32);
        match memory.queued.get_mut(place as usize) {
            Some(old) => *old = cone,
            None => memory.queued.push(cone),
        }
        memory.queue.push((Reverse(rank.to_bits()), Task::Cone(place)));
    }

    /// Takes a cone through its window, and on until it splits or ends.
    pub(super) fn follow(&mut self, mut cone: Cone) {
        let root = self.memory.roots[cone.root as usize].point;
        let (mut next, mut steps) = (self.entry(cone.window), 0);
        while let Some(entry) = next {
            self.look_for_targets(&cone, entry.face());
            let (to_apex, from_apex) = (entry.next(), entry.previous());
            let apex = self.mesh.start(from_apex);
            let sides = match cone.right.side(root, apex) {
                Side::Right => (Side::Right, Side::Right),
                of_right => (of_right, cone.left.side(root, apex)),
            };
            match sides {
                (Side::Right, _) => cone.window = from_apex,
                (_, Side::Left) => cone.window = to_apex,
                (of_right, of_left) => {
                    let ray = self.ray(from_apex);
                    self.reach_wedge(&cone, from_apex, ray);
                    let right = Cone { window: to_apex, left: ray, ..cone };
                    let left = Cone { window: from_apex, right: ray, ..cone };
                    if of_right == Side::On || self.entry(to_apex).is_none() {
                        cone = left;
                        if of_left == Side::On {
                            return;
                        }
                    } else if of_left == Side::On || self.entry(from_apex).is_none() {
                        cone = right;
                    } else {
                        self.offer(left);
                        return self.offer(right);
                    }
                }
            }
            (next, steps) = (self.entry(cone.window), steps + 1);
            if matches!(self.scope, Scope::Nearest(_)) {
                // A rank costs more than a step, so a search that is in order seldom takes one.
                if steps == 16 {
                    return self.offer(cone);
                }
            } else if next.is_some() && self.rank(&mut cone).is_none() {
                return;
            }
        }
    }
}
