//! Where cones start: at the source, and in the shadow behind each corner.

use super::Search;
use crate::Scope;
use crate::edge::Edge;
use crate::memory::{Cone, Label, NONE, Ray, RayKind, Root, Task, Turn};
use crate::plane::{distance, is_between};
use cdt_core::predicates::{Side, side};
use cdt_core::{Location, Point};
use std::cmp::Reverse;

impl Search<'_> {
    pub(super) fn start(&mut self, location: Location, radius: f64) {
        let (mesh, targets, point) = (self.mesh, self.targets, self.source);
        let (legs, next, spoke, turn) = (NONE, NONE, Edge::default(), Turn::Left);
        self.memory.roots.push(Root {
            point,
            behind: point,
            length: 0.0,
            radius,
            legs,
            next,
            spoke,
            turn,
        });
        for edge in mesh.edges_at(location) {
            let windows = [edge.next(), edge.previous(), edge];
            let count = match location {
                Location::Vertex(_) => {
                    self.shorten(mesh.wedge(edge), 0.0);
                    targets
                        .at_wedges
                        .get(mesh.wedge(edge))
                        .for_each(|it| self.reach_target(it, 0, 0.0));
                    1
                }
                Location::Edge(_) => 2,
                _ => 3,
            };
            for &window in &windows[..count] {
                let (right, left) = (self.ray(window), self.ray(window.next()));
                let cone = Cone { root: 0, window, right, left, radius };
                self.open(&cone);
                self.offer(cone);
            }
        }
    }

    /// Reaches what a cone has before its first window.
    fn open(&mut self, cone: &Cone) {
        self.look_for_targets(cone, cone.window.face());
        for (edge, ray) in [(cone.window, cone.right), (cone.window.next(), cone.left)] {
            if ray.kind != RayKind::Onward {
                self.reach_wedge(cone, edge, ray);
            }
        }
    }

    #[inline]
    fn shorten(&mut self, wedge: usize, length: f64) {
        let Label { length: least, head } = self.memory.wedges[wedge];
        self.memory.reached_wedges.extend(least.is_infinite().then_some(wedge as u32));
        // Roots that have clearly lost leave the list.
        let head = if self.widened(length) < least { NONE } else { head };
        self.memory.wedges[wedge] = Label { length: least.min(length), head };
    }

    /// A cone has come to the start of `spoke`, through that edge's triangle.
    #[inline(always)]
    pub(super) fn reach_wedge(&mut self, cone: &Cone, spoke: Edge, ray: Ray) {
        let (targets, wedge) = (self.targets, self.mesh.wedge(spoke));
        let is_corner = self.mesh.is_corner(wedge);
        if (is_corner || ray.kind == RayKind::Target)
            && let Some(length) = self.extend(cone, ray.point)
        {
            if ray.kind == RayKind::Target {
                targets
                    .at_wedges
                    .get(wedge)
                    .for_each(|it| self.reach_target(it, cone.root, length));
            }
            if is_corner && length <= self.widened(self.memory.wedges[wedge].length) {
                self.reach_corner(cone, spoke, length);
            }
        }
    }

    fn reach_corner(&mut self, cone: &Cone, spoke: Edge, length: f64) {
        let (wedge, point) = (self.mesh.wedge(spoke), self.mesh.start(spoke));
        let behind = self.memory.roots[cone.root as usize].point;
        self.shorten(wedge, length);
        let radius = match self.scope {
            Scope::Gabriel => cone.radius.min(self.radius_past(wedge, length, length)),
            _ => cone.radius,
        };
        let rank = length + self.focus.map_or(0.0, |focus| distance(point, focus));
        if rank > self.limit || length > radius {
            return;
        }
        for turn in [Turn::Left, Turn::Right] {
            if let Some(spoke) = self.find_shadow(behind, spoke, turn) {
                let root =
                    Root { point, behind, length, radius, legs: NONE, next: NONE, spoke, turn };
                self.add_root(root, cone.root, rank);
            }
        }
    }

    /// Joins it to one with the same shadow if there is one, or ties would multiply at each corner.
    fn add_root(&mut self, root: Root, from: u32, rank: f64) {
        let (wedge, rounding) =
            (self.mesh.wedge(root.spoke), self.mesh.margin(root.length) / 1024.0);
        let memory = &mut self.memory;
        let mut other = memory.wedges[wedge].head;
        while let Some(&Root { behind, length, legs, next, turn, .. }) =
            memory.roots.get(other as usize)
        {
            if turn == root.turn
                && length <= root.length + rounding
                && side(behind, root.point, root.behind) == Side::On
                && !is_between(behind, root.point, root.behind)
            {
                memory.roots[other as usize].legs = memory.add_leg(legs, from, root.length);
                return;
            }
            other = next;
        }
        let (id, legs) = (memory.roots.len() as u32, memory.add_leg(NONE, from, root.length));
        let next = std::mem::replace(&mut memory.wedges[wedge].head, id);
        memory.roots.push(Root { legs, next, ..root });
        memory.queue.push((Reverse(rank.to_bits()), Task::Root(id)));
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
    fn last_corner(&self, spoke: Edge, turn: Turn) -> Point {
        self.mesh.start(if turn == Turn::Left { spoke.previous() } else { spoke.next() })
    }

    /// Goes round a corner from the triangle that a leg comes through, to the one straight ahead.
    #[inline(always)]
    fn find_shadow(&self, behind: Point, mut spoke: Edge, turn: Turn) -> Option<Edge> {
        let point = self.mesh.start(spoke);
        loop {
            let last = self.last_corner(spoke, turn);
            match (side(behind, point, last), turn) {
                (Side::Left, Turn::Left) | (Side::Right, Turn::Right) => return Some(spoke),
                (Side::On, _) if is_between(behind, point, last) => return Some(spoke),
                _ => spoke = self.next_spoke(spoke, turn)?,
            }
        }
    }

    pub(super) fn fill_shadow(&mut self, id: u32) {
        let Root { point, behind, length, radius, spoke: first, turn, .. } =
            self.memory.roots[id as usize];
        if length > self.widened(self.memory.wedges[self.mesh.wedge(first)].length) {
            return;
        }
        let mut next = Some(first);
        while let Some(spoke) = next {
            let window = spoke.next();
            let (right, left) = (self.ray(window), self.ray(window.next()));
            let mut cone = Cone { root: id, window, right, left, radius };
            if spoke == first {
                let rim = if turn == Turn::Left { &mut cone.right } else { &mut cone.left };
                *rim = Ray { point: behind, kind: RayKind::Onward };
            }
            self.open(&cone);
            // One with no width has only run along an edge.
            if spoke != first || side(behind, point, self.last_corner(spoke, turn)) != Side::On {
                self.offer(cone);
            }
            next = self.next_spoke(spoke, turn);
        }
    }
}
