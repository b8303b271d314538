//! What is known of each splay subtree, and how it is brought up to date.
//!
//! A rotation only marks its nodes stale. A query recomputes the stale nodes that it needs, and the
//! rotations have paid for that. Most are rotated again first, and never recomputed at all.

use super::store::{Paths, Summarize, node_or_last};
use core::hint::select_unpredictable;

impl<S, T> Paths<S, T>
where
    Self: Summarize,
{
    /// Brings the summary in a slot up to date.
    pub(crate) fn refresh(&mut self, slot: u32) {
        self.list_if_stale(slot);
        self.refresh_listed();
    }

    /// Brings up to date the summaries of all the route's slots.
    pub(crate) fn refresh_route(&mut self) {
        for end in 0..2 {
            for position in 0..self.route.steps[end].len() {
                self.list_if_stale(self.route.steps[end][position].slot);
            }
        }
        self.refresh_listed();
    }

    /// Whether a slot holds a stale node.
    #[inline]
    fn is_stale(&self, slot: u32) -> bool {
        node_or_last(&self.nodes, slot).is_stale & ((slot as usize) < self.len())
    }

    #[inline]
    fn list_if_stale(&mut self, slot: u32) {
        let length = self.stale.len() + usize::from(self.is_stale(slot));
        self.stale.push(slot);
        self.stale.truncate(length);
    }

    fn refresh_listed(&mut self) {
        // All are listed from the top down first, so that the cache misses overlap.
        let (mut stale, mut next) = (core::mem::take(&mut self.stale), 0);
        while let Some(&at) = stale.get(next) {
            self.push_down(at);
            let [up, down] = self.node(at).child;
            let [is_up, is_down] = [self.is_stale(up), self.is_stale(down)];
            let length = stale.len() + usize::from(is_up) + usize::from(is_down);
            stale.extend_from_slice(&[select_unpredictable(is_up, up, down), down]);
            stale.truncate(length);
            next += 1;
        }
        while let Some(at) = stale.pop() {
            self.recompute(at);
            self.node(at).is_stale = false;
        }
        // One long list must not keep its room for ever.
        stale.shrink_to(4096);
        self.stale = stale;
    }

    #[inline]
    pub(super) fn rehang(&mut self, x: u32, gained: u32, lost: u32) {
        if self.sums_hanging_paths() {
            self.list_if_stale(gained);
            self.refresh(lost);
            self.exchange_hanging(x, gained, lost);
            self.node(x).is_stale = true;
        }
    }
}
