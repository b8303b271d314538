//! The path between two nodes, found with no rotation when the way up from both is short.
//!
//! Climb the virtual tree from both ends to where they meet. In each splay tree, the path leaves
//! the node where the climb came in, and heads one way: up, or in the last tree, for the meeting.
//! It takes the nodes of the climb that lie that way, each with its whole subtree on that side.
//!
//! ```text
//!            meeting             from `a`, in order:
//!            /     \
//!           p      ...             a, A,  p, P,  meeting
//!          / \
//!         q   P                  `q` lies behind `a`, and is left out
//!        / \
//!     ...   a
//!          / \
//!       ...   A
//! ```

use super::store::{DOWN, EDGE, FoundEdge, NONE, Paths, Step, Summarize, UP, edge_in};
use alloc::vec::Vec;
use core::hint::select_unpredictable;

impl<S, T> Paths<S, T>
where
    Self: Summarize,
{
    /// Fills `route` with the path between two nodes, and tells whether there is one.
    pub(crate) fn find_route(&mut self, a: u32, b: u32) -> bool {
        let Some([mut from_a, mut from_b]) = self.climb::<true>([a, b]) else { return false };
        while from_a.min(from_b) > 0
            && self.climbs.rungs[from_a - 1][0] == self.climbs.rungs[from_b - 1][1]
        {
            (from_a, from_b) = (from_a - 1, from_b - 1);
            self.push_down(self.climbs.rungs[from_a][0]);
        }
        self.route.meeting = self.climbs.rungs[from_a][0];
        self.route.fork = self.route.meeting;
        self.descend(0, from_a);
        self.descend(1, from_b);
        true
    }

    /// Makes the first end's steps go from `x` down to the bottom of its path, and the second's none.
    pub(crate) fn find_route_down(&mut self, x: u32) {
        self.reach(x);
        self.route.steps.iter_mut().for_each(Vec::clear);
        let (mut at, mut is_on_route) = (x, true);
        loop {
            let step = Step { node: at, slot: self.child(at, DOWN), side: DOWN };
            self.route.steps[0].extend(is_on_route.then_some(step));
            let Some(parent) = self.splay_parent(at) else { break };
            (at, is_on_route) = (parent, self.child(parent, UP) == at);
        }
    }

    /// The edge between two nodes, if there is one. Both are then reached.
    pub(crate) fn find_edge(&mut self, a: u32, b: u32) -> Option<FoundEdge> {
        self.find_route(a, b).then_some(())?;
        let (([step], []) | ([], [step])) = (&self.route.steps[0][..], &self.route.steps[1][..])
        else {
            return None;
        };
        let child = if self.route.fork == a { b } else { a };
        (step.slot & EDGE != 0).then_some(FoundEdge {
            number: edge_in(step.slot),
            child,
            holder: step.node,
        })
    }

    /// Lists the steps to one end, whose climb has `length` nodes below the meeting.
    #[inline]
    fn descend(&mut self, end: usize, length: usize) {
        let rungs = core::mem::take(&mut self.climbs.rungs);
        let mut steps = core::mem::take(&mut self.route.steps[end]);
        steps.resize(length, Step::default());
        let below = |height: usize| rungs.get(height.wrapping_sub(1)).map_or(NONE, |it| it[end]);
        // An end that lies above the meeting heads down to it, from the fork.
        let mut side = usize::from(self.child(self.route.meeting, UP) == below(length));
        let (mut fork, mut count, mut node) = (self.route.fork, 0, below(length));
        for height in (0..length).rev() {
            self.push_down(node);
            let (child, next) = (self.nodes[node as usize].child, below(height));
            // No branch could predict which nodes count, so each is written, and kept or not.
            let slot = select_unpredictable(side == UP, child[UP], child[DOWN]);
            steps[count] = Step { node, slot, side };
            count += usize::from(slot != next);
            let is_entry = (child[UP] != next) & (child[DOWN] != next);
            fork = select_unpredictable(is_entry & (side == DOWN), node, fork);
            (side, node) = (select_unpredictable(is_entry, UP, side), next);
        }
        steps.truncate(count);
        (self.climbs.rungs, self.route.steps[end], self.route.fork) = (rungs, steps, fork);
    }
}
