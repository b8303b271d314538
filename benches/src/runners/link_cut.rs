//! A path's maximum or sum, a cut and a link, over and over, on one tree.

use super::Stopwatch;
use anyhow::{Result, bail, ensure};
use fastrand::Rng;
use lct::{Forest, NodeForest, NodeId, Sum};
use lctree::{FindMax, FindSum, LinkCutTree};
use std::time::Instant;

/// Ask about the path between `ends`, and then move `node` below `parent`.
struct Step {
    ends: [usize; 2],
    node: usize,
    parent: usize,
}

struct Script {
    /// The root, node 0, is its own.
    parents: Vec<usize>,
    weights: Vec<f64>,
    steps: Vec<Step>,
}

/// One for each node, but a small tree needs more to be timed.
pub(crate) fn operations(count: usize) -> usize {
    if count <= 1000 { 1000 * count } else { count }
}

pub(super) fn run(library: &str, shape: &str, query: &str, count: usize) -> Result<()> {
    let script = Script::new(shape, count, query == "sum");
    // Written now, so that it is not counted as the tree's memory.
    let answers = vec![[1, 1]; script.steps.len()];
    match [library, query] {
        ["ours", "max"] => script.maxima(answers),
        ["ours", "sum"] => script.sums(answers),
        ["lctree", "max"] => script.by_lctree(answers, |found: FindMax| found.idx),
        ["lctree", "sum"] => script.by_lctree(answers, |found: FindSum| found.sum as usize),
        _ => bail!("there is no {query:?} by {library:?}"),
    }
}

impl Script {
    /// Node i hangs below any earlier node (`shallow`), or one of the 16 before it (`deep`).
    /// Whole weights have the same sum in any order.
    fn new(shape: &str, count: usize, is_whole: bool) -> Self {
        let rng = &mut Rng::with_seed(1);
        let parent = |node: usize, rng: &mut Rng| {
            node - 1 - rng.usize(..node.min(if shape == "deep" { 16 } else { count }))
        };
        let weight = |_| if is_whole { (1000.0 * rng.f64()).floor() } else { rng.f64() };
        let weights = (0..count).map(weight).collect();
        let parents = [0].into_iter().chain((1..count).map(|node| parent(node, rng))).collect();
        let drawn = (0..operations(count) / 3)
            .map(|_| ([rng.usize(..count), rng.usize(..count)], rng.usize(1..count)));
        let steps = Vec::from_iter(drawn).into_iter();
        let steps = steps.map(|(ends, node)| Step { ends, node, parent: parent(node, rng) });
        Self { parents, weights, steps: steps.collect() }
    }

    /// A node's weight is on the edge to its parent.
    fn forest(&self) -> Result<Forest<f64>> {
        let mut forest = Forest::with_nodes(self.parents.len());
        for (node, (&parent, &weight)) in self.parents.iter().zip(&self.weights).enumerate().skip(1)
        {
            forest.link(NodeId::new(node), NodeId::new(parent), weight)?;
        }
        Ok(forest)
    }

    fn maxima(&self, mut answers: Vec<[usize; 2]>) -> Result<()> {
        let (mut watch, id) = (Stopwatch::start(), NodeId::new);
        let mut forest = self.forest()?;
        watch.start = Instant::now();
        for (&Step { ends: [a, b], node, parent }, answer) in self.steps.iter().zip(&mut answers) {
            let edge = forest.path_max(id(a), id(b))?;
            *answer = [edge.map_or(a, |edge| edge.ends()[0].index()), 0];
            let weight = forest.cut(id(node))?;
            forest.link(id(node), id(parent), weight)?;
        }
        watch.report(|| self.with_forks(answers).expect("the steps have been made once"))
    }

    /// lctree weighs nodes, so its path has one more weight than ours: that of the fork. This
    /// replays the steps off the clock to add it, so that the answers can be compared.
    fn with_forks(&self, mut answers: Vec<[usize; 2]>) -> Result<Vec<[usize; 2]>> {
        let (mut forest, id) = (self.forest()?, NodeId::new);
        for (&Step { ends: [a, b], node, parent }, [found, _]) in
            self.steps.iter().zip(&mut answers)
        {
            let fork = forest.lca(id(a), id(b)).map(NodeId::index);
            *found =
                fork.filter(|&fork| self.weights[fork] > self.weights[*found]).unwrap_or(*found);
            let weight = forest.cut(id(node))?;
            forest.link(id(node), id(parent), weight)?;
        }
        Ok(answers)
    }

    fn sums(&self, mut answers: Vec<[usize; 2]>) -> Result<()> {
        let (mut watch, id) = (Stopwatch::start(), NodeId::new);
        let mut forest = NodeForest::<Sum<f64>>::from_iter(self.weights.iter().copied());
        (1..self.parents.len())
            .try_for_each(|node| forest.link(id(node), id(self.parents[node])))?;
        watch.start = Instant::now();
        for (&Step { ends: [a, b], node, parent }, answer) in self.steps.iter().zip(&mut answers) {
            *answer = [forest.fold(id(a), id(b))? as usize, 0];
            forest.cut(id(node))?;
            forest.link(id(node), id(parent))?;
        }
        watch.report(|| answers)
    }

    fn by_lctree<P: lctree::Path>(
        mut self,
        mut answers: Vec<[usize; 2]>,
        read: impl Fn(P) -> usize,
    ) -> Result<()> {
        let (mut watch, mut forest) = (Stopwatch::start(), LinkCutTree::<P>::new());
        self.weights.iter().for_each(|&weight| _ = forest.make_tree(weight));
        ensure!((1..self.parents.len()).all(|node| forest.link(node, self.parents[node])));
        watch.start = Instant::now();
        for (&Step { ends: [a, b], node, parent }, answer) in self.steps.iter().zip(&mut answers) {
            *answer = [read(forest.path(a, b)), 0];
            let former = std::mem::replace(&mut self.parents[node], parent);
            ensure!(forest.cut(node, former) && forest.link(node, parent));
        }
        watch.report(|| answers)
    }
}
