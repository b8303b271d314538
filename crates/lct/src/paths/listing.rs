//! Passes over the whole forest, in linear time.

use super::store::{DOWN, EDGE, EMPTY, NONE, Paths, Summarize, UP, edge_in};
use alloc::vec;
use alloc::vec::Vec;

impl<S, T> Paths<S, T>
where
    Self: Summarize,
{
    /// The nodes, each after all its children in the virtual tree.
    ///
    /// # Errors
    /// The least node on a cycle, which only `hang` can make, and its parent.
    pub(crate) fn bottom_up(&self) -> Result<Vec<u32>, [u32; 2]> {
        let mut waiting = vec![0u32; self.len()];
        for &parent in self.parents.iter().filter(|&&parent| parent != NONE) {
            waiting[parent as usize] += 1;
        }
        let nodes = 0..self.len() as u32;
        let mut order: Vec<_> = nodes.clone().filter(|&x| waiting[x as usize] == 0).collect();
        let mut next = 0;
        while let Some(&x) = order.get(next) {
            let parent = self.parents[x as usize];
            if let Some(count) = waiting.get_mut(parent as usize) {
                *count -= 1;
                order.extend((*count == 0).then_some(parent));
            }
            next += 1;
        }
        let on_cycle = nodes.into_iter().find(|&x| waiting[x as usize] > 0);
        on_cycle.map_or(Ok(order), |x| Err([x, self.parents[x as usize]]))
    }

    /// Pushes down all that was put off, and returns the nodes in the order of `bottom_up`.
    pub(crate) fn push_all_down(&mut self) -> Vec<u32> {
        let order = self.bottom_up().expect("a forest has no cycle");
        order.iter().rev().for_each(|&x| self.push_down(x));
        order
    }

    /// For each node, its parent and the edge to it, unless it is a root.
    pub(crate) fn edges(&mut self) -> Vec<Option<(u32, u32)>> {
        let mut edges = vec![None; self.len()];
        // The nodes of the path just above and just below each splay subtree.
        let mut bounds: Vec<_> = self.parents.iter().map(|&parent| [parent, NONE]).collect();
        for x in self.push_all_down().into_iter().rev() {
            let [above, below] = bounds[x as usize];
            for (side, [upper, lower]) in [(UP, [above, x]), (DOWN, [x, below])] {
                match self.child(x, side) {
                    EMPTY => {}
                    slot if slot & EDGE == 0 => bounds[slot as usize] = [upper, lower],
                    slot => edges[lower as usize] = Some((upper, edge_in(slot))),
                }
            }
        }
        edges
    }

    /// Tells the summaries of every hanging path, when they have just begun to sum them.
    pub(crate) fn report_hanging_paths(&mut self) {
        for x in self.push_all_down() {
            self.node(x).is_stale = true;
            self.refresh(x);
            if self.splay_parent(x).is_none() && !self.is_on_top(x) {
                self.rehang(self.parents[x as usize], x, EMPTY);
            }
        }
    }
}
