//! The total of the paths that hang from each node, which sums of subtrees need.

use crate::Monoid;
use alloc::vec::Vec;

/// The totals of hanging paths. They are apart from the folds, since a path's update passes them by.
#[derive(Clone)]
pub(super) struct Hanging<V> {
    pub(super) sums: Vec<Sums<V>>,
    /// `Group::subtract`, for code that knows only of a monoid.
    pub(super) subtract: fn(&V, &V) -> V,
}

#[derive(Clone)]
pub(super) struct Sums<V> {
    pub(super) from_node: V,
    pub(super) from_splay_subtree: V,
}

impl<V: Clone> Sums<V> {
    pub(super) fn new(identity: V) -> Self {
        Self { from_node: identity.clone(), from_splay_subtree: identity }
    }
}

impl<V: Clone> Hanging<V> {
    pub(super) fn add_node(&mut self, identity: V) {
        self.sums.push(Sums::new(identity));
    }

    pub(super) fn recompute<M: Monoid<Value = V>>(&mut self, x: u32, children: [u32; 2]) {
        let children = children.iter().filter_map(|&slot| self.sums.get(slot as usize));
        let own = self.sums[x as usize].from_node.clone();
        self.sums[x as usize].from_splay_subtree =
            children.fold(own, |sum, child| M::combine(&sum, &child.from_splay_subtree));
    }

    pub(super) fn exchange<M: Monoid<Value = V>>(&mut self, x: u32, gained: &V, lost: &V) {
        let sum = &mut self.sums[x as usize].from_node;
        *sum = M::combine(&(self.subtract)(sum, lost), gained);
    }
}
