//! The values of a `DynamicForest`, and their fold over each splay subtree.

use super::{hanging::Hanging, place::Place};
use crate::edge_table::EdgeTable;
use crate::paths::{DOWN, EMPTY, Paths, Step, Summarize, UP, edge_in};
use crate::{Monoid, Update};
use alloc::vec::Vec;
use core::marker::PhantomData;

/// What is known of a node and its splay subtree.
#[derive(Clone)]
pub(super) struct Summary<V, U> {
    /// The identity, where the edges hold the values.
    pub(super) own: V,
    /// The fold from the upper end to the lower.
    downwards: V,
    nodes: u32,
    /// How many values are in the fold.
    values: u32,
    /// An update that is in this summary, but has yet to reach the children.
    pending: Option<U>,
}

pub(super) struct Tables<P, M: Monoid> {
    /// For each node, the fold from the lower end to the upper. Empty if the monoid commutes.
    upwards: Vec<M::Value>,
    /// Empty where the nodes hold the values.
    pub(super) edges: EdgeTable<M::Value>,
    pub(super) hanging: Option<Hanging<M::Value>>,
    place: PhantomData<P>,
}

// A derive would ask the same of `M`, of which no value is held.
impl<P, M: Monoid> Clone for Tables<P, M> {
    fn clone(&self) -> Self {
        Self {
            upwards: self.upwards.clone(),
            edges: self.edges.clone(),
            hanging: self.hanging.clone(),
            place: PhantomData,
        }
    }
}

pub(super) type Folds<P, M, U> = Paths<Summary<<M as Monoid>::Value, U>, Tables<P, M>>;

impl<P: Place, M: Monoid, U: Update<M>> Folds<P, M, U> {
    pub(super) fn with_capacity(nodes: usize) -> Self {
        let tables = Tables {
            upwards: Vec::with_capacity(if M::IS_COMMUTATIVE { 0 } else { nodes }),
            edges: EdgeTable::with_capacity(if P::IS_EDGES { nodes } else { 0 }),
            hanging: None,
            place: PhantomData,
        };
        Self::new(tables, nodes)
    }

    pub(super) fn add_node(&mut self, own: M::Value) -> u32 {
        let downwards = M::identity();
        let node = self.push(Summary { own, downwards, nodes: 1, values: 0, pending: None });
        self.tables.upwards.extend((!M::IS_COMMUTATIVE).then(M::identity));
        if P::IS_EDGES {
            self.tables.edges.add_node();
        }
        if let Some(hanging) = &mut self.tables.hanging {
            hanging.add_node(M::identity());
        }
        node
    }

    #[inline]
    fn summary_in(&self, slot: u32) -> Option<&Summary<M::Value, U>> {
        self.nodes.get(slot as usize).map(|node| &node.summary)
    }

    /// The number of nodes in a slot that is up to date.
    #[inline]
    pub(super) fn nodes_in(&self, slot: u32) -> usize {
        self.summary_in(slot).map_or(0, |summary| summary.nodes as usize)
    }

    #[inline]
    fn values_in(&self, slot: u32) -> u32 {
        let in_leaf = u32::from(P::IS_EDGES && slot != EMPTY);
        self.summary_in(slot).map_or(in_leaf, |summary| summary.values)
    }

    /// The fold of a slot that is up to date, crossed towards `side`, unless it holds no value.
    #[inline]
    pub(super) fn fold_in(&self, slot: u32, side: usize) -> Option<&M::Value> {
        let of_node = if M::IS_COMMUTATIVE || side == DOWN {
            self.summary_in(slot).map(|summary| &summary.downwards)
        } else {
            self.tables.upwards.get(slot as usize)
        };
        if P::IS_EDGES { of_node.or_else(|| self.tables.edges.get(edge_in(slot))) } else { of_node }
    }

    #[inline]
    pub(super) fn value_of(&self, node: u32) -> Option<&M::Value> {
        (!P::IS_EDGES).then(|| &self.nodes[node as usize].summary.own)
    }

    #[inline]
    pub(super) fn extend(fold: M::Value, next: Option<&M::Value>) -> M::Value {
        if let Some(next) = next { M::combine(&fold, next) } else { fold }
    }

    /// The fold of the subtree of `x`, from its children's, crossed towards `side`.
    #[inline]
    fn across(&self, x: u32, children: [u32; 2], side: usize) -> M::Value {
        let first = self.fold_in(children[1 - side], side).cloned().unwrap_or_else(M::identity);
        Self::extend(Self::extend(first, self.value_of(x)), self.fold_in(children[side], side))
    }

    /// The fold of the route, once it is refreshed.
    pub(super) fn fold_route(&self) -> M::Value {
        let route = &self.route;
        let mut fold = M::identity();
        for &Step { node, slot, side } in route.steps[0].iter().rev() {
            fold = Self::extend(Self::extend(fold, self.value_of(node)), self.fold_in(slot, side));
        }
        fold = Self::extend(fold, self.value_of(route.meeting));
        for &Step { node, slot, side } in &route.steps[1] {
            fold = Self::extend(fold, self.fold_in(slot, 1 - side));
            fold = Self::extend(fold, self.value_of(node));
        }
        fold
    }

    /// Tells the summaries that a value on `x`, or in one of its slots, has been replaced.
    pub(super) fn report_change(&mut self, x: u32, new: &M::Value, old: &M::Value) {
        self.mark_changed(x, |tables, above| {
            tables.hanging.iter_mut().for_each(|hanging| hanging.exchange::<M>(above, new, old));
        });
    }

    /// Updates the node's own value, if it has one.
    #[inline]
    pub(super) fn update_node(&mut self, x: u32, update: &U) {
        if !P::IS_EDGES {
            let own = &mut self.nodes[x as usize].summary.own;
            *own = update.apply(own, 1);
        }
    }

    /// Updates every value in a slot: its top now, the rest when it is next visited.
    pub(super) fn update_slot(&mut self, slot: u32, update: &U) {
        let Some(is_stale) = self.nodes.get(slot as usize).map(|node| node.is_stale) else {
            if let Some(value) = self.tables.edges.get_mut(edge_in(slot)) {
                *value = update.apply(value, 1);
            }
            return;
        };
        self.update_node(slot, update);
        let summary = &mut self.nodes[slot as usize].summary;
        let earlier = summary.pending.take();
        summary.pending = Some(earlier.map_or_else(|| update.clone(), |it| it.then(update)));
        // A stale fold may be of values that the update is not meant for, and could overflow.
        if !is_stale && summary.values > 0 {
            let upwards = self.tables.upwards.get_mut(slot as usize);
            for fold in [&mut summary.downwards].into_iter().chain(upwards) {
                *fold = update.apply(fold, summary.values as usize);
            }
        }
    }
}

impl<P: Place, M: Monoid, U: Update<M>> Summarize for Folds<P, M, U> {
    #[inline]
    fn mirror(&mut self, x: u32) {
        if !M::IS_COMMUTATIVE {
            let x = x as usize;
            core::mem::swap(&mut self.nodes[x].summary.downwards, &mut self.tables.upwards[x]);
        }
    }

    #[inline]
    fn recompute(&mut self, x: u32) {
        let children @ [up, down] = self.nodes[x as usize].child;
        let nodes = (self.nodes_in(up) + 1 + self.nodes_in(down)) as u32;
        let values = self.values_in(up) + u32::from(!P::IS_EDGES) + self.values_in(down);
        let downwards = self.across(x, children, DOWN);
        let summary = &mut self.nodes[x as usize].summary;
        (summary.downwards, summary.nodes, summary.values) = (downwards, nodes, values);
        if !M::IS_COMMUTATIVE {
            self.tables.upwards[x as usize] = self.across(x, children, UP);
        }
        if let Some(hanging) = &mut self.tables.hanging {
            hanging.recompute::<M>(x, children);
        }
    }

    #[inline]
    fn push_update(&mut self, x: u32) {
        if let Some(update) = self.nodes[x as usize].summary.pending.take() {
            for slot in self.nodes[x as usize].child {
                self.update_slot(slot, &update);
            }
        }
    }

    #[inline]
    fn sums_hanging_paths(&self) -> bool {
        self.tables.hanging.is_some()
    }

    fn exchange_hanging(&mut self, x: u32, gained: u32, lost: u32) {
        let [gained, lost] = [gained, lost].map(|slot| self.total(slot));
        if let Some(hanging) = &mut self.tables.hanging {
            hanging.exchange::<M>(x, &gained, &lost);
        }
    }
}
