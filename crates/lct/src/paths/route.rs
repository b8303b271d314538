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
//!
//! A climb costs far less than a splay, but leaves the tree as deep as it was. So climbs share an
//! allowance, and the one that would overdraw it exposes its ends first, and renews it.

use super::{DOWN, NONE, Paths, Summarize, UP};
use alloc::vec::Vec;
use core::hint::select_unpredictable;

/// The steps that may be climbed between two exposures. A constant keeps the amortized bound.
const ALLOWANCE: usize = 256;

/// A node of a path, and the subtree or edge that follows it on the way to the meeting.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Step {
    pub(crate) node: u32,
    pub(crate) slot: u32,
    /// The side of `node` that holds `slot`, and so the way in which `slot` is crossed.
    pub(crate) side: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Route {
    /// For each end, its steps, beginning with the one nearest the meeting.
    pub(crate) steps: [Vec<Step>; 2],
    pub(crate) meeting: u32,
    /// The lowest common ancestor.
    pub(crate) fork: u32,
    /// From each end to the top of the virtual tree, side by side.
    climbs: Vec<[u32; 2]>,
    /// How much of the allowance is used.
    climbed: usize,
}

impl<S, T> Paths<S, T>
where
    Self: Summarize,
{
    pub(crate) fn connected(&mut self, a: u32, b: u32) -> bool {
        self.climb::<false>([a, b]).is_some()
    }

    /// Fills `route` with the path between two nodes, and tells whether there is one.
    pub(crate) fn find_route(&mut self, a: u32, b: u32) -> bool {
        let Some([mut from_a, mut from_b]) = self.climb::<true>([a, b]) else { return false };
        while from_a.min(from_b) > 0
            && self.route.climbs[from_a - 1][0] == self.route.climbs[from_b - 1][1]
        {
            (from_a, from_b) = (from_a - 1, from_b - 1);
            self.push_down(self.route.climbs[from_a][0]);
        }
        self.route.meeting = self.route.climbs[from_a][0];
        self.route.fork = self.route.meeting;
        self.descend(0, from_a);
        self.descend(1, from_b);
        true
    }

    /// Fills `climbs`, and returns the length of each, if they reach the same top.
    #[inline]
    fn climb<const FOR_ROUTE: bool>(&mut self, ends: [u32; 2]) -> Option<[usize; 2]> {
        assert!(ends.iter().all(|&end| (end as usize) < self.len()), "the forest has no such node");
        let lengths = loop {
            if let Some(lengths) = self.climb_if_allowed::<FOR_ROUTE>(ends) {
                break lengths;
            }
            // That leaves both within a few steps of the top.
            ends.into_iter().for_each(|end| self.expose(end));
            self.route.climbed = 0;
        };
        let [a, b] = [0, 1].map(|end| self.route.climbs[lengths[end] - 1][end]);
        (a == b).then_some(lengths)
    }

    /// Both ends climb at once, so that their cache misses overlap. A route will need each node on
    /// the way and its children, and to read those now costs little more than the wait.
    #[inline]
    fn climb_if_allowed<const FOR_ROUTE: bool>(&mut self, mut at: [u32; 2]) -> Option<[usize; 2]> {
        let Route { climbs, climbed, .. } = &mut self.route;
        // A small forest has no use for room for the whole allowance.
        climbs.resize(ALLOWANCE.min(self.parents.len()), [NONE; 2]);
        let (mut lengths, mut read) = ([0; 2], 0);
        let nearest = |slot: u32| &self.nodes[(slot as usize).min(self.nodes.len() - 1)];
        for (rung, height) in climbs.iter_mut().zip(*climbed..ALLOWANCE) {
            *rung = at;
            #[cfg(test)]
            (self.work.visits += 1);
            if FOR_ROUTE {
                for x in at {
                    for child in nearest(x).child.map(nearest) {
                        // Its first and last fields, since it may lie across two cache lines.
                        read ^= child.child[UP] ^ u32::from(child.is_stale);
                    }
                }
            }
            lengths = [0, 1].map(|end| lengths[end] + usize::from(at[end] != NONE));
            at = at.map(|x| self.parents.get(x as usize).map_or(NONE, |&parent| parent));
            if at == [NONE; 2] {
                *climbed = height + 1;
                core::hint::black_box(read);
                return Some(lengths);
            }
        }
        None
    }

    /// Lists the steps to one end, whose climb has `length` nodes below the meeting.
    #[inline]
    fn descend(&mut self, end: usize, length: usize) {
        let climbs = core::mem::take(&mut self.route.climbs);
        let mut steps = core::mem::take(&mut self.route.steps[end]);
        steps.resize(length, Step::default());
        let below = |height: usize| climbs.get(height.wrapping_sub(1)).map_or(NONE, |it| it[end]);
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
        (self.route.climbs, self.route.steps[end], self.route.fork) = (climbs, steps, fork);
    }
}
