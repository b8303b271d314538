//! Lets a path skip the edges whose thresholds it need not lower.
//!
//! Each node of the forest has a *stretch* of edges, from itself towards its root, and a *ceiling*:
//! the highest threshold in that stretch. The path that gives an edge its critical β is in every lune
//! on its way at that β (fact 3 of `docs/paper.md`). So a path whose apex is outside a node's lune
//! even at the ceiling is not needed in the stretch.
//!
//! ```text
//!    ○ ──> ○ ──> ○ ──> ○ ──> ○ ──> ○ ──> root      A stretch is one edge, or one edge and the next
//!    │     ╰─────────────────╯                     two stretches if those are equally long. Then any
//!    │                       ╰─────────────────╮   ancestor is O(log n) skips and steps away.
//!    ╰─────────────────────────────────────────┴
//! ```

use crate::Forest;
use cdt_core::{HalfEdgeId, Mesh};

pub(crate) struct Ceilings {
    /// The position in `nodes`, by half-edge.
    positions: Vec<u32>,
    /// Parents come before their children. The first stands for what lies beyond every root.
    nodes: Vec<Node>,
}

#[derive(Clone, Copy, Default)]
struct Node {
    edge: Option<HalfEdgeId>,
    parent: u32,
    /// The first node after its stretch.
    after: u32,
    /// The number of edges in its stretch.
    length: u32,
    ceiling: f64,
}

impl Ceilings {
    /// The ceilings mean nothing until the first [`update`](Self::update).
    pub(crate) fn new(mesh: &Mesh, forest: &Forest) -> Self {
        let (mut positions, mut nodes) = (vec![0; mesh.half_edge_slots()], vec![Node::default()]);
        let mut climb = Vec::new();
        for start in forest.nodes() {
            let ancestors = std::iter::successors(Some(start), |&edge| forest.parent(edge));
            climb.extend(ancestors.take_while(|edge| positions[edge.slot()] == 0));
            while let Some(edge) = climb.pop() {
                let parent = forest.parent(edge).map_or(0, |parent| positions[parent.slot()]);
                let first = nodes[parent as usize];
                let second = nodes[first.after as usize];
                let (after, length) = match first.length == second.length {
                    true => (second.after, 1 + 2 * first.length),
                    false => (parent, 1),
                };
                positions[edge.slot()] = nodes.len() as u32;
                nodes.push(Node { edge: Some(edge), parent, after, length, ceiling: 2.0 });
            }
        }
        Self { positions, nodes }
    }

    /// Takes the ceilings from the thresholds. As those only fall, a stale ceiling is still safe.
    pub(crate) fn update(&mut self, threshold: impl Fn(HalfEdgeId) -> f64) {
        for position in 1..self.nodes.len() {
            let Node { edge, parent, length, .. } = self.nodes[position];
            let first = self.nodes[parent as usize];
            let second = self.nodes[first.after as usize];
            let rest = if length > 1 { first.ceiling.max(second.ceiling) } else { 0.0 };
            self.nodes[position].ceiling = edge.map_or(0.0, &threshold).max(rest);
        }
    }

    /// The next edge that a path must look at after `edge`, whose lune `holds` its apex at some β.
    pub(crate) fn next(&self, edge: HalfEdgeId, holds: impl Fn(f64) -> bool) -> Option<HalfEdgeId> {
        let node = &self.nodes[self.positions[edge.slot()] as usize];
        debug_assert_eq!(node.edge, Some(edge), "every edge of a path is in the forest");
        let next = if holds(node.ceiling) { node.parent } else { node.after };
        self.nodes[next as usize].edge.filter(|_| holds(2.0))
    }
}
