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

use super::memory::{Cone, NONE, Ray, Task, Waiting};
use super::{Engine, Goals};
use crate::Scope;
use crate::edge::Edge;
use crate::position::Position;
use crate::surface::Surface;
use cdt_core::predicates::Side;

impl<P: Position, S: Surface<P>, G: Goals<P>> Engine<'_, P, S, G> {
    /// The ray through the start of an edge.
    #[inline(always)]
    pub(super) fn ray(&self, edge: Edge) -> Ray<P> {
        let witness = self.goals.at_start(edge).next().map_or(NONE, |target| target as u32);
        Ray { point: self.mesh.start(edge), is_onward: false, witness }
    }

    /// The right and the left end of a window.
    #[inline(always)]
    pub(super) fn ends(&self, window: Edge) -> [P; 2] {
        [self.mesh.start(window), self.mesh.start(window.next())]
    }

    /// Reaches the targets of a triangle that are in the cone.
    #[inline(always)]
    pub(super) fn look_for_targets(&mut self, cone: &Cone<P>, face: usize) {
        let targets = self.goals.in_face(face);
        // To look at so many costs about as much as a step.
        self.steps += targets.len() / 8;
        for target in targets {
            self.look_at(cone, target);
        }
    }

    /// Reaches a target in the triangle that a cone has entered, if it is in the cone.
    #[inline(always)]
    pub(super) fn look_at(&mut self, cone: &Cone<P>, target: usize) {
        let (root, point) = (self.memory.roots[cone.root as usize].point, self.goals.point(target));
        // A path that ends at a corner does not turn there first.
        if (point != root || cone.root == 0)
            && cone.right.side(root, point) != Side::Right
            && cone.left.side(root, point) != Side::Left
            && let Some(length) = self.extend(cone, point)
        {
            self.reach_target(target, cone.root, length);
        }
    }

    /// The twin of an edge, unless it is a wall or leads into a dead end that has no target, and no way through that could tie.
    #[inline(always)]
    pub(super) fn across(&self, edge: Edge) -> Option<Edge> {
        self.mesh.across(edge, |behind| {
            self.goals.is_in(behind.numbers) || behind.least_detour <= self.margin(0.0)
        })
    }

    /// The edge by which a cone enters the next triangle, if it may.
    #[inline(always)]
    pub(super) fn entry(&self, window: Edge) -> Option<Edge> {
        let entry = self.across(window)?;
        (self.may_leave_hull || !self.goals.is_outside(entry)).then_some(entry)
    }

    /// Keeps a cone for later, unless it is stopped or out of the scope.
    #[inline(always)]
    pub(super) fn offer(&mut self, cone: Cone<P>) {
        if self.entry(cone.window).is_some() {
            self.keep(cone);
        }
    }

    #[inline(always)]
    fn keep(&mut self, mut cone: Cone<P>) {
        let Some(rank) = self.rank(&mut cone) else { return };
        // Only a search that stops at the nearest needs its cones in order.
        let is_ordered = matches!(self.scope(), Scope::Nearest(_));
        let memory = &mut self.memory;
        let is_next = |first: &Waiting| memory.stack.is_empty() && rank <= first.rank;
        if !is_ordered || memory.queue.peek().is_some_and(is_next) {
            return memory.stack.push(cone);
        }
        let place = memory.vacant.pop().unwrap_or(memory.queued.len() as u32);
        match memory.queued.get_mut(place as usize) {
            Some(old) => *old = cone,
            None => memory.queued.push(cone),
        }
        memory.queue.push(Waiting { rank, task: Task::Cone(place) });
    }

    /// Follows a cone that has waited, unless a shorter way has passed it meanwhile.
    #[inline(always)]
    pub(super) fn resume(&mut self, cone: Cone<P>) {
        if !self.is_overtaken(&cone) {
            self.follow(cone);
        }
    }

    /// The sides of a cone's two rays that the apex of the triangle it has entered is on. If that is in the
    /// cone, it is reached.
    #[inline(always)]
    pub(super) fn meet_apex(&mut self, cone: &Cone<P>, root: P, from_apex: Edge) -> [Side; 2] {
        let apex = self.mesh.start(from_apex);
        let of_right = cone.right.side(root, apex);
        if of_right == Side::Right {
            return [Side::Right; 2];
        }
        let of_left = cone.left.side(root, apex);
        if of_left != Side::Left {
            self.reach_wedge(cone, from_apex, self.ray(from_apex));
        }
        [of_right, of_left]
    }

    /// The part of a cone that is to the right of an apex in it.
    #[inline(always)]
    pub(super) fn right_part(&self, cone: &Cone<P>, from_apex: Edge) -> Cone<P> {
        Cone {
            window: from_apex.previous(),
            left: self.inherit(cone, cone.left, self.ray(from_apex)),
            ..*cone
        }
    }

    #[inline(always)]
    pub(super) fn left_part(&self, cone: &Cone<P>, from_apex: Edge) -> Cone<P> {
        Cone {
            window: from_apex,
            right: self.inherit(cone, cone.right, self.ray(from_apex)),
            ..*cone
        }
    }

    /// Takes a cone through its window, and on until it splits or ends.
    pub(super) fn follow(&mut self, mut cone: Cone<P>) {
        let root = self.memory.roots[cone.root as usize].point;
        let mut next = self.entry(cone.window);
        for step in 0..16 {
            let Some(entry) = next.filter(|_| root.sees_past(|| self.ends(cone.window))) else {
                return;
            };
            self.steps += 1;
            self.look_for_targets(&cone, entry.face());
            let (to_apex, from_apex) = (entry.next(), entry.previous());
            let mut is_whole = true;
            match self.meet_apex(&cone, root, from_apex) {
                [Side::Right, _] => (cone.window, next) = (from_apex, self.entry(from_apex)),
                [_, Side::Left] => (cone.window, next) = (to_apex, self.entry(to_apex)),
                [of_right, of_left] => {
                    let right = if of_right == Side::On { None } else { self.entry(to_apex) };
                    let left = if of_left == Side::On { None } else { self.entry(from_apex) };
                    (cone, next, is_whole) = match (right, left) {
                        (None, None) => return,
                        (Some(_), None) => (self.right_part(&cone, from_apex), right, false),
                        (None, Some(_)) => (self.left_part(&cone, from_apex), left, false),
                        (Some(_), Some(_)) => {
                            self.keep(self.left_part(&cone, from_apex));
                            return self.keep(self.right_part(&cone, from_apex));
                        }
                    };
                }
            }
            // A rank costs more than a step, so it is not taken at each, and seldom in a search that is in order.
            let is_due = !matches!(self.scope(), Scope::Nearest(_)) && (!is_whole || step % 4 == 0);
            if is_due && (next.is_none() || self.rank(&mut cone).is_none()) {
                return;
            }
        }
        self.offer(cone);
    }
}
