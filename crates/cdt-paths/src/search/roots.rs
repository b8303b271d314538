//! Where cones start: at the source, and in the shadow behind each corner.

use super::funnel::LONG_CURL;
use super::memory::{Cone, Label, NONE, Ray, Root, Task, Turn, Waiting};
use super::{Engine, Goals};
use crate::Scope;
use crate::edge::Edge;
use crate::plane::greater;
use crate::position::Position;
use crate::surface::{Place, Surface};
use cdt_core::predicates::Side;
use smallvec::SmallVec;

impl<P: Position, S: Surface<P>, G: Goals<P>> Engine<'_, P, S, G> {
    pub(super) fn start(&mut self, from: &Place<P>, radius: f64) {
        let (goals, point) = (self.goals, from.point);
        self.memory.roots.push(Root {
            point,
            behind: point,
            length: 0.0,
            rank: 0.0,
            radius,
            legs: NONE,
            next: NONE,
            spoke: Edge::default(),
            turn: Turn::Left,
            curl: 0,
            is_filled: true,
        });
        let mut cones = std::mem::take(&mut self.memory.first_cones);
        for &edge in &from.edges {
            if from.is_vertex() {
                self.mesh.corner(edge).into_iter().for_each(|corner| self.shorten(corner, 0.0));
                goals.at_start(edge).for_each(|it| self.reach_target(it, 0, 0.0));
            }
            for &window in &[edge.next(), edge.previous(), edge][..from.windows] {
                let (right, left) = (self.ray(window), self.ray(window.next()));
                let cone = Cone { root: 0, window, right, left, radius };
                self.open(&cone, Turn::Right);
                // The left end is the right end of another, unless a wall or the source's own edge is there.
                if window == edge.previous() && from.windows == 2
                    || from.is_vertex() && self.mesh.across(edge.previous(), |_| true).is_none()
                {
                    self.reach_wedge(&cone, window.next(), left);
                }
                cones.push(cone);
            }
        }
        if matches!(self.scope(), Scope::Gabriel) && from.is_vertex() {
            let is_closed = SmallVec::<[bool; 16]>::from_iter(
                cones.iter().map(|it| self.is_closed_by_circle(it)),
            );
            self.hand_round(&mut cones);
            let mut is_closed = is_closed.into_iter();
            cones.retain(|_| is_closed.next() == Some(false));
        }
        cones.drain(..).for_each(|cone| self.offer(cone));
        self.memory.first_cones = cones;
    }

    /// Reaches the targets that a cone has before its first window, and one end of that.
    #[inline(always)]
    fn open(&mut self, cone: &Cone<P>, end: Turn) {
        self.steps += 1;
        self.look_for_targets(cone, cone.window.face());
        let (edge, ray) = if end == Turn::Right {
            (cone.window, cone.right)
        } else {
            (cone.window.next(), cone.left)
        };
        self.reach_wedge(cone, edge, ray);
    }

    #[inline]
    fn shorten(&mut self, corner: usize, length: f64) {
        let Label { length: least, head } = self.memory.corners[corner];
        self.memory.reached_corners.extend(least.is_infinite().then_some(corner as u32));
        // Roots that have clearly lost leave the list.
        let head = if self.widened(length) < least { NONE } else { head };
        self.memory.corners[corner] = Label { length: least.min(length), head };
    }

    /// A cone has come to the start of `spoke`, through that edge's triangle.
    #[inline(always)]
    pub(super) fn reach_wedge(&mut self, cone: &Cone<P>, spoke: Edge, ray: Ray<P>) {
        let (goals, corner) = (self.goals, self.mesh.corner(spoke));
        if (corner.is_some() || ray.witness != NONE)
            && let Some(length) = self.extend(cone, ray.point)
        {
            if ray.witness != NONE {
                goals.at_start(spoke).for_each(|it| self.reach_target(it, cone.root, length));
            }
            if let Some(corner) = corner
                && length <= self.widened(self.memory.corners[corner].length)
                && (G::IS_ONE || length <= self.widened(goals.ceiling(spoke)))
            {
                self.reach_corner(cone, (corner, spoke), length);
            }
        }
    }

    fn reach_corner(&mut self, cone: &Cone<P>, (corner, spoke): (usize, Edge), length: f64) {
        let (point, before) = (self.mesh.start(spoke), &self.memory.roots[cone.root as usize]);
        let (behind, last_turn, curl) = (before.point, before.turn, before.curl);
        self.shorten(corner, length);
        // A path turns only round its walls, and most corners are met head on.
        let walls = self.mesh.walls(corner);
        // At the end of a lone wall, only the triangle tells which side a path along it is on.
        let is_sure = walls.is_some_and(|[first, last]| first != last);
        let (may_turn_left, may_turn_right) = walls.map_or((true, true), |[first, last]| {
            let may_turn = |end: P, way: Side| match P::side(behind, point, end) {
                Side::On => first == last || P::is_between(behind, point, end),
                side => side == way,
            };
            (may_turn(last, Side::Left), may_turn(first, Side::Right))
        });
        if !(may_turn_left | may_turn_right) {
            return;
        }
        let radius = match self.scope() {
            Scope::Gabriel => self.radius_past(spoke, cone.radius, [length; 2]),
            _ => cone.radius,
        };
        let (straight, winding) = (
            self.focus().map_or(0.0, |focus| P::distance(point, focus)),
            self.goals.least_from(corner),
        );
        let rank = length + greater(straight, winding);
        if rank > self.limit || length > radius {
            return;
        }
        for (turn, may_turn) in [(Turn::Left, may_turn_left), (Turn::Right, may_turn_right)] {
            if may_turn && (is_sure || self.find_shadow(behind, spoke, turn).is_some()) {
                let curl = if turn == last_turn { curl.saturating_add(1) } else { 1 };
                let (legs, next, is_filled) = (NONE, NONE, false);
                let root = Root {
                    point,
                    behind,
                    length,
                    rank,
                    radius,
                    legs,
                    next,
                    spoke,
                    turn,
                    curl,
                    is_filled,
                };
                self.add_root(root, corner, cone.root);
            }
        }
    }

    /// Joins it to one with the same shadow if there is one, or ties would multiply at each corner.
    fn add_root(&mut self, root: Root<P>, corner: usize, from: u32) {
        let rounding = self.margin(root.length) / 1024.0;
        let memory = &mut self.memory;
        let mut other = memory.corners[corner].head;
        while let Some(&Root { behind, length, legs, next, turn, .. }) =
            memory.roots.get(other as usize)
        {
            if turn == root.turn
                && length <= root.length + rounding
                && P::side(behind, root.point, root.behind) == Side::On
                && !P::is_between(behind, root.point, root.behind)
            {
                memory.roots[other as usize].legs = memory.add_leg(legs, from, root.length);
                return;
            }
            other = next;
        }
        let (id, legs) = (memory.roots.len() as u32, memory.add_leg(NONE, from, root.length));
        let next = std::mem::replace(&mut memory.corners[corner].head, id);
        memory.roots.push(Root { legs, next, ..root });
        memory.queue.push(Waiting { rank: root.rank, task: Task::Root(id) });
    }

    /// The spoke of the next triangle round a corner, if it may be entered.
    #[inline(always)]
    fn next_spoke(&self, spoke: Edge, turn: Turn) -> Option<Edge> {
        match turn {
            Turn::Left => self.across(spoke.previous()),
            Turn::Right => self.across(spoke).map(Edge::next),
        }
    }

    /// The far corner of a spoke's triangle that comes last in a turn.
    #[inline(always)]
    fn last_corner(&self, spoke: Edge, turn: Turn) -> P {
        self.mesh.start(if turn == Turn::Left { spoke.previous() } else { spoke.next() })
    }

    /// Goes round a corner from the triangle that a leg comes through, to the one straight ahead.
    #[inline(always)]
    pub(super) fn find_shadow(&self, behind: P, mut spoke: Edge, turn: Turn) -> Option<Edge> {
        let point = self.mesh.start(spoke);
        loop {
            let last = self.last_corner(spoke, turn);
            match (P::side(behind, point, last), turn) {
                (Side::Left, Turn::Left) | (Side::Right, Turn::Right) => return Some(spoke),
                (Side::On, _) if P::is_between(behind, point, last) => return Some(spoke),
                _ => spoke = self.next_spoke(spoke, turn)?,
            }
        }
    }

    pub(super) fn fill_shadow(&mut self, id: u32) {
        let root = &self.memory.roots[id as usize];
        let least = self.mesh.corner(root.spoke).map_or(0.0, |it| self.memory.corners[it].length);
        if root.is_filled || root.length > self.widened(least) {
            return;
        }
        let curl = root.curl;
        match self.open_shadow(id) {
            Some(first) if curl >= LONG_CURL => self.slide(first),
            Some(first) => self.offer(first),
            None => {}
        }
    }

    /// Offers a root's cones but for the one that goes straight on, which it returns.
    #[inline(always)]
    pub(super) fn open_shadow(&mut self, id: u32) -> Option<Cone<P>> {
        let root = &mut self.memory.roots[id as usize];
        root.is_filled = true;
        let Root { point, behind, radius, spoke, turn, .. } = *root;
        let first = self.find_shadow(behind, spoke, turn)?;
        let (mut next, mut onward) = (Some(first), None);
        while let Some(spoke) = next {
            let window = spoke.next();
            let (right, left) = (self.ray(window), self.ray(window.next()));
            let mut cone = Cone { root: id, window, right, left, radius };
            if spoke == first {
                let rim = if turn == Turn::Left { &mut cone.right } else { &mut cone.left };
                *rim = Ray { point: behind, is_onward: true, witness: NONE };
            }
            self.open(&cone, turn);
            if spoke != first {
                self.offer(cone);
            } else if P::side(behind, point, self.last_corner(spoke, turn)) != Side::On {
                // One with no width has only run along an edge.
                onward = Some(cone);
            }
            next = self.next_spoke(spoke, turn);
        }
        onward
    }
}
