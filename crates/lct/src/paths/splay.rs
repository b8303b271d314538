//! Splaying, and the changes that are put off until a node is visited.

use super::store::{DOWN, EDGE, Paths, Summarize, UP};
use core::hint::select_unpredictable;

impl<S, T> Paths<S, T>
where
    Self: Summarize,
{
    /// Mirrors the subtree in `slot`: its top now, the rest when it is next visited.
    #[inline]
    pub(super) fn reverse(&mut self, slot: u32) {
        if let Some(node) = self.nodes.get_mut(slot as usize) {
            node.child.swap(UP, DOWN);
            node.is_reversed ^= true;
            self.mirror(slot);
        }
    }

    /// Hands to the children of `x` what has been put off.
    #[inline(always)]
    pub(crate) fn push_down(&mut self, x: u32) {
        let node = self.node(x);
        if node.is_reversed {
            node.is_reversed = false;
            node.child.into_iter().for_each(|slot| self.reverse(slot));
        }
        self.push_update(x);
        #[cfg(test)]
        (self.work.visits += 1);
    }

    /// The parent of `x` within its splay tree.
    #[inline]
    pub(super) fn splay_parent(&self, x: u32) -> Option<u32> {
        let parent = self.parents[x as usize];
        let child = self.nodes.get(parent as usize)?.child;
        ((child[UP] == x) | (child[DOWN] == x)).then_some(parent)
    }

    /// Lifts `x` above `parent`. The caller links `x` to what is above.
    ///
    /// ```text
    ///       parent            x
    ///       /    \          /   \
    ///      x      C   =>   A   parent
    ///     / \                  /    \
    ///    A  inner           inner    C
    /// ```
    #[inline(always)]
    fn rotate(&mut self, x: u32, parent: u32, side: usize) {
        debug_assert_eq!(self.child(parent, side) & EDGE, 0, "a node hangs on that side");
        debug_assert!(!self.node(parent).is_reversed, "reversals have been pushed down");
        let inner = core::mem::replace(&mut self.node(x).child[1 - side], parent);
        // An edge has no parent to set. Writing to `parent`, which is set next, saves a branch.
        self.parents[select_unpredictable(inner & EDGE == 0, inner, parent) as usize] = parent;
        self.parents[parent as usize] = x;
        let node = self.node(parent);
        (node.child[side], node.is_stale) = (inner, true);
        #[cfg(test)]
        (self.work.rotations += 1);
    }

    /// Brings `x` to the top of its splay tree, and marks it stale so that it may be changed.
    #[inline]
    pub(crate) fn splay(&mut self, x: u32) {
        while let Some(parent) = self.splay_parent(x) {
            let grandparent = self.splay_parent(parent);
            let top = grandparent.unwrap_or(parent);
            let above = self.parents[top as usize];
            [top, parent, x].into_iter().for_each(|node| self.push_down(node));
            let side = usize::from(self.child(parent, DOWN) == x);
            if grandparent.is_none() {
                self.rotate(x, parent, side);
            } else {
                // In a straight line the parent rises first; round a corner, `x` rises twice.
                let upper = usize::from(self.child(top, DOWN) == parent);
                let [first, second] =
                    select_unpredictable(upper == side, [parent, top], [x, parent]);
                self.rotate(first, second, side);
                self.rotate(x, parent ^ top ^ second, upper);
            }
            self.parents[x as usize] = above;
            if let Some(node) = self.nodes.get_mut(above as usize) {
                node.child = node.child.map(|child| if child == top { x } else { child });
            }
            // Its summary is of its old subtree, so no update from above may be applied to it.
            self.node(x).is_stale = true;
        }
        self.push_down(x);
        self.node(x).is_stale = true;
    }

    /// Splays and returns the last node towards `side` in the subtree of `x`.
    pub(super) fn splay_end(&mut self, mut x: u32, side: usize) -> u32 {
        loop {
            self.push_down(x);
            let next = self.child(x, side);
            if next & EDGE != 0 {
                self.splay(x);
                return x;
            }
            x = next;
        }
    }
}
