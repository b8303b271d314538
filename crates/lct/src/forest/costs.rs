//! The edges of a `Forest`, and the heaviest in each splay subtree.

use super::edge::Edge;
use crate::NodeId;
use crate::edge_table::EdgeTable;
use crate::paths::{DOWN, NONE, Paths, Summarize, UP, edge_in, node_or_last};
use core::cmp::Ordering;
use core::hint::select_unpredictable;
use core::num::NonZeroU32;

/// The heaviest edge below, with ties broken towards `UP` and towards `DOWN`. A cost need not be
/// `Clone`, so these are numbers of edges.
type Heaviest = [u32; 2];

/// An edge's ends are each plus 1, so that a free entry takes no more room.
pub(super) type Costs<C> = Paths<Heaviest, EdgeTable<([NonZeroU32; 2], C)>>;

impl<C> Costs<C> {
    pub(super) fn add_node(&mut self) -> NodeId {
        let node = self.push([NONE; 2]);
        self.tables.add_node();
        NodeId(node)
    }

    pub(super) fn add_edge(&mut self, ends: [NodeId; 2], cost: C) -> u32 {
        self.tables.insert(ends[0].0, (ends.map(|end| NonZeroU32::MIN.saturating_add(end.0)), cost))
    }

    pub(super) fn replace_cost(&mut self, edge: u32, cost: C) -> C {
        let entry = self.tables.get_mut(edge).expect("a path holds only edges in use");
        core::mem::replace(&mut entry.1, cost)
    }

    /// An edge, unless it is `NONE`.
    #[inline]
    pub(super) fn edge(&self, edge: u32) -> Option<Edge<'_, C>> {
        let (ends, cost) = self.tables.get(edge)?;
        Some(Edge { ends: ends.map(|end| NodeId(end.get() - 1)), cost })
    }

    #[inline]
    fn cost(&self, edge: u32) -> Option<&C> {
        self.tables.get(edge).map(|(_, cost)| cost)
    }

    /// The heaviest edge in a slot that is up to date, by the side that ties are broken towards.
    #[inline]
    pub(super) fn heaviest_in(&self, slot: u32) -> Heaviest {
        let of_node = node_or_last(&self.nodes, slot).summary;
        select_unpredictable((slot as usize) < self.len(), of_node, [edge_in(slot); 2])
    }
}

impl<C: PartialOrd> Costs<C> {
    /// The heaviest edge of the route, once it is refreshed; of equals, the first.
    pub(super) fn heaviest_on_route(&self) -> u32 {
        let [first, second] = &self.route.steps;
        let inwards = first.iter().rev().map(|step| self.heaviest_in(step.slot)[1 - step.side]);
        let outwards = second.iter().map(|step| self.heaviest_in(step.slot)[step.side]);
        let heavier = |best: (u32, _), edge| {
            let cost = self.cost(edge);
            select_unpredictable(best.1 < cost, (edge, cost), best)
        };
        inwards.chain(outwards).fold((NONE, None), heavier).0
    }
}

impl<C: PartialOrd> Summarize for Costs<C> {
    #[inline]
    fn mirror(&mut self, x: u32) {
        self.nodes[x as usize].summary.swap(UP, DOWN);
    }

    #[inline]
    fn recompute(&mut self, x: u32) {
        let [up, down] = self.nodes[x as usize].child.map(|slot| self.heaviest_in(slot));
        let order = self.cost(up[UP]).partial_cmp(&self.cost(down[UP]));
        self.nodes[x as usize].summary = [
            select_unpredictable(order == Some(Ordering::Less), down[UP], up[UP]),
            select_unpredictable(order == Some(Ordering::Greater), up[DOWN], down[DOWN]),
        ];
    }
}
