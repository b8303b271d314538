//! Reaching a node with no rotation, by climbing from it to the top of its virtual tree.
//!
//! A climb costs far less than a splay, but leaves the tree as deep as it was. So climbs share an
//! allowance, and the one that would overdraw it exposes its ends first, and renews it.

use super::store::{Climbs, NONE, Paths, Summarize, UP, node_or_last};

/// The steps that may be climbed between two exposures. A constant keeps the amortized bound.
const ALLOWANCE: usize = 512;

impl<S, T> Paths<S, T>
where
    Self: Summarize,
{
    pub(crate) fn connected(&mut self, a: u32, b: u32) -> bool {
        self.climb::<false>([a, b]).is_some()
    }

    /// Pushes down to `x` all that was put off above it.
    pub(crate) fn reach(&mut self, x: u32) {
        let [length, _] = self.climb::<false>([x, x]).expect("a node is in its own tree");
        (0..length).rev().for_each(|height| self.push_down(self.climbs.rungs[height][0]));
    }

    /// Marks stale every summary that includes `x`, which has been reached. Calls `hanging_from`
    /// for each node from which a path on the way hangs.
    pub(crate) fn mark_changed(&mut self, mut x: u32, mut hanging_from: impl FnMut(&mut T, u32)) {
        while x != NONE {
            self.node(x).is_stale = true;
            let parent = self.parents[x as usize];
            if self.sums_hanging_paths() && parent != NONE && self.splay_parent(x).is_none() {
                hanging_from(&mut self.tables, parent);
            }
            x = parent;
        }
    }

    /// The top of the virtual tree of a node that has been reached.
    pub(crate) fn top(&self, mut x: u32) -> u32 {
        while !self.is_on_top(x) {
            x = self.parents[x as usize];
        }
        x
    }

    /// Fills `rungs`, and returns the length of each climb, if they reach the same top.
    #[inline]
    pub(super) fn climb<const FOR_ROUTE: bool>(&mut self, ends: [u32; 2]) -> Option<[usize; 2]> {
        assert!(ends.iter().all(|&end| (end as usize) < self.len()), "the forest has no such node");
        let lengths = loop {
            if let Some(lengths) = self.climb_if_allowed::<FOR_ROUTE>(ends) {
                break lengths;
            }
            // That leaves both within a few steps of the top.
            ends.into_iter().for_each(|end| self.expose(end));
            self.climbs.climbed = 0;
        };
        let [a, b] = [0, 1].map(|end| self.climbs.rungs[lengths[end] - 1][end]);
        (a == b).then_some(lengths)
    }

    /// Both ends climb at once, so that their cache misses overlap. A route will need each node on
    /// the way and its children, and to read those now costs little more than the wait.
    #[inline]
    fn climb_if_allowed<const FOR_ROUTE: bool>(&mut self, mut at: [u32; 2]) -> Option<[usize; 2]> {
        let Climbs { rungs, climbed } = &mut self.climbs;
        // A small forest has no use for room for the whole allowance.
        rungs.resize(ALLOWANCE.min(self.parents.len()), [NONE; 2]);
        let (mut lengths, mut read) = ([0; 2], 0);
        let nearest = |slot| node_or_last(&self.nodes, slot);
        for (rung, height) in rungs.iter_mut().zip(*climbed..ALLOWANCE) {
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
}
