//! The forest is the union of the paths, and only a path's own steps ever add to it. What makes it
//! fast is that most paths need not be walked. All paths through a node go on by the same edges
//! (fact 2 of `docs/paper.md`), so a path that cannot step on from *some* node between it and its
//! root ends inside the forest, and adds nothing.
//!
//! ```text
//!   start ──> ○ ──> ○ ──> checkpoint ──> ○ ──> ○ ──> root ┄┄> not yet a node
//!     ╰───────────────────────╯          ╰─────────────╯
//!              shortcut                      shortcut
//! ```
//!
//! The test is made at the root, and at each checkpoint before it. It can only rule a path out: an
//! apex may leave the regions and come back into them, even from behind a wall. So a path that
//! passes is walked. If it ends short of the root after all, its last node becomes a checkpoint,
//! which rules out others like it.

use crate::Beta;
use crate::path::{self, Path};
use cdt_core::{Cdt, HalfEdgeId, Mesh, Point};

/// The elimination forest (the paper's Algorithm 5): all elimination paths, merged.
///
/// A node is an eliminated edge, in the direction that has the eliminating apex on its left.
/// Paths that cross an edge in the same direction go on together, so each node has at most one
/// parent. Paths stop at walls, so a wall is always a root, and is essential.
///
/// It does not follow edits of the triangulation; see [`is_stale`](Self::is_stale).
#[derive(Clone, Debug)]
pub struct Forest {
    /// One more than the position in `nodes`, by half-edge; 0 for none.
    numbers: Vec<u32>,
    nodes: Vec<Node>,
    steps: usize,
    revision: u64,
}

#[derive(Clone, Debug)]
struct Node {
    edge: HalfEdgeId,
    parent: Option<HalfEdgeId>,
    /// The position of an ancestor. A root or a checkpoint has its own.
    shortcut: u32,
}

impl Forest {
    /// Builds the forest: exactly the edges and steps of every
    /// [`elimination_path`](crate::elimination_path).
    ///
    /// ```
    /// use elimination_forest::{Beta, Cdt, Forest};
    ///
    /// let cdt = Cdt::new(&[[0, 0], [4, 0], [2, 3]], &[[0, 1]])?;
    /// let forest = Forest::new(&cdt, Beta::RNG);
    /// assert!(forest.nodes().map(|edge| cdt.mesh().edge_indices(edge)).eq([[0, 1]]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Complexity
    /// O(n log n) expected, and near-linear on spirals and curls. A path whose apex leaves the
    /// regions and comes back into them can cost O(n) more, unless it leaves where another did.
    pub fn new(cdt: &Cdt, beta: Beta) -> Self {
        let mesh = cdt.mesh();
        Self::of_paths(cdt, beta, &path::first_steps(mesh, 0..mesh.face_slots(), beta))
    }

    /// The forest of some paths, each given by an edge that it has reached, and its apex.
    pub(crate) fn of_paths(cdt: &Cdt, beta: Beta, paths: &[Path]) -> Self {
        let (mesh, revision) = (cdt.mesh(), cdt.revision());
        let numbers = vec![0; mesh.half_edge_slots()];
        let mut forest = Self { numbers, nodes: Vec::new(), steps: 0, revision };
        // A path is walked to a root only if it outlasts every earlier one on its way.
        for (done, (edge, apex)) in path::random_rounds(paths).into_iter().flatten().enumerate() {
            // One path may be as long as the mesh, so the reports cannot be rare.
            if done.is_multiple_of(16) {
                cdt_core::progress::report("following long paths", done, Some(paths.len()));
            }
            forest.add_path(mesh, beta, edge, apex);
        }
        forest
    }

    /// Whether `cdt`, which this was built from, has been edited since. If so its half-edges have
    /// changed, and the answers here are about the old ones. O(1).
    pub fn is_stale(&self, cdt: &Cdt) -> bool {
        self.revision != cdt.revision()
    }

    /// Every node, in no particular order. O(1) each.
    pub fn nodes(&self) -> impl Iterator<Item = HalfEdgeId> + '_ {
        self.nodes.iter().map(|node| node.edge)
    }

    /// Whether a half-edge is a node. O(1).
    pub fn contains(&self, edge: HalfEdgeId) -> bool {
        self.position(edge).is_some()
    }

    /// The next edge on the paths through a node; none at a root, or if it is no node. O(1).
    pub fn parent(&self, edge: HalfEdgeId) -> Option<HalfEdgeId> {
        self.nodes[self.position(edge)?].parent
    }

    /// The steps and jumps that building took: a measure of work that needs no clock. O(1).
    pub fn steps(&self) -> usize {
        self.steps
    }

    fn position(&self, edge: HalfEdgeId) -> Option<usize> {
        (self.numbers[edge.slot()] as usize).checked_sub(1)
    }

    /// The position of `edge`, which becomes a node if it is not one.
    fn insert(&mut self, edge: HalfEdgeId) -> usize {
        self.position(edge).unwrap_or_else(|| {
            self.nodes.push(Node { edge, parent: None, shortcut: self.nodes.len() as u32 });
            self.numbers[edge.slot()] = self.nodes.len() as u32;
            self.nodes.len() - 1
        })
    }

    fn above(&self, node: usize) -> Option<usize> {
        self.position(self.nodes[node].parent?)
    }

    /// The root or checkpoint that the shortcuts lead to. It halves the way for the next time.
    fn jump(&mut self, mut node: usize) -> usize {
        while self.nodes[node].shortcut as usize != node {
            let further = self.nodes[self.nodes[node].shortcut as usize].shortcut;
            self.nodes[node].shortcut = further;
            node = further as usize;
        }
        node
    }

    fn add_path(&mut self, mesh: &Mesh, beta: Beta, edge: HalfEdgeId, apex: Point) {
        let step = |forest: &mut Self, node: usize| {
            forest.steps += 1;
            path::step(mesh, forest.nodes[node].edge, apex, beta)
        };
        // The path has reached this node by its own steps.
        let mut node = self.insert(edge);
        loop {
            let mut root = self.jump(node);
            let beyond = loop {
                let Some(next) = step(self, root) else { return };
                let Some(parent) = self.above(root) else { break next };
                root = self.jump(parent);
            };
            let mut since_checkpoint = node;
            while let Some(parent) = self.above(node) {
                let Some(next) = step(self, node) else {
                    return self.add_checkpoint(since_checkpoint, node);
                };
                debug_assert_eq!(Some(next), self.nodes[node].parent, "paths never split");
                if self.nodes[node].shortcut as usize == node {
                    since_checkpoint = parent;
                }
                node = parent;
            }
            node = self.insert(beyond);
            debug_assert_ne!(self.jump(node), root, "paths make no cycle");
            self.nodes[root].parent = Some(beyond);
            self.nodes[root].shortcut = node as u32;
        }
    }

    /// Makes the shortcuts from `first` up to its ancestor `checkpoint` stop there.
    fn add_checkpoint(&mut self, first: usize, checkpoint: usize) {
        let mut next = Some(first);
        while let Some(node) = next {
            self.nodes[node].shortcut = checkpoint as u32;
            next = self.above(node).filter(|_| node != checkpoint);
        }
    }
}
